// correlator: a correlator core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
//
// Parameters: q = 4, N = 2, L = 8, lanes = 1, row = 0, input = "real", input_bits = 4, scaling = "full", hold = 1.
// Latency: 4 clocks. correlator.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build correlator.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module correlator (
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
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TLAST" *)
    input  wire          s_axis_tlast,        // travels with its beat
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire          m_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire          m_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [31:0]   m_axis_tdata,        // 1 x 2 correlations, col 0 in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast         // travels with its beat
);

  reg was_reset;
  wire out_free, in_reset, stage1_shift;
  reg stage1_valid, stage2_shift, stage1_last;
  reg [3:0] stage1_in0, stage1_in0_delay0to1;
  wire stage1_next_valid;
  reg stage2_valid, stage3_shift, stage2_last;
  reg [3:0] stage2_in0, stage2_in1, stage2_in0_delay0to2_word0, stage2_in0_delay0to2, stage2_in1_delay0to2_word0,
      stage2_in1_delay0to2;
  wire stage2_next_valid;
  wire [4:0] stage2_sum0, stage2_sum1, stage2_sum2, stage2_sum3;
  reg stage3_valid, stage4_shift, stage3_last;
  reg [4:0] stage3_in2, stage3_in3, stage3_in0_delay4_word0, stage3_in0_delay4_word1, stage3_in0_delay4_word2,
      stage3_in0_delay4_word3, stage3_in0_delay4, stage3_in1_delay4_word0, stage3_in1_delay4_word1,
      stage3_in1_delay4_word2, stage3_in1_delay4_word3, stage3_in1_delay4;
  wire stage3_next_valid;
  wire [5:0] stage3_sum0, stage3_sum1, stage3_sum2, stage3_sum3;
  reg stage4_valid, stage4_last;
  reg [5:0] stage4_in0, stage4_in1, stage4_in2, stage4_in3;
  reg out_last_held, holding, advance;
  reg [31:0] out_data_held;
  wire out_valid;

  // Back-pressure.
  assign out_free = ~out_valid | m_axis_tready;
  assign in_reset = ~aresetn;
  assign stage1_shift = (advance & s_axis_tvalid) | ~aresetn;
  initial was_reset = 1'b0;
  always @(posedge aclk)
    begin
      was_reset <= ~aresetn;
    end

  // Stage 1 of the filter: registers and delays, then sums.
  assign stage1_next_valid = (s_axis_tvalid & advance) | (stage1_valid & ~advance);
  initial begin stage1_valid = 1'b0; stage2_shift = 1'b0; stage1_last = 1'b0; stage1_in0 = 4'd0; end
  initial stage1_in0_delay0to1 = 4'd0;
  always @(posedge aclk)
    begin
      stage1_valid <= stage1_next_valid & aresetn;
      stage2_shift <= (out_free & stage1_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage1_last <= 1'b0;
    end else begin
      stage1_last <= (s_axis_tvalid & s_axis_tlast & advance) | (stage1_last & ~advance);
    end
  always @(posedge aclk)
    if (stage1_shift) begin
      stage1_in0 <= in_reset ? 4'd0 : s_axis_tdata[3:0];
      stage1_in0_delay0to1 <= in_reset ? 4'd0 : stage1_in0;
    end

  // Stage 2 of the filter: registers and delays, then sums.
  assign stage2_next_valid = (stage1_valid & advance) | (stage2_valid & ~advance);
  assign stage2_sum0 = {stage2_in0[3], stage2_in0} + {stage2_in0_delay0to2[3], stage2_in0_delay0to2};
  assign stage2_sum1 = {stage2_in1[3], stage2_in1} - {stage2_in1_delay0to2[3], stage2_in1_delay0to2};
  assign stage2_sum2 = {stage2_in0[3], stage2_in0} - {stage2_in0_delay0to2[3], stage2_in0_delay0to2};
  assign stage2_sum3 = {stage2_in1[3], stage2_in1} + {stage2_in1_delay0to2[3], stage2_in1_delay0to2};
  initial begin stage2_valid = 1'b0; stage3_shift = 1'b0; stage2_last = 1'b0; stage2_in0 = 4'd0; stage2_in1 = 4'd0; end
  initial begin stage2_in0_delay0to2_word0 = 4'd0; stage2_in0_delay0to2 = 4'd0; stage2_in1_delay0to2_word0 = 4'd0; end
  initial stage2_in1_delay0to2 = 4'd0;
  always @(posedge aclk)
    begin
      stage2_valid <= stage2_next_valid & aresetn;
      stage3_shift <= (out_free & stage2_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage2_last <= 1'b0;
    end else begin
      stage2_last <= (stage1_valid & stage1_last & advance) | (stage2_last & ~advance);
    end
  always @(posedge aclk)
    if (stage2_shift) begin
      stage2_in0 <= was_reset ? 4'd0 : stage1_in0_delay0to1;
      stage2_in1 <= was_reset ? 4'd0 : stage1_in0;
      stage2_in0_delay0to2_word0 <= was_reset ? 4'd0 : stage2_in0;
      stage2_in0_delay0to2 <= was_reset ? 4'd0 : stage2_in0_delay0to2_word0;
      stage2_in1_delay0to2_word0 <= was_reset ? 4'd0 : stage2_in1;
      stage2_in1_delay0to2 <= was_reset ? 4'd0 : stage2_in1_delay0to2_word0;
    end

  // Stage 3 of the filter: registers and delays, then sums.
  assign stage3_next_valid = (stage2_valid & advance) | (stage3_valid & ~advance);
  assign stage3_sum0 = {stage3_in0_delay4[4], stage3_in0_delay4} + {stage3_in3[4], stage3_in3};
  assign stage3_sum1 = {stage3_in1_delay4[4], stage3_in1_delay4} - {stage3_in2[4], stage3_in2};
  assign stage3_sum2 = {stage3_in0_delay4[4], stage3_in0_delay4} - {stage3_in3[4], stage3_in3};
  assign stage3_sum3 = {stage3_in1_delay4[4], stage3_in1_delay4} + {stage3_in2[4], stage3_in2};
  initial begin stage3_valid = 1'b0; stage4_shift = 1'b0; stage3_last = 1'b0; stage3_in2 = 5'd0; stage3_in3 = 5'd0; end
  initial begin stage3_in0_delay4_word0 = 5'd0; stage3_in0_delay4_word1 = 5'd0; stage3_in0_delay4_word2 = 5'd0; end
  initial begin stage3_in0_delay4_word3 = 5'd0; stage3_in0_delay4 = 5'd0; stage3_in1_delay4_word0 = 5'd0; end
  initial begin stage3_in1_delay4_word1 = 5'd0; stage3_in1_delay4_word2 = 5'd0; stage3_in1_delay4_word3 = 5'd0; end
  initial stage3_in1_delay4 = 5'd0;
  always @(posedge aclk)
    begin
      stage3_valid <= stage3_next_valid & aresetn;
      stage4_shift <= (out_free & stage3_next_valid) | ~aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage3_last <= 1'b0;
    end else begin
      stage3_last <= (stage2_valid & stage2_last & advance) | (stage3_last & ~advance);
    end
  always @(posedge aclk)
    if (stage3_shift) begin
      stage3_in2 <= was_reset ? 5'd0 : stage2_sum2;
      stage3_in3 <= was_reset ? 5'd0 : stage2_sum3;
      stage3_in0_delay4_word0 <= was_reset ? 5'd0 : stage2_sum0;
      stage3_in0_delay4_word1 <= was_reset ? 5'd0 : stage3_in0_delay4_word0;
      stage3_in0_delay4_word2 <= was_reset ? 5'd0 : stage3_in0_delay4_word1;
      stage3_in0_delay4_word3 <= was_reset ? 5'd0 : stage3_in0_delay4_word2;
      stage3_in0_delay4 <= was_reset ? 5'd0 : stage3_in0_delay4_word3;
      stage3_in1_delay4_word0 <= was_reset ? 5'd0 : stage2_sum1;
      stage3_in1_delay4_word1 <= was_reset ? 5'd0 : stage3_in1_delay4_word0;
      stage3_in1_delay4_word2 <= was_reset ? 5'd0 : stage3_in1_delay4_word1;
      stage3_in1_delay4_word3 <= was_reset ? 5'd0 : stage3_in1_delay4_word2;
      stage3_in1_delay4 <= was_reset ? 5'd0 : stage3_in1_delay4_word3;
    end

  // Stage 4 of the filter: the results' registers.
  initial begin stage4_valid = 1'b0; stage4_last = 1'b0; stage4_in0 = 6'd0; stage4_in1 = 6'd0; stage4_in2 = 6'd0; end
  initial stage4_in3 = 6'd0;
  always @(posedge aclk)
    begin
      stage4_valid <= ((stage3_valid & advance) | (stage4_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      stage4_last <= 1'b0;
    end else begin
      stage4_last <= (stage3_valid & stage3_last & advance) | (stage4_last & ~advance);
    end
  always @(posedge aclk)
    if (stage4_shift) begin
      stage4_in0 <= was_reset ? 6'd0 : stage3_sum0;
      stage4_in1 <= was_reset ? 6'd0 : stage3_sum1;
      stage4_in2 <= was_reset ? 6'd0 : stage3_sum2;
      stage4_in3 <= was_reset ? 6'd0 : stage3_sum3;
    end

  // The beat that goes out.
  assign out_valid = stage4_valid | holding;
  initial begin out_data_held = 32'd0; out_last_held = 1'b0; holding = 1'b0; advance = 1'b0; end
  always @(posedge aclk)
    if (advance) begin
      out_data_held <= {{2{stage4_in3[5]}}, stage4_in3, {2{stage4_in2[5]}}, stage4_in2, {2{stage4_in1[5]}}, stage4_in1,
          {2{stage4_in0[5]}}, stage4_in0};
      out_last_held <= stage4_last;
    end
  always @(posedge aclk)
    begin
      holding <= (stage4_valid | holding) & ~m_axis_tready & aresetn;
      advance <= m_axis_tready | ~(stage4_valid | holding) | ~aresetn;
    end

  // The outputs.
  assign s_axis_tready = advance;
  assign m_axis_tvalid = out_valid;
  assign m_axis_tdata = holding ? out_data_held : {{2{stage4_in3[5]}}, stage4_in3, {2{stage4_in2[5]}}, stage4_in2,
      {2{stage4_in1[5]}}, stage4_in1, {2{stage4_in0[5]}}, stage4_in0};
  assign m_axis_tlast = holding ? out_last_held : stage4_last;

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_tdata[7:4]};
endmodule
/* verilator lint_restore */
