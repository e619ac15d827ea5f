"""The detector: what it finds in noise, and what it costs in logic."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import paraseq
from paraseq.dsp import false_detection_exponent
from paraseq.spec import preamble_of
from paraseq_hdl import synthesize

PREAMBLE = paraseq.load("802.11ad-sc-preamble").replace(kind="detector", input="complex")
PAIR = paraseq.load("802.11ad-128").replace(kind="detector", input="complex")
SPECS = {"802.11ad preamble": PREAMBLE, "bare pair": PAIR}
OFFSET = 0.00137  # cycles a chip: 40 ppm of 60 GHz, at 1.76 G chips/s
PATHS = {0: 1, 3: 0.4, 11: 0.2}  # delay: amplitude. Each frame has new phases.
FRAMES = 200  # for each point of a curve
SNRS = range(-14, 7)  # dB
THRESHOLDS = (4, 6, 8)  # sixteenths
NOISE_SAMPLES = 1 << 24
MIMORPH = "3,117", 18  # its detector's LUTs and DSPs at one lane, under Vivado


def _noise(rng: np.random.Generator, count: int) -> np.ndarray:
    """Complex, white and Gaussian, with a power of 1."""
    return rng.standard_normal(2 * count).view(complex) / np.sqrt(2)


def _starts(spec: paraseq.Spec, sixteenths: int, x: np.ndarray) -> list[int]:
    with warnings.catch_warnings(action="ignore"):
        return [f.start for f in paraseq.detect(spec.replace(threshold=sixteenths / 16), x)]


def _sent(spec: paraseq.Spec) -> np.ndarray:
    return spec.samples() if spec.schedule else spec.code.samples()[0].ravel()


def _found(spec: paraseq.Spec, offset: float, snr: float) -> list[float]:
    """For each threshold, the fraction of the frames that are found on one of their paths."""
    rng, sent = np.random.default_rng(1), _sent(spec)
    gap = 3 * spec.code.length
    slot = gap + len(sent) + gap
    x = np.zeros((FRAMES, slot), complex)
    for delay, amplitude in PATHS.items():
        phasors = np.exp(2j * np.pi * rng.random((FRAMES, 1)))
        x[:, gap + delay : gap + delay + len(sent)] += amplitude * phasors * sent
    power = sum(amplitude**2 for amplitude in PATHS.values())
    x = x.ravel() * np.exp(2j * np.pi * offset * np.arange(x.size))
    x += _noise(rng, len(x)) * np.sqrt(power / 10 ** (snr / 10))
    return [
        sum(start % slot - gap in PATHS for start in _starts(spec, sixteenths, x)) / FRAMES
        for sixteenths in THRESHOLDS
    ]


def _needed(fractions: np.ndarray) -> str:
    """The lowest SNR from which 99% or more are found."""
    failing = np.flatnonzero(fractions < 0.99)
    first = failing[-1] + 1 if len(failing) else 0
    return f"{SNRS[first]} dB" if first < len(SNRS) else f"over {SNRS[-1]} dB"


def against_snr(picture: Path) -> Iterator[str]:
    yield "| frame | threshold | SNR for 99%, no offset | with the offset |"
    yield "|---|---|---|---|"
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    for axes, (title, spec) in zip(figure.subplots(1, 2, sharey=True), SPECS.items()):
        still, moving = (np.array([_found(spec, f, snr) for snr in SNRS]).T for f in (0, OFFSET))
        for k, sixteenths in enumerate(THRESHOLDS):
            axes.plot(SNRS, still[k], f"C{k}-", label=f"threshold {sixteenths}/16")
            axes.plot(SNRS, moving[k], f"C{k}--")
            yield f"| {title} | {sixteenths}/16 | {_needed(still[k])} | {_needed(moving[k])} |"
        axes.set(title=title, xlabel="SNR of a sample, in dB", xticks=SNRS[::2])
        axes.grid(alpha=0.3)
    axes.plot([], [], "k--", label="with the offset")
    axes.legend(loc="lower right", fontsize="small")
    figure.axes[0].set_ylabel("fraction of frames found")
    figure.savefig(picture, dpi=100)


def in_noise(picture: Path) -> Iterator[str]:
    yield "| frame | threshold | false frames | with the offset | estimate |"
    yield "|---|---|---|---|---|"
    noise = _noise(np.random.default_rng(2), NOISE_SAMPLES)
    rotated = noise * np.exp(2j * np.pi * OFFSET * np.arange(len(noise)))
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for k, (title, spec) in enumerate(SPECS.items()):
        thresholds = range(1, 8)
        estimates = [10 ** false_detection_exponent(preamble_of(spec), True, t) for t in thresholds]
        axes.plot(thresholds, estimates, f"C{k}-", label=f"{title}, estimate")
        for sixteenths, estimate in zip(thresholds[:6], estimates):
            counts = [len(_starts(spec, sixteenths, x)) for x in (noise, rotated)]
            # The hold-off after each frame is time in which none can start.
            hold_off = preamble_of(spec).hold_off
            expected = NOISE_SAMPLES / (1 / estimate + hold_off)
            figure_text = f"{expected:,.0f}" if expected >= 10 else f"{expected:.1g}"
            yield f"| {title} | {sixteenths}/16 | {counts[0]:,} | {counts[1]:,} | {figure_text} |"
            if counts[0]:
                rate = counts[0] / (NOISE_SAMPLES - counts[0] * hold_off)
                axes.plot(sixteenths, rate, f"C{k}o")
    axes.plot([], [], "ko", label="counted")
    axes.set(xlabel="threshold, in sixteenths", ylabel="chance that a sample starts a frame")
    axes.set(yscale="log", ylim=(1e-20, 1), title="False detections in noise")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper right", fontsize="small")
    figure.savefig(picture, dpi=100)


def size() -> Iterator[str]:
    yield "| detector | family | LUTs | flip-flops | 18-kbit RAMs | DSPs | MHz | goal |"
    yield "|---|---|---|---|---|---|---|---|"
    for lanes, family, title, goal in (
        (1, "xilinx", "Xilinx", "2,500 LUTs"),
        (8, "xilinx", "Xilinx", "13,000 LUTs"),
        (1, "ecp5", "ECP5", "150 MHz"),
    ):
        f = synthesize(PREAMBLE.replace(lanes=lanes), family)
        name = "1 lane" if lanes == 1 else f"{lanes} lanes"
        counts = f"{f.luts:,} | {f.flip_flops:,} | {f.rams} | {f.dsps}"
        rate = f"{f.mhz:.0f}" if f.mhz else ""
        yield f"| paraseq, {name} | {title} | {counts} | {rate} | {goal} |"
    yield f"| MIMORPH, 1 lane, under Vivado | Xilinx | {MIMORPH[0]} | | | {MIMORPH[1]} | | |"
