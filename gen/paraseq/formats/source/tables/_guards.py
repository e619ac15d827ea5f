"""The conditions that a table stands under, where the file does not decide them."""

import itertools
from typing import NamedTuple


class Condition(NamedTuple):
    """A condition such as `#if N == 8`, and whether it holds where a table stands."""

    text: str
    holds: bool
    names: frozenset[str]  # of the macros or generics that it depends on


Guard = frozenset[Condition]


def can_hold_together(first: Guard, second: Guard) -> bool:
    """Return whether two guards are sure not to exclude each other.

    Two conditions on one name may, as `N == 32` and `N == 64` do.
    """
    pairs = itertools.product(first - second, second - first)
    return not any(one.text == other.text or one.names & other.names for one, other in pairs)


def guard_note(name: str, guard: Guard) -> str:
    """Return the report's note on a table that exists only under these conditions."""
    conditions = " and ".join(sorted(map(_in_words, guard)))
    return f"{name} is judged as written, though it is there only if {conditions}"


def _in_words(condition: Condition) -> str:
    if condition.text.isidentifier():
        state = "on" if condition.holds else "off"
    else:
        state = "true" if condition.holds else "false"
    return f"{condition.text[:60]} is {state}"
