"""The figure of one row as a core plays it: with its hold, carrier, output and pulses."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..spec import Pulses, Spec, burst_of, member_phases, pulse_cols, table_spec
from ._panels import (
    MOST_SAMPLES,
    Samples,
    check_row,
    draw_correlations,
    draw_spectrum,
    new_figure,
    output_samples,
    output_title,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SHOWN = 256  # samples of a member; more would run together
_MOST_CHIP_EDGES = 64
_MOST_MEMBERS = 4
_MOST_PULSES = 16
_PITCH = 2.8  # from one member's trace to the next


def played_figure(spec: Spec, row: int) -> "Figure":
    """Return the figure of a row's samples, correlations and spectrum, under its burst if any."""
    pulses = burst_of(spec)
    spec = table_spec(spec)
    code, core = spec.code, spec.core
    length = core.hold * code.length
    check_row(row, code.size, length)

    def members_of(row: int) -> Samples:
        phases = [member_phases(spec, row, col, 0, length) for col in range(code.size)]
        return output_samples(spec, np.array(phases))

    title = (
        f"{spec.name}: q = {code.q}, N = {code.size}, L = {code.length:,}; row {row}; "
        f"hold = {core.hold}, cycles = {core.cycles}, output = {core.output}"
    )
    layout = [["samples", "samples"], ["each", "total"], ["cross", "spectrum"]]
    if pulses:
        layout.insert(0, ["burst", "burst"])
    picture = new_figure(title, 10, 3 * len(layout))
    axes: dict[Any, Any] = picture.subplot_mosaic(layout)
    members = members_of(row)

    _draw_samples(axes["samples"], members, spec)
    panels = [axes["each"], axes["total"], axes["cross"]]
    if pulses:
        _draw_burst(axes["burst"], members, pulses)
        repeats = np.bincount(pulse_cols(pulses, code.size), minlength=code.size)
        draw_correlations(panels, members_of, row, repeats.tolist())
        axes["total"].set_title(f"Their sum over the burst of {pulses.count:,}")
    else:
        draw_correlations(panels, members_of, row)
    for panel in panels:
        panel.set_xlabel("shift, in samples")
    draw_spectrum(axes["spectrum"], members, is_real=core.output != "iq")
    axes["spectrum"].set_title("Power spectrum, summed over the members")
    return picture


def _draw_burst(axes: "Axes", members: Samples, pulses: Pulses) -> None:
    """Draw the first pulses at their times, each in the colour of its col."""
    size, length = members.shape
    shown = min(pulses.count, _MOST_PULSES, MOST_SAMPLES // length)
    for pulse, col in enumerate(pulse_cols(pulses, size)[:shown]):
        start = pulse * pulses.period
        # One line for the pulse and the silence after it, however long that is.
        times = np.append(start + np.arange(length + 1), start + pulses.period)
        levels = np.append(members[col].real, [0, 0])
        axes.plot(times, levels, drawstyle="steps-post", color=f"C{col}", linewidth=0.8)
        axes.text(start, 1.1, f" col {col}", color=f"C{col}", fontsize="small")
    title = f"The burst: a pulse every {pulses.period:,} samples, in {pulses.order} order"
    if shown < pulses.count:
        title += f"; the first {shown} of {pulses.count:,}"
    axes.set(title=title, xlabel="sample", ylabel="I")
    axes.set(xlim=(0, shown * pulses.period), ylim=(-1.2, 1.4))


def _draw_samples(axes: "Axes", members: Samples, spec: Spec) -> None:
    """Draw the start of the first members, one under the other."""
    hold = spec.core.hold
    chips = min(max(_MOST_SHOWN // hold, 2), spec.code.length)
    shown = members[:_MOST_MEMBERS, : chips * hold]
    edges = np.arange(chips * hold + 1)
    for col, samples in enumerate(shown):
        axes.stairs(samples.real - col * _PITCH, edges, baseline=None, color=f"C{col}")
        if spec.core.output == "iq":
            axes.stairs(samples.imag - col * _PITCH, edges, baseline=None, color="silver", zorder=0)
    if chips <= _MOST_CHIP_EDGES:
        for edge in edges[::hold]:
            axes.axvline(edge, color="black", linewidth=0.4, linestyle=":")
    axes.set_yticks(-_PITCH * np.arange(len(shown)), [f"col {col}" for col in range(len(shown))])
    title = output_title(spec)
    if chips < spec.code.length:
        title += f": the first {chips} chips"
    axes.set(title=title, xlabel="sample", xlim=(0, chips * hold))
