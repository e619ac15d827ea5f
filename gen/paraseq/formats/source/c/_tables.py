"""A C variable as a table, with the sizes and the type that its entries must fit."""

from ..tables import UNKNOWN_SIZE, UNKNOWN_TYPE, NoLiteral, Table, attempt, shape_of
from ._initialisers import check_parts, known_sizes
from ._names import Symbol, Undeclared


def table_of(symbol: Symbol) -> Table:
    assert symbol.variable
    variable, kind = symbol.variable, symbol.type
    table = variable.table
    sizes = attempt(known_sizes, kind)
    if not isinstance(sizes, NoLiteral):
        table.sizes = sizes
        variable.indices = [None if size is None else range(size) for size in sizes]
    table.types = [kind.number] if kind.number and not kind.complex else []
    variable.resolved()
    if isinstance(sizes, NoLiteral):
        table.refuse(sizes.problem, sizes.line)
    if fault := attempt(check_parts, table.value, kind):
        table.refuse(fault.problem)
    if isinstance(table.value, str) and (size := next(iter(table.sizes), None)):
        given = len(table.value)
        if size not in (given, given + 1):
            table.refuse(f"it is declared with {size:,} entries, and given {given:,}")
    if isinstance(table.value, str) or kind.pointer:
        table.sizes = table.sizes if kind.container and not kind.number else ()
    if any(isinstance(size, Undeclared) for size in kind.sizes):
        table.notes.append(UNKNOWN_SIZE.format(table.name))
    if not kind.known and not kind.auto:
        table.notes.append(UNKNOWN_TYPE.format(table.name))
    if kind.number and kind.number.signed is None and shape_of(table.value):
        table.notes.append(f"{table.name} is of plain char, which some compilers make unsigned")
    return table
