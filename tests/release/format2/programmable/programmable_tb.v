// Checks programmable.v in any Verilog-2005 simulator, with no other file. It prints PASS or FAIL.
// It sends 16 inputs under random stalls, and compares 64 beats with the golden model's.
`timescale 1ns / 1ps
module programmable_tb;
  localparam INPUTS = 16, OUTPUTS = 64;
  reg [32:0] inputs[0:INPUTS-1];  // tlast, tdata
  reg [8:0] outputs[0:OUTPUTS-1];
  reg [15:0] noise = 1;
  reg [63:0] sent = 0, allowed = 64'd8;
  integer checked = 0, quiet = 0;

  reg aclk = 0, aresetn = 0;
  reg s_axis_cmd_tvalid = 0;
  wire s_axis_cmd_tready;
  reg [31:0] s_axis_cmd_tdata = 0;
  wire m_axis_tvalid;
  reg m_axis_tready = 0;
  wire [7:0] m_axis_tdata;
  wire m_axis_tlast;
  wire event_bad_command;
  reg s_axi_awvalid = 0;
  wire s_axi_awready;
  reg [11:0] s_axi_awaddr = 0;
  reg s_axi_wvalid = 0;
  wire s_axi_wready;
  reg [31:0] s_axi_wdata = 0;
  reg [3:0] s_axi_wstrb = 0;
  wire s_axi_bvalid;
  reg s_axi_bready = 0;
  wire [1:0] s_axi_bresp;
  reg s_axi_arvalid = 0;
  wire s_axi_arready;
  reg [11:0] s_axi_araddr = 0;
  wire s_axi_rvalid;
  reg s_axi_rready = 0;
  wire [31:0] s_axi_rdata;
  wire [1:0] s_axi_rresp;

  programmable dut (
      .aclk(aclk),
      .aresetn(aresetn),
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

  always #5 aclk = !aclk;
  initial #200 aresetn = 1;  // vendors' primitives leave reset after 100 ns

  task fail;
`ifdef __ICARUS__
    $finish_and_return(1);
