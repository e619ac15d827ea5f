// payload: a generator core for a complete complementary code.
// q = 4, N = 2, L = 8; latency 5 clocks. payload.md is its datasheet.
// Made by paraseq from payload.toml: change that file and build again.

// The attributes tell Vivado's block designer of the interfaces. Other tools pass over them.
module payload (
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

  payload__core payload__core_0 (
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
module payload__core(s_axis_cmd_tdata, m_axis_tready, clk, rst, s_axis_cmd_tready, m_axis_tvalid, m_axis_tdata, m_axis_tlast, event_bad_command, s_axis_cmd_tvalid);
  input [55:0] s_axis_cmd_tdata;
  wire [55:0] s_axis_cmd_tdata;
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
  output [7:0] m_axis_tdata;
  wire [7:0] m_axis_tdata;
  output m_axis_tlast;
  wire m_axis_tlast;
  output event_bad_command;
  wire event_bad_command;
  input s_axis_cmd_tvalid;
  wire s_axis_cmd_tvalid;
  wire _0_;
  wire [3:0] _1_;
  wire advance;
  wire \advance$21 ;
  wire \advance$24 ;
  wire \advance$27 ;
  wire bad;
  wire bad_command;
  wire [4:0] beat;
  wire [55:0] cmd__payload;
  wire [55:0] \cmd__payload$14 ;
  wire cmd__ready;
  wire \cmd__ready$16 ;
  wire cmd__valid;
  wire \cmd__valid$18 ;
  wire [9:0] command;
  wire [1:0] count;
  wire [1:0] \count$31 ;
  wire [9:0] current;
  wire last;
  wire \last$23 ;
  wire \last$29 ;
  wire [4:0] out__payload;
  wire out__ready;
  wire out__valid;
  wire run;
  wire \run$26 ;
  wire \run$28 ;
  wire valid;
  assign _0_ = ~ m_axis_tvalid;
  assign advance = _0_ | m_axis_tready;
  payload__core__commands commands (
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
  payload__core__counter counter (
    .advance(advance),
    .clk(clk),
    .count(count),
    .last(last),
    .rst(rst),
    .run(run)
  );
  payload__core__datapath datapath (
    .advance(advance),
    .clk(clk),
    .command(command),
    .count(count),
    .last(last),
    .last3(m_axis_tlast),
    .rst(rst),
    .run(run),
    .stage3(_1_),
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
  assign out__payload = { m_axis_tlast, _1_ };
  assign beat = { m_axis_tlast, _1_ };
  assign m_axis_tdata = { 4'h0, _1_ };
endmodule

module payload__core__commands(cmd__payload, clk, rst, advance, cmd__ready, bad, active, run, last, cmd__valid);
  input [55:0] cmd__payload;
  wire [55:0] cmd__payload;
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
  output [9:0] active;
  reg [9:0] active = 10'h000;
  output run;
  reg run = 1'h0;
  input last;
  wire last;
  input cmd__valid;
  wire cmd__valid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire [9:0] _03_;
  wire [9:0] _04_;
  wire [9:0] _05_;
  wire [9:0] _06_;
  wire _07_;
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
  wire [9:0] _18_;
  wire _19_;
  wire [9:0] _20_;
  wire _21_;
  wire _22_;
  wire _23_;
  wire [9:0] _24_;
  wire [9:0] _25_;
  wire [9:0] _26_;
  wire [9:0] _27_;
  wire _28_;
  wire _29_;
  wire _30_;
  wire [9:0] _31_;
  wire _32_;
  wire _33_;
  wire _34_;
  wire [9:0] _35_;
  wire _36_;
  wire _37_;
  wire _38_;
  wire arrives;
  wire [9:0] current;
  reg full = 1'h0;
  reg [9:0] held = 10'h000;
  wire take;
  wire waits;
  assign _00_ = cmd__valid & cmd__ready;
  assign _24_ = { cmd__payload[49:48], cmd__payload[41:40], cmd__payload[33:32], cmd__payload[17:16], cmd__payload[8], cmd__payload[0] } & { {10{arrives}} };
  assign _25_ = ~ { {10{arrives}} };
  assign _26_ = held & _25_;
  assign _27_ = _24_ | _26_;
  assign _28_ = ~ take;
  assign _01_ = full & _28_;
  assign _02_ = arrives | _01_;
  assign _03_ = held & { {10{take}} };
  assign _04_ = ~ { {10{take}} };
  assign _05_ = active & _04_;
  assign _06_ = _03_ | _05_;
  assign _07_ = full & take;
  assign _08_ = ~ take;
  assign _09_ = run & _08_;
  assign _10_ = _07_ | _09_;
  assign _14_ = ~ full;
  assign arrives = _13_ & _14_;
  assign _15_ = ~ run;
  assign _16_ = _15_ | last;
  assign take = advance & _16_;
  assign cmd__ready = ~ full;
  always @(posedge clk)
    bad <= 1'h0;
  always @(posedge clk)
    held <= _18_;
  always @(posedge clk)
    full <= _19_;
  always @(posedge clk)
    active <= _20_;
  always @(posedge clk)
    run <= _21_;
  assign _29_ = _30_ ? 1'h0 : _10_;
  assign _31_ = _32_ ? 10'h000 : _06_;
  assign _33_ = _34_ ? 1'h0 : _02_;
  assign _35_ = _36_ ? 10'h000 : _27_;
  assign waits = full;
  assign current = active;
  assign _30_ = rst;
  assign _21_ = _29_;
  assign _32_ = rst;
  assign _20_ = _31_;
  assign _34_ = rst;
  assign _19_ = _33_;
  assign _36_ = rst;
  assign _18_ = _35_;
  assign _38_ = rst;
  assign _17_ = _37_;
  assign _11_ = 1'h1;
  assign _22_ = 1'h0;
  assign _23_ = 1'h0;
  assign _12_ = 1'h1;
  assign _13_ = cmd__valid;
  assign _37_ = _23_;
endmodule

module payload__core__counter(rst, advance, run, count, last, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input run;
  wire run;
  output [1:0] count;
  reg [1:0] count = 2'h0;
  output last;
  reg last = 1'h0;
  input clk;
  wire clk;
  wire [1:0] _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire [1:0] _05_;
  wire _06_;
  wire _07_;
  wire [1:0] _08_;
  wire [1:0] _09_;
  wire [1:0] _10_;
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
  wire about_to_wrap;
  reg carry = 1'h0;
  wire lut;
  wire \lut$5 ;
  wire step;
  assign step = advance & run;
  assign lut = 1'h1 >> count[0];
  assign \lut$5  = 3'h6 >> count;
  assign about_to_wrap = count == 2'h2;
  assign _00_ = { \lut$5 , lut } & { {2{step}} };
  assign _08_ = ~ { {2{step}} };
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
  assign _20_ = _21_ ? 2'h0 : _10_;
  assign _17_ = rst;
  assign _07_ = _16_;
  assign _19_ = rst;
  assign _06_ = _18_;
  assign _21_ = rst;
  assign _05_ = _20_;
  assign _15_ = about_to_wrap;
endmodule

module payload__core__datapath(rst, advance, command, run, count, last, valid, last3, stage3, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [9:0] command;
  wire [9:0] command;
  input run;
  wire run;
  input [1:0] count;
  wire [1:0] count;
  input last;
  wire last;
  output valid;
  wire valid;
  output last3;
  wire last3;
  output [3:0] stage3;
  wire [3:0] stage3;
  input clk;
  wire clk;
  wire [4:0] beat;
  wire last1;
  wire [7:0] stage1;
  wire valid1;
  wire valid3;
  payload__core__datapath__adder_tree adder_tree (
    .advance(advance),
    .clk(clk),
    .last1(last1),
    .last3(last3),
    .rst(rst),
    .stage1(stage1),
    .stage3(stage3),
    .valid1(valid1),
    .valid3(valid)
  );
  payload__core__datapath__tables tables (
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
  assign beat = { last3, stage3 };
  assign valid3 = valid;
endmodule

module payload__core__datapath__adder_tree(rst, advance, valid1, last1, stage1, valid3, last3, stage3, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input valid1;
  wire valid1;
  input last1;
  wire last1;
  input [7:0] stage1;
  wire [7:0] stage1;
  output valid3;
  reg valid3 = 1'h0;
  output last3;
  reg last3 = 1'h0;
  output [3:0] stage3;
  reg [3:0] stage3 = 4'h0;
  input clk;
  wire clk;
  wire _00_;
  wire [2:0] _01_;
  wire [2:0] _02_;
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
  wire [2:0] _13_;
  wire [2:0] _14_;
  wire [2:0] _15_;
  wire _16_;
  wire _17_;
  wire [5:0] _18_;
  wire _19_;
  wire _20_;
  wire [3:0] _21_;
  wire _22_;
  wire _23_;
  wire _24_;
  wire _25_;
  wire _26_;
  wire _27_;
  wire _28_;
  wire _29_;
  wire _30_;
  wire _31_;
  wire [3:0] _32_;
  wire _33_;
  wire _34_;
  wire _35_;
  wire _36_;
  wire _37_;
  wire [5:0] _38_;
  wire _39_;
  wire _40_;
  reg last2 = 1'h0;
  reg [5:0] stage2 = 6'h00;
  reg valid2 = 1'h0;
  assign _00_ = valid1 & advance;
  assign _11_ = ~ advance;
  assign _22_ = valid2 & _11_;
  assign _23_ = _00_ | _22_;
  assign _24_ = valid1 & last1;
  assign _25_ = _24_ & advance;
  assign _26_ = ~ advance;
  assign _27_ = last2 & _26_;
  assign _28_ = _25_ | _27_;
  assign _01_ = stage1[1:0] + stage1[3:2];
  assign _02_ = stage1[5:4] + stage1[7:6];
  assign _03_ = valid2 & advance;
  assign _04_ = ~ advance;
  assign _05_ = valid3 & _04_;
  assign _06_ = _03_ | _05_;
  assign _07_ = valid2 & last2;
  assign _08_ = _07_ & advance;
  assign _09_ = ~ advance;
  assign _10_ = last3 & _09_;
  assign _12_ = _08_ | _10_;
  assign _13_ = stage2[1:0] + stage2[3:2];
  assign _14_ = stage2[1:0] + stage2[5:4];
  assign _15_ = _14_[1:0] + 1'h1;
  always @(posedge clk)
    valid2 <= _16_;
  always @(posedge clk)
    last2 <= _17_;
  always @(posedge clk)
    stage2 <= _18_;
  always @(posedge clk)
    valid3 <= _19_;
  always @(posedge clk)
    last3 <= _20_;
  always @(posedge clk)
    stage3 <= _21_;
  assign _32_ = _33_ ? { _15_[1:0], _13_[1:0] } : stage3;
  assign _30_ = _31_ ? 1'h0 : _23_;
  assign _34_ = _35_ ? 1'h0 : _12_;
  assign _36_ = _37_ ? 1'h0 : _06_;
  assign _38_ = _39_ ? { _02_[1:0], stage1[5:4], _01_[1:0] } : stage2;
  assign _40_ = _29_ ? 1'h0 : _28_;
  assign _33_ = advance;
  assign _21_ = _32_;
  assign _35_ = rst;
  assign _20_ = _34_;
  assign _37_ = rst;
  assign _19_ = _36_;
  assign _39_ = advance;
  assign _18_ = _38_;
  assign _29_ = rst;
  assign _17_ = _40_;
  assign _31_ = rst;
  assign _16_ = _30_;
endmodule

module payload__core__datapath__tables(rst, advance, command, run, count, last, valid1, last1, stage1, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [9:0] command;
  wire [9:0] command;
  input run;
  wire run;
  input [1:0] count;
  wire [1:0] count;
  input last;
  wire last;
  output valid1;
  reg valid1 = 1'h0;
  output last1;
  reg last1 = 1'h0;
  output [7:0] stage1;
  reg [7:0] stage1 = 8'h00;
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
  wire \lut$3 ;
  wire \lut$4 ;
  wire \lut$5 ;
  wire \lut$6 ;
  wire \lut$7 ;
  wire \lut$8 ;
  assign lut = 3'h6 >> { count[1], command[2] };
  assign \lut$3  = 15'h69cc >> { count, command[3:2] };
  assign \lut$4  = 4'h8 >> { count[1], command[8] };
  assign \lut$5  = 7'h60 >> { count[1], command[9], command[0] };
  assign \lut$6  = 4'h8 >> { count[0], command[6] };
  assign \lut$7  = 4'h8 >> { count[0], command[7] };
  assign \lut$8  = 8'h96 >> { count[0], command[1], command[5] };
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
  assign _12_ = _13_ ? { \lut$8 , command[4], \lut$7 , \lut$6 , \lut$5 , \lut$4 , \lut$3 , lut } : stage1;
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
