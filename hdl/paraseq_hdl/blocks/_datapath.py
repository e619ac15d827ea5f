# amaranth: UnusedElaboratable=no
"""From the count and the command to a beat: tables, adder tree, phase ROM."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from amaranth import Cat, Module, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, index_digits, split

from ._commands import command_ranges
from ._logic import Lookups
from ._pipeline import Column, Pipeline, adder_tree
from ._plan import planned_tables, split_time
from ._samples import beat_layout, samples


def counted_digits(spec: Spec) -> list[Digit]:
    """The digits of t above the lanes; then, under a schedule, the number of the member."""
    members = spec.frame_length // spec.code.length
    digits = list(split_time(spec)[1])
    return [*digits, Digit("member", 0, members)] if members > 1 else digits


class Datapath(wiring.Component):
    """A feed-forward pipeline, `depth` clocks long. Its only state is the beats in flight."""

    def __init__(self, spec: Spec, command: data.StructLayout) -> None:
        counted = counted_digits(spec)
        super().__init__(
            {
                "advance": In(1),
                "run": In(1),
                "last": In(1),
                "count": In(sum(ceil_log2(digit.radix) for digit in counted)),
                "command": In(command),
                "valid": Out(1),
                "beat": Out(beat_layout(spec)),
            }
        )
        # Built here and not in `elaborate`, so that the depth is counted and not predicted.
        self._m = m = Module()
        pipeline = Pipeline(self.advance, self.run, self.last, spec.code.q)
        wires, low = {}, 0
        for digit in counted:
            wires[digit] = self.count[low:][: ceil_log2(digit.radix)]
            low += len(wires[digit])
        wires |= {Digit(k, 0, n): self.command[k] for k, n in command_ranges(spec).items() if n > 1}
        if spec.schedule:
            m.submodules.schedule = schedule = Module()
            wires = _scheduled(schedule, pipeline, wires, spec)

        m.submodules.tables = tables = Module()
        m.submodules.adder_tree = adders = Module()
        lookups = Lookups(tables)
        wires |= _index_digits(lookups, wires, spec)
        columns = [_column(lookups, table, wires, spec) for table in planned_tables(spec)]
        phases = adder_tree(adders, pipeline, pipeline.stage(tables, columns), spec.code.q)
        beat = samples(m, pipeline, phases, spec)
        m.d.comb += [self.beat.eq(Cat(beat, pipeline.last)), self.valid.eq(pipeline.valid)]
        self.depth = pipeline.depth

    def elaborate(self, platform: Any) -> Module:
        return self._m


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
        known[digit] = lookups.read(values.squeeze(), member, ceil_log2(digit.radix))
    return dict(zip(known, pipeline.stage(m, [list(known.values())])[0]))


def _index_digits(lookups: Lookups, wires: Mapping[Digit, Value], spec: Spec) -> dict[Digit, Value]:
    """The prime digits of row and col. Where N is a power of two, these are only wires."""
    size, found = spec.code.size, {}
    for name in ("row", "col"):
        digits: Sequence[Digit] = index_digits(spec.code, name)
        for digit in digits:
            values = [split(index, digits)[digit] for index in range(size)]
            whole = wires[Digit(name, 0, size)]
            found[digit] = lookups.read(values, [whole], ceil_log2(digit.radix))
    return found


def _column(lookups: Lookups, table: Table, wires: Mapping[Digit, Value], spec: Spec) -> Column:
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
            built[key] = lookups.read(part.values, indices, width) if indices else int(part.values)
        column.append(built[key])
    return column
