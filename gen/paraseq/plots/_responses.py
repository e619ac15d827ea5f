"""The picture of the impulse responses that `detect` found."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._panels import new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_FRAMES = 8
_FLOOR = -60  # dB


class Response(NamedTuple):
    start: int  # of its frame
    first_shift: int  # of its first value, from that start
    values: NDArray[Any]


def response_figure(responses: Sequence[Response], title: str) -> "Figure":
    """Return the magnitudes of the first responses against delay, in dB below the strongest."""
    picture = new_figure("", 9, 4.5)
    axes = picture.subplots()
    shown = responses[:_MOST_FRAMES]
    strongest = max(float(abs(response.values).max()) for response in shown) or 1.0
    for response in shown:
        shifts = response.first_shift + np.arange(len(response.values))
        relative = np.maximum(abs(response.values) / strongest, 10 ** (_FLOOR / 20))
        label = f"from sample {response.start:,}"
        axes.plot(shifts, 20 * np.log10(relative), ".-", linewidth=0.8, markersize=3, label=label)

    count = f"{len(responses):,} frame{'' if len(responses) == 1 else 's'}"
    if len(shown) < len(responses):
        count = f"the first {len(shown)} of {count}"
    axes.set_title(f"{title}: impulse response of {count}", parse_math=False)
    axes.set(xlabel="delay from the frame's start, in samples", ylabel="dB", ylim=(_FLOOR - 2, 3))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper right", fontsize="x-small")
    return picture
