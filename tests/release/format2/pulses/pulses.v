// pulses: a generator core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = g1(y0) + g2(y0) + g4(y0) + g6(y0) + g7(y0) + g8(y0)
//
// Parameters: q = 2, N = 2, L = 10, lanes = 1, output = "iq", iq_bits = 8, payload = false, hold = 2, period = 24,
// count = 4, order = "thue-morse".
// Latency: 6 clocks. pulses.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build pulses.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module pulses (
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
    output wire [15:0]   m_axis_tdata,        // 1 x iq, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast,        // the frame's last beat
    output wire          event_bad_command    // a command was out of range
);

  // Tables, with the entry of index 0 last.
  localparam [31:0] TERM1_TABLE = 32'b00000000000000111111101110010110;
  localparam [31:0] TERM2_TABLE = 32'b00000000000010101000100010000000;

  reg was_reset;
  wire sounding, next_pulse, burst_ends;
  reg waiting_row, row, waiting_phase, phase, waiting, run;
  wire arrives, take;
  reg count_carry, count_last;
  reg [4:0] count;
  wire count_step0, count_step1, count_next1_bit0, count_next1_bit3, count_about_to_wrap;
  reg silent;
  reg [2:0] gap;
  wire gap_ends;
  reg pulse_last;
  reg [1:0] pulse;
  reg stage1_valid, stage1_last, stage1_silent, stage1_row, stage1_phase, stage1_col;
  reg [3:0] stage1_x0;
  reg stage2_valid, stage2_last, stage2_silent, stage2_term0, stage2_term1, stage2_term2;
  reg stage3_valid, stage3_last, stage3_silent, stage3_phase_sum;
  reg out_last_next_held, out_phase_even_next_held, out_phase_odd_next_held, holding, advance, out_valid, out_last,
      out_phase_even, out_phase_odd;
  wire out_moves;
  wire [3:0] out_point;

  // What ties the counters to the commands.
  assign sounding = run & ~silent;
  assign next_pulse = advance & gap_ends;
  assign burst_ends = gap_ends & pulse_last;
  initial was_reset = 1'b0;
  always @(posedge aclk)
    begin
      was_reset <= ~aresetn;
    end

  // Commands: one waits, while another holds for the length of its frame.
  assign arrives = s_axis_cmd_tvalid & ~waiting;
  assign take = advance & (~run | burst_ends);
  initial begin waiting_row = 1'b0; row = 1'b0; waiting_phase = 1'b0; phase = 1'b0; waiting = 1'b0; run = 1'b0; end
  always @(posedge aclk)
    begin
      waiting_row <= (s_axis_cmd_tdata[8] & arrives) | (waiting_row & ~arrives);
      row <= (waiting_row & take) | (row & ~take);
      waiting_phase <= (s_axis_cmd_tdata[16] & arrives) | (waiting_phase & ~arrives);
      phase <= (waiting_phase & take) | (phase & ~take);
      waiting <= (arrives | (waiting & ~take)) & aresetn;
      run <= ((waiting & take) | (run & ~take)) & aresetn;
    end

  // The counter of t, in slices that one LUT can step.
  assign count_step0 = advance & sounding;
  assign count_step1 = advance & count_carry;
  assign count_next1_bit0 = ~((&count[4:1]) ^ (&count[4:2]) ^ (&{count[4:3], count[1]}) ^ (&count[4:3]) ^ (&{count[4],
      count[2:1]}) ^ (count[2] & count[4]) ^ count[1]);
  assign count_next1_bit3 = (&count[4:2]) ^ (&{count[4:3], count[1]}) ^ (&count[4:3]) ^ (&{count[4], count[2:1]}) ^
      (count[2] & count[4]) ^ (count[1] & count[4]) ^ count[4] ^ (&count[3:1]);
  assign count_about_to_wrap = ~count[0];
  initial begin count = 5'd0; count_carry = 1'b0; count_last = 1'b0; end
  always @(posedge aclk)
    if (was_reset) begin
      count[0] <= 1'b0;
      count[4:1] <= 4'd0;
      count_carry <= 1'b0;
      count_last <= 1'b0;
    end else begin
      count[0] <= count[0] ^ count_step0;
      count[4:1] <= ({count_next1_bit3, (&count[4:3]) ^ (&{count[4], count[2:1]}) ^ count[3] ^ (&count[2:1]), (count[2]
          & count[4]) ^ (count[1] & count[4]) ^ count[2] ^ count[1], count_next1_bit0} & {4{count_step1}}) | (count[4:1]
          & ~{4{count_step1}});
      count_carry <= (count_about_to_wrap & count_step0) | (count_carry & ~count_step0);
      count_last <= (count_about_to_wrap & (count[4:1] == 4'd9) & count_step0) | (count_last & ~count_step0);
    end

  // The silence after a pulse. Its counter ends at -1.
  assign gap_ends = silent & gap[2];
  initial begin silent = 1'b0; gap = 3'd0; end
  always @(posedge aclk)
    begin
      silent <= (((silent ? ~gap[2] : (run & count_last)) & advance) | (silent & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (silent) begin
      gap <= gap - {2'd0, advance};
    end else if (~silent) begin
      gap <= 3'd2;
    end

  // The counter of pulses, in slices that one LUT can step.
  initial begin pulse = 2'd0; pulse_last = 1'b0; end
  always @(posedge aclk)
    if (was_reset) begin
      pulse <= 2'd0;
      pulse_last <= 1'b0;
    end else begin
      pulse <= pulse ^ {next_pulse & pulse[0], next_pulse};
      pulse_last <= ((pulse == 2'd2) & next_pulse) | (pulse_last & ~next_pulse);
    end

  // Which member, and which of its chips, is playing.
  initial begin stage1_valid = 1'b0; stage1_last = 1'b0; stage1_silent = 1'b0; stage1_x0 = 4'd0; stage1_row = 1'b0; end
  initial begin stage1_phase = 1'b0; stage1_col = 1'b0; end
  always @(posedge aclk)
    begin
      stage1_valid <= ((run & advance) | (stage1_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage1_last <= burst_ends;
      stage1_silent <= silent;
      stage1_x0 <= count[4:1];
      stage1_row <= row;
      stage1_phase <= phase;
      stage1_col <= pulse[0] ^ pulse[1];
    end

  // The terms of the phase, each a function of a few bits.
  initial begin stage2_valid = 1'b0; stage2_last = 1'b0; stage2_silent = 1'b0; stage2_term0 = 1'b0; end
  initial begin stage2_term1 = 1'b0; stage2_term2 = 1'b0; end
  always @(posedge aclk)
    begin
      stage2_valid <= ((stage1_valid & advance) | (stage2_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage2_last <= stage1_last;
      stage2_silent <= stage1_silent;
      stage2_term0 <= stage1_phase;
      stage2_term1 <= TERM1_TABLE[{stage1_x0, stage1_row}];
      stage2_term2 <= TERM2_TABLE[{stage1_x0, stage1_col}];
    end

  // The adder tree, mod 2.
  initial begin stage3_valid = 1'b0; stage3_last = 1'b0; stage3_silent = 1'b0; stage3_phase_sum = 1'b0; end
  always @(posedge aclk)
    begin
      stage3_valid <= ((stage2_valid & advance) | (stage3_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage3_last <= stage2_last;
      stage3_silent <= stage2_silent;
      stage3_phase_sum <= stage2_term0 ^ stage2_term1 ^ stage2_term2;
    end

  // The skid buffer, and the beat that goes out.
  assign out_moves = m_axis_tready | ~out_valid;
  assign out_point = (4'd12 & {4{out_phase_even}}) | (4'd10 & {4{out_phase_odd}});
  initial begin out_last_next_held = 1'b0; out_phase_even_next_held = 1'b0; out_phase_odd_next_held = 1'b0; end
  initial begin holding = 1'b0; advance = 1'b0; out_valid = 1'b0; out_last = 1'b0; out_phase_even = 1'b0; end
  initial out_phase_odd = 1'b0;
  always @(posedge aclk)
    if (advance) begin
      out_last_next_held <= stage3_last;
      out_phase_even_next_held <= ~stage3_silent & ~stage3_phase_sum;
      out_phase_odd_next_held <= ~stage3_silent & stage3_phase_sum;
    end
  always @(posedge aclk)
    begin
      holding <= (stage3_valid | holding) & ~out_moves & aresetn;
      advance <= out_moves | ~(stage3_valid | holding) | ~aresetn;
      out_valid <= (stage3_valid | holding | ~out_moves) & aresetn;
      out_last <= (((holding ? out_last_next_held : (stage3_last & stage3_valid)) & out_moves) | (out_last &
          ~out_moves)) & aresetn;
      out_phase_even <= (((holding ? out_phase_even_next_held : (~stage3_silent & ~stage3_phase_sum & stage3_valid)) &
          out_moves) | (out_phase_even & ~out_moves)) & aresetn;
      out_phase_odd <= (((holding ? out_phase_odd_next_held : (~stage3_silent & stage3_phase_sum & stage3_valid)) &
          out_moves) | (out_phase_odd & ~out_moves)) & aresetn;
    end

  // The outputs.
  assign s_axis_cmd_tready = ~waiting;
  assign m_axis_tvalid = out_valid;
  assign m_axis_tdata = {{8{out_point[0]}}, out_point[1], {6{out_point[2]}}, out_point[3]};
  assign m_axis_tlast = out_last;
  assign event_bad_command = 1'b0;

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_cmd_tdata[7:0], s_axis_cmd_tdata[15:9], s_axis_cmd_tdata[31:17]};
endmodule
/* verilator lint_restore */
