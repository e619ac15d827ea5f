"""Samples from the cells of some columns or signals, in the rows that are valid."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, WordList, check_count, is_unknown, listed
from ._cells import number_in
from ._decimals import DecimalList
from ._names import without_range

Cells = list[str]


@dataclass(frozen=True)
class Signal:
    """How the cells of a column or a signal are to be read."""

    title: str
    width: int | None = None
    radix: int | None = None  # None if the file does not say
    is_signed: bool = False


class Samples:
    """Collects a file's samples: call `add` for some rows at a time, and then `blocks`.

    `what` is "column" or "signal", for messages. `valid` names the signals that mark a row as
    valid.
    """

    def __init__(
        self, what: str, data: Sequence[Signal], valid: Sequence[str], options: ReadOptions
    ) -> None:
        self.count = 0
        self._what = what
        self._data = data
        self._valid = valid
        self._options = options
        self._lists: list[WordList | DecimalList] = []
        self._not_valid = 0  # rows that a valid leaves out
        self._valid_unknown = 0  # cells of a valid that are x or z
        self._data_unknown = 0  # rows at the start whose samples are x or z

    def add(
        self, data: Sequence[Cells], valid: Sequence[Cells], where: Callable[[int], str]
    ) -> None:
        """Add the cells of each signal. `where` starts a message about a row, as "line 3: "."""
        rows: Sequence[int] = range(len(data[0]))
        if valid:
            rows = self._valid_rows(valid, where)
        elif not self.count:
            rows = self._known_rows(data)
        if not rows:
            return
        if len(rows) < len(data[0]):
            data = [[column[row] for row in rows] for column in data]
        self.count += len(rows)
        check_count(self.count * len(data))
        if not self._lists:
            self._lists = [self._list_for(signal, cells) for signal, cells in zip(self._data, data)]
        for values, column in zip(self._lists, data):

            def where_is(cell: str, column: Cells = column) -> str:
                return where(rows[column.index(cell)])

            values.add(column, where_is)

    def blocks(self, name: str) -> list[Block]:
        """Return a block for each signal."""
        if not self.count:
            if self._not_valid:
                raise InputError(
                    f"{listed(self._valid)}: in no row is each of these 1; check --valid"
                )
            if self._data_unknown:
                raise InputError("it holds no samples that are known: all are x or z")
            raise InputError("it holds no samples")
        notes = self._notes()
        blocks = []
        for signal, values in zip(self._data, self._lists):
            block = values.block(f"{name}: {signal.title}")
            block.label = without_range(signal.title)
            block.notes = notes + block.notes
            if signal.is_signed and not block.packed:
                block.kind = "samples"
            blocks.append(block)
        return blocks

    def _notes(self) -> list[str]:
        notes = [f"{self._what} {listed(signal.title for signal in self._data)}"]
        if self._valid:
            total = self.count + self._not_valid
            notes.append(f"{self.count:,} of {total:,} samples are valid by {listed(self._valid)}")
        if self._valid_unknown:
            notes.append(f"a valid is unknown {self._valid_unknown:,} times, and taken as 0")
        if self._data_unknown:
            notes.append(f"skipped {self._data_unknown:,} unknown samples at the start")
        return notes

    def _valid_rows(self, valid: Sequence[Cells], where: Callable[[int], str]) -> list[int]:
        """Return the rows in which every valid is 1."""
        rows = list(range(len(valid[0])))
        for title, column in zip(self._valid, valid):
            high = set()
            for cell, count in Counter(column).items():
                level = _level(cell)
                if level == 1:
                    high.add(cell)
                elif is_unknown(cell):
                    self._valid_unknown += count
                elif level != 0:
                    problem = f"{title} is {brief(cell)}, but a valid is 0 or 1; check --valid"
                    raise InputError(where(column.index(cell)) + problem)
            rows = [row for row in rows if column[row] in high]
        self._not_valid += len(valid[0]) - len(rows)
        return rows

    def _known_rows(self, data: Sequence[Cells]) -> range:
        """Return the rows after those at the start whose samples are all unknown.

        Registers are unknown until a reset, and an analyser's buffer until it is filled.
        """
        unknown = itertools.takewhile(lambda row: all(map(is_unknown, row)), zip(*data))
        first = sum(1 for _ in unknown)
        self._data_unknown += first
        return range(first, len(data[0]))

    def _list_for(self, signal: Signal, cells: Cells) -> WordList | DecimalList:
        radix = signal.radix or _shown_radix(set(cells), signal.width)
        return WordList(radix, self._options, signal.width) if radix else DecimalList()


def _level(cell: str) -> float | None:
    """Return the value of a valid's cell, or None if it is not a number."""
    if cell.lower() == "true":
        return 1
    if cell.lower() == "false":
        return 0
    return number_in(cell.removeprefix("0x"))


def _shown_radix(cells: set[str], width: int | None) -> int | None:
    """Return 2 or 16 if the digits leave no doubt about it, and else None.

    They do if they fill the signal's width, and could not be a decimal number.
    """
    if all(re.fullmatch("0x[0-9a-fA-F]+", cell) for cell in cells):
        return 16
    if not width or width == 1:
        return None
    if all(re.fullmatch(f"[01]{{{width}}}", cell) for cell in cells):
        return 2
    hex_digits = (width + 3) // 4
    is_padded = all(re.fullmatch(f"[0-9a-fA-F]{{{hex_digits}}}", cell) for cell in cells)
    if is_padded and any(re.search("^0.|[a-fA-F]", cell) for cell in cells):
        return 16
    return None
