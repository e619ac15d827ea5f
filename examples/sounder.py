"""A channel sounder, end to end: generator RTL, a multipath channel, correlator RTL.

    python examples/sounder.py [picture.png]

Each member of a set is sent and correlated. Alone it has sidelobes that hide weak paths; in the
sum over the set they cancel, and the channel's taps come back exactly.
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

PAIR = paraseq.load("802.11ad-128")
SENDER = PAIR.replace(name="sender", lanes=4, iq_bits=4)
MATCHED = PAIR.replace(name="matched", kind="correlator", lanes=4, input="complex", input_bits=12)
LENGTH, SIZE = PAIR.code.length, PAIR.code.size
AMPLITUDE = 7  # of 4-bit I/Q
SLOT = 3 * LENGTH  # a member, its echoes, and the filter's tail

CHANNEL = np.zeros(64, complex)
CHANNEL[[0, 9, 23, 40, 57]] = [100, 30 - 40j, 12j, -3, 1]


def shared(name: str) -> Path:
    """The simulator is another process, so arrays go there and back as files."""
    return Path(os.environ["SOUNDER_FOLDER"], name)


@cocotb.test()
async def run_core(dut):
    sending = dut._name == SENDER.name
    bench = await paraseq_sim.Bench.start(dut, SENDER if sending else MATCHED)
    bench.stall(inputs=0.1, outputs=0.2)
    if sending:
        for col in range(SIZE):
            bench.command(row=0, col=col)
    else:
        bench.samples(np.load(shared("in.npy")))
    await bench.drain()
    np.save(shared("out.npy"), bench.captured())


def through(spec: paraseq.Spec) -> np.ndarray:
    """What the spec's Verilog gives in simulation."""
    shared("core.v").write_text(paraseq_hdl.verilog(spec))
    report = paraseq_sim.simulate([shared("core.v")], spec.name, __file__)
    if not report.passed:
        sys.exit(str(report))
    return np.load(shared("out.npy"))


def sound() -> np.ndarray:
    """Each member's estimate of the channel, as [col, delay + LENGTH - 1]."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SOUNDER_FOLDER"] = folder
        sent = np.pad(through(SENDER).reshape(SIZE, LENGTH), [(0, 0), (0, SLOT - LENGTH)])
        np.save(shared("in.npy"), np.convolve(sent.ravel(), CHANNEL)[: sent.size])
        slots = through(MATCHED).reshape(SIZE, SIZE, SLOT)
    return np.array([slots[col, col] for col in range(SIZE)]) / (AMPLITUDE * LENGTH)


def draw(estimates: np.ndarray, file: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    delays, taps = np.arange(SLOT) - (LENGTH - 1), np.flatnonzero(CHANNEL)
    panels = {"Ga128 alone": estimates[0], "Ga128 and Gb128, summed": estimates.mean(axis=0)}
    for axes, (title, estimate) in zip(figure.subplots(1, 2, sharey=True), panels.items()):
        axes.vlines(delays, 0.1, np.maximum(abs(estimate), 0.1), label="from the correlator")
        axes.plot(taps, abs(CHANNEL[taps]), "o", color="C1", fillstyle="none", label="channel")
        axes.set(
            title=title, xlabel="delay in chips", yscale="log", ylim=(0.1, 300), xlim=(-60, 120)
        )
    figure.axes[0].set_ylabel("magnitude")
    axes.legend()
    figure.savefig(file, dpi=100)


if __name__ == "__main__":
    estimates = sound()
    truth = np.pad(CHANNEL, (LENGTH - 1, SLOT - LENGTH + 1 - len(CHANNEL)))
    print(f"largest error, one member alone: {abs(estimates[0] - truth).max():.4g}")
    print(f"largest error, summed over the set: {abs(estimates.mean(axis=0) - truth).max():.4g}")
    if sys.argv[1:]:
        draw(estimates, sys.argv[1])
