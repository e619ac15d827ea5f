"""Tables with a header, such as oscilloscopes and logic analysers export."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, is_unknown, listed
from ._cells import names_i_and_q
from ._decimals import plain_reals
from ._header import Header, capture_header, named_header
from ._names import Named, Names, range_width
from ._rows import Rows, read_rows
from ._signals import Samples, Signal
from ._time import UNEVEN, first_uneven, is_time

# Vivado's ILA gives one of these for each column, on the line below the names.
_RADICES = {"BINARY": 2, "OCTAL": 8, "HEX": 16, "UNSIGNED": 10, "SIGNED": 10}


def read_columns(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return a block for each column that `--column` names, or else one of all the channels."""
    header = _find_header(text, options)
    names = Names(header.names)
    times = header.times
    data = _data_columns(header, names, options)
    valid = [names.find(column, "column") for column in options.valid]
    for column in data:
        if column.places[0] in times and is_time(column.title):
            raise InputError(f"{column.title} is the time, not samples; {names.held('column')}")
    places = [place for column in data + valid for place in column.places]
    # Only the first counts: a second may be an address, or start again with each window.
    time_column = _Times(header, times[0]) if times and times[0] not in places else None

    signals = [_signal(column, header, options) for column in data]
    samples = Samples("column", signals, [column.title for column in valid], options)
    notes = [f"skipped {listed(map(brief, header.above), 2)}"] if header.above else []
    all_rows = read_rows(text, header, [*places, *times[:1]], notes)
    if time_column:
        all_rows = _without_empty_ends(all_rows, places)
    for rows in all_rows:
        samples.add(_cells(rows, data), _cells(rows, valid), rows.where)
        if time_column:
            time_column.add(rows)
    if time_column and samples.count:
        notes.append(time_column.checked(options))
    blocks = samples.blocks(name)
    if not options.column:
        blocks = [_table(name, blocks, header)]
    for block in blocks:
        block.notes += notes
    return blocks


def _find_header(text: str, options: ReadOptions) -> Header:
    wanted = [*options.column, *options.valid]
    if not wanted and (header := capture_header(text)):
        return header
    return named_header(text, wanted)


def _data_columns(header: Header, names: Names, options: ReadOptions) -> list[Named]:
    """Return the columns that `--column` names, or else all that hold samples."""
    if options.column:
        return [names.find(column, "column") for column in options.column]
    skipped = {*header.times, *header.remarks}
    channels = []
    for place, name in enumerate(header.names):
        is_unused = not name and (header.has_settings or not any(header.column(place)))
        if place not in skipped and not is_unused:
            channels.append(Named(name, [place]))
    has_words = header.is_from_analyser or any(map(range_width, header.names))
    if has_words or options.valid or not channels:
        raise InputError(f"choose with --column; {names.held('column')}")
    return channels


def _signal(column: Named, header: Header, options: ReadOptions) -> Signal:
    """Return a column's width and radix, as far as the header and the flags give them."""
    title = column.title
    place = column.places[0]
    if len(column.places) > 1:
        return Signal(title, len(column.places), radix=2)
    label = header.radices[place] if place < len(header.radices) else ""
    if header.radices and label not in _RADICES and not options.radix:
        fix = "export it as HEX, or give --radix"
        raise InputError(f"{title} is exported as {brief(label)}; {fix}")
    radix = options.radix or _RADICES.get(label)
    return Signal(title, range_width(title), radix, is_signed=label == "SIGNED")


def _cells(rows: Rows, columns: Sequence[Named]) -> list[list[str]]:
    """Return the cells of each column. Those of a vector that is stored bit by bit are joined."""
    found = []
    for title, places in columns:
        bits = [rows.columns[place] for place in places]
        if len(bits) == 1:
            found.append(bits[0])
            continue
        distinct = set(itertools.chain.from_iterable(bits))
        if not all(cell in "01" or is_unknown(cell) for cell in distinct):
            raise InputError(f"the columns of {title} are not one bit each; name one of them")
        found.append(["".join(digits) for digits in zip(*bits)])
    return found


