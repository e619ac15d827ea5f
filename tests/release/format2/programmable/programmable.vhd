-- programmable: a programmable core for a complete complementary code.
--
-- Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
-- f = x0*x1
--
-- Parameters: q = 2, N = 2, L = 4, lanes = 1, output = "phase", iq_bits = 16.
-- Latency: 4 clocks. programmable.md is the datasheet.
-- Made by paraseq. To change it, edit the spec and run: paraseq build programmable.toml -o .
--
-- Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
-- pin.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity programmable is
  port (
    aclk              : in  std_logic;
    aresetn           : in  std_logic;                     -- synchronous, active low
    s_axis_cmd_tvalid : in  std_logic;                     -- tdata is valid
    s_axis_cmd_tready : out std_logic;                     -- tdata is taken if it is valid
    s_axis_cmd_tdata  : in  std_logic_vector(31 downto 0); -- col, row and phase, from bit 0
    m_axis_tvalid     : out std_logic;                     -- tdata is valid
    m_axis_tready     : in  std_logic;                     -- tdata is taken if it is valid
    m_axis_tdata      : out std_logic_vector(7 downto 0);  -- 1 x phase, the earliest in the lowest bits
    m_axis_tlast      : out std_logic;                     -- the frame's last beat
    event_bad_command : out std_logic;                     -- a command was out of range
    s_axi_awvalid     : in  std_logic;                     -- awaddr is valid
    s_axi_awready     : out std_logic;                     -- awaddr is taken if it is valid
    s_axi_awaddr      : in  std_logic_vector(11 downto 0); -- the byte address to write
    s_axi_wvalid      : in  std_logic;                     -- wdata is valid
    s_axi_wready      : out std_logic;                     -- wdata is taken if it is valid
    s_axi_wdata       : in  std_logic_vector(31 downto 0); -- the word to write
    s_axi_wstrb       : in  std_logic_vector(3 downto 0);  -- the bytes of it that count
    s_axi_bvalid      : out std_logic;                     -- the write is done
    s_axi_bready      : in  std_logic;                     -- bresp is taken if it is valid
    s_axi_bresp       : out std_logic_vector(1 downto 0);  -- OKAY, or SLVERR past the map
    s_axi_arvalid     : in  std_logic;                     -- araddr is valid
    s_axi_arready     : out std_logic;                     -- araddr is taken if it is valid
    s_axi_araddr      : in  std_logic_vector(11 downto 0); -- the byte address to read
    s_axi_rvalid      : out std_logic;                     -- rdata is valid
    s_axi_rready      : in  std_logic;                     -- rdata is taken if it is valid
    s_axi_rdata       : out std_logic_vector(31 downto 0); -- the word that was read
    s_axi_rresp       : out std_logic_vector(1 downto 0)   -- OKAY, or SLVERR past the map
  );
end entity;

