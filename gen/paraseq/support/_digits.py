"""Mixed-radix digits and the numbering of permutations, with integers of any size."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


def prime_radices(n: int) -> tuple[int, ...]:
    """The digits into which an index below n splits: its prime factors, smallest first."""
    factor = next((p for p in range(2, n + 1) if n % p == 0), None)
    return () if factor is None else (factor, *prime_radices(n // factor))


def to_digits(number: int, radices: Iterable[int]) -> list[int]:
    """The digits of `number`, lowest first."""
    digits = []
    for radix in radices:
        number, digit = divmod(number, radix)
        digits.append(digit)
    return digits


def from_digits(digits: Sequence[int], radices: Sequence[int]) -> int:
    number = 0
    for digit, radix in zip(digits[::-1], radices[::-1]):
        number = number * radix + int(digit)
    return number


def arranged(ordered: Sequence[T], rank: int) -> list[T]:
    """Arrangement number `rank` of some items; number 0 leaves them as they are."""
    rest = list(ordered)
    return [rest.pop(k) for k in to_digits(rank, range(len(ordered), 0, -1))]


def rank_of(arrangement: Sequence[T], ordered: Sequence[T]) -> int:
    rest, digits = list(ordered), []
    for item in arrangement:
        digits.append(rest.index(item))
        rest.remove(item)
    return from_digits(digits, range(len(ordered), 0, -1))
