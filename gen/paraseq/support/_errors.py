"""The two kinds of error, and the pieces of their messages."""

import difflib
import reprlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A spec, file or argument is wrong. The message names the key, the value and the fix."""

    def __init__(self, problem: str, key: str = "") -> None:
        super().__init__(f"{key}: {problem}" if key else problem)
        self.problem = problem
        self.key = key


class ToolError(RuntimeError):
    """A tool is missing, or broke. The message says what to install, or what it printed."""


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
    """The fix for a misspelt word."""
    choices = list(choices)
    near = difflib.get_close_matches(word[:100].lower(), choices, n=1)
    more = ", ..." if len(choices) > 24 else ""
    return f"did you mean {near[0]!r}?" if near else f"use one of {', '.join(choices[:24])}{more}"
