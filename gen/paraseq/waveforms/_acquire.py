"""The places in a noisy capture where a waveform may be, each with its rough frequency offset."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._baseband import Baseband
from ._locate import AT_ONCE, CHANCE, Scores, best_tiling, match_scores, peaks
from ._pattern import Pattern

MAX_OFFSET = 0.0021  # cycles a chip: the promised 0.002, and room for an estimate's error

_WORK = 1 << 26  # samples times frequencies that a fine search may take
_LONGEST = 8192  # chips that are searched for in one piece
_MOST_HEADS = 8192
_PIECE = 32  # chips, over which a frequency offset hardly turns the phase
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
    # The frequencies to try grow with the waveform's length, so a long one is found by its head.
    head = pattern if pattern.span <= _LONGEST else pattern.head(_LONGEST // 2)
    starts, scores = _peaks(baseband, head, step)
    if head is not pattern:
        best = np.sort(np.argsort(-scores)[:_MOST_HEADS])
        starts, scores = starts[best], _piecewise_matches(baseband, pattern, starts[best])
        strong = scores >= scores.max() / 2
        starts, scores = starts[strong], scores[strong]
    starts = best_tiling(starts, scores, int((pattern.span - _overlap(pattern)) * baseband.rate))
    if not len(starts):  # the capture is constant
        starts = np.zeros(1, np.intp)
    batches = np.array_split(starts, min(len(starts) * pattern.chips // _BATCH + 1, len(starts)))
    parts = [_refined(baseband, pattern, some, step) for some in batches]
    return Candidates(*map(np.concatenate, zip(*parts)))


def _overlap(pattern: Pattern) -> float:
    return min(_MOST_OVERLAP, pattern.span / 8)


def _peaks(baseband: Baseband, pattern: Pattern, step: int) -> tuple[NDArray[np.intp], Scores]:
    """The starts, to `step` samples, at which the correlation stands out; and its values there."""
    stream, rate = baseband.every_chip_mean(step), baseband.rate / step
    template = pattern.template(rate)
    margin = len(template) // 2
    frequencies = np.zeros(1) if baseband.is_real else _frequencies(pattern, len(stream))
    scores = match_scores(stream, template, margin, list(frequencies / rate))

    freedom = max(pattern.chips - 2, 1) / (2 if baseband.is_real else 1)
    significant = 1 - (CHANCE / baseband.count) ** (1 / freedom)
    # A frame whose paths are each too weak to be significant may be so after the fit.
    needed = min(0.9 * significant, max(significant / 2, 0.02))
    # The template has one impulse a chip, and the window all the samples between them.
    lowest = math.sqrt(needed * pattern.chips / (pattern.span * rate))
    best = float(scores.max())
    places = peaks(
        scores, min(max(lowest, _WEAKEST * best), best), math.ceil(_overlap(pattern) * rate)
    )
    return (places - margin) * step, scores[places]


def _frequencies(pattern: Pattern, samples: int) -> NDArray[np.float64]:
    """Steps of 0.8 cycles in a frame lose 2.4 dB at most.

    Finer ones tell a burst from itself a period later, and are taken where there is time.
    """
    cycles = 2 * MAX_OFFSET * pattern.span
    count = max(math.ceil(cycles / 0.8), min(math.ceil(cycles / 0.2), _WORK // samples))
    count += -count % AT_ONCE if count > 1 else 0
    return np.asarray(MAX_OFFSET * ((2 * np.arange(count) + 1) / count - 1))


def _piecewise_matches(baseband: Baseband, pattern: Pattern, starts: NDArray[np.intp]) -> Scores:
    """A normalised correlation that no frequency offset harms: the sum of sizes over short pieces.

    The pieces are spread over the waveform, and dense at its ends, which show a wrong start.
    """
    slots = np.flatnonzero(pattern.sounding)
    # Where it can, a piece divides a pulse, so that none spans a silence.
    pulse = int(np.append(pattern.sounding, False).argmin())
    parts = math.ceil(pulse / _PIECE)
    width = pulse // parts if pulse % parts == 0 else _PIECE
    pieces = slots[: len(slots) // width * width].reshape(-1, width)
    ends = np.arange(min(len(pieces), 64))
    spread = np.linspace(0, len(pieces) - 1, 128).astype(int)
    pieces = pieces[np.unique([*ends, *spread, *(len(pieces) - 1 - ends)])]
    matches = []
    for some in np.array_split(starts, len(starts) * pieces.size // _BATCH + 1):
        chips = baseband.chip_means(some[:, None, None] + pattern.times[pieces] * baseband.rate)
        sizes = abs(np.vecdot(pattern.points[pieces], chips)).sum(axis=1)
        matches.append(sizes / np.sqrt(pieces.size * (abs(chips) ** 2).sum(axis=(1, 2)) + 1e-30))
    return np.concatenate(matches, dtype=np.float32)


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

    best_starts = starts.copy()
    best_sums = np.full(len(starts), -1.0)
    matches = np.zeros(len(starts))
    for shift in sorted(range(-step, step + 1), key=abs) if baseband.rate > 1 else [0]:
        seen = chips(starts + shift)
        sums = abs(np.vecdot(expected, seen))
        better = sums > best_sums * (1 + 1e-6)
        best_starts[better], best_sums[better] = starts[better] + shift, sums[better]
        matches[better] = (sums / sizes / (np.linalg.norm(seen, axis=1) + 1e-30))[better]
    return Candidates(best_starts, frequencies, matches)


def _strongest_tones(products: NDArray[Any], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """The frequency of each row, within `MAX_OFFSET`. A wider search can lock on to an alias."""
    cells, firsts = np.unique((times // _PIECE).astype(int), return_index=True)
    sums = np.zeros((len(products), cells[-1] + 1), complex)
    sums[:, cells] = np.add.reduceat(products, firsts, axis=1)
    points = 8 << int(cells[-1]).bit_length()
    frequencies = np.fft.fftfreq(points, _PIECE)
    within = np.flatnonzero(abs(frequencies) <= MAX_OFFSET)
    spectra = abs(np.fft.fft(sums, points))
    below, at, above = (spectra[:, (within + k) % points] for k in (-1, 0, 1))
    # A burst has many peaks of nearly one height, so each is raised to its parabola's top.
    is_a_peak = at > np.maximum(below, above)
    rise = (above - below) ** 2 / np.where(is_a_peak, 8 * (2 * at - below - above), np.inf)
    return np.asarray(frequencies[within[(at + rise).argmax(axis=1)]])
