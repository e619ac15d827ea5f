"""C's variables as tables, with the types that they must fit and the writes that reach them."""

from collections import Counter

from ..tables import (
    UNKNOWN_SIZE,
    UNKNOWN_TYPE,
    UNPARSED,
    Aliases,
    Node,
    NoLiteral,
    Table,
    Use,
    attempt,
    handed_note,
    shape_of,
    switched_off,
)
from ._declarations import Declarations
from ._initialisers import check_parts, known_sizes
from ._names import Symbol, Type, Undeclared
from ._writes import find_writes


def find_tables(root: Node, declarations: Declarations) -> list[Table]:
    """Return a table for each variable. Those that a statement may change have a fault."""
    tables = {symbol: _table_of(symbol) for symbol in declarations.variables}
    with_key = Counter(symbol.key for symbol in tables)
    given = {
        node
        for symbol, node in declarations.entries
        if with_key[symbol.key] == 1 and tables[symbol].value is not None
    }
    aliases = find_writes(root, declarations, given)
    found = []
    for symbol, table in tables.items():
        _apply_writes(aliases, symbol, table)
        # A bare `extern` must not clash with the definition in another branch.
        is_bare_extern = isinstance(symbol.constant, Undeclared) and table.value is None
        if table.fault or not is_bare_extern:
            found.append(table)
    return found + declarations.unparsed + switched_off(declarations.dead, found)


def _table_of(symbol: Symbol) -> Table:
    assert symbol.variable
    variable = symbol.variable
    kind = symbol.type
    table = variable.table
    sizes = attempt(known_sizes, kind)
    if not isinstance(sizes, NoLiteral):
        table.sizes = sizes
        variable.indices = [None if size is None else range(size) for size in sizes]
    table.types = [kind.number] if kind.number and not kind.complex else []
    variable.resolve()
    if isinstance(sizes, NoLiteral):
        table.refuse(sizes.problem, sizes.line)
    if fault := attempt(check_parts, table.value, kind):
        table.refuse(fault.problem)
    if isinstance(table.value, str):
        _check_string_size(table)
    if isinstance(table.value, str) or kind.pointer:
        sizes_count_entries = kind.container and not kind.number  # as in an array of strings
        if not sizes_count_entries:
            table.sizes = ()
    _note_what_is_unsure(table, kind)
    return table


def _check_string_size(table: Table) -> None:
    size = table.sizes[0] if table.sizes else None
    given = len(table.value)
    if size and size not in (given, given + 1):  # with or without the closing NUL
        table.refuse(f"it is declared with {size:,} entries, and given {given:,}")


def _note_what_is_unsure(table: Table, kind: Type) -> None:
    if any(isinstance(size, Undeclared) for size in kind.sizes):
        table.notes.append(UNKNOWN_SIZE.format(table.name))
    if not kind.known and not kind.auto:
        table.notes.append(UNKNOWN_TYPE.format(table.name))
    if kind.number and kind.number.signed is None and shape_of(table.value):
        table.notes.append(f"{table.name} is of plain char, which some compilers make unsigned")


def _apply_writes(aliases: Aliases, symbol: Symbol, table: Table) -> None:
    # A method of a struct writes to its fields by their bare names.
    arrays = [name for name, kind in symbol.type.fields or () if kind.sizes]
    writes = [use for key in (symbol.key, *arrays) for use in aliases.uses("write", key)]
    if symbol.type.const:
        writes = [write for write in writes if _gets_past_const(write, symbol, aliases)]
    elif handed := aliases.uses("outside", symbol.key):
        table.notes.append(handed_note(table.name, handed[0]))
    if writes:
        table.refuse(writes[0].cause, writes[0].line)


def _gets_past_const(write: Use, symbol: Symbol, aliases: Aliases) -> bool:
    if write.cause == UNPARSED:
        return False
    is_cast_away = bool(aliases.uses("cast", symbol.key))
    replaces_the_pointer = symbol.type.pointer and write.depth < 0  # which is not itself const
    return is_cast_away or replaces_the_pointer
