"""Python's side of the harness: it hands over rows, runs the clock, and reads what happened."""

from collections.abc import Iterable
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
_AFTER_FAULT = 8  # clocks after it
_MOST_TRACED = 1 << 26  # bytes
# The value of each character of a trace: 0 to 15 for a hex digit, and 16 for an X, a Z or a U.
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

    @property
    def takes_input(self) -> NDArray[np.bool_]:
        return np.asarray((self.offer == 1) & (self.in_ready == 1))

    @property
    def gives_beat(self) -> NDArray[np.bool_]:
        return np.asarray((self.valid == 1) & (self.ready == 1))

    @property
    def is_stalled(self) -> NDArray[np.bool_]:
        return np.asarray((self.valid == 1) & (self.ready == 0))

    def at(self, clocks: slice | NDArray[Any]) -> "Trace":
        return Trace._make(column[clocks] for column in self)

    def then(self, later: "Trace") -> "Trace":
        pairs: Iterable[Any] = zip(self, later)
        return Trace._make(np.concatenate(pair) for pair in pairs)


_LEVELS = Trace._fields.index("user")  # the characters that come before it in a line of the file


class WaveformMade(Exception):
    """The simulation that draws a fault has passed it."""


class Player:
    """A play lasts until the sink's rows end, or else pauses and can go on where it was."""

    def __init__(self, dut: Any, job: Job) -> None:
        self.signals = dut.paraseq_player
        self._job = job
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
        """Give the source new rows. `last` holds when the others have run out."""
        Path("paraseq_source.bin").write_bytes(as_file(table, last))
        self._new_source = True

    def load_sink(self, table: Rows) -> None:
        Path("paraseq_sink.bin").write_bytes(as_file(table, rows(0, 0)))
        self._new_sink = True

    async def play(self, fewest_clocks: int) -> Trace:
        """Play on the harness's own clock while Python sleeps, and return the trace.

        It may pause to keep the trace small, but not within the first `fewest_clocks`.
        """
        most = min(_MOST_CLOCKS, _MOST_TRACED // (2 * self._data_bytes))
        await self._go(own_clock=True, most_clocks=max(most, fewest_clocks))
        await RisingEdge(self.signals.done)
        await Timer(11, "ns")  # the clock falls again
        return self._trace()

    async def start(self) -> None:
        """Start to play on `signals.aclk`, so that a test can act on each clock until `stop`."""
        await self._go(own_clock=False, most_clocks=LONG)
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
        signals = self.signals
        fault = self._job.draws
        if fault is not None:
            signals.dump_after.value = min(max(fault - _CONTEXT - self.clocks, 0), LONG)
            most_clocks = min(most_clocks, fault + _AFTER_FAULT - self.clocks)
        signals.new_source.value = self._new_source
        signals.new_sink.value = self._new_sink
        signals.own_clock.value = own_clock
        signals.most_clocks.value = most_clocks
        signals.stop.value = signals.aclk.value = 0
        self._new_source = self._new_sink = False
        for level in (1, 0):
            await Timer(1, "ns")
            signals.go.value = level

    def _trace(self) -> Trace:
        """Read how the latest play ended, and return its trace."""
        self.ended = self.signals.ended.value == 1
        self.stuck = self.signals.stuck.value == 1
        count = int(self.signals.clocks.value)
        self.clocks += count
        if self._job.draws is not None and self.clocks >= self._job.draws + _AFTER_FAULT:
            raise WaveformMade
        return self._parse(np.fromfile("paraseq_trace.txt", np.uint8).reshape(count, -1))

    def _parse(self, lines: NDArray[np.uint8]) -> Trace:
        """Each clock has a line: a character for each level, tuser in binary, and data in hex."""
        data_start = _LEVELS + self._user_bits
        data_end = lines.shape[1] - int(np.isin(lines[0], list(b"\r\n")).sum())
        levels = np.minimum(_DIGITS[lines[:, :_LEVELS].T], X)

        user_bits = _DIGITS[np.fliplr(lines[:, _LEVELS:data_start])]
        user = user_bits @ (1 << np.arange(self._user_bits))
        user[(user_bits > 1).any(axis=1)] = UNKNOWN_USER

        lowest_first = np.fliplr(lines[:, data_start:data_end])
        digits = _DIGITS[lowest_first[:, : 2 * self._data_bytes]]
        low = digits[:, 0::2]
        high = digits[:, 1::2]
        data = (low & 0x0F) | (high << 4)
        unknown = ((low >> 4) * 0x0F) | ((high >> 4) * 0xF0)
        return Trace._make([*levels, user, data, unknown])
