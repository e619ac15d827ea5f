"""The frames in a noisy capture: each place that matches well enough, fitted and decided."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._acquire import Candidates, acquire
from ._baseband import Baseband
from ._channel import Fit, Samples
from ._decisions import Decisions, decide
from ._locate import CHANCE, chance_of_match
from ._pattern import Pattern

_AS_WELL, _WORTH_A_NOTE = 0.75, 0.45  # of the best match
_BATCH = 1 << 19  # slots
_MOST_REFITTED = 64  # frames


class Place(NamedTuple):
    sequence: int
    start: int  # in samples
    match: float  # the normalised correlation of the strongest path


@dataclass
class Batch:
    """Some frames of one sequence, fitted together."""

    sequence: int
    found: Candidates
    fit: Fit
    decisions: Decisions


class FrameSearch:
    """`batches` holds the frames, and `cut_off` those that lie partly outside the capture.

    `weaker` has the places that match too little to be frames.
    With no frame, `nearest` is the best that noise, or another waveform, had to offer.
    """

    def __init__(self, basebands: Sequence[Baseband], pattern: Pattern) -> None:
        self.basebands, self.pattern = basebands, pattern
        self._places = sum(baseband.count for baseband in basebands)
        self._refitted = 0
        whole, cut, nearest = [], [], []
        for sequence, baseband in enumerate(basebands):
            found = acquire(baseband, pattern)
            nearest.append(_place(sequence, found, int(found.matches.argmax())))
            inside = self._part_inside(baseband, found.starts)
            cut += self._cut_off(sequence, found.some(inside < 1), inside[inside < 1])
            whole += [(sequence, *part) for part in self._fitted(baseband, found.some(inside == 1))]
        self.nearest = max(nearest, key=lambda place: place.match)

        matches = [self._significant_matches(k, found, fit) for k, found, fit in whole]
        best = max([*(part.max() for part in matches), *(place.match for place in cut), 1e-9])
        keeps = [part >= _AS_WELL * best for part in matches]
        self.cut_off = [p for p in cut if p.match >= _AS_WELL * min(best, self.nearest.match)]
        self.weaker = [
            _place(sequence, found, int(k))
            for (sequence, found, _), part in zip(whole, matches)
            for k in np.flatnonzero((part >= _WORTH_A_NOTE * best) & (part < _AS_WELL * best))
        ]
        self.count = int(sum(keep.sum() for keep in keeps))
        self.batches = []
        for (sequence, found, fit), keep in zip(whole, keeps):
            if keep.any():
                if not keep.all():  # the places that are no frames had a say in the taps
                    ((found, fit),) = self._fitted(basebands[sequence], found.some(keep))
                self.batches.append(self._decided(sequence, found, fit))

    def fits_another_linear_term(self, batch: Batch) -> bool:
        """Whether its noisiest frame fits better with the phase of half its chips one step off.

        With many phases that step is small, and the taps and the frequency can hide most of it.
        """
        pattern, frame = self.pattern, int(batch.decisions.noise.argmax())
        if pattern.q <= 4 or batch.decisions.noise[frame] < pattern.spacing / 12:
            return False
        samples = Samples(self.basebands[batch.sequence], pattern, batch.found.some([frame]))
        chip = np.cumsum(pattern.sounding) - 1
        halves = [chip >> bit & 1 for bit in range((pattern.chips - 1).bit_length())]
        for half, sign in itertools.product([*halves, 2 * chip >= pattern.chips], (1, -1)):
            other = samples.fit(pattern.points * np.exp(sign * 2j * np.pi / pattern.q * half))
            if 1 - other.matches[0] ** 2 < 0.85 * (1 - batch.fit.matches[frame] ** 2):
                return True
        return False

    def _part_inside(self, baseband: Baseband, starts: NDArray[np.intp]) -> NDArray[np.float64]:
        """Of each place. A start is only known to half a chip."""
        length = self.pattern.span * baseband.rate
        outside = np.maximum(-starts, 0) + np.maximum(starts + length - baseband.count, 0)
        return np.where(outside <= baseband.rate / 2, 1, np.maximum(1 - outside / length, 0.01))

    def _cut_off(self, sequence: int, found: Candidates, inside: NDArray[Any]) -> list[Place]:
        matches = np.minimum(found.matches / np.sqrt(inside), 1)
        is_real = self.basebands[sequence].is_real
        return [
            Place(sequence, int(start), float(match))
            for start, match, whole in zip(found.starts, matches, found.matches)
            if chance_of_match(whole, self.pattern.chips, self._places, is_real) <= CHANCE
        ]

    def _fitted(self, baseband: Baseband, found: Candidates) -> Iterator[tuple[Candidates, Fit]]:
        size = max(_BATCH // len(self.pattern.phases), 1)
        for first in range(0, len(found.starts), size):
            some = found.some(slice(first, first + size))
            yield some, Samples(baseband, self.pattern, some).fit(self.pattern.points)

    def _significant_matches(self, sequence: int, found: Candidates, fit: Fit) -> NDArray[Any]:
        """The match after the fit, or 0 where noise could give that and the one before the fit."""
        is_real, chips = self.basebands[sequence].is_real, self.pattern.chips
        places = self._places * (1 if is_real else 1 + 0.004 * self.pattern.span)
        before = chance_of_match(found.matches, chips, places, is_real)
        # Each further tap is one more choice among some forty delays.
        after = chance_of_match(fit.matches, fit.freedom, places * 40.0 ** len(fit.delays), is_real)
        return np.where(np.minimum(before, after) <= CHANCE, fit.matches, 0)

    def _decided(self, sequence: int, found: Candidates, fit: Fit) -> Batch:
        decisions = self._decide(fit)
        if decisions.proved.all() or self._refitted == _MOST_REFITTED:
            return Batch(sequence, found, fit, decisions)
        unproved = np.flatnonzero(~decisions.proved.all(axis=1))
        suspects = self._suspects(fit.readings[unproved], fit, unproved).wrong
        if not suspects.any():
            return Batch(sequence, found, fit, decisions)
        for frame in unproved[suspects.any(axis=1)][: _MOST_REFITTED - self._refitted]:
            self._refitted += 1
            samples = Samples(self.basebands[sequence], self.pattern, found.some([frame]))
            fit.readings[frame] = self._readings_by_decisions(samples, fit, frame)
        return Batch(sequence, found, fit, self._decide(fit))

    def _readings_by_decisions(self, samples: Samples, fit: Fit, frame: int) -> NDArray[Any]:
        """Wrong chips pull the fit, and show in their neighbours. So fit to what they are."""
        chips, readings = self.pattern.points, fit.readings[frame : frame + 1]
        for _ in range(4):
            decisions = self._suspects(readings, fit, [frame])
            decided = np.where(decisions.wrong[0], decisions.nearest[0], self.pattern.points)
            if np.allclose(decided, chips, atol=1e-4):
                break
            chips = decided
            readings = samples.fit(chips).readings
        return np.asarray(readings[0])

    def _decide(self, fit: Fit) -> Decisions:
        return decide(fit.readings, self.pattern, fit.freedom, self.count, fit.from_outside)

    def _suspects(self, readings: NDArray[Any], fit: Fit, frames: Any) -> Decisions:
        """Many wrong chips lower the fitted gain, so that the right ones read too large."""
        sizes = (readings * self.pattern.points.conj()).real[:, self.pattern.sounding]
        scaled = readings / np.maximum(np.median(sizes, axis=1, keepdims=True), 1)
        return decide(scaled, self.pattern, fit.freedom, self.count, fit.from_outside[frames])


def _place(sequence: int, found: Candidates, k: int) -> Place:
    return Place(sequence, int(found.starts[k]), float(found.matches[k]))
