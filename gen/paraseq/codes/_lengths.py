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
    """Binary pairs link pieces of size 2: Hadamard matrices, and after those the kernels."""

    links: tuple[int, ...]
    kernels: tuple[int, ...]  # at most one more than there are links


def factoring(q: int, length: int) -> Factoring | None:
    """A released code never changes, and so neither may this choice."""
    powers = {}
    for prime in (2, *QUATERNARY_PAIRS):
        powers[prime] = 0
        while length % prime == 0:
            powers[prime], length = powers[prime] + 1, length // prime
    tens = min(powers[2], powers[5])
    twenty_sixes = min(powers[2] - tens, powers[13])
    links = (2,) * (powers[2] - tens - twenty_sixes) + (10,) * tens + (26,) * twenty_sixes
    powers[5] -= tens
    powers[13] -= twenty_sixes
    kernels = tuple(prime for prime in QUATERNARY_PAIRS for _ in range(powers[prime]))
    if length > 1 or len(kernels) > (0 if q % 4 else len(links) + 1):
        return None
    return Factoring(links, kernels)


@functools.cache
def known_lengths(quaternary: bool) -> list[int]:
    """All within the limit, in ascending order."""
    products = [1]
    for factor in (2, *QUATERNARY_PAIRS) if quaternary else BINARY_PAIRS:
        powers = [factor**k for k in range(MAX_LENGTH_BITS + 1)]
        products = [n * p for n in products for p in powers if n * p <= 1 << MAX_LENGTH_BITS]
    return sorted(n for n in products if factoring(4 if quaternary else 2, n))


def lengths_near(q: int, length: int, count: int) -> list[int]:
    """Up to `count` known lengths on each side, and `length` itself if it is one."""
    known = known_lengths(q % 4 == 0)
    low, high = bisect.bisect_left(known, length), bisect.bisect_right(known, length)
    return known[max(low - count, 0) : high + count]
