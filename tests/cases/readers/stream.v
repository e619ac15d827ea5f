// Sends -8 to 7 with gaps, in which the data are unknown.
module source(input clk, output reg valid = 0, output reg signed [4:0] data);
  integer n = 0;
  always @(posedge clk) begin
    n <= n + 1;
    valid <= n % 3 != 0 && n < 24;
    data <= n % 3 != 0 ? n - n / 3 - 9 : 5'bx;
  end
endmodule

module tb;
  reg clk = 0;
  wire valid;
  wire signed [4:0] data;
  real level;
  source dut(clk, valid, data);
  always #5 clk = !clk;
  always @(data) level = data / 4.0;
  initial begin
    $dumpfile("dump.vcd");
    $dumpvars;
    #300 $finish;
  end
endmodule
