"""Time and memory of the model, the commands and the verifier."""

import contextlib
import itertools
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import RisingEdge
from scipy.signal import oaconvolve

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


def correlate() -> Iterator[str]:
    yield "| both members, 2^22 samples | `correlate`, ms | `oaconvolve`, ms | ratio | goal |"
    yield "|---|---|---|---|---|"
    noise = np.random.default_rng(1).normal(0, 4000, (2, 1 << 22))
    inputs = {"int16": noise[0].astype(np.int16), "complex": noise[0] + 1j * noise[1]}
    for (title, x), m in itertools.product(inputs.items(), (7, 10, 12)):
        code = golay(2, m, m).code
        taps = (1 - 2.0 * code.table()[0])[:, ::-1]
        ours, theirs = partial(paraseq.correlate, code, x), partial(_convolve_each, x, taps)
        assert np.allclose(ours(), np.array(theirs())[:, : len(x)], atol=1e-3)
        a, b = best(ours, 5), best(theirs, 5)
        yield f"| {title}, L = {1 << m:,} | {a * 1e3:.0f} | {b * 1e3:.0f} | {a / b:.2f} | 0.5 |"


def _convolve_each(x: np.ndarray, taps: np.ndarray) -> list[np.ndarray]:
    return [oaconvolve(x, member) for member in taps]


def _paraseq(*arguments: object) -> None:
    command = [sys.executable, "-m", "paraseq_cli", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


def _seconds_and_megabytes(*arguments: object, code: int = 0) -> tuple[float, float]:
    """Of one run, and of its largest process."""
    # A child starts with its parent's peak, so a small parent stands between.
    script = (
        "import resource, subprocess, sys; "
        f"assert subprocess.run(sys.argv[1:]).returncode == {code}; "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", script, sys.executable, "-m", "paraseq_cli"]
    start = time.perf_counter()
    done = subprocess.run([*command, *map(str, arguments)], check=True, capture_output=True)
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, int(done.stdout.split()[-1]) * unit / 1e6


def _write_captures() -> None:
    """Two captures of 2^24 samples, at 23 dB."""
    noise = np.random.default_rng(1).standard_normal(1 << 25, np.float32).view(np.complex64) / 20
    preamble = 1j ** paraseq.load("802.11ad-sc-preamble").waveform().astype(int)
    member = 1 - 2.0 * paraseq.load("802.11ad-128").code.member(0, 0)
    frames = {"few": np.pad(preamble, (0, 4 * 3328)).repeat(2), "many": np.pad(member, (0, 22))}
    for name, frame in frames.items():
        (noise + np.resize(frame.astype(np.complex64), len(noise))).tofile(f"{name}.cf32")


def large_jobs() -> Iterator[str]:
    rng = random.Random(1)
    members = [paraseq.Segment(col=rng.randrange(2), phase=rng.randrange(2)) for _ in range(65536)]
    specs = {
        "pair": golay(2, 23, 1),
        "wide": paraseq.Spec(paraseq.seed(2, ["walsh:64"] * 3)).replace(kind="correlator"),
        "schedule": paraseq.Spec(golay(2, 5, 1).code, schedule=members),
        "phases": golay(1000, 10, 1, output="iq"),
        "kernels": paraseq.Spec(paraseq.golay(2, length=10**4 * 26**2)),
    }
    analog = "compare --analog"
    yield "| command | seconds | peak MB | goal |"
    yield "|---|---|---|---|"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, spec in specs.items():
            Path(f"{name}.toml").write_text(paraseq.dumps(spec))
        _paraseq("table", "pair.toml", "--row", 0, "-o", "pair.npy")
        pair = np.load("pair.npy")
        pair[1, 12345] ^= 1
        np.save("wrong.npy", pair)
        _write_captures()
        for name in ("phases", "kernels"):
            _paraseq("build", f"{name}.toml", "--no-verify", "-o", name)
        for title, arguments, goal in (
            ("`check`, a pair of length 2^23, .npy", "check pair.npy", "12 s, 1 GB"),
            ("the same with one wrong chip, which it finds", "check wrong.npy", ""),
            (
                "`compare --analog`, 2^24 samples with 504 preambles",
                f"{analog} 802.11ad-sc-preamble few.cf32 --hold 2",
                "15 s, 1.5 GB",
            ),
            (
                "the same with 111,848 frames of 128 chips",
                f"{analog} 802.11ad-128 many.cf32",
                "15 s, 1.5 GB",
            ),
            (
                "`detect`, the same 2^24 samples with 504 preambles",
                "detect 802.11ad-sc-preamble few.cf32 --hold 2 -o responses.npy",
                "10 s, 1 GB",
            ),
            ("`build`, a correlator with N = 64 and L = 4,096", "build wide.toml -o a", "60 s"),
            ("`build`, a schedule of 65,536 members", "build schedule.toml -o b", "60 s"),
            ("`prove`, q = 1,000, m = 10, 16-bit I/Q", "prove phases", "30 s"),
            ("`prove`, length 10^4 x 26^2, 16-bit I/Q", "prove kernels", "30 s"),
        ):
            seconds, megabytes = _seconds_and_megabytes(
                *arguments.split(), code=int("wrong" in arguments)
            )
            yield f"| {title} | {seconds:.1f} | {megabytes:,.0f} | {goal} |"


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
