"""A radar from end to end: a generator's Verilog, echoes in numpy, and a receiver's Verilog.

    python examples/radar.py [picture.png]

A moving target turns the phase from pulse to pulse, so its sidelobes no longer cancel in cyclic
order. Thue-Morse order cancels them again. Then four transmitters send at once, each its own row.
"""

import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import cocotb
import numpy as np

import paraseq
import paraseq_hdl
import paraseq_sim

RADAR = paraseq.load(Path(__file__).with_name("radar.toml"))
MIMO = paraseq.Spec(paraseq.seed(2, ["walsh:4"] * 4), pulses=paraseq.Pulses(period=192, count=4))
AMPLITUDE = 7  # of 4-bit I/Q

STRONG, WEAK = 60, 75  # their delays, in samples
GAINS = {STRONG: 4000, WEAK: 4}
TURN = 0.05  # of the strong target's phase in one period, in radians
PATHS = [(20, 900), (45, 500j), (45, -300), (100, 100)]  # each transmitter's delay and gain


@cocotb.test()
async def run_core(dut):
    """The simulator is another process, so arrays go there and back as files."""
    folder = Path(os.environ["RADAR_FOLDER"])
    spec, inputs = paraseq.load(folder / "core.toml"), np.load(folder / "in.npy")
    bench = await paraseq_sim.Bench.start(dut, spec)
    if spec.core.kind == "receiver":
        bench.samples(inputs)
    else:
        for row in inputs.tolist():
            bench.command(row=row)
    await bench.drain()
    np.save(folder / "out.npy", bench.captured())


def through(spec: paraseq.Spec, inputs: np.ndarray) -> np.ndarray:
    """What the spec's Verilog gives in simulation."""
    with tempfile.TemporaryDirectory() as name:
        os.environ["RADAR_FOLDER"], folder = name, Path(name)
        (folder / "core.toml").write_text(paraseq.dumps(spec))
        (folder / "core.v").write_text(paraseq_hdl.verilog(spec))
        np.save(folder / "in.npy", inputs)
        report = paraseq_sim.simulate([folder / "core.v"], spec.name, __file__)
        if not report.passed:
            sys.exit(str(report))
        return np.load(folder / "out.npy")


def send(spec: paraseq.Spec, rows: list[int]) -> np.ndarray:
    """One burst for each row, as [row, n]."""
    return through(spec.replace(iq_bits=4), np.array(rows)).reshape(len(rows), -1)


def receive(spec: paraseq.Spec, rows: list[int], echo: np.ndarray) -> np.ndarray:
    """The range profiles as [row, bin], scaled so that a target's peak is its gain."""
    receiver = spec.replace(kind="receiver", input="complex", rows=rows, bins=128)
    return through(receiver, echo.round()) / (AMPLITUDE * spec.code.length * spec.pulses.count)


def moving_target(order: str) -> np.ndarray:
    period, count = RADAR.pulses.period, RADAR.pulses.count
    spec = replace(RADAR, pulses=paraseq.Pulses(period=period, count=count, order=order))
    (sent,) = send(spec, [0])
    doppler = np.exp(1j * TURN * (np.arange(len(sent)) // period))
    echo = GAINS[STRONG] * np.roll(sent, STRONG) * doppler + GAINS[WEAK] * np.roll(sent, WEAK)
    return receive(spec, [0], echo)[0]


def four_transmitters() -> np.ndarray:
    rows = list(range(len(PATHS)))
    echo = sum(gain * np.roll(sent, delay) for sent, (delay, gain) in zip(send(MIMO, rows), PATHS))
    return receive(MIMO, rows, echo)


def margin(profile: np.ndarray) -> float:
    """The weak target over the highest sidelobe, in dB."""
    far = [r for r in range(len(profile)) if min(abs(r - d) for d in GAINS) >= RADAR.core.hold]
    return 20 * np.log10(GAINS[WEAK] / abs(profile[far]).max())


def draw(profiles: dict[str, np.ndarray], mimo: np.ndarray, file: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.4), layout="constrained")
    *singles, many = figure.subplots(1, 3, sharey=True)
    panels = [(axes, f"{k} order", [p]) for axes, (k, p) in zip(singles, profiles.items())]
    for axes, title, rows in [*panels, (many, "four transmitters at once", mimo)]:
        for row, profile in enumerate(rows):
            axes.plot(20 * np.log10(abs(profile) / GAINS[STRONG] + 1e-9), label=f"row {row}")
        axes.set(title=title, xlabel="range bin", ylim=(-120, 5))
    for axes in singles:
        axes.plot(WEAK, 20 * np.log10(GAINS[WEAK] / GAINS[STRONG]), "o", fillstyle="none")
    singles[0].set_ylabel("dB, with the weak target ringed")
    many.legend(loc="upper right")
    figure.savefig(file, dpi=100)


if __name__ == "__main__":
    profiles = {order: moving_target(order) for order in ("cyclic", "thue-morse")}
    for order, profile in profiles.items():
        print(f"{order}: the weak target is {margin(profile):+.1f} dB over the highest sidelobe")
    mimo = four_transmitters()
    for row, profile in enumerate(mimo):
        found = ", ".join(f"{profile[r]:g} in bin {r}" for r in np.flatnonzero(profile))
        print(f"transmitter {row}: {found}")
    if sys.argv[1:]:
        draw(profiles, mimo, sys.argv[1])
