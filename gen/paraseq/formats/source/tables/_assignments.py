"""A variable's value from all that is assigned to it: one literal, entries, or a `case` ROM."""

import itertools
import math
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ._table import CHANGED, Table
from ._values import Bits, Blank, NoLiteral, Value, all_zeros, chips_in, is_number, number

_WIDEST_ADDRESS = 20  # bits


class Branch(NamedTuple):
    """One way through a statement: a process, a loop, an `if` or a `case`."""

    statement: Hashable
    way: int = 0
    labels: Sequence[int | None] | None = None  # of a case's item; none at all for its default
    addresses: range | None = None  # the values that a case's selector can have, if known
    all_labels: Collection[int | None] = ()  # of all the items of its case


@dataclass
class Assignment:
    line: int
    value: Value  # or a NoLiteral
    index: tuple[int, ...] | None = ()  # empty for the whole variable, and None if it is not known
    branches: tuple[Branch, ...] = ()  # that it stands in, outermost first
    prominent: bool = False
    size: int = 0  # how many samples are written, if there is no value
    by_name: bool = False  # whether the value is that of a constant, and no literal


@dataclass
class Variable:
    table: Table
    assignments: list[Assignment] = field(default_factory=list)
    indices: Sequence[range | None] = ()  # of each declared axis, where known
    filled: bool = False  # whether its value came entry by entry
    is_case_rom: bool = False

    def resolved(self) -> Table:
        table, given = self.table, self.assignments
        literals = [a for a in given if _is_literal(a.value) and not all_zeros(a.value)]
        whole = [max(a.size, chips_in(a.value)) for a in literals if a.index == ()]
        entries = sum(chips_in(a.value) for a in literals if a.index or _in_case(a))
        labels = sum(len(a.branches[-1].labels or ()) for a in given if _in_case(a))
        unread = [a.size for a in given if isinstance(a.value, NoLiteral)]
        table.size = max([0, *whole, *unread, entries and max(entries, labels, len(given))])
        table.prominent = any(a.prominent and not _in_case(a) for a in given)
        table.line = next((a.line for a in given if a.prominent), table.line)
        try:
            table.value = self._value()
        except NoLiteral as fault:
            table.refuse(fault.problem, fault.line)
            # A signal that a process sets to several words, as a test bench does, is no table.
            table.prominent &= not all(map(_is_a_level, (a for a in given if a.prominent)))
        return table

    def _value(self) -> Value:
        if not self.assignments:
            return None
        first, *rest = self.assignments
        if first.index == () and all(a.index == () and a.value == first.value for a in rest):
            return _checked(first)
        if isinstance(first.value, NoLiteral) and first.prominent:
            _checked(first)
        if any(map(_in_case, rest)) and all(a.index == () for a in self.assignments):
            self.is_case_rom = True
            return _case_rom(self.assignments, self.table)
        if first.index != ():
            return self._filled(self.assignments, ())
        if isinstance(first.value, Blank):
            return self._filled(rest, first.value.shape)
        if all_zeros(first.value):
            return self._filled(rest, [len(first.value)] if isinstance(first.value, list) else ())
        raise NoLiteral(CHANGED, rest[0].line)

    def _filled(self, entries: Sequence[Assignment], shape: Sequence[int | None]) -> Value:
        """Each entry must be given once, and all under the same conditions."""
        rank, values = len(entries[0].index or ()), {}
        for entry in entries:
            alike = len(entry.index or ()) == rank > 0 and entry.branches == entries[0].branches
            if not entry.index or not alike or entry.index in values:
                raise NoLiteral(CHANGED, entry.line)
            values[entry.index] = _checked(entry)
        axes = []
        for axis in range(rank):
            used = [index[axis] for index in values]
            declared = self.indices[axis] if axis < len(self.indices) else None
            axes.append(declared or range(min(1, *used), max(used) + 1))
            if stray := [k for k in used if k not in axes[-1] or not (declared or k >= 0)]:
                raise NoLiteral(f"it has no entry {stray[0]}", entries[used.index(stray[0])].line)
        if len(values) < (count := math.prod(axis.stop - axis.start for axis in axes)):
            problem = f"only {len(values):,} of its {count:,} entries are given"
            raise NoLiteral(problem, entries[0].line)

        rows = [values[index] for index in itertools.product(*axes)]
        for indices in reversed(axes[1:]):
            rows = [rows[k : k + len(indices)] for k in range(0, len(rows), len(indices))]
        self.filled, self.table.sizes = True, shape or self.table.sizes
        is_plain = list(values) == sorted(values) and not any(entry.by_name for entry in entries)
        self.table.prominent |= is_plain and len(values) > 2 and not all_zeros(rows)
        return rows


