-- correlator: a correlator core for a complete complementary code.
--
-- Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
-- f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
--
-- Parameters: q = 4, N = 2, L = 8, lanes = 1, row = 0, input = "real", input_bits = 4, scaling = "full", hold = 1.
-- Latency: 4 clocks. correlator.md is the datasheet.
-- Made by paraseq. To change it, edit the spec and run: paraseq build correlator.toml -o .
--
-- Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
-- pin.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity correlator is
  port (
    aclk              : in  std_logic;
    aresetn           : in  std_logic;                     -- synchronous, active low
    s_axis_tvalid     : in  std_logic;                     -- tdata is valid
    s_axis_tready     : out std_logic;                     -- tdata is taken if it is valid
    s_axis_tdata      : in  std_logic_vector(7 downto 0);  -- 1 x real sample, the earliest in the lowest bits
    s_axis_tlast      : in  std_logic;                     -- travels with its beat
    m_axis_tvalid     : out std_logic;                     -- tdata is valid
    m_axis_tready     : in  std_logic;                     -- tdata is taken if it is valid
    m_axis_tdata      : out std_logic_vector(31 downto 0); -- 1 x 2 correlations, col 0 in the lowest bits
    m_axis_tlast      : out std_logic                      -- travels with its beat
  );
end entity;

architecture rtl of correlator is
  signal was_reset, out_free, in_reset, stage1_shift : std_logic := '0';
  signal stage1_valid, stage2_shift, stage1_last, stage1_next_valid : std_logic := '0';
  signal stage1_in0, stage1_in0_delay0to1 : unsigned(3 downto 0) := (others => '0');
  signal stage2_valid, stage3_shift, stage2_last, stage2_next_valid : std_logic := '0';
  signal stage2_in0, stage2_in1, stage2_in0_delay0to2_word0, stage2_in0_delay0to2, stage2_in1_delay0to2_word0,
      stage2_in1_delay0to2 : unsigned(3 downto 0) := (others => '0');
  signal stage2_sum0, stage2_sum1, stage2_sum2, stage2_sum3 : unsigned(4 downto 0) := (others => '0');
  signal stage3_valid, stage4_shift, stage3_last, stage3_next_valid : std_logic := '0';
  signal stage3_in2, stage3_in3, stage3_in0_delay4_word0, stage3_in0_delay4_word1, stage3_in0_delay4_word2,
      stage3_in0_delay4_word3, stage3_in0_delay4, stage3_in1_delay4_word0, stage3_in1_delay4_word1,
      stage3_in1_delay4_word2, stage3_in1_delay4_word3, stage3_in1_delay4 : unsigned(4 downto 0) := (others => '0');
  signal stage3_sum0, stage3_sum1, stage3_sum2, stage3_sum3 : unsigned(5 downto 0) := (others => '0');
  signal stage4_valid, stage4_last : std_logic := '0';
  signal stage4_in0, stage4_in1, stage4_in2, stage4_in3 : unsigned(5 downto 0) := (others => '0');
  signal out_data_held : unsigned(31 downto 0) := (others => '0');
  signal out_last_held, holding, advance, out_valid : std_logic := '0';

  function mux(choice : std_logic; a, b : std_logic) return std_logic is
  begin
    if choice = '1' then return a; else return b; end if;
  end function;

  function mux(choice : std_logic; a, b : unsigned) return unsigned is
  begin
    if choice = '1' then return a; else return b; end if;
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

  -- Stage 1 of the filter: registers and delays, then sums.
  stage1_next_valid <= (s_axis_tvalid and advance) or (stage1_valid and (not advance));
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage1_valid <= stage1_next_valid and aresetn;
      stage2_shift <= (out_free and stage1_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage1_last <= '0';
      else
        stage1_last <= (s_axis_tvalid and s_axis_tlast and advance) or (stage1_last and (not advance));
      end if;
      if stage1_shift = '1' then
        stage1_in0 <= mux(in_reset, unsigned'("0000"), unsigned(s_axis_tdata(3 downto 0)));
        stage1_in0_delay0to1 <= mux(in_reset, unsigned'("0000"), stage1_in0);
      end if;
    end if;
  end process;

  -- Stage 2 of the filter: registers and delays, then sums.
  stage2_next_valid <= (stage1_valid and advance) or (stage2_valid and (not advance));
  stage2_sum0 <= unsigned'(stage2_in0(3) & stage2_in0) + unsigned'(stage2_in0_delay0to2(3) & stage2_in0_delay0to2);
  stage2_sum1 <= unsigned'(stage2_in1(3) & stage2_in1) - unsigned'(stage2_in1_delay0to2(3) & stage2_in1_delay0to2);
  stage2_sum2 <= unsigned'(stage2_in0(3) & stage2_in0) - unsigned'(stage2_in0_delay0to2(3) & stage2_in0_delay0to2);
  stage2_sum3 <= unsigned'(stage2_in1(3) & stage2_in1) + unsigned'(stage2_in1_delay0to2(3) & stage2_in1_delay0to2);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage2_valid <= stage2_next_valid and aresetn;
      stage3_shift <= (out_free and stage2_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage2_last <= '0';
      else
        stage2_last <= (stage1_valid and stage1_last and advance) or (stage2_last and (not advance));
      end if;
      if stage2_shift = '1' then
        stage2_in0 <= mux(was_reset, unsigned'("0000"), stage1_in0_delay0to1);
        stage2_in1 <= mux(was_reset, unsigned'("0000"), stage1_in0);
        stage2_in0_delay0to2_word0 <= mux(was_reset, unsigned'("0000"), stage2_in0);
        stage2_in0_delay0to2 <= mux(was_reset, unsigned'("0000"), stage2_in0_delay0to2_word0);
        stage2_in1_delay0to2_word0 <= mux(was_reset, unsigned'("0000"), stage2_in1);
        stage2_in1_delay0to2 <= mux(was_reset, unsigned'("0000"), stage2_in1_delay0to2_word0);
      end if;
    end if;
  end process;

  -- Stage 3 of the filter: registers and delays, then sums.
  stage3_next_valid <= (stage2_valid and advance) or (stage3_valid and (not advance));
  stage3_sum0 <= unsigned'(stage3_in0_delay4(4) & stage3_in0_delay4) + unsigned'(stage3_in3(4) & stage3_in3);
  stage3_sum1 <= unsigned'(stage3_in1_delay4(4) & stage3_in1_delay4) - unsigned'(stage3_in2(4) & stage3_in2);
  stage3_sum2 <= unsigned'(stage3_in0_delay4(4) & stage3_in0_delay4) - unsigned'(stage3_in3(4) & stage3_in3);
  stage3_sum3 <= unsigned'(stage3_in1_delay4(4) & stage3_in1_delay4) + unsigned'(stage3_in2(4) & stage3_in2);
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage3_valid <= stage3_next_valid and aresetn;
      stage4_shift <= (out_free and stage3_next_valid) or (not aresetn);
      if aresetn = '0' then
        stage3_last <= '0';
      else
        stage3_last <= (stage2_valid and stage2_last and advance) or (stage3_last and (not advance));
      end if;
      if stage3_shift = '1' then
        stage3_in2 <= mux(was_reset, unsigned'("00000"), stage2_sum2);
        stage3_in3 <= mux(was_reset, unsigned'("00000"), stage2_sum3);
        stage3_in0_delay4_word0 <= mux(was_reset, unsigned'("00000"), stage2_sum0);
        stage3_in0_delay4_word1 <= mux(was_reset, unsigned'("00000"), stage3_in0_delay4_word0);
        stage3_in0_delay4_word2 <= mux(was_reset, unsigned'("00000"), stage3_in0_delay4_word1);
        stage3_in0_delay4_word3 <= mux(was_reset, unsigned'("00000"), stage3_in0_delay4_word2);
        stage3_in0_delay4 <= mux(was_reset, unsigned'("00000"), stage3_in0_delay4_word3);
        stage3_in1_delay4_word0 <= mux(was_reset, unsigned'("00000"), stage2_sum1);
        stage3_in1_delay4_word1 <= mux(was_reset, unsigned'("00000"), stage3_in1_delay4_word0);
        stage3_in1_delay4_word2 <= mux(was_reset, unsigned'("00000"), stage3_in1_delay4_word1);
        stage3_in1_delay4_word3 <= mux(was_reset, unsigned'("00000"), stage3_in1_delay4_word2);
        stage3_in1_delay4 <= mux(was_reset, unsigned'("00000"), stage3_in1_delay4_word3);
      end if;
    end if;
  end process;

  -- Stage 4 of the filter: the results' registers.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage4_valid <= ((stage3_valid and advance) or (stage4_valid and (not advance))) and aresetn;
      if aresetn = '0' then
        stage4_last <= '0';
      else
        stage4_last <= (stage3_valid and stage3_last and advance) or (stage4_last and (not advance));
      end if;
      if stage4_shift = '1' then
        stage4_in0 <= mux(was_reset, unsigned'("000000"), stage3_sum0);
        stage4_in1 <= mux(was_reset, unsigned'("000000"), stage3_sum1);
        stage4_in2 <= mux(was_reset, unsigned'("000000"), stage3_sum2);
        stage4_in3 <= mux(was_reset, unsigned'("000000"), stage3_sum3);
      end if;
    end if;
  end process;

  -- The beat that goes out.
  out_valid <= stage4_valid or holding;
  process (aclk)
  begin
    if rising_edge(aclk) then
      if advance = '1' then
        out_data_held <= fill(stage4_in3(5), 2) & stage4_in3 & fill(stage4_in2(5), 2) & stage4_in2 & fill(stage4_in1(5),
            2) & stage4_in1 & fill(stage4_in0(5), 2) & stage4_in0;
        out_last_held <= stage4_last;
      end if;
      holding <= (stage4_valid or holding) and (not m_axis_tready) and aresetn;
      advance <= m_axis_tready or (not (stage4_valid or holding)) or (not aresetn);
    end if;
  end process;

  -- The outputs.
  s_axis_tready <= advance;
  m_axis_tvalid <= out_valid;
  m_axis_tdata <= std_logic_vector(mux(holding, out_data_held, fill(stage4_in3(5), 2) & stage4_in3 & fill(stage4_in2(5),
      2) & stage4_in2 & fill(stage4_in1(5), 2) & stage4_in1 & fill(stage4_in0(5), 2) & stage4_in0));
  m_axis_tlast <= mux(holding, out_last_held, stage4_last);
end architecture;
