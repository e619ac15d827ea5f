"""The table that a `case` statement makes, when each of its items assigns one entry."""

import itertools
from collections.abc import Hashable, Sequence

from ._messages import CHANGED
from ._statements import Assignment, Branch
from ._table import Table
from ._values import NoLiteral, Value, all_zeros

_WIDEST_ADDRESS = 20  # bits
_MOST_ADDRESSES = 1 << _WIDEST_ADDRESS


def case_branches(
    statement: Hashable, labels: Sequence[Sequence[int | None]], addresses: range | None
) -> list[Branch]:
    """Return a branch for each item of a case. `labels` has a list for each item."""
    all_labels = frozenset(itertools.chain.from_iterable(labels))
    return [Branch(statement, way, own, addresses, all_labels) for way, own in enumerate(labels)]


def case_rom(assignments: Sequence[Assignment], table: Table) -> list[Value]:
    """Return the values that one `case` statement assigns, in the order of their addresses."""
    first = next(assignment for assignment in assignments if assignment.is_in_case)
    *around, case = first.branches
    values: dict[int, Value] = {}
    default = None  # the assignment in its default item
    earlier = None  # one before the case, which holds unless an item overrides it
    for assignment in assignments:
        *outer, item = assignment.branches or [Branch(None)]
        if item.statement != case.statement or outer != around:
            if _is_default(assignment, around, is_before=not values and not default):
                earlier = assignment
        elif item.labels:
            for label in item.labels:
                address = _checked_address(label, values, case, assignment.line)
                values[address] = assignment.checked_value()
        else:
            default = assignment
    if len(values) < 2:
        raise NoLiteral(CHANGED, assignments[1].line)
    if None in case.all_labels:
        raise NoLiteral("an address of its case is no constant", first.line)

    addresses = _addresses(values, default or earlier, case.addresses, first.line)
    has_an_item = set(case.all_labels)
    for address in addresses:
        if address not in values:
            # The default item does not serve an address whose own item leaves the variable out.
            source = default if default and address not in has_an_item else earlier
            if not source:
                raise NoLiteral(
                    f"its case gives no value for address {address}, so add one", first.line
                )
            values[address] = source.checked_value()
    table.notes.append(f"{table.name} is a case of addresses {addresses[0]} to {addresses[-1]}")
    return [values[address] for address in addresses]


def _checked_address(label: int | None, values: dict[int, Value], case: Branch, line: int) -> int:
    if label is None or label in values:
        raise NoLiteral("this address is not a constant, or is repeated, so give each once", line)
    if label < 0 or (case.addresses and label not in case.addresses):
        raise NoLiteral(f"address {label} is out of reach of its selector, so widen that", line)
    return label


def _is_default(assignment: Assignment, around: Sequence[Branch], is_before: bool) -> bool:
    """Return whether an assignment outside the case gives its default value.

    One that does not must be an initial, a reset or an idle value. Any other changes the table.
    """
    branches = assignment.branches
    if not branches and all_zeros(assignment.value):
        return False  # an initial value
    for own, other in zip(branches, around):
        if own.statement == other.statement and own.way != other.way:
            assignment.checked_value()
            return False  # a reset or an idle value, since it never runs with the case
    if is_before and not branches:
        return False  # an initial value
    if is_before and list(branches) == around[: len(branches)]:
        return True
    raise NoLiteral(CHANGED, assignment.line)


def _addresses(
    values: dict[int, Value], default: Assignment | None, reach: range | None, line: int
) -> range:
    """Return the table's addresses. `reach` is the values of the selector, if they are known.

    A default may stand for the table's last entries, or for an idle value after them.
    """
    listed = range(reach.start if reach else 0, max(values) + 1)
    if listed.stop - listed.start > _MOST_ADDRESSES:
        raise NoLiteral(f"its addresses are wider than {_WIDEST_ADDRESS} bits", line)
    if reach and reach.stop - reach.start > _MOST_ADDRESSES:
        reach = None
    if not default or listed == reach:
        return listed
    has_gaps = len(values) < len(listed)
    is_the_only_zero = all_zeros(default.value) and not any(map(all_zeros, values.values()))
    is_idle = is_the_only_zero or isinstance(default.value, NoLiteral)
    if is_idle and not has_gaps:
        return listed
    if reach:
        is_nearly_full = len(reach) - len(listed) <= max(1, len(reach) // 8)
        if has_gaps or is_nearly_full:
            return reach
    elif not has_gaps and len(listed).bit_count() == 1:  # a power of two
        return listed
    problem = "its default may or may not be part of the table, so give each address its own item"
    raise NoLiteral(problem, default.line)
