# amaranth: UnusedElaboratable=no
"""From the count and the command to phases: the tables and the adder tree."""

from collections.abc import Mapping, Sequence

import numpy as np
from amaranth import Module, Value
from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, index_digits, split

from ._logic import Lookups, described
from ._pipeline import Column, Pipeline, adder_tree
from ._plan import planned_tables, split_time


def counted_digits(spec: Spec) -> list[Digit]:
    """The digits of t above the lanes; then, under a schedule, the number of the member."""
    members = spec.frame_length // spec.code.length
    digits = list(split_time(spec)[1])
    return [*digits, Digit("member", 0, members)] if members > 1 else digits


def phase_sums(m: Module, pipeline: Pipeline, wires: dict[Digit, Value], spec: Spec) -> Column:
    """Each lane's phase, some stages later. `wires` holds the counter's digits and the command."""
    if spec.schedule:
        m.submodules.schedule = schedule = described("The schedule: which member is playing.")
        wires = _scheduled(schedule, pipeline, wires, spec)
    m.submodules.tables = tables = described("The terms of the phase, each from a small table.")
    m.submodules.adder_tree = adders = described(f"The adder tree, mod {spec.code.q}.")
    lookups = Lookups(tables)
    wires |= _index_digits(lookups, wires, spec)
    columns = {
        f"term{k}": _column(lookups, table, wires, spec, f"term{k}")
        for k, table in enumerate(planned_tables(spec))
    }
    return adder_tree(adders, pipeline, pipeline.stage(tables, columns), spec.code.q)


def _scheduled(
    m: Module, pipeline: Pipeline, wires: Mapping[Digit, Value], spec: Spec
) -> dict[Digit, Value]:
    """A stage that looks up the row, col and phase rotation of the member that is playing."""
    q, size = spec.code.q, spec.code.size
    member = [wire for digit, wire in wires.items() if digit.of == "member"]
    known = {digit: wire for digit, wire in wires.items() if digit.of != "member"}
    entries = [(s.row, s.col, s.phase % q) for s in spec.schedule for _ in range(s.repeat)]
    digits = Digit("row", 0, size), Digit("col", 0, size), Digit("rotation", 0, q)
    lookups = Lookups(m)
    for digit, values in zip(digits, np.transpose(entries)):
        known[digit] = lookups.read(
            values.squeeze(), member, ceil_log2(digit.radix), f"member_{digit.of}"
        )
    names = [f"x{digit.position}" if digit.of == "t" else digit.of for digit in known]
    late = pipeline.stage(m, {name: [wire] for name, wire in zip(names, known.values())})
    return {digit: late[name][0] for digit, name in zip(known, names)}


def _index_digits(lookups: Lookups, wires: Mapping[Digit, Value], spec: Spec) -> dict[Digit, Value]:
    """The prime digits of row and col. Where N is a power of two, these are only wires."""
    size, found = spec.code.size, {}
    for name in ("row", "col"):
        digits: Sequence[Digit] = index_digits(spec.code, name)
        for digit in digits:
            values = [split(index, digits)[digit] for index in range(size)]
            whole = wires[Digit(name, 0, size)]
            found[digit] = lookups.read(
                values, [whole], ceil_log2(digit.radix), f"{name}_digit{digit.position}"
            )
    return found


def _column(
    lookups: Lookups, table: Table, wires: Mapping[Digit, Value], spec: Spec, name: str
) -> Column:
    """One table's value in each lane."""
    built: dict[bytes, Value | int] = {}
    column = []
    for lane in range(spec.core.lanes):
        part = table.given(split(lane, split_time(spec)[0]))
        key = part.values.tobytes()
        if key not in built:
            part = Table.of(part.digits, part.values)
            indices = [wires[digit] for digit in part.digits]
            width = ceil_log2(spec.code.q)
            title = f"{name}_lane{lane}" if lane else name
            built[key] = (
                lookups.read(part.values, indices, width, title) if indices else int(part.values)
            )
        column.append(built[key])
    return column
