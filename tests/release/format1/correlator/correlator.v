// correlator: a correlator core for a complete complementary code.
// q = 4, N = 2, L = 8; latency 4 clocks. correlator.md is its datasheet.
// Made by paraseq from correlator.toml: change that file and build again.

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

  correlator__core correlator__core_0 (
      .clk(aclk),
      .rst(!aresetn),
      .s_axis_tvalid(s_axis_tvalid),
      .s_axis_tready(s_axis_tready),
      .s_axis_tdata(s_axis_tdata),
      .s_axis_tlast(s_axis_tlast),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tlast(m_axis_tlast)
  );

endmodule

// The rest is machine-made, and relies on Verilog's rules for operand widths.
/* verilator lint_save */
/* verilator lint_off WIDTH */
module correlator__core(s_axis_tdata, s_axis_tlast, m_axis_tready, clk, rst, s_axis_tready, m_axis_tvalid, m_axis_tdata, m_axis_tlast, s_axis_tvalid);
  input [7:0] s_axis_tdata;
  wire [7:0] s_axis_tdata;
  input s_axis_tlast;
  wire s_axis_tlast;
  input m_axis_tready;
  wire m_axis_tready;
  input clk;
  wire clk;
  input rst;
  wire rst;
  output s_axis_tready;
  wire s_axis_tready;
  output m_axis_tvalid;
  wire m_axis_tvalid;
  output [31:0] m_axis_tdata;
  wire [31:0] m_axis_tdata;
  output m_axis_tlast;
  wire m_axis_tlast;
  input s_axis_tvalid;
  wire s_axis_tvalid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire [23:0] _05_;
  wire _06_;
  wire _07_;
  reg \$signal  = 1'h0;
  wire advance;
  wire [4:0] beat;
  reg [4:0] held = 5'h00;
  wire [4:0] inp__payload;
  wire inp__ready;
  wire inp__valid;
  wire [32:0] out__payload;
  wire out__ready;
  wire out__valid;
  wire [3:0] padding;
  wire signed [5:0] sum;
  wire signed [5:0] \sum$20 ;
  wire signed [5:0] \sum$21 ;
  wire signed [5:0] \sum$22 ;
  wire signed [3:0] \sum$27 ;
  wire signed [3:0] \sum$28 ;
  wire signed [4:0] \sum$30 ;
  wire signed [4:0] \sum$31 ;
  wire signed [4:0] \sum$32 ;
  wire signed [4:0] \sum$33 ;
  wire signed [5:0] \sum$35 ;
  wire signed [5:0] \sum$36 ;
  wire signed [5:0] \sum$37 ;
  wire signed [5:0] \sum$38 ;
  wire [1:0] valid_and_last0;
  wire [1:0] valid_and_last1;
  wire [1:0] valid_and_last2;
  wire [1:0] valid_and_last3;
  assign s_axis_tready = ~ \$signal ;
  assign _01_ = \$signal  | s_axis_tvalid;
  assign _02_ = ~ advance;
  assign _03_ = _01_ & _02_;
  always @(posedge clk)
    held <= beat;
  always @(posedge clk)
    \$signal  <= _04_;
  assign _00_ = ~ valid_and_last3[0];
  assign advance = _00_ | m_axis_tready;
  assign beat = \$signal  ? held : inp__payload;
  assign _06_ = _07_ ? 1'h0 : _03_;
  correlator__core__layer0 layer0 (
    .advance(advance),
    .beat(beat),
    .clk(clk),
    .\first$7 (\sum$28 ),
    .inp__valid(s_axis_tvalid),
    .\port$70$0 (\$signal ),
    .rst(rst),
    .sum(\sum$27 ),
    .valid_and_last0(valid_and_last0)
  );
  correlator__core__layer1 layer1 (
    .advance(advance),
    .clk(clk),
    .rst(rst),
    .sum(\sum$27 ),
    .\sum$10 (\sum$32 ),
    .\sum$12 (\sum$33 ),
    .\sum$13 (\sum$30 ),
    .\sum$14 (\sum$31 ),
    .\sum$5 (\sum$28 ),
    .valid_and_last0(valid_and_last0),
    .valid_and_last1(valid_and_last1)
  );
  correlator__core__layer2 layer2 (
    .advance(advance),
    .clk(clk),
    .rst(rst),
    .sum(\sum$30 ),
    .\sum$11 (\sum$35 ),
    .\sum$14 (\sum$36 ),
    .\sum$15 (\sum$37 ),
    .\sum$16 (\sum$38 ),
    .\sum$5 (\sum$31 ),
    .\sum$8 (\sum$32 ),
    .\sum$9 (\sum$33 ),
    .valid_and_last1(valid_and_last1),
    .valid_and_last2(valid_and_last2)
  );
  correlator__core__layer3 layer3 (
    .advance(advance),
    .clk(clk),
    .last(_05_),
    .rst(rst),
    .sum(\sum$35 ),
    .\sum$5 (\sum$36 ),
    .\sum$6 (\sum$37 ),
    .\sum$7 (\sum$38 ),
    .valid_and_last2(valid_and_last2),
    .valid_and_last3(valid_and_last3)
  );
  assign out__valid = valid_and_last3[0];
  assign out__ready = m_axis_tready;
  assign inp__ready = s_axis_tready;
  assign out__payload = { valid_and_last3[1], {2{_05_[23]}}, _05_[23:17], _05_[17], _05_[17:11], _05_[11], _05_[11:5], _05_[5], _05_[5:0] };
  assign sum = _05_[5:0];
  assign \sum$20  = _05_[11:6];
  assign \sum$21  = _05_[17:12];
  assign \sum$22  = _05_[23:18];
  assign inp__valid = s_axis_tvalid;
  assign padding = s_axis_tdata[7:4];
  assign m_axis_tvalid = valid_and_last3[0];
  assign m_axis_tdata = { {2{_05_[23]}}, _05_[23:17], _05_[17], _05_[17:11], _05_[11], _05_[11:5], _05_[5], _05_[5:0] };
  assign m_axis_tlast = valid_and_last3[1];
  assign inp__payload[4] = s_axis_tlast;
  assign inp__payload[3:0] = s_axis_tdata[3:0];
  assign _07_ = rst;
  assign _04_ = _06_;
