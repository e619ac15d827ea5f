"""Tables of plain text, and CSV."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, check_count, check_shape, listed
from ._bulk import Irregular, bulk_table
from ._cells import header_cells, is_units_row, names_i_and_q
from ._lines import TitledRows, sections
from ._time import UNEVEN, counts, first_uneven, is_time, may_be_index, rises

_MOST_IRREGULAR = 64 << 20  # characters


@dataclass
class _Table:
    values: NDArray[Any]
    row_labels: list[str]  # empty, or one for each
    column_labels: list[str]

    def transposed(self) -> "_Table":
        return _Table(self.values.T, self.column_labels, self.row_labels)


def read_table(name: str, text: str, options: ReadOptions) -> list[Block]:
    check_count(max(text.count(","), text.count("\n")) // 3)  # rows may have a time, and end in ','
    try:
        return [_rectangular(name, *bulk_table(text, options.decimal_comma))]
    except Irregular as where:
        if len(text) > _MOST_IRREGULAR:
            limit = f"the limit of {_MOST_IRREGULAR >> 20} MB"
            raise InputError(f"it is past {limit} for text that is no plain table{where}") from None
    check_count(max(map(text.count, ",;\t")) // 2)
    return [_block(name, section) for section in sections(text, options.decimal_comma)]


def _skipped(section: TitledRows) -> list[str]:
    titles = listed(map(brief, dict.fromkeys(section.skipped)))
    return [f"skipped {titles}"] if titles else []


def _title(section: TitledRows) -> str:
    return section.title.strip(' :="')[:1000]


def _block(name: str, section: TitledRows) -> Block:
    rows = section.rows
    check_shape((sum(map(len, rows)),))
    # A header of numbers is one cell short, beside a column of indices.
    short = len(rows) > 2 and {len(row) for row in rows[1:]} == {len(rows[0]) + 1}
    if short and counts(np.array(rows[0])) and counts(np.array([row[0] for row in rows[1:]])):
        rows, section.labels = rows[1:], section.labels[1:]
        section.skipped.append("a row of indices")
    if odd := next((k for k, row in enumerate(rows) if len(row) != len(rows[0])), 0):
        lines, values = section.lines, np.array([value for row in rows for value in row])
        ragged = (
            f"{name}: line {lines[odd]} has {len(rows[odd])} values, but line {lines[0]} has "
            f"{len(rows[0])}; make them equal, or give --layout joined if they are one sequence"
        )
        label = _title(section)
        return Block(name, values, _skipped(section), lines=True, ragged=ragged, label=label)
    return _rectangular(name, section, np.array(rows))


def _rectangular(name: str, section: TitledRows, values: NDArray[Any]) -> Block:
    notes, names = _skipped(section), _column_labels(section, values.shape[1])
    table = _Table(values, section.labels if all(section.labels) else [], names)
    table = _without_time(table, "row", notes)
    table = _without_time(table.transposed(), "column", notes).transposed()
    block = Block(name, table.values, notes, lines=True, run=section.run)
    block.row_labels, block.column_labels = table.row_labels, table.column_labels
    if len(table.column_labels) == 1:
        block.label = table.column_labels[0]
    elif not names:
        block.label = _title(section)
    is_even = table.values.shape[1] % 2 == 0
    if is_even and names_i_and_q(section.title) and not table.values.imag.any():
        block.kind = "iq"
    return block


def _column_labels(section: TitledRows, width: int) -> list[str]:
    """From the nearest line above the rows that has a name for each column, units aside."""
    has_row_labels = any(section.labels)
    for line in reversed(section.above):
        names = header_cells(
            line, section.delimiter if section.is_delimited or width == 1 else None
        )
        if has_row_labels and len(names) == width + 1:
            names = names[1:]
        if len(names) == width and not is_units_row(names):
            return [name.strip(':="') for name in names]
    return []


def _without_time(table: _Table, axis: str, notes: list[str]) -> _Table:
    """Without the rows that are times or indices. `axis` is what they are in the file."""
    values, labels = table.values, table.row_labels
    if len(values) < 2 or values.shape[1] < 2:
        return table
    times = []
    for k, label in enumerate(labels or [""]):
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
    rest = values[1:] if times == [0] else values[kept]
    return _Table(rest, [labels[k] for k in kept] if labels else [], table.column_labels)


def _is_time(values: NDArray[Any], label: str, is_first: bool, others: int) -> bool:
    if is_time(label):  # the word may also be the end of a title
        ascends = len(values) > 2 and (np.diff(values[:100].real) > 0).all()
        return bool(ascends or rises(values) or (is_first and len(np.unique(values[:100])) > 16))
    # A ramp of phases is a row of the Fourier matrix, which needs as many sequences as samples.
    if len(values) <= others + 1:
        return False
    if may_be_index(label) and len(values) > 3 and counts(values):
        return True
    return (may_be_index(label) or (is_first and not counts(values))) and rises(values)


def _are_indices(first: NDArray[Any], rest: NDArray[Any]) -> bool:
    """Indices look like phases, unless they go beyond all other values or those are samples."""
    if not counts(first):
        return False
    signs = (rest.real < 0).any() and rest.all()
    if signs and (first[0] == 0 or len(first) > 2):
        return True
    is_long = len(first) > 4 and len(first) > 2 * abs(rest).max() + 1
    return bool(is_long or (len(first) > len(rest) + 1 and rises(first)))
