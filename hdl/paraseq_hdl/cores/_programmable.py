# amaranth: UnusedElaboratable=no
"""The programmable generator: the generator's formula, with its tables in registers.

This file has the control: the bus, the commands, the active configuration and the counter.
`_programmed_phases.py` has the datapath.

There are two copies of the configuration. Software writes the first at any time, and commits it.
The second plays, and is loaded from the first between two frames.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Spec
from paraseq.spec import Output, Target, movable_path, movable_radix

from ..blocks import (
    Commands,
    Counter,
    Pipeline,
    Port,
    RegisterFile,
    address_bits,
    axi_lite,
    beat_layout,
    bus_ports,
    chunks,
    command_layout,
    command_ranges,
    configuration,
    described,
    drive_beats,
    flow_register,
    indexed,
    named,
    output_blocks,
    register,
    register_map,
)
from ._component import CoreComponent, Outline, spec_from
from ._generator import first_beat, generator_facts, generator_ports
from ._programmed_phases import Configuration, programmed_phases


class ProgrammableGenerator(CoreComponent):
    """A generator whose code is loaded at run time, over AXI4-Lite.

    It plays any seed code that has the q and N of `code`, and is no longer. A reset loads `code`.

    Parameters
    ----------
    code : Code or Spec
        The longest code to play. If it is a `Spec`, the other arguments override its keys where
        they differ from their defaults.
    lanes : int
        Samples per clock.
    output : {"iq", "phase", "real", "pulser"}
        The form of each sample. "real" and "pulser" need q = 2.
    iq_bits : int
        The width of I and of Q.
    marks : bool
        Add the fields `first` and `gate` to `out`.
    target : {"generic", "ice40", "ecp5", "xilinx"}
        The FPGA family to tune the logic for.

    Attributes
    ----------
    cmd : In(stream)
        One command plays one frame. Its fields are `col`, `row` and `phase`.
    out : Out(stream)
        The samples, as in `Generator`.
    bad_command : Out(1)
        High for one clock after a command was dropped because it was out of range.
    bus : In(AXI4-Lite)
        `awvalid`, `awaddr`, and so on. `register_writes` gives the writes that load a code.

    Examples
    --------
    >>> import paraseq, paraseq_hdl
    >>> core = paraseq_hdl.ProgrammableGenerator(paraseq.golay(4, 8), lanes=2)
    >>> list(core.signature.members)
    ['cmd', 'out', 'bad_command', 'bus']
    >>> len(core.out.payload.data)
    2
    """

    _documents: ClassVar = {
        ".md": "programmable.md",
        ".h": "registers.h",
        "_driver.py": "driver.py",
    }

    def __init__(
        self,
        code: Code | Spec,
        *,
        lanes: int = 1,
        output: Output = "iq",
        iq_bits: int = 16,
        marks: bool = False,
        target: Target = "generic",
    ) -> None:
        keys = {
            "lanes": lanes,
            "output": output,
            "iq_bits": iq_bits,
            "marks": marks,
            "target": target,
        }
        self._spec = spec = spec_from(code, "programmable", keys)
        super().__init__(
            {
                "cmd": In(stream.Signature(command_layout(spec))),
                "out": Out(stream.Signature(beat_layout(spec))),
                "bad_command": Out(1),
                "bus": In(axi_lite(address_bits(spec))),
            }
        )
        # The chip's number t is split into the digits that the permutation moves. The lane gives
        # the lowest digits, and the counter gives the others.
        self._radix = movable_radix(spec.code.size)
        self._digit_count = len(movable_path(spec.code))
        self._digits_per_stage = round(math.log(spec.code.size, self._radix))
        self._lane_digits = round(math.log(spec.core.lanes, self._radix))
        # Built here and not in `elaborate`, so that the latency is counted and not predicted.
        self._m = Module()
        self._latency = self._build(self._m)

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a command to the edge that can take its first beat."""
        return self._latency

    def elaborate(self, platform: Any) -> Module:
        """Return the core's logic. Amaranth calls this.

        Parameters
        ----------
        platform : Platform or None
            Not used.
        """
        return self._m

    def _ports(self) -> list[Port]:
        return [*generator_ports(self, self._spec), *bus_ports(self.bus)]

    def _facts(self) -> dict[str, Any]:
        return generator_facts(self._spec, self.latency) | {"registers": register_map(self._spec)}

    def _outline(self) -> Outline:
        blocks = ["s_axis_cmd", "command", "counter", "permutation", "matrices", "sum"]
        what = "a generator whose code is set through s_axi. After a reset it plays"
        return Outline(what, blocks + output_blocks(self._spec))

    def _build(self, m: Module) -> int:
        """Add the whole core to `m`, and return its latency."""
        spec = self._spec
        reset_values = configuration(spec, spec.code)
        registers = RegisterFile(register_map(spec), reset_values, address_bits(spec))
        m.submodules.registers = registers
        wiring.connect(m, wiring.flipped(self.bus), registers.bus)

        # The bypass is always there, since a code that is loaded may be only one beat long.
        commands = Commands(command_layout(spec), command_ranges(spec), bypass=True)
        m.submodules.commands = commands
        wiring.connect(m, wiring.flipped(self.cmd), commands.cmd)
        advance = flow_register("advance")
        last = register(1, "frame_last", "it is also high between frames", reset=1)
        m.d.comb += [
            commands.advance.eq(advance),
            commands.last.eq(last),
            self.bad_command.eq(commands.bad_command),
        ]

        frame = described("Configuration: the one that plays, copied whole between frames.")
        m.submodules.frame = frame
        between_frames = named(frame, advance & last, "between_frames", "")
        m.d.comb += registers.taken.eq(between_frames)
        active = self._active_configuration(frame, registers.fields, between_frames)
        digits = self._count_beats(frame, commands.advance, between_frames)
        self._drive_last(frame, last, commands, digits, registers.fields, active.used)

        pipeline = Pipeline(advance, commands.run, last=last)
        if spec.core.marks:
            pipeline.flags["first"] = first_beat(m, advance, last)
        phases = programmed_phases(m, pipeline, spec, digits, commands.current, active)
        drive_beats(m, pipeline, phases, spec, self.out)
        return commands.latency + pipeline.depth

    def _active_configuration(
        self, m: Module, written: Mapping[str, Sequence[Value]], between_frames: Value
    ) -> Configuration:
        """Return the registers that play. They copy the written ones once those are committed.

        They need no reset of their own, because a reset commits the spec's code.
        """
        commit = written["commit"][0]
        stages = written["stages"][0]
        copies = named(m, between_frames & commit, "copies", "")
        max_stages = self._digit_count // self._digits_per_stage
        used = register(max_stages, "stage_used", "bit k: the code has a y_k")
        active: dict[str, list[Signal]] = {}
        with m.If(copies):
            for name in ("constant", "permutation", "linear", "matrices"):
                active[name] = []
                for k, field in enumerate(written[name]):
                    copy = register(len(field), indexed(f"active_{name}", k, len(written[name])))
                    m.d.sync += copy.eq(field)
                    active[name].append(copy)
            for k in range(max_stages):
                m.d.sync += used[k].eq(stages >= k + 1)
        return Configuration(used=used, **active)

    def _count_beats(self, m: Module, advance: Value, between_frames: Value) -> list[Value]:
        """Add the counter, and return its digits: those of t above the lanes, lowest first."""
        count = self._digit_count - self._lane_digits
        if count == 0:
            return []
        m.submodules.counter = counter = Counter([self._radix] * count, self._spec.core.target)
        m.d.comb += [
            counter.advance.eq(advance),
            counter.run.eq(1),
            counter.clear.eq(between_frames),
        ]
        return chunks(counter.count, ceil_log2(self._radix))

    def _drive_last(
        self,
        m: Module,
        last: Signal,
        commands: Commands,
        digits: Sequence[Value],
        written: Mapping[str, Sequence[Value]],
        stage_used: Value,
    ) -> None:
        """Drive `last` high on a frame's last beat, and between frames.

        The counter's own `last` will not do, since a short code leaves the top digits unused.
        """
        if not digits:  # every frame is one beat long
            m.d.comb += last.eq(1)
            return
        positions = range(self._lane_digits, self._digit_count)
        digit_used = [stage_used[position // self._digits_per_stage] for position in positions]
        about_to_end = self._about_to_end(m, digits, digit_used)

        # A frame is one beat long if it does not use the counter's lowest digit. While a commit
        # waits, the next frame will play the written configuration, and not the active one.
        commit = written["commit"][0]
        stages = written["stages"][0]
        stages_in_lanes = self._lane_digits // self._digits_per_stage
        one_beat = Mux(commit, stages < stages_in_lanes + 1, ~digit_used[0])
        one_beat = named(m, one_beat, "one_beat", "the next frame is one beat long")
        with m.If(commands.advance):
            m.d.sync += last.eq(Mux(last, one_beat | ~commands.waits, about_to_end))

    def _about_to_end(self, m: Module, digits: Sequence[Value], used: Sequence[Value]) -> Value:
        """Return a wire that is high on the beat before a frame's last."""
        top = self._radix - 1
        # The digits from 2 up stand still for a clock or more before digit 1 is full. That leaves
        # time to compare them in a register.
        upper_full = register(1, "upper_full", "each digit from 2 up is full, or is not used")
        full = [(digit == top) | ~is_used for digit, is_used in zip(digits[2:], used[2:])]
        m.d.sync += upper_full.eq(Cat(Const(1), *full).all())

        others_full = Const(1)
        if len(digits) > 1:
            others_full = ~used[1] | ((digits[1] == top) & upper_full)
        return named(m, (digits[0] == top - 1) & others_full, "about_to_end", "")
