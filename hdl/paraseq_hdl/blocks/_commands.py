"""The command word, and the registers that hand one to each frame."""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Spec

from ._logic import control, described, load, loaded, named


def command_layout(spec: Spec) -> data.StructLayout:
    """The command as the bus carries it."""
    members: dict[str, Any] = {"col": 8, "row": 8, "phase": 16}
    if spec.core.payload:
        width = 8 if spec.code.q <= 256 else 16
        members |= {f"linear{k}": width for k in range(len(spec.code.radices))}
    return data.StructLayout(members)


def command_ranges(spec: Spec) -> dict[str, int]:
    """The fields that the core reads, and the number of values that each may take."""
    ranges = {name: spec.code.q for name, _ in command_layout(spec)}
    size = 1 if spec.schedule else spec.code.size
    return ranges | {"col": 1 if spec.pulses else size, "row": size}


class Commands(wiring.Component):
    """Drops bad commands, and holds each good one in `current` for the length of its frame.

    The next command waits in a register of its own, so that `cmd.ready` depends on no input.
    Refilling that takes two clocks; with `bypass` a command can skip it, for frames of one beat.
    """

    def __init__(self, layout: data.StructLayout, ranges: Mapping[str, int], bypass: bool) -> None:
        self._bypass = bypass
        self.latency = 1 if bypass else 2
        self._ranges = ranges
        super().__init__(
            {
                "cmd": In(stream.Signature(layout)),
                "bad_command": Out(1),
                "advance": In(1),
                "last": In(1),
                "waits": Out(1),
                "run": Out(1),
                "current": Out(data.StructLayout({k: ceil_log2(n) for k, n in ranges.items()})),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = described("Commands: one waits, while another holds for the length of its frame.")
        offered = {k: self.cmd.payload[k][: ceil_log2(n)] for k, n in self._ranges.items() if n > 1}
        in_range = (offered[k] < n for k, n in self._ranges.items() if n & (n - 1))
        good = named(m, Cat(Const(1), *in_range).all(), "command_good")
        if any(n & (n - 1) for n in self._ranges.values()):
            m.d.sync += self.bad_command.eq(self.cmd.valid & self.cmd.ready & ~good)

        waiting = Signal(reset_less=True)
        run = Signal(reset_less=True)
        arrives = named(m, self.cmd.valid & good & ~waiting, "arrives")
        take = named(m, self.advance & (~run | self.last), "take")
        for name, field in offered.items():
            held = Signal(len(field), name=f"waiting_{name}", reset_less=True)
            active = Signal(len(field), name=name, reset_less=True)
            load(m, held, arrives, field)
            if self._bypass:
                load(m, active, take & (waiting | arrives), Mux(waiting, held, field))
            else:
                load(m, active, take, held)
            m.d.comb += self.current[name].eq(active)
        if self._bypass:
            control(m, waiting, (waiting | arrives) & ~take)
        else:
            control(m, waiting, arrives | waiting & ~take)
        m.d.comb += self.waits.eq(waiting | arrives if self._bypass else waiting)
        control(m, run, loaded(run, take, self.waits))
        m.d.comb += [self.cmd.ready.eq(~waiting), self.run.eq(run)]
        return m
