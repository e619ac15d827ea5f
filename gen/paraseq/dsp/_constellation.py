"""Phases as fixed-point I and Q."""

import functools
from decimal import ROUND_HALF_UP, Decimal, localcontext

import numpy as np
from numpy.typing import NDArray

from ..support import checked_q, integer

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")


def constellation(q: int, bits: int = 16) -> NDArray[np.int64]:
    """Row f is round((2^(bits-1) - 1) [cos, sin](2 pi f / q)), with ties away from zero."""
    return np.array(_points(checked_q(q), integer(bits, "bits", 2, 32)), np.int64)


@functools.lru_cache(maxsize=16)
def _points(q: int, bits: int) -> list[tuple[int, int]]:
    # Doubles put cos(60 degrees) on either side of its tie, and misround some 32-bit values.
    with localcontext(prec=50):
        cos, sin, term = Decimal(0), Decimal(0), (Decimal(1), Decimal(0))
        for n in range(1, 80):  # the series of exp(2 pi i / q)
            cos, sin = cos + term[0], sin + term[1]
            term = -term[1] * 2 * _PI / (q * n), term[0] * 2 * _PI / (q * n)
        points = []
        x, y = Decimal(2 ** (bits - 1) - 1), Decimal(0)
        for _ in range(q):
            i, j = (int(round(v, 25).to_integral_value(ROUND_HALF_UP)) for v in (x, y))
            points.append((i, j))
            x, y = x * cos - y * sin, x * sin + y * cos
        return points
