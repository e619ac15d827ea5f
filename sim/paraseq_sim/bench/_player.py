"""Applies inputs to a core without AXI ports, a row a clock, and records its outputs."""

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from cocotb.triggers import RisingEdge, Timer
from numpy.typing import ArrayLike, NDArray

from ._harness import CONTEXT, job
from ._wiring import Wiring

MOST_CLOCKS = 1 << 16  # in one call
UNKNOWN = 1 << 62  # stands for a value with an X or Z in it, or one that is far too large
_RESET_CLOCKS = 4
_LEVELS = np.full(256, 2, np.uint8)  # 2 stands for X, Z and U
_LEVELS[list(b"01LH")] = 0, 1, 0, 1


class Trace(NamedTuple):
    """What a core saw and gave, just before each rising edge."""

    enable: NDArray[np.bool_]
    valid: NDArray[np.bool_]
    data: NDArray[np.int64]  # [clock, value]

    @staticmethod
    def joined(parts: Sequence["Trace"]) -> "Trace":
        return Trace(*(np.concatenate(column) for column in zip(*parts)))


class Player:
    def __init__(self, dut: Any, signed: bool) -> None:
        self._dut, self._signed = dut, signed
        self.wiring = Wiring(**job().plain)
        self.rng = np.random.default_rng(random.getrandbits(64))  # cocotb seeds `random`
        self.clocks = 0

    async def reset(self) -> None:
        await self._play(np.ones(_RESET_CLOCKS, bool), reset=True)

    async def play(
        self, enable: NDArray[np.bool_], start: ArrayLike = 0, samples: NDArray[Any] | None = None
    ) -> Trace:
        """`samples` is [clock, value]. Inputs that have no role get random bits."""
        parts, pulses = [], np.broadcast_to(start, len(enable))
        for at in range(0, len(enable), MOST_CLOCKS):
            part = slice(at, at + MOST_CLOCKS)
            some = None if samples is None else samples[part]
            bits, wiring = await self._play(enable[part], False, pulses[part], some), self.wiring
            valid = bits[:, -1] if wiring.valid else np.ones(len(bits), np.uint8)
            if valid.max() > 1:
                raise self.fault(
                    f"expected 0 or 1 on {wiring.valid}, got X or Z; {CHECK_THE_RESET}"
                )
            data = [self._number(bits[:, low:][:, :width]) for low, width in wiring.data_fields]
            parts.append(Trace(enable[part], valid == 1, np.transpose(data)))
        return Trace.joined(parts)

    def fault(self, text: str, clocks_ago: int = 0) -> AssertionError:
        job().failed_at = job().failed_at or [0, self.clocks - clocks_ago]
        job().write()
        return AssertionError(text)

    def _number(self, bits: NDArray[np.uint8]) -> NDArray[np.int64]:
        top = bits[:, -1].astype(np.int64) if self._signed else np.zeros(len(bits), np.int64)
        low = bits[:, :60]
        value = low @ (1 << np.arange(low.shape[1])) - (top << low.shape[1])
        unknown = (bits > 1).any(axis=1) | (bits[:, 60:] != top[:, None]).any(axis=1)
        return np.where(unknown, UNKNOWN, value)

    async def _play(
        self,
        enable: NDArray[np.bool_],
        reset: bool,
        start: ArrayLike = 0,
        samples: NDArray[Any] | None = None,
    ) -> NDArray[np.uint8]:
        """The outputs as [clock, bit], from the lowest bit of the first."""
        wiring, count = self.wiring, len(enable)
        bits = {name: np.zeros((count, wiring.widths[name]), np.uint8) for name in wiring.inputs}
        bits[wiring.reset][:] = reset != wiring.reset_low
        for name, levels in ((wiring.enable, enable), (wiring.start, start)):
            if name:
                bits[name][:, 0] = levels
        for name, value in wiring.tie.items():
            bits[name][:] = [value >> k & 1 for k in range(wiring.widths[name])]
        for name in wiring.undriven:
            some = bits[name][:, : 1 if name in wiring.integers else None]
            some[:] = self.rng.integers(2, size=some.shape)
        if samples is not None:
            fields = zip(samples.T, wiring.sample_fields)
            word = np.hstack([v[:, None] >> np.minimum(range(w), 63) & 1 for v, (_, w) in fields])
            for name in wiring.sample:
                bits[name][:], word = np.hsplit(word, [wiring.widths[name]])
        self.clocks += count
        return await (self._in_harness(bits) if job().harness else self._clock_by_clock(bits))

    async def _in_harness(self, bits: Mapping[str, NDArray[np.uint8]]) -> NDArray[np.uint8]:
        dut, rows = self._dut, np.hstack(list(bits.values()))[:, ::-1] + ord("0")
        Path("plain_in.txt").write_bytes(
            np.pad(rows, [(0, 0), (0, 1)], constant_values=10).tobytes()
        )
        failed = job().failed_at
        dut.dump.value = int(job().waves and (not failed or self.clocks > failed[1] - CONTEXT))
        dut.clocks.value, dut.go.value = len(rows), 0
        await Timer(1, "ns")
        dut.go.value = 1
        await RisingEdge(dut.done)
        text = np.fromfile("plain_out.txt", np.uint8)
        return np.asarray(_LEVELS[text].reshape(len(rows), -1)[:, ::-1])

    async def _clock_by_clock(self, bits: Mapping[str, NDArray[np.uint8]]) -> NDArray[np.uint8]:
        wiring, half = self.wiring, Timer(5, "ns")
        clock, changes = getattr(self._dut, wiring.clock), defaultdict(list)
        for name, rows in bits.items():
            port = getattr(self._dut, name)
            for k in np.flatnonzero(np.r_[True, (rows[1:] != rows[:-1]).any(axis=1)]).tolist():
                octets = np.packbits(rows[k], bitorder="little").tobytes()
                changes[k].append(
                    (port, int.from_bytes(octets, "little", signed=name in wiring.integers))
                )
        ports = [
            (getattr(self._dut, name), wiring.widths[name]) for name in reversed(wiring.outputs)
        ]
        text = []
        for k in range(count := len(bits[wiring.reset])):
            clock.value = 0
            for port, value in changes.get(k, ()):
                port.value = value
            await half
            for port, width in ports:
                got = port.value
                text.append(f"{got % (1 << width):0{width}b}" if isinstance(got, int) else str(got))
            clock.value = 1
            await half
        return np.asarray(
            _LEVELS[np.frombuffer("".join(text).encode(), np.uint8)].reshape(count, -1)[:, ::-1]
        )


CHECK_THE_RESET = "is the reset's polarity right?"


def plain_connections(wiring: Wiring) -> dict[str, Any]:
    """What `templates/plain.v.j2` needs, in the order of bits that the player has."""
    facts: dict[str, Any] = {"clock": wiring.clock, "connections": {}, "most_clocks": MOST_CLOCKS}
    for word, names in (("in", wiring.inputs), ("out", wiring.outputs)):
        low = 0
        for name in names:
            facts["connections"][name] = f"{word}[{low + wiring.widths[name] - 1}:{low}]"
            if name == wiring.reset:
                facts["at_start"] = int(not wiring.reset_low) << low
            low += wiring.widths[name]
        facts[f"{word}_bits"] = low
    return facts
