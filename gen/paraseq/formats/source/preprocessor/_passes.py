"""Read a file once for each way through its undecided conditions, and merge the results.

A table is read if it is the same in every pass that has it.
"""

import re
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from ....support import InputError
from ...blocks import ReadOptions, Word
from ..tables import UNDECIDED, Lines, Table, chips_in, fields_of, is_number, leaves, switched_off
from ._branches import Dialect, Guesses, Pass, Way

Reader = Callable[[str], list[Table]]
_MOST_PASSES = 64
_SECONDS = 60
# A macro's body that may be a table: it has a digit, and a comma, a brace, a quote or a prefix.
_TABLE_MACRO = re.compile(r"""(?=.*(?:[,{"]|0[xXbB]|'))(?=.*[0-9])[\w\s{}(),+\-.'*/"~]*""")


def read_preprocessed(
    file: str, text: str, options: ReadOptions, dialect: Dialect, read: Reader
) -> list[Table]:
    """Return a file's tables. `read` finds them in the preprocessed text of each pass."""
    passes = _Passes(file, text, options, dialect, read)
    if line := passes.take_every_branch({}):
        raise InputError(
            f"line {line}: too many conditions depend on macros from elsewhere; "
            "define those macros at the top of the file"
        )
    tables = _merged(passes.results)

    # A size or a write in another branch must be seen together with a table that has a guard.
    guarded = [table for table in tables if table.guard and _may_be_read(table, options)]
    explored = set()
    for guard in dict.fromkeys(table.guard for table in guarded):
        untried_line = passes.take_every_branch({each.text: each.holds for each in guard})
        if not untried_line:
            explored.add(guard)
    if guarded:
        tables = _merged(passes.results)
    for table in tables:
        is_sure = table.guard in explored and all(condition.names for condition in table.guard)
        if table.guard and (not is_sure or table.name in passes.other_names):
            table.refuse(UNDECIDED)
    return tables


class _Passes:
    """The passes over one file, which share a limit on their number and their time."""

    def __init__(
        self, file: str, text: str, options: ReadOptions, dialect: Dialect, read: Reader
    ) -> None:
        self._file = file
        self._text = text
        self._options = options
        self._dialect = dialect
        self._read = read
        self._deadline = time.process_time() + _SECONDS
        self.results: list[list[Table]] = []  # the tables of each pass
        self.other_names: set[str] = set()  # that some pass gives to a macro, or a header's table

    def take_every_branch(self, fixed: Guesses) -> int:
        """Run passes until each branch that agrees with `fixed` has been taken.

        Return 0, or the line of a condition that a limit has left untried.
        """
        waiting: dict[Way, dict[str, bool]] = {}  # with the guesses that each needs
        taken: set[Way] = set()
        guesses = dict(fixed)
        while len(self.results) < _MOST_PASSES and time.process_time() <= self._deadline:
            done = self._run(guesses)
            taken |= done.taken
            waiting = {
                way: needed
                for way, needed in (waiting | done.undecided).items()
                if way not in taken and _agree(fixed, needed)
            }
            if not waiting:
                return 0
            # The next pass takes as many of the waiting ways as agree with each other.
            guesses = dict(fixed)
            for way, needed in waiting.items():
                if _agree(guesses, needed):
                    guesses |= needed
                    taken.add(way)
        return next((line for line, _ in waiting), 1)

    def _run(self, guesses: Guesses) -> Pass:
        done = Pass(self._file, self._text, self._dialect, guesses)
        found = [part for table in self._read(done.text) for part in fields_of(table)]
        own = []
        for table in found:
            if table.line not in done.included_lines:
                own.append(table)
            elif table.size:
                self.other_names.add(table.name)
        own += _macro_tables(done, own, self._options, self._dialect, self._read)
        for table in own:
            table.guard = done.guards.get(table.line, frozenset())
        tables = own + switched_off(_dead_tables(done, self._dialect), own)
        self.results.append(sorted(tables, key=lambda table: table.line))
        self.other_names |= done.macros.defined.keys() - {table.name for table in tables}
        return done


def _agree(guesses: Guesses, others: Guesses) -> bool:
    """Return whether no condition holds in one and fails in the other."""
    return all(guesses.get(condition, guess) == guess for condition, guess in others.items())


