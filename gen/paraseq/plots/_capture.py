"""The picture of the frames in a capture. It needs matplotlib."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..waveforms import AnalogFrame, Pattern

_MOST_FRAMES = 8
_MOST_SLOTS = 1 << 15  # of a frame, beside its wrong chips


def capture_figure(frames: Sequence[AnalogFrame], pattern: Pattern, title: str) -> Figure:
    """The constellation, the error along the frame, and the channel's taps."""
    picture = Figure(figsize=(11, 6.4), layout="constrained")
    axes: dict[Any, Any] = picture.subplot_mosaic(
        [["points", "errors", "errors"], ["points", "taps", "taps"]]
    )
    shown = sorted(frames, key=lambda frame: not len(frame.wrong))[:_MOST_FRAMES]
    count = f"{len(shown)} of {len(frames):,}" if len(shown) < len(frames) else len(frames)
    picture.suptitle(f"{title}: {count} frame{'s' if len(frames) > 1 else ''}", parse_math=False)

    some = slice(None, None, len(pattern.phases) // _MOST_SLOTS + 1)
    dots = {"linestyle": "", "marker": ".", "markersize": 2, "alpha": 0.5, "rasterized": True}
    crosses = {"linestyle": "", "marker": "x", "color": "red", "zorder": 3}
    for k, frame in enumerate(shown):
        readings, wrong, colour = frame.readings, frame.wrong, f"C{k}"
        errors = abs(readings - pattern.points)
        axes["points"].plot(readings.real[some], readings.imag[some], color=colour, **dots)
        axes["points"].plot(readings.real[wrong], readings.imag[wrong], **crosses)
        axes["errors"].plot(pattern.times[some], errors[some], color=colour, **dots)
        axes["errors"].plot(pattern.times[wrong], errors[wrong], **crosses)
        sizes = 20 * np.log10(np.maximum(abs(frame.taps) / abs(frame.taps).max(), 1e-3))
        label = f"from sample {frame.start}: EVM {frame.evm:.1%}"
        axes["taps"].vlines(frame.delays, -60, sizes, color=colour, linewidth=0.6)
        axes["taps"].plot(frame.delays, sizes, "o", markersize=3, color=colour, label=label)

    ideal = np.unique(pattern.points)
    axes["points"].plot(ideal.real, ideal.imag, "k+", markersize=9)
    axes["points"].set(title="Chips after equalising", xlabel="I", ylabel="Q")
    axes["points"].set_aspect("equal", adjustable="datalim")
    axes["errors"].axhline(pattern.spacing / 2, color="black", linestyle="--", linewidth=0.8)
    axes["errors"].set(
        title="Error of each chip: dashed is half way to another value, and x is wrong",
        xlabel="chip",
        ylabel="fraction of a chip's size",
        ylim=(0, None),
    )
    axes["taps"].set(title="Channel", xlabel="delay, in chips", ylabel="dB", xlim=(-19, 19))
    axes["taps"].set_ylim(-60, 5)
    axes["taps"].legend(loc="upper left", fontsize="x-small")
    return picture
