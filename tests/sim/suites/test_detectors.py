"""Detectors and the correlators of schedules: the model, the cores, and faults that must show."""

import re
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
import paraseq_sim
from building import built, spec_of, spoil
from detecting import GUARDED_PAIR, Definition, detectors, noisy_frames
from paraseq import InputError, Segment
from paraseq_sim.models import make_model

PAIR = paraseq.Family(2, 2, 4).random(3)
QUATERNARY = paraseq.Family(4, 2, 3).random(1)
SCHEDULE = [Segment(repeat=2, guard=True), Segment(col=1, phase=1), Segment(phase=3)]
SMALL = spec_of(PAIR, schedule=SCHEDULE, kind="detector", input_bits=8, bins=8, threshold=0.5)


def in_pieces(model, x, seed):
    """The model's output for inputs that come a few beats at a time."""
    inputs, rng, beats = model.inputs(x), np.random.default_rng(seed), []
    while inputs:
        count = rng.integers(1, 12)
        for response in model.respond(inputs[:count]):
            values = response.values(0, response.beats)[:, :, 0] @ [1, 1j][: model.out_axes]
            beats += zip(response.users(0, response.beats).tolist(), values.tolist())
        inputs = inputs[count:]
    return beats


@settings(max_examples=25)
@given(detectors(), st.integers(0, 99))
def test_the_detectors_model_is_the_definition(spec, seed):
    x, lanes = noisy_frames(spec, seed), spec.core.lanes
    wanted = [
        (start, response[k : k + lanes])
        for start, response in Definition(spec, x).frames(spec.core.threshold)
        for k in range(0, len(response), lanes)
    ]
    assert in_pieces(make_model(spec), x, seed) == wanted


@pytest.mark.parametrize("most_summed", [0, 1 << 20])
def test_the_correlators_model_is_the_definition(most_summed, monkeypatch):
    monkeypatch.setattr("paraseq_sim.models._correlator._MOST_SUMMED", most_summed)
    spec = spec_of(QUATERNARY, schedule=SCHEDULE, kind="correlator", hold=2, input="complex")
    x = noisy_frames(spec, 1)
    definition = Definition(spec, x)
    wanted = [(0, [definition.h(n - 4 * 16 + 2)]) for n in range(len(x))]
    assert in_pieces(make_model(spec), x, 1) == wanted


CORES = {
    "small": SMALL,
    "three lanes": spec_of(
        QUATERNARY, schedule=SCHEDULE, kind="detector", input="complex", lanes=3, hold=2, lead=6
    ),
    "one beat": spec_of(PAIR, kind="detector", lanes=16, input_bits=32, row=1, threshold=11 / 16),
    "deep sum": spec_of(
        PAIR, schedule=[Segment(repeat=19), Segment(col=1)], kind="detector", input_bits=4
    ),
    "correlator": spec_of(
        QUATERNARY, schedule=GUARDED_PAIR, kind="correlator", input="complex", lanes=2, hold=3
    ),
}


@pytest.mark.icarus
@pytest.mark.quick_cases(0)
@pytest.mark.parametrize("name", CORES)
def test_a_core_passes_the_bench(name, tmp_path):
    built(CORES[name], tmp_path)
    report = paraseq_sim.verify(tmp_path, seed=1, beats=4096)
    assert report.passed, report
    if name == "small":
        assert "members without which a frame is not found: 4 of 4" in report.covered
        assert "cols and lanes that only just pass and only just fail: 2 of 2" in report.covered


def plain_testbench(folder, language):
    commands = {
        "verilog": "iverilog -g2005 -o bench dut.v dut_tb.v && vvp bench",
        "vhdl": "ghdl -a dut.vhd dut_tb.vhd && ghdl -r dut_tb",
    }
    return subprocess.run(
        commands[language], shell=True, cwd=folder, capture_output=True, text=True
    )


@pytest.mark.icarus
@pytest.mark.ghdl
@pytest.mark.quick_cases(0)
@pytest.mark.parametrize(
    ("spec", "beats"),
    [(SMALL.replace(lanes=2), 8), (SMALL.replace(input_bits=2, threshold=15 / 16), 0)],
)
def test_the_plain_testbenches_pass(spec, beats, tmp_path):
    built(spec, tmp_path, "vhdl")
    for language in ("verilog", "vhdl"):
        assert f"PASS: {beats} beats" in plain_testbench(tmp_path, language).stdout


@pytest.mark.icarus
@pytest.mark.parametrize(("port", "wrong"), [("m_axis_tuser", "good + 1"), ("event_overrun", "0")])
def test_the_plain_testbench_sees_a_wrong_port(port, wrong, tmp_path):
    spoil(built(SMALL, tmp_path), port, wrong)
    assert "FAIL" in plain_testbench(tmp_path, "verilog").stdout


