// generator: a generator core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = 2*x0*x1 + 2*x1*x2 + x0 + 3*x2
//
// Parameters: q = 4, N = 2, L = 8, lanes = 2, output = "phase", iq_bits = 16, payload = true, hold = 1.
// Latency: 5 clocks. generator.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build generator.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module generator (
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axis_cmd:m_axis, ASSOCIATED_RESET aresetn" *)
    input  wire          aclk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 aresetn RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_LOW" *)
    input  wire          aresetn,             // synchronous, active low
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis_cmd TVALID" *)
    input  wire          s_axis_cmd_tvalid,   // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis_cmd TREADY" *)
    output wire          s_axis_cmd_tready,   // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis_cmd TDATA" *)
    input  wire [55:0]   s_axis_cmd_tdata,    // col, row and phase, then linear coefficients, from bit 0
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire          m_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire          m_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [7:0]    m_axis_tdata,        // 2 x phase, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast,        // the frame's last beat
    output wire          event_bad_command    // a command was out of range
);

  reg was_reset;
  reg waiting_col, col, waiting_row, row, waiting, run;
  reg [1:0] waiting_phase, phase, waiting_linear0, linear0, waiting_linear1, linear1, waiting_linear2, linear2;
  wire arrives, take;
  reg count_last;
  reg [1:0] count;
  wire count_step0;
  reg stage1_valid, stage1_last;
  reg [1:0] stage1_term0, stage1_term1, stage1_term2, stage1_term3;
  reg stage2_valid, stage2_last, stage3_valid, stage3_last;
  reg [1:0] stage2_sum0, stage2_sum1_lane0, stage2_sum1_lane1, stage3_phase_sum_lane0, stage3_phase_sum_lane1;
  reg out_last_held, holding, advance;
  reg [1:0] out_phase_lane0_held, out_phase_lane1_held;

  // What ties the counters to the commands.
  initial was_reset = 1'b0;
  always @(posedge aclk)
    begin
      was_reset <= ~aresetn;
    end

  // Commands: one waits, while another holds for the length of its frame.
  assign arrives = s_axis_cmd_tvalid & ~waiting;
  assign take = advance & (~run | count_last);
  initial begin waiting_col = 1'b0; col = 1'b0; waiting_row = 1'b0; row = 1'b0; waiting_phase = 2'd0; phase = 2'd0; end
  initial begin waiting_linear0 = 2'd0; linear0 = 2'd0; waiting_linear1 = 2'd0; linear1 = 2'd0; end
  initial begin waiting_linear2 = 2'd0; linear2 = 2'd0; waiting = 1'b0; run = 1'b0; end
  always @(posedge aclk)
    begin
      waiting_col <= (s_axis_cmd_tdata[0] & arrives) | (waiting_col & ~arrives);
      col <= (waiting_col & take) | (col & ~take);
      waiting_row <= (s_axis_cmd_tdata[8] & arrives) | (waiting_row & ~arrives);
      row <= (waiting_row & take) | (row & ~take);
      waiting_phase <= (s_axis_cmd_tdata[17:16] & {2{arrives}}) | (waiting_phase & ~{2{arrives}});
      phase <= (waiting_phase & {2{take}}) | (phase & ~{2{take}});
      waiting_linear0 <= (s_axis_cmd_tdata[33:32] & {2{arrives}}) | (waiting_linear0 & ~{2{arrives}});
      linear0 <= (waiting_linear0 & {2{take}}) | (linear0 & ~{2{take}});
      waiting_linear1 <= (s_axis_cmd_tdata[41:40] & {2{arrives}}) | (waiting_linear1 & ~{2{arrives}});
      linear1 <= (waiting_linear1 & {2{take}}) | (linear1 & ~{2{take}});
      waiting_linear2 <= (s_axis_cmd_tdata[49:48] & {2{arrives}}) | (waiting_linear2 & ~{2{arrives}});
      linear2 <= (waiting_linear2 & {2{take}}) | (linear2 & ~{2{take}});
      waiting <= (arrives | (waiting & ~take)) & aresetn;
      run <= ((waiting & take) | (run & ~take)) & aresetn;
    end

  // The counter of t, in slices that one LUT can step.
  assign count_step0 = advance & run;
  initial begin count = 2'd0; count_last = 1'b0; end
  always @(posedge aclk)
    if (was_reset) begin
      count <= 2'd0;
      count_last <= 1'b0;
    end else begin
      count <= count ^ {count_step0 & count[0], count_step0};
      count_last <= ((count == 2'd2) & count_step0) | (count_last & ~count_step0);
    end

  // The terms of the phase, each a function of a few bits.
  initial begin stage1_valid = 1'b0; stage1_last = 1'b0; stage1_term0 = 2'd0; stage1_term1 = 2'd0; end
  initial begin stage1_term2 = 2'd0; stage1_term3 = 2'd0; end
  always @(posedge aclk)
    begin
      stage1_valid <= ((run & advance) | (stage1_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage1_last <= count_last;
      stage1_term0 <= {(&count) ^ (phase[0] & count[1]) ^ count[1] ^ phase[1], count[1] ^ phase[0]};
      stage1_term1 <= {(linear2[1] & count[1]) ^ (col & count[1]), linear2[0] & count[1]};
      stage1_term2 <= {linear1[1] & count[0], linear1[0] & count[0]};
      stage1_term3 <= {count[0] ^ row ^ linear0[1], linear0[0]};
    end

  // The adder tree, mod 4.
  initial begin stage2_valid = 1'b0; stage2_last = 1'b0; stage2_sum0 = 2'd0; stage2_sum1_lane0 = 2'd0; end
  initial begin stage2_sum1_lane1 = 2'd0; stage3_valid = 1'b0; stage3_last = 1'b0; stage3_phase_sum_lane0 = 2'd0; end
  initial stage3_phase_sum_lane1 = 2'd0;
  always @(posedge aclk)
    begin
      stage2_valid <= ((stage1_valid & advance) | (stage2_valid & ~advance)) & aresetn;
      stage3_valid <= ((stage2_valid & advance) | (stage3_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage2_last <= stage1_last;
      stage2_sum0 <= stage1_term0 + stage1_term1;
      stage2_sum1_lane0 <= stage1_term2;
      stage2_sum1_lane1 <= stage1_term2 + stage1_term3;
      stage3_last <= stage2_last;
      stage3_phase_sum_lane0 <= stage2_sum0 + stage2_sum1_lane0;
      stage3_phase_sum_lane1 <= stage2_sum0 + stage2_sum1_lane1 + 2'd1;
    end

  // The skid buffer, and the beat that goes out.
  initial begin out_phase_lane0_held = 2'd0; out_phase_lane1_held = 2'd0; out_last_held = 1'b0; holding = 1'b0; end
  initial advance = 1'b0;
  always @(posedge aclk)
    if (advance) begin
      out_phase_lane0_held <= stage3_phase_sum_lane0;
      out_phase_lane1_held <= stage3_phase_sum_lane1;
      out_last_held <= stage3_last;
    end
  always @(posedge aclk)
    begin
      holding <= (stage3_valid | holding) & ~m_axis_tready & aresetn;
      advance <= m_axis_tready | ~(stage3_valid | holding) | ~aresetn;
    end

  // The outputs.
  assign s_axis_cmd_tready = ~waiting;
  assign m_axis_tvalid = stage3_valid | holding;
  assign m_axis_tdata = {4'd0, holding ? out_phase_lane1_held : stage3_phase_sum_lane1, holding ? out_phase_lane0_held :
      stage3_phase_sum_lane0};
  assign m_axis_tlast = holding ? out_last_held : (stage3_last & stage3_valid);
  assign event_bad_command = 1'b0;

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_cmd_tdata[7:1], s_axis_cmd_tdata[15:9], s_axis_cmd_tdata[31:18], s_axis_cmd_tdata[39:34],
      s_axis_cmd_tdata[47:42], s_axis_cmd_tdata[55:50]};
endmodule
/* verilator lint_restore */
