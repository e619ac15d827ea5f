"""The examples that are programs, as users run them."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import paraseq
import paraseq_sim
from building import EXAMPLES, built
from standards import GOLAY_80211AD, preamble_80211ad


def run(*command, cwd):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.sweep
def test_the_sounder_gives_the_taps_exactly(tmp_path):
    out = run(sys.executable, EXAMPLES / "sounder.py", "a.png", cwd=tmp_path)
    arrivals, found = re.findall(r"\d+ and \d+", out)
    clean, noisy = map(float, re.findall(r"noise: (\S+)", out))
    assert found == arrivals and clean == 0 and 0 < noisy < 2
    assert (tmp_path / "a.png").stat().st_size


@pytest.mark.sweep
@pytest.mark.icarus  # six cores
def test_the_radar_finds_the_weak_target_and_each_transmitter(tmp_path):
    out = run(sys.executable, EXAMPLES / "radar.py", "a.png", cwd=tmp_path)
    cyclic, thue_morse = map(float, re.findall(r"(\S+) dB", out))
    assert cyclic < -10 and thue_morse > 30 and (tmp_path / "a.png").stat().st_size
    assert re.findall(r"transmitter \d: (.*)", out) == [
        "900+0j in bin 20",
        "0+500j in bin 45",
        "-300+0j in bin 45",
        "100+0j in bin 100",
    ]


@pytest.mark.sweep
def test_ofdm_symbols_keep_their_peaks_low(tmp_path):
    out = run(sys.executable, EXAMPLES / "ofdm.py", cwd=tmp_path)
    coded, uncoded = map(float, re.findall(r"worst (\S+)", out))
    assert coded <= 2 and uncoded > 6


@pytest.mark.sweep
@pytest.mark.icarus
def test_the_icebreaker_gets_a_bitstream_and_plays_the_pair(tmp_path):
    board = shutil.copytree(
        EXAMPLES / "icebreaker", tmp_path / "board", ignore=lambda *_: ["build"]
    )
    run("make", cwd=board)
    assert bytes.fromhex("7eaa997e") in (board / "build/top.bin").read_bytes()[:64]  # its sync word
    (board / "tb.v").write_text(
        "module tb; reg clk = 0; always #1 clk = !clk; top top(.clk(clk), .button_n(1'b1));"
        'always @(negedge clk) if (!top.led_n) $write("%b", top.chip);'
        " initial #900 $finish; endmodule"
    )
    run("iverilog", "tb.v", "top.v", "build/pair.v", cwd=board)
    chips = "".join(str(int(v < 0)) for name in "aba" for v in GOLAY_80211AD[name, 128])
    assert run("vvp", "a.out", cwd=board).startswith(chips)


@pytest.mark.sweep
def test_the_ultrasound_line_has_two_echoes_and_nothing_else(tmp_path):
    probe = shutil.copytree(
        EXAMPLES / "ultrasound", tmp_path / "probe", ignore=lambda *_: ["build"]
    )
    out = run("make", cwd=probe)
    assert re.findall(r"an echo in bins (\d+) to (\d+)", out) == [("200", "210"), ("214", "224")]


def test_the_litex_soc_changes_the_code_of_both_ends(tmp_path):
    link = shutil.copytree(EXAMPLES / "litex", tmp_path / "link", ignore=lambda *_: ["build"])
    out = run(sys.executable, "-m", "pytest", "-qs", cwd=link)
    assert re.findall(r"stream \d: (.*)", out) == ["8 0 0 -4 3 0 0 0 0 1"] * 2


def test_the_preamble_at_8_lanes_chip_for_chip(tmp_path):
    verilog = built(paraseq.load("802.11ad-sc-preamble").replace(name="dut", lanes=8), tmp_path)
    (tmp_path / "capture.py").write_text(f"""
import cocotb, paraseq, paraseq_sim

@cocotb.test()
async def chips(dut):
    bench = await paraseq_sim.Bench.start(dut, paraseq.load({str(tmp_path / "dut.toml")!r}))
    bench.stall(outputs=0.3)
    bench.command()
    await bench.drain()
    assert bench.captured().tolist() == [32767 * 1j**p for p in {preamble_80211ad("sc")}]
""")
    assert (report := paraseq_sim.simulate([verilog], "dut", tmp_path / "capture.py")).passed, (
        report
    )