@pytest.mark.sweep
@pytest.mark.icarus
@pytest.mark.ghdl
def test_each_language_and_the_folders_own_test_pass(tmp_path):
    built(SMALL.replace(lanes=2), tmp_path, "vhdl", "amaranth")
    assert (report := paraseq_sim.verify(tmp_path, seed=1, beats=1024)).passed, report
    assert paraseq_sim.simulate([tmp_path / "dut.v"], "dut", tmp_path / "test_dut.py").passed


def faults_of(verilog, monkeypatch):
    monkeypatch.chdir(verilog.parent)
    report = paraseq_sim.verify_rtl(SMALL, [verilog], "dut", seed=1, beats=1024)
    return {test for test, fault in report.tests.items() if fault}


# Each is a slip that leaves clean frames right, and the test that is there to find it.
FAULTS = {
    "no + L": (r"(raised_level = .*)sd16;", r"\g<1>sd0;", "members_on_the_limit"),
    ">= for >": (r"(raised_level = .*)sd16;", r"\g<1>sd15;", "members_on_the_limit"),
    "a member is not looked at": (r"\{2\{passes1_0\}\}", "1'b1, passes1_0", "one_member_short"),
    "a long hold-off": (r"wait_samples <= 6'd47", "wait_samples <= 6'd48", "frames_back_to_back"),
    "a short hold-off": (r"wait_samples <= 6'd47", "wait_samples <= 6'd46", "frames_back_to_back"),
    "a start before 0": (r"wait_samples <= 6'd63", "wait_samples <= 6'd0", "frame_across_a_reset"),
    "no reset of the framing": (r"response_beat <= 3'd0;", ";", "frame_just_after_a_reset"),
}


@pytest.mark.sweep
@pytest.mark.icarus
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found(name, tmp_path, monkeypatch):
    old, new, test = FAULTS[name]
    verilog = built(SMALL, tmp_path)
    text, count = re.subn(old, new, verilog.read_text())
    assert count == 1
    verilog.write_text(text)
    assert test in faults_of(verilog, monkeypatch)


def written_by_definition(wait):
    """SMALL as loops over a memory. It gives a whole response once sample n + `wait` has come."""
    members = [PAIR.member(0, 0)] * 2 + [1 - PAIR.member(0, 1), 1 - PAIR.member(0, 0)]
    signs = "".join(map(str, np.concatenate(members)[::-1]))
    return f"""
module dut(input aclk, aresetn, s_axis_tvalid, output s_axis_tready, input [7:0] s_axis_tdata,
           output reg m_axis_tvalid, input m_axis_tready, output reg [15:0] m_axis_tdata,
           output reg m_axis_tlast, output reg [31:0] m_axis_tuser, output reg event_overrun);
  localparam [63:0] NEGATIVE = 64'b{signs};
  integer x[0:255], count, earliest, start, bin, k, t, r, s, v;
  reg passes;
  assign s_axis_tready = !m_axis_tvalid || m_axis_tready;
  task sums(input integer n, first, last);
    begin
      r = 0; s = 0;
      for (t = first; t <= last; t = t + 1) begin
        v = x[(n + t) % 256];
        r = NEGATIVE[t] ? r - v : r + v;
        s = v < 0 ? s - v : s + v;
      end
    end
  endtask
  always @(posedge aclk) begin
    event_overrun <= aresetn && s_axis_tvalid && !s_axis_tready;
    if (!aresetn) begin
      count = 0; earliest = 0; bin = 8; m_axis_tvalid <= 0;
    end else if (s_axis_tready) begin
      if (s_axis_tvalid) begin
        x[count % 256] = $signed(s_axis_tdata);
        passes = count - {wait} >= earliest;
        for (k = 0; k < 4 && passes; k = k + 1) begin
          sums(count - {wait}, 16 * k, 16 * k + 15);
          passes = 2 * (r < 0 ? -r : r) > s + 16;
        end
        if (passes) begin start = count - {wait}; earliest = start + 48; bin = 0; end
        count = count + 1;
      end
      m_axis_tvalid <= bin < 8;
      if (bin < 8) begin
        sums(start + bin, 32, 63);
        m_axis_tdata <= r; m_axis_tlast <= bin == 7; m_axis_tuser <= start;
        bin = bin + 1;
      end
    end
  end
endmodule
"""


@pytest.mark.sweep
@pytest.mark.icarus
@pytest.mark.parametrize(("wait", "is_in_time"), [(70, True), (80, True), (81, False)])
def test_another_design_may_take_until_sample_k_plus_1_m(wait, is_in_time, tmp_path, monkeypatch):
    (tmp_path / "dut.v").write_text(written_by_definition(wait))
    assert bool(faults_of(tmp_path / "dut.v", monkeypatch)) != is_in_time


def test_a_detector_needs_paraseqs_ports(tmp_path):
    plain = paraseq_sim.PlainPorts(data="m_axis_tdata", clock="aclk", reset="aresetn")
    with pytest.raises(InputError, match="a detector core needs paraseq's ports"):
        paraseq_sim.verify_rtl(SMALL, [built(SMALL, tmp_path)], "dut", plain=plain)
