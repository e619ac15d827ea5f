"""Checks of arguments. Each returns the value, or raises an InputError that names its `key`."""

import operator
from collections.abc import Mapping
from typing import Any

from ._errors import InputError, brief
from ._limits import MAX_Q


def integer(value: Any, key: str, low: int | None = None, high: int | None = None) -> int:
    """Return `value` as an int. It must be from `low` to `high` inclusive, if those are given."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{brief(value)} is not an integer", key) from None
    too_low = low is not None and number < low
    too_high = high is not None and number > high
    if too_low or too_high:
        allowed = f"{low} or more" if high is None else f"{low} to {high}"
        raise InputError(f"{brief(number)} is out of range; use {allowed}", key)
    return number


def checked_q(q: Any) -> int:
    return integer(q, "q", 2, MAX_Q)


def items(value: Any, key: str) -> list[Any]:
    """Return `value` as a list. Text and mappings are refused: they iterate, but are no lists."""
    if not isinstance(value, str | bytes | Mapping):
        try:
            return list(value)
        except TypeError:
            pass
    raise InputError(f"{brief(value)} is not a list", key)


def integers(value: Any, key: str) -> tuple[int, ...]:
    return tuple(integer(entry, f"{key}[{k}]") for k, entry in enumerate(items(value, key)))
