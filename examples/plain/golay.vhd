-- The Rudin-Shapiro sequence of length 2^M, over and over. A chip of '1' stands for -1.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity golay is
  generic (M : positive := 5);
  port (clk, rst : in std_logic; chip : out std_logic);
end entity;

architecture rtl of golay is
  signal t : unsigned(M - 1 downto 0);
begin
  process (clk)
    variable parity : std_logic;
  begin
    if rising_edge(clk) then
      parity := '0';
      for k in 0 to M - 2 loop
        parity := parity xor (t(k) and t(k + 1));
      end loop;
      chip <= parity;
      t <= t + 1;
      if rst = '1' then
        t <= (others => '0');
      end if;
    end if;
  end process;
end architecture;
