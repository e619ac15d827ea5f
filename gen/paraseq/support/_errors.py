"""The two kinds of error, and the pieces of their messages."""

import difflib
import reprlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_MOST_CHOICES = 24  # that a message lists


class InputError(ValueError):
    """A spec, file or argument is wrong. The message names the key, the value and the fix.

    Parameters
    ----------
    problem
        What is wrong, and what to do. It is kept as the attribute `problem`.
    key
        The spec's key or the argument that is at fault, if one is. It is kept as `key`.

    Examples
    --------
    >>> import paraseq
    >>> try:
    ...     paraseq.constellation(q=1)
    ... except paraseq.InputError as error:
    ...     print(error)
    q: 1 is out of range; use 2 to 1024
    """

    def __init__(self, problem: str, key: str = "") -> None:
        super().__init__(f"{key}: {problem}" if key else problem)
        self.problem = problem
        self.key = key


class ToolError(RuntimeError):
    """A tool is missing, or broke. The message says what to install, or what it printed.

    Examples
    --------
    >>> import paraseq, paraseq_hdl
    >>> try:
    ...     figures = paraseq_hdl.synthesize(paraseq.load("802.11ad-32"))
    ... except paraseq_hdl.ToolError as error:
    ...     print("no figures:", error)  # doctest: +SKIP
    """


@contextmanager
def inside(parent: str) -> Iterator[None]:
    """Put `parent` before the key of any InputError in the block: `lanes` becomes `core.lanes`."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problem, f"{parent}.{error.key}".strip(".")) from None


def brief(value: object) -> str:
    """Return a value as a message shows it: quoted, and cut if it is long."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a number of {value.bit_length()} bits"
    short = reprlib.Repr()
    short.maxlist = short.maxtuple = 16
    short.maxstring = 60
    short.maxlevel = 2
    return short.repr(value)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return advice for a misspelt word: the nearest choice, or else a list of the choices."""
    choices = list(choices)
    near = difflib.get_close_matches(word[:100].lower(), choices, n=1)
    if near:
        return f"did you mean {near[0]!r}?"
    more = ", ..." if len(choices) > _MOST_CHOICES else ""
    return f"use one of {', '.join(choices[:_MOST_CHOICES])}{more}"
