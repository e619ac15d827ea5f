# amaranth: UnusedElaboratable=no
"""The programmable cores' registers, behind an AXI4-Lite port.

Reads and writes share one decoder. An access starts on one clock, has its word chosen on the next,
and is then done.
"""

import functools
import operator
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ._logic import chunks
from ._ports import Port
from ._registers import Register
from ._signals import constant, described, indexed, named, register

_READ_FAN_IN = 8  # words that two levels of LUTs can choose from
_ADDRESS = None  # as a width: that of the addresses

# For each signal: its direction as the master sees it, its width, and its meaning.
_SIGNALS = {
    "awvalid": (Out, 1, "awaddr is valid"),
    "awready": (In, 1, "awaddr is taken if it is valid"),
    "awaddr": (Out, _ADDRESS, "the byte address to write"),
    "wvalid": (Out, 1, "wdata is valid"),
    "wready": (In, 1, "wdata is taken if it is valid"),
    "wdata": (Out, 32, "the word to write"),
    "wstrb": (Out, 4, "the bytes of it that count"),
    "bvalid": (In, 1, "the write is done"),
    "bready": (Out, 1, "bresp is taken if it is valid"),
    "bresp": (In, 2, "OKAY, or SLVERR past the map"),
    "arvalid": (Out, 1, "araddr is valid"),
    "arready": (In, 1, "araddr is taken if it is valid"),
    "araddr": (Out, _ADDRESS, "the byte address to read"),
    "rvalid": (In, 1, "rdata is valid"),
    "rready": (Out, 1, "rdata is taken if it is valid"),
    "rdata": (In, 32, "the word that was read"),
    "rresp": (In, 2, "OKAY, or SLVERR past the map"),
}


def axi_lite(address_bits: int) -> wiring.Signature:
    """Return the signature of an AXI4-Lite bus, as the master sees it."""
    members = {}
    for name, (flow, width, _) in _SIGNALS.items():
        members[name] = flow(address_bits if width is _ADDRESS else width)
    return wiring.Signature(members)


def bus_ports(bus: Any, *, has_fixed: bool = False) -> list[Port]:
    """Return the `s_axi` ports of a core's bus. `has_fixed` says that some registers are fixed."""
    ports = []
    for name, (flow, _, meaning) in _SIGNALS.items():
        if name == "bresp" and has_fixed:
            meaning += " or in a fixed field"
        signal = getattr(bus, name)
        ports.append(Port(f"s_axi_{name}", "input" if flow is Out else "output", signal, meaning))
    return ports


class _Word(NamedTuple):
    """A word of the map."""

    register: str
    number: int  # within the register
    octets: list[Value]  # the bits that each of its bytes holds, if any


class _Write(NamedTuple):
    """The write that the bus has brought."""

    is_whole: Value  # its address and its data have both come
    under_way: Signal  # its word is being written
    index: Value  # of its word in the map
    word: Value
    strobes: Value


