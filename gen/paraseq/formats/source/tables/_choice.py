"""Choose which of a file's tables are read."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ....support import InputError
from ...blocks import (
    Block,
    ReadOptions,
    Word,
    check_shape,
    chosen_names,
    listed,
    long_axes,
    variable_notes,
)
from ._guards import Guard, can_hold_together, guard_note
from ._table import Table, fields_of
from ._to_block import to_block
from ._values import NoLiteral, chips_in

_SAME_NAME = "another table has the same name, so rename one or give --variable SCOPE.NAME"
_SHORT = 8  # sequences below this length may be anything, such as the states of a machine


def choose_blocks(
    file: str, found: Iterable[Table], options: ReadOptions, fold_case: bool = False
) -> list[Block]:
    """Return the tables that `--variable` names, or else the likely ones, which must be alike.

    A table that cannot be read is never skipped in silence, unless the user has named others.
    """
    tables = _by_name([part for table in found for part in fields_of(table)], options)
    wanted = [_full_name(asked, tables, fold_case) for asked in options.variable]
    if wanted:
        pattern = _name_or_field(wanted, fold_case)
        asked_for = {name: table for name, table in tables.items() if pattern.fullmatch(name)}
        blocks = _readable(asked_for, options)
        _raise_first_fault(asked_for.values(), wanted)
        shapes = {name: block.values.shape for name, block in blocks.items()}
        for name, table in tables.items():
            if name not in asked_for:  # so that a misspelt name gets a suggestion
                shapes[name] = (chips_in(table.value),)
    else:
        blocks = _likely(_readable(tables, options), tables)
        fix = ""
        if _is_a_set(list(blocks.values())):
            fix = f"; or choose with --variable from {listed(blocks)}"
        _raise_first_fault(_not_to_skip(tables, blocks), (), fix)
        shapes = {name: block.values.shape for name, block in blocks.items()}

    names = chosen_names(shapes, wanted, fold_case)
    _check_guards([tables[name] for name in names])
    notes = _choice_notes(names, tables)
    return [
        replace(
            blocks[name],
            name=f"{file}: {name}",
            label=name,
            notes=notes + tables[name].notes + blocks[name].notes,
        )
        for name in names
    ]


def _readable(tables: Mapping[str, Table], options: ReadOptions) -> dict[str, Block]:
    """Return the block of each table that can be read."""
    blocks = {}
    total = 0
    for name, table in tables.items():
        if block := _block(table, options):
            blocks[name] = block
            total += block.values.size
            check_shape([total])
    return blocks


def _raise_first_fault(tables: Iterable[Table], wanted: Sequence[str], fix: str = "") -> None:
    for table in tables:
        if table.fault and (table.size > 1 or table.prominent or table.name in wanted):
            line = table.fault.line or table.line
            raise InputError(f"line {line}: {table.name}: {table.fault.problem}{fix}")


def _choice_notes(names: Sequence[str], tables: Mapping[str, Table]) -> list[str]:
    """Return the report's notes on which tables were read, and which were skipped."""
    chosen = set(names)
    rest = [table for name, table in tables.items() if name not in chosen]
    rest.sort(key=lambda table: table.size < 2)  # scalars last, since the list may be cut short
    return variable_notes(names, [table.name for table in rest if table.name])


def _check_guards(chosen: Sequence[Table]) -> None:
    """Check that tables in undecided branches can exist together, and note their conditions."""
    seen: dict[Guard, Table] = {}
    for table in chosen:
        if not table.guard:
            continue
        if table.guard not in seen:
            for guard, other in seen.items():
                if not can_hold_together(guard, table.guard):
                    raise InputError(
                        f"line {table.line}: {table.name}: its branch and that of {other.name} "
                        "may exclude each other; choose with --variable"
                    )
            seen[table.guard] = table
        table.notes.append(guard_note(table.name, table.guard))