endmodule

module correlator__core__layer0(clk, rst, advance, beat, \port$70$0 , valid_and_last0, \first$7 , sum, inp__valid);
  input clk;
  wire clk;
  input rst;
  wire rst;
  input advance;
  wire advance;
  input [4:0] beat;
  wire [4:0] beat;
  input \port$70$0 ;
  wire \port$70$0 ;
  output [1:0] valid_and_last0;
  reg [1:0] valid_and_last0 = 2'h0;
  output [3:0] \first$7 ;
  wire [3:0] \first$7 ;
  output signed [3:0] sum;
  wire signed [3:0] sum;
  input inp__valid;
  wire inp__valid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire [1:0] _04_;
  wire [1:0] _05_;
  wire [1:0] _06_;
  wire [1:0] _07_;
  wire [1:0] _08_;
  wire [1:0] _09_;
  wire _10_;
  wire \$signal ;
  wire [3:0] first;
  wire [3:0] last;
  wire [3:0] \last$11 ;
  wire shift;
  wire \shift$6 ;
  wire \shift$9 ;
  wire signed [3:0] \sum$12 ;
  assign _00_ = \port$70$0  | inp__valid;
  assign shift = advance & _00_;
  assign _01_ = \port$70$0  | inp__valid;
  assign _02_ = \port$70$0  | inp__valid;
  assign _03_ = _02_ & beat[4];
  assign _04_ = { _03_, _01_ } & { {2{advance}} };
  assign _05_ = ~ { {2{advance}} };
  assign _06_ = valid_and_last0 & _05_;
  assign _07_ = _04_ | _06_;
  always @(posedge clk)
    valid_and_last0 <= _08_;
  assign _09_ = _10_ ? 2'h0 : _07_;
  correlator__core__layer0__delay0_0 delay0_0 (
    .clk(clk),
    .first(beat[3:0]),
    .rst(rst),
    .shift(shift),
    .word0(\first$7 )
  );
  correlator__core__layer0__delay1_1 delay1_1 (
    .clk(clk),
    .first(\first$7 ),
    .rst(rst),
    .shift(shift),
    .word0(sum)
  );
  assign \$signal  = \port$70$0 ;
  assign first = beat[3:0];
  assign \shift$6  = shift;
  assign last = \first$7 ;
  assign \shift$9  = shift;
  assign \last$11  = sum;
  assign \sum$12  = \first$7 ;
  assign _10_ = rst;
  assign _08_ = _09_;
