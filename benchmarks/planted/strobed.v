// Repeats the Rudin-Shapiro sequence of length 2^M, a chip for each enable. FAULT may be:
//   "gap": a gap of CLOCKS clocks before chip AT skips that chip.
//   "reset": after a reset that falls on chip AT, the next frame's last chip is inverted.
//   "wrap": the counter goes back to 0 after CLOCKS chips.
//   "synthesis": chip AT is inverted, but only with SYNTHESIS defined.
module strobed #(parameter M = 5, AT = 0, CLOCKS = 1, parameter [79:0] FAULT = "none") (
    input  wire clk, rst, enable,
    output reg  valid, chip
);
  reg [31:0] count, idle;
  reg spoiled = 0, was_in_reset = 1;
  wire [M-1:0] t = count;
  wire [M-1:0] shown = t - 1'b1;  // the chip on the output
`ifdef SYNTHESIS
  wire inverts = FAULT == "synthesis" && t == AT;
`else
  wire inverts = spoiled && &t;
`endif

  always @(posedge clk) begin
    valid <= enable;
    idle <= enable ? 0 : idle + 1;
    if (enable) begin
      chip <= ^(t & t >> 1) ^ inverts;
      count <= FAULT == "wrap" && count == CLOCKS - 1 ? 0 : count + 1;
    end else if (FAULT == "gap" && t == AT && idle == CLOCKS - 1) count <= count + 1;
    was_in_reset <= rst;
    if (rst && !was_in_reset) spoiled <= FAULT == "reset" && valid && shown == AT;
    if (rst) {count, idle, valid} <= 0;
  end
endmodule
