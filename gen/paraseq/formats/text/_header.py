"""Find the line that names a table's columns, below whatever an instrument writes above it."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import is_unknown, listed, parse_word
from ._cells import (
    cells,
    delimiter_of,
    filled_cells,
    header_cells,
    is_blank,
    is_units_row,
    may_be_sample,
    number_in,
)
from ._lines import sections
from ._names import Names
from ._pieces import first_lines
from ._time import counts_up, is_time, may_be_index, rises

_MOST_LINES = 3000  # a segmented capture has a line for each segment above its header
_MOST_CHARACTERS = 4 << 20
_MOST_TITLES = 100
_MOST_TRIES = 20  # lines of a preamble that look like a header
_STARTS_WITH_A_NUMBER = re.compile(r'[ \t"]*[-+.]{0,2}[0-9]')
_STAMP = re.compile(r"[0-9]{1,4}[-/:.][0-9]{1,2}[-/:.][0-9]")  # a date, or a time of day


@dataclass
class Header:
    """A table's column names, with its first rows and what stands above it."""

    names: list[str]
    delimiter: str | None
    first: int  # the line below the names and their units, from 0
    rows: list[list[str]]  # the first few hundred from there
    above: Sequence[str] = ()  # the lines of the preamble
    radices: list[str] = field(default_factory=list)  # Vivado's, one for each column
    has_units: bool = False
    has_settings: bool = False  # whether the columns with no name hold the settings

    @property
    def times(self) -> list[int]:
        """The places of the columns that hold times or indices."""
        return [place for place in range(len(self.names)) if self._is_time_or_index(place)]

    @property
    def remarks(self) -> list[int]:
        """The places of the columns that hold text."""
        return [place for place in range(len(self.names)) if _are_remarks(self.column(place))]

    @property
    def is_from_analyser(self) -> bool:
        """Whether a logic analyser wrote it, with many signals beside the samples."""
        signs = r"(?i)sample in buffer|time unit:"
        return bool(self.radices) or any(re.match(signs, name) for name in self.names)

    def column(self, place: int) -> list[str]:
        """Return a column's cells in the first rows."""
        return [row[place] for row in self.rows if place < len(row)]

    def numbers(self, place: int) -> NDArray[np.float64]:
        """Return a column's values, up to the first cell that is not a number."""
        values = map(number_in, self.column(place))
        return np.array(list(itertools.takewhile(lambda value: value is not None, values)))

    def _is_time_or_index(self, place: int) -> bool:
        if self._is_named_time(place):
            return True
        is_candidate = place == 0 or may_be_index(self.names[place])
        return is_candidate and rises(self.numbers(place))

    def _is_named_time(self, place: int) -> bool:
        if not is_time(self.names[place]) or not (column := self.column(place)):
            return False
        # Among spaces the word may be part of a title, such as "chips over time".
        if self.delimiter is None:
            return len(np.unique(self.numbers(place))) > 4
        return number_in(column[0]) is not None or bool(_STAMP.match(column[0]))


def capture_header(text: str) -> Header | None:
    """Return the header of an instrument's export, or None if it is a plain table."""
    lines = first_lines(text, _MOST_LINES, _MOST_CHARACTERS)
    if header := _tektronix(lines) or _sigrok(lines) or _rigol(lines):
        return header
    header = _by_names(lines) or _by_values(lines)
    if header and _is_indexed_table(header, lines):
        return None
    return header


def _is_indexed_table(header: Header, lines: Sequence[str]) -> bool:
    """Return whether it is only a typed table, with titles and a column of indices."""
    indices = header.numbers(0)
    if header.is_from_analyser or header.times != [0]:
        return False
    if len(indices) == 0 or not counts_up(indices):
        return False
    try:
        found = sections("\n".join(lines[: header.first + 100]))
    except InputError:
        return False
    table = found[0]
    is_rectangular = len({len(row) for row in table.rows}) == 1
    return table.lines[0] > header.first and is_rectangular


