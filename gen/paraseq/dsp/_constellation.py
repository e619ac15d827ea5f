"""Phases as fixed-point I and Q."""

import functools
from decimal import ROUND_HALF_UP, Decimal, localcontext

import numpy as np
from numpy.typing import NDArray

from ..support import checked_q, integer

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")


def constellation(q: int, bits: int = 16) -> NDArray[np.int64]:
    """Return the fixed-point I and Q of each phase, as a core plays them. The shape is (q, 2).

    Row f is round((2^(bits-1) - 1) [cos, sin](2 pi f / q)), with ties rounded away from zero.

    Parameters
    ----------
    q
        The number of phases.
    bits
        The width of I and of Q, from 2 to 32.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.constellation(4, bits=8).tolist()
    [[127, 0], [0, 127], [-127, 0], [0, -127]]
    """
    return np.array(_points(checked_q(q), integer(bits, "bits", 2, 32)), np.int64)


@functools.lru_cache(maxsize=16)
def _points(q: int, bits: int) -> list[tuple[int, int]]:
    # Doubles put cos(60 degrees) on either side of its tie, and misround some 32-bit values.
    with localcontext(prec=50):
        cos, sin = _first_root(q)
        x = Decimal(2 ** (bits - 1) - 1)
        y = Decimal(0)
        points = []
        for _ in range(q):
            points.append((_rounded(x), _rounded(y)))
            x, y = x * cos - y * sin, x * sin + y * cos  # rotate by one phase
        return points


def _first_root(q: int) -> tuple[Decimal, Decimal]:
    """Return the cosine and the sine of 2 pi / q, from the series of exp(2 pi j / q)."""
    cos = sin = Decimal(0)
    real, imag = Decimal(1), Decimal(0)  # of the series' next term
    for n in range(1, 80):
        cos += real
        sin += imag
        real, imag = -imag * 2 * _PI / (q * n), real * 2 * _PI / (q * n)
    return cos, sin


def _rounded(value: Decimal) -> int:
    # Rounding to 25 places first makes a tie exact.
    return int(round(value, 25).to_integral_value(ROUND_HALF_UP))
