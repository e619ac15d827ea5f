"""Registers behind an AXI4-Lite port."""

import functools
import itertools
import operator
from collections.abc import Mapping, Sequence
from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ._logic import at_least, described, load, named
from ._ports import Port
from ._registers import Register

_READ_FAN_IN = 8  # words that two levels of LUTs can choose from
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
    """Holds the configuration that is being written, in `fields`.

    `fields["commit"]` is high while it is whole and waits. It falls on `taken`, or when the
    configuration is written again, so the reader never sees a part of one. The read-only word
    after the registers tells these two apart.
    """

    def __init__(
        self, registers: Mapping[str, Register], init: Mapping[str, Sequence[int]], bits: int
    ) -> None:
        self._registers = registers
        self._words = max(register.end for register in registers.values()) // 4
        self.fields = {
            name: Signal(r.bits * r.count, name=f"written_{name}", init=r.packed(init[name]))
            for name, r in registers.items()
        }
        super().__init__({"bus": In(axi_lite(bits)), "taken": In(1)})

    def elaborate(self, platform: Any) -> Module:
        m = described("The registers, behind AXI4-Lite.")
        octets: list[Value] = [Cat()] * (4 * self._words + 4)  # the bits that each byte holds
        for name, register in self._registers.items():
            for k in range(register.count):
                field = self.fields[name][k * register.bits : (k + 1) * register.bits]
                for byte in range(register.stride):
                    octets[register.offset + k * register.stride + byte] = field[8 * byte :][:8]
        bus = self.bus
        (has_aw, aw_index), (has_ar, ar_index) = self._address(m, "aw"), self._address(m, "ar")
        has_w = Signal()
        word = Signal(32, name="write_word", reset_less=True)
        strobes = Signal(4, reset_less=True)
        m.d.comb += bus.wready.eq(~has_w)
        with m.If(bus.wready):
            m.d.sync += [word.eq(bus.wdata), strobes.eq(bus.wstrb)]

        # One decoder serves both: an access starts, then its word is chosen, and then it is done.
        # A write cannot start on two clocks in a row, so a read always gets its turn.
        writes, reads, writing, reading = (
            Signal(name=name) for name in ("writes", "reads", "writing", "reading")
        )
        write_due = named(m, has_aw & has_w & ~(writes | writing | bus.bvalid), "write_due")
        index = Signal(len(aw_index), reset_less=True)
        chosen = Signal(self._words + 1, reset_less=True)
        enables = Signal(4)
        changes = Signal()
        m.d.sync += [
            writes.eq(write_due),
            reads.eq(has_ar & ~write_due & ~(reads | reading)),
            index.eq(Mux(write_due, aw_index, ar_index)),
            chosen.eq(Cat(index == k for k in range(self._words + 1))),
            writing.eq(writes),
            enables.eq(strobes & writes.replicate(4)),
            changes.eq(writes & strobes.any() & (index != 0) & ~at_least(index, self._words)),
            has_aw.eq((has_aw | bus.awvalid) & ~writing),
            has_w.eq((has_w | bus.wvalid) & ~writing),
            bus.bvalid.eq(writing | bus.bvalid & ~bus.bready),
        ]
        for name, starts, first_bad in (("b", writes, self._words), ("r", reads, self._words + 1)):
            refused = Signal(name=f"{name}resp_slverr")
            load(m, refused, starts, at_least(index, first_bad))
            m.d.comb += getattr(bus, f"{name}resp").eq(Cat(0, refused))
        for k, octet in enumerate(octets):
            if k and len(octet):
                load(m, octet, chosen[k // 4] & enables[k % 4], word[8 * (k % 4) :][: len(octet)])
        commit, withdrawn = octets[0], Signal(name="withdrawn")
        commits = named(m, chosen[0] & enables[0] & word[0], "commits")
        m.d.sync += commit.eq(commits | commit & ~self.taken & ~changes)
        m.d.sync += withdrawn.eq(~commits & (withdrawn | commit & ~self.taken & changes))
        octets[4 * self._words] = Cat(commit, withdrawn)

        done = named(m, bus.rvalid & bus.rready, "done")
        m.d.sync += [
            has_ar.eq((has_ar | bus.arvalid) & ~done),
            reading.eq((reading | reads) & ~done),
        ]
        self._read(m, octets, chosen, reads)
        return m

    def _address(self, m: Module, channel: str) -> tuple[Signal, Signal]:
        """Whether an address is held, and its word's index: one past the end if it has no word."""
        held, beyond = Signal(name=f"has_{channel}"), self._words + 1
        index = Signal(range(beyond + 1), name=f"{channel}_index", reset_less=True)
        address = getattr(self.bus, f"{channel}addr")[2:]
        m.d.comb += getattr(self.bus, f"{channel}ready").eq(~held)
        with m.If(~held):
            m.d.sync += index.eq(Mux(at_least(address, beyond), beyond, address))
        return held, index

    def _read(self, m: Module, octets: Sequence[Value], chosen: Value, starts: Value) -> None:
        """Each byte is the OR of those in its place, of which all but the chosen are zero."""
        lanes = [
            [
                octet & bit.replicate(len(octet))
                for octet, bit in zip(octets[k::4], chosen)
                if len(octet)
            ]
            for k in range(4)
        ]
        due = starts
        for level in itertools.count(1):
            late = Signal(name=f"read_due{level}")
            m.d.sync += late.eq(due)
            due, last = late, max(map(len, lanes)) <= _READ_FAN_IN
            for k, parts in enumerate(lanes):
                groups = [parts[n : n + _READ_FAN_IN] for n in range(0, len(parts), _READ_FAN_IN)]
                lanes[k] = []
                for n, group in enumerate(groups):
                    merged = functools.reduce(operator.or_, group)
                    name = f"read_byte{k}" if last else f"read_byte{k}_level{level}_part{n}"
                    lanes[k].append(register := Signal(len(merged), name=name, reset_less=True))
                    with m.If(due if last else 1):
                        m.d.sync += register.eq(merged)
            if last:
                break
        m.d.sync += self.bus.rvalid.eq(due | self.bus.rvalid & ~self.bus.rready)
        m.d.comb += [
            self.bus.rdata[8 * k :][:8].eq(parts[0]) for k, parts in enumerate(lanes) if parts
        ]