def _without_empty_ends(all_rows: Iterable[Rows], places: Sequence[int]) -> Iterator[Rows]:
    """Drop the empty rows that an oscilloscope writes round what it has acquired."""
    has_started = False
    empty_line = 0  # the first empty row after the samples have started
    for rows in all_rows:
        columns = [rows.columns[place] for place in places]
        if all(columns[0]) and not empty_line:
            has_started = has_started or bool(rows.lines)
            yield rows
            continue
        kept = []
        for row, cells in enumerate(zip(*columns)):
            if not any(cells):
                if has_started and not empty_line:
                    empty_line = rows.lines[row]
            elif empty_line:
                raise InputError(f"line {empty_line}: a cell is empty; export a run with no gaps")
            else:
                has_started = True
                kept.append(row)
        yield Rows(
            [rows.lines[row] for row in kept],
            {place: [cells[row] for row in kept] for place, cells in rows.columns.items()},
        )


def _table(name: str, columns: Sequence[Block], header: Header) -> Block:
    """Return the channels side by side, as one block."""
    labels = [column.label for column in columns]
    if any(column.word_bits for column in columns):
        raise InputError(f"choose with --column; {Names(header.names).held('column')}")
    arrays = [column.values[:, None] for column in columns]
    values = np.hstack(arrays) if len(arrays) > 1 else arrays[0]
    block = Block(name, values, list(columns[0].notes), lines=True, column_labels=labels)
    if remarks := [header.names[place] for place in header.remarks if header.names[place]]:
        block.notes.append(f"skipped the text in {listed(remarks)}")
    if len(labels) == 1:
        block.label = labels[0]
    if len(values) <= len(labels):
        block.layout = "columns"
    if len(labels) % 2 == 0 and names_i_and_q(",".join(labels)) and not values.imag.any():
        block.kind = "iq"
    return block


class _Times:
    """A column of times or indices, kept to see that each row is one sample."""

    def __init__(self, header: Header, place: int) -> None:
        self.place = place
        self._header = header
        self._lines: list[Sequence[int]] = []
        self._times: list[NDArray[np.float64]] = []
        self._are_numbers = True

    def add(self, rows: Rows) -> None:
        """Keep the times of these rows, as long as all of them are numbers."""
        times = plain_reals(rows.columns[self.place]) if self._are_numbers else None
        if times is None:
            self._are_numbers = False
        else:
            self._times.append(times)
            self._lines.append(rows.lines)

    def checked(self, options: ReadOptions) -> str:
        """Check that the times are evenly spaced, and return the note for the report."""
        title = self._header.names[self.place]
        note = f"skipped the time column {brief(title)}"
        if not self._are_numbers:
            if self._holds_only_changes():
                raise InputError(f"{title}: each row is a change, so {UNEVEN}")
            return f"{note}, whose spacing is not checked"
        times = np.concatenate(self._times)
        self._times.clear()
        if (row := first_uneven(times)) is None:
            return note
        # A test bench may print a line for each beat of a stream that has gaps.
        is_log = bool(options.column) and (times == np.round(times)).all()
        if options.valid and is_time(title):
            is_log = False  # a log with a valid has a line for every clock
        if is_log and not self._header.has_units and not self._holds_only_changes():
            return f"{note}, which is not evenly spaced: each row is taken as one sample"
        all_lines = itertools.chain.from_iterable(self._lines)
        line = next(itertools.islice(all_lines, row, None))
        raise InputError(f"line {line}: {title}: {UNEVEN}")

    def _holds_only_changes(self) -> bool:
        """Return whether the signals have a few levels, and no row repeats the one above."""
        header = self._header
        others = sorted(set(range(len(header.names))) - set(header.times))
        columns = [header.column(place)[:-1] for place in others]  # the last row marks the end
        repeats = any(above == below for above, below in itertools.pairwise(zip(*columns)))
        return not repeats and all(len(set(column)) <= 3 for column in columns)
