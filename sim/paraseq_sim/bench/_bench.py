"""The cocotb bench for any core with paraseq's ports."""

import itertools
import logging
import random
from collections.abc import Callable, Sequence
from typing import Any, Self

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge, Timer
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from numpy.typing import ArrayLike, NDArray

from paraseq import Code, InputError, Spec
from paraseq_hdl import register_writes

from ..models import Beat, as_words
from ._axi_lite import AxiLite
from ._scoreboard import Scoreboard

PATIENCE = 1000  # clocks without a transfer, after which a core counts as stuck


class Bench:
    """Drives the clock, the reset and both streams of `dut`, and checks every clock.

    Each beat goes to `scoreboard`. The stream rules and a stuck core are checked too, and X on
    an output where the simulator has it. Any fault fails the cocotb test that is running.
    Make one with `await Bench.start(...)`.
    """

    def __init__(self, dut: Any, spec: Spec) -> None:
        self.dut = dut
        self.scoreboard = Scoreboard(spec)
        self._model = self.scoreboard._model
        self._rng = random.Random(random.getrandbits(64))  # cocotb seeds `random` for each test
        self._input = AxiStreamBus.from_prefix(dut, self._model.input_prefix)
        self._output = AxiStreamBus.from_prefix(dut, "m_axis")
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        common = {"reset": dut.aresetn, "reset_active_level": False, "byte_lanes": 1}
        self.source = AxiStreamSource(self._input, dut.aclk, **common)
        self.sink = AxiStreamSink(self._output, dut.aclk, **common)
        self._bus = AxiLite(dut) if self._model.loads_codes else None
        self._clock = Clock(dut.aclk, 10, "ns")
        self._taken: list[int] = []  # the clock of each transfer since reset, in and out
        self._given: list[int] = []
        self._words: list[int] = []
        self._events = 0
        self._gaps = 0  # clocks with tvalid low after the first beat
        self._waits = 0  # clocks on which an input was not taken

    @classmethod
    async def start(cls, dut: Any, spec: Spec) -> Self:
        """Start the clock and the checks, and reset the core."""
        # The drivers only notice a reset by its edge, and would trip over a core that starts as X.
        dut.aresetn.value = 1
        await Timer(1, "ns")
        bench = cls(dut, spec)
        await Timer(1, "ns")
        dut.aresetn.value = 0
        bench._clock.start(start_high=False)
        cocotb.start_soon(bench._watch())
        await bench.reset(2)
        return bench

    async def reset(self, clocks: int = 1) -> None:
        """Hold `aresetn` low, and drop the inputs that wait."""
        await FallingEdge(self.dut.aclk)
        await self._reset_now(clocks)

    def stall(self, inputs: float = 0, outputs: float = 0) -> None:
        """From now on, pause each stream on this fraction of the clocks, at random."""
        for stream, fraction in ((self.source, inputs), (self.sink, outputs)):
            pauses = (self._rng.random() < p for p in itertools.repeat(fraction))
            stream.set_pause_generator(pauses if 0 < fraction < 1 else None)
            stream.pause = fraction >= 1

    def send(self, *tdata: int) -> None:
        """Queue beats on the input stream. If it has a tlast, that marks the last of them."""
        self.source.send_nowait(AxiStreamFrame(list(tdata)))

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> None:
        """Queue one command for a generator."""
        self.send(self._model.command(row, col, phase, linear).tdata)

    def samples(self, values: ArrayLike) -> None:
        """Queue samples for a correlator or a receiver, with zeros to fill the last beat."""
        self._send_all(self._model.inputs(np.ravel(values)))

    async def program(self, code: Code) -> None:
        """Let the queued commands finish, and load `code` into a programmable core."""
        bus, writes = self._axi_lite(), register_writes(self._model.spec, code)
        await self.drain()
        for address, word in writes:
            await bus.start_write(address, word)
        for address, _ in writes:
            if response := await bus.end_write():
                raise AssertionError(f"writing {address:#x}: expected bresp 0, got {response}")
        await self._committed()
        self.scoreboard.load(code)

    async def receive(self, beats: int) -> None:
        """Wait until `beats` more beats have come, and were right."""
        goal = self.scoreboard.checked + beats
        await self._until(lambda: self.scoreboard.checked >= goal)

    async def drain(self) -> None:
        """Wait until every queued input has been answered, and see that nothing else comes."""
        await self._until(lambda: self.source.idle() and not self.scoreboard.pending)
        await self._clocks(32)
        if self._events != self._model.dropped:
            raise AssertionError(
                f"event_bad_command: expected {self._model.dropped} pulses, got {self._events}"
            )

    def captured(self) -> NDArray[Any]:
        """What the core gave since reset: phases or complex samples; or [col or row, n]."""
        if not self._words:
            raise InputError("no beat has come since reset")
        return self._model.decode(as_words(self._words, len(self._output.tdata) // 8))

    async def _reset_now(self, clocks: int) -> None:
        """Junk stands on the input's tdata, with tvalid low, and the core must not take it in."""
        self.source.clear()
        if self._bus:
            self._bus.clear()
        self.dut.aresetn.value = 0
        await Timer(1, "ns")  # the source zeroes its tdata first
        self._input.tdata.value = self._rng.getrandbits(len(self._input.tdata)) | 1
        await self._clocks(clocks)
        self.dut.aresetn.value = 1

    def _axi_lite(self) -> AxiLite:
        if self._bus is None:
            raise InputError("only a programmable core loads a code")
        return self._bus

    async def _committed(self) -> None:
        for _ in range(PATIENCE):
            if await self._axi_lite().read(0) == [(0, 0)]:
                return
        raise AssertionError("expected the commit register to return to 0; it did not")

    def _send_all(self, inputs: Sequence[Beat]) -> None:
        start = 0
        for end, beat in enumerate(inputs, 1):
            if beat.tlast or end == len(inputs):
                self.send(*(tdata for tdata, _ in inputs[start:end]))
                start = end

    async def _clocks(self, count: int) -> None:
        """Go on to the middle of a clock, when its edge's transfers have been counted."""
        for _ in range(count):
            await FallingEdge(self.dut.aclk)

    async def _until(self, done: Callable[[], Any]) -> None:
        quiet, seen = 0, -1
        while not done():
            await self._clocks(1)
            transfers = len(self._taken) + len(self._given)
            quiet, seen = quiet + 1 if transfers == seen else 0, transfers
            if quiet > PATIENCE:
                raise self._fault(f"expected a transfer, got none for {PATIENCE} clocks")

    def _fault(self, text: str) -> AssertionError:
        return AssertionError(f"{self.scoreboard._where()}: {text}")

    def _read(self, port: Any) -> int:
        try:
            return int(value := port.value)
        except ValueError:
            raise self._fault(f"expected 0s and 1s on {port._name}, got {value}") from None

    async def _watch(self) -> None:
        dut, into, out = self.dut, self._input, self._output
        event = getattr(dut, "event_bad_command", None)
        held = None  # the beat that was offered on the last clock, and not taken
        known = was_reset = False
        for now in itertools.count():
            await RisingEdge(dut.aclk)
            in_reset = dut.aresetn.value == 0
            if known:
                valid, ready = self._read(out.tvalid), self._read(into.tready)
                beat = self._read(out.tdata), bool(self._read(out.tlast))
                self._events += self._read(event) if event is not None else 0
                if was_reset and valid:
                    raise self._fault("expected m_axis_tvalid low after a clock in reset, got high")
                if not in_reset:
                    if held and (not valid or beat != held):
                        raise self._fault("expected a stalled beat to stay until taken; it changed")
                    if self._model.silent_when_idle and not valid and beat[0]:
                        raise self._fault(f"expected tdata 0 while tvalid is low, got {beat[0]:#x}")
                    held = beat if valid and not out.tready.value else None
                    if ready and into.tvalid.value:
                        last = hasattr(into, "tlast") and bool(into.tlast.value)
                        self.scoreboard.expect(int(into.tdata.value), last)
                        self._taken.append(now)
                    if valid and not held:
                        self.scoreboard.check(*beat)
                        self._given.append(now)
                        self._words.append(beat[0])
                    self._waits += bool(into.tvalid.value and not ready)
                    self._gaps += bool(self._given and not valid)
            if in_reset:
                self.scoreboard.reset()
                self._taken, self._given, self._words = [], [], []
                self._events = self._gaps = self._waits = 0
                known, held = True, None
            was_reset = in_reset
