-- generator: a generator core for a complete complementary code.
--
-- Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
-- f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
--
-- Parameters: q = 4, N = 2, L = 8, lanes = 2, output = "phase", iq_bits = 16, payload = true, hold = 1.
-- Latency: 5 clocks. generator.md is the datasheet.
-- Made by paraseq. To change it, edit the spec and run: paraseq build generator.toml -o .
--
-- Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
-- pin.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity generator is
  port (
    aclk              : in  std_logic;
    aresetn           : in  std_logic;                     -- synchronous, active low
    s_axis_cmd_tvalid : in  std_logic;                     -- tdata is valid
    s_axis_cmd_tready : out std_logic;                     -- tdata is taken if it is valid
    s_axis_cmd_tdata  : in  std_logic_vector(55 downto 0); -- col, row and phase, then linear coefficients, from bit 0
    m_axis_tvalid     : out std_logic;                     -- tdata is valid
    m_axis_tready     : in  std_logic;                     -- tdata is taken if it is valid
    m_axis_tdata      : out std_logic_vector(7 downto 0);  -- 2 x phase, the earliest in the lowest bits
    m_axis_tlast      : out std_logic;                     -- the frame's last beat
    event_bad_command : out std_logic                      -- a command was out of range
  );
end entity;

architecture rtl of generator is
  signal was_reset : std_logic := '0';
  signal waiting_col, col, waiting_row, row, waiting, run, arrives, take : std_logic := '0';
  signal waiting_phase, phase, waiting_linear0, linear0, waiting_linear1, linear1, waiting_linear2, linear2 : unsigned(1
      downto 0) := (others => '0');
  signal count : unsigned(1 downto 0) := (others => '0');
  signal count_last, count_step0 : std_logic := '0';
  signal stage1_valid, stage1_last : std_logic := '0';
  signal stage1_term0, stage1_term1, stage1_term2, stage1_term3 : unsigned(1 downto 0) := (others => '0');
  signal stage2_valid, stage2_last, stage3_valid, stage3_last : std_logic := '0';
  signal stage2_sum0, stage2_sum1_lane0, stage2_sum1_lane1, stage3_phase_sum_lane0, stage3_phase_sum_lane1 : unsigned(1
      downto 0) := (others => '0');
  signal out_phase_lane0_held, out_phase_lane1_held : unsigned(1 downto 0) := (others => '0');
  signal out_last_held, holding, advance : std_logic := '0';

  function all_of(v : unsigned) return std_logic is
    variable result : std_logic := '1';
  begin
    for k in v'range loop result := result and v(k); end loop;
    return result;
  end function;

  function mux(choice : std_logic; a, b : std_logic) return std_logic is
  begin
    if choice = '1' then return a; else return b; end if;
  end function;

  function mux(choice : std_logic; a, b : unsigned) return unsigned is
  begin
    if choice = '1' then return a; else return b; end if;
  end function;

  function to_sl(holds : boolean) return std_logic is
  begin
    if holds then return '1'; else return '0'; end if;
  end function;

  function fill(level : std_logic; width : natural) return unsigned is
    variable result : unsigned(width - 1 downto 0);
  begin
    result := (others => level);
    return result;
  end function;