def named_header(text: str, wanted: Sequence[str]) -> Header:
    """Return the header that has all the wanted columns."""
    capture = capture_header(text)
    if capture and all(map(Names(capture.names).matches, wanted)):
        return capture
    lines = first_lines(text, _MOST_LINES, _MOST_CHARACTERS)
    candidates = []
    widest = Names([])  # to list in the error, if no line has them all
    for number, line in enumerate(lines[:_MOST_TITLES]):
        own_delimiter = delimiter_of(line)
        # A line with no delimiter is one name, or several with spaces between them.
        delimiters = [own_delimiter] if own_delimiter else [",", None]
        for delimiter in delimiters:
            names = Names(header_cells(line, delimiter))
            widest = max(widest, names, key=lambda some: len(some.names))
            if all(map(names.matches, wanted)):
                header = _header_at(lines, number, delimiter)
                first_column = names.matches(wanted[0])[0]
                if _has_samples(header, first_column.places[0]):
                    return header
                candidates.append(header)
    if candidates:
        return candidates[0]  # reading it will name the line at fault
    held = Names(capture.names) if capture else widest
    missing = [name for name in wanted if not held.matches(name)] or wanted
    raise InputError(f"it has no column {listed(map(brief, missing))}; {held.held('column')}")


def _header_at(lines: Sequence[str], number: int, delimiter: str | None) -> Header:
    """Return the header whose names are on this line, with the radices or units below."""
    header = Header(header_cells(lines[number], delimiter), delimiter, number + 1, [])
    header.above = [line for line in lines[:number] if not is_blank(line)]
    for below, line in enumerate(lines[number + 1 : number + 5], number + 1):
        row = cells(line, delimiter)
        if any(cell.startswith("Radix - ") for cell in row):
            header.radices = [cell.removeprefix("Radix - ") for cell in row]
        elif is_units_row(row) and not _has_signs(lines[below + 1 : below + 9], delimiter):
            header.has_units = True
        elif not is_blank(line):
            break
        header.first = below + 1
    header.rows = _rows(lines, header.first, delimiter)
    return header


def _rows(lines: Sequence[str], first: int, delimiter: str | None) -> list[list[str]]:
    """Return the cells of some hundred rows from line `first` on."""
    filled = (line for line in lines[first : first + 500] if not is_blank(line))
    return [cells(line, delimiter) for line in filled if not line.startswith(("#", "//"))]


def _has_signs(lines: Sequence[str], delimiter: str | None) -> bool:
    """Return whether chips are written as + and -, so that a row of dashes is chips too."""
    return any("+" in cells(line, delimiter) for line in lines)


def _has_samples(header: Header, place: int) -> bool:
    if not header.rows or len(header.rows[0]) < len(header.names):
        return False
    cell = header.rows[0][place]
    return bool(re.match(r"[-+.(0-9]|$", cell) or parse_word(cell, 16) or is_unknown(cell))


def _has_values(lines: Sequence[str]) -> bool:
    """Return whether some line is a key and its value, such as `Record Length,1000`."""
    return any(re.search(r"[,;\t][ \"]*[-+.]?[0-9]", line) for line in lines)


def _are_remarks(column: Sequence[str]) -> bool:
    return any(column) and all(_is_remark(cell) for cell in column if cell)


def _is_remark(cell: str) -> bool:
    starts_with_letters = bool(re.match(r"[^\W\d_]{2}", cell))
    return starts_with_letters and not may_be_sample(cell)


