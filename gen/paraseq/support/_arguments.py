"""The checks that arguments share."""

import operator
from collections.abc import Mapping
from typing import Any

from ._errors import InputError, brief
from ._limits import MAX_Q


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
