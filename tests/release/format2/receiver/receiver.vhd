-- receiver: a receiver core for a complete complementary code.
--
-- Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
-- f = g1(y0) + g2(y0) + g4(y0) + g6(y0) + g7(y0) + g8(y0)
--
-- Parameters: q = 2, N = 2, L = 10, lanes = 1, input = "real", input_bits = 3, hold = 2, rows = [1, 0], period = 24,
-- count = 4, order = "thue-morse".
-- Latency: 7 clocks. receiver.md is the datasheet.
-- Made by paraseq. To change it, edit the spec and run: paraseq build receiver.toml -o .
--
-- Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
-- pin.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity receiver is
  port (
    aclk              : in  std_logic;
    aresetn           : in  std_logic;                     -- synchronous, active low
    s_axis_tvalid     : in  std_logic;                     -- tdata is valid
    s_axis_tready     : out std_logic;                     -- tdata is taken if it is valid
    s_axis_tdata      : in  std_logic_vector(7 downto 0);  -- 1 x real sample, the earliest in the lowest bits
    m_axis_tvalid     : out std_logic;                     -- tdata is valid
    m_axis_tready     : in  std_logic;                     -- tdata is taken if it is valid
    m_axis_tdata      : out std_logic_vector(31 downto 0); -- 1 x 2 bins, the nearest in the lowest bits
    m_axis_tlast      : out std_logic                      -- the last bins
  );
end entity;

