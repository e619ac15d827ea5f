"""The error for bad input, the limits, and the checks that every argument shares."""

import difflib
import operator
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

MAX_Q = 1024
MAX_SIZE = 64
MAX_LENGTH_BITS = 48
MAX_DEPTH = 16
MAX_LANES = 64
MAX_SPEC_BYTES = 16 << 20
MAX_SCHEDULE = 1 << 16  # members, with repeats: the core holds one ROM word for each
MAX_CORRELATOR = 1 << 16  # its length
MAX_SETTING_BITS = 1 << 12  # of a programmable core's matrices
MAX_READ = 1 << 24  # samples from files
MAX_READ_BYTES = 256 << 20
MAX_SAMPLES = 1 << 30  # in one array


class InputError(ValueError):
    """A spec, file or argument is wrong. The message names the key, the value and the mend."""

    def __init__(self, problem: str, key: str = "") -> None:
        super().__init__(f"{key}: {problem}" if key else problem)
        self.problem = problem
        self.key = key


@contextmanager
def inside(parent: str) -> Iterator[None]:
    """Give the errors raised within the block their full key."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problem, f"{parent}.{error.key}".strip(".")) from None


def brief(value: object) -> str:
    """A value as it appears in a message: quoted, and cut if long."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a number of {value.bit_length()} bits"
    short = reprlib.Repr()
    short.maxlist = short.maxtuple = 16
    short.maxstring = 60
    short.maxlevel = 2
    return short.repr(value)


def suggest(word: str, choices: Iterable[str]) -> str:
    """The mend for a misspelt word."""
    choices = list(choices)
    near = difflib.get_close_matches(word[:100].lower(), choices, n=1)
    return f"did you mean {near[0]!r}?" if near else f"use one of {', '.join(choices)}"


def integer(value: Any, key: str, low: int | None = None, high: int | None = None) -> int:
    """`value` as an int, within `low` to `high` inclusive where those are given."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{brief(value)} is not an integer", key) from None
    if (low is not None and number < low) or (high is not None and number > high):
        allowed = f"{low} or more" if high is None else f"{low} to {high}"
        raise InputError(f"{brief(number)} is out of range; use {allowed}", key)
    return number


def checked_q(q: Any) -> int:
    return integer(q, "q", 2, MAX_Q)


def items(value: Any, key: str) -> list[Any]:
    """`value` as a list. Text and mappings iterate, but are never meant as lists."""
    if not isinstance(value, str | bytes | Mapping):
        try:
            return list(value)
        except TypeError:
            pass
    raise InputError(f"{brief(value)} is not a list", key)


def integers(value: Any, key: str) -> tuple[int, ...]:
    return tuple(integer(entry, f"{key}[{k}]") for k, entry in enumerate(items(value, key)))
