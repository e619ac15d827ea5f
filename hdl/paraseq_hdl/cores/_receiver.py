# amaranth: UnusedElaboratable=no
"""The receiver: pulse steering, the matched filter, and an accumulator for each row."""

import itertools
from collections.abc import Sequence
from typing import Any, ClassVar, Literal, Self

from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from paraseq import Code, Pulses, Spec
from paraseq.dsp import transposed_network
from paraseq.spec import bins_of, profile_bits, pulses_of

from ..blocks import (
    Delay,
    Port,
    Stalls,
    Wires,
    control,
    count_pulses,
    described,
    filter_layers,
    leaves,
    loaded,
    named,
    packed,
    result_axes,
    result_layout,
    sample_layout,
    stream_ports,
    unpacked,
)
from ._component import CoreComponent


class Receiver(CoreComponent):
    """Gives one range profile for each burst of `pulses`, for one row of `code` or several.

    The other arguments are the keys of a spec's `[core]`. `paraseq.range_profile` is the model.

    Members
    -------
    inp : In(stream)
        `data[lane]` has the field `i`, and `q` if the input is complex.
    out : Out(stream)
        `data[lane][k]` is a bin of `rows[k]`, with `i`, and `q` if the input is complex or q = 4.
        `last` ends the profile.
    """

    _documents: ClassVar = {".md": "receiver.md"}

    def __init__(
        self,
        code: Code,
        pulses: Pulses,
        *,
        rows: Sequence[int] = (0,),
        bins: int | None = None,
        input: Literal["real", "complex"] = "real",
        input_bits: int = 16,
        lanes: int = 1,
        hold: int = 1,
    ) -> None:
        keys = {"rows": rows, "bins": bins, "input": input, "input_bits": input_bits}
        self._spec = spec = Spec(code, pulses=pulses).replace(
            name=None, kind="receiver", lanes=lanes, hold=hold, **keys
        )
        # Bin 0 is complete after the filter's span, and a little more delay puts it into lane 0.
        span = hold * (code.length - 1)
        self._first_beat = -(-span // lanes)
        self._network = transposed_network(code, rows, input == "complex", hold, -span % lanes)
        samples = data.StructLayout({"data": sample_layout(spec)})
        results = result_layout(spec, profile_bits(spec), len(rows))
        super().__init__(
            {"inp": In(stream.Signature(samples)), "out": Out(stream.Signature(results))}
        )

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes the last sample of a bin to the edge that can take it."""
        return len(self._network.layers) + 2

    def elaborate(self, platform: Any) -> Module:
        spec, layers = self._spec, self._network.layers
        m = described("Back-pressure.")
        stalls = Stalls(m, self.inp, self.out)
        valid, beat = stalls.take({"in_data": self.inp.payload.data.as_value()})
        valid, peak = named(m, valid, "in_valid"), 1 << spec.core.input_bits - 1

        m.submodules.steering = steering = described(
            "Where a sample lies in its burst, and its col."
        )
        col, flags = self._position(steering, named(steering, stalls.advance & valid, "in_step"))
        samples = sample_layout(spec)(beat["in_data"])
        values = []
        for j in range(spec.code.size):
            chosen = named(steering, col == j, f"is_col{j}")
            parts = [[Mux(chosen, value, 0) for value in leaves(lane)] for lane in samples]
            values += [[lane[axis % len(lane)] for lane in parts] for axis in (0, 1)]
        # One col has a sample at a time, so sums grow only once a delay has come between.
        delays = itertools.accumulate(
            sum(t.delay for node in layer for t in node) for layer in layers
        )
        limits = [peak * spec.code.length if delay else peak for delay in delays]
        enable = stalls.enable(m, "stage1_shift", valid)
        wires = Wires(values, [(-peak, peak - 1)] * len(values), valid, enable, flags)
        self._accumulate(m, filter_layers(m, layers, wires, stalls, limits), stalls)
        return m

    def _position(self, m: Module, step: Value) -> tuple[Value, dict[str, Value]]:
        """The col of the pulse, and the flags that the accumulator needs of each beat."""
        spec, first = self._spec, self._first_beat
        beats = pulses_of(spec).period // spec.core.lanes
        position = Signal(range(max(beats, 2)))
        in_range = Signal(init=first == 0)
        period_ends = named(m, position == beats - 1, "period_ends")
        last_bins = named(m, position == first + bins_of(spec) // spec.core.lanes - 1, "last_bins")
        with m.If(step):
            m.d.sync += position.eq(Mux(period_ends, 0, position + 1))
            m.d.sync += in_range.eq((position == (first - 1) % beats) | in_range & ~last_bins)
        col, last_pulse = count_pulses(m, spec, step & period_ends, ResetSignal())
        col = named(m, col, "col") if len(col) else Const(0)
        return col, {"in_range": in_range, "last_pulse": last_pulse, "last": last_bins}

    def _accumulate(self, top: Module, wires: Wires, stalls: Stalls) -> None:
        """The sums go round a delay line, once for each pulse. The last one leaves zeros."""
        top.submodules.accumulator = m = described("The accumulator: a sum for each bin and row.")
        spec, bits, flags = self._spec, profile_bits(self._spec), wires.flags
        parts = [wire for k, wire in enumerate(wires.values) if k % 2 < len(result_axes(spec))]
        terms = [part[lane] for lane in range(spec.core.lanes) for part in parts]
        length = bins_of(spec) // spec.core.lanes
        m.submodules.line = line = Delay(bits * len(terms), length, "earlier_sums")
        sums = Cat(
            named(m, (line.last[k * bits :][:bits] + term)[:bits], f"profile_sum{k}")
            for k, term in enumerate(terms)
        )
        adds = named(m, wires.valid & flags["in_range"], "adds")
        m.d.comb += [
            line.shift.eq(wires.enable.shift & flags["in_range"] | wires.enable.clear),
            line.clear.eq(wires.enable.clear),
            line.first.eq(Mux(flags["last_pulse"], 0, sums)),
        ]

        profile_valid = Signal(reset_less=True)
        profile = Signal(len(sums), reset_less=True)
        profile_last = Signal(reset_less=True)
        control(m, profile_valid, loaded(profile_valid, stalls.advance, adds & flags["last_pulse"]))
        with m.If(stalls.advance):
            m.d.sync += [profile.eq(sums), profile_last.eq(flags["last"])]
        stalls.give(m, profile_valid, profile, profile_last)

    @classmethod
    def _from_spec(cls, spec: Spec) -> Self:
        return cls(spec.code, pulses_of(spec), **spec.core.arguments())

    def _facts(self) -> dict[str, Any]:
        spec = self._spec
        facts = {"title": "row", "indices": spec.core.rows, "bins": bins_of(spec)}
        return facts | {"out_axes": result_axes(spec), "out_bits": profile_bits(spec)}

    def _ports(self) -> list[Port]:
        core, out = self._spec.core, self.out.payload
        samples = f"{core.lanes} x {core.input} sample, the earliest in the lowest bits"
        bins = f"{core.lanes} x {len(core.rows)} bins, the nearest in the lowest bits"
        return [
            *stream_ports("s_axis", self.inp, unpacked(leaves(self.inp.payload.data)), samples),
            *stream_ports(
                "m_axis", self.out, packed(leaves(out.data)), bins, (out.last, "the last bins")
            ),
        ]
