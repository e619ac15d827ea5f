// generator: a generator core for a complete complementary code.
// q = 2, N = 2, L = 512; latency 5 clocks. generator.md is its datasheet.
// Made by paraseq from generator.toml: change that file and build again.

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
    input  wire [31:0]   s_axis_cmd_tdata,    // col, row and phase, from bit 0
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire          m_axis_tvalid,       // tdata is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire          m_axis_tready,       // tdata is taken if it is valid
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [7:0]    m_axis_tdata,        // 8 x phase, the earliest in the lowest bits
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire          m_axis_tlast,        // the frame's last beat
    output wire          event_bad_command    // a command was out of range
);

  generator__core generator__core_0 (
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
module generator__core(s_axis_cmd_tdata, m_axis_tready, clk, rst, s_axis_cmd_tready, m_axis_tvalid, m_axis_tdata, m_axis_tlast, event_bad_command, s_axis_cmd_tvalid);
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
  output [7:0] m_axis_tdata;
  wire [7:0] m_axis_tdata;
  output m_axis_tlast;
  wire m_axis_tlast;
  output event_bad_command;
  wire event_bad_command;
  input s_axis_cmd_tvalid;
  wire s_axis_cmd_tvalid;
  wire _0_;
  wire advance;
  wire \advance$21 ;
  wire \advance$24 ;
  wire \advance$27 ;
  wire bad;
  wire bad_command;
  wire [8:0] beat;
  wire [31:0] cmd__payload;
  wire [31:0] \cmd__payload$14 ;
  wire cmd__ready;
  wire \cmd__ready$16 ;
  wire cmd__valid;
  wire \cmd__valid$18 ;
  wire [2:0] command;
  wire [5:0] count;
  wire [5:0] \count$31 ;
  wire [2:0] current;
  wire last;
  wire \last$23 ;
  wire \last$29 ;
  wire [8:0] out__payload;
  wire out__ready;
  wire out__valid;
  wire run;
  wire \run$26 ;
  wire \run$28 ;
  wire valid;
  assign _0_ = ~ m_axis_tvalid;
  assign advance = _0_ | m_axis_tready;
  generator__core__commands commands (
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
  generator__core__counter counter (
    .advance(advance),
    .clk(clk),
    .count(count),
    .last(last),
    .rst(rst),
    .run(run)
  );
  generator__core__datapath datapath (
    .advance(advance),
    .clk(clk),
    .command(command),
    .count(count),
    .last(last),
    .last3(m_axis_tlast),
    .rst(rst),
    .run(run),
    .stage3(m_axis_tdata),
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
  assign out__payload = { m_axis_tlast, m_axis_tdata };
  assign beat = { m_axis_tlast, m_axis_tdata };
endmodule

module generator__core__commands(cmd__payload, clk, rst, advance, cmd__ready, bad, active, run, last, cmd__valid);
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
  output [2:0] active;
  reg [2:0] active = 3'h0;
  output run;
  reg run = 1'h0;
  input last;
  wire last;
  input cmd__valid;
  wire cmd__valid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire [2:0] _03_;
  wire [2:0] _04_;
  wire [2:0] _05_;
  wire [2:0] _06_;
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
  wire [2:0] _18_;
  wire _19_;
  wire [2:0] _20_;
  wire _21_;
  wire _22_;
  wire _23_;
  wire [2:0] _24_;
  wire [2:0] _25_;
  wire [2:0] _26_;
  wire [2:0] _27_;
  wire _28_;
  wire _29_;
  wire _30_;
  wire [2:0] _31_;
  wire _32_;
  wire _33_;
  wire _34_;
  wire [2:0] _35_;
  wire _36_;
  wire _37_;
  wire _38_;
  wire arrives;
  wire [2:0] current;
  reg full = 1'h0;
  reg [2:0] held = 3'h0;
  wire take;
  wire waits;
  assign _00_ = cmd__valid & cmd__ready;
  assign _24_ = { cmd__payload[16], cmd__payload[8], cmd__payload[0] } & { {3{arrives}} };
  assign _25_ = ~ { {3{arrives}} };
  assign _26_ = held & _25_;
  assign _27_ = _24_ | _26_;
  assign _28_ = ~ take;
  assign _01_ = full & _28_;
  assign _02_ = arrives | _01_;
  assign _03_ = held & { {3{take}} };
  assign _04_ = ~ { {3{take}} };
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
  assign _31_ = _32_ ? 3'h0 : _06_;
  assign _33_ = _34_ ? 1'h0 : _02_;
  assign _35_ = _36_ ? 3'h0 : _27_;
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

module generator__core__counter(rst, advance, run, count, last, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input run;
  wire run;
  output [5:0] count;
  reg [5:0] count = 6'h00;
  output last;
  reg last = 1'h0;
  input clk;
  wire clk;
  wire _00_;
  wire [1:0] _01_;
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
  wire [5:0] _12_;
  wire _13_;
  wire _14_;
  wire [3:0] _15_;
  wire [3:0] _16_;
  wire [3:0] _17_;
  wire [3:0] _18_;
  wire [1:0] _19_;
  wire [1:0] _20_;
  wire [1:0] _21_;
  wire _22_;
  wire _23_;
  wire _24_;
  wire _25_;
  wire [1:0] _26_;
  wire _27_;
  wire [3:0] _28_;
  wire _29_;
  wire about_to_wrap;
  reg carry = 1'h0;
  wire full1;
  wire lut;
  wire \lut$10 ;
  wire \lut$11 ;
  wire \lut$12 ;
  wire \lut$8 ;
  wire \lut$9 ;
  wire step;
  wire \step$5 ;
  assign _00_ = count[5:4] == 2'h3;
  assign step = advance & run;
  assign \step$5  = advance & _11_;
  assign lut = 1'h1 >> count[0];
  assign \lut$8  = 3'h6 >> count[1:0];
  assign \lut$9  = 7'h78 >> count[2:0];
  assign \lut$10  = 15'h7f80 >> count[3:0];
  assign \lut$11  = 1'h1 >> count[4];
  assign \lut$12  = 3'h6 >> count[5:4];
  assign about_to_wrap = count[3:0] == 4'he;
  assign _15_ = { \lut$10 , \lut$9 , \lut$8 , lut } & { {4{step}} };
  assign _16_ = ~ { {4{step}} };
  assign _17_ = count[3:0] & _16_;
  assign _18_ = _15_ | _17_;
  assign _19_ = { \lut$12 , \lut$11  } & { {2{\step$5 }} };
  assign _20_ = ~ { {2{\step$5 }} };
  assign _21_ = count[5:4] & _20_;
  assign _01_ = _19_ | _21_;
  assign _02_ = about_to_wrap & step;
  assign _03_ = ~ step;
  assign _04_ = carry & _03_;
  assign _05_ = _02_ | _04_;
  assign _06_ = about_to_wrap & full1;
  assign _07_ = _06_ & step;
  assign _08_ = ~ step;
  assign _09_ = last & _08_;
  assign _10_ = _07_ | _09_;
  always @(posedge clk)
    count <= _12_;
  always @(posedge clk)
    carry <= _13_;
  always @(posedge clk)
    last <= _14_;
  assign _22_ = _23_ ? 1'h0 : _10_;
  assign _24_ = _25_ ? 1'h0 : _05_;
  assign _26_ = _27_ ? 2'h0 : _01_;
  assign _28_ = _29_ ? 4'h0 : _18_;
  assign _23_ = rst;
  assign _14_ = _22_;
  assign _25_ = rst;
  assign _13_ = _24_;
  assign _27_ = rst;
  assign _12_[5:4] = _26_;
  assign _29_ = rst;
  assign _12_[3:0] = _28_;
  assign full1 = _00_;
  assign _11_ = carry;
endmodule

module generator__core__datapath(rst, advance, command, run, count, last, valid, last3, stage3, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [2:0] command;
  wire [2:0] command;
  input run;
  wire run;
  input [5:0] count;
  wire [5:0] count;
  input last;
  wire last;
  output valid;
  wire valid;
  output last3;
  wire last3;
  output [7:0] stage3;
  wire [7:0] stage3;
  input clk;
  wire clk;
  wire [8:0] beat;
  wire last1;
  wire [5:0] stage1;
  wire valid1;
  wire valid3;
  generator__core__datapath__adder_tree adder_tree (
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
  generator__core__datapath__tables tables (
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

module generator__core__datapath__adder_tree(rst, advance, valid1, last1, stage1, valid3, last3, stage3, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input valid1;
  wire valid1;
  input last1;
  wire last1;
  input [5:0] stage1;
  wire [5:0] stage1;
  output valid3;
  reg valid3 = 1'h0;
  output last3;
  reg last3 = 1'h0;
  output [7:0] stage3;
  reg [7:0] stage3 = 8'h00;
  input clk;
  wire clk;
  wire _000_;
  wire _001_;
  wire _002_;
  wire _003_;
  wire _004_;
  wire _005_;
  wire _006_;
  wire _007_;
  wire [4:0] _008_;
  wire [4:0] _009_;
  wire [4:0] _010_;
  wire _011_;
  wire [4:0] _012_;
  wire _013_;
  wire _014_;
  wire _015_;
  wire _016_;
  wire _017_;
  wire _018_;
  wire _019_;
  wire _020_;
  wire _021_;
  wire _022_;
  wire _023_;
  wire _024_;
  wire _025_;
  wire _026_;
  wire _027_;
  wire _028_;
  wire [7:0] _029_;
  wire [7:0] _030_;
  wire [7:0] _031_;
  wire [7:0] _032_;
  wire _033_;
  wire _034_;
  wire _035_;
  wire [4:0] _036_;
  wire _037_;
  wire _038_;
  wire [7:0] _039_;
  wire _040_;
  wire _041_;
  wire _042_;
  wire _043_;
  wire _044_;
  wire _045_;
  wire _046_;
  wire _047_;
  wire _048_;
  wire [7:0] _049_;
  wire _050_;
  wire _051_;
  wire _052_;
  wire _053_;
  wire _054_;
  wire [4:0] _055_;
  wire _056_;
  wire _057_;
  reg last2 = 1'h0;
  reg [4:0] stage2 = 5'h00;
  reg valid2 = 1'h0;
  assign _000_ = valid1 & advance;
  assign _011_ = ~ advance;
  assign _022_ = valid2 & _011_;
  assign _033_ = _000_ | _022_;
  assign _040_ = valid1 & last1;
  assign _041_ = _040_ & advance;
  assign _042_ = ~ advance;
  assign _043_ = last2 & _042_;
  assign _044_ = _041_ | _043_;
  assign _001_ = stage1[0] ^ stage1[1];
  assign _002_ = _001_ ^ stage1[2];
  assign _003_ = stage1[0] ^ stage1[1];
  assign _004_ = _003_ ^ stage1[2];
  assign _005_ = _004_ ^ stage1[3];
  assign _006_ = stage1[4] ^ stage1[5];
  assign _008_ = { _007_, stage1[5:4], _005_, _002_ } & { {5{advance}} };
  assign _009_ = ~ { {5{advance}} };
  assign _010_ = stage2 & _009_;
  assign _012_ = _008_ | _010_;
  assign _013_ = valid2 & advance;
  assign _014_ = ~ advance;
  assign _015_ = valid3 & _014_;
  assign _016_ = _013_ | _015_;
  assign _017_ = valid2 & last2;
  assign _018_ = _017_ & advance;
  assign _019_ = ~ advance;
  assign _020_ = last3 & _019_;
  assign _021_ = _018_ | _020_;
  assign _023_ = stage2[0] ^ stage2[2];
  assign _024_ = stage2[1] ^ stage2[2];
  assign _025_ = stage2[0] ^ stage2[3];
  assign _026_ = stage2[1] ^ stage2[3];
  assign _027_ = stage2[0] ^ stage2[4];
  assign _028_ = stage2[1] ^ stage2[4];
  assign _029_ = { _028_, _027_, _026_, _025_, _024_, _023_, stage2[1:0] } & { {8{advance}} };
  assign _030_ = ~ { {8{advance}} };
  assign _031_ = stage3 & _030_;
  assign _032_ = _029_ | _031_;
  always @(posedge clk)
    valid2 <= _034_;
  always @(posedge clk)
    last2 <= _035_;
  always @(posedge clk)
    stage2 <= _036_;
  always @(posedge clk)
    valid3 <= _037_;
  always @(posedge clk)
    last3 <= _038_;
  always @(posedge clk)
    stage3 <= _039_;
  assign _045_ = ~ _006_;
  assign _049_ = _050_ ? 8'h00 : _032_;
  assign _047_ = _048_ ? 1'h0 : _033_;
  assign _051_ = _052_ ? 1'h0 : _021_;
  assign _053_ = _054_ ? 1'h0 : _016_;
  assign _055_ = _056_ ? 5'h00 : _012_;
  assign _057_ = _046_ ? 1'h0 : _044_;
  assign _050_ = rst;
  assign _039_ = _049_;
  assign _052_ = rst;
  assign _038_ = _051_;
  assign _054_ = rst;
  assign _037_ = _053_;
  assign _056_ = rst;
  assign _036_ = _055_;
  assign _046_ = rst;
  assign _035_ = _057_;
  assign _048_ = rst;
  assign _034_ = _047_;
  assign _007_ = _045_;
endmodule

module generator__core__datapath__tables(rst, advance, command, run, count, last, valid1, last1, stage1, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [2:0] command;
  wire [2:0] command;
  input run;
  wire run;
  input [5:0] count;
  wire [5:0] count;
  input last;
  wire last;
  output valid1;
  reg valid1 = 1'h0;
  output last1;
  reg last1 = 1'h0;
  output [5:0] stage1;
  reg [5:0] stage1 = 6'h00;
  input clk;
  wire clk;
  wire _00_;
  wire [5:0] _01_;
  wire [5:0] _02_;
  wire [5:0] _03_;
  wire [5:0] _04_;
  wire _05_;
  wire _06_;
  wire [5:0] _07_;
  wire _08_;
  wire _09_;
  wire _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire [5:0] _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire _20_;
  wire _21_;
  wire lut;
  wire \lut$3 ;
  wire \lut$4 ;
  wire \lut$5 ;
  assign lut = 7'h6a >> { count[0], command[1], command[2] };
  assign \lut$3  = 16'hca60 >> count[4:1];
  assign \lut$4  = 4'h8 >> { count[2], command[0] };
  assign \lut$5  = 3'h6 >> { count[5], count[0] };
  assign _00_ = run & advance;
  assign _08_ = ~ advance;
  assign _09_ = valid1 & _08_;
  assign _10_ = _00_ | _09_;
  assign _11_ = run & last;
  assign _12_ = _11_ & advance;
  assign _13_ = ~ advance;
  assign _14_ = last1 & _13_;
  assign _15_ = _12_ | _14_;
  assign _01_ = { count[4], count[5], \lut$5 , \lut$4 , \lut$3 , lut } & { {6{advance}} };
  assign _02_ = ~ { {6{advance}} };
  assign _03_ = stage1 & _02_;
  assign _04_ = _01_ | _03_;
  always @(posedge clk)
    valid1 <= _05_;
  always @(posedge clk)
    last1 <= _06_;
  always @(posedge clk)
    stage1 <= _07_;
  assign _16_ = _17_ ? 6'h00 : _04_;
  assign _18_ = _19_ ? 1'h0 : _15_;
  assign _20_ = _21_ ? 1'h0 : _10_;
  assign _17_ = rst;
  assign _07_ = _16_;
  assign _19_ = rst;
  assign _06_ = _18_;
  assign _21_ = rst;
  assign _05_ = _20_;
endmodule
/* verilator lint_restore */
