"""The places in a noisy capture where a waveform may be, each with its rough frequency offset."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._baseband import Baseband
from ._locate import AT_ONCE, CHANCE, Scores, best_tiling, match_scores, peaks
from ._pattern import Pattern

MAX_OFFSET = 0.0021  # cycles a chip: the promised 0.002, and room for an estimate's error

_WORK = 1 << 28  # samples times frequencies that a search may take
_WEAKEST = 0.35  # of the best score; multipath may hide that much of a frame from one correlation
_MOST_OVERLAP = 16  # chips, by which frames that follow each other may seem to overlap
_BATCH = 1 << 20  # chips


class Candidates(NamedTuple):
    """One entry for each place."""

    starts: NDArray[np.intp]  # of the strongest path, in samples
    frequencies: NDArray[np.float64]  # cycles a chip
    matches: NDArray[np.float64]  # the normalised correlation, from 0 to 1

    def some(self, which: Any) -> "Candidates":
        return Candidates(self.starts[which], self.frequencies[which], self.matches[which])


def acquire(baseband: Baseband, pattern: Pattern) -> Candidates:
    """The best place, and each other that may turn out to match nearly as well. None overlap.

    Up to half of a waveform may lie outside the capture.
    """
    step = max(int(baseband.rate // 2), 1)
    stream, rate = baseband.every_chip_mean(step), baseband.rate / step
    limit = 0 if baseband.is_real else MAX_OFFSET

    # The frequencies to try grow with the waveform's length. Where they are too many, a first
    # part of it narrows their range.
    affordable = max(_WORK // len(stream), 32)
    low, high = -limit, limit
    while (span := 0.8 * affordable / max(high - low, 1e-15)) < pattern.span:
        head = pattern.head(span)
        scores, margin = _scores(stream, rate, head, low, high)
        start = (int(scores.argmax()) - margin) * step
        centre = _refined(baseband, head, np.array([start]), step).frequencies[0]
        low, high = centre - 1 / span, centre + 1 / span

    scores, margin = _scores(stream, rate, pattern, low, high)
    freedom = max(pattern.chips - 2, 1) / (2 if baseband.is_real else 1)
    significant = 1 - (CHANCE / baseband.count) ** (1 / freedom)
    # A frame whose paths are each too weak to be significant may be so after the fit.
    needed = min(0.9 * significant, max(significant / 2, 0.02))
    # The template has one impulse a chip, and the window all the samples between them.
    lowest = math.sqrt(needed * pattern.chips / (pattern.span * rate))
    best = float(scores.max())
    overlap = min(_MOST_OVERLAP, pattern.span / 8)
    places = peaks(scores, min(max(lowest, _WEAKEST * best), best), math.ceil(overlap * rate))
    places = best_tiling(places, scores[places], int((pattern.span - overlap) * rate))
    starts = (places - margin) * step if len(places) else np.zeros(1, np.intp)
    batches = np.array_split(starts, min(len(starts) * pattern.chips // _BATCH + 1, len(starts)))
    parts = [_refined(baseband, pattern, some, step) for some in batches]
    return Candidates(*map(np.concatenate, zip(*parts)))


def _scores(
    stream: NDArray[Any], rate: float, pattern: Pattern, low: float, high: float
) -> tuple[Scores, int]:
    """The scores at frequencies from `low` to `high`, and the margin before the first sample."""
    cycles = (high - low) * pattern.span
    # Steps of 0.8 cycles in a frame lose 2.4 dB at most. Finer ones tell a burst from itself
    # a period later, and are taken where there is time.
    count = max(math.ceil(cycles / 0.8), min(math.ceil(cycles / 0.2), _WORK // 4 // len(stream)), 1)
    count += -count % AT_ONCE if count > 1 else 0
    frequencies = low + (high - low) * (np.arange(count) + 0.5) / count
    template = pattern.template(rate)
    margin = len(template) // 2
    return match_scores(stream, template, margin, list(frequencies / rate)), margin


def _refined(
    baseband: Baseband, pattern: Pattern, starts: NDArray[np.intp], step: int
) -> Candidates:
    """The frequency at each start, and then the start to the sample."""
    times, points = pattern.times[pattern.sounding], pattern.points[pattern.sounding]

    def chips(starts: NDArray[np.intp]) -> NDArray[np.complex64]:
        means = baseband.chip_means(starts[:, None] + times * baseband.rate)
        return np.asarray(means - means.mean(axis=1, keepdims=True))

    frequencies = np.zeros(len(starts))
    if not baseband.is_real:
        frequencies = _strongest_tones(chips(starts) * points.conj(), times)
    expected = points * np.exp(2j * np.pi * np.outer(frequencies, times))
    expected -= expected.mean(axis=1, keepdims=True)
    sizes = np.linalg.norm(expected, axis=1) + 1e-30

    best_starts, best_sums, matches = (
        starts.copy(),
        np.full(len(starts), -1.0),
        np.zeros(len(starts)),
    )
    for shift in sorted(range(-step, step + 1), key=abs) if baseband.rate > 1 else [0]:
        seen = chips(starts + shift)
        sums = abs(np.vecdot(expected, seen))
        better = sums > best_sums * (1 + 1e-6)
        best_starts[better], best_sums[better] = starts[better] + shift, sums[better]
        matches[better] = (sums / sizes / (np.linalg.norm(seen, axis=1) + 1e-30))[better]
    return Candidates(best_starts, frequencies, matches)


def _strongest_tones(products: NDArray[Any], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """The frequency of each row, within `MAX_OFFSET`. A wider search can lock on to an alias."""
    width = 32  # chips, over which such a tone hardly turns
    cells, firsts = np.unique((times // width).astype(int), return_index=True)
    sums = np.zeros((len(products), cells[-1] + 1), complex)
    sums[:, cells] = np.add.reduceat(products, firsts, axis=1)
    points = 8 << int(cells[-1]).bit_length()
    frequencies = np.fft.fftfreq(points, width)
    within = np.flatnonzero(abs(frequencies) <= MAX_OFFSET)
    spectra = abs(np.fft.fft(sums, points)[:, within])
    return np.asarray(frequencies[within[spectra.argmax(axis=1)]])
