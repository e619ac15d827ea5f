// Checks generator.v in any Verilog-2005 simulator, with no other file. It prints PASS or FAIL.
// It sends 8 inputs under random stalls, and compares 32 beats with the golden model's.
`timescale 1ns / 1ps
module generator_tb;
  localparam INPUTS = 8, OUTPUTS = 32;
  reg [56:0] inputs[0:INPUTS-1];  // tlast, tdata
  reg [8:0] outputs[0:OUTPUTS-1];
  reg [15:0] noise = 1;
  reg [63:0] sent = 0, allowed = 64'd8;
  integer checked = 0, quiet = 0;

  reg aclk = 0, aresetn = 0;
  reg s_axis_cmd_tvalid = 0;
  wire s_axis_cmd_tready;
  reg [55:0] s_axis_cmd_tdata = 0;
  wire m_axis_tvalid;
  reg m_axis_tready = 0;
  wire [7:0] m_axis_tdata;
  wire m_axis_tlast;
  wire event_bad_command;

  generator dut (
      .aclk(aclk),
      .aresetn(aresetn),
      .s_axis_cmd_tvalid(s_axis_cmd_tvalid),
      .s_axis_cmd_tready(s_axis_cmd_tready),
      .s_axis_cmd_tdata(s_axis_cmd_tdata),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tlast(m_axis_tlast),
      .event_bad_command(event_bad_command)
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
          s_axis_cmd_tdata <= inputs[sent % INPUTS][55:0];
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
      end else if (quiet > 1000) begin
        $display("FAIL: beat %0d never came", checked);
        fail;
      end
    end

  initial begin
    inputs[0] = {1'b0, 56'h0};
    inputs[1] = {1'b0, 56'h1};
    inputs[2] = {1'b0, 56'h100};
    inputs[3] = {1'b0, 56'h101};
    inputs[4] = {1'b0, 56'h629f6fd82e07cc};
    inputs[5] = {1'b0, 56'h780142f7c1bd86};
    inputs[6] = {1'b0, 56'hcea4a49e4e6f3c};
    inputs[7] = {1'b0, 56'h8f4df278df5857};
    outputs[0] = {1'b0, 8'h4};
    outputs[1] = {1'b0, 8'hc};
    outputs[2] = {1'b0, 8'h3};
    outputs[3] = {1'b1, 8'h1};
    outputs[4] = {1'b0, 8'h4};
    outputs[5] = {1'b0, 8'hc};
    outputs[6] = {1'b0, 8'h9};
    outputs[7] = {1'b1, 8'hb};
    outputs[8] = {1'b0, 8'hc};
    outputs[9] = {1'b0, 8'h4};
    outputs[10] = {1'b0, 8'hb};
    outputs[11] = {1'b1, 8'h9};
    outputs[12] = {1'b0, 8'hc};
    outputs[13] = {1'b0, 8'h4};
    outputs[14] = {1'b0, 8'h1};
    outputs[15] = {1'b1, 8'h3};
    outputs[16] = {1'b0, 8'h2};
    outputs[17] = {1'b0, 8'h5};
    outputs[18] = {1'b0, 8'h7};
    outputs[19] = {1'b1, 8'h0};
    outputs[20] = {1'b0, 8'h9};
    outputs[21] = {1'b0, 8'h6};
    outputs[22] = {1'b0, 8'h4};
    outputs[23] = {1'b1, 8'hb};
    outputs[24] = {1'b0, 8'h6};
    outputs[25] = {1'b0, 8'he};
    outputs[26] = {1'b0, 8'hb};
    outputs[27] = {1'b1, 8'h9};
    outputs[28] = {1'b0, 8'hb};
    outputs[29] = {1'b0, 8'h4};
    outputs[30] = {1'b0, 8'hb};
    outputs[31] = {1'b1, 8'he};
  end
endmodule
