// schedule: a generator core for a complete complementary code.
// q = 3, N = 3, L = 9; latency 7 clocks. schedule.md is its datasheet.
// Made by paraseq from schedule.toml: change that file and build again.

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

  schedule__core schedule__core_0 (
      .clk(aclk),
      .rst(!aresetn),
      .s_axis_cmd_tvalid(s_axis_cmd_tvalid),
      .s_axis_cmd_tready(s_axis_cmd_tready),
      .s_axis_cmd_tdata(s_axis_cmd_tdata),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tlast(m_axis_tlast),
      .event_bad_command(event_bad_command)
  );

endmodule

// The rest is machine-made, and relies on Verilog's rules for operand widths.
/* verilator lint_save */
/* verilator lint_off WIDTH */
module schedule__core(s_axis_cmd_tdata, m_axis_tready, clk, rst, s_axis_cmd_tready, m_axis_tvalid, m_axis_tdata, m_axis_tlast, event_bad_command, s_axis_cmd_tvalid);
  input [31:0] s_axis_cmd_tdata;
  wire [31:0] s_axis_cmd_tdata;
  input m_axis_tready;
  wire m_axis_tready;
  input clk;
  wire clk;
  input rst;
  wire rst;
  output s_axis_cmd_tready;
  wire s_axis_cmd_tready;
  output m_axis_tvalid;
  wire m_axis_tvalid;
  output [47:0] m_axis_tdata;
  wire [47:0] m_axis_tdata;
  output m_axis_tlast;
  wire m_axis_tlast;
  output event_bad_command;
  wire event_bad_command;
  input s_axis_cmd_tvalid;
  wire s_axis_cmd_tvalid;
  wire _0_;
  wire [17:0] _1_;
  wire advance;
  wire \advance$21 ;
  wire \advance$24 ;
  wire \advance$27 ;
  wire bad;
  wire bad_command;
  wire [48:0] beat;
  wire [31:0] cmd__payload;
  wire [31:0] \cmd__payload$14 ;
  wire cmd__ready;
  wire \cmd__ready$16 ;
  wire cmd__valid;
  wire \cmd__valid$18 ;
  wire [1:0] command;
  wire [3:0] count;
  wire [3:0] \count$31 ;
  wire [1:0] current;
  wire last;
  wire \last$23 ;
  wire \last$29 ;
  wire [48:0] out__payload;
  wire out__ready;
  wire out__valid;
  wire run;
  wire \run$26 ;
  wire \run$28 ;
  wire valid;
  assign _0_ = ~ m_axis_tvalid;
  assign advance = _0_ | m_axis_tready;
  schedule__core__commands commands (
    .active(command),
    .advance(advance),
    .bad(event_bad_command),
    .clk(clk),
    .cmd__payload(s_axis_cmd_tdata),
    .cmd__ready(s_axis_cmd_tready),
    .cmd__valid(s_axis_cmd_tvalid),
    .last(last),
    .rst(rst),
    .run(run)
  );
  schedule__core__counter counter (
    .advance(advance),
    .clk(clk),
    .count(count),
    .last(last),
    .rst(rst),
    .run(run)
  );
  schedule__core__datapath datapath (
    .advance(advance),
    .clk(clk),
    .command(command),
    .count(count),
    .last(last),
    .last5(m_axis_tlast),
    .rst(rst),
    .run(run),
    .stage5(_1_),
    .valid(m_axis_tvalid)
  );
  assign out__valid = m_axis_tvalid;
  assign out__ready = m_axis_tready;
  assign cmd__payload = s_axis_cmd_tdata;
  assign \cmd__payload$14  = s_axis_cmd_tdata;
  assign cmd__ready = s_axis_cmd_tready;
  assign \cmd__ready$16  = s_axis_cmd_tready;
  assign cmd__valid = s_axis_cmd_tvalid;
  assign \cmd__valid$18  = s_axis_cmd_tvalid;
  assign bad_command = event_bad_command;
  assign bad = event_bad_command;
  assign \advance$21  = advance;
  assign \last$23  = last;
  assign \advance$24  = advance;
  assign \run$26  = run;
  assign \advance$27  = advance;
  assign \run$28  = run;
  assign \last$29  = last;
  assign \count$31  = count;
  assign current = command;
  assign valid = m_axis_tvalid;
  assign out__payload = { { m_axis_tlast, _1_[13], _1_[14], _1_[14:13], {2{_1_[14]}}, _1_[15], _1_[12], _1_[15] } | 1'h0, { _1_[17:16], {5{_1_[16]}}, _1_[7], _1_[8], _1_[8:7], {2{_1_[8]}}, _1_[9], _1_[6] } | 1'h0, { _1_[9], _1_[11:10], {5{_1_[10]}}, _1_[1], _1_[2], _1_[2:1], {2{_1_[2]}}, _1_[3] } | 1'h0, { _1_[0], _1_[3], _1_[5:4], {5{_1_[4]}} } | 1'h0 };
  assign beat = { { m_axis_tlast, _1_[13], _1_[14], _1_[14:13], {2{_1_[14]}}, _1_[15], _1_[12], _1_[15] } | 1'h0, { _1_[17:16], {5{_1_[16]}}, _1_[7], _1_[8], _1_[8:7], {2{_1_[8]}}, _1_[9], _1_[6] } | 1'h0, { _1_[9], _1_[11:10], {5{_1_[10]}}, _1_[1], _1_[2], _1_[2:1], {2{_1_[2]}}, _1_[3] } | 1'h0, { _1_[0], _1_[3], _1_[5:4], {5{_1_[4]}} } | 1'h0 };
  assign m_axis_tdata = { { _1_[13], _1_[14], _1_[14:13], {2{_1_[14]}}, _1_[15], _1_[12], _1_[15], _1_[17:16] } | 1'h0, { {5{_1_[16]}}, _1_[7], _1_[8], _1_[8:7], {2{_1_[8]}}, _1_[9], _1_[6], _1_[9] } | 1'h0, { _1_[11:10], {5{_1_[10]}}, _1_[1], _1_[2], _1_[2:1], {2{_1_[2]}}, _1_[3], _1_[0] } | 1'h0, { _1_[3], _1_[5:4], {5{_1_[4]}} } | 1'h0 };
