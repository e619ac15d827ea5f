# amaranth: UnusedElaboratable=no
"""The detector: it finds a preamble, and gives the channel's impulse response.

    s_axis -+-> matched filter -+-> sum over the members ----------------+-> m_axis
            |                   +-> magnitude -+                         |
            +-> level -> limit ----------------+-> decisions -> search --+

Every stage takes one clock, so a path that is shorter than its neighbour gets plain registers.
"""

from collections.abc import Sequence
from typing import Any, ClassVar, Literal

from amaranth import Module
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from paraseq import Code, Segment, Spec
from paraseq.dsp import false_detection_exponent, response_layers
from paraseq.spec import Target, preamble_of, response_bins, response_bits, threshold_sixteenths

from ..blocks import (
    Label,
    Port,
    Stalls,
    Wires,
    described,
    filter_blocks,
    filter_layers,
    give_results,
    indexed,
    leaves,
    packed,
    registered,
    result_axes,
    result_layout,
    results_of,
    sample_layout,
    stream_ports,
    take_samples,
    unchanged,
    unpacked,
)
from ._component import CoreComponent, Outline, spec_from
from ._decisions import Limit, exceeds, signed_magnitudes
from ._frame_search import START_BITS, delayed_bits, frame_starts, framing, matches, search_delay
from ._response import response_facts

_SUM = Label("sum", "Sum stage", "correlations")
_SEARCH_CLOCKS = 4  # the decisions, the matches, the hold-off and the framing


