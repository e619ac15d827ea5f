"""Roots of unity."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ._digits import prime_radices


def conjugate_roots(q: int) -> Iterator[NDArray[np.complex128]]:
    """The powers of each primitive q-th root of unity, one of each complex conjugate pair."""
    for k in range(1, q // 2 + 1):
        if math.gcd(k, q) == 1:
            yield np.exp(2j * np.pi * (k * np.arange(q) % q) / q)


def can_vanish(q: int, count: int) -> bool:
    """Whether `count` q-th roots of unity can sum to zero: only as a sum of the primes of q."""
    primes, sums = set(prime_radices(q)), {0}
    for n in range(min(count, q)):
        sums |= {n + p for p in primes if n in sums}
    return any(n <= count and (count - n) % min(primes) == 0 for n in sums)
