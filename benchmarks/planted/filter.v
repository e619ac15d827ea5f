// The matched filter of the Rudin-Shapiro sequence of length 2^M, clipped to BITS bits. FAULT may be:
//   "uncleared": the reset misses the partial sum after tap AT.
//   "gap": in a gap before sample AT of each 2^M, it takes a sample all the same.
//   "high", "low": the first sum beyond that rail wraps.
module filter #(parameter M = 4, AT = 0, BITS = 14, parameter [79:0] FAULT = "none") (
    input  wire                   clk, rst, enable,
    input  wire signed [     5:0] x,
    output reg                    valid,
    output wire signed [BITS-1:0] y
);
  localparam L = 2 ** M;
  localparam signed [15:0] HIGHEST = 2 ** (BITS - 1) - 1, LOWEST = -HIGHEST - 1;
  localparam UNCLEARED = AT == L - 1 ? AT : AT + 1;  // the very last is never read before it is set
  reg signed [15:0] sums[0:L];
  wire signed [15:0] sum = sums[L];
  reg [M-1:0] count;
  integer t;

  initial for (t = 0; t <= L; t = t + 1) sums[t] = 0;
  assign y = sum > HIGHEST + $signed({1'b0, FAULT == "high"}) ? HIGHEST
           : sum < LOWEST - $signed({1'b0, FAULT == "low"}) ? LOWEST : sum;
  always @(posedge clk) begin
    if (rst) begin
      for (t = 0; t <= L; t = t + 1) if (FAULT != "uncleared" || t != UNCLEARED) sums[t] <= 0;
    end else if (enable || (FAULT == "gap" && count == AT)) begin
      for (t = 0; t < L; t = t + 1) sums[t+1] <= ^(t & t >> 1) ? sums[t] - x : sums[t] + x;
    end
    count <= rst ? 0 : count + enable;
    valid <= enable && !rst;
  end
endmodule
