"""Large tables. `sections` reads a small part, and numpy the whole if it agrees on that part."""

import bisect
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError
from ..blocks import check_count
from ._lines import COMMENT, TitledRows, sections
from ._pieces import pieces, without

_SMALL = 80_000  # characters
_LONG_LINE = 20_000
_HEAD_LINES = 200


class Irregular(Exception):
    """The text is no plain table. The argument says where, as the end of a message."""


def bulk_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    """The table, and what its first part says of it."""
    if len(text) < _SMALL:
        raise Irregular("")
    has_long_lines = text.count("\n") < len(text) // _LONG_LINE + 1
    return (_wide_table if has_long_lines else _tall_table)(text, decimal_comma)


def _tall_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    head = text[: _HEAD_LINES * _LONG_LINE].split("\n", _HEAD_LINES)[:-1]
    section = _one_section(head, decimal_comma)
    number, width = section.lines[0], len(section.rows[0])
    start = sum(len(line) + 1 for line in head[: number - 1])
    parts, count = [], 0
    for piece in pieces(text, "\n", start):
        if "/*" in piece:
            raise Irregular("")
        if any(mark in piece for mark in "#%/"):
            piece = without(COMMENT, piece)
        lines = _tidied(piece, section).split("\n")
        if (part := _loaded(lines, section, width)) is None:
            odd = _first_odd(lines, section, width)
            raise Irregular(f"; line {number + odd} is not like the rows above it")
        parts.append(part)
        number, count = number + len(lines), count + part.size
        check_count(count // 2)  # half of them may be times
    table = np.concatenate(parts)
    if not np.array_equal(table[: len(section.rows)], section.rows):
        raise Irregular("")
    section.labels.clear()
    return section, table


def _wide_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    spans = [line.span() for line in re.finditer("(?m)^.*$", text)]
    starts = [_start_of(text[start : min(end, start + 1000)], end - start) for start, end in spans]
    section = _one_section(starts, decimal_comma)
    cut_lines = {k + 1 for k, (start, end) in enumerate(spans) if end - start > len(starts[k])}
    if not cut_lines <= set(section.lines):
        raise Irregular("")
    rows, count = [], 0
    between = re.escape(section.delimiter) if section.is_delimited else r"\s"
    for number, label, known in zip(section.lines, section.labels, section.rows):
        start, end = spans[number - 1]
        if label and (
            found := re.match(rf'"?{re.escape(label)}[":= ]*[,;\t]?', starts[number - 1])
        ):
            start += found.end()
        parts = []
        for piece in pieces(text, between, start, end):
            if (part := _loaded([_tidied(piece, section)], section)) is None:
                raise Irregular(f"; line {number} holds more than numbers")
            parts.append(part.ravel())
            check_count((count := count + part.size) // 2)
        rows.append(np.concatenate(parts))
        if len(rows[-1]) != len(rows[0]):
            raise Irregular(f"; line {number} is not as long as line {section.lines[0]}")
        if not np.array_equal(rows[-1][: len(known)], known):
            raise Irregular("")
    return section, np.array(rows)


def _first_odd(lines: list[str], section: TitledRows, width: int) -> int:
    def fails(last: int) -> bool:
        return _loaded(lines[: last + 1], section, width) is None

    return bisect.bisect(range(len(lines)), False, key=fails)


def _start_of(part: str, length: int) -> str:
    """The first cells of a line, without one that is cut."""
    return part if len(part) == length else part[: max(0, *map(part.rfind, ",; \t"))]


def _one_section(lines: Iterable[str], decimal_comma: bool) -> TitledRows:
    try:
        first, *others = sections("\n".join(lines), decimal_comma)
    except InputError:
        raise Irregular("") from None
    if others:
        raise Irregular("; it has several titles")
    return first


def _tidied(text: str, section: TitledRows) -> str:
    """As numpy wants it: decimal points, j for i, and no delimiter at the end of a line."""
    mark = section.delimiter
    if mark != ",":
        text = text.replace(",", ".")
    return text.replace("i", "j").replace(f"{mark}\n", "\n").removesuffix(mark)


def _loaded(lines: list[str], section: TitledRows, width: int = 0) -> NDArray[Any] | None:
    """None unless each line is blank, or is `width` finite numbers."""
    if not (lines := list(filter(str.strip, lines))):
        return np.zeros((0, width))
    delimiter = section.delimiter if section.is_delimited else None
    for kind in (float, complex):
        try:
            table = np.loadtxt(lines, kind, None, delimiter, ndmin=2, quotechar='"')
        except ValueError:
            continue
        is_whole = len(table) == len(lines) and width in (0, table.shape[1])
        return table if is_whole and np.isfinite(table).all() else None
    return None
