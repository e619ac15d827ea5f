"""The figure of a schedule's waveform."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..analysis import correlation
from ..spec import Spec, member_phases, table_spec
from ._panels import (
    MOST_SAMPLES,
    Samples,
    add_legend,
    check_row,
    draw_spectrum,
    new_figure,
    output_samples,
    output_title,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_ENTRIES = 24  # of the schedule that get a label; more would run together
_MOST_FILTERS = 4


def schedule_figure(spec: Spec) -> "Figure":
    """Return the figure of the waveform, its matched filters, autocorrelation and spectrum."""
    spec = table_spec(spec)
    code = spec.code
    check_row(0, code.size, spec.core.hold * code.length)
    length = min(spec.frame_length, MOST_SAMPLES)
    waveform = output_samples(spec, spec.waveform(0, length))

    title = f"{spec.name}: q = {code.q}, N = {code.size}, L = {code.length:,}; "
    title += f"a schedule of {spec.frame_length:,} samples"
    if length < spec.frame_length:
        title += f", cut to the first {length:,}"
    picture = new_figure(title, 10, 9)
    axes: dict[Any, Any] = picture.subplot_mosaic(
        [["waveform", "waveform"], ["filters", "filters"], ["autocorrelation", "spectrum"]]
    )
    _draw_waveform(axes["waveform"], waveform, spec)
    _label_entries(axes["waveform"], spec)
    _draw_matched_filters(axes["filters"], waveform, spec)
    _draw_autocorrelation(axes["autocorrelation"], waveform)
    draw_spectrum(axes["spectrum"], waveform[np.newaxis], is_real=spec.core.output != "iq")
    return picture


def _draw_waveform(axes: "Axes", waveform: Samples, spec: Spec) -> None:
    style: dict[str, Any] = {"drawstyle": "steps-post", "linewidth": 0.5}
    axes.plot(waveform.real, color="black", **style)
    if spec.core.output == "iq":
        axes.plot(waveform.imag, color="silver", zorder=0, **style)
    axes.set(title=output_title(spec), xlabel="sample", xlim=(0, len(waveform)), ylim=(-1.2, 2.6))
    axes.set_yticks([-1, 0, 1])


def _label_entries(axes: "Axes", spec: Spec) -> None:
    """Mark where each entry of the schedule starts, and say what it plays."""
    start = 0
    for segment in spec.schedule[:_MOST_ENTRIES]:
        if start >= MOST_SAMPLES:
            break
        label = f"({segment.row}, {segment.col})"
        if segment.repeat > 1:
            label += f" x {segment.repeat}"
        if segment.phase:
            label += f", phase {segment.phase}"
        axes.axvline(start, color="black", linewidth=0.4, linestyle=":")
        axes.annotate(
            label, (start, 1.1), (2, 0), textcoords="offset points", rotation=90, fontsize="x-small"
        )
        start += segment.repeat * spec.core.hold * spec.code.length


def _draw_matched_filters(axes: "Axes", waveform: Samples, spec: Spec) -> None:
    """Draw the waveform's correlation with each member, which peaks where that member starts."""
    length = spec.core.hold * spec.code.length
    used = sorted({(segment.row, segment.col) for segment in spec.schedule})
    for row, col in used[:_MOST_FILTERS]:
        member = np.zeros_like(waveform)
        member[:length] = output_samples(spec, member_phases(spec, row, col, 0, length))
        from_shift_0 = correlation(waveform, member)[len(waveform) - 1 :]
        axes.plot(abs(from_shift_0), linewidth=0.8, alpha=0.8, label=f"member ({row}, {col})")
    axes.set(title="Correlation with each member", xlabel="the member's first sample")
    axes.set(ylabel="magnitude", xlim=(0, len(waveform)))
    axes.set_ylim(0, 1.4 * axes.get_ylim()[1])  # room for the legend
    add_legend(axes)


def _draw_autocorrelation(axes: "Axes", waveform: Samples) -> None:
    shifts = np.arange(1 - len(waveform), len(waveform))
    axes.plot(shifts, abs(correlation(waveform, waveform)), color="black", linewidth=0.8)
    axes.set(title="Autocorrelation of the waveform", xlabel="shift", ylabel="magnitude")
