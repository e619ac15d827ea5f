// Plays Ga128 and Gb128 in turn at 12 Mchip/s, on Pmod 1A of an iCEBreaker.
module top (
    input  wire clk,       // 12 MHz
    input  wire button_n,  // holds the core in reset
    output wire chip,      // high for -1
    output wire frame_end,
    output wire led_n      // lit while chips flow
);
  // The chip's registers wake up as zeros, so this also resets the core at power-up.
  reg [1:0] released = 0;
  always @(posedge clk) released <= {released[0], button_n};

  wire taken, valid;
  wire [7:0] data;
  reg col = 0;
  always @(posedge clk) col <= released[1] && col ^ taken;

  pair u_pair (
      .aclk(clk),
      .aresetn(released[1]),
      .s_axis_cmd_tvalid(released[1]),
      .s_axis_cmd_tready(taken),
      .s_axis_cmd_tdata({31'b0, col}),
      .m_axis_tvalid(valid),
      .m_axis_tready(1'b1),
      .m_axis_tdata(data),
      .m_axis_tlast(frame_end),
      .event_bad_command()
  );

  assign chip  = valid && data[0];
  assign led_n = !valid;
endmodule
