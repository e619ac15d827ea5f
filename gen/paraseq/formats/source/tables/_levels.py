"""The types of Verilog and VHDL, whose arrays have ranges and whose words have widths."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ._assignments import Variable
from ._messages import DESCENDING, UNKNOWN_SIZE
from ._table import Table
from ._types import NumberType
from ._values import NoLiteral, Value, check_repeats, chips_in, shape_of


class Level(NamedTuple):
    """What is left of a type after some number of indices.

    `reg [7:0] a [4]` has three levels: the array `a`, the word `a[0]` and the bit `a[0][0]`.
    """

    indices: range | None = None  # from left to right, if it has any and they are known
    number: NumberType | None = None  # if it is one word or number
    is_array: bool = False  # of words or numbers, and not itself a word
    known: bool = True


Levels = Sequence[Level]
UNKNOWN_LEVEL = Level(known=False)


def level_at(levels: Levels, depth: int = 0) -> Level:
    """Return the level after `depth` indices, which is unknown if the type has no more."""
    return levels[depth] if depth < len(levels) else UNKNOWN_LEVEL


def index_range(left: int, right: int, descending: bool) -> range:
    """Return the indices of a range such as `7 downto 0`, from left to right."""
    if max(abs(left), abs(right)) >= 1 << 40:
        raise NoLiteral("its range is too large")
    return range(left, right - 1, -1) if descending else range(left, right + 1)


def ascending(indices: range) -> range:
    return indices if indices.step > 0 else indices[::-1]


def keyed_entries(entries: Mapping[int, Value], default: Value, own: Level) -> list[Value]:
    """Return the entries of an aggregate that names its indices, in order.

    An array is in the order of its indices, and a word has its leftmost bit first. `default` fills
    the indices that are not named, unless it is None.
    """
    if own.indices is None and default is not None:
        raise NoLiteral("its range is not in the file, so neither is what its default fills")
    indices = own.indices or index_range(min(entries, default=0), max(entries, default=0), False)
    check_repeats(len(indices) * max(chips_in(default), 1))
    if stray := [k for k in entries if k not in indices]:
        raise NoLiteral(f"it has no entry {stray[0]}, so correct that index")
    if default is None and len(entries) < len(indices):
        missing = next(k for k in indices if k not in entries)
        raise NoLiteral(f"its entry {missing} is not given")
    order = indices if own.number else ascending(indices)
    return [entries.get(k, default) for k in order]


def typed_table(variable: Variable, levels: Levels) -> Table:
    """Return the variable's table, with the sizes and the type that its entries must fit."""
    variable.indices = [ascending(own.indices) if own.indices else None for own in levels]
    table = variable.resolve()
    rank = len(shape_of(table.value))
    sizes: list[int | None] = []
    declared_axes = rank
    if variable.is_case_rom:  # the addresses of a case are an axis that its type does not have
        sizes.append(None)
        declared_axes = max(rank - 1, 0)
    axes = [level_at(levels, depth) for depth in range(declared_axes)]
    entry = level_at(levels, declared_axes)
    sizes += [None if axis.indices is None else len(axis.indices) for axis in axes]
    if entry.is_array and entry.indices is not None:
        sizes.append(len(entry.indices))
    table.sizes = sizes
    table.types = [entry.number] if entry.number else []

    if not all(own.known for own in [*axes, entry]):
        table.notes.append(UNKNOWN_SIZE.format(table.name))
    outermost = level_at(levels)
    if rank and outermost.is_array and outermost.indices and outermost.indices.step < 0:
        table.notes.append(DESCENDING.format(table.name))
    return table
