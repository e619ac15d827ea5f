-- Checks generator.vhd in any VHDL-93 simulator, with no other file. It reports PASS, or fails.
-- It sends 8 inputs under random stalls, and compares 32 beats with the golden model's.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity generator_tb is
end entity;

architecture bench of generator_tb is
  type inputs_type is array (natural range <>) of std_logic_vector(56 downto 0);  -- tlast, tdata
  constant inputs : inputs_type := (
    0 => '0' & x"00000000000000",
    1 => '0' & x"00000000000001",
    2 => '0' & x"00000000000100",
    3 => '0' & x"00000000000101",
    4 => '0' & x"629F6FD82E07CC",
    5 => '0' & x"780142F7C1BD86",
    6 => '0' & x"CEA4A49E4E6F3C",
    7 => '0' & x"8F4DF278DF5857");
  type outputs_type is array (natural range <>) of std_logic_vector(8 downto 0);  -- tlast, tdata
  constant outputs : outputs_type := (
    0 => '0' & x"04",
    1 => '0' & x"0C",
    2 => '0' & x"03",
    3 => '1' & x"01",
    4 => '0' & x"04",
    5 => '0' & x"0C",
    6 => '0' & x"09",
    7 => '1' & x"0B",
    8 => '0' & x"0C",
    9 => '0' & x"04",
    10 => '0' & x"0B",
    11 => '1' & x"09",
    12 => '0' & x"0C",
    13 => '0' & x"04",
    14 => '0' & x"01",
    15 => '1' & x"03",
    16 => '0' & x"02",
    17 => '0' & x"05",
    18 => '0' & x"07",
    19 => '1' & x"00",
    20 => '0' & x"09",
    21 => '0' & x"06",
    22 => '0' & x"04",
    23 => '1' & x"0B",
    24 => '0' & x"06",
    25 => '0' & x"0E",
    26 => '0' & x"0B",
    27 => '1' & x"09",
    28 => '0' & x"0B",
    29 => '0' & x"04",
    30 => '0' & x"0B",
    31 => '1' & x"0E");

  signal aclk, aresetn, done : std_logic := '0';
  signal checked : natural := 0;
  signal allowed : unsigned(63 downto 0) := x"0000000000000008";
  signal s_axis_cmd_tvalid : std_logic := '0';
  signal s_axis_cmd_tready : std_logic;
  signal s_axis_cmd_tdata : std_logic_vector(55 downto 0) := (others => '0');
  signal m_axis_tvalid : std_logic;
  signal m_axis_tready : std_logic := '0';
  signal m_axis_tdata : std_logic_vector(7 downto 0);
  signal m_axis_tlast : std_logic;
  signal event_bad_command : std_logic;
begin
  dut : entity work.generator
    port map (
      aclk => aclk,
      aresetn => aresetn,
      s_axis_cmd_tvalid => s_axis_cmd_tvalid,
      s_axis_cmd_tready => s_axis_cmd_tready,
      s_axis_cmd_tdata => s_axis_cmd_tdata,
      m_axis_tvalid => m_axis_tvalid,
      m_axis_tready => m_axis_tready,
      m_axis_tdata => m_axis_tdata,
      m_axis_tlast => m_axis_tlast,
      event_bad_command => event_bad_command
    );

  aclk <= not aclk after 5 ns when done = '0' else aclk;
  aresetn <= '1' after 200 ns;

  process (aclk)
    variable noise : std_logic_vector(15 downto 0) := x"0001";
    variable sent : unsigned(63 downto 0) := (others => '0');
    variable place, quiet : natural := 0;
  begin
    if rising_edge(aclk) and aresetn = '1' and done = '0' then
      noise := noise(14 downto 0) & (noise(15) xor noise(13) xor noise(12) xor noise(10));
      m_axis_tready <= noise(0) or noise(5);
      quiet := quiet + 1;
      if s_axis_cmd_tvalid = '0' or s_axis_cmd_tready = '1' then
        s_axis_cmd_tvalid <= '0';
        if sent < allowed and (noise(3) or noise(9)) = '1' then
          s_axis_cmd_tvalid <= '1';
          s_axis_cmd_tdata <= inputs(place)(55 downto 0);
          sent := sent + 1;
          place := (place + 1) mod inputs'length;
          quiet := 0;
        end if;
      end if;

      if m_axis_tvalid /= '0' and m_axis_tready = '1' then
        assert m_axis_tvalid = '1' and m_axis_tlast & m_axis_tdata = outputs(checked)
          report "FAIL: beat " & integer'image(checked) & " is wrong" severity failure;
        quiet := 0;
        checked <= checked + 1;
        if checked = outputs'length - 1 then
          report "PASS: 32 beats";
          done <= '1';
        end if;
      end if;
      assert quiet <= 1000
        report "FAIL: beat " & integer'image(checked) & " never came" severity failure;
    end if;
  end process;
end architecture;
