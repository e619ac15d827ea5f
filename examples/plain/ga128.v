// IEEE 802.11ad's Ga128, over and over, as one might write it by hand. A chip of 1 stands for -1.
//
//   paraseq verify 802.11ad-128 --output phase --rtl examples/plain/ga128.v --top ga128 \
//       --reset rst_n --reset-low --enable ce --valid valid --data chip
module ga128 (
    input  wire clk,
    input  wire rst_n,
    input  wire ce,
    output reg  valid,
    output reg  chip
);
  reg  [6:0] t;
  // The standard reverses time, and takes its bits in the order of the delays 1, 8, 2, 4, 16, ...
  wire [6:0] y = ~{t[6:4], t[2], t[1], t[3], t[0]};
  localparam [6:0] NEGATIVE_WEIGHTS = 7'b1101111;

  always @(posedge clk)
    if (!rst_n) begin
      t <= 0;
      valid <= 0;
    end else begin
      valid <= ce;
      if (ce) begin
        t <= t + 1;
        chip <= ^(y[5:0] & y[6:1]) ^ ^(~y & NEGATIVE_WEIGHTS);
      end
    end
endmodule