begin
  -- What ties the counters to the commands.
  process (aclk)
  begin
    if rising_edge(aclk) then
      was_reset <= not aresetn;
    end if;
  end process;

  -- Commands: one waits, while another holds for the length of its frame.
  arrives <= s_axis_cmd_tvalid and (not waiting);
  take <= advance and ((not run) or count_last);
  process (aclk)
  begin
    if rising_edge(aclk) then
      waiting_col <= (s_axis_cmd_tdata(0) and arrives) or (waiting_col and (not arrives));
      col <= (waiting_col and take) or (col and (not take));
      waiting_row <= (s_axis_cmd_tdata(8) and arrives) or (waiting_row and (not arrives));
      row <= (waiting_row and take) or (row and (not take));
      waiting_phase <= (unsigned(s_axis_cmd_tdata(17 downto 16)) and fill(arrives, 2)) or (waiting_phase and (not
          fill(arrives, 2)));
      phase <= (waiting_phase and fill(take, 2)) or (phase and (not fill(take, 2)));
      waiting_linear0 <= (unsigned(s_axis_cmd_tdata(33 downto 32)) and fill(arrives, 2)) or (waiting_linear0 and (not
          fill(arrives, 2)));
      linear0 <= (waiting_linear0 and fill(take, 2)) or (linear0 and (not fill(take, 2)));
      waiting_linear1 <= (unsigned(s_axis_cmd_tdata(41 downto 40)) and fill(arrives, 2)) or (waiting_linear1 and (not
          fill(arrives, 2)));
      linear1 <= (waiting_linear1 and fill(take, 2)) or (linear1 and (not fill(take, 2)));
      waiting_linear2 <= (unsigned(s_axis_cmd_tdata(49 downto 48)) and fill(arrives, 2)) or (waiting_linear2 and (not
          fill(arrives, 2)));
      linear2 <= (waiting_linear2 and fill(take, 2)) or (linear2 and (not fill(take, 2)));
      waiting <= (arrives or (waiting and (not take))) and aresetn;
      run <= ((waiting and take) or (run and (not take))) and aresetn;
    end if;
  end process;

  -- The counter of t, in slices that one LUT can step.
  count_step0 <= advance and run;
  process (aclk)
  begin
    if rising_edge(aclk) then
      if was_reset = '1' then
        count <= "00";
        count_last <= '0';
      else
        count <= count xor unsigned'((count_step0 and count(0)) & count_step0);
        count_last <= (to_sl(count = 2) and count_step0) or (count_last and (not count_step0));
      end if;
    end if;
  end process;

  -- The terms of the phase, each a function of a few bits.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage1_valid <= ((run and advance) or (stage1_valid and (not advance))) and aresetn;
      if advance = '1' then
        stage1_last <= count_last;
        stage1_term0 <= (all_of(count) xor (phase(0) and count(1)) xor count(1) xor phase(1)) & (count(1) xor phase(0));
        stage1_term1 <= ((linear2(1) and count(1)) xor (col and count(1))) & (linear2(0) and count(1));
        stage1_term2 <= (linear1(1) and count(0)) & (linear1(0) and count(0));
        stage1_term3 <= (count(0) xor row xor linear0(1)) & linear0(0);
      end if;
    end if;
  end process;

  -- The adder tree, mod 4.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage2_valid <= ((stage1_valid and advance) or (stage2_valid and (not advance))) and aresetn;
      stage3_valid <= ((stage2_valid and advance) or (stage3_valid and (not advance))) and aresetn;
      if advance = '1' then
        stage2_last <= stage1_last;
        stage2_sum0 <= stage1_term0 + stage1_term1;
        stage2_sum1_lane0 <= stage1_term2;
        stage2_sum1_lane1 <= stage1_term2 + stage1_term3;
        stage3_last <= stage2_last;
        stage3_phase_sum_lane0 <= stage2_sum0 + stage2_sum1_lane0;
        stage3_phase_sum_lane1 <= stage2_sum0 + stage2_sum1_lane1 + unsigned'("01");
      end if;
    end if;
  end process;

  -- The skid buffer, and the beat that goes out.
  process (aclk)
  begin
    if rising_edge(aclk) then
      if advance = '1' then
        out_phase_lane0_held <= stage3_phase_sum_lane0;
        out_phase_lane1_held <= stage3_phase_sum_lane1;
        out_last_held <= stage3_last;
      end if;
      holding <= (stage3_valid or holding) and (not m_axis_tready) and aresetn;
      advance <= m_axis_tready or (not (stage3_valid or holding)) or (not aresetn);
    end if;
  end process;

  -- The outputs.
  s_axis_cmd_tready <= not waiting;
  m_axis_tvalid <= stage3_valid or holding;
  m_axis_tdata <= std_logic_vector(unsigned'("0000" & mux(holding, out_phase_lane1_held, stage3_phase_sum_lane1) &
      mux(holding, out_phase_lane0_held, stage3_phase_sum_lane0)));
  m_axis_tlast <= mux(holding, out_last_held, stage3_last and stage3_valid);
  event_bad_command <= '0';
end architecture;
