// The matched filters of IEEE 802.11ad's Ga32 and Gb32, as transposed FIR filters.
module matched32 (
    input  wire               clk,
    input  wire               rst,
    input  wire               strobe,
    input  wire signed [ 7:0] x,
    output reg                valid,
    output wire signed [13:0] ra,
    output wire signed [13:0] rb
);
  localparam [0:31] GA = 32'h05c636f5, GB = 32'hfa3936f5;  // 1 for -1
  reg signed [13:0] a[0:32], b[0:32];
  integer t;

  assign ra = a[32];
  assign rb = b[32];
  always @(posedge clk) begin
    valid <= strobe && !rst;
    for (t = 0; t < 32; t = t + 1)
      if (strobe) begin
        a[t+1] <= GA[t] ? a[t] - x : a[t] + x;
        b[t+1] <= GB[t] ? b[t] - x : b[t] + x;
      end
    for (t = 0; t <= 32; t = t + 1)
      if (rst) begin
        a[t] <= 0;
        b[t] <= 0;
      end
  end
endmodule
