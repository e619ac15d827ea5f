"""The cocotb tests of what a programmable generator adds: its bus, and its changes of code."""

from collections import deque
from collections.abc import Sequence
from typing import Any

import cocotb

from paraseq import Code, Spec
from paraseq_hdl import register_writes
from paraseq_hdl.blocks import register_map, status_offset

from ..bench import OKAY, SLVERR, Harness, Scoreboard, job

_MOST_WORDS = 400  # that one test writes, but for one whole configuration


def _rounds(spec: Spec, most: int) -> int:
    return min(max(_MOST_WORDS // len(register_writes(spec, spec.code)), 2), most)


async def _has_status(bench: Harness) -> bool:
    """Cores of format 1 have none, and someone's own RTL may be one of those."""
    if (known := job().has_status) is not None:
        return known
    ((response, _),) = await bench.axi_lite().read(status_offset(bench.model.spec))
    return bool(response == OKAY)


@cocotb.test()
async def other_codes(dut: Any) -> None:
    bench = await Harness.of(dut, bulk=True)
    spec, rng = bench.model.spec, bench.rng
    *shorter, longest = bench.model.stage_range()
    chosen = [longest, *rng.sample(shorter, len(shorter)), longest, longest][: _rounds(spec, 16)]
    budget = job().budget // 64 + 1
    for m in chosen:
        await bench.program(bench.model.random_code(m, rng))
        await bench.bulk(bench.random_inputs(min(2 * spec.code.size**2, 16)), budget)
    job().note(f"random codes of m = {sorted(set(chosen))}, for up to {budget:,} beats each")


@cocotb.test()
async def bus_rules(dut: Any) -> None:
    bench = await Harness.of(dut)
    spec, rng, bus = bench.model.spec, bench.rng, bench.axi_lite()
    writes = register_writes(spec, spec.code)[:-1]
    words = {0: 0} | dict(writes)
    masks: dict[int, int] = {}
    for register in register_map(spec).values():
        for k in range(register.count):
            word, byte = divmod(register.offset + k * register.stride, 4)
            masks[4 * word] = masks.get(4 * word, 0) | (1 << register.bits) - 1 << 8 * byte
    top = 1 << len(dut.s_axi_awaddr)
    status = 4 * len(words)
    readable = {status: 0} if await _has_status(bench) else {}
    strays = [a for a in (status, status + 4, top - 4) if a < top]
    strays += [a for k in range(32) if status <= (a := 4 + (1 << k)) < top]

    async def read_back(addresses: Sequence[int]) -> None:
        for address, (response, word) in zip(addresses, await bus.read(*addresses)):
            known = words | readable
            want = (OKAY, known[address]) if address in known else (SLVERR, 0)
            if (response, word) != want:
                raise AssertionError(
                    f"reading {address:#x}: expected rresp {want[0]} and {want[1]:#x}, "
                    f"got {response} and {word:#x}"
                )

    some = rng.sample(list(words), min(len(words), _MOST_WORDS // 4))
    await read_back(some)
    for stalls, fill in ((0, 0xFFFFFFFF), (0, None), (0.6, None), (0, 0)):
        bus.stall(stalls, rng)
        reader = cocotb.start_soon(read_back(strays * 4))  # reads go on beside the writes
        for address in (addresses := rng.sample(some + strays, len(some + strays))):
            # Nothing commits, and several writes are under way at once.
            value, strobes = (
                (rng.getrandbits(32), rng.randrange(16)) if fill is None else (fill, 15)
            )
            value &= ~(address == 0)
            await bus.start_write(address, value, strobes, rng.randint(-6, 6))
            if address in words:
                mask = masks[address] & sum(0xFF << 8 * k for k in range(4) if strobes >> k & 1)
                words[address] = words[address] & ~mask | value & mask
        for address in addresses:
            if (response := await bus.end_write()) != (OKAY if address in words else SLVERR):
                raise AssertionError(f"writing {address:#x}: bresp {response} is wrong")
        await reader
        await read_back(some + strays)
    await bench.play(bench.random_inputs(2), 100)
    bus.stall(0, rng)
    words = {0: 0} | dict(writes)
    for address in filter(None, some):  # so that every bit has to be reset
        await bus.write(address, words[address] ^ 0xFFFFFFFF)
    for delay in range(1, 12):  # a reset at each step of a write and of a read
        await bus.start_write(4, words[4] ^ 0xFFFFFFFF)
        bus.start_read(4)
        await bench.clocks(delay)
        await bench.reset()
        await bench.clocks(12)
        await read_back([4])
    await read_back(some)
    job().note("AXI4-Lite: either order, WSTRB, stalls, read-back, bad addresses, and reset")


@cocotb.test()
async def a_write_withdraws_a_commit(dut: Any) -> None:
    bench = await Harness.of(dut)
    spec, rng, bus = bench.model.spec, bench.rng, bench.axi_lite()
    *configuration, commit = register_writes(
        spec, bench.model.random_code(bench.model.stage_range()[0], rng)
    )
    bench.stall(outputs=1)  # so no frame starts, and a commit has to wait
    bench.send_all(bench.random_inputs(1))
    await bench.until(lambda: dut.m_axis_tvalid.value)

    has_status = await _has_status(bench)

    async def reads(status: int, after: str) -> None:
        if await bus.read(0) != [(OKAY, status & 1)]:
            raise AssertionError(f"expected the commit register to read {status & 1} after {after}")
        if has_status and await bus.read(status_offset(spec)) != [(OKAY, status)]:
            raise AssertionError(f"expected the status register to read {status} after {after}")

    await bus.write(*commit, strobes=0b1110)
    await reads(0, "a write that leaves out its byte")
    for address, word in rng.sample(configuration, min(len(configuration), _MOST_WORDS // 8)):
        await bus.write(*commit)
        for harmless in ((0, 0), (address, word, 0), (configuration[-1][0] + 4, word)):
            await bus.write(*harmless)
        await reads(1, "writes that change no configuration")
        await bus.write(address, word, strobes=1 << rng.randrange(4))
        await reads(2, f"a write to {address:#x}")
    bench.stall()
    await bench.play(bench.random_inputs(2), 200)  # the old code plays on
    await reads(2, "frames of the old code")
    await bench.reset()
    await reads(0, "a reset")
    await bench.program(spec.code)
    await reads(0, "a commit that is playing")
    if has_status:
        job().note("the status register: playing, waiting and withdrawn")
    elif job().has_status is None:
        job().note("the status register, which this core lacks", skipped=True)


class _Changing(Scoreboard):
    """Passes each frame that is whole under one of `codes`, and never an older one than before."""

    def __init__(self, spec: Spec, code: Code) -> None:
        super().__init__(spec)
        self._spec, self.codes, self.in_force, self._oldest = spec, [code], 0, 0
        self._commands: deque[tuple[int, int]] = deque()
        self._frame: list[tuple[int, bool]] = []

    def expect(self, tdata: int, tlast: bool = False) -> None:
        self._commands.append((tdata, self.in_force))
        self.pending += 1

    def check(self, tdata: int, tlast: bool) -> None:
        self._frame.append((tdata, tlast))
        if not self._commands:
            raise AssertionError("expected no beat, got one")
        if not tlast and len(self._frame) * self._spec.core.lanes <= self._spec.code.length:
            return
        (command, oldest), faults = self._commands.popleft(), []
        for k in range(max(oldest, self._oldest), len(self.codes)):
            board = Scoreboard(self._spec)
            board.load(self.codes[k])
            board.expect(command)
            try:
                for beat in self._frame:
                    board.check(*beat)
            except AssertionError as fault:
                faults.append(str(fault))
            else:
                self._oldest, self._frame, self.pending = k, [], self.pending - 1
                return
        raise AssertionError(
            f"a frame is under no one configuration; under the newest, {faults[-1]}"
        )


@cocotb.test()
async def settings_change_whole(dut: Any) -> None:
    bench = await Harness.of(dut)
    spec, rng, bus = bench.model.spec, bench.rng, bench.axi_lite()
    short = [m for m in bench.model.stage_range() if spec.code.size**m <= 64 * spec.core.lanes]

    async def keep_commands_waiting() -> None:
        while True:
            if bench.source.empty():
                bench.send_all(bench.random_inputs(4))
            await bench.clocks(1)

    for stalls in (0, 0.5):
        await bench.program(first := bench.model.random_code(short[-1], rng))
        plain, board = bench.scoreboard, _Changing(spec, first)
        bench.scoreboard, start = board, len(bench.given)
        bench.stall(outputs=stalls)
        feeder = cocotb.start_soon(keep_commands_waiting())
        for k in range(_rounds(spec, 12) // 2):
            code = bench.model.random_code(short[[0, -1, rng.randrange(len(short))][k % 3]], rng)
            *configuration, commit = register_writes(spec, code)
            for write in configuration:
                await bus.write(*write)
            board.codes.append(code)
            await bus.write(*commit)
            if k % 3 != 1:  # else the next configuration's writes may withdraw this one
                board.in_force = len(board.codes) - 1
                await bench.committed()
        feeder.cancel()
        await bench.drain()
        given, bench.scoreboard = bench.given[start:], plain
        if not stalls and (gaps := given[-1] - given[0] + 1 - len(given)):
            raise AssertionError(f"expected no gap at a change of code, got {gaps} idle clocks")
    job().note("configurations that change while frames play: each frame whole, and no gap")
