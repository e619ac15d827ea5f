# amaranth: UnusedElaboratable=no
"""The generator: one command in, one member of the code out.

    command or trigger -> counter -> tables -> adder tree -> phase ROM -> skid buffer

`Generator._build` joins those blocks. The programmable generator shares the functions at the end.
"""

from collections.abc import Sequence
from typing import Any, ClassVar

from amaranth import Cat, Module, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from paraseq import Code, Pulses, Segment, Spec
from paraseq.codes import Digit
from paraseq.spec import Output, Target, carrier_angles, output_values

from ..blocks import (
    Commands,
    Counter,
    Pipeline,
    Port,
    Trigger,
    beat_layout,
    command_layout,
    command_ranges,
    count_pulses,
    counter_radices,
    described,
    digit_wires,
    drive_beats,
    flow_register,
    gap_beats,
    gap_timer,
    late_reset,
    leaves,
    named,
    output_blocks,
    packed,
    register,
    sample_angles,
    stream_ports,
    time_of,
    whole_bytes,
)
from ._component import CoreComponent, Outline, spec_from
from ._timing import generator_timing


class Generator(CoreComponent):
    """A core that plays the members of a code. It computes each sample, and stores none.

    Parameters
    ----------
    code : Code or Spec
        The code to play. If it is a `Spec`, the other arguments override its keys where they
        differ from their defaults.
    lanes : int
        Samples per clock.
    output : {"iq", "phase", "real", "pulser"}
        The form of each sample: I and Q, a phase from 0 to q - 1, I alone, or a pulser's two pins.
    iq_bits : int
        The width of I and of Q.
    payload : bool
        Let each command add a linear term to the phase, with a coefficient for each digit of t.
    schedule : sequence of Segment
        Play these members one after another as one frame, as in a preamble.
    hold : int
        Samples per chip.
    pulses : Pulses, optional
        Play a burst of pulses as one frame, with silence after each pulse.
    trigger : bool
        Start each frame on a rising edge of `trigger`, and not with a command.
    row, col : int
        The member that a trigger plays.
    marks : bool
        Add the fields `first` and `gate` to `out`.
    cycles : int
        Cycles of the carrier per chip, or 0 for no carrier.
    target : {"generic", "ice40", "ecp5", "xilinx"}
        The FPGA family to tune the logic for.

    Attributes
    ----------
    cmd : In(stream)
        One command plays one frame. Its fields are `col`, `row` and `phase`, and with `payload`
        also `linear0`, `linear1`, and so on.
    bad_command : Out(1)
        High for one clock after a command was dropped because it was out of range.
    trigger : In(1)
        With `trigger`, in place of `cmd`. A rising edge plays one frame.
    missed_trigger : Out(1)
        With `trigger`, in place of `bad_command`. High for one clock after an edge in mid-frame.
    out : Out(stream)
        `data[lane]` is a phase; or has the fields `i` and `q`; or `i` alone; or `positive` and
        `negative`. `last` ends the frame. With `marks`, `first` starts it, and `gate` is high
        during each pulse.

    Examples
    --------
    Play member (0, 1) in Amaranth's simulator:

    >>> import paraseq, paraseq_hdl
    >>> from amaranth.sim import Simulator
    >>> code = paraseq.golay(2, 3)
    >>> core = paraseq_hdl.Generator(code, output="phase", lanes=4)
    >>> async def bench(ctx):
    ...     ctx.set(core.cmd.payload.col, 1)
    ...     ctx.set(core.cmd.valid, 1)
    ...     ctx.set(core.out.ready, 1)
    ...     for _ in range(2):
    ...         (beat,) = await ctx.tick().sample(core.out.payload).until(core.out.valid)
    ...         print([beat.data[lane] for lane in range(4)])
    >>> simulator = Simulator(core)
    >>> simulator.add_clock(1e-8)
    >>> simulator.add_testbench(bench)
    >>> simulator.run()
    [0, 0, 0, 1]
    [1, 1, 0, 1]
    >>> code.member(0, 1).tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """

    _documents: ClassVar = {".md": "generator.md"}

    def __init__(
        self,
        code: Code | Spec,
        *,
        lanes: int = 1,
        output: Output = "iq",
        iq_bits: int = 16,
        payload: bool = False,
        schedule: Sequence[Segment] = (),
        hold: int = 1,
        pulses: Pulses | None = None,
        trigger: bool = False,
        row: int = 0,
        col: int = 0,
        marks: bool = False,
        cycles: int = 0,
        target: Target = "generic",
    ) -> None:
        keys = {
            "lanes": lanes,
            "output": output,
            "iq_bits": iq_bits,
            "payload": payload,
            "hold": hold,
            "trigger": trigger,
            "row": row,
            "col": col,
            "marks": marks,
            "cycles": cycles,
            "target": target,
        }
        self._spec = spec = spec_from(code, "generator", keys, schedule=schedule, pulses=pulses)
        out = Out(stream.Signature(beat_layout(spec)))
        if spec.core.trigger:
            super().__init__({"trigger": In(1), "out": out, "missed_trigger": Out(1)})
        else:
            cmd = In(stream.Signature(command_layout(spec)))
            super().__init__({"cmd": cmd, "out": out, "bad_command": Out(1)})
        # Built here and not in `elaborate`, so that the latency is counted and not predicted.
        self._m = Module()
        self._latency = self._build(self._m)

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a command or trigger to the first beat's edge."""
        return self._latency

    def elaborate(self, platform: Any) -> Module:
        """Return the core's logic. Amaranth calls this.

        Parameters
        ----------
        platform : Platform or None
            Not used.
        """
        return self._m

    def _build(self, m: Module) -> int:
        """Add the whole core to `m`, and return its latency."""
        spec = self._spec
        m.submodules.reset = reset = described("Reset: a clock later, for the counters.")
        clear = late_reset(reset, spec.core.target)

        start = self._add_trigger(m) if spec.core.trigger else self._add_commands(m)
        digits = time_of(spec).counted
        radices = counter_radices(digit.radix for digit in digits)
        m.submodules.counter = counter = Counter(radices, spec.core.target)

        # `wires` collects the value of each digit that the tables read.
        wires = digit_wires(counter.count, digits)
        if isinstance(start, Commands):
            for name, count in command_ranges(spec).items():
                if count > 1:
                    wires[Digit(name, 0, count)] = start.current[name]

        advance = flow_register("advance")
        counter_runs = start.run
        flags = {"last": counter.last}
        if spec.pulses:
            m.submodules.burst = burst = described("Burst: pulses, and the silence after each.")
            period_ends = start.run & counter.last
            if gap := gap_beats(spec):
                flags["silent"], period_ends = gap_timer(burst, gap, advance, period_ends)
                counter_runs = named(burst, start.run & ~flags["silent"], "sounding")
            col, last_pulse = count_pulses(burst, spec, advance & period_ends, clear)
            wires[Digit("col", 0, spec.code.size)] = col
            flags["last"] = named(burst, period_ends & last_pulse, "burst_ends")
        if spec.core.marks:
            flags["first"] = first_beat(m, advance, ~start.run | flags["last"])
        m.d.comb += [
            start.advance.eq(advance),
            start.last.eq(flags["last"]),
            counter.advance.eq(advance),
            counter.run.eq(counter_runs),
            counter.clear.eq(clear),
        ]

        pipeline = Pipeline(advance, start.run, **flags)
        angles = sample_angles(m, pipeline, wires, spec)
        drive_beats(m, pipeline, angles, spec, self.out)
        return start.latency + pipeline.depth

    def _add_commands(self, m: Module) -> Commands:
        spec = self._spec
        is_one_beat = spec.frame_length == spec.core.lanes
        commands = Commands(command_layout(spec), command_ranges(spec), bypass=is_one_beat)
        m.submodules.commands = commands
        wiring.connect(m, wiring.flipped(self.cmd), commands.cmd)
        m.d.comb += self.bad_command.eq(commands.bad_command)
        return commands

    def _add_trigger(self, m: Module) -> Trigger:
        m.submodules.trigger = trigger = Trigger()
        m.d.comb += trigger.trigger.eq(self.trigger)
        m.d.comb += self.missed_trigger.eq(trigger.missed)
        return trigger

    def _ports(self) -> list[Port]:
        return generator_ports(self, self._spec)

    def _outline(self) -> Outline:
        core = self._spec.core
        blocks = ["trigger"] if core.trigger else ["s_axis_cmd", "command"]
        blocks += ["counter", "terms", "sum"]
        if core.cycles:
            blocks.append("carrier")
        return Outline("a generator of", blocks + output_blocks(self._spec))

    def _facts(self) -> dict[str, Any]:
        return generator_facts(self._spec, self.latency)