def _may_be_read(table: Table, options: ReadOptions) -> bool:
    asked = set(re.findall(r"\w+", " ".join(options.variable)))
    if table.fault or (asked and asked.isdisjoint(re.findall(r"\w+", table.name))):
        return False
    return table.prominent or chips_in(table.value) > 1 or isinstance(table.value, Word)


def _dead_tables(done: Pass, dialect: Dialect) -> list[Table]:
    """Return the tables in the branches that are off. A pattern finds them, not the parser."""
    dead = []
    for first_line, text, is_comment in done.dead:
        lines = Lines(text)
        for table in dialect.table.finditer(text):
            widths = re.findall(r"([0-9]{1,8})\s*'", table["value"])
            size = sum(map(int, widths)) or len(re.findall(r"[0-9][\w.]*", table["value"]))
            line = first_line + lines.at(table.start()) - 1
            dead.append(
                Table(table["name"], line, prominent=size > 3 and not is_comment, size=size)
            )
    return dead


def _macro_tables(
    done: Pass, variables: Sequence[Table], options: ReadOptions, dialect: Dialect, read: Reader
) -> list[Table]:
    """Return the macros that are tables, unless they only serve to fill a variable."""
    used = set(done.macros.used)  # by the file itself, before more are expanded here
    declarations = _macros_as_declarations(done, dialect)
    if not declarations:
        return []
    tables = read(declarations)
    for table in tables:
        macro = done.macros.defined.get(table.name)
        if macro and "{" not in macro.body and "'" not in macro.body:
            table.prominent = False  # a list without braces may be anything
    stored = "".join(map(_fingerprint, variables)) if used else ""
    any_has_failed = any(table.fault and table.size > 1 for table in variables)

    def fills_a_variable(table: Table) -> bool:
        return table.name in used and (any_has_failed or _fingerprint(table) in stored)

    return [
        table for table in tables if table.name in options.variable or not fills_a_variable(table)
    ]


def _macros_as_declarations(done: Pass, dialect: Dialect) -> str:
    """Return a text that declares each macro that may be a table, on the line that defines it."""
    lines: dict[int, str] = {}
    for name, macro in done.definitions:
        if macro.parameters is None and _TABLE_MACRO.fullmatch(macro.body):
            value = done.macros.expand(macro.body, (name,)).strip()
            if "," in value and not re.match(r"[{'(]|\w+\s*\(", value):  # a list without braces
                value = f"{{{value}}}"
            lines[macro.line] = dialect.declaration.format(name=name, value=value)
    return "\n".join(lines.get(line, "") for line in range(1, max(lines, default=0) + 1))


def _fingerprint(table: Table) -> str:
    """Return a table's numbers as text, so that `in` finds one table within another."""
    return "," + "".join(f"{hash(entry)}," for entry in leaves(table.value) if is_number(entry))


def _merged(results: Sequence[Sequence[Table]]) -> list[Table]:
    """Merge the tables of all passes. One that some pass lacks must have a guard to be read."""
    merged: dict[tuple[str, str, int], Table] = {}
    passes_with: Counter[tuple[str, str, int]] = Counter()
    for tables in results:
        occurrences: Counter[tuple[str, str]] = Counter()
        for table in tables:
            occurrences[table.scope, table.name] += 1
            key = (table.scope, table.name, occurrences[table.scope, table.name])
            passes_with[key] += 1
            merged[key] = _both(merged[key], table) if key in merged else replace(table)
    for key, table in merged.items():
        if passes_with[key] == len(results):
            table.guard = frozenset()
        elif not table.guard:
            table.refuse(UNDECIDED)
    return sorted(merged.values(), key=lambda table: table.line)


def _both(first: Table, second: Table) -> Table:
    """Merge what two passes found of one table. It is refused if they disagree."""
    if second.size > first.size or (second.prominent and not first.prominent):
        first, second = second, first
    table = replace(first)
    table.fault = first.fault or second.fault
    table.types = list({*first.types, *second.types})
    known_sizes = [sizes for sizes in (first.sizes, second.sizes) if any(sizes)]
    sizes_differ = len(known_sizes) == 2 and list(first.sizes) != list(second.sizes)
    if first.value != second.value or sizes_differ:
        table.size = max(table.size, chips_in(second.value))
        table.refuse(
            "its values or its size depend on a macro from elsewhere, "
            "so define that macro at the top of the file"
        )
    table.sizes = known_sizes[0] if known_sizes else ()
    table.notes = list(dict.fromkeys(first.notes + second.notes))
    return table
