// Ga32 of IEEE 802.11ad, over and over, as a stream for a DAC that takes 4 samples a clock.
// A sample is 12 bits of offset binary, and the earliest is in the top bits.
module dac_stream (
    input  wire        clk,
    input  wire        rst,
    output reg         tvalid,
    input  wire        tready,
    output reg  [47:0] tdata,
    output reg         tlast
);
  localparam [0:31] GA = 32'h05c636f5;  // 1 for -1
  localparam [11:0] PLUS = 2048 + 2047, MINUS = 2048 - 2047;
  reg [2:0] beat;
  integer lane;

  always @(posedge clk) begin
    if (!tvalid || tready) begin
      for (lane = 0; lane < 4; lane = lane + 1)
        tdata[12*(3-lane)+:12] <= GA[4*beat+lane] ? MINUS : PLUS;
      tlast  <= beat == 7;
      tvalid <= 1;
      beat   <= beat + 1;
    end
    if (rst) begin
      beat   <= 0;
      tvalid <= 0;
    end
  end
endmodule
