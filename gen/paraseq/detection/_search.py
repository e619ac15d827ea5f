"""Where frames start: the detector's rule, applied to a capture a block at a time."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..dsp import Preamble, matching_starts, member_decisions
from ._samples import CoreInput

_BLOCK = 1 << 17  # samples


class Starts(NamedTuple):
    decided: list[int]  # every member lies within the capture, and passes
    undecided: int | None  # the first members pass, and the capture ends before the others


def find_starts(
    preamble: Preamble, samples: CoreInput, sixteenths: int, progress: Callable[[int], None]
) -> Starts:
    """Return the starts of the frames. `progress` is told each number of samples done."""
    decisions = _decisions(preamble, samples, sixteenths, progress)
    count = decisions.shape[1]
    member = preamble.member_length
    members = len(preamble.members)
    # One member alone passes in noise now and then, so it takes two to suspect a frame.
    least_members = min(2, members - 1)

    decided = []
    for start in _first_matches(preamble, decisions):
        if start + preamble.hold_off < count:
            decided.append(start)
        elif start + (least_members - 1) * member < count:
            return Starts(decided, undecided=start)
    return Starts(decided, undecided=None)


def _decisions(
    preamble: Preamble, samples: CoreInput, sixteenths: int, progress: Callable[[int], None]
) -> NDArray[Any]:
    """Whether the member of each col passes if it starts at n, as [col, n]."""
    span = preamble.span
    count = max(len(samples) - span, 0)
    decisions = np.empty((preamble.code.size, count), bool)
    step = max(_BLOCK, 2 * span)  # blocks overlap by the span
    for first in range(0, count, step):
        end = min(first + step, count)
        block = samples.between(first, end + span)
        decisions[:, first:end] = member_decisions(preamble, block, sixteenths)
        progress(end - first)
    progress(len(samples) - count)
    return decisions


def _first_matches(preamble: Preamble, decisions: NDArray[Any]) -> Iterator[int]:
    """The first start that passes, then the first that is (K - 1) M samples later, and so on."""
    earliest = 0
    for first in range(0, decisions.shape[1], _BLOCK):
        passing = matching_starts(preamble, decisions, range(first, first + _BLOCK))
        while (index := passing.searchsorted(earliest)) < len(passing):
            start = int(passing[index])
            yield start
            earliest = start + preamble.hold_off