class Detector(CoreComponent):
    """Finds the frames of `schedule` in a stream, and gives each one's impulse response.

    It has no multiplier, and needs no gain control. `paraseq.detect` is the bit-true model.

    Parameters
    ----------
    code
        The code, or a whole `Spec`.
    schedule
        The members of a frame, all of one row. Without it, a frame is the members of `row` in turn.
    row, input, input_bits, lanes, hold, threshold, bins, lead, target
        The keys of a spec's `[core]`.

    Members
    -------
    inp : In(stream)
        `data[lane]` has the field `i`, and `q` if the input is complex.
    out : Out(stream)
        `data[lane][0]` is a value of the response, with `i`, and `q` if the input is complex or
        q = 4. `last` ends the response, and `start` is its frame's first sample, mod 2^32.
    overrun : Out(1)
        High for one clock after a beat that waits.

    Examples
    --------
    >>> import paraseq
    >>> from paraseq_hdl import Detector
    >>> detector = Detector(paraseq.load("802.11ad-sc-preamble"), input="complex", lanes=8)
    >>> detector.out.payload.data[0][0].i.shape()
    signed(27)
    """

    _documents: ClassVar = {".md": "detector.md"}

    def __init__(
        self,
        code: Code | Spec,
        schedule: Sequence[Segment] = (),
        *,
        row: int = 0,
        input: Literal["real", "complex"] = "real",
        input_bits: int = 16,
        lanes: int = 1,
        hold: int = 1,
        threshold: float | None = None,
        bins: int | None = None,
        lead: int = 0,
        target: Target = "generic",
    ) -> None:
        keys = {
            "row": row,
            "input": input,
            "input_bits": input_bits,
            "lanes": lanes,
            "hold": hold,
            "threshold": threshold,
            "bins": bins,
            "lead": lead,
            "target": target,
        }
        self._spec = spec = spec_from(code, "detector", keys, schedule=schedule)
        self._preamble = preamble = preamble_of(spec)
        core = spec.core
        self._cols = tuple(sorted({member.col for member in preamble.members}))
        self._search_delay = search_delay(preamble, core.lanes)
        # The samples by which the search is delayed, to make its delay whole beats.
        self._rounding = self._search_delay - (preamble.length - preamble.hold)
        matched, self._sum_layers = response_layers(
            preamble, core.input == "complex", self._cols, delay=self._rounding + core.lead
        )
        self._limit = Limit(spec)

        # A correlation's magnitude comes two clocks after the filter's last adders. If the limit
        # takes longer, the filter waits at its input, where it is narrowest.
        self._compare_clocks = max(len(matched) + 2, self._limit.clocks)
        waits = self._compare_clocks - (len(matched) + 2)
        self._filter_layers = [unchanged(2 if core.input == "complex" else 1)] * waits + matched

        samples = data.StructLayout({"data": sample_layout(spec)})
        results = result_layout(spec, response_bits(spec), 1, start=START_BITS)
        super().__init__(
            {
                "inp": In(stream.Signature(samples)),
                "out": Out(stream.Signature(results)),
                "overrun": Out(1),
            }
        )

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a beat to the edge that can take what it releases."""
        return max(self._compare_clocks + _SEARCH_CLOCKS, self._sum_clocks)

    @property
    def _sum_clocks(self) -> int:
        return len(self._filter_layers) + 1 + len(self._sum_layers) + 1

    def elaborate(self, platform: Any) -> Module:
        spec, lanes = self._spec, self._spec.core.lanes
        m = described("Input: the samples of a beat, and when the filter moves.")
        stalls = Stalls(m, self.inp, self.out)
        m.d.sync += self.overrun.eq(self.inp.valid & ~self.inp.ready)
        valid, values, _ = take_samples(spec, stalls, self.inp.payload.data)
        peak = 1 << spec.core.input_bits - 1
        shift = stalls.shift(m, "stage1_shift", valid)
        samples = Wires(values, [(-peak, peak - 1)] * len(values), valid, shift, flags={})

        bounds = [peak * spec.code.length] * len(self._filter_layers)
        correlations = filter_layers(m, self._filter_layers, samples, stalls, bounds)

        layers = self._sum_layers + [unchanged(2)] * (self.latency - self._sum_clocks)
        bounds = [peak * self._preamble.gain] * len(layers)
        response = filter_layers(m, layers, correlations, stalls, bounds, label=_SUM)

        decisions = self._decisions(m, samples, correlations, stalls)
        starts = frame_starts(m, self._preamble, self._matches(m, decisions, stalls), stalls)
        beats = response_bins(spec) // lanes
        frame = framing(m, starts, stalls, lanes, beats, self._search_delay)
        results = results_of(spec, response)
        give_results(m, stalls, self.out, frame.valid, results, frame.last, start=frame.start)
        return m

    def _decisions(self, top: Module, samples: Wires, correlations: Wires, stalls: Stalls) -> Wires:
        """One bit for each col and lane: whether its member passes the rule."""
        limits = self._limit.build(top, samples, stalls, self._compare_clocks)
        top.submodules.decisions = m = described(
            "Decisions: whether each col's correlation has a magnitude above the limit."
        )
        axes = len(result_axes(self._spec))
        magnitudes = signed_magnitudes(m, correlations, "correlation", wires_each=2, axes=axes)
        magnitudes = registered(m, "correlation", 1, magnitudes, stalls)
        passes = [
            [
                exceeds(m, value, limit, indexed(f"margin{col}", lane, len(limits)))
                for lane, (value, limit) in enumerate(zip(lanes, limits))
            ]
            for col, lanes in zip(self._cols, magnitudes.values)
        ]
        return delayed_bits(m, "passes", 1, magnitudes._replace(values=passes), stalls)

    def _matches(self, top: Module, decisions: Wires, stalls: Stalls) -> Wires:
        """One bit for each lane: whether every member passes from the start that it stands for."""
        top.submodules.matches = m = described("Matches: where every member passes in its turn.")
        passes = dict(zip(self._cols, decisions.values))
        wires = decisions._replace(values=[matches(m, self._preamble, passes, decisions.shift)])
        wires = delayed_bits(m, "match", 1, wires, stalls, self._rounding)
        waits = self.latency - (self._compare_clocks + _SEARCH_CLOCKS)
        for stage in range(2, 2 + waits):
            wires = delayed_bits(m, "match", stage, wires, stalls)
        return wires

    def _outline(self) -> Outline:
        blocks = ["matched filter and level", "decisions", "search", "sum over the members"]
        return Outline("a detector of frames that are made from", filter_blocks(self.out, blocks))

    def _facts(self) -> dict[str, Any]:
        spec = self._spec
        sixteenths = threshold_sixteenths(spec)
        is_complex = spec.core.input == "complex"
        return response_facts(spec) | {
            "out_axes": result_axes(spec),
            "out_bits": response_bits(spec),
            "bins": response_bins(spec),
            "sixteenths": sixteenths,
            "search_delay": self._search_delay,
            "false_exponent": false_detection_exponent(self._preamble, is_complex, sixteenths),
        }

    def _ports(self) -> list[Port]:
        core, out = self._spec.core, self.out.payload
        samples = f"{core.lanes} x {core.input} sample, the earliest in the lowest bits"
        values = f"{core.lanes} x bin, the earliest in the lowest bits"
        last = (out.last, "the last beat of a response")
        return [
            *stream_ports("s_axis", self.inp, unpacked(leaves(self.inp.payload.data)), samples),
            *stream_ports("m_axis", self.out, packed(leaves(out.data)), values, last),
            Port("m_axis_tuser", "output", out.start, "the frame's first sample, mod 2^32"),
            Port("event_overrun", "output", self.overrun, "a beat was offered and not taken"),
        ]
