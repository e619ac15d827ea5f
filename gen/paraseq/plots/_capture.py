"""The figure of the frames that `compare` found in a capture."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..waveforms import AnalogFrame, Pattern
from ._panels import new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_FRAMES = 8
_MOST_DOTS = 1 << 15  # of a frame; its wrong chips are all drawn
_DOTS: dict[str, Any] = {
    "linestyle": "",
    "marker": ".",
    "markersize": 2,
    "alpha": 0.5,
    "rasterized": True,
}
_CROSSES: dict[str, Any] = {"linestyle": "", "marker": "x", "color": "red", "zorder": 3}


def capture_figure(frames: Sequence[AnalogFrame], pattern: Pattern, title: str) -> "Figure":
    """Return the figure of the constellation, the error along the frame, and the channel's taps."""
    wrong_first = sorted(frames, key=lambda frame: len(frame.wrong) == 0)
    shown = wrong_first[:_MOST_FRAMES]
    count = f"{len(shown)} of {len(frames):,}" if len(shown) < len(frames) else len(frames)
    noun = "frames" if len(frames) > 1 else "frame"
    picture = new_figure(f"{title}: {count} {noun}", 11, 6.4)
    axes: dict[Any, Any] = picture.subplot_mosaic(
        [["points", "errors", "errors"], ["points", "taps", "taps"]]
    )
    step = len(pattern.phases) // _MOST_DOTS + 1
    _draw_constellation(axes["points"], shown, pattern, step)
    _draw_errors(axes["errors"], shown, pattern, step)
    _draw_taps(axes["taps"], shown)
    return picture


def _draw_constellation(
    axes: "Axes", frames: Sequence[AnalogFrame], pattern: Pattern, step: int
) -> None:
    for k, frame in enumerate(frames):
        some, wrong = frame.readings[::step], frame.readings[frame.wrong]
        axes.plot(some.real, some.imag, color=f"C{k}", **_DOTS)
        axes.plot(wrong.real, wrong.imag, **_CROSSES)
    ideal = np.unique(pattern.points)
    axes.plot(ideal.real, ideal.imag, "k+", markersize=9)
    axes.set(title="Chips after equalising", xlabel="I", ylabel="Q")
    axes.set_aspect("equal", adjustable="datalim")


def _draw_errors(axes: "Axes", frames: Sequence[AnalogFrame], pattern: Pattern, step: int) -> None:
    for k, frame in enumerate(frames):
        errors = abs(frame.readings - pattern.points)
        axes.plot(pattern.times[::step], errors[::step], color=f"C{k}", **_DOTS)
        axes.plot(pattern.times[frame.wrong], errors[frame.wrong], **_CROSSES)
    axes.axhline(pattern.spacing / 2, color="black", linestyle="--", linewidth=0.8)
    axes.set(
        title="Error of each chip: dashed is half way to another value, and x is wrong",
        xlabel="chip",
        ylabel="fraction of a chip's size",
        ylim=(0, None),
    )


def _draw_taps(axes: "Axes", frames: Sequence[AnalogFrame]) -> None:
    for k, frame in enumerate(frames):
        decibels = 20 * np.log10(np.maximum(abs(frame.taps) / abs(frame.taps).max(), 1e-3))
        label = f"from sample {frame.start}: EVM {frame.evm:.1%}"
        axes.vlines(frame.delays, -60, decibels, color=f"C{k}", linewidth=0.6)
        axes.plot(frame.delays, decibels, "o", markersize=3, color=f"C{k}", label=label)
    axes.set(title="Channel", xlabel="delay, in chips", ylabel="dB", xlim=(-19, 19), ylim=(-60, 5))
    axes.legend(loc="upper left", fontsize="x-small")
