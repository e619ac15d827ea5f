"""Drivers for a core with paraseq's ports, with a monitor behind them."""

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

from ._axi_lite import AxiLite, random_pauses
from ._monitor import StrictMonitor
from ._scoreboard import Scoreboard


class Bench:
    """Drives the clock, the reset and both streams of a core, and checks every clock.

    Make one with `await Bench.start(dut, spec)`. Each beat goes to `scoreboard`. It also checks
    the stream rules, that the core is not stuck, and that no output is X. Any fault fails the
    cocotb test that is running.

    Parameters
    ----------
    dut
        The top of the simulation, which has paraseq's ports.
    spec
        The spec that the core was built from.

    Examples
    --------
    >>> import paraseq, paraseq_sim
    >>> spec = paraseq.Spec(paraseq.golay(2, 3), "ping")
    >>> async def plays_a_member(dut):  # under @cocotb.test()
    ...     bench = await paraseq_sim.Bench.start(dut, spec)
    ...     bench.command(row=0, col=1)
    ...     await bench.drain()
    """

    def __init__(self, dut: Any, spec: Spec) -> None:
        self.dut = dut
        self._monitor = StrictMonitor(dut, spec)
        self._model = self._monitor._model
        self._rng = random.Random(random.getrandbits(64))  # cocotb seeds `random` for each test
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        common = {"reset": dut.aresetn, "reset_active_level": False, "byte_lanes": 1}
        self.source: Any = None  # a core with a trigger has no input stream
        if spec.core.trigger:
            dut.trigger.value = 0
        else:
            inputs = AxiStreamBus.from_prefix(dut, self._model.input_prefix)
            self.source = AxiStreamSource(inputs, dut.aclk, **common)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, **common)
        self._bus = AxiLite(dut, dut.aclk, dut.aresetn) if self._model.loads_codes else None
        self._clock = Clock(dut.aclk, 10, "ns")

    @property
    def scoreboard(self) -> Scoreboard:
        """The scoreboard that checks each beat."""
        return self._monitor.scoreboard

    @scoreboard.setter
    def scoreboard(self, scoreboard: Scoreboard) -> None:
        self._monitor.scoreboard = scoreboard

    @classmethod
    async def start(cls, dut: Any, spec: Spec) -> Self:
        """Start the clock and the checks, reset the core, and return the bench.

        Parameters
        ----------
        dut
            The top of the simulation.
        spec
            The spec that the core was built from.
        """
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

        Parameters
        ----------
        clocks
            The length of the reset.
        """
        await FallingEdge(self.dut.aclk)
        if self.source:
            self.source.clear()
        if self._bus:
            self._bus.clear()
        self.dut.aresetn.value = 0
        await Timer(1, "ns")  # the source zeroes its tdata first
        if self.source:
            tdata = self.source.bus.tdata
            tdata.value = self._rng.getrandbits(len(tdata)) | 1
        await self._monitor._clocks(clocks)
        self.dut.aresetn.value = 1

    def stall(self, inputs: float = 0, outputs: float = 0) -> None:
        """From now on, pause the streams at random.

        Parameters
        ----------
        inputs
            The fraction of the clocks on which no input is offered, from 0 to 1.
        outputs
            The fraction of the clocks on which the output's tready is low.
        """
        for stream, fraction in ((self.source, inputs), (self.sink, outputs)):
            if not stream:
                continue
            is_random = 0 < fraction < 1
            stream.set_pause_generator(random_pauses(fraction, self._rng) if is_random else None)
            stream.pause = fraction >= 1

    def send(self, *tdata: int) -> None:
        """Queue beats on the input stream. If it has a tlast, that marks the last of them.

        Parameters
        ----------
        *tdata
            The word of each beat.
        """
        if not self.source:
            raise InputError("this core has no input stream; use trigger()")
        self.source.send_nowait(AxiStreamFrame(list(tdata)))

    async def trigger(self) -> None:
        """Raise `trigger` for one clock. An edge that comes too early must give the event."""
        if self.source:
            raise InputError("this core has no trigger; build it with trigger = true")
        for level in (1, 0):
            await FallingEdge(self.dut.aclk)
            self.dut.trigger.value = level

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> None:
        """Queue one command for a generator.

        Parameters
        ----------
        row, col
            The member to play.
        phase
            A phase rotation, in steps of 1 / q of a turn.
        linear
            A coefficient for each digit of t, for a core with `payload`.
        """
        self.send(self._model.command(row, col, phase, linear).tdata)

    def samples(self, values: ArrayLike, *, mark: bool = False) -> None:
        """Queue samples for a core that takes them, with zeros to fill the last beat.

        Parameters
        ----------
        values
            Whole numbers that fit `input_bits`. They are complex if the core's input is.
        mark
            Raise tuser on the first beat, which starts a burst of a receiver with `sync`.
        """
        tdata = [beat.tdata for beat in self._model.inputs(np.ravel(values))]
        if mark and not self._model.spec.core.sync:
            raise InputError("only a receiver with sync = true takes one", "mark")
        if tdata:
            tuser = [int(mark)] + [0] * (len(tdata) - 1)
            self.source.send_nowait(AxiStreamFrame(tdata, tuser=tuser))

    async def program(self, code: Code) -> None:
        """Let the queued commands finish, and load a code into a programmable core.

        Parameters
        ----------
        code
            Any code that fits the core.
        """
        if self._bus is None:
            raise InputError("only a programmable core loads a code; this one is fixed")
        writes = register_writes(self._model.spec, code)
        await self.drain()
        await self._bus.load(writes)
        self.scoreboard.load(code)

    async def receive(self, beats: int) -> None:
        """Wait until more beats have come, and were right.

        Parameters
        ----------
        beats
            How many to wait for.
        """
        await self._monitor.receive(beats)

    async def drain(self) -> None:
        """Wait until every queued input has been answered, and see that nothing else comes."""
        if self.source:
            await self._monitor._until(self.source.idle)
        await self._monitor._drain()

    def captured(self) -> NDArray[Any]:
        """Return what the core gave since reset.

        It is a number for each sample of a generator, [col, n] for a correlator, and [row, n] for
        a receiver.
        """
        return self._monitor.captured()
