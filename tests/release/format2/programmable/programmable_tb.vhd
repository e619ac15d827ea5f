-- Checks programmable.vhd in any VHDL-93 simulator, with no other file. It reports PASS, or fails.
-- It sends 16 inputs under random stalls, and compares 64 beats with the golden model's.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity programmable_tb is
end entity;

architecture bench of programmable_tb is
  type inputs_type is array (natural range <>) of std_logic_vector(32 downto 0);  -- tlast, tdata
  constant inputs : inputs_type := (
    0 => '0' & x"00000000",
    1 => '0' & x"00000001",
    2 => '0' & x"00000100",
    3 => '0' & x"00000101",
    4 => '0' & x"D82C07CD",
    5 => '0' & x"42495F3B",
    6 => '0' & x"F7C0BD87",
    7 => '0' & x"81322877",
    8 => '0' & x"00000000",
    9 => '0' & x"00000001",
    10 => '0' & x"00000100",
    11 => '0' & x"00000101",
    12 => '0' & x"FCBC04C3",
    13 => '0' & x"BAD740FB",
    14 => '0' & x"8F4FF21F",
    15 => '0' & x"50F34455");
  type outputs_type is array (natural range <>) of std_logic_vector(8 downto 0);  -- tlast, tdata
  constant outputs : outputs_type := (
    0 => '0' & x"00",
    1 => '0' & x"00",
    2 => '0' & x"00",
    3 => '1' & x"01",
    4 => '0' & x"00",
    5 => '0' & x"00",
    6 => '0' & x"01",
    7 => '1' & x"00",
    8 => '0' & x"00",
    9 => '0' & x"01",
    10 => '0' & x"00",
    11 => '1' & x"00",
    12 => '0' & x"00",
    13 => '0' & x"01",
    14 => '0' & x"01",
    15 => '1' & x"01",
    16 => '0' & x"00",
    17 => '0' & x"01",
    18 => '0' & x"01",
    19 => '1' & x"01",
    20 => '0' & x"01",
    21 => '0' & x"00",
    22 => '0' & x"00",
    23 => '1' & x"00",
    24 => '0' & x"00",
    25 => '0' & x"01",
    26 => '0' & x"01",
    27 => '1' & x"01",
    28 => '0' & x"00",
    29 => '0' & x"00",
    30 => '0' & x"01",
    31 => '1' & x"00",
    32 => '0' & x"00",
    33 => '0' & x"01",
    34 => '0' & x"00",
    35 => '1' & x"00",
    36 => '0' & x"00",
    37 => '0' & x"00",
    38 => '0' & x"00",
    39 => '1' & x"01",
    40 => '0' & x"01",
    41 => '0' & x"00",
    42 => '0' & x"00",
    43 => '1' & x"00",
    44 => '0' & x"01",
    45 => '0' & x"01",
    46 => '0' & x"00",
    47 => '1' & x"01",
    48 => '0' & x"00",
    49 => '0' & x"00",
    50 => '0' & x"00",
    51 => '1' & x"01",
    52 => '0' & x"01",
    53 => '0' & x"01",
    54 => '0' & x"01",
    55 => '1' & x"00",
    56 => '0' & x"01",
    57 => '0' & x"01",
    58 => '0' & x"01",
    59 => '1' & x"00",
    60 => '0' & x"01",
    61 => '0' & x"01",
    62 => '0' & x"01",
    63 => '1' & x"00");

  signal aclk, aresetn, done : std_logic := '0';
  signal checked : natural := 0;
  signal allowed : unsigned(63 downto 0) := x"0000000000000008";
  signal s_axis_cmd_tvalid : std_logic := '0';
  signal s_axis_cmd_tready : std_logic;
  signal s_axis_cmd_tdata : std_logic_vector(31 downto 0) := (others => '0');
  signal m_axis_tvalid : std_logic;
  signal m_axis_tready : std_logic := '0';
  signal m_axis_tdata : std_logic_vector(7 downto 0);
  signal m_axis_tlast : std_logic;
  signal event_bad_command : std_logic;
  signal s_axi_awvalid : std_logic := '0';
  signal s_axi_awready : std_logic;
  signal s_axi_awaddr : std_logic_vector(11 downto 0) := (others => '0');
  signal s_axi_wvalid : std_logic := '0';
  signal s_axi_wready : std_logic;
  signal s_axi_wdata : std_logic_vector(31 downto 0) := (others => '0');
  signal s_axi_wstrb : std_logic_vector(3 downto 0) := (others => '0');
  signal s_axi_bvalid : std_logic;
  signal s_axi_bready : std_logic := '0';
  signal s_axi_bresp : std_logic_vector(1 downto 0);
  signal s_axi_arvalid : std_logic := '0';
  signal s_axi_arready : std_logic;
  signal s_axi_araddr : std_logic_vector(11 downto 0) := (others => '0');
  signal s_axi_rvalid : std_logic;
  signal s_axi_rready : std_logic := '0';
  signal s_axi_rdata : std_logic_vector(31 downto 0);
  signal s_axi_rresp : std_logic_vector(1 downto 0);
begin
  dut : entity work.programmable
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
      event_bad_command => event_bad_command,
      s_axi_awvalid => s_axi_awvalid,
      s_axi_awready => s_axi_awready,
      s_axi_awaddr => s_axi_awaddr,
      s_axi_wvalid => s_axi_wvalid,
      s_axi_wready => s_axi_wready,
      s_axi_wdata => s_axi_wdata,
      s_axi_wstrb => s_axi_wstrb,
      s_axi_bvalid => s_axi_bvalid,
      s_axi_bready => s_axi_bready,
      s_axi_bresp => s_axi_bresp,
      s_axi_arvalid => s_axi_arvalid,
      s_axi_arready => s_axi_arready,
      s_axi_araddr => s_axi_araddr,
      s_axi_rvalid => s_axi_rvalid,
      s_axi_rready => s_axi_rready,
      s_axi_rdata => s_axi_rdata,
      s_axi_rresp => s_axi_rresp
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
          s_axis_cmd_tdata <= inputs(place)(31 downto 0);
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
          report "PASS: 64 beats";
          done <= '1';
        end if;
      end if;
      assert quiet <= 1160
        report "FAIL: beat " & integer'image(checked) & " never came" severity failure;
    end if;
  end process;

  -- After the code that reset loads, the core is loaded with another.
  process
    procedure write_word(address : natural; value : std_logic_vector) is
    begin
      s_axi_awaddr <= std_logic_vector(to_unsigned(address, 12));
      s_axi_wdata <= value;
      s_axi_wstrb <= "1111";
      s_axi_awvalid <= '1';
      s_axi_wvalid <= '1';
      s_axi_bready <= '1';
      loop
        wait until rising_edge(aclk);
        s_axi_awvalid <= s_axi_awvalid and not s_axi_awready;
        s_axi_wvalid <= s_axi_wvalid and not s_axi_wready;
        exit when s_axi_bvalid = '1';
      end loop;
    end procedure;
  begin
    wait until rising_edge(aclk) and aresetn = '1' and checked = 32;
    write_word(4, x"00000002");
    write_word(8, x"00000001");
    write_word(12, x"00000001");
    write_word(16, x"00000000");
    write_word(20, x"00000001");
    write_word(24, x"00000001");
    write_word(28, x"00010101");
    write_word(0, x"00000001");
    allowed <= x"0000000000000010";
    wait;
  end process;
end architecture;
