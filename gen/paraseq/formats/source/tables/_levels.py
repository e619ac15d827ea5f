"""The types of Verilog and VHDL, whose arrays have ranges and whose words have widths."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ._assignments import Variable
from ._table import DESCENDING, UNKNOWN_SIZE, Table
from ._types import NumberType
from ._values import NoLiteral, Value, check_repeats, chips_in, shape_of


class Level(NamedTuple):
    """A type, after so many indices. `reg [7:0] a [4]` has three: array, word and bit."""

    indices: range | None = None  # from left to right, if it has any and they are known
    number: NumberType | None = None  # if it is one word or number
    is_array: bool = False  # of words or numbers, and not itself a word
    known: bool = True


Levels = Sequence[Level]
UNKNOWN_LEVEL = Level(known=False)


def level(levels: Levels, depth: int = 0) -> Level:
    return levels[depth] if depth < len(levels) else UNKNOWN_LEVEL


def span(left: int, right: int, descending: bool) -> range:
    if max(abs(left), abs(right)) >> 40:
        raise NoLiteral("its range is too large")
    return range(left, right - 1, -1) if descending else range(left, right + 1)


def ascending(indices: range) -> range:
    return indices if indices.step > 0 else indices[::-1]


def keyed_entries(entries: Mapping[int, Value], default: Value, own: Level) -> list[Value]:
    """An array whose entries name their indices is in their order. A word is leftmost bit first."""
    if own.indices is None and default is not None:
        raise NoLiteral("its range is not in the file, so neither is what its default fills")
    indices = own.indices or span(min(entries, default=0), max(entries, default=0), False)
    check_repeats(len(indices) * max(chips_in(default), 1))
    if stray := [k for k in entries if k not in indices]:
        raise NoLiteral(f"it has no entry {stray[0]}")
    if default is None and len(entries) < len(indices):
        raise NoLiteral(f"its entry {next(k for k in indices if k not in entries)} is not given")
    return [entries.get(k, default) for k in (indices if own.number else ascending(indices))]


def typed_table(variable: Variable, levels: Levels) -> Table:
    """The variable's table, with the sizes and the type that its entries must fit."""
    variable.indices = [own.indices and ascending(own.indices) for own in levels]
    table = variable.resolved()
    rank = len(shape_of(table.value))
    axes = max(rank - variable.is_case_rom, 0)  # the addresses of a case are not in its type
    used = [level(levels, depth) for depth in range(axes + 1)]
    sizes = [None if own.indices is None else len(own.indices) for own in used[:-1]]
    table.sizes = [None, *sizes] if variable.is_case_rom else sizes
    table.types = [used[-1].number] if used[-1].number else []
    if used[-1].is_array and used[-1].indices is not None:
        table.sizes = [*table.sizes, len(used[-1].indices)]
    if not all(own.known for own in used):
        table.notes.append(UNKNOWN_SIZE.format(table.name))
    if rank and used[0].is_array and used[0].indices and used[0].indices.step < 0:
        table.notes.append(DESCENDING.format(table.name))
    return table
