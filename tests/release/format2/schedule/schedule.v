// schedule: a generator core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = y0*y1
//
// Parameters: q = 3, N = 3, L = 9, lanes = 3, output = "iq", iq_bits = 8, payload = false, hold = 1.
// Latency: 7 clocks. schedule.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build schedule.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module schedule (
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
    input  wire [31:0]   s_axis_cmd_tdata,    // col, row and phase, from bit 0
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire          m_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire          m_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [47:0]   m_axis_tdata,        // 3 x iq, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast,        // the frame's last beat
    output wire          event_bad_command    // a command was out of range
);

  reg was_reset;
  reg bad_command, waiting, run;
  reg [1:0] waiting_phase, phase;
  wire command_good, arrives, take, cmd_ready;
  reg count_last;
  reg [3:0] count;
  wire count_step0, count_next0_bit0, count_next0_bit2, count_next0_bit3;
  reg stage1_valid, stage1_last;
  reg [1:0] stage1_x1, stage1_phase, stage1_row, stage1_col, stage1_rotation;
  reg stage2_valid, stage2_last;
  reg [1:0] stage2_term0, stage2_term1, stage2_term2_lane1, stage2_term2_lane2;
  wire term0_bit0, term0_bit1, term1_bit0, term1_bit1, term2_lane1_bit0, term2_lane1_bit1, term2_lane2_bit0,
      term2_lane2_bit1;
  reg stage3_valid, stage3_last, stage4_valid, stage4_last;
  reg [1:0] stage3_sum0, stage3_sum1_lane1, stage3_sum1_lane2, stage4_phase_sum_lane0, stage4_phase_sum_lane1,
      stage4_phase_sum_lane2;
  wire level2_sum0_mod3_bit0, level2_sum0_mod3_bit1, level3_sum0_lane1_mod3_bit0, level3_sum0_lane1_mod3_bit1,
      level3_sum0_lane2_mod3_bit0, level3_sum0_lane2_mod3_bit1;
  reg out_last_next_held, out_phase_lane0_even_next_held, out_phase_lane0_odd_next_held, out_phase_lane1_even_next_held,
      out_phase_lane1_odd_next_held, out_phase_lane2_even_next_held, out_phase_lane2_odd_next_held,
      out_phase_lane0_upper_next_held, out_phase_lane1_upper_next_held, out_phase_lane2_upper_next_held, holding,
      advance, out_valid, out_last, out_phase_lane0_even, out_phase_lane0_odd, out_phase_lane1_even,
      out_phase_lane1_odd, out_phase_lane2_even, out_phase_lane2_odd, out_phase_lane0_upper, out_phase_lane1_upper,
      out_phase_lane2_upper;
  wire out_moves;
  wire [5:0] out_point_lane0, out_point_lane1, out_point_lane2;

  // What ties the counters to the commands.
  initial was_reset = 1'b0;
  always @(posedge aclk)
    begin
      was_reset <= ~aresetn;
    end

  // Commands: one waits, while another holds for the length of its frame.
  assign command_good = s_axis_cmd_tdata[17:16] < 2'd3;
  assign arrives = s_axis_cmd_tvalid & command_good & ~waiting;
  assign take = advance & (~run | count_last);
  assign cmd_ready = ~waiting;
  initial begin bad_command = 1'b0; waiting_phase = 2'd0; phase = 2'd0; waiting = 1'b0; run = 1'b0; end
  always @(posedge aclk)
    if (!aresetn) begin
      bad_command <= 1'b0;
    end else begin
      bad_command <= s_axis_cmd_tvalid & cmd_ready & ~command_good;
    end
  always @(posedge aclk)
    begin
      waiting_phase <= (s_axis_cmd_tdata[17:16] & {2{arrives}}) | (waiting_phase & ~{2{arrives}});
      phase <= (waiting_phase & {2{take}}) | (phase & ~{2{take}});
      waiting <= (arrives | (waiting & ~take)) & aresetn;
      run <= ((waiting & take) | (run & ~take)) & aresetn;
    end

  // The counter of t, in slices that one LUT can step.
  assign count_step0 = advance & run;
  assign count_next0_bit0 = ~((&count) ^ (&count[3:1]) ^ (&{count[3:2], count[0]}) ^ (&count[3:2]) ^ (&count[1:0]) ^
      count[1] ^ count[0]);
  assign count_next0_bit2 = (&count) ^ (&count[3:2]) ^ (&{count[3], count[1:0]}) ^ (count[1] & count[3]) ^ (&count[2:0])
      ^ count[2] ^ (&count[1:0]) ^ count[1];
  assign count_next0_bit3 = (&count) ^ (&count[3:2]) ^ (count[1] & count[3]) ^ count[3] ^ (&count[2:0]) ^ (&count[2:1]);
  initial begin count = 4'd0; count_last = 1'b0; end
  always @(posedge aclk)
    if (was_reset) begin
      count <= 4'd0;
      count_last <= 1'b0;
    end else begin
      count <= ({count_next0_bit3, count_next0_bit2, (&count) ^ (&{count[3:2], count[0]}) ^ (&count[1:0]) ^ count[0],
          count_next0_bit0} & {4{count_step0}}) | (count & ~{4{count_step0}});
      count_last <= ((count == 4'd9) & count_step0) | (count_last & ~count_step0);
    end

  // Which member, and which of its chips, is playing.
  initial begin stage1_valid = 1'b0; stage1_last = 1'b0; stage1_x1 = 2'd0; stage1_phase = 2'd0; stage1_row = 2'd0; end
  initial begin stage1_col = 2'd0; stage1_rotation = 2'd0; end
  always @(posedge aclk)
    begin
      stage1_valid <= ((run & advance) | (stage1_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage1_last <= count_last;
      stage1_x1 <= count[1:0];
      stage1_phase <= phase;
      stage1_row <= {1'b0, count[3]};
      stage1_col <= {count[3], 1'b0};
      stage1_rotation <= {1'b0, count[3]};
    end

  // The terms of the phase, each a function of a few bits.
  assign term0_bit0 = (&{stage1_rotation, stage1_phase}) ^ (&stage1_rotation) ^ (stage1_phase[1] & stage1_rotation[1]) ^
      (stage1_phase[0] & stage1_rotation[1]) ^ (stage1_phase[1] & stage1_rotation[0]) ^ stage1_rotation[0] ^
      (&stage1_phase) ^ stage1_phase[0];
  assign term0_bit1 = (&{stage1_rotation, stage1_phase}) ^ (&stage1_rotation) ^ (stage1_phase[0] & stage1_rotation[1]) ^
      stage1_rotation[1] ^ (stage1_phase[1] & stage1_rotation[0]) ^ (stage1_phase[0] & stage1_rotation[0]) ^
      (&stage1_phase) ^ stage1_phase[1];
  assign term1_bit0 = (&{stage1_x1, stage1_col[1]}) ^ (&{stage1_x1, stage1_col[0]}) ^ (stage1_col[0] & stage1_col[1] &
      stage1_x1[1]) ^ (stage1_col[1] & stage1_x1[1]) ^ (stage1_col[0] & stage1_col[1] & stage1_x1[0]) ^ (stage1_col[0] &
      stage1_x1[0]);
  assign term1_bit1 = (&{stage1_x1, stage1_col[1]}) ^ (&{stage1_x1, stage1_col[0]}) ^ (stage1_col[0] & stage1_col[1] &
      stage1_x1[1]) ^ (stage1_col[0] & stage1_x1[1]) ^ (stage1_col[0] & stage1_col[1] & stage1_x1[0]) ^ (stage1_col[1] &
      stage1_x1[0]);
  assign term2_lane1_bit0 = (&{stage1_x1, stage1_row}) ^ (&stage1_x1) ^ (stage1_row[1] & stage1_x1[1]) ^ (stage1_row[0]
      & stage1_x1[1]) ^ (stage1_row[1] & stage1_x1[0]) ^ stage1_x1[0] ^ (stage1_row[0] & stage1_row[1]) ^ stage1_row[0];
  assign term2_lane1_bit1 = (&{stage1_x1, stage1_row}) ^ (&stage1_x1) ^ (stage1_row[0] & stage1_x1[1]) ^ stage1_x1[1] ^
      (stage1_row[1] & stage1_x1[0]) ^ (stage1_row[0] & stage1_x1[0]) ^ (stage1_row[0] & stage1_row[1]) ^ stage1_row[1];
  assign term2_lane2_bit0 = (&{stage1_x1, stage1_row}) ^ (&stage1_x1) ^ (stage1_row[0] & stage1_x1[1]) ^ stage1_x1[1] ^
      (stage1_row[1] & stage1_x1[0]) ^ (stage1_row[0] & stage1_x1[0]) ^ (stage1_row[0] & stage1_row[1]) ^ stage1_row[1];
  assign term2_lane2_bit1 = (&{stage1_x1, stage1_row}) ^ (&stage1_x1) ^ (stage1_row[1] & stage1_x1[1]) ^ (stage1_row[0]
      & stage1_x1[1]) ^ (stage1_row[1] & stage1_x1[0]) ^ stage1_x1[0] ^ (stage1_row[0] & stage1_row[1]) ^ stage1_row[0];
  initial begin stage2_valid = 1'b0; stage2_last = 1'b0; stage2_term0 = 2'd0; stage2_term1 = 2'd0; end
  initial begin stage2_term2_lane1 = 2'd0; stage2_term2_lane2 = 2'd0; end
  always @(posedge aclk)
    begin
      stage2_valid <= ((stage1_valid & advance) | (stage2_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage2_last <= stage1_last;
      stage2_term0 <= {term0_bit1, term0_bit0};
      stage2_term1 <= {term1_bit1, term1_bit0};
      stage2_term2_lane1 <= {term2_lane1_bit1, term2_lane1_bit0};
      stage2_term2_lane2 <= {term2_lane2_bit1, term2_lane2_bit0};
    end

  // The adder tree, mod 3.
  assign level2_sum0_mod3_bit0 = (&{stage2_term1, stage2_term0}) ^ (&stage2_term1) ^ (stage2_term0[1] & stage2_term1[1])
      ^ (stage2_term0[0] & stage2_term1[1]) ^ (stage2_term0[1] & stage2_term1[0]) ^ stage2_term1[0] ^ (&stage2_term0) ^
      stage2_term0[0];
  assign level2_sum0_mod3_bit1 = (&{stage2_term1, stage2_term0}) ^ (&stage2_term1) ^ (stage2_term0[0] & stage2_term1[1])
      ^ stage2_term1[1] ^ (stage2_term0[1] & stage2_term1[0]) ^ (stage2_term0[0] & stage2_term1[0]) ^ (&stage2_term0) ^
      stage2_term0[1];
  assign level3_sum0_lane1_mod3_bit0 = (&{stage3_sum1_lane1, stage3_sum0}) ^ (&stage3_sum1_lane1) ^ (stage3_sum0[1] &
      stage3_sum1_lane1[1]) ^ (stage3_sum0[0] & stage3_sum1_lane1[1]) ^ (stage3_sum0[1] & stage3_sum1_lane1[0]) ^
      stage3_sum1_lane1[0] ^ (&stage3_sum0) ^ stage3_sum0[0];
  assign level3_sum0_lane1_mod3_bit1 = (&{stage3_sum1_lane1, stage3_sum0}) ^ (&stage3_sum1_lane1) ^ (stage3_sum0[0] &
      stage3_sum1_lane1[1]) ^ stage3_sum1_lane1[1] ^ (stage3_sum0[1] & stage3_sum1_lane1[0]) ^ (stage3_sum0[0] &
      stage3_sum1_lane1[0]) ^ (&stage3_sum0) ^ stage3_sum0[1];
  assign level3_sum0_lane2_mod3_bit0 = (&{stage3_sum1_lane2, stage3_sum0}) ^ (&stage3_sum1_lane2) ^ (stage3_sum0[1] &
      stage3_sum1_lane2[1]) ^ (stage3_sum0[0] & stage3_sum1_lane2[1]) ^ (stage3_sum0[1] & stage3_sum1_lane2[0]) ^
      stage3_sum1_lane2[0] ^ (&stage3_sum0) ^ stage3_sum0[0];
  assign level3_sum0_lane2_mod3_bit1 = (&{stage3_sum1_lane2, stage3_sum0}) ^ (&stage3_sum1_lane2) ^ (stage3_sum0[0] &
      stage3_sum1_lane2[1]) ^ stage3_sum1_lane2[1] ^ (stage3_sum0[1] & stage3_sum1_lane2[0]) ^ (stage3_sum0[0] &
      stage3_sum1_lane2[0]) ^ (&stage3_sum0) ^ stage3_sum0[1];
  initial begin stage3_valid = 1'b0; stage3_last = 1'b0; stage3_sum0 = 2'd0; stage3_sum1_lane1 = 2'd0; end
  initial begin stage3_sum1_lane2 = 2'd0; stage4_valid = 1'b0; stage4_last = 1'b0; stage4_phase_sum_lane0 = 2'd0; end
  initial begin stage4_phase_sum_lane1 = 2'd0; stage4_phase_sum_lane2 = 2'd0; end
  always @(posedge aclk)
    begin
      stage3_valid <= ((stage2_valid & advance) | (stage3_valid & ~advance)) & aresetn;
      stage4_valid <= ((stage3_valid & advance) | (stage4_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage3_last <= stage2_last;
      stage3_sum0 <= {level2_sum0_mod3_bit1, level2_sum0_mod3_bit0};
      stage3_sum1_lane1 <= stage2_term2_lane1;
      stage3_sum1_lane2 <= stage2_term2_lane2;
      stage4_last <= stage3_last;
      stage4_phase_sum_lane0 <= stage3_sum0;
      stage4_phase_sum_lane1 <= {level3_sum0_lane1_mod3_bit1, level3_sum0_lane1_mod3_bit0};
      stage4_phase_sum_lane2 <= {level3_sum0_lane2_mod3_bit1, level3_sum0_lane2_mod3_bit0};
    end

  // The skid buffer, and the beat that goes out.
  assign out_moves = m_axis_tready | ~out_valid;
  assign out_point_lane0 = ({1'b1, ~out_phase_lane0_upper, out_phase_lane0_upper, 1'b0, out_phase_lane0_upper, 1'b0} &
      {6{out_phase_lane0_even}}) | ({1'b1, out_phase_lane0_upper ^ out_phase_lane0_upper, ~out_phase_lane0_upper, 1'b1,
      out_phase_lane0_upper, 1'b0} & {6{out_phase_lane0_odd}});
  assign out_point_lane1 = ({1'b1, ~out_phase_lane1_upper, out_phase_lane1_upper, 1'b0, out_phase_lane1_upper, 1'b0} &
      {6{out_phase_lane1_even}}) | ({1'b1, out_phase_lane1_upper ^ out_phase_lane1_upper, ~out_phase_lane1_upper, 1'b1,
      out_phase_lane1_upper, 1'b0} & {6{out_phase_lane1_odd}});
  assign out_point_lane2 = ({1'b1, ~out_phase_lane2_upper, out_phase_lane2_upper, 1'b0, out_phase_lane2_upper, 1'b0} &
      {6{out_phase_lane2_even}}) | ({1'b1, out_phase_lane2_upper ^ out_phase_lane2_upper, ~out_phase_lane2_upper, 1'b1,
      out_phase_lane2_upper, 1'b0} & {6{out_phase_lane2_odd}});
  initial begin out_last_next_held = 1'b0; out_phase_lane0_even_next_held = 1'b0; end
  initial begin out_phase_lane0_odd_next_held = 1'b0; out_phase_lane1_even_next_held = 1'b0; end
  initial begin out_phase_lane1_odd_next_held = 1'b0; out_phase_lane2_even_next_held = 1'b0; end
  initial begin out_phase_lane2_odd_next_held = 1'b0; out_phase_lane0_upper_next_held = 1'b0; end
  initial begin out_phase_lane1_upper_next_held = 1'b0; out_phase_lane2_upper_next_held = 1'b0; holding = 1'b0; end
  initial begin advance = 1'b0; out_valid = 1'b0; out_last = 1'b0; out_phase_lane0_even = 1'b0; end
  initial begin out_phase_lane0_odd = 1'b0; out_phase_lane1_even = 1'b0; out_phase_lane1_odd = 1'b0; end
  initial begin out_phase_lane2_even = 1'b0; out_phase_lane2_odd = 1'b0; out_phase_lane0_upper = 1'b0; end
  initial begin out_phase_lane1_upper = 1'b0; out_phase_lane2_upper = 1'b0; end
  always @(posedge aclk)
    if (advance) begin
      out_last_next_held <= stage4_last;
      out_phase_lane0_even_next_held <= ~stage4_phase_sum_lane0[0];
      out_phase_lane0_odd_next_held <= stage4_phase_sum_lane0[0];
      out_phase_lane1_even_next_held <= ~stage4_phase_sum_lane1[0];
      out_phase_lane1_odd_next_held <= stage4_phase_sum_lane1[0];
      out_phase_lane2_even_next_held <= ~stage4_phase_sum_lane2[0];
      out_phase_lane2_odd_next_held <= stage4_phase_sum_lane2[0];
      out_phase_lane0_upper_next_held <= stage4_phase_sum_lane0[1];
      out_phase_lane1_upper_next_held <= stage4_phase_sum_lane1[1];
      out_phase_lane2_upper_next_held <= stage4_phase_sum_lane2[1];
    end
  always @(posedge aclk)
    begin
      holding <= (stage4_valid | holding) & ~out_moves & aresetn;
      advance <= out_moves | ~(stage4_valid | holding) | ~aresetn;
      out_valid <= (stage4_valid | holding | ~out_moves) & aresetn;
      out_last <= (((holding ? out_last_next_held : (stage4_last & stage4_valid)) & out_moves) | (out_last &
          ~out_moves)) & aresetn;
      out_phase_lane0_even <= (((holding ? out_phase_lane0_even_next_held : (~stage4_phase_sum_lane0[0] & stage4_valid))
          & out_moves) | (out_phase_lane0_even & ~out_moves)) & aresetn;
      out_phase_lane0_odd <= (((holding ? out_phase_lane0_odd_next_held : (stage4_phase_sum_lane0[0] & stage4_valid)) &
          out_moves) | (out_phase_lane0_odd & ~out_moves)) & aresetn;
      out_phase_lane1_even <= (((holding ? out_phase_lane1_even_next_held : (~stage4_phase_sum_lane1[0] & stage4_valid))
          & out_moves) | (out_phase_lane1_even & ~out_moves)) & aresetn;
      out_phase_lane1_odd <= (((holding ? out_phase_lane1_odd_next_held : (stage4_phase_sum_lane1[0] & stage4_valid)) &
          out_moves) | (out_phase_lane1_odd & ~out_moves)) & aresetn;
      out_phase_lane2_even <= (((holding ? out_phase_lane2_even_next_held : (~stage4_phase_sum_lane2[0] & stage4_valid))
          & out_moves) | (out_phase_lane2_even & ~out_moves)) & aresetn;
      out_phase_lane2_odd <= (((holding ? out_phase_lane2_odd_next_held : (stage4_phase_sum_lane2[0] & stage4_valid)) &
          out_moves) | (out_phase_lane2_odd & ~out_moves)) & aresetn;
      out_phase_lane0_upper <= ((holding ? out_phase_lane0_upper_next_held : stage4_phase_sum_lane0[1]) & out_moves) |
          (out_phase_lane0_upper & ~out_moves);
      out_phase_lane1_upper <= ((holding ? out_phase_lane1_upper_next_held : stage4_phase_sum_lane1[1]) & out_moves) |
          (out_phase_lane1_upper & ~out_moves);
      out_phase_lane2_upper <= ((holding ? out_phase_lane2_upper_next_held : stage4_phase_sum_lane2[1]) & out_moves) |
          (out_phase_lane2_upper & ~out_moves);
    end

  // The outputs.
  assign s_axis_cmd_tready = cmd_ready;
  assign m_axis_tvalid = out_valid;
  assign m_axis_tdata = {out_point_lane2[1], out_point_lane2[2], out_point_lane2[2:1], {2{out_point_lane2[2]}},
      out_point_lane2[3], out_point_lane2[0], out_point_lane2[3], out_point_lane2[5], {6{out_point_lane2[4]}},
      out_point_lane1[1], out_point_lane1[2], out_point_lane1[2:1], {2{out_point_lane1[2]}}, out_point_lane1[3],
      out_point_lane1[0], out_point_lane1[3], out_point_lane1[5], {6{out_point_lane1[4]}}, out_point_lane0[1],
      out_point_lane0[2], out_point_lane0[2:1], {2{out_point_lane0[2]}}, out_point_lane0[3], out_point_lane0[0],
      out_point_lane0[3], out_point_lane0[5], {6{out_point_lane0[4]}}};
  assign m_axis_tlast = out_last;
  assign event_bad_command = bad_command;

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_cmd_tdata[15:0], s_axis_cmd_tdata[31:18]};
endmodule
/* verilator lint_restore */
