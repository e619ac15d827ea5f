"""Phases from I and Q that were rounded to few bits at full scale, as `table` writes them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import is_whole, part_error
from ..support import MAX_Q

_END = 8  # chips


def full_scale_bits(points: NDArray[Any]) -> int | None:
    """The bits of I and Q, if these are whole numbers on the largest circle that those hold."""
    if not points.imag.any() or not is_whole(points):
        return None
    moduli = abs(points)
    bits = round(np.log2(moduli.max() + 1)) + 1
    on_it = 2 <= bits <= 32 and abs(moduli - (2 ** (bits - 1) - 1)).max() < 0.71
    return bits if on_it else None


def fitting_q(points: NDArray[Any], bits: int) -> Iterator[int]:
    """Each q whose constellation has all these points, and none twice; powers of two first."""
    size = 2 ** (bits - 1) - 1
    possible = range(max(len(points), 3), min(8 * size, MAX_Q) + 1)
    for q in sorted(possible, key=lambda q: q.bit_count() > 1):
        ideal = size * np.exp(2j * np.pi * np.arange(q) / q)
        rounds_to_them = part_error(points, ideal[phases_of(points, q)]).max() < 0.5001
        if rounds_to_them and len(np.unique(np.round(ideal))) == q:
            yield q


def phases_of(samples: NDArray[Any], q: int) -> NDArray[np.uint16]:
    return np.asarray(np.rint(np.angle(samples) * q / (2 * np.pi)) % q, np.uint16)


def ends_of(sequences: NDArray[Any]) -> NDArray[Any]:
    """All that `ends_cancel` looks at."""
    if sequences.shape[1] <= 2 * _END:
        return sequences
    return np.concatenate([sequences[:, :_END], sequences[:, -_END:]], axis=1)


def ends_cancel(phases: NDArray[Any], q: int) -> bool:
    """Whether the last few shifts cancel: a cheap sieve before the full check."""
    length = phases.shape[1]
    for terms in range(1, min(length, _END + 1)):
        steps = phases[:, length - terms :].astype(int) - phases[:, :terms]
        if abs(np.exp(2j * np.pi / q * steps).sum()) > 1e-6:
            return False
    return True