class RegisterFile(wiring.Component):
    """Holds the configuration that software writes. `fields` has each register's signals.

    `fields["commit"][0]` is high while a whole configuration waits for the core. It falls when the
    core raises `taken`. It also falls if the configuration is written again, so that the core never
    copies half of one; the commit is then withdrawn. The read-only status word after the registers
    tells these two cases apart.

    A fixed register's fields are constants. A write of another value gets SLVERR, and each commit
    is withdrawn until the built value has been written in its place.
    """

    def __init__(
        self, registers: Mapping[str, Register], init: Mapping[str, Sequence[int]], bits: int
    ) -> None:
        """`init` has the reset value of each field, and `bits` is the width of the addresses."""
        self._registers = registers
        self.fields = {name: _fields(entry, init[name]) for name, entry in registers.items()}
        if any(entry.is_fixed for entry in registers.values()):
            cause = "the last commit came after a refused write"
        else:
            cause = "a write came while a commit waited"
        self._withdrawn = register(1, "withdrawn", cause, reset=0)

        self._words = [word for name in registers for word in self._words_of(name)]
        status = Cat(self.fields["commit"], self._withdrawn)
        self._words.append(_Word("status", 0, [status]))
        self._index_bits = len(self._words).bit_length()

        offsets = {name: entry.offset for name, entry in registers.items()}
        offsets["status"] = 4 * (len(self._words) - 1)
        offsets["end"] = 4 * len(self._words)
        self._addresses = {
            name: constant(f"ADDR_{name.upper()}", offset, self._index_bits + 2)
            for name, offset in offsets.items()
        }
        super().__init__({"bus": In(axi_lite(bits)), "taken": In(1)})

    def _words_of(self, name: str) -> list[_Word]:
        octets = [octet for field in self.fields[name] for octet in chunks(field, 8)]
        return [_Word(name, number, four) for number, four in enumerate(chunks(octets, 4))]

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.bus = bus = described("Bus: AXI4-Lite, with one decoder for reads and writes.")
        m.submodules.writes = writes = described("Registers: the configuration as it is written.")
        m.submodules.reads = reads = described("Read data: the OR of the words that are chosen.")
        write = self._take_write(bus)
        has_ar, ar_index = self._take_address(bus, "ar")

        # A write cannot start on two clocks in a row, so a read always gets its turn.
        write_starts = register(1, "write_starts", reset=0)
        read_starts = register(1, "read_starts", reset=0)
        reading = register(1, "reading", reset=0)
        is_busy = write_starts | write.under_way | self.bus.bvalid
        write_due = named(bus, write.is_whole & ~is_busy, "write_due")
        read_done = named(bus, self.bus.rvalid & self.bus.rready, "read_done")
        index = register(self._index_bits, "index", "of the word that is accessed")
        address = named(bus, Cat(Const(0, 2), index), "accessed", "its byte address")
        bus.d.sync += [
            write_starts.eq(write_due),
            write.under_way.eq(write_starts),
            self.bus.bvalid.eq(write.under_way | (self.bus.bvalid & ~self.bus.bready)),
            read_starts.eq(has_ar & ~write_due & ~read_starts & ~reading),
            reading.eq((reading | read_starts) & ~read_done),
            has_ar.eq((has_ar | self.bus.arvalid) & ~read_done),
            index.eq(Mux(write_due, write.index, ar_index)),
        ]
        write_error = self._respond(bus, "b", write_starts, address >= self._addresses["status"])
        self._respond(bus, "r", read_starts, address >= self._addresses["end"])
        chosen = self._decode(bus, address)
        refusals = self._write(writes, write, write_starts, address, chosen)
        if refusals:
            with bus.If(named(writes, Cat(refusals).any(), "refuses", "")):
                bus.d.sync += write_error.eq(1)
        self._read(reads, chosen, read_starts)
        return m

    def _take_address(self, m: Module, channel: str) -> tuple[Signal, Signal]:
        """Take addresses from the channel "aw" or "ar".

        Return whether one is held, and the index of its word. Every address past the map gets the
        index after the last word's.
        """
        held = register(1, f"has_{channel}", reset=0)
        index = register(self._index_bits, f"{channel}_index")
        offered = getattr(self.bus, f"{channel}addr")[2:]
        end = self._addresses["end"][2:]
        m.d.comb += getattr(self.bus, f"{channel}ready").eq(~held)
        with m.If(~held):
            m.d.sync += index.eq(Mux(offered >= end, end, offered))
        return held, index

    def _take_write(self, m: Module) -> _Write:
        """Take a write's address and its data, in either order, and hold them until it is done."""
        has_aw, index = self._take_address(m, "aw")
        has_w = register(1, "has_w", reset=0)
        word = register(32, "write_word")
        strobes = register(4, "write_strobes")
        under_way = register(1, "writing", reset=0)
        m.d.comb += self.bus.wready.eq(~has_w)
        with m.If(~has_w):
            m.d.sync += [word.eq(self.bus.wdata), strobes.eq(self.bus.wstrb)]
        m.d.sync += has_aw.eq((has_aw | self.bus.awvalid) & ~under_way)
        m.d.sync += has_w.eq((has_w | self.bus.wvalid) & ~under_way)
        return _Write(has_aw & has_w, under_way, index, word, strobes)

    def _respond(self, m: Module, channel: str, starts: Value, is_refused: Value) -> Signal:
        """Drive the response of the channel "b" or "r". Return the register that means SLVERR."""
        error = register(1, f"{channel}resp_slverr", reset=0)
        with m.If(starts):
            m.d.sync += error.eq(is_refused)
        m.d.comb += getattr(self.bus, f"{channel}resp").eq(Cat(0, error))
        return error

    def _decode(self, m: Module, address: Value) -> list[Signal]:
        """Return a register for each word, which is high a clock after `address` points at it."""
        word_counts = Counter(word.register for word in self._words)
        chosen = []
        for name, number, _ in self._words:
            is_chosen = register(1, indexed(f"at_{name}", number, word_counts[name]))
            own_address = (self._addresses[name] + 4 * number)[: len(address)]
            m.d.sync += is_chosen.eq(address == own_address)
            chosen.append(is_chosen)
        return chosen

    def _write(
        self, m: Module, write: _Write, starts: Value, address: Value, chosen: Sequence[Value]
    ) -> list[Value]:
        """Write the chosen word. Return, for each fixed byte, whether the write would change it."""
        enables = register(4, "enables", "of the bytes that are being written", reset=0)
        changes = register(1, "changes", "the configuration is being written", reset=0)
        addresses = self._addresses
        is_configuration = (address != addresses["commit"]) & (address < addresses["status"])
        m.d.sync += enables.eq(Mux(starts, write.strobes, 0))
        m.d.sync += changes.eq(starts & write.strobes.any() & is_configuration)

        new_octets = chunks(write.word, 8)
        refusals = []
        refused_flags = []
        for word, is_chosen in zip(self._words, chosen):
            if word.register in ("commit", "status"):
                continue
            for k, octet in enumerate(word.octets):
                is_written = is_chosen & enables[k]
                new = new_octets[k][: len(octet)]
                if self._registers[word.register].is_fixed:
                    refused = self._refused_flag(word, k)
                    with m.If(is_written):
                        m.d.sync += refused.eq(new != octet)
                    refused_flags.append(refused)
                    refusals.append(is_written & (new != octet))
                else:
                    with m.If(is_written):
                        m.d.sync += octet.eq(new)

        commit_asked = chosen[0] & enables[0] & write.word[0]
        self._commit(m, commit_asked, changes, refused_flags)
        return refusals

    def _refused_flag(self, word: _Word, byte: int) -> Signal:
        """Return the register that says that a fixed byte's last write was refused.

        Each byte has its own, since a master may write a word byte by byte.
        """
        fixed = self._registers[word.register]
        name = indexed(f"refused_{fixed.name}", 4 * word.number + byte, fixed.count * fixed.stride)
        return register(1, name, "its last write was not the built value", reset=0)

    def _commit(self, m: Module, asked: Value, changes: Value, refused: Sequence[Value]) -> None:
        """Drive the commit bit, and the status bit that says that a commit was withdrawn."""
        commit = self.fields["commit"][0]
        waits = commit & ~self.taken
        withdraws = waits & changes
        granted = asked
        if refused:
            asked = named(m, asked, "commit_asked", "")
            comment = "the written code is not for this core"
            blocked = named(m, Cat(refused).any(), "blocked", comment)
            granted = asked & ~blocked
            withdraws |= asked  # unless it is granted
        commits = named(m, granted, "commits", "")
        m.d.sync += commit.eq(commits | (waits & ~changes))
        m.d.sync += self._withdrawn.eq(~commits & (self._withdrawn | withdraws))

    def _read(self, m: Module, chosen: Sequence[Value], starts: Value) -> None:
        """Drive `rdata` and `rvalid`. Each word is masked unless it is chosen, and all are ORed.

        The OR is a tree with a register at each level, so a large map costs latency and not speed.
        """
        byte_lanes: list[list[Value]] = [[], [], [], []]
        for word, is_chosen in zip(self._words, chosen):
            for parts, octet in zip(byte_lanes, word.octets):
                parts.append(Mux(is_chosen, octet, 0))

        # `due` follows a read through the levels of the tree.
        level = 1
        due = _a_clock_later(m, starts, "read_due1")
        while max(len(parts) for parts in byte_lanes) > _READ_FAN_IN:
            for k, parts in enumerate(byte_lanes):
                byte_lanes[k] = _or_level(m, parts, f"read_byte{k}_level{level}")
            level += 1
            due = _a_clock_later(m, due, f"read_due{level}")

        with m.If(due):  # the last level holds its word until the master takes it
            for k, parts in enumerate(byte_lanes):
                byte_lanes[k] = _or_level(m, parts, f"read_byte{k}")
        m.d.sync += self.bus.rvalid.eq(due | (self.bus.rvalid & ~self.bus.rready))
        for octet, parts in zip(chunks(self.bus.rdata, 8), byte_lanes):
            m.d.comb += octet.eq(Cat(parts))


def _fields(entry: Register, init: Sequence[int]) -> list[Signal]:
    """Return a register for each field of an entry of the map, or a constant if it is fixed."""
    fields = []
    for k, value in enumerate(init):
        if entry.is_fixed:
            name = f"built_{entry.name}_{k}" if entry.shape else f"built_{entry.name}"
            fields.append(constant(name.upper(), value, entry.bits))
        else:
            name = indexed(f"written_{entry.name}", k, entry.count)
            fields.append(register(entry.bits, name, reset=value))
    return fields


def _a_clock_later(m: Module, flag: Value, name: str) -> Signal:
    late = register(1, name, reset=0)
    m.d.sync += late.eq(flag)
    return late


def _or_level(m: Module, parts: Sequence[Value], name: str) -> list[Value]:
    """Return one level of an OR tree: registers that each load the OR of a few of the parts."""
    groups = chunks(parts, _READ_FAN_IN)
    results = []
    for k, group in enumerate(groups):
        merged = functools.reduce(operator.or_, group)
        result = register(len(merged), f"{name}_part{k}" if len(groups) > 1 else name)
        m.d.sync += result.eq(merged)
        results.append(result)
    return results
