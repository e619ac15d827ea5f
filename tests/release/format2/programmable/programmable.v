// programmable: a programmable core for a complete complementary code.
//
// Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the lowest:
// f = x0*x1
//
// Parameters: q = 2, N = 2, L = 4, lanes = 1, output = "phase", iq_bits = 16.
// Latency: 4 clocks. programmable.md is the datasheet.
// Made by paraseq. To change it, edit the spec and run: paraseq build programmable.toml -o .
//
// Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs that is faster than an enable
// pin.

// This module has no delays, so it needs no timescale, even if other files have one.
/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module programmable (
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axis_cmd:m_axis:s_axi, ASSOCIATED_RESET aresetn" *)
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
    output wire [7:0]    m_axis_tdata,        // 1 x phase, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast,        // the frame's last beat
    output wire          event_bad_command,   // a command was out of range
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWVALID" *)
    (* X_INTERFACE_PARAMETER = "PROTOCOL AXI4LITE" *)
    input  wire          s_axi_awvalid,       // awaddr is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWREADY" *)
    output wire          s_axi_awready,       // awaddr is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWADDR" *)
    input  wire [11:0]   s_axi_awaddr,        // the byte address to write
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WVALID" *)
    input  wire          s_axi_wvalid,        // wdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WREADY" *)
    output wire          s_axi_wready,        // wdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WDATA" *)
    input  wire [31:0]   s_axi_wdata,         // the word to write
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WSTRB" *)
    input  wire [3:0]    s_axi_wstrb,         // the bytes of it that count
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BVALID" *)
    output wire          s_axi_bvalid,        // the write is done
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BREADY" *)
    input  wire          s_axi_bready,        // bresp is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BRESP" *)
    output wire [1:0]    s_axi_bresp,         // OKAY, or SLVERR past the map
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARVALID" *)
    input  wire          s_axi_arvalid,       // araddr is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARREADY" *)
    output wire          s_axi_arready,       // araddr is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARADDR" *)
    input  wire [11:0]   s_axi_araddr,        // the byte address to read
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RVALID" *)
    output wire          s_axi_rvalid,        // rdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RREADY" *)
    input  wire          s_axi_rready,        // rdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RDATA" *)
    output wire [31:0]   s_axi_rdata,         // the word that was read
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RRESP" *)
    output wire [1:0]    s_axi_rresp          // OKAY, or SLVERR past the map
);

  wire taken;
  reg writes, reads, writing, changes, has_aw, has_w, bus_bvalid, bresp_slverr, rresp_slverr, written_constant,
      written_commit, withdrawn, has_ar, reading, read_due1, read_byte1_level1_part0, read_byte2_level1_part0,
      read_byte3_level1_part0, read_due2, read_byte1, read_byte2, read_byte3, bus_rvalid;
  reg [1:0] written_stages, written_permutation, written_linear, read_byte0_level1_part0, read_byte0_level1_part1,
      read_byte0;
  reg [3:0] aw_index, ar_index, strobes, index, enables;
  reg [8:0] chosen;
  reg [11:0] written_matrices;
  reg [31:0] write_word;
  wire bus_wready, write_due, commits, done;
  reg waiting_col, col, waiting_row, row, waiting_phase, phase, waiting, run;
  wire arrives, take, waits;
  reg active_constant, upper_full, frame_last;
  reg [1:0] active_permutation, active_linear, stage_used;
  reg [11:0] active_matrices;
  wire copies, clear;
  reg [1:0] count;
  reg stage1_valid, stage1_last, stage1_y0, stage1_y1, stage1_affine0;
  reg [1:0] stage1_h0, stage1_h2;
  reg [3:0] stage1_h1;
  reg stage2_valid, stage2_last, stage2_term0, stage2_term1, stage2_term2, stage2_affine0;
  reg stage3_valid, stage3_last, stage3_phase_sum;
  reg out_phase_held, out_last_held, holding, advance;

  // The ports.
  assign taken = advance & frame_last;

  // The registers, behind AXI4-Lite.
  assign bus_wready = ~has_w;
  assign write_due = has_aw & has_w & ~(writes | writing | bus_bvalid);
  assign commits = chosen[0] & enables[0] & write_word[0];
  assign done = bus_rvalid & s_axi_rready;
  initial begin aw_index = 4'd0; ar_index = 4'd0; write_word = 32'd0; strobes = 4'd0; writes = 1'b0; reads = 1'b0; end
  initial begin index = 4'd0; chosen = 9'd0; writing = 1'b0; enables = 4'd0; changes = 1'b0; has_aw = 1'b0; end
  initial begin has_w = 1'b0; bus_bvalid = 1'b0; bresp_slverr = 1'b0; rresp_slverr = 1'b0; written_stages = 2'd2; end
  initial begin written_constant = 1'b0; written_permutation = 2'd2; written_linear = 2'd0; end
  initial begin written_matrices = 12'h888; written_commit = 1'b1; withdrawn = 1'b0; has_ar = 1'b0; reading = 1'b0; end
  initial begin read_due1 = 1'b0; read_byte0_level1_part0 = 2'd0; read_byte0_level1_part1 = 2'd0; end
  initial begin read_byte1_level1_part0 = 1'b0; read_byte2_level1_part0 = 1'b0; read_byte3_level1_part0 = 1'b0; end
  initial begin read_due2 = 1'b0; read_byte0 = 2'd0; read_byte1 = 1'b0; read_byte2 = 1'b0; read_byte3 = 1'b0; end
  initial bus_rvalid = 1'b0;
  always @(posedge aclk)
    if (~has_aw) begin
      aw_index <= (s_axi_awaddr[11] | (s_axi_awaddr[10] | (s_axi_awaddr[9] | (s_axi_awaddr[8] | (s_axi_awaddr[7] |
          (s_axi_awaddr[6] | (s_axi_awaddr[5] & (s_axi_awaddr[4] | (s_axi_awaddr[3] | s_axi_awaddr[2]))))))))) ? 4'd9 :
          s_axi_awaddr[5:2];
    end
  always @(posedge aclk)
    if (~has_ar) begin
      ar_index <= (s_axi_araddr[11] | (s_axi_araddr[10] | (s_axi_araddr[9] | (s_axi_araddr[8] | (s_axi_araddr[7] |
          (s_axi_araddr[6] | (s_axi_araddr[5] & (s_axi_araddr[4] | (s_axi_araddr[3] | s_axi_araddr[2]))))))))) ? 4'd9 :
          s_axi_araddr[5:2];
    end
  always @(posedge aclk)
    if (bus_wready) begin
      write_word <= s_axi_wdata;
      strobes <= s_axi_wstrb;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      writes <= 1'b0;
      reads <= 1'b0;
      writing <= 1'b0;
      enables <= 4'd0;
      changes <= 1'b0;
      has_aw <= 1'b0;
      has_w <= 1'b0;
      bus_bvalid <= 1'b0;
      bresp_slverr <= 1'b0;
      rresp_slverr <= 1'b0;
      written_stages <= 2'd2;
      written_constant <= 1'b0;
      written_permutation[0] <= 1'b0;
      written_permutation[1] <= 1'b1;
      written_linear[0] <= 1'b0;
      written_linear[1] <= 1'b0;
      written_matrices[0] <= 1'b0;
      written_matrices[1] <= 1'b0;
      written_matrices[2] <= 1'b0;
      written_matrices[3] <= 1'b1;
      written_matrices[4] <= 1'b0;
      written_matrices[5] <= 1'b0;
      written_matrices[6] <= 1'b0;
      written_matrices[7] <= 1'b1;
      written_matrices[8] <= 1'b0;
      written_matrices[9] <= 1'b0;
      written_matrices[10] <= 1'b0;
      written_matrices[11] <= 1'b1;
      written_commit <= 1'b1;
      withdrawn <= 1'b0;
      has_ar <= 1'b0;
      reading <= 1'b0;
      read_due1 <= 1'b0;
      read_due2 <= 1'b0;
      bus_rvalid <= 1'b0;
    end else begin
      writes <= write_due;
      reads <= has_ar & ~write_due & ~(reads | reading);
      writing <= writes;
      enables <= strobes & {4{writes}};
      changes <= writes & (|strobes) & (index != 4'd0) & ~index[3];
      has_aw <= (has_aw | s_axi_awvalid) & ~writing;
      has_w <= (has_w | s_axi_wvalid) & ~writing;
      bus_bvalid <= writing | (bus_bvalid & ~s_axi_bready);
      bresp_slverr <= (index[3] & writes) | (bresp_slverr & ~writes);
      rresp_slverr <= (index[3] & (index[2] | (index[1] | index[0])) & reads) | (rresp_slverr & ~reads);
      written_stages <= (write_word[1:0] & {2{chosen[1] & enables[0]}}) | (written_stages & ~{2{chosen[1] &
          enables[0]}});
      written_constant <= (write_word[0] & (chosen[2] & enables[0])) | (written_constant & ~(chosen[2] & enables[0]));
      written_permutation[0] <= (write_word[0] & (chosen[3] & enables[0])) | (written_permutation[0] & ~(chosen[3] &
          enables[0]));
      written_permutation[1] <= (write_word[8] & (chosen[3] & enables[1])) | (written_permutation[1] & ~(chosen[3] &
          enables[1]));
      written_linear[0] <= (write_word[0] & (chosen[4] & enables[0])) | (written_linear[0] & ~(chosen[4] & enables[0]));
      written_linear[1] <= (write_word[8] & (chosen[4] & enables[1])) | (written_linear[1] & ~(chosen[4] & enables[1]));
      written_matrices[0] <= (write_word[0] & (chosen[5] & enables[0])) | (written_matrices[0] & ~(chosen[5] &
          enables[0]));
      written_matrices[1] <= (write_word[8] & (chosen[5] & enables[1])) | (written_matrices[1] & ~(chosen[5] &
          enables[1]));
      written_matrices[2] <= (write_word[16] & (chosen[5] & enables[2])) | (written_matrices[2] & ~(chosen[5] &
          enables[2]));
      written_matrices[3] <= (write_word[24] & (chosen[5] & enables[3])) | (written_matrices[3] & ~(chosen[5] &
          enables[3]));
      written_matrices[4] <= (write_word[0] & (chosen[6] & enables[0])) | (written_matrices[4] & ~(chosen[6] &
          enables[0]));
      written_matrices[5] <= (write_word[8] & (chosen[6] & enables[1])) | (written_matrices[5] & ~(chosen[6] &
          enables[1]));
      written_matrices[6] <= (write_word[16] & (chosen[6] & enables[2])) | (written_matrices[6] & ~(chosen[6] &
          enables[2]));
      written_matrices[7] <= (write_word[24] & (chosen[6] & enables[3])) | (written_matrices[7] & ~(chosen[6] &
          enables[3]));
      written_matrices[8] <= (write_word[0] & (chosen[7] & enables[0])) | (written_matrices[8] & ~(chosen[7] &
          enables[0]));
      written_matrices[9] <= (write_word[8] & (chosen[7] & enables[1])) | (written_matrices[9] & ~(chosen[7] &
          enables[1]));
      written_matrices[10] <= (write_word[16] & (chosen[7] & enables[2])) | (written_matrices[10] & ~(chosen[7] &
          enables[2]));
      written_matrices[11] <= (write_word[24] & (chosen[7] & enables[3])) | (written_matrices[11] & ~(chosen[7] &
          enables[3]));
      written_commit <= commits | (written_commit & ~taken & ~changes);
      withdrawn <= ~commits & (withdrawn | (written_commit & ~taken & changes));
      has_ar <= (has_ar | s_axi_arvalid) & ~done;
      reading <= (reading | reads) & ~done;
      read_due1 <= reads;
      read_due2 <= read_due1;
      bus_rvalid <= read_due2 | (bus_rvalid & ~s_axi_rready);
    end
  always @(posedge aclk)
    begin
      index <= write_due ? aw_index : ar_index;
      chosen <= {index == 4'd8, index == 4'd7, index == 4'd6, index == 4'd5, index == 4'd4, index == 4'd3, index ==
          4'd2, index == 4'd1, index == 4'd0};
      read_byte0_level1_part0 <= {1'b0, written_commit & chosen[0]} | (written_stages & {2{chosen[1]}}) | {1'b0,
          written_constant & chosen[2]} | {1'b0, written_permutation[0] & chosen[3]} | {1'b0, written_linear[0] &
          chosen[4]} | {1'b0, written_matrices[0] & chosen[5]} | {1'b0, written_matrices[4] & chosen[6]} | {1'b0,
          written_matrices[8] & chosen[7]};
      read_byte0_level1_part1 <= {withdrawn, written_commit} & {2{chosen[8]}};
      read_byte1_level1_part0 <= (written_permutation[1] & chosen[3]) | (written_linear[1] & chosen[4]) |
          (written_matrices[1] & chosen[5]) | (written_matrices[5] & chosen[6]) | (written_matrices[9] & chosen[7]);
      read_byte2_level1_part0 <= (written_matrices[2] & chosen[5]) | (written_matrices[6] & chosen[6]) |
          (written_matrices[10] & chosen[7]);
      read_byte3_level1_part0 <= (written_matrices[3] & chosen[5]) | (written_matrices[7] & chosen[6]) |
          (written_matrices[11] & chosen[7]);
    end
  always @(posedge aclk)
    if (read_due2) begin
      read_byte0 <= read_byte0_level1_part0 | read_byte0_level1_part1;
      read_byte1 <= read_byte1_level1_part0;
      read_byte2 <= read_byte2_level1_part0;
      read_byte3 <= read_byte3_level1_part0;
    end

  // Commands: one waits, while another holds for the length of its frame.
  assign arrives = s_axis_cmd_tvalid & ~waiting;
  assign take = advance & (~run | frame_last);
  assign waits = waiting | arrives;
  initial begin waiting_col = 1'b0; col = 1'b0; waiting_row = 1'b0; row = 1'b0; waiting_phase = 1'b0; phase = 1'b0; end
  initial begin waiting = 1'b0; run = 1'b0; end
  always @(posedge aclk)
    begin
      waiting_col <= (s_axis_cmd_tdata[0] & arrives) | (waiting_col & ~arrives);
      col <= ((waiting ? waiting_col : s_axis_cmd_tdata[0]) & (take & (waiting | arrives))) | (col & ~(take & (waiting |
          arrives)));
      waiting_row <= (s_axis_cmd_tdata[8] & arrives) | (waiting_row & ~arrives);
      row <= ((waiting ? waiting_row : s_axis_cmd_tdata[8]) & (take & (waiting | arrives))) | (row & ~(take & (waiting |
          arrives)));
      waiting_phase <= (s_axis_cmd_tdata[16] & arrives) | (waiting_phase & ~arrives);
      phase <= ((waiting ? waiting_phase : s_axis_cmd_tdata[16]) & (take & (waiting | arrives))) | (phase & ~(take &
          (waiting | arrives)));
      waiting <= (waiting | arrives) & ~take & aresetn;
      run <= ((waits & take) | (run & ~take)) & aresetn;
    end

  // The configuration that plays, copied whole between frames.
  assign copies = advance & frame_last & written_commit;
  assign clear = advance & frame_last;
  initial begin active_constant = 1'b0; active_permutation = 2'd0; active_linear = 2'd0; active_matrices = 12'd0; end
  initial begin stage_used = 2'd0; upper_full = 1'b0; frame_last = 1'b1; end
  always @(posedge aclk)
    begin
      active_constant <= (written_constant & copies) | (active_constant & ~copies);
      active_permutation <= (written_permutation & {2{copies}}) | (active_permutation & ~{2{copies}});
      active_linear <= (written_linear & {2{copies}}) | (active_linear & ~{2{copies}});
      active_matrices <= (written_matrices & {12{copies}}) | (active_matrices & ~{12{copies}});
      stage_used <= ({written_stages[1], written_stages[1] | written_stages[0]} & {2{copies}}) | (stage_used &
          ~{2{copies}});
      upper_full <= 1'b1;
    end
  always @(posedge aclk)
    if (!aresetn) begin
      frame_last <= 1'b1;
    end else begin
      frame_last <= ((frame_last ? ((written_commit ? ~(written_stages[1] | written_stages[0]) : ~stage_used[0]) |
          ~waits) : (~count[0] & (~stage_used[1] | (count[1] & upper_full)))) & advance) | (frame_last & ~advance);
    end

  // The counter of t, in slices that one LUT can step.
  initial count = 2'd0;
  always @(posedge aclk)
    if (clear) begin
      count <= 2'd0;
    end else begin
      count <= count ^ {advance & count[0], advance};
    end

  // The permutation of t, and the linear terms.
  initial begin stage1_valid = 1'b0; stage1_last = 1'b0; stage1_y0 = 1'b0; stage1_y1 = 1'b0; stage1_h0 = 2'd0; end
  initial begin stage1_h1 = 4'd0; stage1_h2 = 2'd0; stage1_affine0 = 1'b0; end
  always @(posedge aclk)
    begin
      stage1_valid <= ((run & advance) | (stage1_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage1_last <= frame_last;
      stage1_y0 <= stage_used[0] ? (active_permutation[0] ? count[1] : count[0]) : col;
      stage1_y1 <= stage_used[1] ? (active_permutation[1] ? count[1] : count[0]) : col;
      stage1_h0 <= {row ? active_matrices[3] : active_matrices[1], row ? active_matrices[2] : active_matrices[0]};
      stage1_h1 <= {active_matrices[7] & stage_used[0], active_matrices[6] & stage_used[0], active_matrices[5] &
          stage_used[0], active_matrices[4] & stage_used[0]};
      stage1_h2 <= {col ? (active_matrices[11] & stage_used[1]) : (active_matrices[10] & stage_used[1]), col ?
          (active_matrices[9] & stage_used[1]) : (active_matrices[8] & stage_used[1])};
      stage1_affine0 <= phase ^ active_constant ^ (active_linear[0] & count[0]) ^ (active_linear[1] & count[1]);
    end

  // Each matrix, read at its two stages' digits.
  initial begin stage2_valid = 1'b0; stage2_last = 1'b0; stage2_term0 = 1'b0; stage2_term1 = 1'b0; end
  initial begin stage2_term2 = 1'b0; stage2_affine0 = 1'b0; end
  always @(posedge aclk)
    begin
      stage2_valid <= ((stage1_valid & advance) | (stage2_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage2_last <= stage1_last;
      stage2_term0 <= stage1_y0 ? stage1_h0[1] : stage1_h0[0];
      stage2_term1 <= stage1_y0 ? (stage1_y1 ? stage1_h1[3] : stage1_h1[2]) : (stage1_y1 ? stage1_h1[1] : stage1_h1[0]);
      stage2_term2 <= stage1_y1 ? stage1_h2[1] : stage1_h2[0];
      stage2_affine0 <= stage1_affine0;
    end

  // The adder tree, mod 2.
  initial begin stage3_valid = 1'b0; stage3_last = 1'b0; stage3_phase_sum = 1'b0; end
  always @(posedge aclk)
    begin
      stage3_valid <= ((stage2_valid & advance) | (stage3_valid & ~advance)) & aresetn;
    end
  always @(posedge aclk)
    if (advance) begin
      stage3_last <= stage2_last;
      stage3_phase_sum <= stage2_term0 ^ stage2_term1 ^ stage2_term2 ^ stage2_affine0;
    end

  // The skid buffer, and the beat that goes out.
  initial begin out_phase_held = 1'b0; out_last_held = 1'b0; holding = 1'b0; advance = 1'b0; end
  always @(posedge aclk)
    if (advance) begin
      out_phase_held <= stage3_phase_sum;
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
  assign m_axis_tdata = {7'd0, holding ? out_phase_held : stage3_phase_sum};
  assign m_axis_tlast = holding ? out_last_held : (stage3_last & stage3_valid);
  assign event_bad_command = 1'b0;
  assign s_axi_awready = ~has_aw;
  assign s_axi_wready = bus_wready;
  assign s_axi_bvalid = bus_bvalid;
  assign s_axi_bresp = {bresp_slverr, 1'b0};
  assign s_axi_arready = ~has_ar;
  assign s_axi_rvalid = bus_rvalid;
  assign s_axi_rdata = {7'd0, read_byte3, 7'd0, read_byte2, 7'd0, read_byte1, 6'd0, read_byte0};
  assign s_axi_rresp = {rresp_slverr, 1'b0};

  // Padding bits, and bits that are rounded off. Nothing else reads them.
  wire unused = &{1'b0, s_axis_cmd_tdata[7:1], s_axis_cmd_tdata[15:9], s_axis_cmd_tdata[31:17], s_axi_awaddr[1:0],
      s_axi_araddr[1:0], write_word[7:2], write_word[15:9], write_word[23:17], write_word[31:25]};
endmodule
/* verilator lint_restore */
