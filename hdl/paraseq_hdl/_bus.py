"""Registers behind an AXI4-Lite port."""

from collections.abc import Mapping, Sequence
from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from ._logic import load, named, select
from ._ports import Port
from ._registers import Register

_SLVERR = 0b10
# Whether the master drives it, its bits (0 for the address's), and what it is.
_SIGNALS = {
    "awvalid": (True, 1, "awaddr is valid"),
    "awready": (False, 1, "awaddr is taken if it is valid"),
    "awaddr": (True, 0, "the byte address to write"),
    "wvalid": (True, 1, "wdata is valid"),
    "wready": (False, 1, "wdata is taken if it is valid"),
    "wdata": (True, 32, "the word to write"),
    "wstrb": (True, 4, "the bytes of it that count"),
    "bvalid": (False, 1, "the write is done"),
    "bready": (True, 1, "bresp is taken if it is valid"),
    "bresp": (False, 2, "OKAY, or SLVERR past the map"),
    "arvalid": (True, 1, "araddr is valid"),
    "arready": (False, 1, "araddr is taken if it is valid"),
    "araddr": (True, 0, "the byte address to read"),
    "rvalid": (False, 1, "rdata is valid"),
    "rready": (True, 1, "rdata is taken if it is valid"),
    "rdata": (False, 32, "the word that was read"),
    "rresp": (False, 2, "OKAY, or SLVERR past the map"),
}


def axi_lite(address_bits: int) -> wiring.Signature:
    """As the master sees it."""
    return wiring.Signature(
        {k: (Out if out else In)(bits or address_bits) for k, (out, bits, _) in _SIGNALS.items()}
    )


def bus_ports(bus: Any) -> list[Port]:
    return [
        Port(f"s_axi_{name}", "input" if out else "output", getattr(bus, name), meaning)
        for name, (out, _, meaning) in _SIGNALS.items()
    ]


class RegisterFile(wiring.Component):
    """Holds the setting that is being written, in `fields`.

    `fields.commit` is high while that setting is whole and waits. It falls on `taken`, or when
    the setting is written again: so the reader never sees a part of one.
    """

    def __init__(
        self, registers: Mapping[str, Register], init: Mapping[str, Sequence[int]], bits: int
    ) -> None:
        self._registers = registers
        self._words = max(register.end for register in registers.values()) // 4
        layout = {k: data.ArrayLayout(r.bits, r.count) for k, r in registers.items()}
        fields = Out(data.StructLayout(layout), init=init)
        super().__init__({"bus": In(axi_lite(bits)), "taken": In(1), "fields": fields})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        octets: list[Value] = [Cat()] * (4 * self._words)  # the bits that each byte holds
        for name, register in self._registers.items():
            for k, field in enumerate(self.fields[name]):
                for byte in range(register.stride):
                    octets[register.offset + k * register.stride + byte] = field[8 * byte :][:8]
        self._write(m, octets)
        padded = [Cat(octet, Const(0, 8 - len(octet))) for octet in octets]
        self._read(m, [Cat(padded[k : k + 4]) for k in range(0, len(padded), 4)])
        return m

    def _address(self, m: Module, address: Value, free: Value) -> tuple[Value, Value]:
        """The word's index and whether there is none, following the bus while `free`."""
        index, stray = Signal(range(self._words)), Signal()
        with m.If(free):
            m.d.sync += [index.eq(address[2:]), stray.eq(address[2:] >= self._words)]
        return index, stray

    def _write(self, m: Module, octets: Sequence[Value]) -> None:
        bus, has_address, has_data, writing = self.bus, Signal(), Signal(), Signal()
        m.d.comb += [bus.awready.eq(~has_address), bus.wready.eq(~has_data)]
        index, stray = self._address(m, bus.awaddr, bus.awready)
        word, strobes = Signal(32, reset_less=True), Signal(4, reset_less=True)
        with m.If(bus.wready):
            m.d.sync += [word.eq(bus.wdata), strobes.eq(bus.wstrb)]

        # Three clocks: start, choose the word, write it.
        start, chosen, any_setting = Signal(), Signal(self._words), Signal()
        m.d.sync += [
            start.eq(has_address & has_data & ~(start | writing | bus.bvalid)),
            writing.eq(start),
            chosen.eq(Cat(start & ~stray & (index == k) for k in range(self._words))),
            any_setting.eq(start & ~stray & (index != 0) & strobes.any()),
            has_address.eq((has_address | bus.awvalid) & ~writing),
            has_data.eq((has_data | bus.wvalid) & ~writing),
            bus.bvalid.eq(writing | bus.bvalid & ~bus.bready),
        ]
        load(m, bus.bresp, writing, Mux(stray, _SLVERR, 0))
        for k, octet in enumerate(octets):
            if k and len(octet):
                load(m, octet, chosen[k // 4] & strobes[k % 4], word[8 * (k % 4) :][: len(octet)])
        commit = octets[0]
        m.d.sync += commit.eq(
            chosen[0] & strobes[0] & word[0] | commit & ~self.taken & ~any_setting
        )

    def _read(self, m: Module, words: Sequence[Value]) -> None:
        bus, busy = self.bus, Signal()
        m.d.comb += bus.arready.eq(~busy)
        index, stray = self._address(m, bus.araddr, bus.arready)
        done = named(m, bus.rvalid & bus.rready, "done")
        m.d.sync += busy.eq((busy | bus.arvalid) & ~done)

        # Each clock narrows the choice to one of four.
        levels = max(-(-ceil_log2(len(words)) // 2), 1)
        for level in range(levels - 1):
            groups = [words[k : k + 4] for k in range(0, len(words), 4)]
            words = [Signal(32, name=f"read{level}", reset_less=True) for _ in groups]
            for register, group in zip(words, groups):
                m.d.sync += register.eq(select(m, group, index[2 * level :][:2]))
        due = Signal(levels)
        m.d.sync += due.eq(Cat(bus.arvalid & ~busy, due))
        m.d.sync += bus.rvalid.eq(due[-1] | bus.rvalid & ~bus.rready)
        with m.If(due[-1]):
            m.d.sync += bus.rdata.eq(Mux(stray, 0, select(m, words, index[2 * levels - 2 :])))
            m.d.sync += bus.rresp.eq(Mux(stray, _SLVERR, 0))
