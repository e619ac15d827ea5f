"""The tests of a programmable core's AXI4-Lite port."""

import random
from collections.abc import Sequence

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge

from paraseq import Spec
from paraseq_hdl import register_writes
from paraseq_hdl.blocks import register_map, status_offset

from ..bench import LONG, StandardBench, bench_test, wait
from ..drivers import OKAY, SLVERR, AxiLite
from ._registers import MOST_WORDS, has_status, idle_run

_ALL_ONES = 0xFFFFFFFF
_ALL_STROBES = 0b1111
_COMMIT = 0  # the register's address
# For each round of writes: the fraction of clocks with a stall, and the word. None is a random one.
_ROUNDS = ((0, _ALL_ONES), (0, None), (0.6, None), (0, 0))


class _Registers:
    """A model of the registers: what each word should read as."""

    def __init__(self, spec: Spec, bus: AxiLite) -> None:
        self._bus = bus
        self.words = {_COMMIT: 0} | dict(register_writes(spec, spec.code)[:-1])
        self.read_only: dict[int, int] = {}
        self._masks: dict[int, int] = {}  # the bits that each word stores
        self._fixed: set[int] = set()  # the words that refuse any other value
        for register in register_map(spec).values():
            if register.is_fixed:
                self._fixed.update(range(register.offset, register.end, 4))
            for k in range(register.count):
                word, byte = divmod(register.offset + k * register.stride, 4)
                bits = (2**register.bits - 1) << (8 * byte)
                self._masks[4 * word] = self._masks.get(4 * word, 0) | bits

    def written(self, address: int, value: int, strobes: int) -> int:
        """Record a write, and return the response that it must get."""
        if address not in self.words:
            return SLVERR
        strobed = sum(0xFF << (8 * k) for k in range(4) if strobes & (1 << k))
        mask = self._masks[address] & strobed
        word = (self.words[address] & ~mask) | (value & mask)
        if address in self._fixed and word != self.words[address]:
            return SLVERR
        self.words[address] = word
        return OKAY

    def some_addresses(self, rng: random.Random) -> list[int]:
        return rng.sample(list(self.words), min(len(self.words), MOST_WORDS // 4))

    async def read_back(self, addresses: Sequence[int]) -> None:
        for address, (response, word) in zip(addresses, await self._bus.read(*addresses)):
            known = self.words | self.read_only
            want = (OKAY, known[address]) if address in known else (SLVERR, 0)
            if (response, word) != want:
                raise AssertionError(
                    f"reading {address:#x}: expected rresp {want[0]} and {want[1]:#x}, "
                    f"got {response} and {word:#x}"
                )


def _address_space(bench: StandardBench) -> int:
    return 1 << len(bench.bus_signal("s_axi_awaddr"))


def _unwritable_addresses(bench: StandardBench) -> list[int]:
    """Return the status, the words at both ends of the rest, and each that could alias word 4."""
    status = status_offset(bench.spec)
    top = _address_space(bench)
    ends = [address for address in (status, status + 4, top - 4) if address < top]
    aliases = [4 + (1 << bit) for bit in range(32)]
    return ends + [address for address in aliases if status <= address < top]


@bench_test()
async def bus_rules(bench: StandardBench) -> None:
    rng = bench.rng
    bus = bench.bus
    registers = _Registers(bench.spec, bus)
    unwritable = _unwritable_addresses(bench)
    writable = registers.some_addresses(rng)
    every = writable + unwritable

    async def write_each(fill: int | None) -> None:
        """Nothing commits, several writes are under way at once, and reads go on beside them."""
        reader = cocotb.start_soon(registers.read_back(unwritable * 4))
        addresses = rng.sample(every, len(every))
        responses = []
        for address in addresses:
            if fill is None:
                value = rng.getrandbits(32)
                strobes = rng.randrange(16)
            else:
                value = fill
                strobes = _ALL_STROBES
            if address == _COMMIT:
                value &= ~1
            await bus.start_write(address, value, strobes, lead=rng.randint(-6, 6))
            responses.append(registers.written(address, value, strobes))
        for address, want in zip(addresses, responses):
            response = await bus.end_write()
            if response != want:
                raise AssertionError(
                    f"writing {address:#x}: bresp {response} is wrong; expected {want}"
                )
        await reader
        await registers.read_back(every)

    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        if await has_status(bench):
            registers.read_only = {status_offset(bench.spec): 0}
        await registers.read_back(writable)
        for stalls, fill in _ROUNDS:
            bus.stall(stalls, rng)
            await write_each(fill)
    beats = min(2 * bench.model.frame_beats, 100)
    await bench.feed(bench.random_inputs(2), beats=beats, run=run)  # the code has not changed
    bench.coverage.covered.append(
        f"AXI4-Lite: {len(_ROUNDS) * len(every):,} writes, each read back, in either order "
        "and with WSTRB, stalls and bad addresses"
    )


@bench_test()
async def responses_do_not_wait_for_ready(bench: StandardBench) -> None:
    """A master may wait for bvalid or rvalid before it raises their ready."""
    bus = bench.bus
    registers = _Registers(bench.spec, bus)
    addresses = [_COMMIT, 4, status_offset(bench.spec) + 4]
    addresses = [address for address in addresses if address < _address_space(bench)]
    bus.answer_only_after_valid()
    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        for address in addresses:
            await bus.write(address, registers.words.get(address, 0))
            await registers.read_back([address])
    bench.finish(run)
    bench.coverage.covered.append(
        f"bvalid and rvalid rise while their ready is low, {min(bus.waited.values())} times each"
    )


@bench_test(lambda job: job.has_a_reset)
async def reset_on_the_bus(bench: StandardBench) -> None:
    """A reset falls on each clock of a write and of a read."""
    bus = bench.bus
    registers = _Registers(bench.spec, bus)
    some = registers.some_addresses(bench.rng)
    delays = range(12)
    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        for address in some:
            if address != _COMMIT:  # invert the others, so that every bit has to be reset
                await bus.write(address, registers.words[address] ^ _ALL_ONES)
    for delay in delays:
        async with run.beside(wait(LONG)):
            await bus.start_write(4, registers.words[4] ^ _ALL_ONES)
            bus.start_read(4)
            for _ in range(delay):
                await RisingEdge(bench.player.signals.aclk)
        run = await idle_run(bench)
        async with run.beside(wait(LONG)):
            await ClockCycles(bench.player.signals.aclk, 12)
            await registers.read_back(some if delay == delays[0] else [4])
    bench.coverage.covered.append(
        f"a reset on each of the first {len(delays)} clocks of a bus access"
    )
