"""The tables of a file that are the same wherever its undecided conditions leave them in."""

import re
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from ....support import InputError
from ...blocks import ReadOptions, Word
from ..tables import UNDECIDED, Lines, Table, chips_in, fields_of, is_number, leaves, switched_off
from ._branches import Dialect, Guesses, Pass

Reader = Callable[[str], list[Table]]
_MOST_PASSES = 64
_SECONDS = 60
_TABLE_MACRO = re.compile(r"""(?=.*(?:[,{"]|0[xXbB]|'))(?=.*[0-9])[\w\s{}(),+\-.'*/"~]*""")


def read_preprocessed(
    file: str, text: str, options: ReadOptions, dialect: Dialect, read: Reader
) -> list[Table]:
    """`read` finds the tables in preprocessed text. It is run until each branch has been taken."""
    deadline = time.process_time() + _SECONDS
    readings: list[list[Table]] = []
    rivals: set[str] = set()  # names that some reading gives to a macro, or a table in a header

    def read_every_branch(fixed: Guesses) -> int:
        """Returns the line of a condition that a limit has left untried, or else 0."""
        waiting: dict[tuple[int, bool], dict[str, bool]] = {}
        taken: set[tuple[int, bool]] = set()
        guesses = dict(fixed)
        while len(readings) < _MOST_PASSES and time.process_time() <= deadline:
            done = Pass(file, text, dialect, guesses)
            found = [part for table in read(done.text) for part in fields_of(table)]
            rivals.update(x.name for x in found if x.line in done.included_lines and x.size)
            readings.append(_tables(done, found, options, dialect, read))
            rivals.update(done.macros.defined.keys() - {x.name for x in readings[-1]})
            taken |= done.taken
            waiting = {
                way: need
                for way, need in (waiting | done.undecided).items()
                if way not in taken and _agree(fixed, need)
            }
            if not waiting:
                return 0
            guesses = dict(fixed)
            for way, need in waiting.items():
                if _agree(guesses, need):
                    guesses |= need
                    taken.add(way)
        return next(iter(waiting), (1, True))[0]

    if line := read_every_branch({}):
        raise InputError(f"line {line}: too many conditions depend on macros from elsewhere")
    # A size or a write in another branch must be seen together with a table that has a guard.
    tables = _in_common(readings)
    guards = dict.fromkeys(x.guard for x in tables if x.guard and _may_be_read(x, options))
    tried = [x for x in guards if not read_every_branch({c.text: c.holds for c in x})]
    tables = _in_common(readings) if guards else tables
    for table in tables:
        is_open = table.guard in tried and all(condition.names for condition in table.guard)
        if table.guard and (not is_open or table.name in rivals):
            table.refuse(UNDECIDED)
    return tables


def _agree(guesses: Guesses, others: Guesses) -> bool:
    return all(guesses.get(condition, guess) == guess for condition, guess in others.items())


def _may_be_read(table: Table, options: ReadOptions) -> bool:
    asked = set(re.findall(r"\w+", " ".join(options.variable)))
    if table.fault or (asked and asked.isdisjoint(re.findall(r"\w+", table.name))):
        return False
    return table.prominent or chips_in(table.value) > 1 or isinstance(table.value, Word)


def _tables(
    done: Pass, found: Sequence[Table], options: ReadOptions, dialect: Dialect, read: Reader
) -> list[Table]:
    own = [table for table in found if table.line not in done.included_lines]
    own += _macro_tables(done, own, options, dialect, read)
    for kept in own:
        kept.guard = done.guards.get(kept.line, frozenset())
    dead = []
    for line, text, is_comment in done.dead:
        lines = Lines(text)
        for table in dialect.table.finditer(text):
            widths = re.findall(r"([0-9]{1,8})\s*'", table["value"])
            size = sum(map(int, widths)) or len(re.findall(r"[0-9][\w.]*", table["value"]))
            at = line + lines.at(table.start()) - 1
            dead.append(Table(table["name"], at, prominent=size > 3 and not is_comment, size=size))
    return sorted(own + switched_off(dead, own), key=lambda table: table.line)


def _macro_tables(
    done: Pass, variables: Sequence[Table], options: ReadOptions, dialect: Dialect, read: Reader
) -> list[Table]:
    """Macros that are tables, unless they only serve to fill a variable."""
    lines: dict[int, str] = {}
    used = set(done.macros.used)
    for name, macro in done.definitions:
        if macro.parameters is None and _TABLE_MACRO.fullmatch(macro.body):
            value = done.macros.expand(macro.body, (name,)).strip()
            is_bare = "," in value and not re.match(r"[{'(]|\w+\s*\(", value)
            value = f"{{{value}}}" if is_bare else value
            lines[macro.line] = dialect.declaration.format(name=name, value=value)
    if not lines:
        return []
    tables = read("\n".join(lines.get(k + 1, "") for k in range(max(lines))))
    stored = "".join(map(_spelt, variables)) if used else ""
    failed = any(table.fault and table.size > 1 for table in variables)
    for table in tables:  # a list without braces may be anything
        body = done.macros.defined[table.name].body if table.name in done.macros.defined else "{"
        table.prominent &= "{" in body or "'" in body
    return [
        table
        for table in tables
        if table.name in options.variable
        or not (table.name in used and (failed or _spelt(table) in stored))
    ]


def _spelt(table: Table) -> str:
    return "," + "".join(f"{hash(entry)}," for entry in leaves(table.value) if is_number(entry))


def _in_common(readings: Sequence[Sequence[Table]]) -> list[Table]:
    merged: dict[tuple[str, str, int], Table] = {}
    seen: dict[tuple[str, str, int], int] = {}
    for tables in readings:
        namesakes: dict[tuple[str, str], int] = {}
        for table in tables:
            count = namesakes[table.scope, table.name] = (
                namesakes.get((table.scope, table.name), 0) + 1
            )
            key = (table.scope, table.name, count)
            seen[key] = seen.get(key, 0) + 1
            merged[key] = _both(merged[key], table) if key in merged else replace(table)
    for key, table in merged.items():
        if seen[key] == len(readings):
            table.guard = frozenset()
        elif not table.guard:
            table.refuse(UNDECIDED)
    return sorted(merged.values(), key=lambda table: table.line)


def _both(first: Table, second: Table) -> Table:
    """One table, as two passes found it."""
    if second.size > first.size or (second.prominent and not first.prominent):
        first, second = second, first
    table = replace(
        first, fault=first.fault or second.fault, types=[*{*first.types, *second.types}]
    )
    sizes = [size for size in (first.sizes, second.sizes) if any(size)]
    if first.value != second.value or (len(sizes) == 2 and list(sizes[0]) != list(sizes[1])):
        table.size = max(table.size, chips_in(second.value))
        table.refuse("its values or its size depend on a macro from elsewhere")
    table.sizes = next(iter(sizes), ())
    table.notes = list(dict.fromkeys(first.notes + second.notes))
    return table
