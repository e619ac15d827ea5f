"""The cells below a header, some rows at a time."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...support import InputError, brief
from ._cells import cells, header_cells, is_blank, may_be_sample
from ._header import Header
from ._pieces import pieces

_COMMENT = re.compile(r"#(?![^\s,;]+[!?]|N/A)|//|```")  # but not a spreadsheet's #DIV/0!


class Rows(NamedTuple):
    """Some rows of a table: their line numbers, and the cells of the wanted columns."""

    lines: Sequence[int]
    columns: dict[int, list[str]]  # by their places

    def where(self, row: int) -> str:
        return f"line {self.lines[row]}: "


def read_rows(text: str, header: Header, places: Sequence[int], notes: list[str]) -> Iterator[Rows]:
    """Yield the cells of the columns at `places`.

    Blank lines, comments and a repeated header are left out. A footer is mentioned in `notes`.
    """
    start = 0
    for _ in range(header.first):
        start = text.find("\n", start) + 1 or len(text)
    end = len(text) - 1 if text.endswith("\n") else len(text)
    width = len(header.names)
    next_line = header.first + 1
    footer = None  # the number and the text of its first line
    for piece in pieces(text, "\n", start, end):
        lines = range(next_line, next_line + piece.count("\n") + 1)
        next_line = lines.stop
        if not footer and (columns := _regular(piece, header, places)):
            yield Rows(lines, columns)
            continue
        rows = []
        numbers = []
        for number, line in zip(lines, piece.split("\n")):
            if is_blank(line) or _COMMENT.match(line):
                continue
            row = cells(line, header.delimiter)
            if _is_text(row, width):
                footer = footer or (number, line)
            elif footer:
                footer_line, footer_text = footer
                raise InputError(
                    f"line {footer_line}: {brief(footer_text)} is not a row of numbers; "
                    "remove it, or start it with #"
                )
            elif len(row) < width or any(row[width:]):
                raise InputError(
                    f"line {number} has {len(row)} cells, and the header {width}; "
                    "complete or remove that line"
                )
            elif not _repeats_header(line, row, header):
                rows.append(row)
                numbers.append(number)
        yield Rows(numbers, {place: [row[place] for row in rows] for place in places})
    if footer:
        notes.append(f"skipped the text from line {footer[0]} on")


def _regular(piece: str, header: Header, places: Sequence[int]) -> dict[int, list[str]] | None:
    """Split the usual case quickly: each line is a row, with as many cells as the others.

    Return None if the piece needs a closer look.
    """
    delimiter = header.delimiter
    width = len(header.names)
    if not delimiter or any(mark in piece for mark in '"#/`'):
        return None
    octets = np.frombuffer(f"{piece}\n".encode(), np.uint8)
    cell_ends = octets[(octets == ord(delimiter)) | (octets == ord("\n"))]
    last_cells = np.flatnonzero(cell_ends == ord("\n"))
    cells_per_line = np.diff(last_cells, prepend=-1)
    step, *others = np.unique(cells_per_line).tolist()
    if others or step < width:
        return None
    flat = piece.replace("\n", delimiter).split(delimiter)
    if " " in piece or "\t" in piece:
        flat = list(map(str.strip, flat))
    columns = {place: flat[place::step] for place in places}
    has_more = any(any(flat[place::step]) for place in range(width, step))
    has_empty = not all(map(all, columns.values()))
    name = header.names[places[0]]
    has_header = not name.isdecimal() and name in columns[places[0]]
    return None if has_more or has_empty or has_header else columns


def _is_text(row: Sequence[str], width: int) -> bool:
    """Return whether it is a line of words, and not a row with a damaged cell."""
    is_as_wide = len(row) >= width and bool(row[width - 1])
    if is_as_wide or not row or not re.match(r"[^\W\d]{3}", row[0]):
        return False
    return not may_be_sample(row[0])


def _repeats_header(line: str, row: Sequence[str], header: Header) -> bool:
    if row[0] != header.names[0] or row[0].isdecimal():
        return False
    return header_cells(line, header.delimiter) == header.names
