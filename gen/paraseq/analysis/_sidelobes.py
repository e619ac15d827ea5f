"""The sums of correlations that vanish in a code, for any samples."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_BITS = 512  # of a sample, once all are scaled to whole numbers
_BATCH = 1 << 20  # samples that are transformed at a time, in whole sequences


def sidelobe_sums(samples: NDArray[Any]) -> Iterator[NDArray[np.complex128]]:
    """Yield each row's summed correlations with itself and the later rows, as [other row, shift].

    `samples` is [row, col, t]. Negative shifts come last, and the peak is set to zero.
    """
    spectra = _spectra(samples)
    for row in range(len(samples)):
        sums = np.fft.ifft(_cross_spectra(spectra, spectra, row))
        sums[0, 0] = 0
        yield sums


def set_sidelobes(samples: NDArray[Any]) -> NDArray[Any]:
    """Return the sum of the autocorrelations of [member, t], at the shifts from 1 to L - 1."""
    forward, back = _transforms(samples)
    return np.array(back(_summed_power(samples, forward))[1 : samples.shape[1]])


def chip_errors(samples: NDArray[Any]) -> NDArray[np.float64]:
    """Return how steeply the sidelobes' energy changes with each chip of [member, t].

    That is about the chip's error times its sequence's energy, so it points to wrong chips.
    """
    forward, back = _transforms(samples)
    length = samples.shape[1]
    ripple = _summed_power(samples, forward) - np.vdot(samples, samples).real
    slopes = [abs(back(forward(batch) * ripple)[:, :length]) for batch in _batches(samples)]
    return np.concatenate(slopes)


def _points(samples: NDArray[Any]) -> int:
    """Return the size of an FFT in which no shift wraps around."""
    return 2 << int(samples.shape[-1] - 1).bit_length()


def _spectra(samples: NDArray[Any]) -> NDArray[np.complex128]:
    return np.fft.fft(samples, _points(samples))


def _cross_spectra(a: NDArray[Any], b: NDArray[Any], row: int) -> NDArray[np.complex128]:
    """Return the sum over the cols of a[row] conj(b[other]), for `row` and each later row."""
    return np.asarray(np.einsum("ct,rct->rt", a[row], b[row:].conj()))


def _transforms(samples: NDArray[Any]) -> list[Callable[[Any], Any]]:
    """Return an FFT and its inverse. Those for real samples take half the time and memory."""
    pair = (np.fft.rfft, np.fft.irfft) if np.isrealobj(samples) else (np.fft.fft, np.fft.ifft)
    return [functools.partial(transform, n=_points(samples)) for transform in pair]


def _summed_power(samples: NDArray[Any], forward: Callable[[Any], Any]) -> Any:
    spectra = map(forward, _batches(samples))
    return sum((batch.real**2 + batch.imag**2).sum(axis=0) for batch in spectra)


def _batches(samples: NDArray[Any]) -> list[NDArray[Any]]:
    return np.array_split(samples, min(len(samples), samples.size // _BATCH + 1))


def cancels_exactly(samples: NDArray[Any], decimal: bool) -> bool:
    """Return whether every sidelobe of [row, col, t] is zero, with no rounding at all.

    With `decimal`, a value stands for its shortest decimal form: 0.1 is a tenth.
    """
    if samples.shape[2] > 1 and not _last_shift_cancels(samples[0], decimal):
        return False
    parts = np.ascontiguousarray(samples, complex).view(float)
    distinct, where = np.unique(parts, return_inverse=True)
    fractions = [_exact(value, decimal) for value in distinct.tolist()]
    scale = math.lcm(*{fraction.denominator for fraction in fractions})
    whole = [int(fraction * scale) for fraction in fractions]
    bits = max(abs(value) for value in whole).bit_length()
    if bits > _MOST_BITS:
        return False

    # Cut the numbers into limbs so narrow that an FFT of their products errs by far less than 1/2.
    width = (42 - (2 * samples[0].size).bit_length()) // 2
    mask = (1 << width) - 1
    spectra = []
    for lowest_bit in range(0, bits, width):
        limb = [math.copysign((abs(value) >> lowest_bit) & mask, value) for value in whole]
        spectra.append(_spectra(np.array(limb)[where].reshape(parts.shape).view(complex)))
    return all(_limbs_cancel(spectra, row, width) for row in range(len(samples)))


def _exact(value: float, decimal: bool) -> Fraction:
    return Fraction(repr(value)) if decimal else Fraction(value)


def _last_shift_cancels(members: NDArray[Any], decimal: bool) -> bool:
    """Test the real part of the sum at shift L - 1. It has few terms, and rules out most sets."""
    total = Fraction(0)
    for first, last in zip(members[:, 0].tolist(), members[:, -1].tolist()):
        total += _exact(first.real, decimal) * _exact(last.real, decimal)
        total += _exact(first.imag, decimal) * _exact(last.imag, decimal)
    return total == 0


def _limbs_cancel(spectra: Sequence[NDArray[Any]], row: int, width: int) -> bool:
    """Return whether a row's sidelobes are zero, by long multiplication from the lowest limb up."""
    limbs = range(len(spectra))
    carry: Any = 0
    for place in range(2 * len(spectra) - 1):
        products = (
            _cross_spectra(spectra[k], spectra[place - k], row) for k in limbs if place - k in limbs
        )
        sums = np.fft.ifft(sum(products))
        sums[0, 0] = 0
        carry, digit = np.divmod(carry + np.rint(sums.view(float)).astype(np.int64), 1 << width)
        if digit.any():
            return False
    return not np.any(carry)
