"""An AXI4-Lite master that checks the slave on every clock."""

import itertools
import random
from collections.abc import Iterator, Sequence
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge, SimTimeoutError, with_timeout
from cocotbext.axi import AxiLiteBus
from cocotbext.axi import axil_channels as channels

OKAY = 0
SLVERR = 2
_PATIENCE_NS = 10_000
_MOST_POLLS = 1000


def random_pauses(fraction: float, rng: random.Random) -> Iterator[bool]:
    """Yield for each clock whether to pause, which is true on this fraction of them."""
    while True:
        yield rng.random() < fraction


def _number(answer: Any, name: str) -> int:
    """Return a field of a response. A test may read it before `_watch` has seen an X in it."""
    bits = str(getattr(answer, name))
    if not set(bits) <= {"0", "1"}:
        raise AssertionError(f"s_axi: expected 0s and 1s on the {name[0]} channel")
    return int(bits, 2)


class AxiLite:
    def __init__(
        self, dut: Any, clock: Any, resetn: Any, prefix: str = "s_axi", is_strict: bool = True
    ) -> None:
        """Unless `is_strict`, a response may be X while its valid is low."""
        self._is_strict = is_strict
        self._dut = dut
        self._clock = clock
        self._resetn = resetn
        self._prefix = prefix
        bus = AxiLiteBus.from_prefix(dut, prefix)
        common = (clock, resetn, False)  # the reset is active low
        self._aw = channels.AxiLiteAWSource(bus.write.aw, *common)
        self._w = channels.AxiLiteWSource(bus.write.w, *common)
        self._b = channels.AxiLiteBSink(bus.write.b, *common)
        self._ar = channels.AxiLiteARSource(bus.read.ar, *common)
        self._r = channels.AxiLiteRSink(bus.read.r, *common)
        self._channels = self._aw, self._w, self._b, self._ar, self._r
        self._waits_for_valid = False
        self.waited = {"b": 0, "r": 0}  # responses whose valid rose while their ready was low
        cocotb.start_soon(self._watch("b", ["aw", "w"], ["bresp"]))
        cocotb.start_soon(self._watch("r", ["ar"], ["rresp", "rdata"]))

    def stall(self, fraction: float, rng: random.Random) -> None:
        """From now on, pause each channel on this fraction of the clocks."""
        self._waits_for_valid = False
        for channel in self._channels:
            channel.set_pause_generator(random_pauses(fraction, rng))

    def answer_only_after_valid(self) -> None:
        """From now on, raise bready and rready only once their valid has been seen high."""
        self._b.set_pause_generator(self._level("bvalid") != "1" for _ in itertools.count())
        self._r.set_pause_generator(self._level("rvalid") != "1" for _ in itertools.count())
        self._waits_for_valid = True

    async def write(self, address: int, value: int, strobes: int = 15, lead: int = 0) -> int:
        """Write a word, and return the response.

        The address comes `lead` clocks before the data, or after it if `lead` is negative.
        """
        await self.start_write(address, value, strobes, lead)
        return await self.end_write()

    async def start_write(self, address: int, value: int, strobes: int = 15, lead: int = 0) -> None:
        """Start a write, whose response `end_write` returns. Several may be under way."""
        aw = channels.AxiLiteAWTransaction(awaddr=address)
        w = channels.AxiLiteWTransaction(wdata=value, wstrb=strobes)
        if lead < 0:
            self._w.send_nowait(w)
            await ClockCycles(self._clock, -lead)
            self._aw.send_nowait(aw)
        else:
            self._aw.send_nowait(aw)
            if lead > 0:
                await ClockCycles(self._clock, lead)
            self._w.send_nowait(w)

    async def end_write(self) -> int:
        return _number(await self._answer(self._b, "write"), "bresp")

    async def until_committed(self) -> None:
        for _ in range(_MOST_POLLS):
            if await self.read(0) == [(OKAY, 0)]:
                return
        raise AssertionError("expected the commit register to return to 0; it did not")

    async def load(self, writes: Sequence[tuple[int, int]]) -> None:
        """Write a configuration and its commit, and wait until it plays."""
        for address, word in writes:
            await self.start_write(address, word)
        for address, _ in writes:
            if response := await self.end_write():
                raise AssertionError(f"writing {address:#x}: expected bresp 0, got {response}")
        await self.until_committed()

    def start_read(self, address: int) -> None:
        self._ar.send_nowait(channels.AxiLiteARTransaction(araddr=address))

    def clear(self) -> None:
        """Drop what is queued, such as after a reset."""
        for channel in self._channels:
            channel.clear()

    async def read(self, *addresses: int) -> list[tuple[int, int]]:
        """Read the addresses back to back, and return the response and the word of each."""
        for address in addresses:
            self.start_read(address)
        answers = [await self._answer(self._r, "read") for _ in addresses]
        return [(_number(answer, "rresp"), _number(answer, "rdata")) for answer in answers]

    async def _answer(self, sink: Any, what: str) -> Any:
        try:
            return await with_timeout(sink.recv(), _PATIENCE_NS, "ns")
        except SimTimeoutError:
            text = f"s_axi: expected the response to a {what}, got none"
            if self._waits_for_valid:
                channel = "b" if sink is self._b else "r"
                text += f"; s_axi_{channel}valid must not wait for s_axi_{channel}ready"
            raise AssertionError(text) from None

    def _level(self, name: str) -> str:
        return str(getattr(self._dut, f"{self._prefix}_{name}").value)

    async def _watch(self, channel: str, requests: list[str], payload: list[str]) -> None:
        """Check a response channel on each clock. It answers the channels in `requests`."""
        has_been_reset = False
        held = None  # the payload that was offered on the clock before, and not taken
        unanswered = dict.fromkeys(requests, 0)
        while True:
            await RisingEdge(self._clock)
            valid = self._level(f"{channel}valid")
            is_valid = valid == "1"
            values = [self._level(name) for name in payload]

            if has_been_reset:
                must_be_known = [valid, *values] if is_valid or self._is_strict else [valid]
                if not set("".join(must_be_known)) <= {"0", "1"}:
                    raise AssertionError(f"s_axi: expected 0s and 1s on the {channel} channel")
                if is_valid and min(unanswered.values()) == 0:
                    raise AssertionError(f"s_axi_{channel}valid is high with no request to answer")
            if held and (not is_valid or values != held):
                raise AssertionError(f"s_axi: a stalled {channel} response changed")

            is_taken = is_valid and self._level(f"{channel}ready") == "1"
            is_stalled = is_valid and not is_taken
            if has_been_reset and is_stalled and not held:
                self.waited[channel] += 1
            held = values if is_stalled else None
            for name in requests:
                if self._level(f"{name}valid") == "1" and self._level(f"{name}ready") == "1":
                    unanswered[name] += 1
                if is_taken:
                    unanswered[name] -= 1

            if self._resetn.value == 0:
                has_been_reset = True
                held = None
                unanswered = dict.fromkeys(requests, 0)
