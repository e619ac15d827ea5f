"""Acquisition: the places in a noisy capture where a frame may start, and their frequencies."""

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
_MOST_HEADS = 8192  # places at which the head of a longer waveform is followed up
_PIECE = 32  # chips, over which a frequency offset hardly turns the phase
_WEAKEST = 0.35  # of the best score; multipath may hide that much of a frame from one correlation
_MOST_OVERLAP = 16  # chips, by which frames that follow each other may seem to overlap
_BATCH = 1 << 20  # chips


class Candidates(NamedTuple):
    """Places where a frame may start. Each array has one entry for each place."""

    starts: NDArray[np.intp]  # of the strongest path, in samples
    frequencies: NDArray[np.float64]  # cycles a chip
    matches: NDArray[np.float64]  # the normalised correlation, from 0 to 1

    def some(self, which: Any) -> "Candidates":
        """Return the places that an index, a slice or a mask selects."""
        return Candidates(self.starts[which], self.frequencies[which], self.matches[which])


def acquire(baseband: Baseband, pattern: Pattern) -> Candidates:
    """Return the best place, and each other that may turn out to match nearly as well.

    None overlap. Up to half of a waveform may lie outside the capture.
    """
    step = max(int(baseband.rate // 2), 1)  # the coarse search moves by half a chip
    if pattern.span <= _LONGEST:
        starts, scores = _peaks(baseband, pattern, step)
    else:
        starts, scores = _peaks_by_the_head(baseband, pattern, step)
    least_distance = int((pattern.span - _overlap(pattern)) * baseband.rate)
    starts = best_tiling(starts, scores, least_distance)
    if not len(starts):  # the capture is constant
        starts = np.zeros(1, np.intp)

    batch_count = min(len(starts) * pattern.chips // _BATCH + 1, len(starts))
    batches = [
        _refined(baseband, pattern, some, step) for some in np.array_split(starts, batch_count)
    ]
    return Candidates(
        np.concatenate([batch.starts for batch in batches]),
        np.concatenate([batch.frequencies for batch in batches]),
        np.concatenate([batch.matches for batch in batches]),
    )


def _overlap(pattern: Pattern) -> float:
    return min(_MOST_OVERLAP, pattern.span / 8)


def _peaks(baseband: Baseband, pattern: Pattern, step: int) -> tuple[NDArray[np.intp], Scores]:
    """Return the starts, to `step` samples, at which the correlation stands out, and its values."""
    stream = baseband.every_chip_mean(step)
    rate = baseband.rate / step
    template = pattern.template(rate)
    margin = len(template) // 2
    frequencies = np.zeros(1) if baseband.is_real else _frequencies(pattern, len(stream))
    scores = match_scores(stream, template, margin, list(frequencies / rate))

    # The squared match that noise alone would hardly reach: `chance_of_match`, solved for it.
    freedom = max(pattern.chips - 2, 1) / (2 if baseband.is_real else 1)
    significant = 1 - (CHANCE / baseband.count) ** (1 / freedom)
    # A frame whose paths are each too weak to be significant may be so after the fit.
    needed = min(0.9 * significant, max(significant / 2, 0.02))
    # The template has one impulse a chip, and the window all the samples between them.
    above_noise = math.sqrt(needed * pattern.chips / (pattern.span * rate))
    best = float(scores.max())
    lowest = min(max(above_noise, _WEAKEST * best), best)  # the best place is always kept
    places = peaks(scores, lowest, width=math.ceil(_overlap(pattern) * rate))
    return (places - margin) * step, scores[places]


def _peaks_by_the_head(
    baseband: Baseband, pattern: Pattern, step: int
) -> tuple[NDArray[np.intp], Scores]:
    """Do as `_peaks` does for a long waveform, which would have too many frequencies to try."""
    starts, scores = _peaks(baseband, pattern.head(_LONGEST // 2), step)
    best = np.sort(np.argsort(-scores)[:_MOST_HEADS])
    starts = starts[best]
    scores = _piecewise_matches(baseband, pattern, starts)
    is_strong = scores >= scores.max() / 2
    return starts[is_strong], scores[is_strong]


def _frequencies(pattern: Pattern, samples: int) -> NDArray[np.float64]:
    """Return the frequency offsets to try, in cycles a chip.

    Steps of 0.8 cycles in a frame lose 2.4 dB at most. Finer ones tell a burst from itself a period
    later, and are taken where there is time.
    """
    cycles = 2 * MAX_OFFSET * pattern.span  # the whole range, in cycles a frame
    coarse = math.ceil(cycles / 0.8)
    fine = math.ceil(cycles / 0.2)
    count = max(coarse, min(fine, _WORK // samples))
    if count > 1:
        count = AT_ONCE * math.ceil(count / AT_ONCE)
    return np.asarray(MAX_OFFSET * ((2 * np.arange(count) + 1) / count - 1))


def _piecewise_matches(baseband: Baseband, pattern: Pattern, starts: NDArray[np.intp]) -> Scores:
    """Return a normalised correlation at each start that no frequency offset harms.

    It is non-coherent: short pieces are correlated, and their magnitudes are added.
    """
    pieces = _pieces(pattern)
    matches = []
    for some in np.array_split(starts, len(starts) * pieces.size // _BATCH + 1):
        chips = baseband.chip_means(some[:, None, None] + pattern.times[pieces] * baseband.rate)
        sums = abs(np.vecdot(pattern.points[pieces], chips)).sum(axis=1)
        energies = (abs(chips) ** 2).sum(axis=(1, 2))
        matches.append(sums / np.sqrt(pieces.size * energies + 1e-30))
    return np.concatenate(matches, dtype=np.float32)


def _pieces(pattern: Pattern) -> NDArray[np.intp]:
    """Return the slots of some short pieces, as [piece, chip].

    They are spread over the waveform, and dense at its ends, which show a wrong start.
    """
    slots = np.flatnonzero(pattern.sounding)
    # Where it can, a piece divides a pulse, so that none spans a silence.
    pulse = int(np.append(pattern.sounding, False).argmin())  # the chips before the first silence
    per_pulse = math.ceil(pulse / _PIECE)
    width = pulse // per_pulse if pulse % per_pulse == 0 else _PIECE
    count = len(slots) // width
    pieces = slots[: count * width].reshape(count, width)
    first = np.arange(min(count, 64))
    last = count - 1 - first
    spread = np.linspace(0, count - 1, 128).astype(int)
    return np.asarray(pieces[np.unique([*first, *spread, *last])])


def _refined(
    baseband: Baseband, pattern: Pattern, starts: NDArray[np.intp], step: int
) -> Candidates:
    """Measure the frequency at each coarse start, and then find the start to the sample."""
    times = pattern.times[pattern.sounding]
    points = pattern.points[pattern.sounding]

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
    reach = step if baseband.rate > 1 else 0
    for shift in sorted(range(-reach, reach + 1), key=abs):  # of equals, the smallest shift wins
        seen = chips(starts + shift)
        sums = abs(np.vecdot(expected, seen))
        better = sums > best_sums * (1 + 1e-6)
        best_starts[better] = starts[better] + shift
        best_sums[better] = sums[better]
        matches[better] = (sums / sizes / (np.linalg.norm(seen, axis=1) + 1e-30))[better]
    return Candidates(best_starts, frequencies, matches)


def _strongest_tones(products: NDArray[Any], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the frequency of each row, within `MAX_OFFSET`. A wider search may find an alias."""
    # The tones are slow, so one sum for each piece is enough to sample them.
    pieces, firsts = np.unique((times // _PIECE).astype(int), return_index=True)
    sums = np.zeros((len(products), pieces[-1] + 1), complex)
    sums[:, pieces] = np.add.reduceat(products, firsts, axis=1)

    fft_size = 8 << int(pieces[-1]).bit_length()
    frequencies = np.fft.fftfreq(fft_size, _PIECE)
    bins = np.flatnonzero(abs(frequencies) <= MAX_OFFSET)
    spectra = abs(np.fft.fft(sums, fft_size))
    below = spectra[:, (bins - 1) % fft_size]
    at = spectra[:, bins]
    above = spectra[:, (bins + 1) % fft_size]
    # A burst has many peaks of nearly one height, so each is raised to its parabola's top.
    is_a_peak = at > np.maximum(below, above)
    rise = (above - below) ** 2 / np.where(is_a_peak, 8 * (2 * at - below - above), np.inf)
    return np.asarray(frequencies[bins[(at + rise).argmax(axis=1)]])
