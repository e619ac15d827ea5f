"""What the figures share: an empty figure, and the panels of correlations and of the spectrum."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import correlation
from ..spec import Spec, angle_steps, angles_of, output_levels
from ..support import InputError, integer, require
from ..waveforms import ideal_samples

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_SAMPLES = 1 << 20  # in one row, or in one waveform
_MOST_LABELS = 8

Samples = NDArray[np.complex128]


def new_figure(title: str, width: float, height: float) -> "Figure":
    """Return an empty figure of this size in inches."""
    require("matplotlib", "plot")
    from ._notebook_figure import NotebookFigure

    picture = NotebookFigure(figsize=(width, height), layout="constrained")
    if title:
        picture.suptitle(title, parse_math=False)
    return picture


def check_row(row: int, size: int, length: int) -> None:
    """Raise unless the row exists, and its `size` members of `length` samples can be drawn."""
    integer(row, "row", 0, size - 1)
    if size * length > MOST_SAMPLES:
        raise InputError(
            f"a row has {size * length:,} samples, past the limit of {MOST_SAMPLES:,} for a plot; "
            "draw a shorter code"
        )


def output_samples(spec: Spec, phases: NDArray[Any]) -> Samples:
    """Return what the spec's output gives for these phases, with its carrier and a peak of 1."""
    return ideal_samples(angles_of(spec, phases), angle_steps(spec), output_levels(spec))


def output_title(spec: Spec) -> str:
    """Return the words for what `output_samples` gives."""
    if spec.core.output == "pulser":
        return "The positive pin less the negative one"
    if spec.core.output == "real":
        return "The samples"
    return "I, with Q in grey"


def draw_correlations(
    panels: Sequence["Axes"],
    members_of: Callable[[int], Samples],
    row: int,
    repeats: Sequence[int] | None = None,
) -> None:
    """Draw each member's autocorrelation, their sum, and the row's correlation with other rows.

    `members_of(row)` gives the samples as [col, t]. `repeats` says how often each col counts in the
    sums, which by default is once.
    """
    each, total, cross = panels
    members = members_of(row)
    size, length = members.shape
    weights = np.ones(size) if repeats is None else np.array(repeats)
    shifts = np.arange(1 - length, length)
    style: dict[str, Any] = {"linewidth": 0.9, "marker": "." if length <= 16 else ""}

    autocorrelations = correlation(members, members)
    is_complex = abs(autocorrelations.imag).max() > 1e-9 * length
    for col, values in enumerate(autocorrelations):
        drawn = abs(values) if is_complex else values.real
        each.plot(shifts, drawn, label=f"col {col}", alpha=0.8, **style)
    each.set(title="Autocorrelation of each member", ylabel="magnitude" if is_complex else "value")
    total.plot(shifts, abs(weights @ autocorrelations), color="black", **style)
    total.set(title="Their sum", ylabel="magnitude")

    other_rows = [other for other in range(size) if other != row]
    for other in other_rows:
        terms = correlation(members, members_of(other))
        if other == other_rows[0]:
            cross.plot(shifts, abs(terms[0]), color="silver", label="one term alone", **style)
        cross.plot(shifts, abs(weights @ terms), label=f"sum, with row {other}", **style)
    cross.set(title="Cross-correlation with other rows", ylabel="magnitude")
    cross.set_ylim(top=1.3 * cross.get_ylim()[1])  # room for the legend

    for axes in panels:
        axes.set_xlabel("shift")
    add_legend(each)
    add_legend(cross)


def draw_spectrum(axes: "Axes", sequences: Samples, is_real: bool) -> None:
    """Draw the power spectrum, summed over `sequences[k, t]`. A real one needs only one side."""
    points = max(2 * sequences.shape[1], 2048)
    power = (abs(np.fft.fft(sequences, points)) ** 2).sum(axis=0)
    decibels = 10 * np.log10(np.maximum(power / power.max(), 1e-6))
    frequencies = np.fft.fftfreq(points)
    axes.plot(np.fft.fftshift(frequencies), np.fft.fftshift(decibels), color="black", linewidth=0.9)
    axes.set(title="Power spectrum", xlabel="cycles a sample", ylabel="dB")
    axes.set(xlim=(0 if is_real else -0.5, 0.5), ylim=(-50, 3))


def add_legend(axes: "Axes") -> None:
    """Add a legend, unless it would be empty or would cover the panel."""
    _, labels = axes.get_legend_handles_labels()
    if 0 < len(labels) <= _MOST_LABELS:
        axes.legend(loc="upper right", fontsize="small")
