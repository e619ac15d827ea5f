"""Tables of plain text, and CSV."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, check_count, check_shape, listed
from ._bulk import Irregular, bulk_table
from ._cells import header_cells, is_units_row, names_i_and_q
from ._lines import Row, TitledRows, sections
from ._time import UNEVEN, counts_up, first_uneven, is_time, may_be_index, rises

_MOST_IRREGULAR = 64 << 20  # characters


@dataclass
class _Table:
    values: NDArray[Any]
    row_labels: list[str]  # empty, or one for each
    column_labels: list[str]

    def transposed(self) -> "_Table":
        return _Table(self.values.T, self.column_labels, self.row_labels)


def read_table(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return a block for the rows under each title."""
    # A sample takes three commas at most: its row may have a time, and end in a comma.
    check_count(max(text.count(","), text.count("\n")) // 3)
    try:
        section, values = bulk_table(text, options.decimal_comma)
        return [_rectangular(name, section, values)]
    except Irregular as where:
        if len(text) > _MOST_IRREGULAR:
            limit = f"the limit of {_MOST_IRREGULAR >> 20} MB"
            raise InputError(
                f"it is past {limit} for text that is not a plain table{where}"
            ) from None
    check_count(max(map(text.count, ",;\t")) // 2)
    return [_block(name, section) for section in sections(text, options.decimal_comma)]


def _skipped_notes(section: TitledRows) -> list[str]:
    titles = listed(map(brief, dict.fromkeys(section.skipped)))
    return [f"skipped {titles}"] if titles else []


def _title(section: TitledRows) -> str:
    return section.title.strip(' :="')[:1000]


def _block(name: str, section: TitledRows) -> Block:
    rows = section.rows
    check_shape((sum(map(len, rows)),))
    if _has_header_of_indices(rows):
        rows = rows[1:]
        section.labels = section.labels[1:]
        section.skipped.append("a row of indices")
    odd = next((k for k, row in enumerate(rows) if len(row) != len(rows[0])), None)
    if odd is None:
        return _rectangular(name, section, np.array(rows))
    lines = section.lines
    ragged = (
        f"{name}: line {lines[odd]} has {len(rows[odd])} values, but line {lines[0]} has "
        f"{len(rows[0])}; make them equal, or give --layout joined if they are one sequence"
    )
    values = np.array([value for row in rows for value in row])
    notes = _skipped_notes(section)
    return Block(name, values, notes, lines=True, ragged=ragged, label=_title(section))


def _has_header_of_indices(rows: list[Row]) -> bool:
    """Return whether the first row numbers the columns, and a first column the other rows."""
    header, *body = rows
    if len(body) < 2 or any(len(row) != len(header) + 1 for row in body):
        return False
    return counts_up(np.array(header)) and counts_up(np.array([row[0] for row in body]))


def _rectangular(name: str, section: TitledRows, values: NDArray[Any]) -> Block:
    """Return rows of one length as a block, without their times or indices."""
    notes = _skipped_notes(section)
    names = _column_labels(section, values.shape[1])
    table = _Table(values, section.labels if all(section.labels) else [], names)
    table = _without_time(table, "row", notes)
    table = _without_time(table.transposed(), "column", notes).transposed()
    block = Block(name, table.values, notes, lines=True, run=section.run)
    block.row_labels = table.row_labels
    block.column_labels = table.column_labels
    if len(table.column_labels) == 1:
        block.label = table.column_labels[0]
    elif not names:
        block.label = _title(section)
    is_even = table.values.shape[1] % 2 == 0
    if is_even and names_i_and_q(section.title) and not table.values.imag.any():
        block.kind = "iq"
    return block


def _column_labels(section: TitledRows, width: int) -> list[str]:
    """Return the names in the nearest line above that has one for each column."""
    has_row_labels = any(section.labels)
    delimiter = section.delimiter if section.is_delimited or width == 1 else None
    for line in reversed(section.above):
        names = header_cells(line, delimiter)
        if has_row_labels and len(names) == width + 1:
            names = names[1:]
        if len(names) == width and not is_units_row(names):
            return [name.strip(':="') for name in names]
    return []


def _without_time(table: _Table, axis: str, notes: list[str]) -> _Table:
    """Drop the rows that are times or indices. `axis` is what they are in the file."""
    values = table.values
    labels = table.row_labels
    if len(values) < 2 or values.shape[1] < 2:
        return table
    times = []
    for k, label in enumerate(labels or [""]):  # with no labels, only the first may be one
        if _is_time(values[k], label, is_first=k == 0, others=len(values) - 1):
            if (at := first_uneven(values[k].real)) is not None:
                raise InputError(f"{axis} {k + 1}, at its value {values[k, at].real:g}: {UNEVEN}")
            notes.append(f"skipped the time {axis} {brief(label) if label else k + 1}")
            times.append(k)
        elif k == 0 and _are_indices(values[0], values[1:]):
            notes.append(f"skipped a {axis} of indices")
            times.append(k)
    if not times or len(times) == len(values):
        return table
    kept = sorted(set(range(len(values))) - set(times))
    rest = values[1:] if times == [0] else values[kept]  # a slice needs no copy
    return _Table(rest, [labels[k] for k in kept] if labels else [], table.column_labels)


def _is_time(values: NDArray[Any], label: str, is_first: bool, others: int) -> bool:
    if is_time(label):  # the word may also be the end of a title
        ascends = len(values) > 2 and (np.diff(values[:100].real) > 0).all()
        has_many_levels = len(np.unique(values[:100])) > 16
        return bool(ascends or rises(values) or (is_first and has_many_levels))
    # A ramp of phases is a row of the Fourier matrix, which needs as many sequences as samples.
    if len(values) <= others + 1:
        return False
    if may_be_index(label):
        return (len(values) > 3 and counts_up(values)) or rises(values)
    return is_first and not counts_up(values) and rises(values)


def _are_indices(first: NDArray[Any], rest: NDArray[Any]) -> bool:
    """Return whether the first row holds indices, which can look just like phases.

    They are indices if the other rows are signed samples, or if they count beyond all other values.
    """
    if not counts_up(first):
        return False
    rest_are_samples = (rest.real < 0).any() and rest.all()
    if rest_are_samples and (first[0] == 0 or len(first) > 2):
        return True
    is_long = len(first) > 4 and len(first) > 2 * abs(rest).max() + 1
    is_wide = len(first) > len(rest) + 1
    return bool(is_long or (is_wide and rises(first)))
