// programmable: a programmable core for a complete complementary code.
// q = 2, N = 2, L = 4; latency 4 clocks. programmable.md is its datasheet.
// Made by paraseq from programmable.toml: change that file and build again.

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

  programmable__core programmable__core_0 (
      .clk(aclk),
      .rst(!aresetn),
      .s_axis_cmd_tvalid(s_axis_cmd_tvalid),
      .s_axis_cmd_tready(s_axis_cmd_tready),
      .s_axis_cmd_tdata(s_axis_cmd_tdata),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tlast(m_axis_tlast),
      .event_bad_command(event_bad_command),
      .s_axi_awvalid(s_axi_awvalid),
      .s_axi_awready(s_axi_awready),
      .s_axi_awaddr(s_axi_awaddr),
      .s_axi_wvalid(s_axi_wvalid),
      .s_axi_wready(s_axi_wready),
      .s_axi_wdata(s_axi_wdata),
      .s_axi_wstrb(s_axi_wstrb),
      .s_axi_bvalid(s_axi_bvalid),
      .s_axi_bready(s_axi_bready),
      .s_axi_bresp(s_axi_bresp),
      .s_axi_arvalid(s_axi_arvalid),
      .s_axi_arready(s_axi_arready),
      .s_axi_araddr(s_axi_araddr),
      .s_axi_rvalid(s_axi_rvalid),
      .s_axi_rready(s_axi_rready),
      .s_axi_rdata(s_axi_rdata),
      .s_axi_rresp(s_axi_rresp)
  );

endmodule

