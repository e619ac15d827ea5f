"""The passive monitor, on a core inside a design that a user's test drives."""

import pytest
from cocotb.types import Logic, LogicArray

import paraseq
import paraseq_sim
from building import built, spoil

SPEC = paraseq.load("802.11ad-32").replace(name="core")
TOP = """
module top(input clk, rst, go, ready);
  wire through_a_wire = clk, cmd_tvalid = go;
  wire cmd_tready, tx_tvalid, tx_tlast;
  wire [31:0] tx_tdata;
  reg [31:0] cmd_tdata = 0;
  reg tx_tready = 0;
  always @(posedge clk) begin
    tx_tready <= ready;
    if (go && cmd_tready) cmd_tdata <= cmd_tdata ^ 1;
  end
  initial $display("from the design");
  core inner(.aclk(through_a_wire), .aresetn(!rst), .s_axis_cmd_tvalid(go),
             .s_axis_cmd_tready(cmd_tready), .s_axis_cmd_tdata(cmd_tdata),
             .m_axis_tvalid(tx_tvalid), .m_axis_tready(tx_tready),
             .m_axis_tdata(tx_tdata), .m_axis_tlast(tx_tlast));
endmodule
"""
TESTS = """
import random
import cocotb, paraseq, paraseq_sim
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

SPEC = paraseq.load("802.11ad-32")

async def drive(dut, monitor, clocks=200):
    dut.rst.value, dut.go.value, dut.ready.value = 1, 0, 1
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await ClockCycles(dut.clk, 3)
    dut.rst.value = 0
    for _ in range(clocks):
        await RisingEdge(dut.clk)
        dut.go.value, dut.ready.value = 1, random.random() < 0.6
    dut.go.value, dut.ready.value = 0, 1
    await monitor.drain()
    assert len(monitor.captured()) >= 96
    print("from the test")

@cocotb.test()
async def on_the_instance(dut):
    await drive(dut, paraseq_sim.Monitor(dut.inner, SPEC))

@cocotb.test()
async def by_prefix(dut):
    names = dict(input_prefix="cmd", output_prefix="tx", clock=dut.clk, reset=dut.rst)
    await drive(dut, paraseq_sim.Monitor(dut, SPEC, reset_low=False, **names))

@cocotb.test()
async def with_no_beat(dut):
    await drive(dut, paraseq_sim.Monitor(dut.inner, SPEC), clocks=0)
"""


def run(tmp_path, core, simulator="icarus"):
    (tmp_path / "top.v").write_text(TOP)
    (tmp_path / "mine.py").write_text(TESTS)
    sources = [core, tmp_path / "top.v"]
    return paraseq_sim.simulate(sources, "top", tmp_path / "mine.py", simulator=simulator, seed=1)


@pytest.mark.parametrize(
    "simulator",
    [
        pytest.param("icarus", marks=pytest.mark.icarus),
        pytest.param("verilator", marks=pytest.mark.sweep),
    ],
)
def test_a_right_core_passes_and_what_is_printed_shows(tmp_path, capsys, simulator):
    tests = run(tmp_path, built(SPEC, tmp_path), simulator).tests
    assert tests["on_the_instance"] is None and tests["by_prefix"] is None
    assert "seen no beat" in tests["with_no_beat"]
    assert capsys.readouterr().out.splitlines() == ["from the design", *["from the test"] * 2]


@pytest.mark.icarus
@pytest.mark.quick_cases(0)
@pytest.mark.parametrize(
    ("port", "expression", "message"),
    [
        ("m_axis_tdata", "good ^ m_axis_tlast", "), sample 31: expected I/Q"),
        ("m_axis_tvalid", "good && (m_axis_tready || !stalled)", "stalled beat"),
    ],
    ids=["chip", "stall"],
)
def test_a_wrong_core_fails(tmp_path, port, expression, message):
    stalled = "reg stalled = 0; always @(posedge aclk) stalled <= !m_axis_tready;"
    spoil(core := built(SPEC, tmp_path), port, expression, stalled)
    tests = run(tmp_path, core).tests
    assert message in tests["on_the_instance"] and message in tests["by_prefix"]


def test_the_scoreboard_takes_cocotbs_values():
    board = paraseq_sim.Scoreboard(SPEC.replace(lanes=8, output="phase"))
    board.expect(LogicArray("0" * 32), Logic("0"))
    board.check(LogicArray("10100000"), Logic("0"))  # Ga32 starts + + + + + - + -
    assert board.checked == 1
    with pytest.raises(AssertionError, match="sample 8: expected 0s and 1s on tdata"):
        board.check(LogicArray("0110001X"), Logic("0"))
