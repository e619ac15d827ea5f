"""Roots of unity."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ._digits import prime_radices


def conjugate_roots(q: int) -> Iterator[NDArray[np.complex128]]:
    """Yield the q powers of each primitive q-th root of unity, but not those of its conjugate.

    A sum of roots is exactly zero if it is small under all of these: see `analysis/_exact.py`.
    """
    for k in range(1, q // 2 + 1):
        if math.gcd(k, q) == 1:
            yield np.exp(2j * np.pi * (k * np.arange(q) % q) / q)


def can_vanish(q: int, count: int) -> bool:
    """Return whether `count` q-th roots of unity can sum to zero.

    By Lam and Leung's theorem, they can if `count` is a sum of q's prime factors, with repeats.
    """
    primes = set(prime_radices(q))
    sums = {0}
    for total in range(min(count, q)):
        if total in sums:
            sums |= {total + prime for prime in primes}
    # The smallest prime makes up the rest of a larger count.
    return any(total <= count and (count - total) % min(primes) == 0 for total in sums)
