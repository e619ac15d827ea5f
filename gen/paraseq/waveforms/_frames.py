"""The frames in a noisy capture: each place that matches well enough, fitted and decided."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._acquire import Candidates, acquire
from ._baseband import Baseband
from ._channel import Fit, FrameSamples
from ._decisions import Decisions, decide
from ._locate import CHANCE, chance_of_match
from ._pattern import Pattern

_FRAME_MATCH = 0.75  # of the best match: from here on, a place is a frame
_WEAK_MATCH = 0.45  # of the best match: from here on, it gets a note
_BATCH = 1 << 19  # slots
_MOST_REFITTED = 64  # frames


class Place(NamedTuple):
    sequence: int
    start: int  # in samples
    match: float  # the normalised correlation of the strongest path


class _Fitted(NamedTuple):
    """Some places of one sequence, fitted together, that may or may not be frames."""

    sequence: int
    found: Candidates
    fit: Fit


@dataclass
class Batch:
    """Some frames of one sequence, fitted together."""

    sequence: int
    found: Candidates
    fit: Fit
    decisions: Decisions


class FrameSearch:
    """A search of a capture's sequences for frames. Making it runs the search.

    `batches` holds the frames, and `count` is their number. `cut_off` has those that lie partly
    outside the capture, and `weaker` the places that match too little to be frames. `nearest` is
    the best correlation, even if it is only noise or another waveform.
    """

    def __init__(self, basebands: Sequence[Baseband], pattern: Pattern) -> None:
        self.basebands = basebands
        self.pattern = pattern
        self._places = sum(baseband.count for baseband in basebands)  # at which noise could match
        self._refitted = 0

        fitted: list[_Fitted] = []
        cut_off = []
        best_places = []
        for sequence, baseband in enumerate(basebands):
            found = acquire(baseband, pattern)
            best_places.append(_place(sequence, found, int(found.matches.argmax())))
            inside = self._fraction_inside(baseband, found.starts)
            cut_off += self._cut_off(sequence, found.some(inside < 1), inside[inside < 1])
            fitted += self._fit(sequence, found.some(inside == 1))
        self.nearest = max(best_places, key=lambda place: place.match)

        # A place is a frame if it matches nearly as well as the best one.
        matches = [self._significant_matches(group) for group in fitted]
        best = max([*map(np.max, matches), *(place.match for place in cut_off), 1e-9])
        needed_if_cut_off = _FRAME_MATCH * min(best, self.nearest.match)  # those have no fit
        self.cut_off = [place for place in cut_off if place.match >= needed_if_cut_off]
        are_frames = [match >= _FRAME_MATCH * best for match in matches]
        self.count = int(sum(is_a_frame.sum() for is_a_frame in are_frames))

        self.weaker: list[Place] = []
        self.batches: list[Batch] = []
        for group, match, is_a_frame in zip(fitted, matches, are_frames):
            is_weak = (match >= _WEAK_MATCH * best) & ~is_a_frame
            self.weaker += [_place(group.sequence, group.found, k) for k in np.flatnonzero(is_weak)]
            if is_a_frame.all():
                self.batches.append(self._decided(group))
            elif is_a_frame.any():  # fit again, since the other places had a say in the taps
                [refitted] = self._fit(group.sequence, group.found.some(is_a_frame))
                self.batches.append(self._decided(refitted))

    def fits_another_linear_term(self, batch: Batch) -> bool:
        """Return whether the noisiest frame fits better with half of its chips one phase off.

        With many phases that step is small, and the taps and the frequency can hide most of it.
        """
        pattern = self.pattern
        frame = int(batch.decisions.noise.argmax())
        if pattern.q <= 4 or batch.decisions.noise[frame] < pattern.spacing / 12:
            return False
        samples = FrameSamples(self.basebands[batch.sequence], pattern, batch.found.some([frame]))
        unexplained = 1 - batch.fit.matches[frame] ** 2
        # The halves to try: the chips at which one bit of t is set, and the later half.
        t = np.cumsum(pattern.sounding) - 1
        halves: list[NDArray[Any]] = [
            (t >> bit) & 1 for bit in range((pattern.chips - 1).bit_length())
        ]
        halves.append(2 * t >= pattern.chips)
        for half, sign in itertools.product(halves, (1, -1)):
            other = samples.fit(pattern.points * np.exp(sign * 2j * np.pi / pattern.q * half))
            if 1 - other.matches[0] ** 2 < 0.85 * unexplained:
                return True
        return False

    def _fraction_inside(self, baseband: Baseband, starts: NDArray[np.intp]) -> NDArray[np.float64]:
        """Return the fraction of each frame that lies in the capture, give or take half a chip."""
        length = self.pattern.span * baseband.rate
        outside = np.maximum(-starts, 0) + np.maximum(starts + length - baseband.count, 0)
        return np.where(outside <= baseband.rate / 2, 1, np.maximum(1 - outside / length, 0.01))

    def _cut_off(self, sequence: int, found: Candidates, inside: NDArray[Any]) -> list[Place]:
        """Return those that are no noise, each with the match of its part within the capture."""
        inner_matches = np.minimum(found.matches / np.sqrt(inside), 1)
        is_real = self.basebands[sequence].is_real
        places = []
        for start, match, inner_match in zip(found.starts, found.matches, inner_matches):
            if chance_of_match(match, self.pattern.chips, self._places, is_real) <= CHANCE:
                places.append(Place(sequence, int(start), float(inner_match)))
        return places

    def _fit(self, sequence: int, found: Candidates) -> Iterator[_Fitted]:
        """Fit the places, in groups that are small enough for memory."""
        group_size = max(_BATCH // len(self.pattern.phases), 1)
        for first in range(0, len(found.starts), group_size):
            some = found.some(slice(first, first + group_size))
            samples = FrameSamples(self.basebands[sequence], self.pattern, some)
            yield _Fitted(sequence, some, samples.fit(self.pattern.points))

    def _significant_matches(self, group: _Fitted) -> NDArray[Any]:
        """Return each match after the fit, or 0 if noise could give both it and the one before."""
        sequence, found, fit = group
        is_real = self.basebands[sequence].is_real
        frequencies = 1 if is_real else 1 + 0.004 * self.pattern.span  # that can be told apart
        trials = self._places * frequencies
        before = chance_of_match(found.matches, self.pattern.chips, trials, is_real)
        # Each further tap is one more choice among some forty delays.
        after = chance_of_match(fit.matches, fit.freedom, trials * 40.0 ** len(fit.delays), is_real)
        return np.where(np.minimum(before, after) <= CHANCE, fit.matches, 0)

    def _decided(self, group: _Fitted) -> Batch:
        """Decide the chips. Frames that seem to have wrong ones are fitted again first."""
        sequence, found, fit = group
        decisions = self._decide(fit)
        if decisions.proved.all() or self._refitted == _MOST_REFITTED:
            return Batch(sequence, found, fit, decisions)
        unproved = np.flatnonzero(~decisions.proved.all(axis=1))
        seems_wrong = self._decide_rescaled(fit.readings[unproved], fit, unproved).wrong
        suspects = unproved[seems_wrong.any(axis=1)]
        if not len(suspects):
            return Batch(sequence, found, fit, decisions)
        for frame in suspects[: _MOST_REFITTED - self._refitted]:
            self._refitted += 1
            samples = FrameSamples(self.basebands[sequence], self.pattern, found.some([frame]))
            fit.readings[frame] = self._readings_by_decisions(samples, fit, frame)
        return Batch(sequence, found, fit, self._decide(fit))

    def _readings_by_decisions(self, samples: FrameSamples, fit: Fit, frame: int) -> NDArray[Any]:
        """Return a frame's readings from a decision-directed fit.

        Wrong chips pull a fit to the pattern, and then show in their neighbours too. So this fits
        to the chips as they were decided, until the decisions stay the same.
        """
        chips = self.pattern.points
        readings = fit.readings[frame : frame + 1]
        for _ in range(4):
            decisions = self._decide_rescaled(readings, fit, [frame])
            decided = np.where(decisions.wrong[0], decisions.nearest[0], self.pattern.points)
            if np.allclose(decided, chips, atol=1e-4):
                break
            chips = decided
            readings = samples.fit(chips).readings
        return np.asarray(readings[0])

    def _decide(self, fit: Fit) -> Decisions:
        return decide(fit.readings, self.pattern, fit.freedom, self.count, fit.from_outside)

    def _decide_rescaled(self, readings: NDArray[Any], fit: Fit, frames: Any) -> Decisions:
        """Decide after scaling the readings down, so that the median chip is no larger than 1.

        Many wrong chips lower the fitted gain, which makes the right ones read too large.
        """
        sizes = (readings * self.pattern.points.conj()).real[:, self.pattern.sounding]
        scaled = readings / np.maximum(np.median(sizes, axis=1, keepdims=True), 1)
        return decide(scaled, self.pattern, fit.freedom, self.count, fit.from_outside[frames])


def _place(sequence: int, found: Candidates, k: int | np.intp) -> Place:
    return Place(sequence, int(found.starts[k]), float(found.matches[k]))
