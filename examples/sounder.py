"""A channel sounder, end to end: the generator's Verilog, a channel, and the detector's Verilog.

    python examples/sounder.py [picture.png]

The detector is not told when a frame comes. The frame is sent twice: with no noise, the channel's
taps come back exactly, and with noise, the sum over 256 chips lifts them out of it by 24 dB.
"""

import os
import sys
import tempfile
from pathlib import Path

import cocotb
import numpy as np

import paraseq
import paraseq_hdl
import paraseq_sim

LANES, LEAD = 4, 16
LINK = paraseq.load(Path(__file__).with_name("sounder.toml")).replace(lanes=LANES)
GENERATOR = LINK.replace(name="generator", iq_bits=4)
DETECTOR = LINK.replace(name="detector", kind="detector", input="complex", input_bits=12, lead=LEAD)
GAIN = 7 * 2 * LINK.code.length  # the amplitude of 4-bit I/Q, times the chips that are no guards

# The strength of the path at each delay from the strongest. The first path is a weak one.
PATHS = {-6: 8, 0: 100, 9: 30 - 40j, 23: 12j, 40: -5, 57: 3}
NOISE = 40  # the standard deviation of I, and of Q


def shared(name: str) -> Path:
    """The simulator is another process, so arrays go there and back as files."""
    return Path(os.environ["SOUNDER_FOLDER"], name)


@cocotb.test()
async def run_core(dut):
    is_the_generator = dut._name == GENERATOR.name
    bench = await paraseq_sim.Bench.start(dut, GENERATOR if is_the_generator else DETECTOR)
    bench.stall(inputs=0.1, outputs=0.2)
    if is_the_generator:
        bench.command()
    else:
        bench.samples(np.load(shared("in.npy")))
    await bench.drain()
    # Each frame that the sink has collected ends with a tlast.
    frames = [bench.sink.recv_nowait(compact=False) for _ in range(bench.sink.count())]
    starts = [] if is_the_generator else [frame.tuser[0] for frame in frames]
    np.savez(shared("out.npz"), samples=bench.captured(), starts=starts)


def simulated(spec: paraseq.Spec) -> dict[str, np.ndarray]:
    """What the spec's Verilog gives."""
    shared("core.v").write_text(paraseq_hdl.verilog(spec))
    report = paraseq_sim.simulate([shared("core.v")], spec.name, __file__)
    if not report.passed:
        sys.exit(str(report))
    return dict(np.load(shared("out.npz")))


def through_the_channel(sent: np.ndarray, delay: int) -> np.ndarray:
    """The strongest path takes `delay` samples. The detector needs input after the frame, too."""
    received = np.zeros(delay + len(sent) + 2 * LINK.code.length, complex)
    for shift, strength in PATHS.items():
        received[delay + shift : delay + shift + len(sent)] += strength * sent
    return received


def sound(rng: np.random.Generator) -> list[tuple[np.ndarray, np.ndarray]]:
    """For the clean frame and the noisy one: the delay of each value, and the channel there."""
    sent = simulated(GENERATOR)["samples"]
    delays = rng.integers(100, 1000, 2)
    clean, noisy = (through_the_channel(sent, delay) for delay in delays)
    noisy += (NOISE * rng.normal(size=(len(noisy), 2)) @ [1, 1j]).round()
    np.save(shared("in.npy"), np.concatenate([clean, noisy]))

    found = simulated(DETECTOR)
    print(f"frames arrive at samples {delays[0]} and {len(clean) + delays[1]}")
    print(f"the detector finds them at {' and '.join(map(str, found['starts']))}")
    responses = found["samples"].reshape(len(found["starts"]), -1) / GAIN
    return [
        (np.arange(len(response)) - LEAD - start % LANES, response)
        for start, response in zip(found["starts"], responses)
    ]


def draw(estimates: list[tuple[np.ndarray, np.ndarray]], file: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, title, (delays, estimate) in zip(panels, ["No noise", "With noise"], estimates):
        axes.vlines(delays, 0.1, np.maximum(abs(estimate), 0.1), label="from the detector")
        strengths = np.abs(list(PATHS.values()))
        axes.plot(list(PATHS), strengths, "o", color="C1", fillstyle="none", label="channel")
        axes.set(title=title, xlabel="delay in chips", yscale="log", ylim=(0.1, 300))
    panels[0].set_ylabel("magnitude")
    panels[0].legend()
    figure.savefig(file, dpi=100)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SOUNDER_FOLDER"] = folder
        estimates = sound(np.random.default_rng(1))
    for title, (delays, estimate) in zip(["with no noise", "with noise"], estimates):
        channel = np.array([PATHS.get(delay, 0) for delay in delays])
        print(f"largest error, {title}: {abs(estimate - channel).max():.3g}")
    if sys.argv[1:]:
        draw(estimates, sys.argv[1])