architecture rtl of programmable is
  signal taken : std_logic := '0';
  signal aw_index, ar_index, strobes, index, enables : unsigned(3 downto 0) := (others => '0');
  signal write_word : unsigned(31 downto 0) := (others => '0');
  signal writes, reads, writing, changes, has_aw, has_w, bus_bvalid, bresp_slverr, rresp_slverr, written_constant,
      withdrawn, has_ar, reading, read_due1, read_byte1_level1_part0, read_byte2_level1_part0, read_byte3_level1_part0,
      read_due2, read_byte1, read_byte2, read_byte3, bus_rvalid, bus_wready, write_due, commits, done : std_logic :=
      '0';
  signal chosen : unsigned(8 downto 0) := (others => '0');
  signal written_stages, written_permutation : unsigned(1 downto 0) := "10";
  signal written_linear, read_byte0_level1_part0, read_byte0_level1_part1, read_byte0 : unsigned(1 downto 0) := (others
      => '0');
  signal written_matrices : unsigned(11 downto 0) := x"888";
  signal written_commit : std_logic := '1';
  signal waiting_col, col, waiting_row, row, waiting_phase, phase, waiting, run, arrives, take, waits : std_logic :=
      '0';
  signal active_constant, upper_full, copies, clear : std_logic := '0';
  signal active_permutation, active_linear, stage_used : unsigned(1 downto 0) := (others => '0');
  signal active_matrices : unsigned(11 downto 0) := (others => '0');
  signal frame_last : std_logic := '1';
  signal count : unsigned(1 downto 0) := (others => '0');
  signal stage1_valid, stage1_last, stage1_y0, stage1_y1, stage1_affine0 : std_logic := '0';
  signal stage1_h0, stage1_h2 : unsigned(1 downto 0) := (others => '0');
  signal stage1_h1 : unsigned(3 downto 0) := (others => '0');
  signal stage2_valid, stage2_last, stage2_term0, stage2_term1, stage2_term2, stage2_affine0 : std_logic := '0';
  signal stage3_valid, stage3_last, stage3_phase_sum : std_logic := '0';
  signal out_phase_held, out_last_held, holding, advance : std_logic := '0';

  function any_of(v : unsigned) return std_logic is
    variable result : std_logic := '0';
  begin
    for k in v'range loop result := result or v(k); end loop;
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
  -- The ports.
  taken <= advance and frame_last;

  -- The registers, behind AXI4-Lite.
  bus_wready <= not has_w;
  write_due <= has_aw and has_w and (not (writes or writing or bus_bvalid));
  commits <= chosen(0) and enables(0) and write_word(0);
  done <= bus_rvalid and s_axi_rready;
  process (aclk)
  begin
    if rising_edge(aclk) then
      if has_aw = '0' then
        aw_index <= mux(s_axi_awaddr(11) or (s_axi_awaddr(10) or (s_axi_awaddr(9) or (s_axi_awaddr(8) or
            (s_axi_awaddr(7) or (s_axi_awaddr(6) or (s_axi_awaddr(5) and (s_axi_awaddr(4) or (s_axi_awaddr(3) or
            s_axi_awaddr(2))))))))), unsigned'("1001"), unsigned(s_axi_awaddr(5 downto 2)));
      end if;
      if has_ar = '0' then
        ar_index <= mux(s_axi_araddr(11) or (s_axi_araddr(10) or (s_axi_araddr(9) or (s_axi_araddr(8) or
            (s_axi_araddr(7) or (s_axi_araddr(6) or (s_axi_araddr(5) and (s_axi_araddr(4) or (s_axi_araddr(3) or
            s_axi_araddr(2))))))))), unsigned'("1001"), unsigned(s_axi_araddr(5 downto 2)));
      end if;
      if bus_wready = '1' then
        write_word <= unsigned(s_axi_wdata);
        strobes <= unsigned(s_axi_wstrb);
      end if;
      if aresetn = '0' then
        writes <= '0';
        reads <= '0';
        writing <= '0';
        enables <= "0000";
        changes <= '0';
        has_aw <= '0';
        has_w <= '0';
        bus_bvalid <= '0';
        bresp_slverr <= '0';
        rresp_slverr <= '0';
        written_stages <= "10";
        written_constant <= '0';
        written_permutation(0) <= '0';
        written_permutation(1) <= '1';
        written_linear(0) <= '0';
        written_linear(1) <= '0';
        written_matrices(0) <= '0';
        written_matrices(1) <= '0';
        written_matrices(2) <= '0';
        written_matrices(3) <= '1';
        written_matrices(4) <= '0';
        written_matrices(5) <= '0';
        written_matrices(6) <= '0';
        written_matrices(7) <= '1';
        written_matrices(8) <= '0';
        written_matrices(9) <= '0';
        written_matrices(10) <= '0';
        written_matrices(11) <= '1';
        written_commit <= '1';
        withdrawn <= '0';
        has_ar <= '0';
        reading <= '0';
        read_due1 <= '0';
        read_due2 <= '0';
        bus_rvalid <= '0';
      else
        writes <= write_due;
        reads <= has_ar and (not write_due) and (not (reads or reading));
        writing <= writes;
        enables <= strobes and fill(writes, 4);
        changes <= writes and any_of(strobes) and to_sl(index /= 0) and (not index(3));
        has_aw <= (has_aw or s_axi_awvalid) and (not writing);
        has_w <= (has_w or s_axi_wvalid) and (not writing);
        bus_bvalid <= writing or (bus_bvalid and (not s_axi_bready));
        bresp_slverr <= (index(3) and writes) or (bresp_slverr and (not writes));
        rresp_slverr <= (index(3) and (index(2) or (index(1) or index(0))) and reads) or (rresp_slverr and (not reads));
        written_stages <= (write_word(1 downto 0) and fill(chosen(1) and enables(0), 2)) or (written_stages and (not
            fill(chosen(1) and enables(0), 2)));
        written_constant <= (write_word(0) and (chosen(2) and enables(0))) or (written_constant and (not (chosen(2) and
            enables(0))));
        written_permutation(0) <= (write_word(0) and (chosen(3) and enables(0))) or (written_permutation(0) and (not
            (chosen(3) and enables(0))));
        written_permutation(1) <= (write_word(8) and (chosen(3) and enables(1))) or (written_permutation(1) and (not
            (chosen(3) and enables(1))));
        written_linear(0) <= (write_word(0) and (chosen(4) and enables(0))) or (written_linear(0) and (not (chosen(4)
            and enables(0))));
        written_linear(1) <= (write_word(8) and (chosen(4) and enables(1))) or (written_linear(1) and (not (chosen(4)
            and enables(1))));
        written_matrices(0) <= (write_word(0) and (chosen(5) and enables(0))) or (written_matrices(0) and (not
            (chosen(5) and enables(0))));
        written_matrices(1) <= (write_word(8) and (chosen(5) and enables(1))) or (written_matrices(1) and (not
            (chosen(5) and enables(1))));
        written_matrices(2) <= (write_word(16) and (chosen(5) and enables(2))) or (written_matrices(2) and (not
            (chosen(5) and enables(2))));
        written_matrices(3) <= (write_word(24) and (chosen(5) and enables(3))) or (written_matrices(3) and (not
            (chosen(5) and enables(3))));
        written_matrices(4) <= (write_word(0) and (chosen(6) and enables(0))) or (written_matrices(4) and (not
            (chosen(6) and enables(0))));
        written_matrices(5) <= (write_word(8) and (chosen(6) and enables(1))) or (written_matrices(5) and (not
            (chosen(6) and enables(1))));
        written_matrices(6) <= (write_word(16) and (chosen(6) and enables(2))) or (written_matrices(6) and (not
            (chosen(6) and enables(2))));
        written_matrices(7) <= (write_word(24) and (chosen(6) and enables(3))) or (written_matrices(7) and (not
            (chosen(6) and enables(3))));
        written_matrices(8) <= (write_word(0) and (chosen(7) and enables(0))) or (written_matrices(8) and (not
            (chosen(7) and enables(0))));
        written_matrices(9) <= (write_word(8) and (chosen(7) and enables(1))) or (written_matrices(9) and (not
            (chosen(7) and enables(1))));
        written_matrices(10) <= (write_word(16) and (chosen(7) and enables(2))) or (written_matrices(10) and (not
            (chosen(7) and enables(2))));
        written_matrices(11) <= (write_word(24) and (chosen(7) and enables(3))) or (written_matrices(11) and (not
            (chosen(7) and enables(3))));
        written_commit <= commits or (written_commit and (not taken) and (not changes));
        withdrawn <= (not commits) and (withdrawn or (written_commit and (not taken) and changes));
        has_ar <= (has_ar or s_axi_arvalid) and (not done);
        reading <= (reading or reads) and (not done);
        read_due1 <= reads;
        read_due2 <= read_due1;
        bus_rvalid <= read_due2 or (bus_rvalid and (not s_axi_rready));
      end if;
      index <= mux(write_due, aw_index, ar_index);
      chosen <= to_sl(index = 8) & to_sl(index = 7) & to_sl(index = 6) & to_sl(index = 5) & to_sl(index = 4) &
          to_sl(index = 3) & to_sl(index = 2) & to_sl(index = 1) & to_sl(index = 0);
      read_byte0_level1_part0 <= unsigned'('0' & (written_commit and chosen(0))) or (written_stages and fill(chosen(1),
          2)) or unsigned'('0' & (written_constant and chosen(2))) or unsigned'('0' & (written_permutation(0) and
          chosen(3))) or unsigned'('0' & (written_linear(0) and chosen(4))) or unsigned'('0' & (written_matrices(0) and
          chosen(5))) or unsigned'('0' & (written_matrices(4) and chosen(6))) or unsigned'('0' & (written_matrices(8)
          and chosen(7)));
      read_byte0_level1_part1 <= unsigned'(withdrawn & written_commit) and fill(chosen(8), 2);
      read_byte1_level1_part0 <= (written_permutation(1) and chosen(3)) or (written_linear(1) and chosen(4)) or
          (written_matrices(1) and chosen(5)) or (written_matrices(5) and chosen(6)) or (written_matrices(9) and
          chosen(7));
      read_byte2_level1_part0 <= (written_matrices(2) and chosen(5)) or (written_matrices(6) and chosen(6)) or
          (written_matrices(10) and chosen(7));
      read_byte3_level1_part0 <= (written_matrices(3) and chosen(5)) or (written_matrices(7) and chosen(6)) or
          (written_matrices(11) and chosen(7));
      if read_due2 = '1' then
        read_byte0 <= read_byte0_level1_part0 or read_byte0_level1_part1;
        read_byte1 <= read_byte1_level1_part0;
        read_byte2 <= read_byte2_level1_part0;
        read_byte3 <= read_byte3_level1_part0;
      end if;
    end if;
  end process;

  -- Commands: one waits, while another holds for the length of its frame.
  arrives <= s_axis_cmd_tvalid and (not waiting);
  take <= advance and ((not run) or frame_last);
  waits <= waiting or arrives;
  process (aclk)
  begin
    if rising_edge(aclk) then
      waiting_col <= (s_axis_cmd_tdata(0) and arrives) or (waiting_col and (not arrives));
      col <= (mux(waiting, waiting_col, s_axis_cmd_tdata(0)) and (take and (waiting or arrives))) or (col and (not (take
          and (waiting or arrives))));
      waiting_row <= (s_axis_cmd_tdata(8) and arrives) or (waiting_row and (not arrives));
      row <= (mux(waiting, waiting_row, s_axis_cmd_tdata(8)) and (take and (waiting or arrives))) or (row and (not (take
          and (waiting or arrives))));
      waiting_phase <= (s_axis_cmd_tdata(16) and arrives) or (waiting_phase and (not arrives));
      phase <= (mux(waiting, waiting_phase, s_axis_cmd_tdata(16)) and (take and (waiting or arrives))) or (phase and
          (not (take and (waiting or arrives))));
      waiting <= (waiting or arrives) and (not take) and aresetn;
      run <= ((waits and take) or (run and (not take))) and aresetn;
    end if;
  end process;

  -- The configuration that plays, copied whole between frames.
  copies <= advance and frame_last and written_commit;
  clear <= advance and frame_last;
  process (aclk)
  begin
    if rising_edge(aclk) then
      active_constant <= (written_constant and copies) or (active_constant and (not copies));
      active_permutation <= (written_permutation and fill(copies, 2)) or (active_permutation and (not fill(copies, 2)));
      active_linear <= (written_linear and fill(copies, 2)) or (active_linear and (not fill(copies, 2)));
      active_matrices <= (written_matrices and fill(copies, 12)) or (active_matrices and (not fill(copies, 12)));
      stage_used <= (unsigned'(written_stages(1) & (written_stages(1) or written_stages(0))) and fill(copies, 2)) or
          (stage_used and (not fill(copies, 2)));
      upper_full <= '1';
      if aresetn = '0' then
        frame_last <= '1';
      else
        frame_last <= (mux(frame_last, mux(written_commit, not (written_stages(1) or written_stages(0)), not
            stage_used(0)) or (not waits), (not count(0)) and ((not stage_used(1)) or (count(1) and upper_full))) and
            advance) or (frame_last and (not advance));
      end if;
    end if;
  end process;

  -- The counter of t, in slices that one LUT can step.
  process (aclk)
  begin
    if rising_edge(aclk) then
      if clear = '1' then
        count <= "00";
      else
        count <= count xor unsigned'((advance and count(0)) & advance);
      end if;
    end if;
  end process;

  -- The permutation of t, and the linear terms.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage1_valid <= ((run and advance) or (stage1_valid and (not advance))) and aresetn;
      if advance = '1' then
        stage1_last <= frame_last;
        stage1_y0 <= mux(stage_used(0), mux(active_permutation(0), count(1), count(0)), col);
        stage1_y1 <= mux(stage_used(1), mux(active_permutation(1), count(1), count(0)), col);
        stage1_h0 <= mux(row, active_matrices(3), active_matrices(1)) & mux(row, active_matrices(2),
            active_matrices(0));
        stage1_h1 <= (active_matrices(7) and stage_used(0)) & (active_matrices(6) and stage_used(0)) &
            (active_matrices(5) and stage_used(0)) & (active_matrices(4) and stage_used(0));
        stage1_h2 <= mux(col, active_matrices(11) and stage_used(1), active_matrices(10) and stage_used(1)) & mux(col,
            active_matrices(9) and stage_used(1), active_matrices(8) and stage_used(1));
        stage1_affine0 <= phase xor active_constant xor (active_linear(0) and count(0)) xor (active_linear(1) and
            count(1));
      end if;
    end if;
  end process;

  -- Each matrix, read at its two stages' digits.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage2_valid <= ((stage1_valid and advance) or (stage2_valid and (not advance))) and aresetn;
      if advance = '1' then
        stage2_last <= stage1_last;
        stage2_term0 <= mux(stage1_y0, stage1_h0(1), stage1_h0(0));
        stage2_term1 <= mux(stage1_y0, mux(stage1_y1, stage1_h1(3), stage1_h1(2)), mux(stage1_y1, stage1_h1(1),
            stage1_h1(0)));
        stage2_term2 <= mux(stage1_y1, stage1_h2(1), stage1_h2(0));
        stage2_affine0 <= stage1_affine0;
      end if;
    end if;
  end process;

  -- The adder tree, mod 2.
  process (aclk)
  begin
    if rising_edge(aclk) then
      stage3_valid <= ((stage2_valid and advance) or (stage3_valid and (not advance))) and aresetn;
      if advance = '1' then
        stage3_last <= stage2_last;
        stage3_phase_sum <= stage2_term0 xor stage2_term1 xor stage2_term2 xor stage2_affine0;
      end if;
    end if;
  end process;

  -- The skid buffer, and the beat that goes out.
  process (aclk)
  begin
    if rising_edge(aclk) then
      if advance = '1' then
        out_phase_held <= stage3_phase_sum;
        out_last_held <= stage3_last;
      end if;
      holding <= (stage3_valid or holding) and (not m_axis_tready) and aresetn;
      advance <= m_axis_tready or (not (stage3_valid or holding)) or (not aresetn);
    end if;
  end process;

  -- The outputs.
  s_axis_cmd_tready <= not waiting;
  m_axis_tvalid <= stage3_valid or holding;
  m_axis_tdata <= std_logic_vector(unsigned'("0000000" & mux(holding, out_phase_held, stage3_phase_sum)));
  m_axis_tlast <= mux(holding, out_last_held, stage3_last and stage3_valid);
  event_bad_command <= '0';
  s_axi_awready <= not has_aw;
  s_axi_wready <= bus_wready;
  s_axi_bvalid <= bus_bvalid;
  s_axi_bresp <= std_logic_vector(unsigned'(bresp_slverr & '0'));
  s_axi_arready <= not has_ar;
  s_axi_rvalid <= bus_rvalid;
  s_axi_rdata <= std_logic_vector(unsigned'("0000000" & read_byte3 & "0000000" & read_byte2 & "0000000" & read_byte1 &
      "000000" & read_byte0));
  s_axi_rresp <= std_logic_vector(unsigned'(rresp_slverr & '0'));
end architecture;
