// Repeats the Rudin-Shapiro sequence of length 2^M through a FIFO of 2^DEPTH beats. FAULT may be:
//   "stall": a stall of CLOCKS clocks on chip AT loses that chip.
//   "reset": a reset that falls on chip AT leaves one old beat in the FIFO.
//   "fifo": nothing checks for a full FIFO.
//   "waits": on chip AT, valid waits until ready has been high.
module stream #(parameter M = 5, AT = 0, CLOCKS = 1, DEPTH = 2, parameter [79:0] FAULT = "none") (
    input  wire clk, rst, ready,
    output wire valid, chip, last
);
  reg [1:0] fifo[0:2**DEPTH-1];
  reg [31:0] head, tail, stalled;
  reg was_ready, spoiled = 0, was_in_reset = 1;
  wire [M-1:0] t = head;
  wire is_there = tail[M-1:0] == AT;
  wire [DEPTH:0] level = head - tail;
  wire has_room = level != 2 ** DEPTH || FAULT == "fifo";
  wire loses = FAULT == "stall" && is_there && stalled == CLOCKS - 1;

  assign valid = level != 0 && !(FAULT == "waits" && is_there && !was_ready);
  assign {last, chip} = fifo[tail[DEPTH-1:0]];
  always @(posedge clk) begin
    if (has_room) begin
      fifo[head[DEPTH-1:0]] <= {&t, ^(t & t >> 1)};
      head <= head + 1;
    end
    if (valid && (ready || loses)) tail <= tail + 1;
    stalled <= valid && !ready ? stalled + 1 : 0;
    was_ready <= is_there && (ready || was_ready);
    was_in_reset <= rst;
    if (rst && !was_in_reset) spoiled <= FAULT == "reset" && valid && is_there;
    if (rst) {head, stalled, was_ready} <= 0;
    if (rst) tail <= spoiled ? -1 : 0;
  end
endmodule
