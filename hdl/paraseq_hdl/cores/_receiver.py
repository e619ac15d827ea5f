# amaranth: UnusedElaboratable=no
"""The radar receiver: pulse steering, the matched filter, and an accumulator for each row.

The filter has one input for each col. Steering sends each pulse's echo to the input of the col
that was sent, and zeros to the others. The accumulator adds up the results of a burst's pulses,
which is where the sidelobes cancel.
"""

from collections.abc import Sequence
from typing import Any, ClassVar, Literal

from amaranth import Const, Module, Mux, ResetSignal, Signal, Value, signed
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Pulses, Spec
from paraseq.dsp import transposed_network
from paraseq.spec import Target, bins_of, profile_bits, pulses_of

from ..blocks import (
    Line,
    Port,
    Stalls,
    Wires,
    constant,
    count_pulses,
    delay_lines,
    described,
    filter_blocks,
    filter_layers,
    give_results,
    indexed,
    leaves,
    named,
    packed,
    register,
    result_axes,
    result_layout,
    results_of,
    sample_layout,
    stream_ports,
    take_samples,
    unpacked,
)
from ._component import CoreComponent, Outline, spec_from
from ._timing import sync_timing

_Key = tuple[int, str]  # of a result: the index in `rows`, and "i" or "q"


class Receiver(CoreComponent):
    """A radar receiver. It gives one range profile for each burst of pulses.

    `paraseq.range_profile` is its bit-true model.

    Parameters
    ----------
    code : Code or Spec
        The code that was sent, with q = 2 or 4. If it is a `Spec`, the other arguments override
        its keys where they differ from their defaults.
    pulses : Pulses
        The burst's period, count and order. It may be left out if the `Spec` has one.
    rows : sequence of int
        The rows to receive. Each gets a profile of its own.
    bins : int, optional
        Range bins in a profile: a multiple of `lanes`. The default is all that fit a period.
    input : {"real", "complex"}
        Whether a sample is I alone, or I and Q.
    input_bits : int
        The width of I and of Q.
    lanes : int
        Samples per clock.
    hold : int
        Samples per chip.
    sync : bool
        Start each burst at a beat with `first`, and drop the beats between bursts. Otherwise
        the bursts follow each other from the reset on.
    target : {"generic", "ice40", "ecp5", "xilinx"}
        The FPGA family to tune the logic for.

    Attributes
    ----------
    inp : In(stream)
        `data[lane]` has the field `i`, and `q` if the input is complex. With `sync` there is
        also `first`, which starts a burst.
    out : Out(stream)
        `data[lane][k]` is a bin of `rows[k]`, with `i`, and `q` if the input is complex or q = 4.
        `last` ends the profile.
    missed_sync : Out(1)
        With `sync`: high for one clock after a `first` in mid-burst.
    overrun : Out(1)
        With `sync`: high for one clock after a beat was offered and not taken.

    Examples
    --------
    Two pulses of 16 chips turn 8-bit samples inputs 14-bit bins:

    >>> import paraseq, paraseq_hdl
    >>> pulses = paraseq.Pulses(period=64, count=2)
    >>> core = paraseq_hdl.Receiver(paraseq.golay(2, 4), pulses, input_bits=8)
    >>> core.out.payload.data[0][0].i.shape()
    signed(14)
    """

    _documents: ClassVar = {".md": "receiver.md"}

    def __init__(
        self,
        code: Code | Spec,
        pulses: Pulses | None = None,
        *,
        rows: Sequence[int] = (0,),
        bins: int | None = None,
        input: Literal["real", "complex"] = "real",
        input_bits: int = 16,
        lanes: int = 1,
        hold: int = 1,
        sync: bool = False,
        target: Target = "generic",
    ) -> None:
        keys = {
            "rows": rows,
            "bins": bins,
            "input": input,
            "input_bits": input_bits,
            "lanes": lanes,
            "hold": hold,
            "sync": sync,
            "target": target,
        }
        self._spec = spec = spec_from(code, "receiver", keys, pulses=pulses)
        core = spec.core

        # Bin 0 is complete after the filter's span, and a little more delay puts it into lane 0.
        span = core.hold * (spec.code.length - 1)
        extra_delay = -span % core.lanes
        self._first_beat = (span + extra_delay) // core.lanes
        is_complex = core.input == "complex"
        self._network = transposed_network(spec.code, core.rows, is_complex, core.hold, extra_delay)

        marks = {"first": 1} if core.sync else {}
        samples = data.StructLayout({"data": sample_layout(spec), **marks})
        results = result_layout(spec, profile_bits(spec), len(core.rows))
        members = {"inp": In(stream.Signature(samples)), "out": Out(stream.Signature(results))}
        if core.sync:
            members |= {"missed_sync": Out(1), "overrun": Out(1)}
        super().__init__(members)

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes the last sample of a bin to the edge that can take it."""
        return len(self._network.layers) + 2

    def elaborate(self, platform: Any) -> Module:
        """Return the core's logic. Amaranth calls this.

        Parameters
        ----------
        platform : Platform or None
            Not used.
        """
        spec = self._spec
        m = described("Input: the samples of a beat, and when the filter moves.")
        stalls = Stalls(m, self.inp, self.out)
        steering = described(
            "Steering: where a beat lies in its burst, and the col that it goes to."
        )
        if spec.core.sync:
            # It counts at the port, ahead of any skid buffer, so that the events are never late.
            m.submodules.steering = steering
            flags = self._synchronised(steering)
            valid, samples, flags = take_samples(spec, stalls, self.inp.payload.data, **flags)
            valid = named(m, valid & flags.pop("wanted"), "in_valid")
            shift = stalls.shift(m, "stage1_shift", valid)
        else:
            valid, samples, _ = take_samples(spec, stalls, self.inp.payload.data)
            shift = stalls.shift(m, "stage1_shift", valid)
            m.submodules.steering = steering
            flags, _ = self._position(steering, shift)

        inputs = self._steered(steering, samples, flags.pop("col"))
        peak = 1 << (spec.core.input_bits - 1)
        wires = Wires(inputs, [(-peak, peak - 1)] * len(inputs), valid, shift, flags)
        wires = filter_layers(m, self._network.layers, wires, stalls, self._limits(peak))
        self._accumulate(m, wires, stalls)
        return m

    def _steered(self, m: Module, samples: Sequence[list[Value]], col: Value) -> list[list[Value]]:
        """Return the filter's inputs, I and Q for each col. All but those of `col` are zero."""
        i_lanes = samples[0]
        q_lanes = samples[-1]  # for a real input this is I again, and the filter never reads it
        inputs = []
        for k in range(self._spec.code.size):
            is_chosen = named(m, col == k, f"is_col{k}", "")
            inputs.append([Mux(is_chosen, sample, 0) for sample in i_lanes])
            inputs.append([Mux(is_chosen, sample, 0) for sample in q_lanes])
        return inputs

    def _limits(self, peak: int) -> list[int]:
        """Return a bound on the sums of each layer, for samples up to `peak`.

        Only one col has a sample at a time, so the sums cannot grow before the first delay.
        """
        limit = peak
        limits = []
        for layer in self._network.layers:
            if any(term.delay for node in layer for term in node):
                limit = peak * self._spec.code.length
            limits.append(limit)
        return limits

    def _synchronised(self, m: Module) -> dict[str, Value]:
        """Return the flags of `_position` for the beat at the port, counted from the last mark.

        One more flag, "wanted", says that the beat lies in a burst. This also drives the events.
        """
        inp = self.inp
        in_burst = register(1, "in_burst", reset=0)
        taken = named(m, inp.valid & inp.ready, "taken", "")
        wanted = named(
            m, in_burst | inp.payload.first, "wanted", "beats between bursts are dropped"
        )
        step = named(m, taken & wanted, "counts", "")
        flags, period_ends = self._position(m, step)
        with m.If(step):
            m.d.sync += in_burst.eq(~(period_ends & flags["last_pulse"]))
        m.d.sync += self.missed_sync.eq(taken & inp.payload.first & in_burst)
        m.d.sync += self.overrun.eq(inp.valid & ~inp.ready)
        return flags | {"wanted": wanted}

    def _position(self, m: Module, step: Value) -> tuple[dict[str, Value], Value]:
        """Count the beats of a burst, one on each `step`.

        Return the flags that travel with a beat, and whether the beat ends a period. The flags are
        its "col", and whether it completes some bins ("in_range"), completes the last bins
        ("last") and belongs to the burst's last pulse ("last_pulse").
        """
        spec = self._spec
        beats = pulses_of(spec).period // spec.core.lanes
        bits = max(ceil_log2(beats), 1)
        first = self._first_beat
        last = first + bins_of(spec) // spec.core.lanes - 1

        position = register(bits, "position", "the beat within the period", reset=0)
        in_range = register(1, "in_range", "this beat completes some bins", reset=int(first == 0))
        period_ends = named(m, position == constant("LAST_BEAT", beats - 1, bits), "period_ends")
        before_bins = position == constant("BEFORE_BINS", (first - 1) % beats, bits)
        last_bins = named(m, position == constant("END_OF_BINS", last, bits), "last_bins")
        with m.If(step):
            m.d.sync += position.eq(Mux(period_ends, 0, position + 1))
            m.d.sync += in_range.eq(before_bins | (in_range & ~last_bins))

        col, last_pulse = count_pulses(m, spec, step & period_ends, ResetSignal())
        col = named(m, col, "col") if len(col) else Const(0)
        flags = {"col": col, "in_range": in_range, "last_pulse": last_pulse, "last": last_bins}
        return flags, period_ends

    def _accumulate(self, top: Module, wires: Wires, stalls: Stalls) -> None:
        """Add up the filter's results over a burst, and give the sums during its last pulse."""
        top.submodules.accumulator = m = described("Accumulator: a sum for each bin and row.")
        flags = wires.flags
        sums = self._running_sums(m, wires)

        valid = register(1, "profile_valid", reset=0)
        last = register(1, "profile_last")
        profile: dict[_Key, list[Signal]] = {}
        with m.If(stalls.advance):
            m.d.sync += valid.eq(wires.valid & flags["in_range"] & flags["last_pulse"])
            m.d.sync += last.eq(flags["last"])
            for key, totals in sums.items():
                profile[key] = []
                for name, total in zip(self._lane_names("profile", key), totals):
                    result = register(total.shape(), name)
                    m.d.sync += result.eq(total)
                    profile[key].append(result)
        give_results(m, stalls, self.out, valid, profile, last)

    def _running_sums(self, m: Module, wires: Wires) -> dict[_Key, list[Signal]]:
        """Return each bin's sum over the pulses so far.

        The sums go round a delay line as long as the profile, once for each pulse. The last pulse
        writes zeros inputs it, ready for the next burst.
        """
        spec = self._spec
        shape = signed(profile_bits(spec))
        delay = bins_of(spec) - spec.core.lanes  # the line's own register adds the last beat
        terms = results_of(spec, wires)

        sums = {}
        lines = []
        for key in terms:
            sums[key] = [Signal(shape, name=name) for name in self._lane_names("sum", key)]
            fed_back = [Mux(wires.flags["last_pulse"], 0, total) for total in sums[key]]
            row, axis = key
            lines.append(Line(f"earlier{row}_{axis}", shape, fed_back, [delay]))

        shift = named(m, wires.shift & wires.flags["in_range"], "adds", "")
        for key, taps in zip(terms, delay_lines(m, lines, shift, "earlier", resets_taps=True)):
            for total, earlier, term in zip(sums[key], taps[delay], terms[key]):
                m.d.comb += total.eq(earlier + term)
        return sums

    def _lane_names(self, stem: str, key: _Key) -> list[str]:
        """Return a name for each lane, such as `sum0_i[3]`."""
        row, axis = key
        lanes = self._spec.core.lanes
        return [indexed(f"{stem}{row}_{axis}", lane, lanes) for lane in range(lanes)]

    def _outline(self) -> Outline:
        stages = f"{len(self._network.layers)} stages of delays and adders"
        blocks = filter_blocks(self.out, ["steering", stages, "accumulator"])
        return Outline("a radar receiver for", blocks)

    def _facts(self) -> dict[str, Any]:
        spec = self._spec
        pulses = pulses_of(spec)
        last_pulse_start = (pulses.count - 1) * pulses.period // spec.core.lanes
        first_bins = last_pulse_start + self._first_beat + self.latency
        return {
            "title": "row",
            "indices": spec.core.rows,
            "bins": bins_of(spec),
            "timing": sync_timing(spec, first_bins, bins_of(spec) // spec.core.lanes),
            "out_axes": result_axes(spec),
            "out_bits": profile_bits(spec),
        }

    def _ports(self) -> list[Port]:
        core = self._spec.core
        out = self.out.payload
        samples = f"{core.lanes} x {core.input} sample, the earliest in the lowest bits"
        bins = f"{core.lanes} x {len(core.rows)} bins, the nearest in the lowest bits"
        inputs = stream_ports("s_axis", self.inp, unpacked(leaves(self.inp.payload.data)), samples)
        tdata = packed(leaves(out.data))
        profile = stream_ports("m_axis", self.out, tdata, bins, (out.last, "the last bins"))
        if not core.sync:
            return [*inputs, *profile]
        return [
            *inputs,
            Port("s_axis_tuser", "input", self.inp.payload.first, "a burst's first beat"),
            *profile,
            Port("event_missed_sync", "output", self.missed_sync, "a mark came in mid-burst"),
            Port("event_overrun", "output", self.overrun, "a beat was offered and not taken"),
        ]
