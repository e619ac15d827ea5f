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


def _points(samples: NDArray[Any]) -> int:
    """Enough for an FFT in which no shift wraps around."""
    return 2 << int(samples.shape[-1] - 1).bit_length()


def _spectra(samples: NDArray[Any]) -> NDArray[np.complex128]:
    return np.fft.fft(samples, _points(samples))


def sidelobe_sums(samples: NDArray[Any]) -> Iterator[NDArray[np.complex128]]:
    """For each row of [row, col, t], its sums with itself and the later rows, as [other, shift].

    Negative shifts come last. The peak is left out.
    """
    spectra = _spectra(samples)
    for row in range(len(samples)):
        sums = np.fft.ifft(np.einsum("ct,rct->rt", spectra[row], spectra[row:].conj()))
        sums[0, 0] = 0
        yield sums


def set_sidelobes(samples: NDArray[Any]) -> NDArray[Any]:
    """The sum of the autocorrelations of [member, t], at the shifts from 1 to L - 1."""
    forward, back = _transforms(samples)
    return np.array(back(_power(samples, forward))[1 : samples.shape[1]])


def chip_errors(samples: NDArray[Any]) -> NDArray[np.float64]:
    """The slope of the sidelobes' energy: about each chip's error times its sequence's energy."""
    forward, back = _transforms(samples)
    ripple, length = _power(samples, forward) - np.vdot(samples, samples).real, samples.shape[1]
    return np.concatenate([abs(back(forward(x) * ripple)[:, :length]) for x in _batches(samples)])


def _transforms(samples: NDArray[Any]) -> list[Callable[[Any], Any]]:
    """There and back. Real samples take half the time and memory."""
    pair = (np.fft.rfft, np.fft.irfft) if np.isrealobj(samples) else (np.fft.fft, np.fft.ifft)
    return [functools.partial(transform, n=_points(samples)) for transform in pair]


def _power(samples: NDArray[Any], forward: Callable[[Any], Any]) -> Any:
    return sum((x.real**2 + x.imag**2).sum(axis=0) for x in map(forward, _batches(samples)))


def _batches(samples: NDArray[Any]) -> list[NDArray[Any]]:
    return np.array_split(samples, min(len(samples), samples.size // _BATCH + 1))


def cancels_exactly(samples: NDArray[Any], decimal: bool) -> bool:
    """Whether every sidelobe of [row, col, t] is zero, with no rounding at all.

    With `decimal`, a value stands for its shortest decimal form: 0.1 is a tenth.
    """

    def exact(value: float) -> Fraction:
        return Fraction(repr(value)) if decimal else Fraction(value)

    if samples.shape[2] > 1:  # the last shift has few terms, and rules out nearly everything
        ends = zip(samples[0, :, -1].tolist(), samples[0, :, 0].tolist())
        if sum(exact(a.real) * exact(b.real) + exact(a.imag) * exact(b.imag) for a, b in ends):
            return False
    parts = np.ascontiguousarray(samples, complex).view(float)
    distinct, where = np.unique(parts, return_inverse=True)
    fractions = [exact(value) for value in distinct.tolist()]
    scale = math.lcm(*{fraction.denominator for fraction in fractions})
    whole = [int(fraction * scale) for fraction in fractions]
    if (bits := max(abs(value) for value in whole).bit_length()) > _MOST_BITS:
        return False

    # Cut the numbers into limbs so narrow that an FFT of their products errs by far less than 1/2.
    width = (42 - (2 * samples[0].size).bit_length()) // 2
    spectra = []
    for low in range(0, bits, width):
        limb = [math.copysign(abs(value) >> low & (1 << width) - 1, value) for value in whole]
        spectra.append(_spectra(np.array(limb)[where].reshape(parts.shape).view(complex)))
    return all(_limbs_cancel(spectra, row, width) for row in range(len(samples)))


def _limbs_cancel(spectra: Sequence[NDArray[Any]], row: int, width: int) -> bool:
    """Long multiplication, from the lowest limb up."""
    carry: Any = 0
    for place in range(2 * len(spectra) - 1):
        pairs = (
            (a, spectra[place - k]) for k, a in enumerate(spectra) if 0 <= place - k < len(spectra)
        )
        sums = np.fft.ifft(sum(np.einsum("ct,rct->rt", a[row], b[row:].conj()) for a, b in pairs))
        sums[0, 0] = 0
        carry, rest = np.divmod(carry + np.rint(sums.view(float)).astype(np.int64), 1 << width)
        if rest.any():
            return False
    return not np.any(carry)
