"""The figure of one row of a code, at one sample a chip."""

from typing import TYPE_CHECKING

import numpy as np

from ..analysis import samples_of
from ..codes import Code
from ._panels import Samples, add_legend, check_row, draw_correlations, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def figure(code: Code, row: int, title: str) -> "Figure":
    """Return the figure of a row's correlations, their sums, and its envelope power."""
    size, length = code.size, code.length
    check_row(row, size, length)

    def members_of(row: int) -> Samples:
        return np.array([samples_of(code.member(row, col), code.q) for col in range(size)])

    picture = new_figure(f"{title}: q = {code.q}, N = {size}, L = {length:,}; row {row}", 10, 6.4)
    each, total, cross, envelope = picture.subplots(2, 2).flat
    draw_correlations([each, total, cross], members_of, row)
    total.set(title=f"Their sum: N L = {size * length:,} at shift 0")
    _draw_envelopes(envelope, members_of(row))
    return picture


def _draw_envelopes(axes: "Axes", members: Samples) -> None:
    """Draw the power of the OFDM symbol that has each member as its subcarriers."""
    size, length = members.shape
    points = max(8 * length, 1024)
    for member in members:
        power = abs(np.fft.ifft(member, points) * points) ** 2 / length
        axes.plot(np.arange(points) / points, power, linewidth=0.7, alpha=0.8)
    axes.axhline(size, color="black", linestyle="--", label=f"the bound, N = {size}")
    axes.set(title="Envelope power of each member", ylabel="power over its mean")
    axes.set(xlabel="time, in OFDM symbols", ylim=(0, 1.25 * size))
    add_legend(axes)
