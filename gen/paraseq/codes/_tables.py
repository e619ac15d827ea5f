"""Small look-up tables over the digits of row, col and t.

Every code is a sum of these, mod q. An index such as `col // n` is a table too, so a
construction is written as its formula and the result is already in this form.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError, to_digits

MAX_ENTRIES = 1 << 24


class Digit(NamedTuple):
    """Digit number `position` (0 is the least significant) of "row", "col" or "t"."""

    of: str
    position: int
    radix: int


def digits_of(name: str, radices: Iterable[int]) -> tuple[Digit, ...]:
    """Return the digits of the index `name`, lowest first."""
    return tuple(Digit(name, k, radix) for k, radix in enumerate(radices))


def split(value: int, digits: Sequence[Digit]) -> dict[Digit, int]:
    """Return the value of each digit of a number, given its digits from low to high."""
    return dict(zip(digits, to_digits(value, (digit.radix for digit in digits))))


@dataclass(frozen=True, eq=False)
class Table:
    """An integer function of a few digits. `values` has one axis for each, in sorted order."""

    digits: tuple[Digit, ...]
    values: NDArray[np.int32]

    @staticmethod
    def of(digits: Sequence[Digit], values: ArrayLike) -> "Table":
        """Return the table with these values, without the digits that make no difference to it."""
        array = np.asarray(values, dtype=np.int32)
        kept = list(digits)
        for axis in reversed(range(len(kept))):
            first = array.take([0], axis)
            if (array == first).all():
                array = first.squeeze(axis)
                del kept[axis]
        return Table(tuple(kept), array)

    @staticmethod
    def digit(digit: Digit) -> "Table":
        """Return the table whose value is the digit itself."""
        return Table((digit,), np.arange(digit.radix, dtype=np.int32))

    def over(self, digits: Sequence[Digit]) -> NDArray[np.int32]:
        """Return the values, shaped to broadcast over a sorted superset of this table's digits."""
        shape = [digit.radix if digit in self.digits else 1 for digit in digits]
        return self.values.reshape(shape)

    def given(self, known: Mapping[Digit, int]) -> "Table":
        """Return the table that remains once some digits are fixed."""
        index = tuple(known.get(digit, slice(None)) for digit in self.digits)
        free = tuple(digit for digit in self.digits if digit not in known)
        return Table(free, self.values[(*index, ...)])  # with `...`, even one value is an array

    def __add__(self, other: "Table") -> "Table":
        return apply(np.add, self, other)

    def __mul__(self, factor: int) -> "Table":
        return apply(lambda v: v * factor, self)

    def __mod__(self, n: int) -> "Table":
        return apply(lambda v: v % n, self)

    def __divmod__(self, n: int) -> tuple["Table", "Table"]:
        return apply(lambda v: v // n, self), self % n

    def only_if(self, selector: "Table", choice: int) -> "Table":
        """Return this table where `selector` equals `choice`, and zero elsewhere."""
        return apply(lambda value, chosen: np.where(chosen == choice, value, 0), self, selector)


def apply(function: Callable[..., Any], *tables: Table) -> Table:
    """Return the table of `function`, applied entry by entry to the values of `tables`."""
    digits = sorted({digit for table in tables for digit in table.digits})
    shape = [digit.radix for digit in digits]
    if math.prod(shape) > MAX_ENTRIES:
        raise InputError(
            f"this nesting needs a table of {math.prod(shape):,} entries, past the limit of "
            f"{MAX_ENTRIES:,}; nest fewer parts of unlike sizes"
        )
    values = function(*(table.over(digits) for table in tables))
    return Table.of(digits, np.broadcast_to(values, shape))


def lookup(array: ArrayLike, *indices: Table) -> Table:
    """Return `array[indices]`, as a table."""
    return apply(lambda *index: np.asarray(array)[index], *indices)


def number(digits: Sequence[Table], radices: Sequence[int]) -> Table:
    """Return the number with these digits, from low to high."""
    places = [math.prod(radices[:k]) for k in range(len(radices))]

    def weighted_sum(*values: NDArray[np.int32]) -> Any:
        return sum(value * place for value, place in zip(values, places))

    return apply(weighted_sum, *digits)


def collect(tables: Iterable[Table], q: int) -> tuple[Table, ...]:
    """Return the same sum mod q, with like tables added together and zero tables dropped."""
    sums: dict[tuple[Digit, ...], Any] = {}
    for table in tables:
        sums[table.digits] = (sums.get(table.digits, 0) + table.values) % q
    return tuple(Table.of(digits, values) for digits, values in sums.items() if values.any())
