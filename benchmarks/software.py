"""Time and memory of the model, the commands and the verifier."""

import contextlib
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree import ElementTree

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import RisingEdge

import baselines
import paraseq
import paraseq_sim
from cores import golay

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
WAKE_UPS = 100_000


def best(action: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def model() -> Iterator[str]:
    textbook = best(lambda: baselines.concatenation(24), 15)
    assert (baselines.concatenation(12) == paraseq.golay(2, 12).member(0, 0)).all()
    yield "| one member of length 2^24 | ms | over the concatenation | peak memory / result |"
    yield "|---|---|---|---|"
    yield f"| textbook concatenation | {textbook * 1e3:.1f} | 1 | |"
    for size, m in ((2, 24), (4, 12)):
        orders = (random.Random(seed).sample(range(24), 24) for seed in range(10))
        codes = [paraseq.seed(size, [f"fourier:{size}"] * (m + 1), permutation=p) for p in orders]
        worst, peak = max(best(lambda c=code: c.member(1, 1), 7) for code in codes), 0
        for code in codes:
            tracemalloc.start()
            result = code.member(1, 1)
            peak = max(peak, tracemalloc.get_traced_memory()[1] / result.nbytes)
            tracemalloc.stop()
        title = f"N = q = {size}, the worst of 10 permutations"
        yield f"| {title} | {worst * 1e3:.1f} | {worst / textbook:.2f} | {peak:.2f} |"


def _paraseq(*arguments: object) -> None:
    command = [sys.executable, "-m", "paraseq_cli", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


def commands() -> Iterator[str]:
    yield "| command | seconds | goal |"
    yield "|---|---|---|"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for m, name in (
            (16, "16.csv"),
            (18, "18.npy"),
            (20, "20.npy"),
            (20, "20.csv"),
            (22, "22.npy"),
        ):
            Path("code.toml").write_text(paraseq.dumps(golay(2, m, 1)))
            _paraseq("table", "code.toml", "--row", 0, "-o", name)
        Path("long.toml").write_text(paraseq.dumps(golay(2, 32, 1)))
        _paraseq("build", "long.toml", "--no-verify", "-o", "long")
        example = EXAMPLES / "golay128.toml"
        for title, arguments, goal in (
            ("`--help`", ["--help"], 0.3),
            ("`build --no-verify`, golay128", ["build", example, "--no-verify"], 2),
            ("`build` on Icarus, golay128", ["build", example, "--sim", "icarus"], 10),
            ("`check`, a pair of length 2^18, .npy", ["check", "18.npy"], ""),
            ("`check`, a pair of length 2^20, .npy", ["check", "20.npy"], 3),
            ("`check`, a pair of length 2^20, CSV", ["check", "20.csv"], 3),
            ("`check`, a pair of length 2^22, .npy", ["check", "22.npy"], ""),
            ("`identify`, a pair of length 2^16", ["identify", "16.csv"], 5),
            ("`prove`, length 2^32", ["prove", "long"], 10),
        ):
            yield f"| {title} | {best(lambda a=arguments: _paraseq(*a)):.2f} | {goal} |"


@cocotb.test()
async def one_wake_up_a_beat(dut):
    """The least that a bench in Python can do: read each beat, and check none."""
    Clock(dut.aclk, 10, "ns", impl="gpi").start()
    dut.aresetn.value, dut.s_axis_cmd_tdata.value = 0, 0
    dut.s_axis_cmd_tvalid.value = dut.m_axis_tready.value = 1
    for _ in range(2):
        await RisingEdge(dut.aclk)
    dut.aresetn.value, beats = 1, []
    while len(beats) < WAKE_UPS:
        await RisingEdge(dut.aclk)
        if dut.m_axis_tvalid.value:
            beats.append(int(dut.m_axis_tdata.value))


def _seconds(report: paraseq_sim.Report, test: str) -> float:
    assert report.passed, report
    return float(ElementTree.fromstring(report.junit).find(f".//*[@name='{test}']").get("time"))


def capture() -> Iterator[str]:
    yield "| a code of length 2^20 | one wake-up a beat | in bulk, checked | ratio |"
    yield "|---|---|---|---|"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("code.toml").write_text(paraseq.dumps(golay(2, 20, 1)))
        _paraseq("build", "code.toml", "--no-verify", "-o", "out")
        for simulator, beats in (("verilator", 1 << 21), ("icarus", 1 << 20)):
            report = paraseq_sim.simulate(["out/dut.v"], "dut", __file__, simulator=simulator)
            slow = WAKE_UPS / _seconds(report, "one_wake_up_a_beat")
            report = paraseq_sim.verify("out", simulator=simulator, beats=beats)
            fast = beats / _seconds(report, "every_member")
            yield f"| {report.simulator}, beats/s | {slow:,.0f} | {fast:,.0f} | {fast / slow:.1f} |"
