// receiver: a receiver core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = g1(y0) + g2(y0) + g4(y0) + g6(y0) + g7(y0) + g8(y0)
//
// Parameters: q = 2, N = 2, L = 10, lanes = 1, input = "real", input_bits = 3, hold = 2, rows = [1, 0], period = 24,
// count = 4, order = "thue-morse".
// Latency: 7 clocks. receiver.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build receiver.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module receiver (
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn" *)
    input  wire          aclk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 aresetn RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_LOW" *)
    input  wire          aresetn,             // synchronous, active low
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TVALID" *)
    input  wire          s_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TREADY" *)
    output wire          s_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TDATA" *)
    input  wire [7:0]    s_axis_tdata,        // 1 x real sample, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire          m_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire          m_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [31:0]   m_axis_tdata,        // 1 x 2 bins, the nearest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast         // the last bins
);

  reg was_reset;
  wire out_free, in_reset, stage1_shift;
  reg in_range;
  reg [4:0] position;
  wire in_step, period_ends, last_bins, next_pulse, clear, col, is_col0;
  reg pulse_last;
  reg [1:0] pulse;
  reg stage1_valid, stage2_shift, stage1_in_range, stage1_last_pulse, stage1_last;
  reg [2:0] stage1_in0, stage1_in2;
  wire stage1_next_valid;
  wire [3:0] stage1_sum0, stage1_sum1;
  reg stage2_valid, stage3_shift, stage2_in_range, stage2_last_pulse, stage2_last;
  reg [3:0] stage2_in0, stage2_in1, stage2_in0_delay0to6_word0, stage2_in0_delay0to6_word1, stage2_in0_delay0to6_word2,
      stage2_in0_delay0to6_word3, stage2_in0_delay0to6_word4, stage2_in0_delay0to6;
  wire stage2_next_valid;
  wire [4:0] stage2_sum0, stage2_sum2;
  reg stage3_valid, stage4_shift, stage3_in_range, stage3_last_pulse, stage3_last;
  reg [3:0] stage3_in1_delay2_word0, stage3_in1_delay2_word1, stage3_in1_delay2, stage3_in3_delay8_word0,
      stage3_in3_delay8_word1, stage3_in3_delay8_word2, stage3_in3_delay8_word3, stage3_in3_delay8_word4,
      stage3_in3_delay8_word5, stage3_in3_delay8_word6, stage3_in3_delay8_word7, stage3_in3_delay8;
  reg [4:0] stage3_in0, stage3_in2;
  wire stage3_next_valid;
  wire [4:0] stage3_sum0, stage3_sum2;
  reg stage4_valid, stage5_shift, stage4_in_range, stage4_last_pulse, stage4_last;
  reg [4:0] stage4_in0, stage4_in2, stage4_in1_delay4_word0, stage4_in1_delay4_word1, stage4_in1_delay4_word2,
      stage4_in1_delay4_word3, stage4_in1_delay4;
  wire stage4_next_valid;
  wire [5:0] stage4_sum0, stage4_sum1;
  reg stage5_valid, stage6_shift, stage5_in_range, stage5_last_pulse, stage5_last;
  reg [5:0] stage5_in0, stage5_in1_delay8_word0, stage5_in1_delay8_word1, stage5_in1_delay8_word2,
      stage5_in1_delay8_word3, stage5_in1_delay8_word4, stage5_in1_delay8_word5, stage5_in1_delay8_word6,
      stage5_in1_delay8_word7, stage5_in1_delay8;
  wire stage5_next_valid;
  wire [6:0] stage5_sum0, stage5_sum2;
  reg stage6_valid, stage7_shift, stage6_in_range, stage6_last_pulse, stage6_last;
  reg [6:0] stage6_in0, stage6_in2;
  wire stage6_next_valid;
  reg profile_valid, profile_last, out_last_held, holding, advance;
  reg [19:0] profile, out_data_held, earlier_sums_word0, earlier_sums_word1, earlier_sums_word2, earlier_sums_word3,
      earlier_sums_word4, earlier_sums;
  wire out_valid;
  wire [9:0] profile_sum0, profile_sum1;
  wire [19:0] out_data;

  // Back-pressure.
  assign out_free = ~out_valid | m_axis_tready;
  assign in_reset = ~aresetn;
  assign stage1_shift = (advance & s_axis_tvalid) | ~aresetn;
  initial was_reset = 1'b0;
  always @(posedge aclk)
    begin
      was_reset <= ~aresetn;
    end

  // Where a sample lies in its burst, and its col.
  assign in_step = advance & s_axis_tvalid;
  assign period_ends = position == 5'd23;
  assign last_bins = position == 5'd23;
  assign next_pulse = in_step & period_ends;
  assign clear = ~aresetn;
  assign col = pulse[0] ^ pulse[1];
  assign is_col0 = ~col;
  initial begin position = 5'd0; in_range = 1'b0; end
  always @(posedge aclk)
    if (!aresetn) begin
      position <= 5'd0;
      in_range <= 1'b0;
    end else if (in_step) begin
      position <= period_ends ? 5'd0 : (position + 5'd1);
      in_range <= (position == 5'd17) | (in_range & ~last_bins);
    end

  // The counter of pulses, in slices that one LUT can step.
  initial begin pulse = 2'd0; pulse_last = 1'b0; end
  always @(posedge aclk)
    if (clear) begin
      pulse <= 2'd0;
      pulse_last <= 1'b0;
    end else begin
      pulse <= pulse ^ {next_pulse & pulse[0], next_pulse};
      pulse_last <= ((pulse == 2'd2) & next_pulse) | (pulse_last & ~next_pulse);
    end

  // Stage 1 of the filter: registers and delays, then sums.
  assign stage1_next_valid = (s_axis_tvalid & advance) | (stage1_valid & ~advance);
  assign stage1_sum0 = {stage1_in0[2], stage1_in0} + {stage1_in2[2], stage1_in2};
  assign stage1_sum1 = {stage1_in0[2], stage1_in0} - {stage1_in2[2], stage1_in2};
  initial begin stage1_valid = 1'b0; stage2_shift = 1'b0; stage1_in_range = 1'b0; stage1_last_pulse = 1'b0; end
  initial begin stage1_last = 1'b0; stage1_in0 = 3'd0; stage1_in2 = 3'd0; end
  always @(posedge aclk)
    begin
      stage1_valid <= stage1_next_valid & aresetn;
      stage2_shift <= (out_free & stage1_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage1_in_range <= 1'b0;
      stage1_last_pulse <= 1'b0;
      stage1_last <= 1'b0;
    end else begin
      stage1_in_range <= (s_axis_tvalid & in_range & advance) | (stage1_in_range & ~advance);
      stage1_last_pulse <= (s_axis_tvalid & pulse_last & advance) | (stage1_last_pulse & ~advance);
      stage1_last <= (s_axis_tvalid & last_bins & advance) | (stage1_last & ~advance);
    end
  always @(posedge aclk)
    if (stage1_shift) begin
      stage1_in0 <= in_reset ? 3'd0 : (is_col0 ? s_axis_tdata[2:0] : 3'd0);
      stage1_in2 <= in_reset ? 3'd0 : (col ? s_axis_tdata[2:0] : 3'd0);
    end

  // Stage 2 of the filter: registers and delays, then sums.
  assign stage2_next_valid = (stage1_valid & advance) | (stage2_valid & ~advance);
  assign stage2_sum0 = {stage2_in1[3], stage2_in1} - {stage2_in0_delay0to6[3], stage2_in0_delay0to6};
  assign stage2_sum2 = {stage2_in1[3], stage2_in1} + {stage2_in0_delay0to6[3], stage2_in0_delay0to6};
  initial begin stage2_valid = 1'b0; stage3_shift = 1'b0; stage2_in_range = 1'b0; stage2_last_pulse = 1'b0; end
  initial begin stage2_last = 1'b0; stage2_in0 = 4'd0; stage2_in1 = 4'd0; stage2_in0_delay0to6_word0 = 4'd0; end
  initial begin stage2_in0_delay0to6_word1 = 4'd0; stage2_in0_delay0to6_word2 = 4'd0; end
  initial begin stage2_in0_delay0to6_word3 = 4'd0; stage2_in0_delay0to6_word4 = 4'd0; stage2_in0_delay0to6 = 4'd0; end
  always @(posedge aclk)
    begin
      stage2_valid <= stage2_next_valid & aresetn;
      stage3_shift <= (out_free & stage2_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage2_in_range <= 1'b0;
      stage2_last_pulse <= 1'b0;
      stage2_last <= 1'b0;
    end else begin
      stage2_in_range <= (stage1_valid & stage1_in_range & advance) | (stage2_in_range & ~advance);
      stage2_last_pulse <= (stage1_valid & stage1_last_pulse & advance) | (stage2_last_pulse & ~advance);
      stage2_last <= (stage1_valid & stage1_last & advance) | (stage2_last & ~advance);
    end
  always @(posedge aclk)
    if (stage2_shift) begin
      stage2_in0 <= was_reset ? 4'd0 : stage1_sum0;
      stage2_in1 <= was_reset ? 4'd0 : stage1_sum1;
      stage2_in0_delay0to6_word0 <= was_reset ? 4'd0 : stage2_in0;
      stage2_in0_delay0to6_word1 <= was_reset ? 4'd0 : stage2_in0_delay0to6_word0;
      stage2_in0_delay0to6_word2 <= was_reset ? 4'd0 : stage2_in0_delay0to6_word1;
      stage2_in0_delay0to6_word3 <= was_reset ? 4'd0 : stage2_in0_delay0to6_word2;
      stage2_in0_delay0to6_word4 <= was_reset ? 4'd0 : stage2_in0_delay0to6_word3;
      stage2_in0_delay0to6 <= was_reset ? 4'd0 : stage2_in0_delay0to6_word4;
    end

  // Stage 3 of the filter: registers and delays, then sums.
  assign stage3_next_valid = (stage2_valid & advance) | (stage3_valid & ~advance);
  assign stage3_sum0 = stage3_in0 - {stage3_in1_delay2[3], stage3_in1_delay2};
  assign stage3_sum2 = stage3_in0 - {stage3_in3_delay8[3], stage3_in3_delay8};
  initial begin stage3_valid = 1'b0; stage4_shift = 1'b0; stage3_in_range = 1'b0; stage3_last_pulse = 1'b0; end
  initial begin stage3_last = 1'b0; stage3_in0 = 5'd0; stage3_in2 = 5'd0; stage3_in1_delay2_word0 = 4'd0; end
  initial begin stage3_in1_delay2_word1 = 4'd0; stage3_in1_delay2 = 4'd0; stage3_in3_delay8_word0 = 4'd0; end
  initial begin stage3_in3_delay8_word1 = 4'd0; stage3_in3_delay8_word2 = 4'd0; stage3_in3_delay8_word3 = 4'd0; end
  initial begin stage3_in3_delay8_word4 = 4'd0; stage3_in3_delay8_word5 = 4'd0; stage3_in3_delay8_word6 = 4'd0; end
  initial begin stage3_in3_delay8_word7 = 4'd0; stage3_in3_delay8 = 4'd0; end
  always @(posedge aclk)
    begin
      stage3_valid <= stage3_next_valid & aresetn;
      stage4_shift <= (out_free & stage3_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage3_in_range <= 1'b0;
      stage3_last_pulse <= 1'b0;
      stage3_last <= 1'b0;
    end else begin
      stage3_in_range <= (stage2_valid & stage2_in_range & advance) | (stage3_in_range & ~advance);
      stage3_last_pulse <= (stage2_valid & stage2_last_pulse & advance) | (stage3_last_pulse & ~advance);
      stage3_last <= (stage2_valid & stage2_last & advance) | (stage3_last & ~advance);
    end
  always @(posedge aclk)
    if (stage3_shift) begin
      stage3_in0 <= was_reset ? 5'd0 : stage2_sum0;
      stage3_in2 <= was_reset ? 5'd0 : stage2_sum2;
      stage3_in1_delay2_word0 <= was_reset ? 4'd0 : stage2_in1;
      stage3_in1_delay2_word1 <= was_reset ? 4'd0 : stage3_in1_delay2_word0;
      stage3_in1_delay2 <= was_reset ? 4'd0 : stage3_in1_delay2_word1;
      stage3_in3_delay8_word0 <= was_reset ? 4'd0 : stage2_in0;
      stage3_in3_delay8_word1 <= was_reset ? 4'd0 : stage3_in3_delay8_word0;
      stage3_in3_delay8_word2 <= was_reset ? 4'd0 : stage3_in3_delay8_word1;
      stage3_in3_delay8_word3 <= was_reset ? 4'd0 : stage3_in3_delay8_word2;
      stage3_in3_delay8_word4 <= was_reset ? 4'd0 : stage3_in3_delay8_word3;
      stage3_in3_delay8_word5 <= was_reset ? 4'd0 : stage3_in3_delay8_word4;
      stage3_in3_delay8_word6 <= was_reset ? 4'd0 : stage3_in3_delay8_word5;
      stage3_in3_delay8_word7 <= was_reset ? 4'd0 : stage3_in3_delay8_word6;
      stage3_in3_delay8 <= was_reset ? 4'd0 : stage3_in3_delay8_word7;
    end

  // Stage 4 of the filter: registers and delays, then sums.
  assign stage4_next_valid = (stage3_valid & advance) | (stage4_valid & ~advance);
  assign stage4_sum0 = {stage4_in0[4], stage4_in0} - {stage4_in1_delay4[4], stage4_in1_delay4};
  assign stage4_sum1 = {stage4_in2[4], stage4_in2} + {stage4_in1_delay4[4], stage4_in1_delay4};
  initial begin stage4_valid = 1'b0; stage5_shift = 1'b0; stage4_in_range = 1'b0; stage4_last_pulse = 1'b0; end
  initial begin stage4_last = 1'b0; stage4_in0 = 5'd0; stage4_in2 = 5'd0; stage4_in1_delay4_word0 = 5'd0; end
  initial begin stage4_in1_delay4_word1 = 5'd0; stage4_in1_delay4_word2 = 5'd0; stage4_in1_delay4_word3 = 5'd0; end
  initial stage4_in1_delay4 = 5'd0;
  always @(posedge aclk)
    begin
      stage4_valid <= stage4_next_valid & aresetn;
      stage5_shift <= (out_free & stage4_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage4_in_range <= 1'b0;
      stage4_last_pulse <= 1'b0;
      stage4_last <= 1'b0;
    end else begin
      stage4_in_range <= (stage3_valid & stage3_in_range & advance) | (stage4_in_range & ~advance);
      stage4_last_pulse <= (stage3_valid & stage3_last_pulse & advance) | (stage4_last_pulse & ~advance);
      stage4_last <= (stage3_valid & stage3_last & advance) | (stage4_last & ~advance);
    end
  always @(posedge aclk)
    if (stage4_shift) begin
      stage4_in0 <= was_reset ? 5'd0 : stage3_sum0;
      stage4_in2 <= was_reset ? 5'd0 : stage3_sum2;
      stage4_in1_delay4_word0 <= was_reset ? 5'd0 : stage3_in2;
      stage4_in1_delay4_word1 <= was_reset ? 5'd0 : stage4_in1_delay4_word0;
      stage4_in1_delay4_word2 <= was_reset ? 5'd0 : stage4_in1_delay4_word1;
      stage4_in1_delay4_word3 <= was_reset ? 5'd0 : stage4_in1_delay4_word2;
      stage4_in1_delay4 <= was_reset ? 5'd0 : stage4_in1_delay4_word3;
    end

  // Stage 5 of the filter: registers and delays, then sums.
  assign stage5_next_valid = (stage4_valid & advance) | (stage5_valid & ~advance);
  assign stage5_sum0 = {stage5_in0[5], stage5_in0} - {stage5_in1_delay8[5], stage5_in1_delay8};
  assign stage5_sum2 = {stage5_in0[5], stage5_in0} + {stage5_in1_delay8[5], stage5_in1_delay8};
  initial begin stage5_valid = 1'b0; stage6_shift = 1'b0; stage5_in_range = 1'b0; stage5_last_pulse = 1'b0; end
  initial begin stage5_last = 1'b0; stage5_in0 = 6'd0; stage5_in1_delay8_word0 = 6'd0; end
  initial begin stage5_in1_delay8_word1 = 6'd0; stage5_in1_delay8_word2 = 6'd0; stage5_in1_delay8_word3 = 6'd0; end
  initial begin stage5_in1_delay8_word4 = 6'd0; stage5_in1_delay8_word5 = 6'd0; stage5_in1_delay8_word6 = 6'd0; end
  initial begin stage5_in1_delay8_word7 = 6'd0; stage5_in1_delay8 = 6'd0; end
  always @(posedge aclk)
    begin
      stage5_valid <= stage5_next_valid & aresetn;
      stage6_shift <= (out_free & stage5_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage5_in_range <= 1'b0;
      stage5_last_pulse <= 1'b0;
      stage5_last <= 1'b0;
    end else begin
      stage5_in_range <= (stage4_valid & stage4_in_range & advance) | (stage5_in_range & ~advance);
      stage5_last_pulse <= (stage4_valid & stage4_last_pulse & advance) | (stage5_last_pulse & ~advance);
      stage5_last <= (stage4_valid & stage4_last & advance) | (stage5_last & ~advance);
    end
  always @(posedge aclk)
    if (stage5_shift) begin
      stage5_in0 <= was_reset ? 6'd0 : stage4_sum0;
      stage5_in1_delay8_word0 <= was_reset ? 6'd0 : stage4_sum1;
      stage5_in1_delay8_word1 <= was_reset ? 6'd0 : stage5_in1_delay8_word0;
      stage5_in1_delay8_word2 <= was_reset ? 6'd0 : stage5_in1_delay8_word1;
      stage5_in1_delay8_word3 <= was_reset ? 6'd0 : stage5_in1_delay8_word2;
      stage5_in1_delay8_word4 <= was_reset ? 6'd0 : stage5_in1_delay8_word3;
      stage5_in1_delay8_word5 <= was_reset ? 6'd0 : stage5_in1_delay8_word4;
      stage5_in1_delay8_word6 <= was_reset ? 6'd0 : stage5_in1_delay8_word5;
      stage5_in1_delay8_word7 <= was_reset ? 6'd0 : stage5_in1_delay8_word6;
      stage5_in1_delay8 <= was_reset ? 6'd0 : stage5_in1_delay8_word7;
    end

  // Stage 6 of the filter: the results' registers.
  assign stage6_next_valid = (stage5_valid & advance) | (stage6_valid & ~advance);
  initial begin stage6_valid = 1'b0; stage7_shift = 1'b0; stage6_in_range = 1'b0; stage6_last_pulse = 1'b0; end
  initial begin stage6_last = 1'b0; stage6_in0 = 7'd0; stage6_in2 = 7'd0; end
  always @(posedge aclk)
    begin
      stage6_valid <= stage6_next_valid & aresetn;
      stage7_shift <= (out_free & stage6_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage6_in_range <= 1'b0;
      stage6_last_pulse <= 1'b0;
      stage6_last <= 1'b0;
    end else begin
      stage6_in_range <= (stage5_valid & stage5_in_range & advance) | (stage6_in_range & ~advance);
      stage6_last_pulse <= (stage5_valid & stage5_last_pulse & advance) | (stage6_last_pulse & ~advance);
      stage6_last <= (stage5_valid & stage5_last & advance) | (stage6_last & ~advance);
    end
  always @(posedge aclk)
    if (stage6_shift) begin
      stage6_in0 <= was_reset ? 7'd0 : stage5_sum0;
      stage6_in2 <= was_reset ? 7'd0 : stage5_sum2;
    end

  // The accumulator: a sum for each bin and row.
  assign profile_sum0 = earlier_sums[9:0] + {{3{stage6_in0[6]}}, stage6_in0};
  assign profile_sum1 = earlier_sums[19:10] + {{3{stage6_in2[6]}}, stage6_in2};
  assign out_data = holding ? out_data_held : profile;
  assign out_valid = profile_valid | holding;
  initial begin profile_valid = 1'b0; profile = 20'd0; profile_last = 1'b0; out_data_held = 20'd0; end
  initial begin out_last_held = 1'b0; holding = 1'b0; advance = 1'b0; earlier_sums_word0 = 20'd0; end
  initial begin earlier_sums_word1 = 20'd0; earlier_sums_word2 = 20'd0; earlier_sums_word3 = 20'd0; end
  initial begin earlier_sums_word4 = 20'd0; earlier_sums = 20'd0; end
  always @(posedge aclk)
    begin
      profile_valid <= ((stage6_valid & stage6_in_range & stage6_last_pulse & advance) | (profile_valid & ~advance)) &
          aresetn;
      holding <= (profile_valid | holding) & ~m_axis_tready & aresetn;
      advance <= m_axis_tready | ~(profile_valid | holding) | ~aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      profile <= {profile_sum1, profile_sum0};
      profile_last <= stage6_last;
      out_data_held <= profile;
      out_last_held <= profile_last;
    end
  always @(posedge aclk)
    if ((stage7_shift & stage6_in_range) | was_reset) begin
      earlier_sums_word0 <= was_reset ? 20'd0 : (stage6_last_pulse ? 20'd0 : {profile_sum1, profile_sum0});
      earlier_sums_word1 <= was_reset ? 20'd0 : earlier_sums_word0;
      earlier_sums_word2 <= was_reset ? 20'd0 : earlier_sums_word1;
      earlier_sums_word3 <= was_reset ? 20'd0 : earlier_sums_word2;
      earlier_sums_word4 <= was_reset ? 20'd0 : earlier_sums_word3;
      earlier_sums <= was_reset ? 20'd0 : earlier_sums_word4;
    end

  // The outputs.
  assign s_axis_tready = advance;
  assign m_axis_tvalid = out_valid;
  assign m_axis_tdata = {{6{out_data[19]}}, out_data[19:10], {6{out_data[9]}}, out_data[9:0]};
  assign m_axis_tlast = holding ? out_last_held : profile_last;

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_tdata[7:3]};
endmodule
/* verilator lint_restore */
