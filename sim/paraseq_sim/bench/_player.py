"""Python's side of the harness: it hands over rows, runs the clock, and reads what happened."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge, Timer
from numpy.typing import NDArray

from ..models import Words, whole_bytes
from ._job import Job
from ._rows import LONG, Rows, as_file, rows

_MOST_CLOCKS = 1 << 18  # in one trace, so that a long run takes little memory and fails early
X = 2  # the level of a bit that is X, Z or U
UNKNOWN_USER = -1  # a tuser with such a bit
_CONTEXT = 200  # clocks before a fault that its waveform shows
_MOST_TRACED = 1 << 26  # bytes
_DIGITS = np.full(256, 16, np.uint8)
_DIGITS[list(b"0123456789abcdef")] = range(16)

Levels = NDArray[np.uint8]


class Trace(NamedTuple):
    """The ports just before each rising edge. One that the design lacks reads as a constant."""

    offer: Levels  # the input's valid, the enable, or the trigger
    in_ready: Levels
    ready: Levels
    valid: Levels
    last: Levels
    event: Levels  # of a bad command
    missed: Levels  # the event of a trigger or a mark
    overrun: Levels
    user: NDArray[np.int64]  # the output's tuser, or UNKNOWN_USER
    data: Words
    unknown: Words  # a 1 for each bit of the data that is X, or in a hex digit with one that is

    @property
    def clocks(self) -> int:
        return len(self.valid)

    def at(self, clocks: slice | NDArray[Any]) -> "Trace":
        return Trace(*(column[clocks] for column in self))

    def then(self, later: "Trace") -> "Trace":
        return Trace(*(np.concatenate(pair) for pair in zip(self, later)))


_LEVELS = Trace._fields.index("user")  # the characters that come before it in a line of the file


class WaveformMade(Exception):
    """The simulation that draws a fault has passed it."""


class Player:
    """A play lasts until the sink's rows end, or else pauses and can go on where it was."""

    def __init__(self, dut: Any, job: Job) -> None:
        self.signals, self._job = dut.paraseq_player, job
        self._clock = Clock(self.signals.aclk, 10, "ns")
        self._data_bytes = whole_bytes(job.wiring.data.width) // 8
        self._user_bits = max(job.wiring.user_bits, 1)
        self._new_source = self._new_sink = False
        self.clocks = 0  # since the test began
        self.ended = self.stuck = False

    @property
    def now(self) -> int:
        """The clocks since the test began, with those of a play that is under way."""
        is_playing = self.signals.done.value == 0
        return self.clocks + (int(self.signals.clocks.value) if is_playing else 0)

    def load_source(self, table: Rows, last: Rows) -> None:
        """`last` holds when the others have run out."""
        Path("paraseq_source.bin").write_bytes(as_file(table, last))
        self._new_source = True

    def load_sink(self, table: Rows) -> None:
        Path("paraseq_sink.bin").write_bytes(as_file(table, rows(0, 0)))
        self._new_sink = True

    async def play(self, fewest_clocks: int) -> Trace:
        """On the harness's own clock, while Python sleeps. No pause comes in the first clocks."""
        most = min(_MOST_CLOCKS, _MOST_TRACED // (2 * self._data_bytes))
        await self._go(True, max(most, fewest_clocks))
        await RisingEdge(self.signals.done)
        await Timer(11, "ns")  # the clock falls again
        return self._trace()

    async def start(self) -> None:
        """On `signals.aclk`, so that coroutines can act on each clock until `stop`."""
        await self._go(False, LONG)
        self._clock.start(start_high=False)

    async def stop(self) -> Trace:
        if self.signals.done.value == 0:
            self.signals.stop.value = 1
            await RisingEdge(self.signals.done)
        await FallingEdge(self.signals.aclk)
        self._clock.stop()
        await Timer(1, "ns")
        return self._trace()

    async def _go(self, own_clock: bool, most_clocks: int) -> None:
        signals, fault = self.signals, self._job.draws
        if fault is not None:
            signals.dump_after.value = min(max(fault - _CONTEXT - self.clocks, 0), LONG)
            most_clocks = min(most_clocks, fault + 8 - self.clocks)
        signals.new_source.value, signals.new_sink.value = self._new_source, self._new_sink
        signals.own_clock.value, signals.most_clocks.value = own_clock, most_clocks
        signals.stop.value = signals.aclk.value = 0
        self._new_source = self._new_sink = False
        for level in (1, 0):
            await Timer(1, "ns")
            signals.go.value = level

    def _trace(self) -> Trace:
        signals = self.signals
        self.ended, self.stuck = signals.ended.value == 1, signals.stuck.value == 1
        self.clocks += (count := int(signals.clocks.value))
        if self._job.draws is not None and self.clocks >= self._job.draws + 8:
            raise WaveformMade
        text = np.fromfile("paraseq_trace.txt", np.uint8).reshape(count, -1)
        end = text.shape[1] - int(np.isin(text[0], list(b"\r\n")).sum())
        levels = np.minimum(_DIGITS[text[:, :_LEVELS].T], X)
        data_column = _LEVELS + self._user_bits
        user_bits = _DIGITS[text[:, _LEVELS:data_column][:, ::-1]]
        user = user_bits @ (1 << np.arange(self._user_bits))
        user[(user_bits > 1).any(axis=1)] = UNKNOWN_USER
        digits = _DIGITS[text[:, data_column:end][:, ::-1][:, : 2 * self._data_bytes]]
        low, high = digits[:, 0::2], digits[:, 1::2]
        data = low & 15 | high << 4
        return Trace(*levels, user, data, (low >> 4) * 15 | (high >> 4) * 240)  # type: ignore[call-arg]
