"""A variable's value from all that is assigned to it: one literal, entries, or a `case` ROM."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ._case_rom import case_rom
from ._messages import CHANGED
from ._statements import Assignment
from ._table import Table
from ._values import Bits, Blank, NoLiteral, Value, all_zeros, as_number, chips_in, is_number


@dataclass
class Variable:
    """Collects the assignments to one name. `resolve` then makes a table of them."""

    table: Table
    assignments: list[Assignment] = field(default_factory=list)
    indices: Sequence[range | None] = ()  # of each declared axis, where known
    filled: bool = False  # whether its value came entry by entry
    is_case_rom: bool = False

    def resolve(self) -> Table:
        """Return the variable's table, with its value or the fault that leaves it without one."""
        table = self.table
        prominent = [given for given in self.assignments if given.prominent]
        table.size = self._written_size()
        table.prominent = any(not given.is_in_case for given in prominent)
        if prominent:
            table.line = prominent[0].line
        try:
            table.value = self._value()
        except NoLiteral as fault:
            table.refuse(fault.problem, fault.line)
            # A signal that a process sets to several words, as a test bench does, is not a table.
            if all(map(_sets_a_signal, prominent)):
                table.prominent = False
        return table

    def _written_size(self) -> int:
        """Estimate how many samples the assignments write, whether or not they can be read."""
        sizes = [0]
        entries = 0
        labels = 0
        for given in self.assignments:
            if isinstance(given.value, NoLiteral):
                sizes.append(given.size)
            elif _is_literal(given.value) and not all_zeros(given.value):
                chips = chips_in(given.value)
                if given.index == ():
                    sizes += [given.size, chips]
                if given.index or given.is_in_case:
                    entries += chips
            if given.is_in_case:
                labels += len(given.branches[-1].labels or ())
        if entries:
            sizes += [entries, labels, len(self.assignments)]
        return max(sizes)

    def _value(self) -> Value:
        if not self.assignments:
            return None
        first, *rest = self.assignments
        all_are_whole = all(given.index == () for given in self.assignments)
        if all_are_whole and all(given.value == first.value for given in rest):
            return first.checked_value()
        if first.prominent:
            first.checked_value()  # its own fault says more than that it is changed
        if all_are_whole and any(given.is_in_case for given in rest):
            self.is_case_rom = True
            return case_rom(self.assignments, self.table)
        if first.index != ():
            return self._from_entries(self.assignments, ())
        if isinstance(first.value, Blank):
            return self._from_entries(rest, first.value.shape)
        if all_zeros(first.value):
            shape = [len(first.value)] if isinstance(first.value, list) else ()
            return self._from_entries(rest, shape)
        raise NoLiteral(CHANGED, rest[0].line)

    def _from_entries(self, entries: Sequence[Assignment], shape: Sequence[int | None]) -> Value:
        """Return the table that assignments such as `g[0] = 1` fill. None may be missing."""
        values = _by_index(entries)
        rank = len(entries[0].index or ())
        axes = [self._axis(axis, list(values), entries) for axis in range(rank)]
        count = math.prod(axis.stop - axis.start for axis in axes)
        if len(values) < count:
            problem = f"only {len(values):,} of its {count:,} entries are given"
            raise NoLiteral(problem, entries[0].line)

        rows = [values[index] for index in itertools.product(*axes)]
        for indices in reversed(axes[1:]):
            rows = [rows[k : k + len(indices)] for k in range(0, len(rows), len(indices))]
        self.filled = True
        if shape:
            self.table.sizes = shape
        is_plain = list(values) == sorted(values) and not any(entry.by_name for entry in entries)
        if is_plain and len(values) > 2 and not all_zeros(rows):
            self.table.prominent = True
        return rows

    def _axis(
        self, axis: int, indices: Sequence[tuple[int, ...]], entries: Sequence[Assignment]
    ) -> range:
        """Return an axis's range: as declared, or else from 0 or 1 up to the highest index."""
        used = [index[axis] for index in indices]
        declared = self.indices[axis] if axis < len(self.indices) else None
        for place, entry in zip(used, entries):
            is_valid = place in declared if declared else place >= 0
            if not is_valid:
                raise NoLiteral(f"it has no entry {place}, so correct this index", entry.line)
        return declared or range(min(1, *used), max(used) + 1)


def _by_index(entries: Sequence[Assignment]) -> dict[tuple[int, ...], Value]:
    """Return each entry's value. Each must be given once, and all under the same conditions."""
    first = entries[0]
    rank = len(first.index or ())
    values = {}
    for entry in entries:
        is_like_the_first = len(entry.index or ()) == rank and entry.branches == first.branches
        if not entry.index or not is_like_the_first or entry.index in values:
            raise NoLiteral(CHANGED, entry.line)
        values[entry.index] = entry.checked_value()
    return values


def _is_literal(value: Value) -> bool:
    return isinstance(value, list | str) or is_number(value)


def _sets_a_signal(assignment: Assignment) -> bool:
    """Return whether it gives the whole variable a short word, inside a process or a branch."""
    is_short = isinstance(assignment.value, Bits) and assignment.value.word.bits < 28
    return is_short and assignment.index == () and bool(assignment.branches)


def is_prominent_word(value: Value) -> bool:
    """Return whether a word may be packed chips, and not a reset value or a machine's state."""
    return isinstance(value, Bits) and value.word.bits > 3 and as_number(value) != 0
