// Ga32 or Gb32 of IEEE 802.11ad as BPSK, once for each pulse on `start`, below full scale.
module burst #(
    parameter int LEVEL = 12000
) (
    input  logic               clk,
    input  logic               rst,
    input  logic               start,
    input  logic               use_gb,
    output logic               valid,
    output logic signed [15:0] i,
    output logic signed [15:0] q
);
  localparam logic [31:0] GA = 32'h05c636f5, GB = 32'hfa3936f5;  // first chip leftmost, 1 for -1
  logic [31:0] chips;
  logic [5:0] left;

  assign q = 0;
  always_ff @(posedge clk) begin
    valid <= left != 0;
    i <= chips[31] ? -LEVEL : LEVEL;
    chips <= chips << 1;
    if (left != 0) left <= left - 1;
    if (start) begin
      chips <= use_gb ? GB : GA;
      left <= 32;
    end
    if (rst) begin
      left <= 0;
      valid <= 0;
    end
  end
endmodule
