"""The conditions that a table stands under, where the file does not decide them."""

import itertools
from typing import NamedTuple


class Condition(NamedTuple):
    text: str
    holds: bool
    names: frozenset[str]  # of the macros or generics that it depends on


Guard = frozenset[Condition]


def can_hold_together(first: Guard, second: Guard) -> bool:
    """Two conditions on one name may exclude each other, as `N == 32` and `N == 64` do."""
    pairs = itertools.product(first - second, second - first)
    return not any(one.text == other.text or one.names & other.names for one, other in pairs)


def guard_note(name: str, guard: Guard) -> str:
    ways = sorted(map(_spelt, guard))
    return f"{name} is judged as written, though it is there only if {' and '.join(ways)}"


def _spelt(condition: Condition) -> str:
    no, yes = ("off", "on") if condition.text.isidentifier() else ("false", "true")
    return f"{condition.text[:60]} is {yes if condition.holds else no}"
