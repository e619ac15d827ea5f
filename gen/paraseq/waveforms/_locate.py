"""Where a waveform lies in a capture: correlation a block at a time, and the choice of peaks."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

CHANCE = 1e-4  # the accepted probability that noise gives a match, or a wrong chip, in a capture

AT_ONCE = 4  # FFTs that numpy does in the time of one

Scores = NDArray[np.float32]


def correlation(
    samples: NDArray[Any], template: NDArray[Any], margin: int, real_part: bool = False
) -> Scores:
    """Return the magnitude, or the real part, of the correlation at each start.

    The template may hang over each end by `margin` samples, so score k is for the start k - margin.
    """
    scores = np.empty(_start_count(samples, template, margin), np.float32)
    matched = np.fft.fft(template.astype(np.complex64), _fft_size(samples, template)).conj()
    for starts, block in _blocks(samples, template, margin):
        sums = np.fft.ifft(np.fft.fft(block) * matched)[: starts.stop - starts.start]
        scores[starts] = sums.real if real_part else abs(sums)
    return scores


def match_scores(
    samples: NDArray[Any], template: NDArray[Any], margin: int, frequencies: Sequence[float] = (0,)
) -> Scores:
    """Return scores as `correlation` does, but normalised, and at the best of some frequencies.

    The frequencies are in cycles a sample.
    """
    scores = np.empty(_start_count(samples, template, margin), np.float32)
    fft_size = _fft_size(samples, template)
    taps = np.where(template != 0, template - template[template != 0].mean(), 0)  # DC is no match
    taps = taps / (np.linalg.norm(taps) or 1)
    matched = np.fft.fft(taps.astype(np.complex64), fft_size).conj()
    # A shift in frequency is a cyclic shift of the spectrum: shifted[k] starts at bin k.
    shifted = np.lib.stride_tricks.sliding_window_view(np.tile(matched, 2), fft_size)
    bins = np.unique([-round(frequency * fft_size) % fft_size for frequency in frequencies])
    at_once = AT_ONCE if fft_size <= 1 << 20 else 1
    for starts, block in _blocks(samples, template, margin):
        count = starts.stop - starts.start
        spectrum = np.fft.fft(block)
        best = np.zeros(count, np.float32)
        for first in range(0, len(bins), at_once):
            sums = np.fft.ifft(spectrum * shifted[bins[first : first + at_once]])
            np.maximum(best, abs(sums[:, :count]).max(axis=0), out=best)
        scores[starts] = best / np.sqrt(_window_energies(block, len(template))[:count])
    return scores


def chance_of_match(match: Any, chips: float, places: float, is_real: bool) -> Any:
    """Return how often noise would reach this normalised correlation, at any of `places` places."""
    freedom = max(chips - 2, 0) / (2 if is_real else 1)
    return places * np.maximum(1 - match**2, 0) ** freedom


class Occupied:
    """The stretches of a capture that better matches have taken. They are equally long."""

    def __init__(self, length: int) -> None:
        self._length = max(length, 1)
        # The capture is cut into cells of that length, so each has one start at most.
        self._start_in_cell: dict[int, int] = {}

    def overlaps(self, start: int) -> bool:
        cell = start // self._length
        for near in (cell, cell - 1, cell + 1):
            taken = self._start_in_cell.get(near)
            if taken is not None and abs(start - taken) < self._length:
                return True
        return False

    def take(self, start: int) -> None:
        self._start_in_cell[start // self._length] = start


def peaks(scores: Scores, lowest: float, width: int) -> NDArray[np.intp]:
    """Return, in order, the best of every `width` places, if it reaches `lowest`."""
    places = np.flatnonzero(scores >= lowest)
    places = places[np.argsort(-scores[places], kind="stable")]
    _, firsts = np.unique(places // max(width, 1), return_index=True)
    return np.asarray(places[firsts])


def best_tiling(places: NDArray[np.intp], scores: NDArray[Any], length: int) -> NDArray[np.intp]:
    """Choose the places, at least `length` apart, that match best together. They come in order.

    Taking the best first would do, but for waveforms that repeat: two bursts in a row match as
    well from their middle, and what is left on each side would then look like a faulty burst.
    So this is weighted interval scheduling, by dynamic programming.
    """
    relative = (scores / (scores.max(initial=0) or 1)).astype(float)
    weights = (relative**8).tolist()  # so that one good match outweighs several poor ones
    # For each place, the number of earlier ones that end before it starts.
    clear_before = np.searchsorted(places, places - length, "right").tolist()
    totals = [0.0]  # totals[k] is the best that the first k places can give
    for weight, clear in zip(weights, clear_before):
        totals.append(max(totals[-1], totals[clear] + weight))

    chosen = []
    k = len(places)
    while k:
        if totals[k] > totals[k - 1]:
            chosen.append(k - 1)
            k = clear_before[k - 1]
        else:
            k -= 1
    return places[np.array(chosen[::-1], np.intp)]


def window_at(samples: NDArray[Any], start: int, length: int) -> NDArray[np.complex128]:
    """Return `length` samples from `start` on, with NaN for those that lie outside."""
    window = np.full(length, np.nan, complex)
    low = max(start, 0)
    high = min(start + length, len(samples))
    if low < high:
        window[low - start : high - start] = samples[low:high]
    return window


def _start_count(samples: NDArray[Any], template: NDArray[Any], margin: int) -> int:
    return max(len(samples) + 2 * margin - len(template) + 1, 1)


def _fft_size(samples: NDArray[Any], template: NDArray[Any]) -> int:
    """Return a power of two: some times the template's length, unless the capture is shorter."""
    length = len(template)
    wanted = max(4 * length, 1 << 13) if length < 1 << 20 else length
    return 1 << min(wanted, len(samples) + 2 * length).bit_length()


def _blocks(
    samples: NDArray[Any], template: NDArray[Any], margin: int
) -> Iterator[tuple[slice, NDArray[np.complex64]]]:
    """Yield the blocks of an overlap-save correlation, each with the scores that it gives."""
    count = _start_count(samples, template, margin)
    fft_size = _fft_size(samples, template)
    step = fft_size - len(template) + 1
    for first in range(0, count, step):
        start = first - margin  # in the samples; before the first, the block has zeros
        padding = max(-start, 0)
        part = samples[start + padding : start + fft_size]
        block = np.zeros(fft_size, np.complex64)
        block[padding : padding + len(part)] = part
        yield slice(first, min(first + step, count)), block


def _window_energies(block: NDArray[np.complex64], length: int) -> NDArray[np.float64]:
    sums = np.concatenate([[0], np.cumsum(block.real**2 + block.imag**2, dtype=float)])
    energies = sums[length:] - sums[:-length]
    floor = 1e-9 * energies.max() + 1e-30  # below it, the FFT's rounding would be a match
    return np.asarray(np.maximum(energies, floor))
