"""An assignment to a variable, and the branches of the statements that it stands in."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ._values import Bits, NoLiteral, Value

_MOST_BRANCHES = 20


class Branch(NamedTuple):
    """One way through a statement: a process, a loop, an `if` or a `case`."""

    statement: Hashable
    way: int = 0  # which of the statement's branches it is
    labels: Sequence[int | None] | None = None  # of a case's item; empty for its default
    addresses: range | None = None  # the values that a case's selector can have, if known
    all_labels: Collection[int | None] = ()  # of all the items of its case


@dataclass
class Assignment:
    """One statement that gives a value to a variable, or to an entry of it."""

    line: int
    value: Value  # or a NoLiteral
    index: tuple[int, ...] | None = ()  # empty for the whole variable, and None if it is not known
    branches: tuple[Branch, ...] = ()  # that it stands in, outermost first
    prominent: bool = False  # as in `Table`
    size: int = 0  # how many samples are written, if there is no value
    by_name: bool = False  # whether the value comes from a named constant, and not a literal

    @property
    def is_in_case(self) -> bool:
        """Whether it stands directly in an item of a `case` statement."""
        return bool(self.branches) and self.branches[-1].labels is not None

    @property
    def is_derived_word(self) -> bool:
        """Whether it gives the whole variable a word that is made of named constants."""
        is_whole = self.index == () and not self.is_in_case
        return is_whole and self.by_name and isinstance(self.value, Bits)

    def checked_value(self) -> Value:
        """Return the value, or raise the `NoLiteral` that stands for it."""
        if isinstance(self.value, NoLiteral):
            raise NoLiteral(self.value.problem, self.value.line or self.line)
        return self.value


def nested_in(branches: tuple[Branch, ...], inner: Branch) -> tuple[Branch, ...]:
    """Return the branches with one more. Only the innermost are kept, to bound the memory."""
    return (*branches[-_MOST_BRANCHES:], inner)


def known_index(places: Sequence[int | None]) -> tuple[int, ...] | None:
    """Return the places as an `Assignment.index`, which is None if any of them is not known."""
    known = tuple(place for place in places if place is not None)
    return known if len(known) == len(places) else None