endmodule

module correlator__core__layer0__delay0_0(rst, first, shift, word0, clk);
  input rst;
  wire rst;
  input [3:0] first;
  wire [3:0] first;
  input shift;
  wire shift;
  output [3:0] word0;
  reg [3:0] word0 = 4'h0;
  input clk;
  wire clk;
  wire [3:0] _0_;
  wire [3:0] _1_;
  wire _2_;
  wire [3:0] _3_;
  wire _4_;
  wire [3:0] last;
  always @(posedge clk)
    word0 <= _0_;
  assign _1_ = _2_ ? first : word0;
  assign _3_ = _4_ ? 4'h0 : _1_;
  assign last = word0;
  assign _2_ = shift;
  assign _4_ = rst;
  assign _0_ = _3_;
endmodule

module correlator__core__layer0__delay1_1(rst, shift, first, word0, clk);
  input rst;
  wire rst;
  input shift;
  wire shift;
  input [3:0] first;
  wire [3:0] first;
  output [3:0] word0;
  reg [3:0] word0 = 4'h0;
  input clk;
  wire clk;
  wire [3:0] _0_;
  wire [3:0] _1_;
  wire _2_;
  wire [3:0] _3_;
  wire _4_;
  wire [3:0] last;
  always @(posedge clk)
    word0 <= _0_;
  assign _1_ = _2_ ? first : word0;
  assign _3_ = _4_ ? 4'h0 : _1_;
  assign last = word0;
  assign _2_ = shift;
  assign _4_ = rst;
  assign _0_ = _3_;
endmodule

