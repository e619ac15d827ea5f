"""Fits a code's tables to hardware: adds the run-time terms, and merges tables to fill LUTs.

The phase of a chip is a sum of small tables. Each table that is merged into another saves an adder.
"""

import itertools
from collections.abc import Iterable, Sequence

from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, apply, code_tables, index_digits, lookup, split

from ._lookups import LUT_INPUTS
from ._time import Time


def planned_tables(spec: Spec, time: Time) -> list[Table]:
    """Return the tables whose sum the core plays, in the order in which they are added.

    Beside row, col and t they read one digit of radix q for the command's "phase", for each
    "linear" coefficient of a payload, and for the "rotation" of a schedule's segment.
    """
    q = spec.code.q
    tables = _terms(spec)
    if time.merged:
        tables = [_over_merged_digits(table, time) for table in tables]

    # The digits that are constants in each lane. With a "hold" digit there are none.
    fixed = set(time.fixed) if time.split.beats_held == 1 else set()
    groups: list[Table] = []
    constant = Table.of((), 0)  # the sum of the tables that are constant in each lane
    for table in tables:
        if _input_bits(table.digits, fixed) == 0:
            constant += table
        else:
            _add_to_best_group(groups, table, fixed)
    if fixed and q == 2:
        groups = _in_one_adder_level(groups, fixed)

    # Neighbours are added first, so sums that many lanes share come early.
    groups.sort(key=lambda table: _lane_digits(table, fixed)[::-1])
    _add_constant(groups, constant, fixed, q)
    return [table % q for table in groups]


def _terms(spec: Spec) -> list[Table]:
    """Return the code's own tables, and those of the command and the schedule."""
    q = spec.code.q
    known = _triggered_digits(spec)
    tables = [table.given(known) for table in code_tables(spec.code)]
    if not spec.core.trigger:
        tables.insert(0, Table.digit(Digit("phase", 0, q)))
    if spec.schedule:
        tables.append(Table.digit(Digit("rotation", 0, q)))
    if spec.core.payload:
        for digit in index_digits(spec.code, "t"):
            coefficient = Table.digit(Digit(f"linear{digit.position}", 0, q))
            tables.append(apply(lambda c, x: c * x % q, coefficient, Table.digit(digit)))
    return tables


def _triggered_digits(spec: Spec) -> dict[Digit, int]:
    """Return the digits of row and col that are constant, since a trigger plays a fixed frame."""
    if not spec.core.trigger or spec.schedule:
        return {}
    known = split(spec.core.row, index_digits(spec.code, "row"))
    if not spec.pulses:
        known |= split(spec.core.col, index_digits(spec.code, "col"))
    return known


def _over_merged_digits(table: Table, time: Time) -> Table:
    """Return the same table, reading "lane" and "rest" in place of the digits that they replace."""
    indices = [time.merged.get(digit, Table.digit(digit)) for digit in table.digits]
    return lookup(table.values, *indices)


def _input_bits(digits: Iterable[Digit], fixed: set[Digit]) -> int:
    """Return how many LUT inputs a table over these digits needs in one lane."""
    return sum(ceil_log2(digit.radix) for digit in set(digits) - fixed)


def _lane_digits(table: Table, fixed: set[Digit]) -> list[Digit]:
    """Return a table's fixed digits. It is built once for each of their values."""
    return sorted(fixed.intersection(table.digits))


def _add_to_best_group(groups: list[Table], table: Table, fixed: set[Digit]) -> None:
    """Add `table` to the group that gains the fewest inputs, or else append it as a new group.

    The sum must fit a LUT, or be no wider than one of its parts. Both must have the same lane
    digits, or the sum would be built more often than they are.
    """
    table_bits = _input_bits(table.digits, fixed)
    candidates = []
    for index, group in enumerate(groups):
        group_bits = _input_bits(group.digits, fixed)
        sum_bits = _input_bits(group.digits + table.digits, fixed)
        fits = sum_bits <= max(LUT_INPUTS, group_bits, table_bits)
        if fits and _lane_digits(group, fixed) == _lane_digits(table, fixed):
            candidates.append((sum_bits - group_bits, index))
    if candidates:
        _, best = min(candidates)
        groups[best] += table
    else:
        groups.append(table)


def _in_one_adder_level(groups: Sequence[Table], fixed: set[Digit]) -> list[Table]:
    """Merge binary groups until one LUT can add them all, if two merges at most will do it.

    Groups with unlike lane digits are merged too. That costs a few more tables, but with many
    lanes a level of adders costs more. If it cannot be done, the groups stay as they are.
    """
    if len(groups) > LUT_INPUTS + 2:
        return list(groups)
    merged = list(groups)
    while len(merged) > LUT_INPUTS:
        pairs = [
            (a, b)
            for a, b in itertools.combinations(merged, 2)
            if _input_bits((a + b).digits, fixed) <= LUT_INPUTS
        ]
        if not pairs:
            return list(groups)
        a, b = min(pairs, key=lambda pair: len(_lane_digits(pair[0] + pair[1], fixed)))
        others = [table for table in merged if table is not a and table is not b]
        merged = [a + b, *others]
    return merged


def _add_constant(groups: list[Table], constant: Table, fixed: set[Digit], q: int) -> None:
    """Add the constant to the first group that fits a LUT, or else append it as the last group.

    A wider group may be a phase that only passes through, and a constant would make that a ROM.
    """
    if constant.digits:  # it differs from lane to lane
        groups.append(constant)
        return
    for index, group in enumerate(groups):
        if _input_bits(group.digits, fixed) <= LUT_INPUTS:
            groups[index] += constant
            return
    if constant.values % q != 0 or not groups:
        groups.append(constant)
