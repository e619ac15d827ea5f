"""Other people's Verilog: cores without AXI ports, their convention mismatches, and the flags."""

from xml.etree import ElementTree

import numpy as np
import pytest

import baselines
import paraseq
from building import EXAMPLES, built, spec_of
from paraseq_sim import PlainPorts, verify_rtl

pytestmark = pytest.mark.icarus  # too many to compile in Verilator

CODE = paraseq.golay(8, 6, permutation=[2, 5, 0, 3, 1, 4], linear=[1, 2, 0, 7, 3, 5])
SPEC, RIGHT = spec_of(CODE, lanes=2, output="phase"), CODE.member(0, 0).astype(int)
GA128 = ["802.11ad-128", "--output", "phase", "--rtl", EXAMPLES / "plain/ga128.v", "--top", "ga128"]
GA128 += ["--reset", "rst_n", "--enable", "ce", "--data", "chip"]


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rom_player(tmp_path, values, bits, per_beat=2, enable="en"):
    table = sum(int(v) % (1 << bits) << bits * k for k, v in enumerate(values))
    (tmp_path / "rom.v").write_text(f"""
module rom(input clk, rst, en, output [{per_beat * bits - 1}:0] out);
  wire [{len(values) * bits - 1}:0] all = {len(values) * bits}'h{table:x};
  reg [9:0] t;
  always @(posedge clk) t <= rst ? 0 : t + {enable};
  assign out = all >> {per_beat * bits} * t;
endmodule""")
    return [tmp_path / "rom.v"]


@pytest.mark.quick_cases(5)
@pytest.mark.parametrize(
    ("phases", "mismatch"),
    [
        (RIGHT[::-1], "time reversed"),
        (RIGHT + 4, "fits: negated"),
        (-RIGHT, "conjugated"),
        (CODE.member(1, 1), "member (1, 1)"),
        (RIGHT.reshape(-1, 2)[:, ::-1].ravel(), "lanes swapped"),
        (np.roll(RIGHT, 6), "3 clocks late (--latency 3)"),
        (np.roll(RIGHT, -2), "1 clock early"),
        (4 - RIGHT, "conjugated and negated"),
        (RIGHT + (np.arange(64) == 41), None),
    ],
    ids=range(9),
)
def test_mismatches_are_named(tmp_path, phases, mismatch):
    plain = PlainPorts(data="out", enable="en")
    report = verify_rtl(SPEC, rom_player(tmp_path, phases, 3), "rom", plain=plain, seed=1)
    fault = report.tests["plays_the_member"]
    assert mismatch in fault if mismatch else ("sample 41:" in fault and "fits" not in fault)
    assert "$var" in report.waveform.read_text()


@pytest.mark.sweep
def test_tight_iq_and_an_ignored_enable(tmp_path):
    points = np.round(2047 * np.exp(2j * np.pi * RIGHT / 8)).view(float)
    spec, plain = spec_of(CODE, iq_bits=12), PlainPorts(data="out", enable="en")
    assert verify_rtl(spec, rom_player(tmp_path, points, 12), "rom", plain=plain).passed
    report = verify_rtl(spec, rom_player(tmp_path, points, 12, enable="1"), "rom", plain=plain)
    assert report.tests["plays_the_member"] is None and "gaps in the enable" in str(report)
    report = verify_rtl(spec, rom_player(tmp_path, points // 2, 12), "rom", plain=plain)
    assert "another amplitude" in str(report)


@pytest.mark.sweep
def test_paraseqs_ports_under_another_name(tmp_path):
    file = built(spec_of(paraseq.golay(4, 5, linear=[3, 0, 1, 0, 0]), "theirs"), tmp_path)
    report = verify_rtl(spec_of(paraseq.golay(4, 5, linear=[1, 0, 3, 0, 0])), [file], "theirs")
    assert "The output fits: conjugated" in report.tests["every_member"]


def test_a_hand_written_core_whose_registers_start_as_x(tmp_path):
    (tmp_path / "dut.v").write_text(baselines.rom_player(SPEC))
    assert (report := verify_rtl(SPEC, ["dut.v"], "dut")).passed, report


@pytest.mark.sweep
def test_the_example_with_junit(cli, tmp_path):
    cli(
        "verify",
        *GA128,
        "--reset-low",
        "--valid",
        "valid",
        "--junit",
        "out.xml",
        "--sim",
        "verilator",
    )
    assert not list(ElementTree.parse(tmp_path / "out.xml").iter("failure"))
    assert "(--latency 1)" in cli("verify", *GA128, "--reset-low", code=1).stdout
    cli("verify", *GA128, "--reset-low", "--latency", 1)
    done = cli("verify", *GA128, "--valid", "valid", "--junit", "out.xml", code=1)
    assert "reset's polarity" in done.stdout
    failures = len(list(ElementTree.parse(tmp_path / "out.xml").iter("failure")))
    assert f"FAILED: {failures} of" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*GA128, "--clock", "clk), .x("], "is not a Verilog identifier"),
        ([*GA128, "--clock", "clock"], "has no input clock"),
        ([*GA128, "--valid", "ce"], "already the enable"),
        ([*GA128, "--tie", "mode"], "PORT=N"),
        ([*GA128, "--row", 2], "row: 2 is out of range"),
        (GA128[:5], "--top"),
        ([EXAMPLES / "golay128.toml"], "--rtl"),
        (["."], "not a built folder"),
    ],
    ids=range(8),
)
def test_bad_options(cli, arguments, message):
    assert message in cli("verify", *arguments, code=2).stderr
