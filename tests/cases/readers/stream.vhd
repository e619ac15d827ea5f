-- Sends -8 to 7 with gaps, in which the data are unknown.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;

entity source is
  port (clk : in std_logic; valid : out std_logic; data : out signed(4 downto 0));
end;

architecture rtl of source is
  signal n : integer := 0;
begin
  process (clk) begin
    if rising_edge(clk) then
      n <= n + 1;
      valid <= 'L';
      data <= (others => '-');
      if n mod 3 /= 0 and n < 24 then
        valid <= 'H';
        data <= to_signed(n - n / 3 - 9, 5);
      end if;
    end if;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;

entity tb is end;

architecture sim of tb is
  signal clk : std_logic := '0';
  signal valid : std_logic;
  signal data : signed(4 downto 0);
begin
  dut : entity work.source port map (clk, valid, data);
  clk <= not clk after 5 ns;
end;
