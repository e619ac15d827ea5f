"""A line of a table as cells, and the kinds of line that hold no samples."""

import csv
import re
from collections.abc import Sequence

from ...support import InputError, brief
from ..blocks import REAL, is_iq, is_unknown, parse_word

# What a spreadsheet or a program writes where a number should be. It is never a title.
BAD_NUMBER = re.compile(r"(?i)[-+]?(nan|inf|infinity|\u221e)|n/a|#.*|[0-9.]+-|[xz]{2,}")

_NUMBER = re.compile(rf"[-+]?{REAL}")
_UNIT = re.compile(
    r"(?i)\([^0-9()]*\)|\[[^0-9\[\]]*\]|-+|[pnu\u03bcm]?[sv]|[mu]a|dbm?|secs?|seconds?|volts?"
    r"|amperes?|watts?|sequence|samples?|lsb|counts?|a\.u\."
)
_IQ_HEADER = re.compile(r"(?i)\b(i|re|real)\w?\b.*\b(q|im|imag)\w?\b")


def delimiter_of(line: str) -> str | None:
    """Return the mark between a line's cells, or None for spaces."""
    return next((mark for mark in "\t;," if mark in line), None)


def cells(line: str, delimiter: str | None) -> list[str]:
    """Return a line's cells, with quotes and the spaces round them taken off."""
    if delimiter is None:
        return line.split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise InputError(f"{brief(line)} is not a row of cells; check its quotes") from None
    return [cell.strip() for cell in row]


def filled_cells(line: str, delimiter: str | None) -> list[str]:
    """Return a line's cells without the empty ones at its end."""
    row = cells(line, delimiter)
    while row and not row[-1]:
        row.pop()
    return row


def header_cells(line: str, delimiter: str | None) -> list[str]:
    """Return a header's names. It may be a comment, but a cell of only `#` is a name."""
    if not line.startswith(f"#{delimiter}"):
        line = line.lstrip("#%/ ") if line.startswith("//") else line.lstrip("#% ")
    return filled_cells(line.rstrip(",;"), delimiter)


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;"')


def number_in(cell: str) -> float | None:
    """Return a cell's real value, or None. A comma is a decimal point."""
    cell = cell.replace(",", ".")
    return float(cell) if len(cell) < 200 and _NUMBER.fullmatch(cell) else None


def may_be_sample(cell: str) -> bool:
    """Return whether a cell of letters may stand for a sample, as `NaN`, `ff` and `xx` do."""
    return bool(BAD_NUMBER.fullmatch(cell) or parse_word(cell, 16) or is_unknown(cell))


def is_units_row(row: Sequence[str]) -> bool:
    """Return whether it is a row such as `(ns),(V)` or `second,Volt`, or of dashes."""
    known = any(map(_UNIT.fullmatch, row))
    return known and not any(re.search("[0-9]", cell) or BAD_NUMBER.fullmatch(cell) for cell in row)


def names_i_and_q(header: str) -> bool:
    """Return whether a header names I and then Q."""
    if _IQ_HEADER.search(header[:1000]):
        return True
    names = re.findall(r"[^\s,;\"]+", header[-1000:])
    return len(names) > 1 and is_iq(names[-2], names[-1])
