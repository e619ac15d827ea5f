"""What explains a generator's wrong output."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec
from paraseq.waveforms import Variant, mismatches, variants

_FARTHEST = 64  # clocks of delay that are tried
_FEWEST_SAMPLES = 8  # fewer would fit by chance


def diagnosis(
    spec: Spec, row: int, col: int, got: NDArray[Any], latency: int | None, has_one_amplitude: bool
) -> list[str]:
    """Return each convention mismatch or delay that explains `got`.

    `got` holds phases from the frame's start on, with -1 for a sample that is no phase. `latency`
    is given for a core with no valid, whose beats are found by counting clocks.
    """
    if len(got) < min(spec.frame_length, _FEWEST_SAMPLES):
        return []
    is_iq = spec.core.output in ("iq", "real")
    tried = list(variants(spec, row, col, len(got), is_iq))
    want = tried[0].phases
    got = got[: len(want)]

    least_overlap = max(3 * len(got) // 4, _FEWEST_SAMPLES)
    most_clocks = min(_FARTHEST, (len(got) - least_overlap) // spec.core.lanes)
    for clocks in range(1, most_clocks + 1):
        shift = clocks * spec.core.lanes
        unknown = np.full(shift, -1)
        late = np.concatenate([unknown, want[:-shift]])
        early = np.concatenate([want[shift:], unknown])
        tried.append(Variant(_delay_in_words(clocks, latency), late))
        tried.append(Variant(_delay_in_words(-clocks, latency), early))

    if_phases_match = ""
    if is_iq and has_one_amplitude:
        if_phases_match = (
            "the right phases at another amplitude (--amplitude), or rounded otherwise"
        )
    return mismatches(tried, lambda _: got, spec.code.q, if_phases_match)


def _delay_in_words(clocks: int, latency: int | None) -> str:
    """Return a text such as "2 clocks late (--latency 5)". A negative delay is early."""
    unit = "clock" if abs(clocks) == 1 else "clocks"
    direction = "late" if clocks > 0 else "early"
    text = f"{abs(clocks)} {unit} {direction}"
    if latency is not None and latency + clocks >= 0:
        text += f" (--latency {latency + clocks})"
    return text
