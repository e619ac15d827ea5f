# amaranth: UnusedElaboratable=no
"""The correlator: the matched filter of one row, in delays and butterflies."""

from collections.abc import Sequence
from typing import Any, Literal

from amaranth import Module
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Segment, Spec
from paraseq.dsp import network, response_layers
from paraseq.spec import Target, preamble_of, response_bits

from ..blocks import (
    Port,
    Stalls,
    Wires,
    address_bits,
    axi_lite,
    bus_ports,
    configuration,
    described,
    filter_blocks,
    filter_layers,
    give_results,
    leaves,
    packed,
    register_map,
    result_axes,
    result_layout,
    results_of,
    sample_layout,
    stream_ports,
    take_samples,
    unpacked,
)
from ._component import CoreComponent, Outline, spec_from
from ._programmable import ProgrammableGenerator
from ._response import response_facts
from ._weighted_filter import weighted_filter, weighted_stages
from ._weights import programmed_weights


class Correlator(CoreComponent):
    """Correlates a stream with each member of one row of `code`, with no multiplier.

    `paraseq.correlate` is the bit-true model. With a schedule, it gives one value a sample: the
    correlation with the whole schedule, less its guards.

    Parameters
    ----------
    code
        The code, or a whole `Spec`.
    row, input, input_bits, lanes, scaling, hold, programmable, target
        The keys of a spec's `[core]`.
    schedule
        The members to match, all of one row.

    Members
    -------
    inp : In(stream)
        `data[lane]` has the field `i`, and `q` if the input is complex; `last` only travels along.
    out : Out(stream)
        `data[lane][col]` has `i`, and `q` if the input is complex or q = 4; and `last`.
        With a schedule, the sum is `data[lane][0]`.
    bus : In(AXI4-Lite)
        Only with `programmable`, as for `ProgrammableGenerator`. `register_writes` gives the writes
        that load another code of the same length and permutation. Reset loads `code`.

    Examples
    --------
    >>> import paraseq
    >>> from paraseq_hdl import Correlator
    >>> Correlator(paraseq.load("802.11ad-128"), input="complex").latency
    8
    """

    def __init__(
        self,
        code: Code | Spec,
        *,
        row: int = 0,
        input: Literal["real", "complex"] = "real",
        input_bits: int = 16,
        lanes: int = 1,
        scaling: Literal["full", "halve"] = "full",
        hold: int = 1,
        programmable: bool = False,
        target: Target = "generic",
        schedule: Sequence[Segment] = (),
    ) -> None:
        keys = {
            "row": row,
            "input": input,
            "input_bits": input_bits,
            "lanes": lanes,
            "scaling": scaling,
            "hold": hold,
            "programmable": programmable,
            "target": target,
        }
        self._spec = spec = spec_from(code, "correlator", keys, schedule=schedule)
        code, core = spec.code, spec.core
        is_complex = core.input == "complex"
        if spec.schedule:
            preamble = preamble_of(spec)
            cols = tuple(sorted({member.col for member in preamble.summed.values()}))
            matched, summing = response_layers(preamble, is_complex, cols)
            self._layers = matched + summing
            self._gains = [code.length] * len(matched) + [preamble.gain] * len(summing)
            self._halves = False
            self._results = 1
            self._out_bits = response_bits(spec)
        else:
            self._layers, halvings = network(code, core.row, is_complex, core.hold)
            self._gains = [code.length] * len(self._layers)
            self._halves = core.scaling == "halve" and halvings > 0
            self._results = code.size
            growth = ceil_log2(code.length) if core.scaling == "full" else 0
            self._out_bits = core.input_bits + 1 + growth
        samples = data.StructLayout({"data": sample_layout(spec), "last": 1})
        results = result_layout(spec, self._out_bits, self._results)
        members = {"inp": In(stream.Signature(samples)), "out": Out(stream.Signature(results))}
        if core.programmable:
            members["bus"] = In(axi_lite(address_bits(spec)))
        super().__init__(members)

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a beat to the edge that can take its results."""
        if self._spec.core.programmable:
            return weighted_stages(self._spec)
        return len(self._layers) + 1

    @property
    def _documents(self) -> dict[str, str]:  # type: ignore[override]
        if self._spec.core.programmable:
            return ProgrammableGenerator._documents | {".md": "programmable_correlator.md"}
        return {".md": "schedule_correlator.md" if self._spec.schedule else "correlator.md"}

    def elaborate(self, platform: Any) -> Module:
        spec, payload = self._spec, self.inp.payload
        m = described("Input: the samples of a beat, and when the filter moves.")
        stalls = Stalls(m, self.inp, self.out)
        valid, samples, flags = take_samples(spec, stalls, payload.data, last=payload.last)
        flags["last"] &= valid
        peak = 1 << spec.core.input_bits - 1
        ranges = [(-peak, peak - 1)] * len(samples)
        wires = Wires(samples, ranges, valid, stalls.shift(m, "stage1_shift", valid), flags)

        if spec.core.programmable:
            weights = programmed_weights(m, spec, wiring.flipped(self.bus))
            wires = weighted_filter(m, spec, wires, stalls, weights)
        else:
            limits = [peak * gain for gain in self._gains]
            wires = filter_layers(m, self._layers, wires, stalls, limits, self._halves)
        give_results(m, stalls, self.out, wires.valid, results_of(spec, wires), wires.flags["last"])
        return m

    def _outline(self) -> Outline:
        what = f"the matched filter for row {self._spec.core.row} of"
        blocks = [f"{len(self._layers)} stages of delays and adders"]
        if self._spec.schedule:
            what = "the matched filter for a schedule that is made from"
        if self._spec.core.programmable:
            what = f"a correlator whose code is set through s_axi. After a reset it is {what}"
            blocks = [f"{len(self._spec.code.radices)} weighted butterflies", "each col's phase"]
        return Outline(what, filter_blocks(self.out, blocks))

    def _facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = {"out_axes": result_axes(self._spec), "out_bits": self._out_bits}
        if self._spec.schedule:
            return facts | response_facts(self._spec)
        facts |= {"title": "col", "indices": range(self._spec.code.size)}
        if self._spec.core.programmable:
            facts["registers"] = register_map(self._spec)
            facts["built"] = configuration(self._spec, self._spec.code)
        return facts

    def _ports(self) -> list[Port]:
        into, out, lanes = self.inp.payload, self.out.payload, self._spec.core.lanes
        samples = f"{lanes} x {self._spec.core.input} sample, the earliest in the lowest bits"
        results = f"{lanes} x {self._spec.code.size} correlations, col 0 in the lowest bits"
        if self._spec.schedule:
            results = f"{lanes} x correlation, the earliest in the lowest bits"
        last = "travels with its beat"
        return [
            *stream_ports(
                "s_axis", self.inp, unpacked(leaves(into.data)), samples, (into.last, last)
            ),
            *stream_ports("m_axis", self.out, packed(leaves(out.data)), results, (out.last, last)),
            *(bus_ports(self.bus, has_fixed=True) if self._spec.core.programmable else []),
        ]
