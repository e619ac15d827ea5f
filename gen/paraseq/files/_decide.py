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
_HIDDEN_UNITS = 12  # in rounding steps: an error in one chip that the others' rounding could hide


class Decision(NamedTuple):
    cancels: bool
    tolerance: float | None = None  # as a fraction of the peak; None if the decision is exact


def square_size(count: int) -> int | None:
    """Return N if `count` is N^2, so that the sequences can be a complete code. Otherwise None."""
    size = math.isqrt(count)
    return size if 1 < size <= MAX_SIZE and size**2 == count else None


def decide(sequences: Sequences, rows: int, tolerance: float | None) -> Decision:
    """Decide whether the sequences are `rows` complementary sets that are mutually orthogonal.

    So `rows` is 1 for a set, and N for a complete code. If the samples have too few digits to
    tell, this raises an InputError.
    """
    values = sequences.values.reshape(rows, -1, sequences.values.shape[1])
    if q := sequences.q:
        cancels = is_complete_code(values, q) if rows > 1 else is_complementary_set(values[0], q)
        if not cancels and sequences.written is not None:
            cancels = cancels_exactly(sequences.written.reshape(values.shape), sequences.decimal)
        return Decision(cancels)

    sidelobes = _measure(values)
    if sidelobes.worst < 1e-12 and cancels_exactly(values, sequences.decimal):
        return Decision(True)
    if tolerance:
        return Decision(sidelobes.worst <= tolerance, tolerance)
    if tolerance == 0 or sequences.units is None:
        return Decision(False)
    units = np.broadcast_to(sequences.units, sequences.values.shape).reshape(values.shape)
    return _decide_rounded(values, units, sidelobes)


class _Sidelobes(NamedTuple):
    peak: float  # the main lobe of the strongest row
    worst: float  # the largest sidelobe, as a fraction of `peak`
    norm: float  # the root of the sidelobes' energy, for the pair of rows that has the most


def _measure(values: NDArray[Any]) -> _Sidelobes:
    peak = float((abs(values) ** 2).sum(axis=(1, 2)).max())
    powers = [abs(sums) ** 2 for sums in sidelobe_sums(values)]
    worst = math.sqrt(max(power.max() for power in powers))
    norm = math.sqrt(max(power.sum(axis=1).max() for power in powers))
    return _Sidelobes(peak, float(np.divide(worst, peak)), norm)


def _decide_rounded(values: NDArray[Any], units: NDArray[Any], sidelobes: _Sidelobes) -> Decision:
    """Decide on samples [row, col, t], each of which was rounded to a step of `units`.

    They fail if rounding cannot explain their sidelobes. If it can, they pass only if it could not
    explain those of sequences that are not complementary too.
    """
    rows, _, length = values.shape
    axes = 2 if values.imag.any() else 1  # I and Q, or I alone
    # A row's rounding errors e change the sidelobes' energy by 4 |e|^2 times its peak at most.
    error_norm = math.sqrt(axes * (units**2).sum(axis=(1, 2)).max()) / 2
    explained_norm = (2 * math.sqrt(sidelobes.peak) + 3 * error_norm) * error_norm
    random_norm = _norm_of_random_sidelobes(values)
    largest = min(explained_norm, 2 * _FRACTION_OF_RANDOM * random_norm / math.sqrt(length))
    tolerance = float(np.divide(largest, sidelobes.peak))

    if sidelobes.norm > explained_norm:
        return Decision(False, tolerance)
    if rows == 1 and _a_chip_is_off(values[0], float(units.max())):
        return Decision(False, tolerance)

    # Short sequences have few shifts, which cancel more easily by chance.
    by_chance = 1e-3 ** (1 / max(axes * (length - 1), 1))
    explains_too_much = explained_norm > min(_FRACTION_OF_RANDOM, by_chance) * random_norm
    if explains_too_much or sidelobes.worst > tolerance:
        raise InputError(
            f"the digits are too few to decide: rounding to {units.max():.1g} could explain these "
            f"sidelobes ({sidelobes.worst:.2g} of the peak), and could hide real ones; "
            "write more digits, or give --tolerance"
        )
    if near := _near_points(values, units, axes):
        raise InputError(
            f"the digits are too few to decide: {near[0]:.8g} and {near[1]:.8g} are nearly equal, "
            "but rounding would write one point of a constellation one way; "
            "correct one, write more digits, or give --tolerance"
        )
    return Decision(True, tolerance)


def _norm_of_random_sidelobes(values: NDArray[Any]) -> float:
    """Return the usual norm of the weakest row's sidelobes, were its phases random."""
    energies = (abs(values) ** 2).sum(axis=2)
    sidelobe_energies = energies**2 - (abs(values) ** 4).sum(axis=2)
    return math.sqrt(max(sidelobe_energies.sum(axis=1).min(), 0))


def coarse_bits(sequences: Sequences) -> int | None:
    """Return the bits of I and Q if they are so few that phases may share a point, or else None."""
    if sequences.q and not sequences.coarse:
        return None
    bits = full_scale_bits(sequences.values if sequences.written is None else sequences.written)
    return bits if bits and bits <= _MOST_COARSE_BITS else None


def rounding_may_explain(sequences: Sequences) -> bool:
    """Return whether I and Q have so few bits that their rounding could cause the sidelobes."""
    bits = coarse_bits(sequences)
    if not bits or sequences.values.shape[1] < 2:
        return False
    samples = sequences.samples()
    peak = (abs(samples) ** 2).sum()
    return bool(abs(set_sidelobes(samples)).max() < 2.0 ** (2 - bits) * peak)


def _near_points(samples: NDArray[Any], units: NDArray[Any], axes: int) -> list[complex]:
    """Return two points of a constellation that are only a few rounding steps apart, or []."""
    points, places, counts = np.unique(samples, return_index=True, return_counts=True)
    is_a_constellation = len(points) <= min(_MOST_LEVELS**axes, axes * samples.size // 2)
    if not is_a_constellation:
        return []
    gaps = part_error(points[:, None], points)
    near = (gaps > 3 * float_error(points)) & (gaps <= _HIDDEN_UNITS * units.flat[places])
    near &= counts > 1  # the second of the two must repeat, as a constellation's points do
    if not near.any():
        return []
    shown = points if points.imag.any() else points.real
    return list(shown[np.argwhere(near)[0]])


def _a_chip_is_off(samples: NDArray[Any], unit: float) -> bool:
    """Return whether a single chip is further off than rounding explains.

    The sidelobes' norm would miss it in a long sequence, whose rounding errors add up to more.
    """
    energies = (abs(samples) ** 2).sum(axis=1, keepdims=True)
    return bool((chip_errors(samples) > 6 * unit * np.sqrt(energies * energies.sum())).any())