def _by_name(tables: Sequence[Table], options: ReadOptions) -> dict[str, Table]:
    """Return the tables by unique names.

    Where several have one name, a sole prominent one keeps it. The others are renamed
    `scope.name`, and are read only if the user asks for them so.
    """

    def is_table(table: Table) -> bool:
        return table.prominent or max(table.size, chips_in(table.value)) > 1

    counts = Counter(table.name for table in tables if is_table(table))
    prominent_counts = Counter(table.name for table in tables if table.prominent)
    named: dict[str, Table] = {}
    for table in tables:
        if not is_table(table):  # a scalar, which gives way to any table of its name
            if not counts[table.name]:
                named.setdefault(table.name, table)
            continue
        is_sole_prominent = table.prominent and prominent_counts[table.name] == 1
        if counts[table.name] > 1 and not is_sole_prominent:
            table.name = _scoped_name(table)
            if table.name not in options.variable and table.scope not in options.variable:
                table.refuse(_SAME_NAME)
        first = named.setdefault(table.name, table)
        if first is not table:
            first.prominent |= table.prominent
            first.fault = NoLiteral("another table has the same name, so rename one", table.line)
    return named


def _scoped_name(table: Table) -> str:
    if table.scope:
        return f"{table.scope}.{table.name}"
    return table.name if table.prominent else f"another {table.name}"


def _name_or_field(names: Sequence[str], fold_case: bool) -> re.Pattern[str]:
    """Return a pattern for these names and their parts, such as `s`, `s.ga` and `s(1)`."""
    choices = "|".join(map(re.escape, names))
    return re.compile(f"({choices})([.({{].*)?", re.IGNORECASE if fold_case else re.NOFLAG)


def _full_name(asked: str, tables: Mapping[str, Table], fold_case: bool) -> str:
    """Return the name that the user means: `ga` stands for `codes.ga`, if no table is `ga`."""
    pattern = _name_or_field([asked], fold_case)
    if any(pattern.fullmatch(name) and table.size > 1 for name, table in tables.items()):
        return asked
    end = re.compile(rf".*\.{re.escape(asked)}", pattern.flags)
    names = [name for name in tables if end.fullmatch(name)]
    if len(names) > 1 and asked not in tables:
        lines = listed(f"{name} (line {tables[name].line})" for name in names)
        raise InputError(f"it holds {lines}; choose with --variable")
    return names[0] if len(names) == 1 else asked


def _block(table: Table, options: ReadOptions) -> Block | None:
    """Return a table's block, and set its size. Return None if it is a scalar or has a fault."""
    table.size = max(table.size, chips_in(table.value))
    if isinstance(table.value, Word) and options.packed:
        table.size = table.value.bits
        table.prominent = table.value.value != 0
    try:
        block = to_block(table, options)
    except (NoLiteral, InputError) as error:
        table.refuse(str(error))
        if isinstance(table.value, str):
            table.size = max(table.size, len(table.value))
        return None
    if block is None or block.values.size < 2:
        return None
    table.size = block.values.size
    return None if table.fault else block


def _is_a_set(blocks: Sequence[Block]) -> bool:
    """Return whether the blocks hold more than one sequence."""
    return len(blocks) > 1 or any(len(long_axes(block.values.shape)) > 1 for block in blocks)


def _are_enough(prominent: Sequence[Block]) -> bool:
    """Return whether the prominent tables make a set by themselves."""
    return _is_a_set(prominent) and prominent[0].values.size >= _SHORT


def _content(block: Block) -> bytes:
    return np.asarray(block.values, complex).tobytes()


def _likely(blocks: Mapping[str, Block], tables: Mapping[str, Table]) -> dict[str, Block]:
    """Return the prominent tables, and those others that may be meant as well or instead."""
    prominent = [block for name, block in blocks.items() if tables[name].prominent]
    if not prominent:
        longer = {name: block for name, block in blocks.items() if block.values.size > 3}
        return longer or dict(blocks)
    first = prominent[0].values
    enough = _are_enough(prominent)
    contents = {_content(block) for block in prominent}

    def may_be_meant(block: Block) -> bool:
        if long_axes(block.values.shape) != long_axes(first.shape):
            return not enough and block.values.size > first.size
        is_a_copy = _content(block) in contents
        return not (enough and is_a_copy)

    return {
        name: block
        for name, block in blocks.items()
        if tables[name].prominent or may_be_meant(block)
    }


def _not_to_skip(tables: Mapping[str, Table], blocks: Mapping[str, Block]) -> list[Table]:
    """Return the tables whose faults must be reported, since they may belong with the blocks."""
    prominent = [block for name, block in blocks.items() if tables[name].prominent]
    if _are_enough(prominent):
        return [table for table in tables.values() if table.prominent]
    # One that has lost a few entries is still meant to go with the others.
    shortest = min((block.values.shape[-1] for block in blocks.values()), default=4)
    return [table for table in tables.values() if table.prominent or table.size > shortest * 3 // 4]
