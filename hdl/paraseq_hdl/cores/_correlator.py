# amaranth: UnusedElaboratable=no
"""The correlator: the matched filter of one row, in delays and butterflies."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple

from amaranth import Cat, Const, Module, Mux, Shape, Signal, Value, signed
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Spec
from paraseq.dsp import Node, Term, network

from ..blocks import Delay, Port, extended, load, named, packed, stream_ports, unpacked
from ._component import CoreComponent


class Tap(NamedTuple):
    """One lane of one wire, some beats ago."""

    wire: int
    lane: int
    beats: int


class Correlator(CoreComponent):
    """Correlates a stream with each member of one row of `code`, with no multiplier.

    The arguments are the keys of a spec's `[core]`. `paraseq.correlate` is the bit-true model.

    Members
    -------
    inp : In(stream)
        `data[lane]` has the field `i`, and `q` if the input is complex; `last` only travels along.
    out : Out(stream)
        `data[lane][col]` has `i`, and `q` if the input is complex or q = 4; and `last`.
    """

    _documents: ClassVar = {".md": "correlator.md"}

    def __init__(
        self,
        code: Code,
        *,
        row: int = 0,
        input: Literal["real", "complex"] = "real",
        input_bits: int = 16,
        lanes: int = 1,
        scaling: Literal["full", "halve"] = "full",
    ) -> None:
        keys = {"row": row, "input": input, "input_bits": input_bits, "scaling": scaling}
        self._spec = Spec(code).replace(name=None, kind="correlator", lanes=lanes, **keys)
        self._network = network(code, row, input == "complex")
        self._in_axes = "iq" if input == "complex" else "i"
        self._out_axes = "iq" if code.q == 4 else self._in_axes
        self._out_bits = input_bits + 1 + ceil_log2(code.length) * (scaling == "full")
        sample = data.StructLayout(dict.fromkeys(self._in_axes, signed(input_bits)))
        result = data.StructLayout(dict.fromkeys(self._out_axes, signed(self._out_bits)))
        beats = (
            data.StructLayout({"data": data.ArrayLayout(lane, lanes), "last": 1})
            for lane in (sample, data.ArrayLayout(result, code.size))
        )
        super().__init__(
            {"inp": In(stream.Signature(next(beats))), "out": Out(stream.Signature(next(beats)))}
        )

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a beat to the edge that can take its results."""
        return len(self._network.layers) + 1

    def elaborate(self, platform: Any) -> Module:
        m, core = Module(), self._spec.core
        advance = named(m, ~self.out.valid | self.out.ready, "advance")
        valid, beat = self._skid(m, advance)
        last, lanes = beat.last, range(core.lanes)
        wires = [[beat.data[lane][axis] for lane in lanes] for axis in self._in_axes]
        peak = 1 << core.input_bits - 1
        ranges = [(-peak, peak - 1)] * len(wires)
        halve = int(core.scaling == "halve" and self._network.halvings > 0)

        # Each round registers and delays the wires, and then adds; the last only registers.
        for k, layer in enumerate([*self._network.layers, None]):
            m.submodules[f"layer{k}"] = part = Module()
            nodes = [(Term(w, 0, 1),) for w in range(len(wires))] if layer is None else layer
            taps = {self._tap(term, lane) for node in nodes for term in node for lane in lanes}
            late = _delayed(part, wires, sorted(taps), named(part, advance & valid, "shift"))
            flags = Signal(2, name=f"valid_and_last{k}")
            load(part, flags, advance, Cat(valid, valid & last))
            valid, last = flags
            shift = halve * (layer is not None)
            ranges = [_range(node, ranges, shift) for node in nodes]
            wires = [
                [self._sum(part, node, lane, late, shift, span) for lane in lanes]
                for node, span in zip(nodes, ranges)
            ]

        parts = [wire for k, wire in enumerate(wires) if k % 2 < len(self._out_axes)]
        results = (extended(part[lane], self._out_bits) for lane in lanes for part in parts)
        m.d.comb += [self.out.payload.eq(Cat(*results, last)), self.out.valid.eq(valid)]
        return m

    def _skid(self, m: Module, advance: Value) -> tuple[Value, Any]:
        """Room for the one beat that comes as a stall begins, so that `ready` is a register."""
        full, layout = Signal(), self.inp.payload.shape()
        held = Signal(layout.size, reset_less=True)
        beat = named(m, Mux(full, held, self.inp.payload.as_value()), "beat")
        m.d.sync += [held.eq(beat), full.eq((full | self.inp.valid) & ~advance)]
        m.d.comb += self.inp.ready.eq(~full)
        return full | self.inp.valid, layout(beat)

    def _tap(self, term: Term, lane: int) -> Tap:
        back, source = divmod(lane - term.delay, self._spec.core.lanes)
        return Tap(term.wire, source, -back)

    def _sum(
        self,
        m: Module,
        node: Node,
        lane: int,
        late: Mapping[Tap, Value],
        shift: int,
        span: tuple[int, int],
    ) -> Value:
        total: Any = None
        for term in sorted(node, key=lambda term: -term.sign):
            value = late[self._tap(term, lane)]
            if total is None:
                total = value if term.sign > 0 else -value
            else:
                total = total + value if term.sign > 0 else total - value
        if total is None:
            return Const(0, signed(1))
        wire = Signal(Shape.cast(range(min(span[0], -1), span[1] + 1)), name="sum")
        m.d.comb += wire.eq(total.shift_right(shift))
        return wire

    def _facts(self) -> dict[str, Any]:
        return {"in_axes": self._in_axes, "out_axes": self._out_axes, "out_bits": self._out_bits}

    def _ports(self) -> list[Port]:
        into, out, lanes = self.inp.payload, self.out.payload, self._spec.core.lanes
        samples = [sample[axis] for sample in into.data for axis in self._in_axes]
        results = [r[axis] for lane in out.data for r in lane for axis in self._out_axes]
        meanings = (
            f"{lanes} x {self._spec.core.input} sample, the earliest in the lowest bits",
            f"{lanes} x {self._spec.code.size} correlations, col 0 in the lowest bits",
        )
        last = "travels with its beat"
        return [
            *stream_ports("s_axis", self.inp, unpacked(samples), meanings[0], (into.last, last)),
            *stream_ports("m_axis", self.out, packed(results), meanings[1], (out.last, last)),
        ]


