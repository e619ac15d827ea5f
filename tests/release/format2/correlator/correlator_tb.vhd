-- Checks correlator.vhd in any VHDL-93 simulator, with no other file. It reports PASS, or fails.
-- It sends 48 inputs under random stalls, and compares 48 beats with the golden model's.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity correlator_tb is
end entity;

architecture bench of correlator_tb is
  type inputs_type is array (natural range <>) of std_logic_vector(8 downto 0);  -- tlast, tdata
  constant inputs : inputs_type := (
    0 => '0' & x"D8",
    1 => '0' & x"E3",
    2 => '0' & x"42",
    3 => '0' & x"7C",
    4 => '0' & x"C8",
    5 => '0' & x"F7",
    6 => '0' & x"95",
    7 => '0' & x"37",
    8 => '0' & x"48",
    9 => '0' & x"18",
    10 => '0' & x"40",
    11 => '0' & x"88",
    12 => '0' & x"CF",
    13 => '0' & x"25",
    14 => '1' & x"BA",
    15 => '0' & x"D9",
    16 => '0' & x"78",
    17 => '0' & x"5A",
    18 => '0' & x"9C",
    19 => '0' & x"34",
    20 => '0' & x"7A",
    21 => '0' & x"85",
    22 => '0' & x"CE",
    23 => '1' & x"EA",
    24 => '0' & x"B8",
    25 => '0' & x"B5",
    26 => '0' & x"AB",
    27 => '0' & x"9C",
    28 => '0' & x"DE",
    29 => '0' & x"BA",
    30 => '1' & x"DE",
    31 => '0' & x"EA",
    32 => '0' & x"3D",
    33 => '0' & x"24",
    34 => '1' & x"72",
    35 => '0' & x"FE",
    36 => '0' & x"82",
    37 => '0' & x"7D",
    38 => '0' & x"8D",
    39 => '0' & x"1F",
    40 => '0' & x"D0",
    41 => '0' & x"34",
    42 => '0' & x"9A",
    43 => '0' & x"49",
    44 => '0' & x"98",
    45 => '0' & x"51",
    46 => '0' & x"4A",
    47 => '0' & x"D2");
  type outputs_type is array (natural range <>) of std_logic_vector(32 downto 0);  -- tlast, tdata
  constant outputs : outputs_type := (
    0 => '0' & x"000800F8",
    1 => '0' & x"F8FD0803",
    2 => '0' & x"0306FDFA",
    3 => '0' & x"0A01F6FF",
    4 => '0' & x"F106FFFA",
    5 => '0' & x"F9F50DFB",
    6 => '0' & x"1506FF00",
    7 => '0' & x"06ECEC08",
    8 => '0' & x"F602F6FC",
    9 => '0' & x"FEFB18F9",
    10 => '0' & x"FE0B1CFB",
    11 => '0' & x"080DF8ED",
    12 => '0' & x"F30FF30D",
    13 => '0' & x"F000F2FA",
    14 => '1' & x"1506FBF8",
    15 => '0' & x"FBFA05F6",
    16 => '0' & x"F3FE0BE2",
    17 => '0' & x"0B0C0FF2",
    18 => '0' & x"FC09FAF1",
    19 => '0' & x"F8FBF0F7",
    20 => '0' & x"0808F4F4",
    21 => '0' & x"FFE903FB",
    22 => '0' & x"05FB03EB",
    23 => '1' & x"0EF506F3",
    24 => '0' & x"F30809F4",
    25 => '0' & x"FBF707F5",
    26 => '0' & x"0F16F9FC",
    27 => '0' & x"F8F7F2F9",
    28 => '0' & x"F10603F8",
    29 => '0' & x"0E0008EC",
    30 => '1' & x"010305FB",
    31 => '0' & x"F7FFF7E7",
    32 => '0' & x"030603FC",
    33 => '0' & x"FDFBFFF7",
    34 => '1' & x"0AF7F6F5",
    35 => '0' & x"05FAFBFE",
    36 => '0' & x"F9F005F8",
    37 => '0' & x"0A000AF6",
    38 => '0' & x"04FF06FD",
    39 => '0' & x"F503FFFB",
    40 => '0' & x"0205FEFF",
    41 => '0' & x"0201FC07",
    42 => '0' & x"0001F6F5",
    43 => '0' & x"FC0208FC",
    44 => '0' & x"F80A0EEE",
    45 => '0' & x"030307F7",
    46 => '0' & x"0211F2F5",
    47 => '0' & x"F7F7F3FD");

  signal aclk, aresetn, done : std_logic := '0';
  signal checked : natural := 0;
  signal allowed : unsigned(63 downto 0) := x"0000000000000030";
  signal s_axis_tvalid : std_logic := '0';
  signal s_axis_tready : std_logic;
  signal s_axis_tdata : std_logic_vector(7 downto 0) := (others => '0');
  signal s_axis_tlast : std_logic := '0';
  signal m_axis_tvalid : std_logic;
  signal m_axis_tready : std_logic := '0';
  signal m_axis_tdata : std_logic_vector(31 downto 0);
  signal m_axis_tlast : std_logic;
begin
  dut : entity work.correlator
    port map (
      aclk => aclk,
      aresetn => aresetn,
      s_axis_tvalid => s_axis_tvalid,
      s_axis_tready => s_axis_tready,
      s_axis_tdata => s_axis_tdata,
      s_axis_tlast => s_axis_tlast,
      m_axis_tvalid => m_axis_tvalid,
      m_axis_tready => m_axis_tready,
      m_axis_tdata => m_axis_tdata,
      m_axis_tlast => m_axis_tlast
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
      if s_axis_tvalid = '0' or s_axis_tready = '1' then
        s_axis_tvalid <= '0';
        if sent < allowed and (noise(3) or noise(9)) = '1' then
          s_axis_tvalid <= '1';
          s_axis_tlast <= inputs(place)(8);
          s_axis_tdata <= inputs(place)(7 downto 0);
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
          report "PASS: 48 beats";
          done <= '1';
        end if;
      end if;
      assert quiet <= 1000
        report "FAIL: beat " & integer'image(checked) & " never came" severity failure;
    end if;
  end process;
end architecture;