architecture rtl of receiver is
  signal was_reset, out_free, in_reset, stage1_shift : std_logic := '0';
  signal position : unsigned(4 downto 0) := (others => '0');
  signal in_range, in_step, period_ends, last_bins, next_pulse, clear, col, is_col0 : std_logic := '0';
  signal pulse : unsigned(1 downto 0) := (others => '0');
  signal pulse_last : std_logic := '0';
  signal stage1_valid, stage2_shift, stage1_in_range, stage1_last_pulse, stage1_last, stage1_next_valid : std_logic :=
      '0';
  signal stage1_in0, stage1_in2 : unsigned(2 downto 0) := (others => '0');
  signal stage1_sum0, stage1_sum1 : unsigned(3 downto 0) := (others => '0');
  signal stage2_valid, stage3_shift, stage2_in_range, stage2_last_pulse, stage2_last, stage2_next_valid : std_logic :=
      '0';
  signal stage2_in0, stage2_in1, stage2_in0_delay0to6_word0, stage2_in0_delay0to6_word1, stage2_in0_delay0to6_word2,
      stage2_in0_delay0to6_word3, stage2_in0_delay0to6_word4, stage2_in0_delay0to6 : unsigned(3 downto 0) := (others =>
      '0');
  signal stage2_sum0, stage2_sum2 : unsigned(4 downto 0) := (others => '0');
  signal stage3_valid, stage4_shift, stage3_in_range, stage3_last_pulse, stage3_last, stage3_next_valid : std_logic :=
      '0';
  signal stage3_in0, stage3_in2, stage3_sum0, stage3_sum2 : unsigned(4 downto 0) := (others => '0');
  signal stage3_in1_delay2_word0, stage3_in1_delay2_word1, stage3_in1_delay2, stage3_in3_delay8_word0,
      stage3_in3_delay8_word1, stage3_in3_delay8_word2, stage3_in3_delay8_word3, stage3_in3_delay8_word4,
      stage3_in3_delay8_word5, stage3_in3_delay8_word6, stage3_in3_delay8_word7, stage3_in3_delay8 : unsigned(3 downto
      0) := (others => '0');
  signal stage4_valid, stage5_shift, stage4_in_range, stage4_last_pulse, stage4_last, stage4_next_valid : std_logic :=
      '0';
  signal stage4_in0, stage4_in2, stage4_in1_delay4_word0, stage4_in1_delay4_word1, stage4_in1_delay4_word2,
      stage4_in1_delay4_word3, stage4_in1_delay4 : unsigned(4 downto 0) := (others => '0');
  signal stage4_sum0, stage4_sum1 : unsigned(5 downto 0) := (others => '0');
  signal stage5_valid, stage6_shift, stage5_in_range, stage5_last_pulse, stage5_last, stage5_next_valid : std_logic :=
      '0';
  signal stage5_in0, stage5_in1_delay8_word0, stage5_in1_delay8_word1, stage5_in1_delay8_word2, stage5_in1_delay8_word3,
      stage5_in1_delay8_word4, stage5_in1_delay8_word5, stage5_in1_delay8_word6, stage5_in1_delay8_word7,
      stage5_in1_delay8 : unsigned(5 downto 0) := (others => '0');
  signal stage5_sum0, stage5_sum2 : unsigned(6 downto 0) := (others => '0');
  signal stage6_valid, stage7_shift, stage6_in_range, stage6_last_pulse, stage6_last, stage6_next_valid : std_logic :=
      '0';
  signal stage6_in0, stage6_in2 : unsigned(6 downto 0) := (others => '0');
  signal profile_valid, profile_last, out_last_held, holding, advance, out_valid : std_logic := '0';
  signal profile, out_data_held, earlier_sums_word0, earlier_sums_word1, earlier_sums_word2, earlier_sums_word3,
      earlier_sums_word4, earlier_sums, out_data : unsigned(19 downto 0) := (others => '0');
  signal profile_sum0, profile_sum1 : unsigned(9 downto 0) := (others => '0');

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
  -- Back-pressure.
  out_free <= (not out_valid) or m_axis_tready;
  in_reset <= not aresetn;
  stage1_shift <= (advance and s_axis_tvalid) or (not aresetn);
  process (aclk)
  begin
    if rising_edge(aclk) then
      was_reset <= not aresetn;
    end if;
  end process;

  -- Where a sample lies in its burst, and its col.
  in_step <= advance and s_axis_tvalid;
  period_ends <= to_sl(position = 23);
  last_bins <= to_sl(position = 23);
  next_pulse <= in_step and period_ends;
  clear <= not aresetn;
  col <= pulse(0) xor pulse(1);
  is_col0 <= not col;
  process (aclk)
  begin
    if rising_edge(aclk) then
      if aresetn = '0' then
        position <= "00000";
        in_range <= '0';
      elsif in_step = '1' then
        position <= mux(period_ends, unsigned'("00000"), position + unsigned'("00001"));
        in_range <= to_sl(position = 17) or (in_range and (not last_bins));
      end if;
    end if;
  end process;

  -- The counter of pulses, in slices that one LUT can step.
  process (aclk)
  begin
    if rising_edge(aclk) then
      if clear = '1' then
        pulse <= "00";
        pulse_last <= '0';
      else
        pulse <= pulse xor unsigned'((next_pulse and pulse(0)) & next_pulse);
        pulse_last <= (to_sl(pulse = 2) and next_pulse) or (pulse_last and (not next_pulse));
      end if;
    end if;
  end process;

  -- Stage 1 of the filter: registers and delays, then sums.
  stage1_next_valid <= (s_axis_tvalid and advance) or (stage1_valid and (not advance));
  stage1_sum0 <= unsigned'(stage1_in0(2) & stage1_in0) + unsigned'(stage1_in2(2) & stage1_in2);
  stage1_sum1 <= unsigned'(stage1_in0(2) & stage1_in0) - unsigned'(stage1_in2(2) & stage1_in2);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage1_valid <= stage1_next_valid and aresetn;
      stage2_shift <= (out_free and stage1_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage1_in_range <= '0';
        stage1_last_pulse <= '0';
        stage1_last <= '0';
      else
        stage1_in_range <= (s_axis_tvalid and in_range and advance) or (stage1_in_range and (not advance));
        stage1_last_pulse <= (s_axis_tvalid and pulse_last and advance) or (stage1_last_pulse and (not advance));
        stage1_last <= (s_axis_tvalid and last_bins and advance) or (stage1_last and (not advance));
      end if;
      if stage1_shift = '1' then
        stage1_in0 <= mux(in_reset, unsigned'("000"), mux(is_col0, unsigned(s_axis_tdata(2 downto 0)),
            unsigned'("000")));
        stage1_in2 <= mux(in_reset, unsigned'("000"), mux(col, unsigned(s_axis_tdata(2 downto 0)), unsigned'("000")));
      end if;
    end if;
  end process;

  -- Stage 2 of the filter: registers and delays, then sums.
  stage2_next_valid <= (stage1_valid and advance) or (stage2_valid and (not advance));
  stage2_sum0 <= unsigned'(stage2_in1(3) & stage2_in1) - unsigned'(stage2_in0_delay0to6(3) & stage2_in0_delay0to6);
  stage2_sum2 <= unsigned'(stage2_in1(3) & stage2_in1) + unsigned'(stage2_in0_delay0to6(3) & stage2_in0_delay0to6);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage2_valid <= stage2_next_valid and aresetn;
      stage3_shift <= (out_free and stage2_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage2_in_range <= '0';
        stage2_last_pulse <= '0';
        stage2_last <= '0';
      else
        stage2_in_range <= (stage1_valid and stage1_in_range and advance) or (stage2_in_range and (not advance));
        stage2_last_pulse <= (stage1_valid and stage1_last_pulse and advance) or (stage2_last_pulse and (not advance));
        stage2_last <= (stage1_valid and stage1_last and advance) or (stage2_last and (not advance));
      end if;
      if stage2_shift = '1' then
        stage2_in0 <= mux(was_reset, unsigned'("0000"), stage1_sum0);
        stage2_in1 <= mux(was_reset, unsigned'("0000"), stage1_sum1);
        stage2_in0_delay0to6_word0 <= mux(was_reset, unsigned'("0000"), stage2_in0);
        stage2_in0_delay0to6_word1 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to6_word0);
        stage2_in0_delay0to6_word2 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to6_word1);
        stage2_in0_delay0to6_word3 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to6_word2);
        stage2_in0_delay0to6_word4 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to6_word3);
        stage2_in0_delay0to6 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to6_word4);
      end if;
    end if;
  end process;

  -- Stage 3 of the filter: registers and delays, then sums.
  stage3_next_valid <= (stage2_valid and advance) or (stage3_valid and (not advance));
  stage3_sum0 <= stage3_in0 - unsigned'(stage3_in1_delay2(3) & stage3_in1_delay2);
  stage3_sum2 <= stage3_in0 - unsigned'(stage3_in3_delay8(3) & stage3_in3_delay8);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage3_valid <= stage3_next_valid and aresetn;
      stage4_shift <= (out_free and stage3_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage3_in_range <= '0';
        stage3_last_pulse <= '0';
        stage3_last <= '0';
      else
        stage3_in_range <= (stage2_valid and stage2_in_range and advance) or (stage3_in_range and (not advance));
        stage3_last_pulse <= (stage2_valid and stage2_last_pulse and advance) or (stage3_last_pulse and (not advance));
        stage3_last <= (stage2_valid and stage2_last and advance) or (stage3_last and (not advance));
      end if;
      if stage3_shift = '1' then
        stage3_in0 <= mux(was_reset, unsigned'("00000"), stage2_sum0);
        stage3_in2 <= mux(was_reset, unsigned'("00000"), stage2_sum2);
        stage3_in1_delay2_word0 <= mux(was_reset, unsigned'("0000"), stage2_in1);
        stage3_in1_delay2_word1 <= mux(was_reset, unsigned'("0000"), stage3_in1_delay2_word0);
        stage3_in1_delay2 <= mux(was_reset, unsigned'("0000"), stage3_in1_delay2_word1);
        stage3_in3_delay8_word0 <= mux(was_reset, unsigned'("0000"), stage2_in0);
        stage3_in3_delay8_word1 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word0);
        stage3_in3_delay8_word2 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word1);
        stage3_in3_delay8_word3 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word2);
        stage3_in3_delay8_word4 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word3);
        stage3_in3_delay8_word5 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word4);
        stage3_in3_delay8_word6 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word5);
        stage3_in3_delay8_word7 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word6);
        stage3_in3_delay8 <= mux(was_reset, unsigned'("0000"), stage3_in3_delay8_word7);
      end if;
    end if;
  end process;

  -- Stage 4 of the filter: registers and delays, then sums.
  stage4_next_valid <= (stage3_valid and advance) or (stage4_valid and (not advance));
  stage4_sum0 <= unsigned'(stage4_in0(4) & stage4_in0) - unsigned'(stage4_in1_delay4(4) & stage4_in1_delay4);
  stage4_sum1 <= unsigned'(stage4_in2(4) & stage4_in2) + unsigned'(stage4_in1_delay4(4) & stage4_in1_delay4);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage4_valid <= stage4_next_valid and aresetn;
      stage5_shift <= (out_free and stage4_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage4_in_range <= '0';
        stage4_last_pulse <= '0';
        stage4_last <= '0';
      else
        stage4_in_range <= (stage3_valid and stage3_in_range and advance) or (stage4_in_range and (not advance));
        stage4_last_pulse <= (stage3_valid and stage3_last_pulse and advance) or (stage4_last_pulse and (not advance));
        stage4_last <= (stage3_valid and stage3_last and advance) or (stage4_last and (not advance));
      end if;
      if stage4_shift = '1' then
        stage4_in0 <= mux(was_reset, unsigned'("00000"), stage3_sum0);
        stage4_in2 <= mux(was_reset, unsigned'("00000"), stage3_sum2);
        stage4_in1_delay4_word0 <= mux(was_reset, unsigned'("00000"), stage3_in2);
        stage4_in1_delay4_word1 <= mux(was_reset, unsigned'("00000"), stage4_in1_delay4_word0);
        stage4_in1_delay4_word2 <= mux(was_reset, unsigned'("00000"), stage4_in1_delay4_word1);
        stage4_in1_delay4_word3 <= mux(was_reset, unsigned'("00000"), stage4_in1_delay4_word2);
        stage4_in1_delay4 <= mux(was_reset, unsigned'("00000"), stage4_in1_delay4_word3);
      end if;
    end if;
  end process;

  -- Stage 5 of the filter: registers and delays, then sums.
  stage5_next_valid <= (stage4_valid and advance) or (stage5_valid and (not advance));
  stage5_sum0 <= unsigned'(stage5_in0(5) & stage5_in0) - unsigned'(stage5_in1_delay8(5) & stage5_in1_delay8);
  stage5_sum2 <= unsigned'(stage5_in0(5) & stage5_in0) + unsigned'(stage5_in1_delay8(5) & stage5_in1_delay8);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage5_valid <= stage5_next_valid and aresetn;
      stage6_shift <= (out_free and stage5_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage5_in_range <= '0';
        stage5_last_pulse <= '0';
        stage5_last <= '0';
      else
        stage5_in_range <= (stage4_valid and stage4_in_range and advance) or (stage5_in_range and (not advance));
        stage5_last_pulse <= (stage4_valid and stage4_last_pulse and advance) or (stage5_last_pulse and (not advance));
        stage5_last <= (stage4_valid and stage4_last and advance) or (stage5_last and (not advance));
      end if;
      if stage5_shift = '1' then
        stage5_in0 <= mux(was_reset, unsigned'("000000"), stage4_sum0);
        stage5_in1_delay8_word0 <= mux(was_reset, unsigned'("000000"), stage4_sum1);
        stage5_in1_delay8_word1 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word0);
        stage5_in1_delay8_word2 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word1);
        stage5_in1_delay8_word3 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word2);
        stage5_in1_delay8_word4 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word3);
        stage5_in1_delay8_word5 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word4);
        stage5_in1_delay8_word6 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word5);
        stage5_in1_delay8_word7 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word6);
        stage5_in1_delay8 <= mux(was_reset, unsigned'("000000"), stage5_in1_delay8_word7);
      end if;
    end if;
  end process;

  -- Stage 6 of the filter: the results' registers.
  stage6_next_valid <= (stage5_valid and advance) or (stage6_valid and (not advance));
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage6_valid <= stage6_next_valid and aresetn;
      stage7_shift <= (out_free and stage6_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage6_in_range <= '0';
        stage6_last_pulse <= '0';
        stage6_last <= '0';
      else
        stage6_in_range <= (stage5_valid and stage5_in_range and advance) or (stage6_in_range and (not advance));
        stage6_last_pulse <= (stage5_valid and stage5_last_pulse and advance) or (stage6_last_pulse and (not advance));
        stage6_last <= (stage5_valid and stage5_last and advance) or (stage6_last and (not advance));
      end if;
      if stage6_shift = '1' then
        stage6_in0 <= mux(was_reset, unsigned'("0000000"), stage5_sum0);
        stage6_in2 <= mux(was_reset, unsigned'("0000000"), stage5_sum2);
      end if;
    end if;
  end process;

  -- The accumulator: a sum for each bin and row.
  profile_sum0 <= earlier_sums(9 downto 0) + unsigned'(fill(stage6_in0(6), 3) & stage6_in0);
  profile_sum1 <= earlier_sums(19 downto 10) + unsigned'(fill(stage6_in2(6), 3) & stage6_in2);
  out_data <= out_data_held when holding = '1' else profile;
  out_valid <= profile_valid or holding;
  process (aclk)
  begin
    if rising_edge(aclk) then
      profile_valid <= ((stage6_valid and stage6_in_range and stage6_last_pulse and advance) or (profile_valid and (not
          advance))) and aresetn;
      holding <= (profile_valid or holding) and (not m_axis_tready) and aresetn;
      advance <= m_axis_tready or (not (profile_valid or holding)) or (not aresetn);
      if advance = '1' then
        profile <= profile_sum1 & profile_sum0;
        profile_last <= stage6_last;
        out_data_held <= profile;
        out_last_held <= profile_last;
      end if;
      if ((stage7_shift and stage6_in_range) or was_reset) = '1' then
        earlier_sums_word0 <= mux(was_reset, unsigned'(x"00000"), mux(stage6_last_pulse, unsigned'(x"00000"),
            profile_sum1 & profile_sum0));
        earlier_sums_word1 <= mux(was_reset, unsigned'(x"00000"), earlier_sums_word0);
        earlier_sums_word2 <= mux(was_reset, unsigned'(x"00000"), earlier_sums_word1);
        earlier_sums_word3 <= mux(was_reset, unsigned'(x"00000"), earlier_sums_word2);
        earlier_sums_word4 <= mux(was_reset, unsigned'(x"00000"), earlier_sums_word3);
        earlier_sums <= mux(was_reset, unsigned'(x"00000"), earlier_sums_word4);
      end if;
    end if;
  end process;

  -- The outputs.
  s_axis_tready <= advance;
  m_axis_tvalid <= out_valid;
  m_axis_tdata <= std_logic_vector(unsigned'(fill(out_data(19), 6) & out_data(19 downto 10) & fill(out_data(9), 6) &
      out_data(9 downto 0)));
  m_axis_tlast <= mux(holding, out_last_held, profile_last);
end architecture;
