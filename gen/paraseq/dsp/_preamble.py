"""A preamble, and the sum of its members' correlations: the channel's impulse response."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import roots_of_unity
from ..codes import Code
from ._butterflies import network, rotated_sum
from ._correlate import correlate
from ._sums import Node


class SentMember(NamedTuple):
    """One member of a preamble."""

    col: int
    phase: int  # its rotation, in steps of 360 / q degrees
    is_guard: bool  # a guard is detected, but left out of the impulse response


@dataclass(frozen=True)
class Preamble:
    """K members of one row, sent back to back. Each lasts M = hold x L samples, and q is 2 or 4."""

    code: Code
    row: int
    hold: int
    members: tuple[SentMember, ...]

    @property
    def member_length(self) -> int:
        """M, in samples."""
        return self.hold * self.code.length

    @property
    def length(self) -> int:
        """K M, in samples."""
        return len(self.members) * self.member_length

    @property
    def hold_off(self) -> int:
        """(K - 1) M: the fewest samples from one frame's start to the next."""
        return self.length - self.member_length

    @property
    def span(self) -> int:
        """The samples from a member's first chip to its last."""
        return self.hold * (self.code.length - 1)

    @cached_property
    def summed(self) -> dict[int, SentMember]:
        """The members that are no guards, by their place k."""
        return {k: member for k, member in enumerate(self.members) if not member.is_guard}

    @property
    def gain(self) -> int:
        """The chips in the sum: a path of strength 1 gives this value in the response."""
        return self.code.length * len(self.summed)

    @cached_property
    def chips(self) -> NDArray[Any]:
        """The K L chips, exactly: integers for q = 2, and 1, j, -1 or -j for q = 4."""
        cols = [member.col for member in self.members]
        rotations = np.array([member.phase for member in self.members])
        phases_of_col = {col: self.code.member(self.row, col) for col in set(cols)}
        phases = np.array([phases_of_col[col] for col in cols]) + rotations[:, np.newaxis]
        return np.asarray(roots_of_unity(self.code.q)[phases.ravel() % self.code.q])


def impulse_responses(preamble: Preamble, windows: NDArray[Any], bins: int) -> NDArray[Any]:
    """Return h[0] to h[bins - 1] for each row of `windows`, as [row, bin].

        h[n] = sum over the k that are no guards, and t, of x[n + k M + hold t] conj(w_k[t])

    A row has K M + bins samples. The sum is linear, so the samples of all members of one col are
    added first, and correlated once.
    """
    code, span = preamble.code, preamble.span
    width = span + bins
    roots = roots_of_unity(code.q)
    sums: dict[int, Any] = {}
    for k, member in preamble.summed.items():
        first = k * preamble.member_length
        rotated_back = windows[:, first : first + width] * roots[-member.phase % code.q]
        sums[member.col] = sums.get(member.col, 0) + rotated_back

    total: Any = 0
    for col, samples in sums.items():
        # The rows run through the filter end to end, and the results that mix two are dropped.
        results = correlate(code, samples.ravel(), preamble.row, hold=preamble.hold)[col]
        total = total + results.reshape(-1, width)[:, span:]
    return np.asarray(total)


def response_layers(
    preamble: Preamble, is_complex: bool, cols: tuple[int, ...], delay: int = 0
) -> tuple[list[list[Node]], list[list[Node]]]:
    """Return h as two runs of adder layers: the matched filter of `cols`, and the sum after it.

    As sample n goes into the filter, h[n - K M + hold - delay] comes out of the sum.
    """
    code, last = preamble.code, len(preamble.members) - 1
    matched = network(code, preamble.row, is_complex, preamble.hold, cols).layers
    inputs = [
        (
            cols.index(member.col),
            (last - k) * preamble.member_length + delay,
            -member.phase * 4 // code.q,
        )
        for k, member in preamble.summed.items()
    ]
    return matched, rotated_sum(matched[-1], inputs)


def clean_frame(preamble: Preamble, is_complex: bool, silence: int) -> NDArray[Any]:
    """One frame of amplitude 1 between two silences. A real input gets its real part."""
    samples = np.pad(preamble.chips.repeat(preamble.hold), silence)
    return samples if is_complex else samples.real


def zero_zone(preamble: Preamble, is_complex: bool) -> tuple[int, int]:
    """How many values of a clean frame's h are exactly zero before its peak, and after it.

    The peak is at the shifts 0 to hold - 1. Each side is followed for M samples.
    """
    side, hold = preamble.member_length, preamble.hold
    bins = side + hold + side
    window = np.pad(clean_frame(preamble, is_complex, silence=side), (0, hold))
    response = impulse_responses(preamble, window[np.newaxis], bins)[0]
    return _leading_zeros(response[:side][::-1]), _leading_zeros(response[side + hold :])


def _leading_zeros(values: NDArray[Any]) -> int:
    others = np.flatnonzero(values)
    return int(others[0]) if len(others) else len(values)
