"""What one would write by hand, as Verilog with the same ports as paraseq's cores."""

import numpy as np

import paraseq

_STREAMS = """
    input aclk, input aresetn,
    input {into}_tvalid, output {into}_tready, input [{in_top}:0] {into}_tdata,
    output reg m_axis_tvalid, input m_axis_tready, output [{out_top}:0] m_axis_tdata,
    output reg m_axis_tlast"""


def counter(bits: int) -> str:
    """A bare counter with an enable."""
    return f"""module dut(input clk, input rst, input en, output reg [{bits - 1}:0] count);
  always @(posedge clk) if (rst) count <= 0; else if (en) count <= count + 1;
endmodule"""


def rom_player(spec: paraseq.Spec) -> str:
    """Every member in one ROM, which Yosys puts into logic or block RAM as it sees fit.

    It serves q and N that are powers of two, with `output = "phase"` and frames of 2 beats or more.
    """
    code, lanes = spec.code, spec.core.lanes
    phase, index = (code.q - 1).bit_length(), (code.size - 1).bit_length()
    time, width = (code.length // lanes - 1).bit_length(), phase * lanes
    words = code.table().reshape(-1, lanes).astype(int) @ (1 << phase * np.arange(lanes))
    rows = "\n".join(f"  initial rom[{k}] = {width}'d{word};" for k, word in enumerate(words))
    sums = ", ".join(f"word[{k * phase} +: {phase}] + turn" for k in reversed(range(lanes)))
    ports = _STREAMS.format(into="s_axis_cmd", in_top=31, out_top=-(-width // 8) * 8 - 1)
    return f"""module dut({ports}, output event_bad_command);
  reg [{width - 1}:0] rom[0:{len(words) - 1}];
{rows}
  reg full, run, last, valid1, last1;
  reg [{phase + 2 * index - 1}:0] held, command;  // phase, row, col
  reg [{time - 1}:0] t;
  reg [{phase - 1}:0] turn;
  reg [{width - 1}:0] word, beat;
  wire advance = !m_axis_tvalid || m_axis_tready, take = advance && (!run || last);
  wire [31:0] in = s_axis_cmd_tdata;
  assign s_axis_cmd_tready = !full, m_axis_tdata = beat, event_bad_command = 0;
  always @(posedge aclk) begin
    if (!full) held <= {{in[16 +: {phase}], in[8 +: {index}], in[0 +: {index}]}};
    full <= full ? !take : s_axis_cmd_tvalid;
    if (take) {{run, command}} <= {{full, held}};
    if (advance) begin
      if (run) {{last, t}} <= {{t == {time}'d{(1 << time) - 2}, t + 1'b1}};
      word <= rom[{{command[{2 * index - 1}:0], t}}];
      {{valid1, last1, turn}} <= {{run, last, command[{2 * index} +: {phase}]}};
      {{m_axis_tvalid, m_axis_tlast}} <= {{valid1, last1}};
      if (valid1) beat <= {{{sums}}};
    end
    if (!aresetn) {{full, run, last, t, valid1, last1, m_axis_tvalid, m_axis_tlast, beat}} <= 0;
  end
endmodule"""


def direct_fir(spec: paraseq.Spec) -> str:
    """A transposed FIR for each member: q = 2, real input, one lane, each sum just wide enough."""
    code, bits = spec.code, spec.core.input_bits
    out = -(-(bits + (code.length - 1).bit_length() + 1) // 8) * 8
    registers, steps, names = [], [], []
    for col in range(code.size):
        before = "0"
        for t, chip in enumerate(code.member(spec.core.row, col)):
            names.append(name := f"sum{col}_{t}")
            registers.append(f"  reg signed [{bits + (t + 1).bit_length() - 1}:0] {name};")
            steps.append(f"      {name} <= {before} + {'minus' if chip else 'plus'};")
            before = name
        registers.append(f"  assign m_axis_tdata[{col * out} +: {out}] = {before};")
    ports = _STREAMS.format(
        into="s_axis", in_top=-(-bits // 8) * 8 - 1, out_top=code.size * out - 1
    )
    lines = "\n".join
    return f"""module dut({ports}, input s_axis_tlast);
{lines(registers)}
  reg full, valid, last;
  reg [{bits}:0] held;
  reg signed [{bits}:0] plus, minus;
  wire advance = !m_axis_tvalid || m_axis_tready;
  wire [{bits}:0] beat = full ? held : {{s_axis_tlast, s_axis_tdata[{bits - 1}:0]}};
  wire signed [{bits - 1}:0] sample = beat;
  assign s_axis_tready = !full;
  always @(posedge aclk) begin
    held <= beat;
    full <= (full || s_axis_tvalid) && !advance;
    if (advance) begin
      {{valid, m_axis_tvalid}} <= {{full || s_axis_tvalid, valid}};
      {{last, m_axis_tlast}} <= {{beat[{bits}] && (full || s_axis_tvalid), last}};
      plus <= sample;
      minus <= -sample;
    end
    if (advance && valid) begin
{lines(steps)}
    end
    if (!aresetn) {{full, valid, last, m_axis_tvalid, m_axis_tlast, {", ".join(names)}}} <= 0;
  end
endmodule"""


def concatenation(m: int) -> np.ndarray:
    """The textbook recursion (a, b) -> (a | b, a | -b), which knows one permutation only."""
    a = b = np.zeros(1, np.uint8)
    for _ in range(m - 1):
        a, b = np.concatenate([a, b]), np.concatenate([a, b ^ 1])
    return np.concatenate([a, b])
