"""Drivers for a core with paraseq's ports, with a monitor behind them."""

import itertools
import logging
import random
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, Timer
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from numpy.typing import ArrayLike, NDArray

from paraseq import Code, InputError, Spec
from paraseq_hdl import register_writes

from ._axi_lite import AxiLite
from ._monitor import StrictMonitor
from ._scoreboard import Scoreboard


class Bench:
    """Drives the clock, the reset and both streams of `dut`, and checks every clock.

    Each beat goes to `scoreboard`. The stream rules and a stuck core are checked too, and X on
    an output where the simulator has it. Any fault fails the cocotb test that is running.
    Make one with `await Bench.start(...)`.
    """

    def __init__(self, dut: Any, spec: Spec) -> None:
        self.dut = dut
        self._monitor = StrictMonitor(dut, spec)
        self._model = self._monitor._model
        self._rng = random.Random(random.getrandbits(64))  # cocotb seeds `random` for each test
        self._input = AxiStreamBus.from_prefix(dut, self._model.input_prefix)
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        common = {"reset": dut.aresetn, "reset_active_level": False, "byte_lanes": 1}
        self.source = AxiStreamSource(self._input, dut.aclk, **common)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, **common)
        self._bus = AxiLite(dut, dut.aclk, dut.aresetn) if self._model.loads_codes else None
        self._clock = Clock(dut.aclk, 10, "ns")

    @property
    def scoreboard(self) -> Scoreboard:
        return self._monitor.scoreboard

    @scoreboard.setter
    def scoreboard(self, scoreboard: Scoreboard) -> None:
        self._monitor.scoreboard = scoreboard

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
        await bench.reset(2)
        return bench

    async def reset(self, clocks: int = 1) -> None:
        """Hold `aresetn` low, and drop the inputs that wait.

        Junk stands on the input's tdata, with tvalid low, and the core must not take it in.
        """
        await FallingEdge(self.dut.aclk)
        self.source.clear()
        if self._bus:
            self._bus.clear()
        self.dut.aresetn.value = 0
        await Timer(1, "ns")  # the source zeroes its tdata first
        self._input.tdata.value = self._rng.getrandbits(len(self._input.tdata)) | 1
        await self._monitor._clocks(clocks)
        self.dut.aresetn.value = 1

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
        if beats := self._model.inputs(np.ravel(values)):
            self.send(*(beat.tdata for beat in beats))

    async def program(self, code: Code) -> None:
        """Let the queued commands finish, and load `code` into a programmable core."""
        if self._bus is None:
            raise InputError("only a programmable core loads a code")
        writes = register_writes(self._model.spec, code)
        await self.drain()
        await self._bus.load(writes)
        self.scoreboard.load(code)

    async def receive(self, beats: int) -> None:
        """Wait until `beats` more beats have come, and were right."""
        await self._monitor.receive(beats)

    async def drain(self) -> None:
        """Wait until every queued input has been answered, and see that nothing else comes."""
        await self._monitor._until(self.source.idle)
        await self._monitor._drain()

    def captured(self) -> NDArray[Any]:
        """What the core gave since reset: phases or complex samples; or [col or row, n]."""
        return self._monitor.captured()