endmodule

module schedule__core__commands(cmd__payload, clk, rst, advance, cmd__ready, bad, active, run, last, cmd__valid);
  input [31:0] cmd__payload;
  wire [31:0] cmd__payload;
  input clk;
  wire clk;
  input rst;
  wire rst;
  input advance;
  wire advance;
  output cmd__ready;
  wire cmd__ready;
  output bad;
  reg bad = 1'h0;
  output [1:0] active;
  reg [1:0] active = 2'h0;
  output run;
  reg run = 1'h0;
  input last;
  wire last;
  input cmd__valid;
  wire cmd__valid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire [1:0] _04_;
  wire [1:0] _05_;
  wire [1:0] _06_;
  wire [1:0] _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire [1:0] _20_;
  wire _21_;
  wire _22_;
  wire [1:0] _23_;
  wire _24_;
  wire _25_;
  wire _26_;
  wire [1:0] _27_;
  wire [1:0] _28_;
  wire [1:0] _29_;
  wire [1:0] _30_;
  wire _31_;
  wire _32_;
  wire [1:0] _33_;
  wire _34_;
  wire _35_;
  wire _36_;
  wire [1:0] _37_;
  wire _38_;
  wire _39_;
  wire _40_;
  wire arrives;
  wire [1:0] current;
  reg full = 1'h0;
  reg [1:0] held = 2'h0;
  wire take;
  wire waits;
  assign _00_ = cmd__valid & cmd__ready;
  assign _11_ = cmd__payload[17:16] < 2'h3;
  assign _25_ = ~ _22_;
  assign _26_ = _00_ & _25_;
  assign _27_ = cmd__payload[17:16] & { {2{arrives}} };
  assign _28_ = ~ { {2{arrives}} };
  assign _29_ = held & _28_;
  assign _30_ = _27_ | _29_;
  assign _01_ = ~ take;
  assign _02_ = full & _01_;
  assign _03_ = arrives | _02_;
  assign _04_ = held & { {2{take}} };
  assign _05_ = ~ { {2{take}} };
  assign _06_ = active & _05_;
  assign _07_ = _04_ | _06_;
  assign _08_ = full & take;
  assign _09_ = ~ take;
  assign _10_ = run & _09_;
  assign _12_ = _08_ | _10_;
  assign _13_ = cmd__payload[17:16] < 2'h3;
  assign _15_ = cmd__valid & _14_;
  assign _16_ = ~ full;
  assign arrives = _15_ & _16_;
  assign _17_ = ~ run;
  assign _18_ = _17_ | last;
  assign take = advance & _18_;
  assign cmd__ready = ~ full;
  always @(posedge clk)
    bad <= _19_;
  always @(posedge clk)
    held <= _20_;
  always @(posedge clk)
    full <= _21_;
  always @(posedge clk)
    active <= _23_;
  always @(posedge clk)
    run <= _24_;
  assign _31_ = _32_ ? 1'h0 : _12_;
  assign _33_ = _34_ ? 2'h0 : _07_;
  assign _35_ = _36_ ? 1'h0 : _03_;
  assign _37_ = _38_ ? 2'h0 : _30_;
  assign _39_ = _40_ ? 1'h0 : _26_;
  assign waits = full;
  assign current = active;
  assign _32_ = rst;
  assign _24_ = _31_;
  assign _34_ = rst;
  assign _23_ = _33_;
  assign _36_ = rst;
  assign _21_ = _35_;
  assign _38_ = rst;
  assign _20_ = _37_;
  assign _40_ = rst;
  assign _19_ = _39_;
  assign _22_ = _11_;
  assign _14_ = _13_;
