"""How far written values may be from the true ones, and whether they are rounded phases."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Errors, as fractions of the largest value.
_DOUBLE = 1e-10  # of a long calculation in double precision
_SINGLE = 2.4e-7  # of a cast to single precision

_FEW = 256  # values that rule out most guesses
_UNROUNDED = 20  # digits: more than a double has


def is_whole(values: NDArray[Any]) -> bool:
    """Return whether every value is a whole number, in both I and Q."""
    return values.dtype.kind in "biu" or bool((values == np.round(values)).all())


def rounding_units(samples: NDArray[Any]) -> NDArray[np.float64]:
    """Return the step of each sample's last digit, or one step if it is the same for all.

    The samples may have been written with a fixed number of decimals, with a number of significant
    digits, or as whole numbers that were scaled by a power of two, as recordings often are.
    """
    if is_whole(samples) and abs(samples).max() < 2**53:
        return np.ones(1)
    sizes = np.unique(abs(np.ascontiguousarray(samples, complex).view(float)))
    # Guesses are tried on the first few, so start in the middle, where the values are typical.
    sizes = np.roll(sizes[sizes > 0], -len(sizes) // 2)
    largest = sizes.max()
    is_single = bool((sizes.astype(np.float32) == sizes).all())

    fixed = _digits_after_first(sizes, np.broadcast_to(_decade(largest), sizes.shape), is_single)
    significant = _digits_after_first(sizes, _decade(sizes), is_single)
    may_be_single = is_single or 6 <= min(fixed, significant) <= 8
    least_unit = max(
        largest * (_SINGLE if may_be_single else _DOUBLE),
        _decade(largest) / 10**fixed,
        _binary_unit(sizes),
    )
    if significant >= fixed:
        return np.array([least_unit])
    larger_part = np.maximum(abs(samples.real), abs(samples.imag))
    return np.asarray(np.maximum(_decade(larger_part) / 10**significant, least_unit))


def _decade(values: Any) -> Any:
    """Return the power of ten below each value. 1.000 may be 0.9996, so it gives 0.1."""
    return 10.0 ** np.floor(np.log10(np.maximum(values, 1e-280)) - 1e-12)


def _digits_after_first(sizes: NDArray[Any], decades: NDArray[Any], is_single: bool) -> int:
    """Return how many digits the values need, after the digit that is worth `decades`."""
    for digits in range(10):
        error = 1.2e-7 if is_single and digits < 7 else 1e-14
        if _are_multiples(sizes, decades, 10**digits, error):
            return digits
    return _UNROUNDED


def _binary_unit(sizes: NDArray[Any]) -> float:
    """Return the largest power of two that divides all values, if it is a recording's, or 0."""
    ones = np.broadcast_to(1.0, sizes.shape)
    for bits in range(1, 24):
        if _are_multiples(sizes, ones, 2**bits, error=0):
            return 2.0**-bits if bits > 6 else 0  # values such as 0.5 and 0.25 are meant exactly
    return 0


def _are_multiples(sizes: NDArray[Any], scales: NDArray[Any], divisor: int, error: float) -> bool:
    """Return whether each value is a multiple of its scale / `divisor`, to a relative `error`."""
    for count in (_FEW, len(sizes)):
        ratios = sizes[:count] / (scales[:count] / divisor)
        if not (abs(ratios - np.rint(ratios)) <= error * ratios).all():
            return False
    return True


def float_error(samples: NDArray[Any]) -> float:
    """Return how far apart two values may be that were computed as equal, and not rounded again."""
    largest = float(abs(samples).max())
    unit = float(rounding_units(samples).max())
    is_only_floating_point = unit <= 2 * _SINGLE * largest
    return 4 * unit if is_only_floating_point else _DOUBLE * largest


def part_error(a: NDArray[Any], b: Any) -> NDArray[np.float64]:
    """Return the larger of the differences in I and in Q."""
    difference = a - b
    return np.asarray(np.maximum(abs(difference.real), abs(difference.imag)))


def allowed_error(q: int, gain: float, unit: float) -> float:
    """Return how far rounding may move I or Q of a q-PSK point of size `gain`.

    It is zero if the unit is so coarse that rounding could hide a wrong phase.
    """
    spacing = 2 * gain * math.sin(math.pi / q)
    if 5.04 * unit > spacing:
        return 0
    below_a_unit = 0.999 * unit
    return min(below_a_unit, gain / 8) if q in (2, 4) else below_a_unit


def rounded_alike(
    samples: NDArray[Any], phases: NDArray[Any], q: int, unit: float, noise: float
) -> NDArray[np.bool_]:
    """Return which samples equal the median of their phase, since rounding treats all alike."""
    counts = np.bincount(phases, minlength=q)
    starts = np.cumsum(counts) - counts  # of each phase, once the samples are sorted by phase
    middles = np.minimum(starts + counts // 2, len(samples) - 1)
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    alike = np.ones(len(samples), bool)
    for part, ideal in ((samples.real, roots.real), (samples.imag, roots.imag)):
        by_phase_then_value = np.lexsort((part, phases))
        medians = part[by_phase_then_value[middles]]
        # Half of an odd amplitude is a tie, which may round either way.
        slack = np.where(np.isclose(abs(ideal), 0.5), unit, 0)
        alike &= abs(part - medians[phases]) <= noise + slack[phases]
    return alike
