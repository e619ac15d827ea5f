"""What the kinds that are made of other codes share."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..support import MAX_DEPTH, InputError, brief, items
from ._code import Code
from ._common import check_alike
from ._tables import Table


def chosen_terms(
    codes: Sequence[Code], selector: Table, i: Table, j: Table, t: Sequence[Table]
) -> Iterator[Table]:
    """Yield the terms of codes[selector][i][j](t)."""
    for choice, code in enumerate(codes):
        for term in code._terms(i, j, t):
            yield term.only_if(selector, choice)


def checked_part(part: Any, q: int | None, key: str) -> Code:
    """Return `part` if it is a code that may be nested, and has this q if one is given."""
    if not isinstance(part, Code):
        raise InputError(f"{brief(part)} is not a code; make one, as with paraseq.golay", key)
    if q is not None and part.q != q:
        raise InputError(f"its q is {part.q}, but the rest has q = {q}; use one q", key)
    if _depth(part) >= MAX_DEPTH:
        raise InputError(f"nesting is past the limit of {MAX_DEPTH} deep; nest fewer codes", key)
    return part


def checked_parts(value: Any, q: int | None, key: str) -> tuple[Code, ...]:
    """Return a list of codes. An index chooses among them, so they must all have one shape."""
    given = items(value, key)
    if not given:
        raise InputError("[] is empty; give one part or more", key)
    q = checked_part(given[0], q, f"{key}[0]").q
    parts = tuple(checked_part(part, q, f"{key}[{k}]") for k, part in enumerate(given))
    check_alike(key, "size", [part.size for part in parts])
    check_alike(key, "length", [part.length for part in parts])
    check_alike(key, "digits (radices)", [list(part.radices) for part in parts])
    return parts


def _depth(code: Code) -> int:
    """Return how many levels of codes lie inside this one."""
    return max((1 + _depth(part) for part in set(code._parts())), default=0)