def _is_literal(value: Value) -> bool:
    return isinstance(value, list | str) or is_number(value)


def _is_a_level(assignment: Assignment) -> bool:
    is_short = isinstance(assignment.value, Bits) and assignment.value.word.bits < 28
    return is_short and assignment.index == () and bool(assignment.branches)


def _checked(assignment: Assignment) -> Value:
    if isinstance(fault := assignment.value, NoLiteral):
        raise NoLiteral(fault.problem, fault.line or assignment.line)
    return assignment.value


def _in_case(assignment: Assignment) -> bool:
    return bool(assignment.branches) and assignment.branches[-1].labels is not None


def _case_rom(assignments: Sequence[Assignment], table: Table) -> list[Value]:
    """The values of one `case` statement, in the order of their addresses."""
    first = next(filter(_in_case, assignments))
    *around, case = first.branches
    values: dict[int, Value] = {}
    default = earlier = None  # in its default item, and before the case
    for assignment in assignments:
        *outer, last = assignment.branches or [Branch(None)]
        if last.statement != case.statement or outer != around:
            if _is_default(assignment, around, before=not values and not default):
                earlier = assignment
        elif not last.labels:
            default = assignment
        else:
            for address in last.labels:
                if address is None or address in values:
                    raise NoLiteral("this address is no constant, or is repeated", assignment.line)
                if address < 0 or (case.addresses and address not in case.addresses):
                    raise NoLiteral(f"address {address} is out of reach", assignment.line)
                values[address] = _checked(assignment)
    if len(values) < 2:
        raise NoLiteral(CHANGED, assignments[1].line)

    if None in case.all_labels:
        raise NoLiteral("an address of its case is no constant", first.line)
    addresses = _addresses(values, default or earlier, case.addresses, first.line)
    has_an_item = set(case.all_labels)
    for address in addresses:
        if address not in values:
            # The default item does not serve an address whose own item leaves the variable out.
            source = earlier if address in has_an_item else default or earlier
            if not source:
                raise NoLiteral(f"its case gives no value for address {address}", first.line)
            values[address] = _checked(source)
    table.notes.append(f"{table.name} is a case of addresses {addresses[0]} to {addresses[-1]}")
    return [values[address] for address in addresses]


def _is_default(assignment: Assignment, around: Sequence[Branch], before: bool) -> bool:
    """Whether one outside the case is its default. Else it must be a reset or an idle value."""
    ways = assignment.branches
    if not ways and all_zeros(assignment.value):
        return False  # in its declaration
    for own, other in zip(ways, around):
        if own.statement == other.statement and own.way != other.way:
            _checked(assignment)
            return False
    if before and (not ways or list(ways) == around[: len(ways)]):
        return bool(ways)
    raise NoLiteral(CHANGED, assignment.line)


def _addresses(
    values: dict[int, Value], default: Assignment | None, reach: range | None, line: int
) -> range:
    """Those of the table. A default may be its last entries, or an idle value after them."""
    listed = range(reach.start if reach else 0, max(values) + 1)
    if listed.stop - listed.start > 1 << _WIDEST_ADDRESS:
        raise NoLiteral(f"its addresses are wider than {_WIDEST_ADDRESS} bits", line)
    if reach and reach.stop - reach.start > 1 << _WIDEST_ADDRESS:
        reach = None
    if not default or listed == reach:
        return listed
    has_gaps = len(values) < len(listed)
    is_idle = isinstance(default.value, NoLiteral) or (
        all_zeros(default.value) and not any(map(all_zeros, values.values()))
    )
    if is_idle and not has_gaps:
        return listed
    if reach and (has_gaps or len(reach) - len(listed) <= max(1, len(reach) // 8)):
        return reach
    if not reach and not has_gaps and len(listed).bit_count() == 1:
        return listed
    raise NoLiteral("its default may or may not be part of the table", default.line)


def case_branches(
    statement: Hashable, labels: Sequence[Sequence[int | None]], addresses: range | None
) -> list[Branch]:
    """One for each item of a case."""
    every = frozenset(itertools.chain.from_iterable(labels))
    return [Branch(statement, k, own, addresses, every) for k, own in enumerate(labels)]


def is_prominent_word(value: Value) -> bool:
    """Registers start from zero, and short words are the states of a machine."""
    return isinstance(value, Bits) and value.word.bits > 3 and bool(number(value))