def _range(node: Node, ranges: Sequence[tuple[int, int]], shift: int) -> tuple[int, int]:
    """The least and the most that a sum can be: what makes each adder just wide enough."""
    ends = [sorted(term.sign * end for end in ranges[term.wire]) for term in node]
    return sum(end[0] for end in ends) >> shift, sum(end[1] for end in ends) >> shift


def _delayed(
    m: Module, wires: Sequence[Sequence[Value]], taps: Sequence[Tap], shift: Value
) -> dict[Tap, Value]:
    """Each tap's value. A wire's register is the first word of its delay line."""
    lines = defaultdict(list)  # wires that are delayed alike share a line, and so its counter
    for _, group in itertools.groupby(taps, lambda tap: tap[:2]):
        own = list(group)
        for start, tap in zip([-1, *(tap.beats for tap in own)], own):
            lines[start, tap.beats].append(tap)
    late: dict[Tap, Value] = {}
    for (start, end), group_ in sorted(lines.items()):
        inputs = [late.get(t._replace(beats=start), wires[t.wire][t.lane]) for t in group_]
        m.submodules[f"delay{start + 1}_{end}"] = line = Delay(len(Cat(inputs)), end - start)
        m.d.comb += [line.first.eq(Cat(inputs)), line.shift.eq(shift)]
        ends = list(itertools.accumulate(map(len, inputs), initial=0))
        late |= {t: line.last[a:b].as_signed() for t, a, b in zip(group_, ends, ends[1:])}
    return late