// The rest is machine-made, and relies on Verilog's rules for operand widths.
/* verilator lint_save */
/* verilator lint_off WIDTH */
module programmable__core(s_axis_cmd_tdata, m_axis_tready, s_axi_awvalid, s_axi_awaddr, s_axi_wvalid, s_axi_wdata, s_axi_wstrb, s_axi_bready, s_axi_arvalid, s_axi_araddr, s_axi_rready, clk, rst, s_axis_cmd_tready, m_axis_tvalid, m_axis_tdata, m_axis_tlast, event_bad_command, s_axi_awready, s_axi_wready, s_axi_bvalid
, s_axi_bresp, s_axi_arready, s_axi_rvalid, s_axi_rdata, s_axi_rresp, s_axis_cmd_tvalid);
  input [31:0] s_axis_cmd_tdata;
  wire [31:0] s_axis_cmd_tdata;
  input m_axis_tready;
  wire m_axis_tready;
  input s_axi_awvalid;
  wire s_axi_awvalid;
  input [11:0] s_axi_awaddr;
  wire [11:0] s_axi_awaddr;
  input s_axi_wvalid;
  wire s_axi_wvalid;
  input [31:0] s_axi_wdata;
  wire [31:0] s_axi_wdata;
  input [3:0] s_axi_wstrb;
  wire [3:0] s_axi_wstrb;
  input s_axi_bready;
  wire s_axi_bready;
  input s_axi_arvalid;
  wire s_axi_arvalid;
  input [11:0] s_axi_araddr;
  wire [11:0] s_axi_araddr;
  input s_axi_rready;
  wire s_axi_rready;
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
  output s_axi_awready;
  wire s_axi_awready;
  output s_axi_wready;
  wire s_axi_wready;
  output s_axi_bvalid;
  wire s_axi_bvalid;
  output [1:0] s_axi_bresp;
  wire [1:0] s_axi_bresp;
  output s_axi_arready;
  wire s_axi_arready;
  output s_axi_rvalid;
  wire s_axi_rvalid;
  output [31:0] s_axi_rdata;
  wire [31:0] s_axi_rdata;
  output [1:0] s_axi_rresp;
  wire [1:0] s_axi_rresp;
  input s_axis_cmd_tvalid;
  wire s_axis_cmd_tvalid;
  wire _00_;
  wire [19:0] _01_;
  wire [19:0] _02_;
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
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire _20_;
  wire _21_;
  wire _22_;
  wire _23_;
  wire [1:0] _24_;
  wire [1:0] _25_;
  wire [1:0] _26_;
  wire [1:0] _27_;
  wire [1:0] _28_;
  wire _29_;
  wire [1:0] _30_;
  wire _31_;
  wire _32_;
  wire _33_;
  wire _34_;
  wire [19:0] _35_;
  wire [19:0] _36_;
  wire [1:0] _37_;
  wire _38_;
  wire _39_;
  wire _40_;
  wire advance;
  wire \advance$70 ;
  wire \advance$80 ;
  wire bad;
  wire bad_command;
  wire [11:0] bus__araddr;
  wire [11:0] \bus__araddr$28 ;
  wire bus__arready;
  wire \bus__arready$30 ;
  wire bus__arvalid;
  wire \bus__arvalid$32 ;
  wire [11:0] bus__awaddr;
  wire [11:0] \bus__awaddr$34 ;
  wire bus__awready;
  wire \bus__awready$36 ;
  wire bus__awvalid;
  wire \bus__awvalid$38 ;
  wire bus__bready;
  wire \bus__bready$40 ;
  wire [1:0] bus__bresp;
  wire [1:0] \bus__bresp$42 ;
  wire bus__bvalid;
  wire \bus__bvalid$44 ;
  wire [31:0] bus__rdata;
  wire [31:0] \bus__rdata$46 ;
  wire bus__rready;
  wire \bus__rready$48 ;
  wire [1:0] bus__rresp;
  wire [1:0] \bus__rresp$50 ;
  wire bus__rvalid;
  wire \bus__rvalid$52 ;
  wire [31:0] bus__wdata;
  wire [31:0] \bus__wdata$54 ;
  wire bus__wready;
  wire \bus__wready$56 ;
  wire [3:0] bus__wstrb;
  wire [3:0] \bus__wstrb$58 ;
  wire bus__wvalid;
  wire \bus__wvalid$60 ;
  wire [31:0] cmd__payload;
  wire [31:0] \cmd__payload$62 ;
  wire cmd__ready;
  wire \cmd__ready$64 ;
  wire cmd__valid;
  wire \cmd__valid$66 ;
  wire copies;
  wire [1:0] count;
  wire [2:0] current;
  reg [1:0] empty = 2'h3;
  wire [19:0] fields;
  wire flows;
  reg last = 1'h1;
  wire \last$72 ;
  wire last3;
  wire [1:0] out__payload;
  wire out__ready;
  wire out__valid;
  wire run;
  wire \run$93 ;
  reg [19:0] setting = 20'h88825;
  wire stage3;
  wire taken;
  reg upper_full = 1'h0;
  wire [1:0] used;
  wire valid2;
  wire valid3;
  wire waits;
  assign advance = empty[0] | m_axis_tready;
  assign _00_ = empty[1] | m_axis_tready;
  assign _11_ = _00_ & last;
  assign copies = _11_ & fields[0];
  assign _31_ = setting[2] | _22_;
  assign taken = advance & last;
  assign _34_ = ~ m_axis_tvalid;
  assign flows = _34_ | m_axis_tready;
  assign _35_ = fields & { {20{copies}} };
  assign _36_ = ~ { {20{copies}} };
  assign _01_ = setting & _36_;
  assign _02_ = _35_ | _01_;
  assign _05_ = fields[2] | _04_;
  assign _06_ = ~ _05_;
  assign _07_ = ~ _31_;
  assign _08_ = fields[0] ? _06_ : _07_;
  assign _09_ = ~ waits;
  assign _10_ = _08_ | _09_;
  assign _12_ = ! count[0];
  assign _13_ = ~ _33_;
  assign _15_ = _14_ & upper_full;
  assign _16_ = _13_ | _15_;
  assign _17_ = _12_ & _16_;
  assign _18_ = last ? _10_ : _17_;
  assign _19_ = _18_ & advance;
  assign _20_ = ~ advance;
  assign _21_ = last & _20_;
  assign _23_ = _19_ | _21_;
  assign _24_ = ~ { {2{valid2}} };
  assign _25_ = _24_ & { {2{advance}} };
  assign _26_ = ~ { {2{advance}} };
  assign _27_ = empty & _26_;
  assign _28_ = _25_ | _27_;
  always @(posedge clk)
    setting <= _02_;
  always @(posedge clk)
    upper_full <= 1'h1;
  always @(posedge clk)
    last <= _29_;
  always @(posedge clk)
    empty <= _30_;
  assign _37_ = _38_ ? 2'h3 : _28_;
  assign _39_ = _40_ ? 1'h1 : _23_;
  programmable__core__commands commands (
    .active(current),
    .advance(advance),
    .bad(event_bad_command),
    .clk(clk),
    .cmd__payload(s_axis_cmd_tdata),
    .cmd__ready(s_axis_cmd_tready),
    .cmd__valid(s_axis_cmd_tvalid),
    .last(last),
    .rst(rst),
    .run(\run$93 ),
    .waits(waits)
  );
  programmable__core__counter counter (
    .advance(advance),
    .clk(clk),
    .count(count),
    .\last$12 (last),
    .rst(rst)
  );
  programmable__core__datapath datapath (
    .clk(clk),
    .count(count),
    .current(current),
    .flows(flows),
    .last(last),
    .last3(m_axis_tlast),
    .\port$6$0 (_31_),
    .\port$8$0 (_33_),
    .rst(rst),
    .run(\run$93 ),
    .setting(setting),
    .stage3(stage3),
    .valid2(valid2),
    .valid3(m_axis_tvalid)
  );
  programmable__core__registers registers (
    .bus__araddr(s_axi_araddr),
    .bus__arready(s_axi_arready),
    .bus__arvalid(s_axi_arvalid),
    .bus__awaddr(s_axi_awaddr),
    .bus__awready(s_axi_awready),
    .bus__awvalid(s_axi_awvalid),
    .bus__bready(s_axi_bready),
    .bus__bresp(s_axi_bresp),
    .bus__bvalid(s_axi_bvalid),
    .bus__rdata(s_axi_rdata),
    .bus__rready(s_axi_rready),
    .bus__rresp(s_axi_rresp),
    .bus__rvalid(s_axi_rvalid),
    .bus__wdata(s_axi_wdata),
    .bus__wready(s_axi_wready),
    .bus__wstrb(s_axi_wstrb),
    .bus__wvalid(s_axi_wvalid),
    .clk(clk),
    .fields(fields),
    .rst(rst),
    .taken(taken)
  );
  assign bus__araddr = s_axi_araddr;
  assign \bus__araddr$28  = s_axi_araddr;
  assign bus__arready = s_axi_arready;
  assign \bus__arready$30  = s_axi_arready;
  assign bus__arvalid = s_axi_arvalid;
  assign \bus__arvalid$32  = s_axi_arvalid;
  assign bus__awaddr = s_axi_awaddr;
  assign \bus__awaddr$34  = s_axi_awaddr;
  assign bus__awready = s_axi_awready;
  assign \bus__awready$36  = s_axi_awready;
  assign bus__awvalid = s_axi_awvalid;
  assign \bus__awvalid$38  = s_axi_awvalid;
  assign bus__bready = s_axi_bready;
  assign \bus__bready$40  = s_axi_bready;
  assign bus__bresp = s_axi_bresp;
  assign \bus__bresp$42  = s_axi_bresp;
  assign bus__bvalid = s_axi_bvalid;
  assign \bus__bvalid$44  = s_axi_bvalid;
  assign bus__rdata = s_axi_rdata;
  assign \bus__rdata$46  = s_axi_rdata;
  assign bus__rready = s_axi_rready;
  assign \bus__rready$48  = s_axi_rready;
  assign bus__rresp = s_axi_rresp;
  assign \bus__rresp$50  = s_axi_rresp;
  assign bus__rvalid = s_axi_rvalid;
  assign \bus__rvalid$52  = s_axi_rvalid;
  assign bus__wdata = s_axi_wdata;
  assign \bus__wdata$54  = s_axi_wdata;
  assign bus__wready = s_axi_wready;
  assign \bus__wready$56  = s_axi_wready;
  assign bus__wstrb = s_axi_wstrb;
  assign \bus__wstrb$58  = s_axi_wstrb;
  assign bus__wvalid = s_axi_wvalid;
  assign \bus__wvalid$60  = s_axi_wvalid;
  assign cmd__payload = s_axis_cmd_tdata;
  assign \cmd__payload$62  = s_axis_cmd_tdata;
  assign cmd__ready = s_axis_cmd_tready;
  assign \cmd__ready$64  = s_axis_cmd_tready;
  assign cmd__valid = s_axis_cmd_tvalid;
  assign \cmd__valid$66  = s_axis_cmd_tvalid;
  assign out__ready = m_axis_tready;
  assign \advance$70  = advance;
  assign \last$72  = last;
  assign bad_command = event_bad_command;
  assign bad = event_bad_command;
  assign used = { _33_, _31_ };
  assign \advance$80  = advance;
  assign run = 1'h1;
  assign out__valid = m_axis_tvalid;
  assign out__payload = { m_axis_tlast, stage3 };
  assign last3 = m_axis_tlast;
  assign valid3 = m_axis_tvalid;
  assign m_axis_tdata = { 7'h00, stage3 };
  assign _38_ = rst;
  assign _30_ = _37_;
  assign _40_ = rst;
  assign _29_ = _39_;
  assign _22_ = setting[1];
  assign _32_ = 1'h1;
  assign _33_ = setting[2];
  assign _03_ = 1'h1;
  assign _04_ = fields[1];
  assign _14_ = count[1];
endmodule

module programmable__core__commands(cmd__payload, clk, rst, advance, waits, cmd__ready, last, bad, active, run, cmd__valid);
  input [31:0] cmd__payload;
  wire [31:0] cmd__payload;
  input clk;
  wire clk;
  input rst;
  wire rst;
  input advance;
  wire advance;
  output waits;
  wire waits;
  output cmd__ready;
  wire cmd__ready;
  input last;
  wire last;
  output bad;
  reg bad = 1'h0;
  output [2:0] active;
  reg [2:0] active = 3'h0;
  output run;
  reg run = 1'h0;
  input cmd__valid;
  wire cmd__valid;
  wire _00_;
  wire _01_;
  wire _02_;
  wire [2:0] _03_;
  wire _04_;
  wire _05_;
  wire _06_;
  wire _07_;
  wire _08_;
  wire _09_;
  wire [2:0] _10_;
  wire _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire [2:0] _18_;
  wire [2:0] _19_;
  wire [2:0] _20_;
  wire _21_;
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
  wire [2:0] _32_;
  wire _33_;
  wire _34_;
  wire [2:0] _35_;
  wire _36_;
  wire [2:0] _37_;
  wire [2:0] _38_;
  wire [2:0] _39_;
  wire [2:0] _40_;
  wire _41_;
  wire _42_;
  wire _43_;
  wire [2:0] _44_;
  wire _45_;
  wire _46_;
  wire _47_;
  wire [2:0] _48_;
  wire _49_;
  wire _50_;
  wire _51_;
  wire arrives;
  wire [2:0] current;
  reg full = 1'h0;
  reg [2:0] held = 3'h0;
  wire take;
  assign _00_ = cmd__valid & cmd__ready;
  assign _37_ = { cmd__payload[16], cmd__payload[8], cmd__payload[0] } & { {3{arrives}} };
  assign _38_ = ~ { {3{arrives}} };
  assign _39_ = held & _38_;
  assign _40_ = _37_ | _39_;
  assign _41_ = full | arrives;
  assign _01_ = ~ take;
  assign _02_ = _41_ & _01_;
  assign _03_ = full ? held : { cmd__payload[16], cmd__payload[8], cmd__payload[0] };
  assign _04_ = full | arrives;
  assign _05_ = take & _04_;
  assign _06_ = full | arrives;
  assign _07_ = take & _06_;
  assign _08_ = full | arrives;
  assign _09_ = take & _08_;
  assign _10_ = _03_ & { _09_, _07_, _05_ };
  assign _12_ = full | arrives;
  assign _13_ = take & _12_;
  assign _14_ = full | arrives;
  assign _15_ = take & _14_;
  assign _16_ = full | arrives;
  assign _17_ = take & _16_;
  assign _18_ = ~ { _17_, _15_, _13_ };
  assign _19_ = active & _18_;
  assign _20_ = _10_ | _19_;
  assign _21_ = waits & take;
  assign _23_ = ~ take;
  assign _24_ = run & _23_;
  assign _25_ = _21_ | _24_;
  assign _28_ = ~ full;
  assign arrives = _27_ & _28_;
  assign _29_ = ~ run;
  assign _30_ = _29_ | last;
  assign take = advance & _30_;
  assign waits = full | arrives;
  assign cmd__ready = ~ full;
  always @(posedge clk)
    bad <= 1'h0;
  always @(posedge clk)
    held <= _32_;
  always @(posedge clk)
    full <= _34_;
  always @(posedge clk)
    active <= _35_;
  always @(posedge clk)
    run <= _36_;
  assign _42_ = _43_ ? 1'h0 : _25_;
  assign _44_ = _45_ ? 3'h0 : _20_;
  assign _46_ = _47_ ? 1'h0 : _02_;
  assign _48_ = _49_ ? 3'h0 : _40_;
  assign current = active;
  assign _43_ = rst;
  assign _36_ = _42_;
  assign _45_ = rst;
  assign _35_ = _44_;
  assign _47_ = rst;
  assign _34_ = _46_;
  assign _49_ = rst;
  assign _32_ = _48_;
  assign _51_ = rst;
  assign _31_ = _50_;
  assign _11_ = 1'h1;
  assign _22_ = 1'h0;
  assign _33_ = 1'h0;
  assign _26_ = 1'h1;
  assign _27_ = cmd__valid;
  assign _50_ = _33_;
endmodule

module programmable__core__counter(rst, advance, \last$12 , count, clk);
  input rst;
  wire rst;
  input advance;
  wire advance;
  input \last$12 ;
  wire \last$12 ;
  output [1:0] count;
  reg [1:0] count = 2'h0;
  input clk;
  wire clk;
  wire [1:0] _00_;
  wire _01_;
  wire _02_;
  wire _03_;
  wire _04_;
  wire _05_;
  wire [1:0] _06_;
  wire _07_;
  wire _08_;
  wire [1:0] _09_;
  wire [1:0] _10_;
  wire [1:0] _11_;
  wire _12_;
  wire _13_;
  wire _14_;
  wire _15_;
  wire _16_;
  wire _17_;
  wire _18_;
  wire _19_;
  wire _20_;
  wire _21_;
  wire _22_;
  wire _23_;
  wire _24_;
  wire [1:0] _25_;
  wire _26_;
  wire [1:0] _27_;
  wire _28_;
  wire about_to_wrap;
  wire \advance$11 ;
  reg carry = 1'h0;
  reg last = 1'h0;
  wire lut;
  wire \lut$5 ;
  wire run;
  wire step;
  assign lut = 1'h1 >> count[0];
  assign \lut$5  = 3'h6 >> count;
  assign about_to_wrap = count == 2'h2;
  assign _00_ = { \lut$5 , lut } & { {2{step}} };
  assign _09_ = ~ { {2{step}} };
  assign _10_ = count & _09_;
  assign _11_ = _00_ | _10_;
  assign _12_ = about_to_wrap & step;
  assign _13_ = ~ step;
  assign _14_ = carry & _13_;
  assign _15_ = _12_ | _14_;
  assign _01_ = _16_ & step;
  assign _02_ = ~ step;
  assign _03_ = last & _02_;
  assign _04_ = _01_ | _03_;
  assign _05_ = advance & \last$12 ;
  always @(posedge clk)
    count <= _06_;
  always @(posedge clk)
    carry <= _07_;
  always @(posedge clk)
    last <= _08_;
  assign _17_ = _18_ ? 1'h0 : _04_;
  assign _19_ = _20_ ? 1'h0 : _17_;
  assign _21_ = _22_ ? 1'h0 : _15_;
  assign _23_ = _24_ ? 1'h0 : _21_;
  assign _25_ = _26_ ? 2'h0 : _11_;
  assign _27_ = _28_ ? 2'h0 : _25_;
  assign run = 1'h1;
  assign \advance$11  = advance;
  assign _18_ = _05_;
  assign _20_ = rst;
  assign _08_ = _19_;
  assign _22_ = _05_;
  assign _24_ = rst;
  assign _07_ = _23_;
  assign _26_ = _05_;
  assign _28_ = rst;
  assign _06_ = _27_;
  assign step = advance;
  assign _16_ = about_to_wrap;
endmodule

module programmable__core__datapath(rst, \port$6$0 , \port$8$0 , flows, setting, last, current, run, count, valid2, valid3, last3, stage3, clk);
  input rst;
  wire rst;
  input \port$6$0 ;
  wire \port$6$0 ;
  input \port$8$0 ;
  wire \port$8$0 ;
  input flows;
  wire flows;
  input [19:0] setting;
  wire [19:0] setting;
  input last;
  wire last;
  input [2:0] current;
  wire [2:0] current;
  input run;
  wire run;
  input [1:0] count;
  wire [1:0] count;
  output valid2;
  reg valid2 = 1'h0;
  output valid3;
  reg valid3 = 1'h0;
  output last3;
  reg last3 = 1'h0;
  output stage3;
  reg stage3 = 1'h0;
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
  wire _008_;
  wire _009_;
  wire _010_;
  wire _011_;
  wire _012_;
  wire _013_;
  wire _014_;
  wire _015_;
  wire _016_;
  wire _017_;
  wire _018_;
  wire _019_;
  wire _020_;
  wire [10:0] _021_;
  wire _022_;
  wire [10:0] _023_;
  wire [10:0] _024_;
  wire [10:0] _025_;
  wire _026_;
  wire _027_;
  wire _028_;
  wire _029_;
  wire _030_;
  wire _031_;
  wire _032_;
  wire _033_;
  wire _034_;
  wire _035_;
  wire [3:0] _036_;
  wire [3:0] _037_;
  wire [3:0] _038_;
  wire [3:0] _039_;
  wire _040_;
  wire _041_;
  wire _042_;
  wire _043_;
  wire _044_;
  wire _045_;
  wire _046_;
  wire _047_;
  wire _048_;
  wire _049_;
  wire _050_;
  wire _051_;
  wire _052_;
  wire _053_;
  wire _054_;
  wire _055_;
  wire _056_;
  wire _057_;
  wire _058_;
  wire _059_;
  wire [10:0] _060_;
  wire _061_;
  wire _062_;
  wire [3:0] _063_;
  wire _064_;
  wire _065_;
  wire _066_;
  wire _067_;
  wire _068_;
  wire _069_;
  wire _070_;
  wire _071_;
  wire _072_;
  wire [10:0] _073_;
  wire _074_;
  wire _075_;
  wire _076_;
  wire _077_;
  wire _078_;
  wire _079_;
  wire _080_;
  wire _081_;
  wire _082_;
  wire _083_;
  wire _084_;
  wire [3:0] _085_;
  wire _086_;
  wire _087_;
  wire choice;
  wire \choice$10 ;
  wire \choice$12 ;
  wire \choice$13 ;
  wire \choice$14 ;
  wire \choice$15 ;
  wire \choice$3 ;
  wire \choice$4 ;
  wire \choice$6 ;
  wire \choice$7 ;
  wire \choice$9 ;
  reg last1 = 1'h0;
  reg last2 = 1'h0;
  reg [10:0] stage1 = 11'h000;
  reg [3:0] stage2 = 4'h0;
  wire [1:0] used;
  reg valid1 = 1'h0;
  assign _010_ = \port$8$0  ? \choice$3  : current[0];
  assign _012_ = setting[12] & \port$6$0 ;
  assign _013_ = setting[13] & \port$6$0 ;
  assign _014_ = setting[14] & \port$6$0 ;
  assign _015_ = setting[15] & \port$6$0 ;
  assign _016_ = current[2] ^ setting[3];
  assign _017_ = setting[6] & count[0];
  assign _018_ = _016_ ^ _017_;
  assign _019_ = setting[7] & count[1];
  assign _020_ = _018_ ^ _019_;
  assign _021_ = { _020_, \choice$9 , \choice$7 , _015_, _014_, _013_, _012_, \choice$6 , \choice$4 , _010_, _009_ } & { {11{flows}} };
  assign _023_ = ~ { {11{flows}} };
  assign _024_ = stage1 & _023_;
  assign _025_ = _021_ | _024_;
  assign _026_ = valid1 & flows;
  assign _027_ = ~ flows;
  assign _028_ = valid2 & _027_;
  assign _029_ = _026_ | _028_;
  assign _030_ = valid1 & last1;
  assign _031_ = _030_ & flows;
  assign _032_ = ~ flows;
  assign _034_ = last2 & _032_;
  assign _035_ = _031_ | _034_;
  assign _036_ = { stage1[10], \choice$15 , \choice$14 , \choice$10  } & { {4{flows}} };
  assign _037_ = ~ { {4{flows}} };
  assign _038_ = stage2 & _037_;
  assign _039_ = _036_ | _038_;
  assign _040_ = valid2 & flows;
  assign _041_ = ~ flows;
  assign _042_ = valid3 & _041_;
  assign _043_ = _040_ | _042_;
  assign _045_ = valid2 & last2;
  assign _046_ = _045_ & flows;
  assign _047_ = ~ flows;
  assign _048_ = last3 & _047_;
  assign _049_ = _046_ | _048_;
  assign _050_ = stage2[0] ^ stage2[1];
  assign _051_ = _050_ ^ stage2[2];
  assign _052_ = _051_ ^ stage2[3];
  assign _053_ = _052_ & flows;
  assign _054_ = ~ flows;
  assign _056_ = stage3 & _054_;
  assign _057_ = _053_ | _056_;
  always @(posedge clk)
    valid1 <= _058_;
  always @(posedge clk)
    last1 <= _059_;
  always @(posedge clk)
    stage1 <= _060_;
  always @(posedge clk)
    valid2 <= _061_;
  always @(posedge clk)
    last2 <= _062_;
  always @(posedge clk)
    stage2 <= _063_;
  always @(posedge clk)
    valid3 <= _064_;
  always @(posedge clk)
    last3 <= _065_;
  always @(posedge clk)
    stage3 <= _067_;
  assign choice = setting[4] ? count[1] : count[0];
  assign \choice$3  = setting[5] ? count[1] : count[0];
  assign \choice$4  = current[1] ? _000_ : _011_;
  assign \choice$6  = current[1] ? _022_ : _033_;
  assign _044_ = setting[17] & \port$8$0 ;
  assign _055_ = setting[16] & \port$8$0 ;
  assign \choice$7  = current[0] ? _044_ : _055_;
  assign _066_ = setting[19] & \port$8$0 ;
  assign _068_ = setting[18] & \port$8$0 ;
  assign \choice$9  = current[0] ? _066_ : _068_;
  assign \choice$10  = stage1[0] ? stage1[3] : stage1[2];
  assign \choice$12  = stage1[1] ? stage1[5] : stage1[4];
  assign \choice$13  = stage1[1] ? stage1[7] : stage1[6];
  assign \choice$14  = stage1[0] ? \choice$13  : \choice$12 ;
  assign \choice$15  = stage1[1] ? stage1[9] : stage1[8];
  assign _069_ = run & flows;
  assign _001_ = ~ flows;
  assign _002_ = valid1 & _001_;
  assign _003_ = _069_ | _002_;
  assign _004_ = run & last;
  assign _005_ = _004_ & flows;
  assign _006_ = ~ flows;
  assign _007_ = last1 & _006_;
  assign _008_ = _005_ | _007_;
  assign _009_ = \port$6$0  ? choice : current[0];
  assign _079_ = _080_ ? 1'h0 : _057_;
  assign _071_ = _072_ ? 1'h0 : _029_;
  assign _073_ = _074_ ? 11'h000 : _025_;
  assign _075_ = _076_ ? 1'h0 : _008_;
  assign _077_ = _078_ ? 1'h0 : _003_;
  assign _081_ = _082_ ? 1'h0 : _049_;
  assign _083_ = _084_ ? 1'h0 : _043_;
  assign _085_ = _086_ ? 4'h0 : _039_;
  assign _087_ = _070_ ? 1'h0 : _035_;
  assign used = { \port$8$0 , \port$6$0  };
  assign _080_ = rst;
  assign _067_ = _079_;
  assign _082_ = rst;
  assign _065_ = _081_;
  assign _084_ = rst;
  assign _064_ = _083_;
  assign _086_ = rst;
  assign _063_ = _085_;
  assign _070_ = rst;
  assign _062_ = _087_;
  assign _072_ = rst;
  assign _061_ = _071_;
  assign _074_ = rst;
  assign _060_ = _073_;
  assign _076_ = rst;
  assign _059_ = _075_;
  assign _078_ = rst;
  assign _058_ = _077_;
  assign _000_ = setting[10];
  assign _011_ = setting[8];
  assign _022_ = setting[11];
  assign _033_ = setting[9];
endmodule

module programmable__core__registers(bus__awaddr, bus__wvalid, bus__wdata, bus__wstrb, bus__bready, bus__arvalid, bus__araddr, bus__rready, clk, rst, taken, bus__awready, bus__arready, bus__wready, bus__bvalid, bus__bresp, bus__rresp, fields, bus__rvalid, bus__rdata, bus__awvalid
);
  input [11:0] bus__awaddr;
  wire [11:0] bus__awaddr;
  input bus__wvalid;
  wire bus__wvalid;
  input [31:0] bus__wdata;
  wire [31:0] bus__wdata;
  input [3:0] bus__wstrb;
  wire [3:0] bus__wstrb;
  input bus__bready;
  wire bus__bready;
  input bus__arvalid;
  wire bus__arvalid;
  input [11:0] bus__araddr;
  wire [11:0] bus__araddr;
  input bus__rready;
  wire bus__rready;
  input clk;
  wire clk;
  input rst;
  wire rst;
  input taken;
  wire taken;
  output bus__awready;
  wire bus__awready;
  output bus__arready;
  wire bus__arready;
  output bus__wready;
  wire bus__wready;
  output bus__bvalid;
  reg bus__bvalid = 1'h0;
  output [1:0] bus__bresp;
  reg [1:0] bus__bresp = 2'h0;
  output [1:0] bus__rresp;
  reg [1:0] bus__rresp = 2'h0;
  output [19:0] fields;
  reg [19:0] fields = 20'h88825;
  output bus__rvalid;
  reg bus__rvalid = 1'h0;
  output [31:0] bus__rdata;
  reg [31:0] bus__rdata = 32'd0;
  input bus__awvalid;
  wire bus__awvalid;
  wire _000_;
  wire _001_;
  wire _002_;
  wire _003_;
  wire _004_;
  wire _005_;
  wire _006_;
  wire _007_;
  wire _008_;
  wire _009_;
  wire _010_;
  wire _011_;
  wire _012_;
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
  wire _029_;
  wire _030_;
  wire _031_;
  wire _032_;
  wire _033_;
  wire _034_;
  wire _035_;
  wire _036_;
  wire _037_;
  wire _038_;
  wire _039_;
  wire _040_;
  wire _041_;
  wire _042_;
  wire _043_;
  wire _044_;
  wire _045_;
  wire _046_;
  wire _047_;
  wire _048_;
  wire _049_;
  wire _050_;
  wire _051_;
  wire _052_;
  wire _053_;
  wire _054_;
  wire _055_;
  wire _056_;
  wire _057_;
  wire _058_;
  wire _059_;
  wire _060_;
  wire _061_;
  wire _062_;
  wire _063_;
  wire _064_;
  wire _065_;
  wire _066_;
  wire [9:0] _067_;
  wire _068_;
  wire _069_;
  wire _070_;
  wire _071_;
  wire _072_;
  wire _073_;
  wire _074_;
  wire _075_;
  wire _076_;
  wire _077_;
  wire _078_;
  wire _079_;
  wire _080_;
  wire _081_;
  wire _082_;
  wire _083_;
  wire _084_;
  wire _085_;
  wire _086_;
  wire _087_;
  wire _088_;
  wire _089_;
  wire _090_;
  wire _091_;
  wire _092_;
  wire _093_;
  wire _094_;
  wire _095_;
  wire _096_;
  wire _097_;
  wire _098_;
  wire _099_;
  wire _100_;
  wire _101_;
  wire _102_;
  wire _103_;
  wire _104_;
  wire _105_;
  wire _106_;
  wire _107_;
  wire _108_;
  wire _109_;
  wire _110_;
  wire _111_;
  wire _112_;
  wire _113_;
  wire _114_;
  wire _115_;
  wire _116_;
  wire _117_;
  wire _118_;
  wire _119_;
  wire _120_;
  wire _121_;
  wire _122_;
  wire _123_;
  wire _124_;
  wire _125_;
  wire _126_;
  wire _127_;
  wire _128_;
  wire _129_;
  wire _130_;
  wire _131_;
  wire _132_;
  wire _133_;
  wire _134_;
  wire _135_;
  wire _136_;
  wire _137_;
  wire _138_;
  wire _139_;
  wire _140_;
  wire _141_;
  wire _142_;
  wire _143_;
  wire [3:0] _144_;
  wire _145_;
  wire [3:0] _146_;
  wire [31:0] _147_;
  wire [3:0] _148_;
  wire _149_;
  wire _150_;
  wire _151_;
  wire [3:0] _152_;
  wire _153_;
  wire _154_;
  wire _155_;
  wire _156_;
  wire _157_;
  wire [1:0] _158_;
  wire [1:0] _159_;
  wire [19:0] _160_;
  wire _161_;
  wire _162_;
  wire _163_;
  wire _164_;
  wire [31:0] _165_;
  wire _166_;
  wire _167_;
  wire _168_;
  wire [9:0] _169_;
  wire _170_;
  wire _171_;
  wire _172_;
  wire _173_;
  wire _174_;
  wire _175_;
  wire [3:0] _176_;
  wire _177_;
  wire _178_;
  wire _179_;
  wire _180_;
  wire _181_;
  wire _182_;
  wire _183_;
  wire _184_;
  wire _185_;
  wire [3:0] _186_;
  wire _187_;
  wire _188_;
  wire _189_;
  wire _190_;
  wire _191_;
  wire _192_;
  wire _193_;
  wire _194_;
  wire _195_;
  wire _196_;
  wire _197_;
  wire _198_;
  wire _199_;
  wire _200_;
  wire _201_;
  wire _202_;
  wire _203_;
  wire _204_;
  wire [1:0] _205_;
  wire [1:0] _206_;
  wire [1:0] _207_;
  wire [1:0] _208_;
  wire [1:0] _209_;
  wire _210_;
  wire [1:0] _211_;
  wire [1:0] _212_;
  wire [1:0] _213_;
  wire [1:0] _214_;
  wire _215_;
  wire [1:0] _216_;
  wire _217_;
  wire _218_;
  wire [1:0] _219_;
  wire _220_;
  wire _221_;
  wire [1:0] _222_;
  wire [1:0] _223_;
  wire [1:0] _224_;
  wire _225_;
  wire _226_;
  wire _227_;
  wire _228_;
  wire _229_;
  wire _230_;
  wire _231_;
  wire _232_;
  wire _233_;
  wire _234_;
  wire _235_;
  wire _236_;
  wire _237_;
  wire _238_;
  wire _239_;
  wire _240_;
  wire _241_;
  wire _242_;
  wire _243_;
  wire _244_;
  wire _245_;
  wire _246_;
  wire _247_;
  wire _248_;
  wire [3:0] _249_;
  wire _250_;
  wire _251_;
  wire _252_;
  wire _253_;
  wire _254_;
  wire _255_;
  wire _256_;
  wire [3:0] _257_;
  wire _258_;
  wire [31:0] _259_;
  wire _260_;
  wire [3:0] _261_;
  wire _262_;
  wire [3:0] _263_;
  wire _264_;
  wire [31:0] _265_;
  wire _266_;
  wire _267_;
  wire _268_;
  wire _269_;
  wire _270_;
  wire _271_;
  wire _272_;
  wire _273_;
  wire _274_;
  wire _275_;
  wire _276_;
  wire _277_;
  wire _278_;
  wire _279_;
  wire _280_;
  wire _281_;
  wire _282_;
  wire _283_;
  wire _284_;
  wire _285_;
  wire _286_;
  wire _287_;
  wire _288_;
  wire _289_;
  wire _290_;
  wire _291_;
  wire _292_;
  wire _293_;
  wire _294_;
  wire _295_;
  wire _296_;
  wire _297_;
  wire _298_;
  wire _299_;
  wire _300_;
  wire _301_;
  wire _302_;
  wire _303_;
  wire _304_;
  wire _305_;
  wire _306_;
  wire _307_;
  wire _308_;
  wire [1:0] _309_;
  wire _310_;
  wire _311_;
  wire _312_;
  wire [1:0] _313_;
  wire _314_;
  wire [1:0] _315_;
  wire _316_;
  wire _317_;
  wire _318_;
  wire _319_;
  wire _320_;
  wire _321_;
  wire _322_;
  wire _323_;
  reg changes = 1'h0;
  reg [7:0] chosen = 8'h00;
  wire done;
  reg [3:0] enables = 4'h0;
  wire [31:0] gated;
  wire [31:0] \gated$16 ;
  wire [31:0] \gated$17 ;
  wire [31:0] \gated$18 ;
  wire [31:0] \gated$19 ;
  wire [31:0] \gated$20 ;
  wire [31:0] \gated$21 ;
  wire [31:0] \gated$22 ;
  reg has_ar = 1'h0;
  reg has_aw = 1'h0;
  reg has_w = 1'h0;
  reg [3:0] index = 4'h0;
  reg [3:0] \index$29  = 4'h0;
  reg [3:0] \index$37  = 4'h0;
  reg read_due = 1'h0;
  reg reading = 1'h0;
  reg reads = 1'h0;
  reg [3:0] strobes = 4'h0;
  wire [31:0] word;
  reg [31:0] \word$31  = 32'd0;
  wire write_due;
  reg writes = 1'h0;
  reg writing = 1'h0;
  assign bus__awready = ~ has_aw;
  assign bus__arready = ~ has_ar;
  assign bus__wready = ~ has_w;
  assign _000_ = has_aw & has_w;
  assign _111_ = writes | writing;
  assign _171_ = _111_ | bus__bvalid;
  assign _182_ = ~ _171_;
  assign write_due = _000_ & _182_;
  assign done = bus__rvalid & bus__rready;
  assign gated = { 31'h00000000, fields[0] } & { {32{chosen[0]}} };
  assign \gated$16  = { 30'h00000000, fields[2:1] } & { {32{chosen[1]}} };
  assign \gated$17  = { 31'h00000000, fields[3] } & { {32{chosen[2]}} };
  assign \gated$18  = { 23'h000000, fields[5], 7'h00, fields[4] } & { {32{chosen[3]}} };
  assign \gated$19  = { 23'h000000, fields[7], 7'h00, fields[6] } & { {32{chosen[4]}} };
  assign \gated$20  = { 7'h00, fields[11], 7'h00, fields[10], 7'h00, fields[9], 7'h00, fields[8] } & { {32{chosen[5]}} };
  assign \gated$21  = { 7'h00, fields[15], 7'h00, fields[14], 7'h00, fields[13], 7'h00, fields[12] } & { {32{chosen[6]}} };
  assign \gated$22  = { 7'h00, fields[19], 7'h00, fields[18], 7'h00, fields[17], 7'h00, fields[16] } & { {32{chosen[7]}} };
  assign _193_ = ~ has_aw;
  assign _001_ = bus__awaddr[6] | _237_;
  assign _012_ = bus__awaddr[7] | _001_;
  assign _023_ = bus__awaddr[8] | _012_;
  assign _034_ = bus__awaddr[9] | _023_;
  assign _045_ = bus__awaddr[10] | _034_;
  assign _056_ = bus__awaddr[11] | _045_;
  assign _067_ = _056_ ? 10'h008 : bus__awaddr[11:2];
  assign _078_ = ~ has_ar;
  assign _134_ = bus__araddr[6] | _123_;
  assign _145_ = bus__araddr[7] | _134_;
  assign _156_ = bus__araddr[8] | _145_;
  assign _166_ = bus__araddr[9] | _156_;
  assign _167_ = bus__araddr[10] | _166_;
  assign _168_ = bus__araddr[11] | _167_;
  assign _169_ = _168_ ? 10'h008 : bus__araddr[11:2];
  assign _170_ = ~ write_due;
  assign _172_ = has_ar & _170_;
  assign _173_ = reads | reading;
  assign _174_ = ~ _173_;
  assign _175_ = _172_ & _174_;
  assign _176_ = write_due ? index : \index$29 ;
  assign _177_ = ! \index$37 ;
  assign _178_ = \index$37  == 1'h1;
  assign _179_ = \index$37  == 2'h2;
  assign _180_ = \index$37  == 2'h3;
  assign _181_ = \index$37  == 3'h4;
  assign _183_ = \index$37  == 3'h5;
  assign _184_ = \index$37  == 3'h6;
  assign _185_ = \index$37  == 3'h7;
  assign _186_ = strobes & { {4{writes}} };
  assign _187_ = | strobes;
  assign _188_ = writes & _187_;
  assign _189_ = | \index$37 ;
  assign _190_ = _188_ & _189_;
  assign _191_ = \index$37  != 4'h8;
  assign _192_ = _190_ & _191_;
  assign _194_ = has_aw | bus__awvalid;
  assign _195_ = ~ writing;
  assign _196_ = _194_ & _195_;
  assign _197_ = has_w | bus__wvalid;
  assign _198_ = ~ writing;
  assign _199_ = _197_ & _198_;
  assign _200_ = ~ bus__bready;
  assign _201_ = bus__bvalid & _200_;
  assign _202_ = writing | _201_;
  assign _203_ = \index$37  == 4'h8;
  assign _205_ = _203_ ? 2'h2 : 2'h0;
  assign _206_ = _205_ & { {2{writes}} };
  assign _207_ = ~ { {2{writes}} };
  assign _208_ = bus__bresp & _207_;
  assign _209_ = _206_ | _208_;
  assign _210_ = \index$37  == 4'h8;
  assign _211_ = _210_ ? 2'h2 : 2'h0;
  assign _212_ = _211_ & { {2{reads}} };
  assign _213_ = ~ { {2{reads}} };
  assign _214_ = bus__rresp & _213_;
  assign _216_ = _212_ | _214_;
  assign _217_ = chosen[1] & enables[0];
  assign _218_ = chosen[1] & enables[0];
  assign _219_ = \word$31 [1:0] & { _218_, _217_ };
  assign _220_ = chosen[1] & enables[0];
  assign _221_ = chosen[1] & enables[0];
  assign _222_ = ~ { _221_, _220_ };
  assign _223_ = fields[2:1] & _222_;
  assign _224_ = _219_ | _223_;
  assign _225_ = chosen[2] & enables[0];
  assign _227_ = \word$31 [0] & _225_;
  assign _228_ = chosen[2] & enables[0];
  assign _229_ = ~ _228_;
  assign _230_ = fields[3] & _229_;
  assign _231_ = _227_ | _230_;
  assign _232_ = chosen[3] & enables[0];
  assign _233_ = \word$31 [0] & _232_;
  assign _234_ = chosen[3] & enables[0];
  assign _235_ = ~ _234_;
  assign _236_ = fields[4] & _235_;
  assign _238_ = _233_ | _236_;
  assign _239_ = chosen[3] & enables[1];
  assign _240_ = \word$31 [8] & _239_;
  assign _241_ = chosen[3] & enables[1];
  assign _242_ = ~ _241_;
  assign _243_ = fields[5] & _242_;
  assign _244_ = _240_ | _243_;
  assign _245_ = chosen[4] & enables[0];
  assign _246_ = \word$31 [0] & _245_;
  assign _247_ = chosen[4] & enables[0];
  assign _002_ = ~ _247_;
  assign _003_ = fields[6] & _002_;
  assign _004_ = _246_ | _003_;
  assign _005_ = chosen[4] & enables[1];
  assign _006_ = \word$31 [8] & _005_;
  assign _007_ = chosen[4] & enables[1];
  assign _008_ = ~ _007_;
  assign _009_ = fields[7] & _008_;
  assign _010_ = _006_ | _009_;
  assign _011_ = chosen[5] & enables[0];
  assign _013_ = \word$31 [0] & _011_;
  assign _014_ = chosen[5] & enables[0];
  assign _015_ = ~ _014_;
  assign _016_ = fields[8] & _015_;
  assign _017_ = _013_ | _016_;
  assign _018_ = chosen[5] & enables[1];
  assign _019_ = \word$31 [8] & _018_;
  assign _020_ = chosen[5] & enables[1];
  assign _021_ = ~ _020_;
  assign _022_ = fields[9] & _021_;
  assign _024_ = _019_ | _022_;
  assign _025_ = chosen[5] & enables[2];
  assign _026_ = \word$31 [16] & _025_;
  assign _027_ = chosen[5] & enables[2];
  assign _028_ = ~ _027_;
  assign _029_ = fields[10] & _028_;
  assign _030_ = _026_ | _029_;
  assign _031_ = chosen[5] & enables[3];
  assign _032_ = \word$31 [24] & _031_;
  assign _033_ = chosen[5] & enables[3];
  assign _035_ = ~ _033_;
  assign _036_ = fields[11] & _035_;
  assign _037_ = _032_ | _036_;
  assign _038_ = chosen[6] & enables[0];
  assign _039_ = \word$31 [0] & _038_;
  assign _040_ = chosen[6] & enables[0];
  assign _041_ = ~ _040_;
  assign _042_ = fields[12] & _041_;
  assign _043_ = _039_ | _042_;
  assign _044_ = chosen[6] & enables[1];
  assign _046_ = \word$31 [8] & _044_;
  assign _047_ = chosen[6] & enables[1];
  assign _048_ = ~ _047_;
  assign _049_ = fields[13] & _048_;
  assign _050_ = _046_ | _049_;
  assign _051_ = chosen[6] & enables[2];
  assign _052_ = \word$31 [16] & _051_;
  assign _053_ = chosen[6] & enables[2];
  assign _054_ = ~ _053_;
  assign _055_ = fields[14] & _054_;
  assign _057_ = _052_ | _055_;
  assign _058_ = chosen[6] & enables[3];
  assign _059_ = \word$31 [24] & _058_;
  assign _060_ = chosen[6] & enables[3];
  assign _061_ = ~ _060_;
  assign _062_ = fields[15] & _061_;
  assign _063_ = _059_ | _062_;
  assign _064_ = chosen[7] & enables[0];
  assign _065_ = \word$31 [0] & _064_;
  assign _066_ = chosen[7] & enables[0];
  assign _068_ = ~ _066_;
  assign _069_ = fields[16] & _068_;
  assign _070_ = _065_ | _069_;
  assign _071_ = chosen[7] & enables[1];
  assign _072_ = \word$31 [8] & _071_;
  assign _073_ = chosen[7] & enables[1];
  assign _074_ = ~ _073_;
  assign _075_ = fields[17] & _074_;
  assign _076_ = _072_ | _075_;
  assign _077_ = chosen[7] & enables[2];
  assign _079_ = \word$31 [16] & _077_;
  assign _080_ = chosen[7] & enables[2];
  assign _081_ = ~ _080_;
  assign _082_ = fields[18] & _081_;
  assign _083_ = _079_ | _082_;
  assign _084_ = chosen[7] & enables[3];
  assign _085_ = \word$31 [24] & _084_;
  assign _086_ = chosen[7] & enables[3];
  assign _087_ = ~ _086_;
  assign _088_ = fields[19] & _087_;
  assign _090_ = _085_ | _088_;
  assign _091_ = chosen[0] & enables[0];
  assign _092_ = _091_ & \word$31 [0];
  assign _093_ = ~ taken;
  assign _094_ = fields[0] & _093_;
  assign _095_ = ~ changes;
  assign _096_ = _094_ & _095_;
  assign _097_ = _092_ | _096_;
  assign _098_ = has_ar | bus__arvalid;
  assign _099_ = ~ done;
  assign _101_ = _098_ & _099_;
  assign _102_ = reading | reads;
  assign _103_ = ~ done;
  assign _104_ = _102_ & _103_;
  assign _105_ = ~ bus__rready;
  assign _106_ = bus__rvalid & _105_;
  assign _107_ = read_due | _106_;
  assign _108_ = | { \gated$22 [0], \gated$21 [0], \gated$20 [0], \gated$19 [0], \gated$18 [0], \gated$17 [0], \gated$16 [0], gated[0] };
  assign _109_ = | { \gated$22 [1], \gated$21 [1], \gated$20 [1], \gated$19 [1], \gated$18 [1], \gated$17 [1], \gated$16 [1], gated[1] };
  assign _110_ = | { \gated$22 [2], \gated$21 [2], \gated$20 [2], \gated$19 [2], \gated$18 [2], \gated$17 [2], \gated$16 [2], gated[2] };
  assign _113_ = | { \gated$22 [3], \gated$21 [3], \gated$20 [3], \gated$19 [3], \gated$18 [3], \gated$17 [3], \gated$16 [3], gated[3] };
  assign _114_ = | { \gated$22 [4], \gated$21 [4], \gated$20 [4], \gated$19 [4], \gated$18 [4], \gated$17 [4], \gated$16 [4], gated[4] };
  assign _115_ = | { \gated$22 [5], \gated$21 [5], \gated$20 [5], \gated$19 [5], \gated$18 [5], \gated$17 [5], \gated$16 [5], gated[5] };
  assign _116_ = | { \gated$22 [6], \gated$21 [6], \gated$20 [6], \gated$19 [6], \gated$18 [6], \gated$17 [6], \gated$16 [6], gated[6] };
  assign _117_ = | { \gated$22 [7], \gated$21 [7], \gated$20 [7], \gated$19 [7], \gated$18 [7], \gated$17 [7], \gated$16 [7], gated[7] };
  assign _118_ = | { \gated$22 [8], \gated$21 [8], \gated$20 [8], \gated$19 [8], \gated$18 [8], \gated$17 [8], \gated$16 [8], gated[8] };
  assign _119_ = | { \gated$22 [9], \gated$21 [9], \gated$20 [9], \gated$19 [9], \gated$18 [9], \gated$17 [9], \gated$16 [9], gated[9] };
  assign _120_ = | { \gated$22 [10], \gated$21 [10], \gated$20 [10], \gated$19 [10], \gated$18 [10], \gated$17 [10], \gated$16 [10], gated[10] };
  assign _121_ = | { \gated$22 [11], \gated$21 [11], \gated$20 [11], \gated$19 [11], \gated$18 [11], \gated$17 [11], \gated$16 [11], gated[11] };
  assign _122_ = | { \gated$22 [12], \gated$21 [12], \gated$20 [12], \gated$19 [12], \gated$18 [12], \gated$17 [12], \gated$16 [12], gated[12] };
  assign _124_ = | { \gated$22 [13], \gated$21 [13], \gated$20 [13], \gated$19 [13], \gated$18 [13], \gated$17 [13], \gated$16 [13], gated[13] };
  assign _125_ = | { \gated$22 [14], \gated$21 [14], \gated$20 [14], \gated$19 [14], \gated$18 [14], \gated$17 [14], \gated$16 [14], gated[14] };
  assign _126_ = | { \gated$22 [15], \gated$21 [15], \gated$20 [15], \gated$19 [15], \gated$18 [15], \gated$17 [15], \gated$16 [15], gated[15] };
  assign _127_ = | { \gated$22 [16], \gated$21 [16], \gated$20 [16], \gated$19 [16], \gated$18 [16], \gated$17 [16], \gated$16 [16], gated[16] };
  assign _128_ = | { \gated$22 [17], \gated$21 [17], \gated$20 [17], \gated$19 [17], \gated$18 [17], \gated$17 [17], \gated$16 [17], gated[17] };
  assign _129_ = | { \gated$22 [18], \gated$21 [18], \gated$20 [18], \gated$19 [18], \gated$18 [18], \gated$17 [18], \gated$16 [18], gated[18] };
  assign _130_ = | { \gated$22 [19], \gated$21 [19], \gated$20 [19], \gated$19 [19], \gated$18 [19], \gated$17 [19], \gated$16 [19], gated[19] };
  assign _131_ = | { \gated$22 [20], \gated$21 [20], \gated$20 [20], \gated$19 [20], \gated$18 [20], \gated$17 [20], \gated$16 [20], gated[20] };
  assign _132_ = | { \gated$22 [21], \gated$21 [21], \gated$20 [21], \gated$19 [21], \gated$18 [21], \gated$17 [21], \gated$16 [21], gated[21] };
  assign _133_ = | { \gated$22 [22], \gated$21 [22], \gated$20 [22], \gated$19 [22], \gated$18 [22], \gated$17 [22], \gated$16 [22], gated[22] };
  assign _135_ = | { \gated$22 [23], \gated$21 [23], \gated$20 [23], \gated$19 [23], \gated$18 [23], \gated$17 [23], \gated$16 [23], gated[23] };
  assign _136_ = | { \gated$22 [24], \gated$21 [24], \gated$20 [24], \gated$19 [24], \gated$18 [24], \gated$17 [24], \gated$16 [24], gated[24] };
  assign _137_ = | { \gated$22 [25], \gated$21 [25], \gated$20 [25], \gated$19 [25], \gated$18 [25], \gated$17 [25], \gated$16 [25], gated[25] };
  assign _138_ = | { \gated$22 [26], \gated$21 [26], \gated$20 [26], \gated$19 [26], \gated$18 [26], \gated$17 [26], \gated$16 [26], gated[26] };
  assign _139_ = | { \gated$22 [27], \gated$21 [27], \gated$20 [27], \gated$19 [27], \gated$18 [27], \gated$17 [27], \gated$16 [27], gated[27] };
  assign _140_ = | { \gated$22 [28], \gated$21 [28], \gated$20 [28], \gated$19 [28], \gated$18 [28], \gated$17 [28], \gated$16 [28], gated[28] };
  assign _141_ = | { \gated$22 [29], \gated$21 [29], \gated$20 [29], \gated$19 [29], \gated$18 [29], \gated$17 [29], \gated$16 [29], gated[29] };
  assign _142_ = | { \gated$22 [30], \gated$21 [30], \gated$20 [30], \gated$19 [30], \gated$18 [30], \gated$17 [30], \gated$16 [30], gated[30] };
  assign _143_ = | { \gated$22 [31], \gated$21 [31], \gated$20 [31], \gated$19 [31], \gated$18 [31], \gated$17 [31], \gated$16 [31], gated[31] };
  always @(posedge clk)
    index <= _144_;
  always @(posedge clk)
    \index$29  <= _146_;
  always @(posedge clk)
    \word$31  <= _147_;
  always @(posedge clk)
    strobes <= _148_;
  always @(posedge clk)
    writes <= _149_;
  always @(posedge clk)
    reads <= _150_;
  always @(posedge clk)
    \index$37  <= _176_;
  always @(posedge clk)
    chosen <= { _185_, _184_, _183_, _181_, _180_, _179_, _178_, _177_ };
  always @(posedge clk)
    writing <= _151_;
  always @(posedge clk)
    enables <= _152_;
  always @(posedge clk)
    changes <= _153_;
  always @(posedge clk)
    has_aw <= _154_;
  always @(posedge clk)
    has_w <= _155_;
  always @(posedge clk)
    bus__bvalid <= _157_;
  always @(posedge clk)
    bus__bresp <= _158_;
  always @(posedge clk)
    bus__rresp <= _159_;
  always @(posedge clk)
    fields <= _160_;
  always @(posedge clk)
    has_ar <= _161_;
  always @(posedge clk)
    reading <= _162_;
  always @(posedge clk)
    read_due <= _163_;
  always @(posedge clk)
    bus__rvalid <= _164_;
  always @(posedge clk)
    bus__rdata <= _165_;
  assign _249_ = _250_ ? 4'h0 : _186_;
  assign _251_ = _252_ ? 1'h0 : writes;
  assign _253_ = _254_ ? 1'h0 : _175_;
  assign _255_ = _256_ ? 1'h0 : write_due;
  assign _257_ = has_w ? strobes : bus__wstrb;
  assign _259_ = has_w ? \word$31  : bus__wdata;
  assign _261_ = has_ar ? \index$29  : _169_[3:0];
  assign _263_ = has_aw ? index : _067_[3:0];
  assign _265_ = _266_ ? { { _143_, _142_, _141_, _140_, _139_, _138_, _137_, _136_ } | 1'h0, { _135_, _133_, _132_, _131_, _130_, _129_, _128_, _127_ } | 1'h0, { _126_, _125_, _124_, _122_, _121_, _120_, _119_, _118_ } | 1'h0, { _117_, _116_, _115_, _114_, _113_, _110_, _109_, _108_ } | 1'h0 } : bus__rdata;
  assign _267_ = _268_ ? 1'h0 : _107_;
  assign _269_ = _270_ ? 1'h0 : reads;
  assign _271_ = _272_ ? 1'h0 : _104_;
  assign _273_ = _274_ ? 1'h0 : _101_;
  assign _275_ = _276_ ? 1'h1 : _090_;
  assign _277_ = _278_ ? 1'h0 : _083_;
  assign _279_ = _280_ ? 1'h0 : _076_;
  assign _281_ = _282_ ? 1'h0 : _070_;
  assign _283_ = _284_ ? 1'h1 : _063_;
  assign _285_ = _286_ ? 1'h0 : _057_;
  assign _287_ = _288_ ? 1'h0 : _050_;
  assign _289_ = _290_ ? 1'h0 : _043_;
  assign _291_ = _292_ ? 1'h1 : _037_;
  assign _293_ = _294_ ? 1'h0 : _030_;
  assign _295_ = _296_ ? 1'h0 : _024_;
  assign _297_ = _298_ ? 1'h0 : _017_;
  assign _299_ = _300_ ? 1'h0 : _010_;
  assign _301_ = _302_ ? 1'h0 : _004_;
  assign _303_ = _304_ ? 1'h1 : _244_;
  assign _305_ = _306_ ? 1'h0 : _238_;
  assign _307_ = _308_ ? 1'h0 : _231_;
  assign _309_ = _310_ ? 2'h2 : _224_;
  assign _311_ = _312_ ? 1'h1 : _097_;
  assign _313_ = _314_ ? 2'h0 : _216_;
  assign _315_ = _316_ ? 2'h0 : _209_;
  assign _317_ = _318_ ? 1'h0 : _202_;
  assign _319_ = _320_ ? 1'h0 : _199_;
  assign _321_ = _322_ ? 1'h0 : _196_;
  assign _323_ = _248_ ? 1'h0 : _192_;
  assign word = bus__rdata;
  assign _266_ = read_due;
  assign _165_ = _265_;
  assign _268_ = rst;
  assign _164_ = _267_;
  assign _270_ = rst;
  assign _163_ = _269_;
  assign _272_ = rst;
  assign _162_ = _271_;
  assign _274_ = rst;
  assign _161_ = _273_;
  assign _276_ = rst;
  assign _160_[19] = _275_;
  assign _278_ = rst;
  assign _160_[18] = _277_;
  assign _280_ = rst;
  assign _160_[17] = _279_;
  assign _282_ = rst;
  assign _160_[16] = _281_;
  assign _284_ = rst;
  assign _160_[15] = _283_;
  assign _286_ = rst;
  assign _160_[14] = _285_;
  assign _288_ = rst;
  assign _160_[13] = _287_;
  assign _290_ = rst;
  assign _160_[12] = _289_;
  assign _292_ = rst;
  assign _160_[11] = _291_;
  assign _294_ = rst;
  assign _160_[10] = _293_;
  assign _296_ = rst;
  assign _160_[9] = _295_;
  assign _298_ = rst;
  assign _160_[8] = _297_;
  assign _300_ = rst;
  assign _160_[7] = _299_;
  assign _302_ = rst;
  assign _160_[6] = _301_;
  assign _304_ = rst;
  assign _160_[5] = _303_;
  assign _306_ = rst;
  assign _160_[4] = _305_;
  assign _308_ = rst;
  assign _160_[3] = _307_;
  assign _310_ = rst;
  assign _160_[2:1] = _309_;
  assign _312_ = rst;
  assign _160_[0] = _311_;
  assign _314_ = rst;
  assign _159_ = _313_;
  assign _316_ = rst;
  assign _158_ = _315_;
  assign _318_ = rst;
  assign _157_ = _317_;
  assign _320_ = rst;
  assign _155_ = _319_;
  assign _322_ = rst;
  assign _154_ = _321_;
  assign _248_ = rst;
  assign _153_ = _323_;
  assign _250_ = rst;
  assign _152_ = _249_;
  assign _252_ = rst;
  assign _151_ = _251_;
  assign _254_ = rst;
  assign _150_ = _253_;
  assign _256_ = rst;
  assign _149_ = _255_;
  assign _258_ = bus__wready;
  assign _148_ = _257_;
  assign _260_ = bus__wready;
  assign _147_ = _259_;
  assign _262_ = _078_;
  assign _146_ = _261_;
  assign _264_ = _193_;
  assign _144_ = _263_;
  assign _204_ = 1'h1;
  assign _215_ = 1'h1;
  assign _226_ = 1'h1;
  assign _237_ = bus__awaddr[5];
  assign _089_ = 1'h1;
  assign _100_ = 1'h1;
  assign _112_ = 1'h1;
  assign _123_ = bus__araddr[5];
endmodule
/* verilator lint_restore */
