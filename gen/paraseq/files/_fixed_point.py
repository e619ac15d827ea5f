"""Phases from I and Q that were rounded to few bits at full scale, as `table` writes them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import is_whole, part_error
from ..support import MAX_Q

_END = 8  # chips at each end of a sequence, which the quick check looks at


def full_scale_bits(points: NDArray[Any]) -> int | None:
    """Return the bits of I and Q if the points are a rounded circle at full scale, or else None."""
    if not points.imag.any() or not is_whole(points):
        return None
    magnitudes = abs(points)
    bits = round(np.log2(magnitudes.max() + 1)) + 1
    if not 2 <= bits <= 32:
        return None
    full_scale = 2 ** (bits - 1) - 1
    # Rounding both I and Q moves a point by sqrt(1/2) at most.
    return bits if abs(magnitudes - full_scale).max() < 0.71 else None


def fitting_q(points: NDArray[Any], bits: int) -> Iterator[int]:
    """Yield each q whose rounded constellation has all these points; powers of two first."""
    full_scale = 2 ** (bits - 1) - 1
    possible = range(max(len(points), 3), min(8 * full_scale, MAX_Q) + 1)
    powers_of_two = [q for q in possible if q.bit_count() == 1]
    others = [q for q in possible if q.bit_count() > 1]
    for q in powers_of_two + others:
        ideal = full_scale * np.exp(2j * np.pi * np.arange(q) / q)
        rounds_to_them = part_error(points, ideal[phases_of(points, q)]).max() < 0.5001
        # If two phases round to one point, the point does not tell which is meant.
        if rounds_to_them and len(np.unique(np.round(ideal))) == q:
            yield q


def phases_of(samples: NDArray[Any], q: int) -> NDArray[np.uint16]:
    """Return the phase, from 0 to q - 1, that is nearest to each sample's angle."""
    return np.asarray(np.rint(np.angle(samples) * q / (2 * np.pi)) % q, np.uint16)


def ends_of(sequences: NDArray[Any]) -> NDArray[Any]:
    """Return the first and last few chips of each sequence: all that `ends_cancel` looks at."""
    if sequences.shape[1] <= 2 * _END:
        return sequences
    return np.concatenate([sequences[:, :_END], sequences[:, -_END:]], axis=1)


def ends_cancel(phases: NDArray[Any], q: int) -> bool:
    """Return whether the last few shifts cancel. This quick check spares most of the full ones."""
    length = phases.shape[1]
    for terms in range(1, min(length, _END + 1)):
        steps = phases[:, length - terms :].astype(int) - phases[:, :terms]
        if abs(np.exp(2j * np.pi / q * steps).sum()) > 1e-6:
            return False
    return True
