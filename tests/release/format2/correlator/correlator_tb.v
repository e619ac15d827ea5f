// Checks correlator.v in any Verilog-2005 simulator, with no other file. It prints PASS or FAIL.
// It sends 48 inputs under random stalls, and compares 48 beats with the golden model's.
`timescale 1ns / 1ps
module correlator_tb;
  localparam INPUTS = 48, OUTPUTS = 48;
  reg [8:0] inputs[0:INPUTS-1];  // tlast, tdata
  reg [32:0] outputs[0:OUTPUTS-1];
  reg [15:0] noise = 1;
  reg [63:0] sent = 0, allowed = 64'd48;
  integer checked = 0, quiet = 0;

  reg aclk = 0, aresetn = 0;
  reg s_axis_tvalid = 0;
  wire s_axis_tready;
  reg [7:0] s_axis_tdata = 0;
  reg s_axis_tlast = 0;
  wire m_axis_tvalid;
  reg m_axis_tready = 0;
  wire [31:0] m_axis_tdata;
  wire m_axis_tlast;

  correlator dut (
      .aclk(aclk),
      .aresetn(aresetn),
      .s_axis_tvalid(s_axis_tvalid),
      .s_axis_tready(s_axis_tready),
      .s_axis_tdata(s_axis_tdata),
      .s_axis_tlast(s_axis_tlast),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tlast(m_axis_tlast)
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
      if (!s_axis_tvalid || s_axis_tready) begin
        s_axis_tvalid <= 0;
        if (sent < allowed && (noise[3] || noise[9])) begin
          s_axis_tvalid <= 1;
          s_axis_tlast <= inputs[sent % INPUTS][8];
          s_axis_tdata <= inputs[sent % INPUTS][7:0];
          sent <= sent + 1;
        end
      end

      quiet <= s_axis_tvalid && s_axis_tready ? 0 : quiet + 1;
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
      end else if (quiet > 1000) begin
        $display("FAIL: beat %0d never came", checked);
        fail;
      end
    end

  initial begin
    inputs[0] = {1'b0, 8'hd8};
    inputs[1] = {1'b0, 8'he3};
    inputs[2] = {1'b0, 8'h42};
    inputs[3] = {1'b0, 8'h7c};
    inputs[4] = {1'b0, 8'hc8};
    inputs[5] = {1'b0, 8'hf7};
    inputs[6] = {1'b0, 8'h95};
    inputs[7] = {1'b0, 8'h37};
    inputs[8] = {1'b0, 8'h48};
    inputs[9] = {1'b0, 8'h18};
    inputs[10] = {1'b0, 8'h40};
    inputs[11] = {1'b0, 8'h88};
    inputs[12] = {1'b0, 8'hcf};
    inputs[13] = {1'b0, 8'h25};
    inputs[14] = {1'b1, 8'hba};
    inputs[15] = {1'b0, 8'hd9};
    inputs[16] = {1'b0, 8'h78};
    inputs[17] = {1'b0, 8'h5a};
    inputs[18] = {1'b0, 8'h9c};
    inputs[19] = {1'b0, 8'h34};
    inputs[20] = {1'b0, 8'h7a};
    inputs[21] = {1'b0, 8'h85};
    inputs[22] = {1'b0, 8'hce};
    inputs[23] = {1'b1, 8'hea};
    inputs[24] = {1'b0, 8'hb8};
    inputs[25] = {1'b0, 8'hb5};
    inputs[26] = {1'b0, 8'hab};
    inputs[27] = {1'b0, 8'h9c};
    inputs[28] = {1'b0, 8'hde};
    inputs[29] = {1'b0, 8'hba};
    inputs[30] = {1'b1, 8'hde};
    inputs[31] = {1'b0, 8'hea};
    inputs[32] = {1'b0, 8'h3d};
    inputs[33] = {1'b0, 8'h24};
    inputs[34] = {1'b1, 8'h72};
    inputs[35] = {1'b0, 8'hfe};
    inputs[36] = {1'b0, 8'h82};
    inputs[37] = {1'b0, 8'h7d};
    inputs[38] = {1'b0, 8'h8d};
    inputs[39] = {1'b0, 8'h1f};
    inputs[40] = {1'b0, 8'hd0};
    inputs[41] = {1'b0, 8'h34};
    inputs[42] = {1'b0, 8'h9a};
    inputs[43] = {1'b0, 8'h49};
    inputs[44] = {1'b0, 8'h98};
    inputs[45] = {1'b0, 8'h51};
    inputs[46] = {1'b0, 8'h4a};
    inputs[47] = {1'b0, 8'hd2};
    outputs[0] = {1'b0, 32'h800f8};
    outputs[1] = {1'b0, 32'hf8fd0803};
    outputs[2] = {1'b0, 32'h306fdfa};
    outputs[3] = {1'b0, 32'ha01f6ff};
    outputs[4] = {1'b0, 32'hf106fffa};
    outputs[5] = {1'b0, 32'hf9f50dfb};
    outputs[6] = {1'b0, 32'h1506ff00};
    outputs[7] = {1'b0, 32'h6ecec08};
    outputs[8] = {1'b0, 32'hf602f6fc};
    outputs[9] = {1'b0, 32'hfefb18f9};
    outputs[10] = {1'b0, 32'hfe0b1cfb};
    outputs[11] = {1'b0, 32'h80df8ed};
    outputs[12] = {1'b0, 32'hf30ff30d};
    outputs[13] = {1'b0, 32'hf000f2fa};
    outputs[14] = {1'b1, 32'h1506fbf8};
    outputs[15] = {1'b0, 32'hfbfa05f6};
    outputs[16] = {1'b0, 32'hf3fe0be2};
    outputs[17] = {1'b0, 32'hb0c0ff2};
    outputs[18] = {1'b0, 32'hfc09faf1};
    outputs[19] = {1'b0, 32'hf8fbf0f7};
    outputs[20] = {1'b0, 32'h808f4f4};
    outputs[21] = {1'b0, 32'hffe903fb};
    outputs[22] = {1'b0, 32'h5fb03eb};
    outputs[23] = {1'b1, 32'hef506f3};
    outputs[24] = {1'b0, 32'hf30809f4};
    outputs[25] = {1'b0, 32'hfbf707f5};
    outputs[26] = {1'b0, 32'hf16f9fc};
    outputs[27] = {1'b0, 32'hf8f7f2f9};
    outputs[28] = {1'b0, 32'hf10603f8};
    outputs[29] = {1'b0, 32'he0008ec};
    outputs[30] = {1'b1, 32'h10305fb};
    outputs[31] = {1'b0, 32'hf7fff7e7};
    outputs[32] = {1'b0, 32'h30603fc};
    outputs[33] = {1'b0, 32'hfdfbfff7};
    outputs[34] = {1'b1, 32'haf7f6f5};
    outputs[35] = {1'b0, 32'h5fafbfe};
    outputs[36] = {1'b0, 32'hf9f005f8};
    outputs[37] = {1'b0, 32'ha000af6};
    outputs[38] = {1'b0, 32'h4ff06fd};
    outputs[39] = {1'b0, 32'hf503fffb};
    outputs[40] = {1'b0, 32'h205feff};
    outputs[41] = {1'b0, 32'h201fc07};
    outputs[42] = {1'b0, 32'h1f6f5};
    outputs[43] = {1'b0, 32'hfc0208fc};
    outputs[44] = {1'b0, 32'hf80a0eee};
    outputs[45] = {1'b0, 32'h30307f7};
    outputs[46] = {1'b0, 32'h211f2f5};
    outputs[47] = {1'b0, 32'hf7f7f3fd};
  end
endmodule
