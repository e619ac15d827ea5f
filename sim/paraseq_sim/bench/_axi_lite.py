"""An AXI4-Lite master that checks the slave on every clock."""

import itertools
import random
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge, SimTimeoutError, with_timeout
from cocotbext.axi import AxiLiteBus
from cocotbext.axi import axil_channels as channels

OKAY, SLVERR = 0, 2
_PATIENCE_NS = 10_000


class AxiLite:
    def __init__(self, dut: Any) -> None:
        self._dut, bus = dut, AxiLiteBus.from_prefix(dut, "s_axi")
        common = dut.aclk, dut.aresetn, False
        self._aw = channels.AxiLiteAWSource(bus.write.aw, *common)
        self._w = channels.AxiLiteWSource(bus.write.w, *common)
        self._b = channels.AxiLiteBSink(bus.write.b, *common)
        self._ar = channels.AxiLiteARSource(bus.read.ar, *common)
        self._r = channels.AxiLiteRSink(bus.read.r, *common)
        self._channels = self._aw, self._w, self._b, self._ar, self._r
        cocotb.start_soon(self._watch("b", ["aw", "w"], ["bresp"]))
        cocotb.start_soon(self._watch("r", ["ar"], ["rresp", "rdata"]))

    def stall(self, fraction: float, rng: random.Random) -> None:
        for channel in self._channels:
            channel.set_pause_generator(rng.random() < fraction for _ in itertools.count())

    async def write(self, address: int, value: int, strobes: int = 15, lead: int = 0) -> int:
        """The response. The address comes `lead` clocks before the data, or after if negative."""
        await self.start_write(address, value, strobes, lead)
        return await self.end_write()

    async def start_write(self, address: int, value: int, strobes: int = 15, lead: int = 0) -> None:
        first, second = [
            (self._aw, channels.AxiLiteAWTransaction(awaddr=address)),
            (self._w, channels.AxiLiteWTransaction(wdata=value, wstrb=strobes)),
        ][:: -1 if lead < 0 else 1]
        first[0].send_nowait(first[1])
        if lead:
            await ClockCycles(self._dut.aclk, abs(lead))
        second[0].send_nowait(second[1])

    async def end_write(self) -> int:
        return int((await self._answer(self._b, "write")).bresp)

    def start_read(self, address: int) -> None:
        self._ar.send_nowait(channels.AxiLiteARTransaction(araddr=address))

    def clear(self) -> None:
        """Drop what is queued, such as after a reset."""
        for channel in self._channels:
            channel.clear()

    async def read(self, *addresses: int) -> list[tuple[int, int]]:
        """The response and the word of each, asked for back to back."""
        for address in addresses:
            self.start_read(address)
        answers = [await self._answer(self._r, "read") for _ in addresses]
        return [(int(answer.rresp), int(answer.rdata)) for answer in answers]

    async def _answer(self, sink: Any, what: str) -> Any:
        try:
            return await with_timeout(sink.recv(), _PATIENCE_NS, "ns")
        except SimTimeoutError:
            raise AssertionError(f"s_axi: expected the response to a {what}, got none") from None

    async def _watch(self, channel: str, requests: list[str], payload: list[str]) -> None:
        def level(name: str) -> str:
            return str(getattr(self._dut, f"s_axi_{name}").value)

        held, known, owed = None, False, dict.fromkeys(requests, 0)
        while True:
            await RisingEdge(self._dut.aclk)
            valid, now = level(f"{channel}valid"), [level(name) for name in payload]
            if known and not set("".join([valid, *now])) <= {"0", "1"}:
                raise AssertionError(f"s_axi: expected 0s and 1s on the {channel} channel")
            if known and valid == "1" and not min(owed.values()):
                raise AssertionError(f"s_axi_{channel}valid is high with no request to answer")
            if held and (valid, now) != ("1", held):
                raise AssertionError(f"s_axi: a stalled {channel} response changed")
            taken = valid == "1" and level(f"{channel}ready") == "1"
            held = now if valid == "1" and not taken else None
            for name in requests:
                owed[name] += (level(f"{name}valid") + level(f"{name}ready") == "11") - taken
            if self._dut.aresetn.value == 0:
                held, known, owed = None, True, dict.fromkeys(requests, 0)