def first_beat(top: Module, advance: Value, frame_ends: Value) -> Value:
    """Return a register that is high on a frame's first beat.

    `frame_ends` must be high on a frame's last beat, and between frames.
    """
    top.submodules.marks = m = described("Mark: a frame's first beat.")
    first = register(1, "first")
    with m.If(advance):  # it is high after a reset, so `first` needs no reset
        m.d.sync += first.eq(frame_ends)
    return first


def generator_facts(spec: Spec, latency: int) -> dict[str, Any]:
    """Return the values that the datasheet of either generator reads."""
    return {
        "command": command_layout(spec),
        "ranges": command_ranges(spec),
        "chip": output_values(spec)[carrier_angles(spec)].tolist(),  # the samples of phase 0
        "timing": generator_timing(spec, latency),
    }


def generator_ports(core: Any, spec: Spec) -> list[Port]:
    """Return the ports that either generator has."""
    outputs = _sample_ports(core.out, spec)
    if spec.core.trigger:
        return [
            Port("trigger", "input", core.trigger, "a rising edge plays one frame"),
            *outputs,
            Port("event_missed_trigger", "output", core.missed_trigger, "an edge came too early"),
        ]
    fields = "col, row and phase"
    if spec.core.payload:
        fields += ", then linear coefficients"
    command = core.cmd.payload.as_value()
    return [
        *stream_ports("s_axis_cmd", core.cmd, command, f"{fields}, from bit 0"),
        *outputs,
        Port("event_bad_command", "output", core.bad_command, "a command was out of range"),
    ]


def _sample_ports(out: Any, spec: Spec) -> list[Port]:
    """Return the `m_axis` ports of the stream `out`."""
    beat = out.payload
    if spec.core.output in ("phase", "pulser"):
        tdata = whole_bytes(beat.data.as_value())  # no padding between the lanes
    else:
        tdata = packed(leaves(beat.data))  # each I and Q is padded to whole bytes
    meaning = f"{spec.core.lanes} x {spec.core.output}, the earliest in the lowest bits"
    ports = stream_ports("m_axis", out, tdata, meaning, (beat.last, "the frame's last beat"))
    if spec.core.marks:
        meaning = "bit 0: a frame's first beat; bit 1: the gate"
        ports.append(Port("m_axis_tuser", "output", Cat(beat.first, beat.gate), meaning))
    return ports
