"""What starts a frame: a command, whose fields hold while it plays, or a trigger."""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Mux, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Spec

from ._logic import is_power_of_two
from ._signals import described, named, register


def command_layout(spec: Spec) -> data.StructLayout:
    """Return the fields of a command, with the widths that they have on the bus."""
    members: dict[str, Any] = {"col": 8, "row": 8, "phase": 16}
    if spec.core.payload:
        width = 8 if spec.code.q <= 256 else 16
        members |= {f"linear{k}": width for k in range(len(spec.code.radices))}
    return data.StructLayout(members)


def command_ranges(spec: Spec) -> dict[str, int]:
    """Return the number of values that each field of a command may take. With 1, it is ignored."""
    ranges = {name: spec.code.q for name, _ in command_layout(spec)}  # phases, but for these two:
    ranges["row"] = 1 if spec.schedule else spec.code.size
    ranges["col"] = 1 if spec.schedule or spec.pulses else spec.code.size
    return ranges


class Commands(wiring.Component):
    """Drops bad commands, and holds each good one in `current` for the length of its frame.

    The next command waits in a register of its own, so that `cmd.ready` depends on no input.
    Refilling that takes two clocks; with `bypass` a command can skip it, for frames of one beat.
    """

    def __init__(self, layout: data.StructLayout, ranges: Mapping[str, int], bypass: bool) -> None:
        self._bypass = bypass
        self.latency = 1 if bypass else 2
        self._ranges = ranges
        widths = {name: ceil_log2(count) for name, count in ranges.items()}
        super().__init__(
            {
                "cmd": In(stream.Signature(layout)),
                "bad_command": Out(1),
                "advance": In(1),  # the pipeline moves
                "last": In(1),  # this beat ends the frame
                "waits": Out(1),  # a command is there for the next frame
                "run": Out(1),  # a frame is playing
                "current": Out(data.StructLayout(widths)),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = described("Command: the next one waits here while a frame plays.")
        offered = {}
        for name, count in self._ranges.items():
            if count > 1:
                field = self.cmd.payload[name][: ceil_log2(count)]
                offered[name] = named(m, field, f"offered_{name}", "")
        good = self._is_in_range(m, offered)

        waiting = register(1, "waiting", "a command waits for its frame", reset=0)
        run = register(1, "run", "a frame is playing", reset=0)
        arrives = named(m, self.cmd.valid & good & ~waiting, "arrives", "")
        take = named(m, self.advance & (~run | self.last), "take", "the next frame may start")
        if self._bypass:
            m.d.comb += self.waits.eq(waiting | arrives)
            m.d.sync += waiting.eq(self.waits & ~take)
        else:
            m.d.comb += self.waits.eq(waiting)
            with m.If(arrives):
                m.d.sync += waiting.eq(1)
            with m.Elif(take):
                m.d.sync += waiting.eq(0)
        with m.If(take):
            m.d.sync += run.eq(self.waits)

        for name, field in offered.items():
            held = register(len(field), f"waiting_{name}")
            active = register(len(field), name)
            with m.If(arrives):
                m.d.sync += held.eq(field)
            if self._bypass:
                with m.If(take & self.waits):
                    m.d.sync += active.eq(Mux(waiting, held, field))
            else:
                with m.If(take):
                    m.d.sync += active.eq(held)
            m.d.comb += self.current[name].eq(active)
        m.d.comb += [self.cmd.ready.eq(~waiting), self.run.eq(run)]
        return m

    def _is_in_range(self, m: Module, offered: Mapping[str, Value]) -> Value:
        """Return whether each offered field is in its range, and drive `bad_command`."""
        checks = [
            field < self._ranges[name]
            for name, field in offered.items()
            if not is_power_of_two(self._ranges[name])  # if it is, any value of the bits is good
        ]
        good = named(m, Cat(Const(1), *checks).all(), "command_good")
        if checks:
            m.d.sync += self.bad_command.eq(self.cmd.valid & self.cmd.ready & ~good)
        return good


class Trigger(wiring.Component):
    """Raises `run` for one frame after each rising edge. An edge in mid-frame raises `missed`."""

    latency = 1

    def __init__(self) -> None:
        super().__init__(
            {"trigger": In(1), "advance": In(1), "last": In(1), "run": Out(1), "missed": Out(1)}
        )

    def elaborate(self, platform: Any) -> Module:
        m = described("Trigger: a rising edge starts a frame, unless one is playing.")
        # It follows the input in reset too, so a level that is high as the reset ends is no edge.
        was_high = register(1, "trigger_was_high")
        run = register(1, "run", "a frame is playing", reset=0)
        missed = register(1, "missed_trigger", reset=0)
        rises = named(m, self.trigger & ~was_high, "rises", "")
        goes_on = named(m, run & ~(self.advance & self.last), "goes_on", "after this clock")
        m.d.sync += [was_high.eq(self.trigger), run.eq(rises | goes_on), missed.eq(rises & goes_on)]
        m.d.comb += [self.run.eq(run), self.missed.eq(missed)]
        return m
