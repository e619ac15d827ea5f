"""The command word, and the registers that hand one to each frame."""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Spec

from ._logic import load, named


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
    return ranges | dict.fromkeys(["col", "row"], 1 if spec.schedule else spec.code.size)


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
                "bad": Out(1),
                "advance": In(1),
                "last": In(1),
                "waits": Out(1),
                "run": Out(1),
                "current": Out(data.StructLayout({k: ceil_log2(n) for k, n in ranges.items()})),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        fields = [(self.cmd.payload[k][: ceil_log2(n)], n) for k, n in self._ranges.items()]
        offered = Cat(field for field, _ in fields)
        good = Cat(Const(1), *(field < n for field, n in fields if n & (n - 1))).all()
        m.d.sync += self.bad.eq(self.cmd.valid & self.cmd.ready & ~good)

        full = Signal()
        held = Signal(len(offered))
        active = Signal(len(offered))
        arrives = named(m, self.cmd.valid & good & ~full, "arrives")
        take = named(m, self.advance & (~self.run | self.last), "take")
        load(m, held, arrives, offered)
        if self._bypass:
            m.d.sync += full.eq((full | arrives) & ~take)
            load(m, active, take & (full | arrives), Mux(full, held, offered))
        else:
            m.d.sync += full.eq(arrives | full & ~take)
            load(m, active, take, held)
        m.d.comb += self.waits.eq(full | arrives if self._bypass else full)
        load(m, self.run, take, self.waits)
        m.d.comb += [self.cmd.ready.eq(~full), self.current.eq(active)]
        return m