`else
    $stop;
`endif
  endtask

  always @(posedge aclk)
    if (aresetn) begin
      noise <= {noise[14:0], noise[15] ^ noise[13] ^ noise[12] ^ noise[10]};
      m_axis_tready <= noise[0] || noise[5];
      if (!s_axis_cmd_tvalid || s_axis_cmd_tready) begin
        s_axis_cmd_tvalid <= 0;
        if (sent < allowed && (noise[3] || noise[9])) begin
          s_axis_cmd_tvalid <= 1;
          s_axis_cmd_tdata <= inputs[sent % INPUTS][31:0];
          sent <= sent + 1;
        end
      end

      quiet <= s_axis_cmd_tvalid && s_axis_cmd_tready ? 0 : quiet + 1;
      if (m_axis_tvalid !== 0 && m_axis_tready) begin
        quiet <= 0;
        checked <= checked + 1;
        if ({m_axis_tvalid, m_axis_tlast, m_axis_tdata} !== {1'b1, outputs[checked]}) begin
          $display("FAIL: beat %0d: expected tlast and tdata %h, got %h", checked,
                   outputs[checked], {m_axis_tlast, m_axis_tdata});
          fail;
        end else if (checked == OUTPUTS - 1) begin
          $display("PASS: %0d beats", OUTPUTS);
          $finish;
        end
      end else if (quiet > 1160) begin
        $display("FAIL: beat %0d never came", checked);
        fail;
      end
    end

  // After the code that reset loads, the core is loaded with another.
  task write(input [11:0] address, input [31:0] word);
    begin
      @(negedge aclk) {s_axi_awaddr, s_axi_wdata, s_axi_wstrb} = {address, word, 4'hf};
      {s_axi_awvalid, s_axi_wvalid, s_axi_bready} = 3'b111;
      while (s_axi_bvalid !== 1) begin : handshakes
        reg [1:0] taken;
        taken = {s_axi_awready, s_axi_wready};
        @(negedge aclk) {s_axi_awvalid, s_axi_wvalid} = {s_axi_awvalid, s_axi_wvalid} & ~taken;
      end
    end
  endtask

  initial begin
    wait (aresetn && checked == 32);
    write(12'h4, 32'h00000002);
    write(12'h8, 32'h00000001);
    write(12'hc, 32'h00000001);
    write(12'h10, 32'h00000000);
    write(12'h14, 32'h00000001);
    write(12'h18, 32'h00000001);
    write(12'h1c, 32'h00010101);
    write(12'h0, 32'h00000001);
    allowed = INPUTS;
  end

  initial begin
    inputs[0] = {1'b0, 32'h0};
    inputs[1] = {1'b0, 32'h1};
    inputs[2] = {1'b0, 32'h100};
    inputs[3] = {1'b0, 32'h101};
    inputs[4] = {1'b0, 32'hd82c07cd};
    inputs[5] = {1'b0, 32'h42495f3b};
    inputs[6] = {1'b0, 32'hf7c0bd87};
    inputs[7] = {1'b0, 32'h81322877};
    inputs[8] = {1'b0, 32'h0};
    inputs[9] = {1'b0, 32'h1};
    inputs[10] = {1'b0, 32'h100};
    inputs[11] = {1'b0, 32'h101};
    inputs[12] = {1'b0, 32'hfcbc04c3};
    inputs[13] = {1'b0, 32'hbad740fb};
    inputs[14] = {1'b0, 32'h8f4ff21f};
    inputs[15] = {1'b0, 32'h50f34455};
    outputs[0] = {1'b0, 8'h0};
    outputs[1] = {1'b0, 8'h0};
    outputs[2] = {1'b0, 8'h0};
    outputs[3] = {1'b1, 8'h1};
    outputs[4] = {1'b0, 8'h0};
    outputs[5] = {1'b0, 8'h0};
    outputs[6] = {1'b0, 8'h1};
    outputs[7] = {1'b1, 8'h0};
    outputs[8] = {1'b0, 8'h0};
    outputs[9] = {1'b0, 8'h1};
    outputs[10] = {1'b0, 8'h0};
    outputs[11] = {1'b1, 8'h0};
    outputs[12] = {1'b0, 8'h0};
    outputs[13] = {1'b0, 8'h1};
    outputs[14] = {1'b0, 8'h1};
    outputs[15] = {1'b1, 8'h1};
    outputs[16] = {1'b0, 8'h0};
    outputs[17] = {1'b0, 8'h1};
    outputs[18] = {1'b0, 8'h1};
    outputs[19] = {1'b1, 8'h1};
    outputs[20] = {1'b0, 8'h1};
    outputs[21] = {1'b0, 8'h0};
    outputs[22] = {1'b0, 8'h0};
    outputs[23] = {1'b1, 8'h0};
    outputs[24] = {1'b0, 8'h0};
    outputs[25] = {1'b0, 8'h1};
    outputs[26] = {1'b0, 8'h1};
    outputs[27] = {1'b1, 8'h1};
    outputs[28] = {1'b0, 8'h0};
    outputs[29] = {1'b0, 8'h0};
    outputs[30] = {1'b0, 8'h1};
    outputs[31] = {1'b1, 8'h0};
    outputs[32] = {1'b0, 8'h0};
    outputs[33] = {1'b0, 8'h1};
    outputs[34] = {1'b0, 8'h0};
    outputs[35] = {1'b1, 8'h0};
    outputs[36] = {1'b0, 8'h0};
    outputs[37] = {1'b0, 8'h0};
    outputs[38] = {1'b0, 8'h0};
    outputs[39] = {1'b1, 8'h1};
    outputs[40] = {1'b0, 8'h1};
    outputs[41] = {1'b0, 8'h0};
    outputs[42] = {1'b0, 8'h0};
    outputs[43] = {1'b1, 8'h0};
    outputs[44] = {1'b0, 8'h1};
    outputs[45] = {1'b0, 8'h1};
    outputs[46] = {1'b0, 8'h0};
    outputs[47] = {1'b1, 8'h1};
    outputs[48] = {1'b0, 8'h0};
    outputs[49] = {1'b0, 8'h0};
    outputs[50] = {1'b0, 8'h0};
    outputs[51] = {1'b1, 8'h1};
    outputs[52] = {1'b0, 8'h1};
    outputs[53] = {1'b0, 8'h1};
    outputs[54] = {1'b0, 8'h1};
    outputs[55] = {1'b1, 8'h0};
    outputs[56] = {1'b0, 8'h1};
    outputs[57] = {1'b0, 8'h1};
    outputs[58] = {1'b0, 8'h1};
    outputs[59] = {1'b1, 8'h0};
    outputs[60] = {1'b0, 8'h1};
    outputs[61] = {1'b0, 8'h1};
    outputs[62] = {1'b0, 8'h1};
    outputs[63] = {1'b1, 8'h0};
  end
endmodule
