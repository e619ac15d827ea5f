"""How far written values may be from the true ones, and whether they are rounded phases."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_DOUBLE, _SINGLE = 1e-10, 2.4e-7  # of the largest value: the error of a long calculation, of a cast
_FEW = 256  # values that rule out most guesses


def is_whole(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "biu" or bool((values == np.round(values)).all())


def rounding_units(samples: NDArray[Any]) -> NDArray[np.float64]:
    """The step of the last digit of each sample. It may be one value for all."""
    if is_whole(samples) and abs(samples).max() < 2**53:
        return np.ones(1)
    parts = np.ascontiguousarray(samples, complex).view(float)
    sizes = np.unique(abs(parts))
    sizes = np.roll(sizes[sizes > 0], -len(sizes) // 2)
    top, single = sizes.max(), bool((sizes.astype(np.float32) == sizes).all())

    def decade(values: Any) -> Any:  # 1.000 may be 0.9996, and so counts to the decade below
        return 10.0 ** np.floor(np.log10(np.maximum(values, 1e-280)) - 1e-12)

    def multiples(step: Callable[[Any], Any], error: float) -> bool:
        ratios = (some / step(some) for some in (sizes[:_FEW], sizes))
        return all((abs(ratio - np.rint(ratio)) <= error * ratio).all() for ratio in ratios)

    def digits(scale: Callable[[Any], Any]) -> int:
        """How many there are after the first, or else more than a double has."""
        for n in range(10):
            error = 1.2e-7 if single and n < 7 else 1e-14
            if multiples(lambda values, n=n: scale(values) / 10**n, error):  # type: ignore[misc]
                return n
        return 20

    fixed, significant = digits(lambda values: decade(top)), digits(decade)
    floor = top * (_SINGLE if single or 6 <= min(fixed, significant) <= 8 else _DOUBLE)
    # Whole numbers that were scaled by a power of two, as recordings often are.
    bits = next((n for n in range(1, 24) if multiples(lambda values, n=n: 2.0**-n, 0)), 0)  # type: ignore[misc]
    floor = max(floor, decade(top) / 10**fixed, 2.0**-bits if bits > 6 else 0)
    if significant >= fixed:
        return np.array([floor])
    larger = np.maximum(abs(samples.real), abs(samples.imag))
    return np.asarray(np.maximum(decade(larger) / 10**significant, floor))


def float_error(samples: NDArray[Any]) -> float:
    """How far two values may be apart that were worked out as equal, and not rounded further."""
    top, unit = float(abs(samples).max()), float(rounding_units(samples).max())
    return 4 * unit if unit <= 2 * _SINGLE * top else _DOUBLE * top


def part_error(a: NDArray[Any], b: Any) -> NDArray[np.float64]:
    """The larger of the differences in I and in Q."""
    difference = a - b
    return np.asarray(np.maximum(abs(difference.real), abs(difference.imag)))


def allowed_error(q: int, gain: float, unit: float) -> float:
    """How far rounding may move I or Q of a q-PSK point. Zero if it is too coarse to judge by."""
    spacing = 2 * gain * math.sin(math.pi / q)
    if 5.04 * unit > spacing:
        return 0
    return min(0.999 * unit, gain / 8) if q in (2, 4) else 0.999 * unit


def rounded_alike(
    samples: NDArray[Any], phases: NDArray[Any], q: int, unit: float, noise: float
) -> NDArray[np.bool_]:
    """Which samples equal the most usual one of their phase, since rounding treats all alike."""
    alike = np.ones(len(samples), bool)
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    for part, ideal in ((samples.real, roots.real), (samples.imag, roots.imag)):
        order = np.lexsort((part, phases))
        counts = np.bincount(phases, minlength=q)
        middles = np.minimum(np.cumsum(counts) - counts + counts // 2, len(order) - 1)
        ties = np.isclose(abs(ideal), 0.5) * unit  # half of an odd amplitude may round either way
        alike &= abs(part - part[order[middles]][phases]) <= noise + ties[phases]
    return alike