module correlator__core__layer1(rst, advance, \sum$10 , \sum$12 , \sum$13 , \sum$14 , valid_and_last0, \sum$5 , sum, valid_and_last1, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  output signed [4:0] \sum$10 ;
  wire signed [4:0] \sum$10 ;
  output signed [4:0] \sum$12 ;
  wire signed [4:0] \sum$12 ;
  output signed [4:0] \sum$13 ;
  wire signed [4:0] \sum$13 ;
  output signed [4:0] \sum$14 ;
  wire signed [4:0] \sum$14 ;
  input [1:0] valid_and_last0;
  wire [1:0] valid_and_last0;
  input signed [3:0] \sum$5 ;
  wire signed [3:0] \sum$5 ;
  input signed [3:0] sum;
  wire signed [3:0] sum;
  output [1:0] valid_and_last1;
  reg [1:0] valid_and_last1 = 2'h0;
  input clk;
  wire clk;
  wire _00_;
  wire [1:0] _01_;
  wire [1:0] _02_;
  wire [1:0] _03_;
  wire [1:0] _04_;
  wire [1:0] _05_;
  wire [1:0] _06_;
  wire _07_;
  wire [7:0] first;
  wire [7:0] \first$7 ;
  wire [7:0] last;
  wire [7:0] \last$11 ;
  wire shift;
  wire \shift$6 ;
  wire \shift$9 ;
  assign \sum$13  = $signed(\first$7 [3:0]) - $signed(\last$11 [3:0]);
  assign \sum$14  = $signed(\first$7 [7:4]) + $signed(\last$11 [7:4]);
  assign _00_ = valid_and_last0[0] & valid_and_last0[1];
  assign _01_ = { _00_, valid_and_last0[0] } & { {2{advance}} };
  assign _02_ = ~ { {2{advance}} };
  assign _03_ = valid_and_last1 & _02_;
  assign _04_ = _01_ | _03_;
  always @(posedge clk)
    valid_and_last1 <= _05_;
  assign shift = advance & valid_and_last0[0];
  assign \sum$10  = $signed(\first$7 [3:0]) + $signed(\last$11 [3:0]);
  assign \sum$12  = $signed(\first$7 [7:4]) - $signed(\last$11 [7:4]);
  assign _06_ = _07_ ? 2'h0 : _04_;
  correlator__core__layer1__delay0_0 delay0_0 (
    .clk(clk),
    .\port$78$0 (\sum$5 ),
    .\port$82$0 (sum),
    .rst(rst),
    .shift(shift),
    .word0(\first$7 )
  );
  correlator__core__layer1__delay1_2 delay1_2 (
    .clk(clk),
    .first(\first$7 ),
    .rst(rst),
    .shift(shift),
    .word1(\last$11 )
  );
  assign first = { \sum$5 , sum };
  assign \shift$6  = shift;
  assign last = \first$7 ;
  assign \shift$9  = shift;
  assign _07_ = rst;
  assign _05_ = _06_;
endmodule

module correlator__core__layer1__delay0_0(rst, shift, \port$78$0 , \port$82$0 , word0, clk);
  input rst;
  wire rst;
  input shift;
  wire shift;
  input [3:0] \port$78$0 ;
  wire [3:0] \port$78$0 ;
  input [3:0] \port$82$0 ;
  wire [3:0] \port$82$0 ;
  output [7:0] word0;
  reg [7:0] word0 = 8'h00;
  input clk;
  wire clk;
  wire [7:0] _0_;
  wire [7:0] _1_;
  wire _2_;
  wire [7:0] _3_;
  wire _4_;
  wire [7:0] first;
  wire [7:0] last;
  always @(posedge clk)
    word0 <= _0_;
  assign _1_ = _2_ ? { \port$78$0 , \port$82$0  } : word0;
  assign _3_ = _4_ ? 8'h00 : _1_;
  assign first = { \port$78$0 , \port$82$0  };
  assign last = word0;
  assign _2_ = shift;
  assign _4_ = rst;
  assign _0_ = _3_;
endmodule

module correlator__core__layer1__delay1_2(rst, shift, first, word1, clk);
  input rst;
  wire rst;
  input shift;
  wire shift;
  input [7:0] first;
  wire [7:0] first;
  output [7:0] word1;
  reg [7:0] word1 = 8'h00;
  input clk;
  wire clk;
  wire [7:0] _00_;
  wire [7:0] _01_;
  wire [7:0] _02_;
  wire _03_;
  wire [7:0] _04_;
  wire _05_;
  wire [7:0] _06_;
  wire _07_;
  wire [7:0] _08_;
  wire _09_;
  wire [7:0] last;
  reg [7:0] word0 = 8'h00;
  always @(posedge clk)
    word0 <= _00_;
  always @(posedge clk)
    word1 <= _01_;
  assign _02_ = _03_ ? word0 : word1;
  assign _04_ = _05_ ? 8'h00 : _02_;
  assign _06_ = _07_ ? first : word0;
  assign _08_ = _09_ ? 8'h00 : _06_;
  assign last = word1;
  assign _03_ = shift;
  assign _05_ = rst;
  assign _01_ = _04_;
  assign _07_ = shift;
  assign _09_ = rst;
  assign _00_ = _08_;
endmodule

module correlator__core__layer2(rst, advance, \sum$8 , \sum$9 , sum, \sum$5 , \sum$11 , \sum$14 , \sum$15 , \sum$16 , valid_and_last1, valid_and_last2, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input signed [4:0] \sum$8 ;
  wire signed [4:0] \sum$8 ;
  input signed [4:0] \sum$9 ;
  wire signed [4:0] \sum$9 ;
  input signed [4:0] sum;
  wire signed [4:0] sum;
  input signed [4:0] \sum$5 ;
  wire signed [4:0] \sum$5 ;
  output signed [5:0] \sum$11 ;
  wire signed [5:0] \sum$11 ;
  output signed [5:0] \sum$14 ;
  wire signed [5:0] \sum$14 ;
  output signed [5:0] \sum$15 ;
  wire signed [5:0] \sum$15 ;
  output signed [5:0] \sum$16 ;
  wire signed [5:0] \sum$16 ;
  input [1:0] valid_and_last1;
  wire [1:0] valid_and_last1;
  output [1:0] valid_and_last2;
  reg [1:0] valid_and_last2 = 2'h0;
  input clk;
  wire clk;
  wire _00_;
  wire [1:0] _01_;
  wire [1:0] _02_;
  wire [1:0] _03_;
  wire [1:0] _04_;
  wire [1:0] _05_;
  wire [1:0] _06_;
  wire _07_;
  wire [9:0] first;
  wire [9:0] \first$7 ;
  wire [9:0] last;
  wire [9:0] \last$13 ;
  wire shift;
  wire \shift$10 ;
  wire \shift$6 ;
  assign \sum$15  = $signed(last[4:0]) - $signed(\last$13 [9:5]);
  assign \sum$16  = $signed(last[9:5]) + $signed(\last$13 [4:0]);
  assign _00_ = valid_and_last1[0] & valid_and_last1[1];
  assign _01_ = { _00_, valid_and_last1[0] } & { {2{advance}} };
  assign _02_ = ~ { {2{advance}} };
  assign _03_ = valid_and_last2 & _02_;
  assign _04_ = _01_ | _03_;
  always @(posedge clk)
    valid_and_last2 <= _05_;
  assign shift = advance & valid_and_last1[0];
  assign \sum$11  = $signed(last[4:0]) + $signed(\last$13 [9:5]);
  assign \sum$14  = $signed(last[9:5]) - $signed(\last$13 [4:0]);
  assign _06_ = _07_ ? 2'h0 : _04_;
  correlator__core__layer2__delay0_0 delay0_0 (
    .clk(clk),
    .\port$24$0 (sum),
    .\port$25$0 (\sum$5 ),
    .rst(rst),
    .shift(shift),
    .word0(\last$13 )
  );
  correlator__core__layer2__delay0_4 delay0_4 (
    .clk(clk),
    .last(last),
    .\port$22$0 (\sum$8 ),
    .\port$23$0 (\sum$9 ),
    .rst(rst),
    .shift(shift)
  );
  assign first = { \sum$5 , sum };
  assign \shift$6  = shift;
  assign \first$7  = { \sum$9 , \sum$8  };
  assign \shift$10  = shift;
  assign _07_ = rst;
  assign _05_ = _06_;
endmodule

module correlator__core__layer2__delay0_0(rst, \port$24$0 , \port$25$0 , shift, word0, clk);
  input rst;
  wire rst;
  input [4:0] \port$24$0 ;
  wire [4:0] \port$24$0 ;
  input [4:0] \port$25$0 ;
  wire [4:0] \port$25$0 ;
  input shift;
  wire shift;
  output [9:0] word0;
  reg [9:0] word0 = 10'h000;
  input clk;
  wire clk;
  wire [9:0] _0_;
  wire [9:0] _1_;
  wire _2_;
  wire [9:0] _3_;
  wire _4_;
  wire [9:0] first;
  wire [9:0] last;
  always @(posedge clk)
    word0 <= _0_;
  assign _1_ = _2_ ? { \port$25$0 , \port$24$0  } : word0;
  assign _3_ = _4_ ? 10'h000 : _1_;
  assign first = { \port$25$0 , \port$24$0  };
  assign last = word0;
  assign _2_ = shift;
  assign _4_ = rst;
  assign _0_ = _3_;
endmodule

module correlator__core__layer2__delay0_4(rst, \port$22$0 , \port$23$0 , shift, last, clk);
  input rst;
  wire rst;
  input [4:0] \port$22$0 ;
  wire [4:0] \port$22$0 ;
  input [4:0] \port$23$0 ;
  wire [4:0] \port$23$0 ;
  input shift;
  wire shift;
  output [9:0] last;
  reg [9:0] last = 10'h000;
  input clk;
  wire clk;
  wire [2:0] _00_;
  wire _01_;
  wire [9:0] _02_;
  wire _03_;
  wire _04_;
  wire _05_;
  wire [9:0] _06_;
  wire [9:0] _07_;
  wire [9:0] _08_;
  wire [9:0] _09_;
  wire [1:0] _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire [1:0] _16_;
  wire _17_;
  wire [1:0] _18_;
  wire _19_;
  wire [9:0] _20_;
  wire _21_;
  wire [9:0] _22_;
  wire _23_;
  wire [9:0] _24_;
  wire _25_;
  wire [9:0] _26_;
  wire _27_;
  wire [9:0] _28_;
  wire _29_;
  wire [9:0] _30_;
  wire [1:0] \$like ;
  reg [1:0] \$signal  = 2'h0;
  wire [9:0] first;
  reg flushed = 1'h0;
  wire [9:0] \output ;
  reg [9:0] word0 = 10'h000;
  reg [9:0] word1 = 10'h000;
  reg [9:0] word2 = 10'h000;
  reg [9:0] word3 = 10'h000;
  assign _00_ = \$signal  + 1'h1;
  assign _03_ = \$signal  == 2'h3;
  assign _04_ = flushed | _03_;
  assign _05_ = ~ flushed;
  always @(posedge clk)
    word0 <= _06_;
  always @(posedge clk)
    word1 <= _07_;
  always @(posedge clk)
    word2 <= _08_;
  always @(posedge clk)
    word3 <= _09_;
  always @(posedge clk)
    \$signal  <= _10_;
  always @(posedge clk)
    flushed <= _01_;
  always @(posedge clk)
    last <= _02_;
  assign _12_ = _13_ ? _04_ : flushed;
  assign _14_ = _15_ ? 1'h0 : _12_;
  assign _16_ = _17_ ? _00_[1:0] : \$signal ;
  assign _18_ = _19_ ? 2'h0 : _16_;
  assign _20_ = _21_ ? word2 : word3;
  assign _22_ = _23_ ? word1 : word2;
  assign _24_ = _25_ ? word0 : word1;
  assign _26_ = _27_ ? { \port$23$0 , \port$22$0  } : word0;
  assign _28_ = _29_ ? word3 : last;
  assign _30_ = flushed ? _28_ : 10'h000;
  assign \$like  = _00_[1:0];
  assign \output  = last;
  assign first = { \port$23$0 , \port$22$0  };
  assign _29_ = shift;
  assign _11_ = _05_;
  assign _02_ = _30_;
  assign _13_ = shift;
  assign _15_ = rst;
  assign _01_ = _14_;
  assign _17_ = shift;
  assign _19_ = rst;
  assign _10_ = _18_;
  assign _21_ = shift;
  assign _09_ = _20_;
  assign _23_ = shift;
  assign _08_ = _22_;
  assign _25_ = shift;
  assign _07_ = _24_;
  assign _27_ = shift;
  assign _06_ = _26_;
endmodule

module correlator__core__layer3(rst, advance, sum, \sum$5 , \sum$6 , \sum$7 , valid_and_last2, valid_and_last3, last, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input signed [5:0] sum;
  wire signed [5:0] sum;
  input signed [5:0] \sum$5 ;
  wire signed [5:0] \sum$5 ;
  input signed [5:0] \sum$6 ;
  wire signed [5:0] \sum$6 ;
  input signed [5:0] \sum$7 ;
  wire signed [5:0] \sum$7 ;
  input [1:0] valid_and_last2;
  wire [1:0] valid_and_last2;
  output [1:0] valid_and_last3;
  reg [1:0] valid_and_last3 = 2'h0;
  output [23:0] last;
  wire [23:0] last;
  input clk;
  wire clk;
  wire _00_;
  wire [1:0] _01_;
  wire [1:0] _02_;
  wire [1:0] _03_;
  wire [1:0] _04_;
  wire [1:0] _05_;
  wire [1:0] _06_;
  wire _07_;
  wire [23:0] first;
  wire shift;
  wire \shift$8 ;
  wire signed [5:0] \sum$11 ;
  wire signed [5:0] \sum$12 ;
  wire signed [5:0] \sum$13 ;
  wire signed [5:0] \sum$9 ;
  assign _02_ = ~ { {2{advance}} };
  assign _03_ = valid_and_last3 & _02_;
  assign _04_ = _01_ | _03_;
  always @(posedge clk)
    valid_and_last3 <= _05_;
  assign shift = advance & valid_and_last2[0];
  assign _00_ = valid_and_last2[0] & valid_and_last2[1];
  assign _01_ = { _00_, valid_and_last2[0] } & { {2{advance}} };
  assign _06_ = _07_ ? 2'h0 : _04_;
  correlator__core__layer3__delay0_0 delay0_0 (
    .clk(clk),
    .\port$36$0 (sum),
    .\port$37$0 (\sum$5 ),
    .\port$38$0 (\sum$6 ),
    .\port$39$0 (\sum$7 ),
    .rst(rst),
    .shift(shift),
    .word0(last)
  );
  assign first = { \sum$7 , \sum$6 , \sum$5 , sum };
  assign \shift$8  = shift;
  assign \sum$9  = last[5:0];
  assign \sum$11  = last[11:6];
  assign \sum$12  = last[17:12];
  assign \sum$13  = last[23:18];
  assign _07_ = rst;
  assign _05_ = _06_;
endmodule

module correlator__core__layer3__delay0_0(rst, \port$36$0 , \port$37$0 , \port$38$0 , \port$39$0 , shift, word0, clk);
  input rst;
  wire rst;
  input [5:0] \port$36$0 ;
  wire [5:0] \port$36$0 ;
  input [5:0] \port$37$0 ;
  wire [5:0] \port$37$0 ;
  input [5:0] \port$38$0 ;
  wire [5:0] \port$38$0 ;
  input [5:0] \port$39$0 ;
  wire [5:0] \port$39$0 ;
  input shift;
  wire shift;
  output [23:0] word0;
  reg [23:0] word0 = 24'h000000;
  input clk;
  wire clk;
  wire [23:0] _0_;
  wire [23:0] _1_;
  wire _2_;
  wire [23:0] _3_;
  wire _4_;
  wire [23:0] first;
  wire [23:0] last;
  always @(posedge clk)
    word0 <= _0_;
  assign _1_ = _2_ ? { \port$39$0 , \port$38$0 , \port$37$0 , \port$36$0  } : word0;
  assign _3_ = _4_ ? 24'h000000 : _1_;
  assign first = { \port$39$0 , \port$38$0 , \port$37$0 , \port$36$0  };
  assign last = word0;
  assign _2_ = shift;
  assign _4_ = rst;
  assign _0_ = _3_;
endmodule
/* verilator lint_restore */
