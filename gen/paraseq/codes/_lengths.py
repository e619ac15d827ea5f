"""The lengths at which Golay pairs are known, and the short pairs that they are made of."""

import bisect
import functools
from typing import NamedTuple

from ..support import MAX_LENGTH_BITS

# Golay's binary pairs, as bits with 1 for -1.
BINARY_PAIRS = {
    2: ("00", "10"),
    10: ("0110101110", "0111111001"),
    26: ("10110010000111111100111010", "10110010000101000011000101"),
}
# Quaternary pairs, as phases mod 4. Craigen, Holzmann and Kharaghani list them.
QUATERNARY_PAIRS = {
    3: ("002", "010"),
    5: ("11020", "10012"),
    11: ("01202132110", "00333001202"),
    13: ("0001200302031", "0122212003203"),
}


class Factoring(NamedTuple):
    """The lengths of the short pairs from which Turyn's product makes a long one."""

    links: tuple[int, ...]  # binary pairs, each of which joins two codes of size 2
    kernels: tuple[int, ...]  # quaternary pairs among those codes: at most one more than the links


def factoring(q: int, length: int) -> Factoring | None:
    """Return the short pairs that make a pair of this length, or None if none is known.

    A stored spec must always give the same code, so this choice may never change.
    """
    powers = dict.fromkeys((2, *QUATERNARY_PAIRS), 0)
    rest = length
    for prime in powers:
        while rest % prime == 0:
            powers[prime] += 1
            rest //= prime
    if rest > 1:
        return None

    # Use the binary pairs of length 10 and 26 as often as possible.
    tens = min(powers[2], powers[5])
    twenty_sixes = min(powers[2] - tens, powers[13])
    powers[2] -= tens + twenty_sixes
    powers[5] -= tens
    powers[13] -= twenty_sixes
    links = (2,) * powers[2] + (10,) * tens + (26,) * twenty_sixes
    kernels = tuple(prime for prime in QUATERNARY_PAIRS for _ in range(powers[prime]))
    most_kernels = len(links) + 1 if q % 4 == 0 else 0
    return Factoring(links, kernels) if len(kernels) <= most_kernels else None


@functools.cache
def known_lengths(quaternary: bool) -> list[int]:
    """Return every length of a known pair that is within the limit, in ascending order."""
    q = 4 if quaternary else 2
    factors = [2, *QUATERNARY_PAIRS] if quaternary else list(BINARY_PAIRS)
    longest = 1 << MAX_LENGTH_BITS
    lengths = [1]
    for factor in factors:
        powers = [factor**k for k in range(MAX_LENGTH_BITS + 1)]
        products = (length * power for length in lengths for power in powers)
        lengths = [product for product in products if product <= longest]
    return sorted(length for length in lengths if factoring(q, length))


def lengths_near(q: int, length: int, count: int) -> list[int]:
    """Return up to `count` known lengths on each side, and `length` itself if it is one."""
    known = known_lengths(q % 4 == 0)
    first = bisect.bisect_left(known, length) - count
    end = bisect.bisect_right(known, length) + count
    return known[max(first, 0) : end]
