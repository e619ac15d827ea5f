"""Read large tables quickly, with numpy.

`sections` is slow but knows every layout, so it reads a small part. numpy then reads the whole, and
its result is used only if the two agree on that part.
"""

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
    """The text is not a plain table. The argument says where, as the end of a message."""


def bulk_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    """Return what `sections` makes of the table's first part, and all its values."""
    if len(text) < _SMALL:
        raise Irregular("")
    has_long_lines = text.count("\n") < len(text) // _LONG_LINE + 1
    if has_long_lines:
        return _wide_table(text, decimal_comma)
    return _tall_table(text, decimal_comma)


def _tall_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    """Read a table of many short lines, some lines at a time."""
    head = text[: _HEAD_LINES * _LONG_LINE].split("\n", _HEAD_LINES)[:-1]
    section = _one_section(head, decimal_comma)
    number = section.lines[0]  # of the next line to read
    width = len(section.rows[0])
    start = sum(len(line) + 1 for line in head[: number - 1])
    parts = []
    count = 0
    for piece in pieces(text, "\n", start):
        if "/*" in piece:
            raise Irregular("")
        if any(mark in piece for mark in "#%/"):
            piece = without(COMMENT, piece)
        lines = _tidied(piece, section).split("\n")
        if (part := _loaded(lines, section, width)) is None:
            bad = _first_bad_line(lines, section, width)
            raise Irregular(f"; line {number + bad} is not like the rows above it")
        parts.append(part)
        number += len(lines)
        count += part.size
        check_count(count // 2)  # half of them may be times
    table = np.concatenate(parts)
    if not np.array_equal(table[: len(section.rows)], section.rows):
        raise Irregular("")
    section.labels.clear()
    return section, table


def _wide_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]]:
    """Read a table of a few long lines, a piece of a line at a time."""
    spans = [line.span() for line in re.finditer("(?m)^.*$", text)]
    heads = [_start_of(text[start : min(end, start + 1000)], end - start) for start, end in spans]
    section = _one_section(heads, decimal_comma)
    row_lines = set(section.lines)
    for number, (start, end) in enumerate(spans, 1):
        is_cut = end - start > len(heads[number - 1])
        if is_cut and number not in row_lines:  # the rest of it would go unread
            raise Irregular("")
    rows = []
    count = 0
    between = re.escape(section.delimiter) if section.is_delimited else r"\s"
    for number, label, first_values in zip(section.lines, section.labels, section.rows):
        start, end = spans[number - 1]
        if label:
            start += _label_length(label, heads[number - 1])
        parts = []
        for piece in pieces(text, between, start, end):
            if (part := _loaded([_tidied(piece, section)], section)) is None:
                raise Irregular(f"; line {number} holds more than numbers")
            parts.append(part.ravel())
            count += part.size
            check_count(count // 2)  # half of them may be times
        rows.append(np.concatenate(parts))
        if len(rows[-1]) != len(rows[0]):
            raise Irregular(f"; line {number} is not as long as line {section.lines[0]}")
        if not np.array_equal(rows[-1][: len(first_values)], first_values):
            raise Irregular("")
    return section, np.array(rows)


def _label_length(label: str, line: str) -> int:
    """Return how many characters the label and its punctuation take at the start of the line."""
    found = re.match(rf'"?{re.escape(label)}[":= ]*[,;\t]?', line)
    return found.end() if found else 0


def _first_bad_line(lines: list[str], section: TitledRows, width: int) -> int:
    """Return the index of the first line that numpy cannot load, by bisection."""

    def fails(last: int) -> bool:
        return _loaded(lines[: last + 1], section, width) is None

    return bisect.bisect(range(len(lines)), False, key=fails)


def _start_of(head: str, length: int) -> str:
    """Return the head of a line of this length, without a cell that is cut in two."""
    if len(head) == length:
        return head
    last_gap = max(head.rfind(mark) for mark in ",; \t")
    return head[: max(last_gap, 0)]


def _one_section(lines: Iterable[str], decimal_comma: bool) -> TitledRows:
    try:
        first, *others = sections("\n".join(lines), decimal_comma)
    except InputError:
        raise Irregular("") from None
    if others:
        raise Irregular("; it has several titles")
    return first


def _tidied(text: str, section: TitledRows) -> str:
    """Return the text as numpy wants it: decimal points, j for i, no delimiter at an end."""
    mark = section.delimiter
    if mark != ",":
        text = text.replace(",", ".")
    return text.replace("i", "j").replace(f"{mark}\n", "\n").removesuffix(mark)


def _loaded(lines: list[str], section: TitledRows, width: int = 0) -> NDArray[Any] | None:
    """Return the lines' values, or None unless each is blank or is `width` finite numbers.

    A `width` of 0 allows any number.
    """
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
