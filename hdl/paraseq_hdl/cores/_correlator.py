# amaranth: UnusedElaboratable=no
"""The correlator: the matched filter of one row, in delays and butterflies."""

from typing import Any, ClassVar, Literal

from amaranth import Cat, Module, signed
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Spec
from paraseq.dsp import network

from ..blocks import (
    Port,
    Wires,
    described,
    extended,
    filter_layers,
    flow_register,
    named,
    packed,
    skid,
    stream_ports,
    unpacked,
)
from ._component import CoreComponent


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
        m, core = (
            described("The input's skid buffer, which keeps its tready a register."),
            self._spec.core,
        )
        advance, lanes = named(m, ~self.out.valid | self.out.ready, "advance"), range(core.lanes)
        flows, payload = flow_register("in_ready"), self.inp.payload
        m.d.comb += self.inp.ready.eq(flows)
        offered = {"in_data": payload.data.as_value(), "in_last": payload.last}
        valid, beat = skid(m, flows, self.inp.valid, advance, offered)
        samples, peak = payload.data.shape()(beat["in_data"]), 1 << core.input_bits - 1
        values = [[samples[lane][axis] for lane in lanes] for axis in self._in_axes]
        wires = Wires(values, [(-peak, peak - 1)] * len(values), valid, {"last": beat["in_last"]})

        halve = core.scaling == "halve" and self._network.halvings > 0
        wires = filter_layers(
            m, self._network.layers, wires, advance, peak * self._spec.code.length, halve
        )
        parts = [wire for k, wire in enumerate(wires.values) if k % 2 < len(self._out_axes)]
        results = (extended(part[lane], self._out_bits) for lane in lanes for part in parts)
        m.d.comb += self.out.payload.eq(Cat(*results, wires.flags["last"]))
        m.d.comb += self.out.valid.eq(wires.valid)
        return m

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
