// Checks schedule.v in any Verilog-2005 simulator, with no other file. It prints PASS or FAIL.
// It sends 5 inputs under random stalls, and compares 45 beats with the golden model's.
`timescale 1ns / 1ps
module schedule_tb;
  localparam INPUTS = 5, OUTPUTS = 45;
  reg [32:0] inputs[0:INPUTS-1];  // tlast, tdata
  reg [48:0] outputs[0:OUTPUTS-1];
  reg [15:0] noise = 1;
  reg [63:0] sent = 0, allowed = 64'd5;
  integer checked = 0, quiet = 0;

  reg aclk = 0, aresetn = 0;
  reg s_axis_cmd_tvalid = 0;
  wire s_axis_cmd_tready;
  reg [31:0] s_axis_cmd_tdata = 0;
  wire m_axis_tvalid;
  reg m_axis_tready = 0;
  wire [47:0] m_axis_tdata;
  wire m_axis_tlast;
  wire event_bad_command;

  schedule dut (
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
      end else if (quiet > 1000) begin
        $display("FAIL: beat %0d never came", checked);
        fail;
      end
    end

  initial begin
    inputs[0] = {1'b0, 32'h0};
    inputs[1] = {1'b0, 32'hd82c07cd};
    inputs[2] = {1'b0, 32'h42495e3a};
    inputs[3] = {1'b0, 32'hf7c2bd87};
    inputs[4] = {1'b0, 32'he441df78};
    outputs[0] = {1'b0, 48'h7f007f007f};
    outputs[1] = {1'b0, 48'h92c06ec0007f};
    outputs[2] = {1'b0, 48'h6ec092c0007f};
    outputs[3] = {1'b0, 48'h7f007f007f};
    outputs[4] = {1'b0, 48'h92c06ec0007f};
    outputs[5] = {1'b0, 48'h6ec092c0007f};
    outputs[6] = {1'b0, 48'h7f92c06ec0};
    outputs[7] = {1'b0, 48'h6ec092c0007f};
    outputs[8] = {1'b1, 48'h92c092c092c0};
    outputs[9] = {1'b0, 48'h7f007f007f};
    outputs[10] = {1'b0, 48'h92c06ec0007f};
    outputs[11] = {1'b0, 48'h6ec092c0007f};
    outputs[12] = {1'b0, 48'h7f007f007f};
    outputs[13] = {1'b0, 48'h92c06ec0007f};
    outputs[14] = {1'b0, 48'h6ec092c0007f};
    outputs[15] = {1'b0, 48'h7f92c06ec0};
    outputs[16] = {1'b0, 48'h6ec092c0007f};
    outputs[17] = {1'b1, 48'h92c092c092c0};
    outputs[18] = {1'b0, 48'h6ec06ec06ec0};
    outputs[19] = {1'b0, 48'h7f92c06ec0};
    outputs[20] = {1'b0, 48'h92c0007f6ec0};
    outputs[21] = {1'b0, 48'h6ec06ec06ec0};
    outputs[22] = {1'b0, 48'h7f92c06ec0};
    outputs[23] = {1'b0, 48'h92c0007f6ec0};
    outputs[24] = {1'b0, 48'h6ec0007f92c0};
    outputs[25] = {1'b0, 48'h92c0007f6ec0};
    outputs[26] = {1'b1, 48'h7f007f007f};
    outputs[27] = {1'b0, 48'h92c092c092c0};
    outputs[28] = {1'b0, 48'h6ec0007f92c0};
    outputs[29] = {1'b0, 48'h7f6ec092c0};
    outputs[30] = {1'b0, 48'h92c092c092c0};
    outputs[31] = {1'b0, 48'h6ec0007f92c0};
    outputs[32] = {1'b0, 48'h7f6ec092c0};
    outputs[33] = {1'b0, 48'h92c06ec0007f};
    outputs[34] = {1'b0, 48'h7f6ec092c0};
    outputs[35] = {1'b1, 48'h6ec06ec06ec0};
    outputs[36] = {1'b0, 48'h6ec06ec06ec0};
    outputs[37] = {1'b0, 48'h7f92c06ec0};
    outputs[38] = {1'b0, 48'h92c0007f6ec0};
    outputs[39] = {1'b0, 48'h6ec06ec06ec0};
    outputs[40] = {1'b0, 48'h7f92c06ec0};
    outputs[41] = {1'b0, 48'h92c0007f6ec0};
    outputs[42] = {1'b0, 48'h6ec0007f92c0};
    outputs[43] = {1'b0, 48'h92c0007f6ec0};
    outputs[44] = {1'b1, 48'h7f007f007f};
  end
endmodule
