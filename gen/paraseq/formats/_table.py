"""Tables of plain text, and CSV."""

import contextlib
import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import MAX_READ, InputError, brief
from ._lines import TitledRows, sections
from .blocks import Block, ReadOptions, check_shape, is_iq, listed

_HEAD = 20_000  # characters
_IQ_HEADER = re.compile(r"(?i)\b(i|re|real)\w?\b.*\b(q|im|imag)\w?\b")


def read_table(name: str, text: str, options: ReadOptions) -> list[Block]:
    if text.count(",") > 2 * MAX_READ or text.count("\n") > 2 * MAX_READ:
        raise InputError(f"it is past the limit of {MAX_READ:,} samples")
    if long := _long_table(text, options.decimal_comma):
        return [_rectangular(name, *long)]
    return [_block(name, section) for section in sections(text, options.decimal_comma)]


def _long_table(text: str, decimal_comma: bool) -> tuple[TitledRows, NDArray[Any]] | None:
    """numpy reads many lines far faster. It counts only if it agrees on the first few."""
    head = text[: text.rfind("\n", 0, _HEAD) + 1]
    if len(text) < 4 * _HEAD or head.count("\n") < 100:
        return None
    with contextlib.suppress(ValueError):
        (section,) = sections(head, decimal_comma)
        rows, last = np.array(section.rows), head.rstrip().rpartition("\n")[2]
        table = np.loadtxt(
            io.StringIO(text),
            complex if "j" in last else float,
            comments=None,
            delimiter=next((mark for mark in ";," if mark in last), None),
            skiprows=section.lines[0] - 1,
            ndmin=2,
        )
        if np.array_equal(table[: len(rows)], rows) and np.isfinite(table).all():
            return section, table
    return None


def _skipped(section: TitledRows) -> list[str]:
    titles = listed(map(brief, dict.fromkeys(section.skipped)))
    return [f"skipped {titles}"] if titles else []


def _block(name: str, section: TitledRows) -> Block:
    rows, notes = section.rows, _skipped(section)
    check_shape((sum(map(len, rows)),))
    # A header of numbers is one cell short, beside a column of indices.
    short = len(rows) > 2 and {len(row) for row in rows[1:]} == {len(rows[0]) + 1}
    if short and _counts(np.array(rows[0])) and _counts(np.array([row[0] for row in rows[1:]])):
        rows = rows[1:]
        section.skipped.append("a row of indices")
    if odd := next((k for k, row in enumerate(rows) if len(row) != len(rows[0])), 0):
        lines = section.lines
        ragged = (
            f"{name}: line {lines[odd]} has {len(rows[odd])} values, but line {lines[0]} has "
            f"{len(rows[0])}; make them equal, or give --layout joined if they are one sequence"
        )
        return Block(
            name, np.concatenate([np.array(r) for r in rows]), notes, lines=True, ragged=ragged
        )

    return _rectangular(name, section, np.array(rows))


def _rectangular(name: str, section: TitledRows, table: NDArray[Any]) -> Block:
    notes = _skipped(section)
    for axis in ("row", "column"):
        first, rest = table[0], table[1:]
        # Indices look like phases, unless they go beyond all other values or those are samples.
        if rest.size and len(first) > 1 and _counts(first):
            signs = (rest.real < 0).any() and rest.all()
            if (signs and (first[0] == 0 or len(first) > 2)) or (
                len(first) > 4 and len(first) > 2 * abs(rest).max() + 1
            ):
                table, notes = rest, [*notes, f"skipped a {axis} of indices"]
        table = table.T
    names = re.findall(r"[^\s,;\"]+", section.title)
    titled = _IQ_HEADER.search(section.title) or (len(names) > 1 and is_iq(*names[-2:]))
    pairs = titled and table.shape[1] % 2 == 0 and not table.imag.any()
    return Block(name, table, notes, lines=True, run=section.run, kind="iq" if pairs else None)


def _counts(values: NDArray[Any]) -> bool:
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())
