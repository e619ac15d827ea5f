"""A capture at baseband, from which samples can be taken at any time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BLOCK = 1 << 20  # samples at a time
_SINC_REACH = 8  # samples on each side of an interpolated one
_SINC_STEPS = 256  # a sample


class Baseband:
    """The capture less its mean, mixed down, and averaged over half a chip.

    Each chip is then described by two samples, or by one if the capture has no more.
    """

    def __init__(self, samples: NDArray[Any], rate: float, carrier: float = 0) -> None:
        """`rate` is in samples a chip, and `carrier` in cycles a sample."""
        self.rate = rate
        self.carrier = carrier
        self.count = len(samples)
        self.mean = complex(samples.mean(dtype=complex))
        blocks = np.array_split(samples, self.count // _BLOCK + 1)
        self.scale = max(float(abs(block - self.mean).max()) for block in blocks) or 1
        self.was_real = np.isrealobj(samples) or not samples.imag.any()
        self.is_real = self.was_real and not carrier  # mixing down makes a capture complex

        self._width = max(math.floor(rate / 2 + 0.5), 1)  # of the average, in samples
        # Where a chip's one or two samples are taken, from its start.
        if rate <= 1:
            self.offsets = np.array([0])
        elif rate == int(rate):
            self.offsets = np.array([0, rate - self._width])
        else:
            self.offsets = np.array([0, rate / 2])

        self._averaged = np.empty(self.count, np.complex64)
        for first in range(0, self.count, _BLOCK):
            block = samples[first : first + _BLOCK + self._width - 1]
            self._averaged[first : first + _BLOCK] = self._mixed_and_averaged(block, first)[:_BLOCK]

    def chip_means(self, starts: NDArray[Any]) -> NDArray[np.complex64]:
        """Return the mean of the chip that starts at each of these, to the nearest sample."""
        halves = [self._at_whole(np.rint(starts + offset)) for offset in self.offsets]
        return np.asarray(sum(halves) / len(halves))

    def every_chip_mean(self, step: int) -> NDArray[np.complex64]:
        """Return `chip_means`, but for a constant factor, at every `step`th sample."""
        if self.rate < 2:
            return self._averaged
        means = self._averaged[::step].copy()
        later = self._averaged[round(self.offsets[1]) :: step]
        means[: len(later)] += later
        return means

    def at(self, places: NDArray[np.float64]) -> NDArray[np.complex64]:
        """Return the samples at these places, interpolated if need be. Outside they are zero."""
        if abs(places - np.rint(places)).max() < 1e-6:
            return self._at_whole(np.rint(places))
        whole, fraction = np.divmod(np.rint(places * _SINC_STEPS).astype(np.int64), _SINC_STEPS)
        values = np.zeros(places.shape, np.complex64)
        for k in range(1 - _SINC_REACH, _SINC_REACH + 1):
            distance = k - np.arange(_SINC_STEPS) / _SINC_STEPS
            weights = np.sinc(distance) * np.sinc(distance / _SINC_REACH)  # Lanczos's kernel
            values += weights.astype(np.float32)[fraction] * self._at_whole(whole + k)
        return values

    def contains(self, places: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Return whether the capture has the samples that are averaged at each place."""
        return np.asarray((places > -1) & (places + self._width < self.count + 1))

    def _at_whole(self, places: NDArray[Any]) -> NDArray[np.complex64]:
        places = places.astype(np.int64, copy=False)
        values = self._averaged.take(places, mode="clip")
        if places.min() < 0 or places.max() >= self.count:
            values[(places < 0) | (places >= self.count)] = 0
        return values

    def _mixed_and_averaged(self, part: NDArray[Any], first: int) -> NDArray[Any]:
        part = (part.astype(complex) - self.mean) / self.scale
        if self.carrier:
            part *= np.exp(-2j * np.pi * self.carrier * np.arange(first, first + len(part)))
        if self._width == 1:
            return np.asarray(part)
        sums = np.cumsum(np.pad(part, (1, self._width - 1)))
        return np.asarray((sums[self._width :] - sums[: -self._width]) / self._width)
