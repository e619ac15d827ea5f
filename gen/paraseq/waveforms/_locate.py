"""Where a waveform lies in a capture: correlation a block at a time, and the choice of peaks."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

CHANCE = 1e-4  # that noise alone gives a match, or a wrong chip, in one capture

AT_ONCE = 4  # FFTs that numpy does in the time of one

Scores = NDArray[np.float32]


def correlation(
    samples: NDArray[Any], template: NDArray[Any], margin: int, real_part: bool = False
) -> Scores:
    """Its size, or real part, for each start from `margin` samples before the first.

    The last start leaves `margin` samples of the template beyond the end.
    """
    scores = np.empty(_start_count(samples, template, margin), np.float32)
    points = _points(samples, template)
    matched = np.fft.fft(template.astype(np.complex64), points).conj()
    for starts, block in _blocks(samples, template, margin):
        sums = np.fft.ifft(np.fft.fft(block) * matched)[: starts.stop - starts.start]
        scores[starts] = sums.real if real_part else abs(sums)
    return scores


def match_scores(
    samples: NDArray[Any], template: NDArray[Any], margin: int, frequencies: Sequence[float] = (0,)
) -> Scores:
    """As `correlation`, but normalised, and at the best of these frequencies.

    They are in cycles a sample.
    """
    scores = np.empty(_start_count(samples, template, margin), np.float32)
    points, length = _points(samples, template), len(template)
    taps = np.where(template != 0, template - template[template != 0].mean(), 0)  # DC is no match
    matched = np.fft.fft((taps / (np.linalg.norm(taps) or 1)).astype(np.complex64), points).conj()
    # A shift in frequency is a rotation of the spectrum.
    rotated = np.lib.stride_tricks.sliding_window_view(np.tile(matched, 2), points)
    bins = np.unique([-round(frequency * points) % points for frequency in frequencies])
    size = AT_ONCE if points <= 1 << 20 else 1
    groups = [bins[first : first + size] for first in range(0, len(bins), size)]
    for starts, block in _blocks(samples, template, margin):
        count, spectrum = starts.stop - starts.start, np.fft.fft(block)
        best = np.zeros(count, np.float32)
        for some in groups:
            sums = np.fft.ifft(spectrum * rotated[some])
            np.maximum(best, abs(sums[:, :count]).max(axis=0), out=best)
        scores[starts] = best / np.sqrt(_window_energies(block, length)[:count])
    return scores


def chance_of_match(match: Any, chips: float, places: float, is_real: bool) -> Any:
    """How often noise alone would give a normalised correlation this high, at any of `places`."""
    freedom = max(chips - 2, 0) / (2 if is_real else 1)
    return places * np.maximum(1 - match**2, 0) ** freedom


class Occupied:
    """The stretches of a capture that better matches have taken. They are equally long."""

    def __init__(self, length: int) -> None:
        self._length = max(length, 1)
        self._starts: dict[int, int] = {}  # by start // length, of which each has one at most

    def overlaps(self, start: int) -> bool:
        cell = start // self._length
        return (
            cell in self._starts
            or start - self._starts.get(cell - 1, -math.inf) < self._length
            or self._starts.get(cell + 1, math.inf) - start < self._length
        )

    def take(self, start: int) -> None:
        self._starts[start // self._length] = start


def peaks(scores: Scores, lowest: float, width: int) -> NDArray[np.intp]:
    """In each stretch of `width` places, the best if it reaches `lowest`. They are in order."""
    places = np.flatnonzero(scores >= lowest)
    places = places[np.argsort(-scores[places], kind="stable")]
    _, firsts = np.unique(places // max(width, 1), return_index=True)
    return np.asarray(places[firsts])


def best_tiling(places: NDArray[np.intp], scores: NDArray[Any], length: int) -> NDArray[np.intp]:
    """Of these places, which are in order, those that match best together and do not overlap.

    Taking the best first would do, but for waveforms that repeat: two bursts in a row match as
    well from their middle, and what is left on each side would then look like a faulty burst.
    """
    weights = ((scores / (scores.max(initial=0) or 1)).astype(float) ** 8).tolist()
    before = np.searchsorted(places, places - length, "right").tolist()
    totals = [0.0]  # the best that the first k places can give
    for weight, k in zip(weights, before):
        totals.append(max(totals[-1], totals[k] + weight))
    chosen, k = [], len(places)
    while k:
        if totals[k] > totals[k - 1]:
            chosen.append(k - 1)
        k = before[k - 1] if totals[k] > totals[k - 1] else k - 1
    return places[np.array(chosen[::-1], np.intp)]


def window_at(samples: NDArray[Any], start: int, length: int) -> NDArray[np.complex128]:
    """The samples from `start` on, with NaN for those that lie outside."""
    out = np.full(length, np.nan, complex)
    low, high = max(start, 0), min(start + length, len(samples))
    if low < high:
        out[low - start : high - start] = samples[low:high]
    return out


def _start_count(samples: NDArray[Any], template: NDArray[Any], margin: int) -> int:
    return max(len(samples) + 2 * margin - len(template) + 1, 1)


def _points(samples: NDArray[Any], template: NDArray[Any]) -> int:
    length = len(template)
    wanted = max(length * (4 if length < 1 << 20 else 1), 1 << 13)
    return 1 << min(wanted, len(samples) + 2 * length).bit_length()


def _blocks(
    samples: NDArray[Any], template: NDArray[Any], margin: int
) -> Iterator[tuple[slice, NDArray[np.complex64]]]:
    """Overlapping blocks, each with the starts that it decides."""
    count, points = _start_count(samples, template, margin), _points(samples, template)
    step = points - len(template) + 1
    for first in range(0, count, step):
        block = np.zeros(points, np.complex64)
        low = max(first - margin, 0)
        part = samples[low : first - margin + points]
        block[low - first + margin :][: len(part)] = part
        yield slice(first, min(first + step, count)), block


def _window_energies(block: NDArray[np.complex64], length: int) -> NDArray[np.float64]:
    sums = np.concatenate([[0], np.cumsum(block.real**2 + block.imag**2, dtype=float)])
    energies = sums[length:] - sums[:-length]
    floor = 1e-9 * energies.max() + 1e-30  # below it, the FFT's rounding would be a match
    return np.asarray(np.maximum(energies, floor))