def _titles(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield the numbers and texts of the lines up to the first few rows of numbers."""
    rows = 0
    for number, line in enumerate(lines):
        if not is_blank(line):
            rows = rows + 1 if _STARTS_WITH_A_NUMBER.match(line) else 0
            if rows > 3:
                return
            yield number, line


def _by_names(lines: Sequence[str]) -> Header | None:
    """Find a header with a name for the time, or with a column of remarks beside the numbers."""
    last_title = None  # the last line of cells with no number among them
    tries = 0
    for number, line in _titles(lines):
        delimiter = delimiter_of(line)
        names = header_cells(line, delimiter)
        has_time = len(names) > 1 and any(is_time(name) or may_be_index(name) for name in names)
        has_radices = number + 1 < len(lines) and "Radix - " in lines[number + 1]
        if tries < _MOST_TRIES and (has_time or has_radices):
            tries += 1
            header = _header_at(lines, number, delimiter)
            is_as_wide = header.rows and len(header.rows[0]) >= len(names)
            if header.radices or (is_as_wide and header.times):
                return _with_sources(header)
        if delimiter and not re.search(r"(^|[,;\t])[ \"]*[-+.]?[0-9]", line):
            last_title = number, delimiter
    if last_title and (header := _header_at(lines, *last_title)).rows:
        is_table = {len(row) for row in header.rows} == {len(header.names)}
        starts_with_numbers = all(re.match("[-+.(0-9]", cell) for cell in header.column(0))
        if is_table and starts_with_numbers and header.remarks:
            return header
    return None


def _by_values(lines: Sequence[str]) -> Header | None:
    """Find a preamble, and then rows whose first column is a time, whatever its name."""
    letter = re.compile("(?i)(?![eij])[a-z]")  # those three may be part of a number
    titles = [number for number, line in _titles(lines) if letter.search(line)]
    if not titles:
        return None
    last = titles[-1]
    is_damaged_row = _STARTS_WITH_A_NUMBER.match(lines[last])
    if is_damaged_row or not _has_values(lines[: last + 1]):
        return None
    delimiter = delimiter_of("".join(lines[last + 1 : last + 4]))
    header = _header_at(lines, last, delimiter)
    if not rises(header.numbers(0)):
        return None
    width = max(len(filled_cells(line, delimiter)) for line in lines[header.first :][:20])
    if len(header.names) == width and not _has_values([lines[last]]):
        channels = header.names[1:]
    else:  # the last title belongs to the preamble, so the channels get numbers
        header.above = [*header.above, lines[last]]
        channels = [str(place) for place in range(1, width)]
    header.names = ["time", *channels]
    return header if width > 1 else None


def _with_sources(header: Header) -> Header:
    """Name the channels as Siglent does: `Source,CH1,CH2` above `Second,Volt,Volt`."""
    sources = filled_cells(header.above[-1], header.delimiter) if header.above else []
    if sources[:1] == ["Source"] and len(sources) == len(header.names):
        header.names[1:] = sources[1:]
    return header


def _tektronix(lines: Sequence[str]) -> Header | None:
    """Find the layout of Tektronix's TDS and TBS models, which has no line of names.

    Each channel takes six columns: three of settings, the time, the samples, and an empty one.
    """
    if not re.match(r'"?Record Length', lines[0]):
        return None
    delimiter = delimiter_of(lines[0])
    rows = _rows(lines, 0, delimiter)
    width = len(filled_cells(lines[0], delimiter))
    if width % 6 != 5 or number_in(rows[0][3]) is None:
        return None
    sources = next((row[1::6] for row in rows if row[0] == "Source"), [])
    names = []
    for k in range(width // 6 + 1):
        channel = sources[k] if k < len(sources) else str(k + 1)
        names += ["", "", "", "time", channel, ""]
    return Header(names[:-1], delimiter, 0, rows, has_settings=True)


def _rigol(lines: Sequence[str]) -> Header | None:
    """Find Rigol's header. It ends in `Start,Increment` or `t0 = ...`, with no such columns."""
    found = re.search(r'(?i)[,;\t][ "]*(start[ ",;\t]+increment|t0 ?=)', lines[0][:1000])
    if not found:
        return None
    delimiter = found[0][0]
    first = 1 if "=" in found[0] else 2  # the start and the increment are on the row of units
    names = cells(lines[0][: found.start()], delimiter)
    if names[0] == "X":
        names[0] = "time"
    return Header(names, delimiter, first, _rows(lines, first, delimiter), has_units=True)


def _sigrok(lines: Sequence[str]) -> Header | None:
    """Find sigrok's channels, which a comment names. Its header may say only `logic`."""
    comments = list(itertools.takewhile(lambda line: line.startswith((";", "META ")), lines))
    listing = re.search(r"(?m)^; Channels \(\d+/\d+\): (.+)", "\n".join(comments))
    if not listing or not (rows := _rows(lines, len(comments), ",")):
        return None
    names = cells(listing[1], ",")
    first = len(comments)
    if len(rows[0]) == len(names) + 1:
        names.insert(0, "time")
    repeats_names = rows[0][-len(names) :] == names
    has_text = any(number_in(cell) is None for cell in rows[0])
    if repeats_names or has_text:  # a header, which is skipped
        first = next(k for k in range(first, len(lines)) if not is_blank(lines[k])) + 1
    return Header(names, ",", first, _rows(lines, first, ","), comments)
