"""The copies of a waveform among exact samples."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..support import InputError
from ._chips import Levels, ideal_samples, wrong_chips
from ._locate import (
    CHANCE,
    Occupied,
    best_tiling,
    chance_of_match,
    correlation,
    match_scores,
    window_at,
)
from ._mismatches import nearest_phases, points_of

_FEWEST_FOR_FAULTS = 64  # chips; a shorter waveform is nearly matched by chance
_FEWEST_CUT_OFF = 16  # chips that show a copy which the file's end cuts off
_MOST_TRIED = 10_000  # different stretches
_BATCH = 1 << 20  # samples


class Copy(NamedTuple):
    start: int
    wrong: NDArray[np.intp]  # the first sample of each wrong chip, from `start`


class ExactSearch:
    """A search for one waveform, whose phases are `want`, with -1 for silence."""

    def __init__(self, want: NDArray[Any], q: int, hold: int, levels: Levels = None) -> None:
        self._want = want
        self._q = q
        self._hold = hold
        self._levels = levels
        self._ideal = ideal_samples(want, q, levels)
        # Rounding may leave nothing of a small level, so only the others show where a copy is.
        is_large = abs(self._ideal) > 0.499
        self._template = self._ideal if levels is None else np.sign(self._ideal) * is_large
        self._scoring = np.flatnonzero(is_large)  # the samples that add to a score
        chips = int((want >= 0).sum()) // hold
        self._scoring_per_chip = len(self._scoring) / chips
        self._most_wrong = chips // 8 if chips >= _FEWEST_FOR_FAULTS else 0
        self._tried: dict[bytes, NDArray[np.intp]] = {}

    def copies(self, samples: NDArray[Any]) -> tuple[list[Copy], list[int]]:
        """Return the whole copies in order, and the starts of those that an end cuts off."""
        length = len(self._want)
        taken = Occupied(length)
        whole, cut_off = [], []
        for start in self._candidates(samples):
            if taken.overlaps(start):
                continue
            if start < 0 or start + length > len(samples):
                cut_off.append(start)
                taken.take(start)
                continue
            wrong = self._cached_wrong_chips(samples[start : start + length])
            if self._is_a_copy(wrong):
                whole.append(Copy(start, wrong))
                taken.take(start)
        return sorted(whole, key=lambda copy: copy.start), sorted(cut_off)

    def _candidates(self, samples: NDArray[Any]) -> list[int]:
        """Return the starts that correlate well enough for a copy, in the order to try them."""
        length = len(self._want)
        margin = max(length - _FEWEST_CUT_OFF * self._hold, 0)
        # With sizes left out, a right sample adds 1, and a wrong one takes 1 away at most.
        scores = correlation(_phasors(samples), self._template, margin, real_part=True)
        lowest = self._lowest_score(len(self._scoring))
        starts = np.flatnonzero(scores >= lowest) - margin
        is_inside = (starts >= 0) & (starts + length <= len(samples))
        whole = self._of_one_size(samples, starts[is_inside])
        starts = np.sort(np.concatenate([whole, self._cut_off(scores, margin, len(samples))]))

        strong = starts[scores[starts + margin] >= lowest]
        tiling = best_tiling(strong, np.rint(scores[strong + margin]), length)
        # Where one of those is no copy after all, the next best may be.
        best_first = starts[np.argsort(-np.rint(scores[starts + margin]), kind="stable")]
        return [*tiling.tolist(), *best_first.tolist()]

    def nearest(self, samples: NDArray[Any]) -> Copy:
        """Return the best match where there is no copy. It may be rotated in phase, or cut off."""
        margin = len(self._want) // 2
        phasors = _phasors(samples)
        scores = correlation(phasors, self._template, margin)
        has_a_rotated_copy = scores.max() >= 0.99 * len(self._scoring)
        if not has_a_rotated_copy:
            scores = correlation(phasors, self._template, margin, real_part=True)
        scores = np.round(scores, 1)
        scores[margin : len(scores) - margin] += 0.05  # of equals, one that lies within the file
        start = int(scores.argmax()) - margin
        window = window_at(samples, start, len(self._want))
        return Copy(start, self._wrong_chips(window))

    def _cached_wrong_chips(self, window: NDArray[Any]) -> NDArray[np.intp]:
        """Check each different window once: a log may hold very many equal copies."""
        key = window.tobytes()
        if key not in self._tried:
            if len(self._tried) == _MOST_TRIED:
                raise InputError(
                    f"more than {_MOST_TRIED:,} different stretches are near the waveform; "
                    "if the file is a capture with noise, give --analog"
                )
            self._tried[key] = self._wrong_chips(window.astype(complex))
        return self._tried[key]

    def _wrong_chips(self, window: NDArray[Any]) -> NDArray[np.intp]:
        return wrong_chips(window, self._want, self._q, self._hold, self._levels)

    def _is_a_copy(self, wrong: NDArray[np.intp]) -> bool:
        if len(wrong) == 0:
            return True
        if self._most_wrong == 0:
            return False
        outside_silence = (self._want[wrong] >= 0).sum()
        return bool(outside_silence <= self._most_wrong)

    def _lowest_score(self, samples: Any) -> Any:
        """Return the least score of a copy with so many samples, with room for rounding."""
        # With one chip in eight negated, the score is 0.75 a sample.
        return (0.68 if self._most_wrong else 0.9) * samples

    def _of_one_size(self, samples: NDArray[Any], starts: NDArray[np.intp]) -> NDArray[np.intp]:
        """Keep the starts from which the chips have about one size.

        Noise has the signs of a short waveform now and then, but not its size.
        """
        if self._most_wrong or not len(starts):
            return starts
        probes = self._scoring[:: self._hold]
        least = 0.7 if self._levels is None else 0.45  # with 2 bits, a level of 1/2 is written as 1
        kept = []
        for some in np.array_split(starts, len(starts) * len(probes) // _BATCH + 1):
            sizes = abs(samples[some[:, None] + probes] / self._ideal[probes])
            kept.append(some[sizes.min(axis=1) > least * sizes.max(axis=1)])
        return np.concatenate(kept)

    def _cut_off(self, scores: NDArray[Any], margin: int, count: int) -> NDArray[np.intp]:
        """Return the starts of copies that hang over an end, and are right within the file."""
        last_whole = count - len(self._want)
        before = np.arange(-margin, 0)
        after = np.arange(last_whole + 1, last_whole + margin + 1)
        starts = np.unique(np.concatenate([before, after]))
        starts = starts[(starts >= -margin) & (starts + margin < len(scores))]
        # For each start, the number of scoring samples that lie within the file.
        inside = np.searchsorted(self._scoring, count - starts)
        inside -= np.searchsorted(self._scoring, -starts)
        # Of a few chips all must be right, and of many the same fraction as in a whole copy.
        has_many = inside >= _FEWEST_FOR_FAULTS * self._scoring_per_chip
        needed = np.where(has_many, self._lowest_score(inside), 0.95 * inside)
        has_enough = inside >= _FEWEST_CUT_OFF * self._scoring_per_chip
        return np.asarray(starts[has_enough & (scores[starts + margin] >= needed)])


def observed_phases(samples: NDArray[Any], want: NDArray[Any], q: int) -> NDArray[Any]:
    """Return the samples' phases where `want` matches best, at any rotation.

    The result is empty if that match could be chance.
    """
    nothing = want[:0]
    if len(samples) < len(want):
        return nothing
    template = points_of(want, q)
    start = int(match_scores(_phasors(samples), template, margin=0).argmax())
    window = samples[start : start + len(want)]
    in_a_chip = want >= 0
    count = in_a_chip.sum()
    norm = np.linalg.norm(window[in_a_chip]) or 1
    match = abs(np.vdot(template, window)) / norm / np.sqrt(count)
    chance = chance_of_match(match, count, len(samples), is_real=not window.imag.any())
    return nearest_phases(window, q) if chance <= CHANCE else nothing


def _phasors(samples: NDArray[Any]) -> NDArray[np.complex64]:
    """Return the samples scaled to a size of 1. Zeros stay zero."""
    out = np.zeros(len(samples), np.complex64)
    for first in range(0, len(samples), _BATCH):
        part = samples[first : first + _BATCH]
        out[first : first + _BATCH] = part / np.where(part == 0, 1, abs(part))
    return out
