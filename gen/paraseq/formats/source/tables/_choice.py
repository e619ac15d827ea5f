"""Which of a file's tables are read."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ....support import InputError
from ...blocks import Block, ReadOptions, Word, check_shape, chosen_names, listed, variable_notes
from ._guards import Guard, can_hold_together, guard_note
from ._table import Table, fields_of
from ._to_block import to_block
from ._values import NoLiteral, chips_in

_SHORT = 8  # sequences below this length may be anything, such as the states of a machine


def choose_blocks(
    file: str, found: Iterable[Table], options: ReadOptions, fold_case: bool = False
) -> list[Block]:
    """The tables that `--variable` names; or else all, if they have one shape.

    A table that cannot be read is never passed over, unless the user has named others.
    """
    tables = _by_name([part for table in found for part in fields_of(table)], options)
    wanted = [name for asked in options.variable for name in _full_names(asked, tables, fold_case)]
    starts = re.compile(f"({'|'.join(map(re.escape, wanted))})([.({{].*)?", re.I * fold_case)
    blocks, total = {}, 0
    for name, table in tables.items():
        block = _block(table, options) if not wanted or starts.fullmatch(name) else None
        if block:
            blocks[name] = block
            check_shape([total := total + block.values.size])

    if wanted:
        faulty = [table for name, table in tables.items() if starts.fullmatch(name)]
    else:
        blocks = _likely(blocks, tables)
        faulty = _not_to_pass_over(tables, blocks)
    for table in faulty:
        if table.fault and (table.size > 1 or table.prominent or table.name in wanted):
            problem = table.fault.problem
            if _is_a_set(list(blocks.values())) and not wanted:
                problem += f"; or choose with --variable from {listed(blocks)}"
            raise InputError(f"line {table.fault.line or table.line}: {table.name}: {problem}")

    shapes = {name: block.values.shape for name, block in blocks.items()}
    if wanted:  # so that a misspelt name gets a suggestion
        others = {name: table for name, table in tables.items() if not starts.fullmatch(name)}
        shapes |= {name: (chips_in(table.value),) for name, table in others.items()}
    names = chosen_names(shapes, wanted, fold_case)
    _check_guards([tables[name] for name in names])
    chosen = set(names)
    rest = [table for name, table in tables.items() if name not in chosen]
    skipped = listed(table.name for table in sorted(rest, key=lambda table: table.size < 2))
    notes = variable_notes(names, ()) + ([f"skipped {skipped}"] if skipped else [])
    return [
        replace(
            blocks[name],
            name=f"{file}: {name}",
            label=name,
            notes=notes + tables[name].notes + blocks[name].notes,
        )
        for name in names
    ]


def _check_guards(chosen: Sequence[Table]) -> None:
    """Tables in branches that the file does not decide must be able to be there at once."""
    seen: dict[Guard, Table] = {}
    for table in (table for table in chosen if table.guard):
        for guard, other in () if table.guard in seen else seen.items():
            if not can_hold_together(guard, table.guard):
                problem = f"its branch and that of {other.name} may exclude each other"
                raise InputError(f"line {table.line}: {table.name}: {problem}")
        seen.setdefault(table.guard, table)
        table.notes.append(guard_note(table.name, table.guard))


def _by_name(tables: Sequence[Table], options: ReadOptions) -> dict[str, Table]:
    """Tables of one name get their scopes' names too, and are read only if those are asked for."""

    def is_table(table: Table) -> bool:
        return table.prominent or max(table.size, chips_in(table.value)) > 1

    counts = Counter((table.name, table.prominent) for table in tables if is_table(table))
    named: dict[str, Table] = {}
    for table in tables:
        prominent, others = counts[table.name, True], counts[table.name, False]
        if not is_table(table):
            if not prominent and not others:
                named.setdefault(table.name, table)
            continue
        is_the_one = table.prominent and prominent == 1
        if prominent + others > 1 and not is_the_one:
            elsewhere = table.name if table.prominent else f"another {table.name}"
            table.name = f"{table.scope}.{table.name}" if table.scope else elsewhere
            if not {table.name, table.scope} & set(options.variable):
                table.refuse("another table has the same name")
        first = named.setdefault(table.name, table)
        if first is not table:
            first.prominent |= table.prominent
            first.fault = NoLiteral("another table has the same name", table.line)
    return named


def _full_names(asked: str, tables: Mapping[str, Table], fold_case: bool) -> list[str]:
    """`ga` stands for `codes.ga` if nothing else has that name."""
    flags = re.I * fold_case
    start = re.compile(re.escape(asked) + r"([.({].*)?", flags)
    if any(start.fullmatch(name) and tables[name].size > 1 for name in tables):
        return [asked]
    end = re.compile(rf".*\.{re.escape(asked)}", flags)
    names = [name for name in tables if end.fullmatch(name)]
    if len(names) > 1 and asked not in tables:
        lines = listed(f"{name} (line {tables[name].line})" for name in names)
        raise InputError(f"it holds {lines}; choose with --variable")
    return names if len(names) == 1 else [asked]


def _block(table: Table, options: ReadOptions) -> Block | None:
    """None if it is no table, or has a fault."""
    table.size = max(table.size, chips_in(table.value))
    if isinstance(table.value, Word) and options.packed:
        table.size, table.prominent = table.value.bits, bool(table.value.value)
    try:
        block = to_block(table, options)
    except (NoLiteral, InputError) as error:
        table.refuse(str(error))
        table.size = max(table.size, len(table.value) if isinstance(table.value, str) else 0)
        return None
    if block is None or block.values.size < 2:
        return None
    table.size = block.values.size
    return None if table.fault else block


def _form(block: Block) -> tuple[int, ...]:
    return tuple(sorted(n for n in block.values.shape if n > 1))


def _is_a_set(blocks: Sequence[Block]) -> bool:
    return len(blocks) > 1 or any(len(_form(block)) > 1 for block in blocks)


def _likely(blocks: Mapping[str, Block], tables: Mapping[str, Table]) -> dict[str, Block]:
    """The prominent tables, and those others that may be meant as well or instead."""
    prominent = [block for name, block in blocks.items() if tables[name].prominent]
    if not prominent:
        longer = {name: block for name, block in blocks.items() if block.values.size > 3}
        return longer or dict(blocks)
    first = prominent[0]
    enough = _is_a_set(prominent) and first.values.size >= _SHORT
    written = {np.asarray(block.values, complex).tobytes() for block in prominent}

    def counts(block: Block) -> bool:
        if _form(block) != _form(first):
            return not enough and block.values.size > first.values.size
        is_a_copy = np.asarray(block.values, complex).tobytes() in written
        return not (enough and is_a_copy)

    return {k: block for k, block in blocks.items() if tables[k].prominent or counts(block)}


def _not_to_pass_over(tables: Mapping[str, Table], blocks: Mapping[str, Block]) -> list[Table]:
    prominent = [block for name, block in blocks.items() if tables[name].prominent]
    smallest = min((block.values.shape[-1] for block in blocks.values()), default=4)
    if _is_a_set(prominent) and prominent[0].values.size >= _SHORT:
        return [table for table in tables.values() if table.prominent]
    # One that has lost a few entries is still meant to go with the others.
    return [table for table in tables.values() if table.prominent or table.size > smallest * 3 // 4]