endmodule

module schedule__core__counter(rst, advance, run, count, last, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input run;
  wire run;
  output [3:0] count;
  reg [3:0] count = 4'h0;
  output last;
  reg last = 1'h0;
  input clk;
  wire clk;
  wire [3:0] _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire [3:0] _05_;
  wire _06_;
  wire _07_;
  wire [3:0] _08_;
  wire [3:0] _09_;
  wire [3:0] _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire [3:0] _20_;
  wire _21_;
  wire about_to_wrap;
  reg carry = 1'h0;
  wire lut;
  wire \lut$5 ;
  wire \lut$6 ;
  wire \lut$7 ;
  wire step;
  assign step = advance & run;
  assign lut = 9'h111 >> count;
  assign \lut$5  = 10'h222 >> count;
  assign \lut$6  = 6'h34 >> count;
  assign \lut$7  = 10'h340 >> count;
  assign about_to_wrap = count == 4'h9;
  assign _00_ = { \lut$7 , \lut$6 , \lut$5 , lut } & { {4{step}} };
  assign _08_ = ~ { {4{step}} };
  assign _09_ = count & _08_;
  assign _10_ = _00_ | _09_;
  assign _11_ = about_to_wrap & step;
  assign _12_ = ~ step;
  assign _13_ = carry & _12_;
  assign _14_ = _11_ | _13_;
  assign _01_ = _15_ & step;
  assign _02_ = ~ step;
  assign _03_ = last & _02_;
  assign _04_ = _01_ | _03_;
  always @(posedge clk)
    count <= _05_;
  always @(posedge clk)
    carry <= _06_;
  always @(posedge clk)
    last <= _07_;
  assign _16_ = _17_ ? 1'h0 : _04_;
  assign _18_ = _19_ ? 1'h0 : _14_;
  assign _20_ = _21_ ? 4'h0 : _10_;
  assign _17_ = rst;
  assign _07_ = _16_;
  assign _19_ = rst;
  assign _06_ = _18_;
  assign _21_ = rst;
  assign _05_ = _20_;
  assign _15_ = about_to_wrap;
endmodule

module schedule__core__datapath(rst, advance, command, run, count, last, valid, last5, stage5, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [1:0] command;
  wire [1:0] command;
  input run;
  wire run;
  input [3:0] count;
  wire [3:0] count;
  input last;
  wire last;
  output valid;
  wire valid;
  output last5;
  wire last5;
  output [17:0] stage5;
  wire [17:0] stage5;
  input clk;
  wire clk;
  wire [48:0] beat;
  wire last1;
  wire last2;
  wire last4;
  wire [9:0] stage1;
  wire [7:0] stage2;
  wire [5:0] stage4;
  wire valid1;
  wire valid2;
  wire valid4;
  wire valid5;
  schedule__core__datapath__adder_tree adder_tree (
    .advance(advance),
    .clk(clk),
    .last2(last2),
    .last4(last4),
    .rst(rst),
    .stage2(stage2),
    .stage4(stage4),
    .valid2(valid2),
    .valid4(valid4)
  );
  schedule__core__datapath__phase_rom phase_rom (
    .advance(advance),
    .clk(clk),
    .last4(last4),
    .last5(last5),
    .rst(rst),
    .stage4(stage4),
    .stage5(stage5),
    .valid4(valid4),
    .valid5(valid)
  );
  schedule__core__datapath__schedule schedule (
    .advance(advance),
    .clk(clk),
    .command(command),
    .count(count),
    .last(last),
    .last1(last1),
    .rst(rst),
    .run(run),
    .stage1(stage1),
    .valid1(valid1)
  );
  schedule__core__datapath__tables tables (
    .advance(advance),
    .clk(clk),
    .last1(last1),
    .last2(last2),
    .rst(rst),
    .stage1(stage1),
    .stage2(stage2),
    .valid1(valid1),
    .valid2(valid2)
  );
  assign beat = { { last5, stage5[13], stage5[14], stage5[14:13], {2{stage5[14]}}, stage5[15], stage5[12], stage5[15] } | 1'h0, { stage5[17:16], {5{stage5[16]}}, stage5[7], stage5[8], stage5[8:7], {2{stage5[8]}}, stage5[9], stage5[6] } | 1'h0, { stage5[9], stage5[11:10], {5{stage5[10]}}, stage5[1], stage5[2], stage5[2:1], {2{stage5[2]}}, stage5[3] } | 1'h0, { stage5[0], stage5[3], stage5[5:4], {5{stage5[4]}} } | 1'h0 };
  assign valid5 = valid;
endmodule

module schedule__core__datapath__adder_tree(rst, advance, valid2, last2, stage2, valid4, last4, stage4, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input valid2;
  wire valid2;
  input last2;
  wire last2;
  input [7:0] stage2;
  wire [7:0] stage2;
  output valid4;
  reg valid4 = 1'h0;
  output last4;
  reg last4 = 1'h0;
  output [5:0] stage4;
  reg [5:0] stage4 = 6'h00;
  input clk;
  wire clk;
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  wire _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire _12_;
  wire [5:0] _13_;
  wire _14_;
  wire _15_;
  wire [5:0] _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire _20_;
  wire _21_;
  wire _22_;
  wire _23_;
  wire _24_;
  wire _25_;
  wire _26_;
  wire [5:0] _27_;
  wire _28_;
  wire _29_;
  wire _30_;
  wire _31_;
  wire _32_;
  wire [5:0] _33_;
  wire _34_;
  wire _35_;
  reg last3 = 1'h0;
  wire lut;
  wire \lut$2 ;
  wire \lut$3 ;
  wire \lut$5 ;
  wire \lut$6 ;
  wire \lut$7 ;
  reg [5:0] stage3 = 6'h00;
  reg valid3 = 1'h0;
  assign lut = 11'h412 >> stage2[3:0];
  assign \lut$2  = 9'h124 >> stage2[3:0];
  assign \lut$3  = 11'h412 >> stage3[3:0];
  assign \lut$5  = 9'h124 >> stage3[3:0];
  assign \lut$6  = 11'h412 >> { stage3[5:4], stage3[1:0] };
  assign \lut$7  = 9'h124 >> { stage3[5:4], stage3[1:0] };
  assign _00_ = valid2 & advance;
  assign _11_ = ~ advance;
  assign _17_ = valid3 & _11_;
  assign _18_ = _00_ | _17_;
  assign _19_ = valid2 & last2;
  assign _20_ = _19_ & advance;
  assign _21_ = ~ advance;
  assign _22_ = last3 & _21_;
  assign _23_ = _20_ | _22_;
  assign _01_ = valid3 & advance;
  assign _02_ = ~ advance;
  assign _03_ = valid4 & _02_;
  assign _04_ = _01_ | _03_;
  assign _05_ = valid3 & last3;
  assign _06_ = _05_ & advance;
  assign _07_ = ~ advance;
  assign _08_ = last4 & _07_;
  assign _09_ = _06_ | _08_;
  always @(posedge clk)
    valid3 <= _10_;
  always @(posedge clk)
    last3 <= _12_;
  always @(posedge clk)
    stage3 <= _13_;
  always @(posedge clk)
    valid4 <= _14_;
  always @(posedge clk)
    last4 <= _15_;
  always @(posedge clk)
    stage4 <= _16_;
  assign _25_ = _26_ ? 1'h0 : _04_;
  assign _27_ = _28_ ? { stage2[7:4], \lut$2 , lut } : stage3;
  assign _29_ = _30_ ? 1'h0 : _23_;
  assign _31_ = _32_ ? 1'h0 : _18_;
  assign _33_ = _34_ ? { \lut$7 , \lut$6 , \lut$5 , \lut$3 , stage3[1:0] } : stage4;
  assign _35_ = _24_ ? 1'h0 : _09_;
  assign _34_ = advance;
  assign _16_ = _33_;
  assign _24_ = rst;
  assign _15_ = _35_;
  assign _26_ = rst;
  assign _14_ = _25_;
  assign _28_ = advance;
  assign _13_ = _27_;
  assign _30_ = rst;
  assign _12_ = _29_;
  assign _32_ = rst;
  assign _10_ = _31_;
endmodule

module schedule__core__datapath__phase_rom(rst, advance, valid4, last4, stage4, valid5, last5, stage5, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input valid4;
  wire valid4;
  input last4;
  wire last4;
  input [5:0] stage4;
  wire [5:0] stage4;
  output valid5;
  reg valid5 = 1'h0;
  output last5;
  reg last5 = 1'h0;
  output [17:0] stage5;
  reg [17:0] stage5 = 18'h00000;
  input clk;
  wire clk;
  wire _00_;
  wire [17:0] _01_;
  wire [17:0] _02_;
  wire [17:0] _03_;
  wire [17:0] _04_;
  wire [17:0] _05_;
  wire _06_;
  wire _07_;
  wire [17:0] _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire [17:0] _17_;
  wire _18_;
  wire _19_;
  wire _20_;
  wire _21_;
  wire _22_;
  wire lut;
  wire \lut$2 ;
  wire \lut$3 ;
  wire \lut$4 ;
  wire \lut$5 ;
  wire \lut$6 ;
  assign lut = 3'h6 >> stage4[1:0];
  assign \lut$2  = 1'h1 >> stage4[1:0];
  assign \lut$3  = 3'h6 >> stage4[3:2];
  assign \lut$4  = 1'h1 >> stage4[3:2];
  assign \lut$5  = 3'h6 >> stage4[5:4];
  assign \lut$6  = 1'h1 >> stage4[5:4];
  assign _00_ = valid4 & advance;
  assign _09_ = ~ advance;
  assign _10_ = valid5 & _09_;
  assign _11_ = _00_ | _10_;
  assign _12_ = valid4 & last4;
  assign _13_ = _12_ & advance;
  assign _14_ = ~ advance;
  assign _15_ = last5 & _14_;
  assign _16_ = _13_ | _15_;
  assign _01_ = valid4 ? { 1'h1, \lut$6 , \lut$5 , stage4[4], stage4[5], 2'h1, \lut$4 , \lut$3 , stage4[2], stage4[3], 2'h1, \lut$2 , lut, stage4[0], stage4[1], 1'h0 } : 18'h00000;
  assign _02_ = _01_ & { {18{advance}} };
  assign _03_ = ~ { {18{advance}} };
  assign _04_ = stage5 & _03_;
  assign _05_ = _02_ | _04_;
  always @(posedge clk)
    valid5 <= _06_;
  always @(posedge clk)
    last5 <= _07_;
  always @(posedge clk)
    stage5 <= _08_;
  assign _17_ = _18_ ? 18'h00000 : _05_;
  assign _19_ = _20_ ? 1'h0 : _16_;
  assign _21_ = _22_ ? 1'h0 : _11_;
  assign _18_ = rst;
  assign _08_ = _17_;
  assign _20_ = rst;
  assign _07_ = _19_;
  assign _22_ = rst;
  assign _06_ = _21_;
endmodule

module schedule__core__datapath__schedule(rst, advance, command, run, count, last, valid1, last1, stage1, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [1:0] command;
  wire [1:0] command;
  input run;
  wire run;
  input [3:0] count;
  wire [3:0] count;
  input last;
  wire last;
  output valid1;
  reg valid1 = 1'h0;
  output last1;
  reg last1 = 1'h0;
  output [9:0] stage1;
  reg [9:0] stage1 = 10'h000;
  input clk;
  wire clk;
  wire _00_;
  wire _01_;
  wire _02_;
  wire [9:0] _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  wire _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire [9:0] _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  assign _00_ = run & advance;
  assign _04_ = ~ advance;
  assign _05_ = valid1 & _04_;
  assign _06_ = _00_ | _05_;
  assign _07_ = run & last;
  assign _08_ = _07_ & advance;
  assign _09_ = ~ advance;
  assign _10_ = last1 & _09_;
  assign _11_ = _08_ | _10_;
  always @(posedge clk)
    valid1 <= _01_;
  always @(posedge clk)
    last1 <= _02_;
  always @(posedge clk)
    stage1 <= _03_;
  assign _12_ = _13_ ? { 1'h0, {2{count[3]}}, 2'h0, count[3], command, count[1:0] } : stage1;
  assign _14_ = _15_ ? 1'h0 : _11_;
  assign _16_ = _17_ ? 1'h0 : _06_;
  assign _13_ = advance;
  assign _03_ = _12_;
  assign _15_ = rst;
  assign _02_ = _14_;
  assign _17_ = rst;
  assign _01_ = _16_;
endmodule

module schedule__core__datapath__tables(rst, advance, valid1, last1, stage1, valid2, last2, stage2, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input valid1;
  wire valid1;
  input last1;
  wire last1;
  input [9:0] stage1;
  wire [9:0] stage1;
  output valid2;
  reg valid2 = 1'h0;
  output last2;
  reg last2 = 1'h0;
  output [7:0] stage2;
  reg [7:0] stage2 = 8'h00;
  input clk;
  wire clk;
  wire _00_;
  wire _01_;
  wire _02_;
  wire [7:0] _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  wire _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire [7:0] _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire lut;
  wire \lut$2 ;
  wire \lut$3 ;
  wire \lut$4 ;
  wire \lut$5 ;
  wire \lut$6 ;
  wire \lut$7 ;
  wire \lut$8 ;
  assign lut = 11'h412 >> { stage1[9:8], stage1[3:2] };
  assign \lut$2  = 9'h124 >> { stage1[9:8], stage1[3:2] };
  assign \lut$3  = 11'h420 >> { stage1[1:0], stage1[7:6] };
  assign \lut$4  = 10'h240 >> { stage1[1:0], stage1[7:6] };
  assign \lut$5  = 11'h412 >> { stage1[1:0], stage1[5:4] };
  assign \lut$6  = 9'h124 >> { stage1[1:0], stage1[5:4] };
  assign \lut$7  = 9'h124 >> { stage1[1:0], stage1[5:4] };
  assign \lut$8  = 11'h412 >> { stage1[1:0], stage1[5:4] };
  assign _00_ = valid1 & advance;
  assign _04_ = ~ advance;
  assign _05_ = valid2 & _04_;
  assign _06_ = _00_ | _05_;
  assign _07_ = valid1 & last1;
  assign _08_ = _07_ & advance;
  assign _09_ = ~ advance;
  assign _10_ = last2 & _09_;
  assign _11_ = _08_ | _10_;
  always @(posedge clk)
    valid2 <= _01_;
  always @(posedge clk)
    last2 <= _02_;
  always @(posedge clk)
    stage2 <= _03_;
  assign _12_ = _13_ ? { \lut$8 , \lut$7 , \lut$6 , \lut$5 , \lut$4 , \lut$3 , \lut$2 , lut } : stage2;
  assign _14_ = _15_ ? 1'h0 : _11_;
  assign _16_ = _17_ ? 1'h0 : _06_;
  assign _13_ = advance;
  assign _03_ = _12_;
  assign _15_ = rst;
  assign _02_ = _14_;
  assign _17_ = rst;
  assign _01_ = _16_;
endmodule
/* verilator lint_restore */
