"""Mixed-radix digits and the numbering of permutations, with integers of any size."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


def prime_radices(n: int) -> tuple[int, ...]:
    """Return n's prime factors, smallest first: the radices of the digits of an index below n."""
    for factor in range(2, n + 1):
        if n % factor == 0:
            return (factor, *prime_radices(n // factor))
    return ()


def to_digits(number: int, radices: Iterable[int]) -> list[int]:
    """Return the digits of `number`, lowest first."""
    digits = []
    for radix in radices:
        number, digit = divmod(number, radix)
        digits.append(digit)
    return digits


def from_digits(digits: Sequence[int], radices: Sequence[int]) -> int:
    """Return the number that has these digits, lowest first."""
    number = 0
    for digit, radix in zip(digits[::-1], radices[::-1]):
        number = number * radix + int(digit)
    return number


def arranged(ordered: Sequence[T], rank: int) -> list[T]:
    """Return permutation number `rank` of some items. Number 0 leaves them as they are."""
    rest = list(ordered)
    return [rest.pop(k) for k in to_digits(rank, range(len(ordered), 0, -1))]


def rank_of(arrangement: Sequence[T], ordered: Sequence[T]) -> int:
    """Return the rank for which `arranged(ordered, rank)` gives `arrangement`."""
    rest = list(ordered)
    digits = []
    for item in arrangement:
        digits.append(rest.index(item))
        rest.remove(item)
    return from_digits(digits, range(len(ordered), 0, -1))
