"""Whether sequences cancel: exactly, or within what the rounding of their digits explains."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import (
    cancels_exactly,
    chip_errors,
    float_error,
    is_complementary_set,
    is_complete_code,
    part_error,
    set_sidelobes,
    sidelobe_sums,
)
from ..support import MAX_SIZE, InputError
from ._fixed_point import full_scale_bits
from ._values import Sequences

# Rounding may explain sidelobes up to this fraction of a random sequence's, and no more.
_FRACTION_OF_RANDOM = 0.05
_MOST_LEVELS = 18  # on each axis of a constellation: those of 256-QAM, and some wrong ones
_MOST_COARSE_BITS = 9  # with more, each of 1,024 phases has a point of its own
_HIDDEN_UNITS = 12  # an error in one chip that the rounding of all the others could hide


class Decision(NamedTuple):
    cancels: bool
    tolerance: float | None = None  # as a fraction of the peak; None if the decision is exact


def square_size(count: int) -> int | None:
    """N, if that many sequences can be a complete code."""
    size = math.isqrt(count)
    return size if 1 < size <= MAX_SIZE and size**2 == count else None


def decide(sequences: Sequences, rows: int, tolerance: float | None) -> Decision:
    """Whether they are one complementary set, or `rows` sets that are orthogonal too.

    It raises InputError if their digits are too few to tell.
    """
    values = sequences.values.reshape(rows, -1, sequences.values.shape[1])
    if q := sequences.q:
        cancels = is_complete_code(values, q) if rows > 1 else is_complementary_set(values[0], q)
        if not cancels and sequences.written is not None:
            cancels = cancels_exactly(sequences.written.reshape(values.shape), sequences.decimal)
        return Decision(cancels)

    peaks = (abs(values) ** 2).sum(axis=(1, 2))
    powers = [abs(sums) ** 2 for sums in sidelobe_sums(values)]
    worst = math.sqrt(max(power.max() for power in powers)) / peaks.max()
    if worst < 1e-12 and cancels_exactly(values, sequences.decimal):
        return Decision(True)
    if tolerance:
        return Decision(bool(worst <= tolerance), tolerance)
    if tolerance == 0 or sequences.units is None:
        return Decision(False)

    # A row's rounding errors e change the sidelobes' energy by 4 |e|^2 times its peak at most.
    axes = 2 if values.imag.any() else 1
    units = np.broadcast_to(sequences.units, sequences.values.shape).reshape(values.shape)
    error = math.sqrt(axes * (units**2).sum(axis=(1, 2)).max()) / 2
    explained = (2 * math.sqrt(peaks.max()) + 3 * error) * error
    energies = (abs(values) ** 2).sum(axis=2)
    random = math.sqrt(max((energies**2 - (abs(values) ** 4).sum(axis=2)).sum(axis=1).min(), 0))
    limit = min(explained, 2 * _FRACTION_OF_RANDOM * random / math.sqrt(values.shape[2]))
    found = math.sqrt(max(power.sum(axis=1).max() for power in powers))
    if found > explained or (rows == 1 and _a_chip_is_off(values[0], float(units.max()))):
        return Decision(False, float(limit / peaks.max()))
    # Short sequences have few shifts, which cancel more easily by chance.
    by_chance = 1e-3 ** (1 / max(axes * (values.shape[2] - 1), 1))
    if explained > min(_FRACTION_OF_RANDOM, by_chance) * random or worst * peaks.max() > limit:
        raise InputError(
            f"the digits are too few to decide: rounding to {units.max():.1g} could explain these "
            f"sidelobes ({worst:.2g} of the peak), and could hide real ones; "
            "write more digits, or give --tolerance"
        )
    if near := _near_points(sequences.values, units, axes):
        raise InputError(
            f"the digits are too few to decide: {near[0]:.8g} and {near[1]:.8g} are nearly equal, "
            "but rounding would write one point of a constellation one way; "
            "correct one, write more digits, or give --tolerance"
        )
    return Decision(True, float(limit / peaks.max()))


def coarse_bits(sequences: Sequences) -> int | None:
    """The bits of I and Q, if they are so few that rounding may have run phases together."""
    if sequences.q and not sequences.coarse:
        return None
    bits = full_scale_bits(sequences.values if sequences.written is None else sequences.written)
    return bits if bits and bits <= _MOST_COARSE_BITS else None


def rounding_may_explain(sequences: Sequences) -> bool:
    """Whether I and Q have coarse bits, and the sidelobes are within what their rounding gives."""
    if not (bits := coarse_bits(sequences)) or sequences.values.shape[1] < 2:
        return False
    samples = sequences.samples()
    return bool(abs(set_sidelobes(samples)).max() < 2.0 ** (2 - bits) * (abs(samples) ** 2).sum())


def _near_points(samples: NDArray[Any], units: NDArray[Any], axes: int) -> list[complex]:
    """Two points of a constellation that differ by little more than their rounding, if any do."""
    points, places, counts = np.unique(samples, return_index=True, return_counts=True)
    if len(points) > min(_MOST_LEVELS**axes, axes * samples.size // 2):
        return []
    gaps = part_error(points[:, None], points)
    near = (gaps > 3 * float_error(points)) & (gaps <= _HIDDEN_UNITS * units.flat[places])
    near &= counts > 1
    shown = points if points.imag.any() else points.real
    return list(shown[np.argwhere(near)[0]]) if near.any() else []


def _a_chip_is_off(samples: NDArray[Any], unit: float) -> bool:
    """In a long sequence, all the rounding errors together would outweigh one wrong chip."""
    energies = (abs(samples) ** 2).sum(axis=1, keepdims=True)
    return bool((chip_errors(samples) > 6 * unit * np.sqrt(energies * energies.sum())).any())
