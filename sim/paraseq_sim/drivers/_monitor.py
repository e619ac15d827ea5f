"""A passive cocotb monitor for a core anywhere in a design."""

from collections.abc import Callable
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge, NextTimeStep, ReadOnly, RisingEdge
from numpy.typing import NDArray

from paraseq import InputError, Spec

from ..models import Beat, Model, as_words
from ._events import SyncWatch, TriggerWatch
from ._scoreboard import Scoreboard, known

PATIENCE = 1000  # clocks without a transfer, after which a core counts as stuck
_AFTER_DRAIN = 32  # clocks in which nothing more may come
_SYNC_EVENTS = ("event_missed_sync", "event_overrun")


class Monitor:
    """Watches a core's two streams, and gives each transfer to `scoreboard`. It drives nothing.

    It checks the stream rules too. Any fault fails the cocotb test that is running.

    Parameters
    ----------
    scope
        The core's instance, or any module that has its signals. For a core with a trigger, it must
        have `trigger` and `event_missed_trigger`.
    spec
        The spec that the core was built from.
    input_prefix, output_prefix
        How the names of each stream's signals start. The defaults are those of the core's ports.
    clock, reset
        The signals, by default the scope's `aclk` and `aresetn`.
    reset_low
        Whether the reset is active low.

    Examples
    --------
    >>> import paraseq, paraseq_sim
    >>> spec = paraseq.Spec(paraseq.golay(2, 3), "ping")
    >>> async def the_system_pings(dut):  # under @cocotb.test()
    ...     monitor = paraseq_sim.Monitor(dut.ping, spec)
    ...     ...  # start the clock, and drive the system
    ...     await monitor.drain()
    """

    _is_strict = False  # whether the core must keep all that a built core's datasheet promises

    def __init__(
        self,
        scope: Any,
        spec: Spec,
        *,
        input_prefix: str | None = None,
        output_prefix: str = "m_axis",
        clock: Any = None,
        reset: Any = None,
        reset_low: bool = True,
    ) -> None:
        self.scoreboard = Scoreboard(spec)
        self._model = self.scoreboard._model
        self._reset_level = 0 if reset_low else 1
        self._signals = {
            "clock": _signal(scope, "aclk") if clock is None else clock,
            "reset": _signal(scope, "aresetn") if reset is None else reset,
        }
        self._signals |= _ports(
            scope, self._model, input_prefix or self._model.input_prefix, output_prefix
        )
        self._has_been_reset = self._was_in_reset = False
        self._transfers = 0
        self._forget()
        cocotb.start_soon(self._watch())

    async def receive(self, beats: int) -> None:
        """Wait until more beats have come, and were right.

        Parameters
        ----------
        beats
            How many to wait for.
        """
        goal = self.scoreboard.checked + beats
        await self._until(lambda: self.scoreboard.checked >= goal)

    async def drain(self) -> None:
        """Wait until each input that the core has taken is answered. It fails if no beat came."""
        await self._drain()
        if not self.scoreboard.checked:
            raise AssertionError("the monitor has seen no beat since reset, so nothing is checked")

    def captured(self) -> NDArray[Any]:
        """Return what the core gave since reset.

        It is a number for each sample of a generator, [col, n] for a correlator, and [row, n] for
        a receiver.
        """
        if not self._words:
            raise InputError("no beat has come since reset; await receive() or drain() first")
        size = len(self._signals["out_data"]) // 8
        return np.asarray(self._model.decode(as_words(self._words, size)))

    async def _drain(self) -> None:
        in_valid = self._signals.get("in_valid")  # a core with a trigger has none

        def is_idle() -> bool:
            is_offered = in_valid is not None and in_valid.value == 1
            return not is_offered and not self.scoreboard.pending

        # Whether an edge of a trigger plays shows only on the clock after it.
        await self._clocks(2 if in_valid is None else 1)
        await self._until(is_idle)
        await self._clocks(_AFTER_DRAIN)
        if "event_bad_command" in self._signals and self._events != self._model.dropped:
            raise AssertionError(
                f"event_bad_command: expected {self._model.dropped} pulses, got {self._events}"
            )

    async def _clocks(self, count: int) -> None:
        """Wait for `count` falling edges. By then the transfers of each clock have been counted."""
        for _ in range(count):
            await FallingEdge(self._signals["clock"])

    async def _until(self, done: Callable[[], object]) -> None:
        quiet = 0
        while not done():
            before = self._transfers
            await self._clocks(1)
            quiet = quiet + 1 if self._transfers == before else 0
            if quiet > PATIENCE:
                raise self._fault(f"expected a transfer, got none for {PATIENCE} clocks")

    async def _watch(self) -> None:
        """Check each clock, with the values as they settled before its rising edge.

        On the edge itself, a clock that has passed through the design may find them changed.
        """
        before: dict[str, Any] | None = None
        while True:
            await ReadOnly()
            level = self._signals["clock"].value
            if level == 1 and before:
                self._on_clock(before)
            before = None
            if level == 0:
                before = self._values()
            await NextTimeStep()

    def _values(self) -> dict[str, Any]:
        return {name: signal.value for name, signal in self._signals.items()}

    def _forget(self, trigger_level: bool = False) -> None:
        self._words: list[int] = []
        self._held: tuple[str, ...] | None = None  # the beat that was offered, and not taken
        self._events = 0
        self._trigger = TriggerWatch(self._model.frame_beats, trigger_level)
        self._sync = SyncWatch()

    def _fault(self, text: str) -> AssertionError:
        return AssertionError(f"{self.scoreboard._where()}: {text}")

    def _on_clock(self, now: dict[str, Any]) -> None:
        in_reset = now["reset"] == self._reset_level
        if self._has_been_reset:
            self._check_known(now)
            if self._was_in_reset and now["out_valid"] == 1:
                name = self._signals["out_valid"]._name
                raise self._fault(f"expected {name} low after a clock in reset, got high")
        if in_reset:
            self.scoreboard.reset()
            self._forget(now.get("trigger") == 1)
        elif self._has_been_reset or not self._is_strict:
            self._transfer(now)
        self._has_been_reset |= in_reset
        self._was_in_reset = in_reset

    def _check_known(self, now: dict[str, Any]) -> None:
        names = ["out_valid", "event_missed_trigger", *_SYNC_EVENTS]
        if self._is_strict or self._model.spec.core.marks:
            names.insert(1, "out_user")
        if self._is_strict:
            names += ["in_ready", "out_data", "out_last", "event_bad_command"]
        try:
            for name in names:
                if name in now:
                    known(now[name], self._signals[name]._name)
        except AssertionError as fault:
            raise self._fault(str(fault)) from None

    def _transfer(self, now: dict[str, Any]) -> None:
        is_valid = now["out_valid"] == 1
        user = now.get("out_user", 0)
        beat = (str(now["out_data"]), str(now["out_last"]), str(user))
        if self._held and (not is_valid or beat != self._held):
            raise self._fault("expected a stalled beat to stay until taken; it changed")
        if not is_valid:
            self._check_idle(str(now["out_data"]), str(user))
        is_stalled = is_valid and now["out_ready"] != 1
        self._held = beat if is_stalled else None
        if now.get("event_bad_command") == 1:
            self._events += 1
        if self._takes_input(now):
            self.scoreboard.expect(
                now.get("in_data", 0), now.get("in_last", 0), now.get("in_user", 0)
            )
            self._transfers += 1
        if is_valid and not is_stalled:
            self.scoreboard.check(now["out_data"], now["out_last"], user)
            self._words.append(int(now["out_data"]))
            self._transfers += 1

    def _check_idle(self, tdata: str, tuser: str) -> None:
        """Check a clock with no beat. Pins and marks drive power stages, so they always count."""
        has_pins = self._model.spec.core.output == "pulser"
        must_be_zero = has_pins or (self._is_strict and self._model.silent_when_idle)
        is_zero = set(tdata) <= {"0", "L"}  # L is VHDL's weak 0
        if must_be_zero and not is_zero:
            got = hex(int(tdata, 2)) if set(tdata) <= {"0", "1"} else tdata
            raise self._fault(f"expected tdata 0 while tvalid is low, got {got}")
        if self._model.spec.core.marks and "1" in tuser:
            raise self._fault(f"expected tuser 0 while tvalid is low, got {tuser}")

    def _takes_input(self, now: dict[str, Any]) -> bool:
        """Return whether the core takes a beat or has played an edge, and check their events."""
        try:
            if "trigger" in now:
                return self._trigger.plays(
                    level=now["trigger"] == 1,
                    is_missed=now["event_missed_trigger"] == 1,
                    beats=self.scoreboard.checked,
                    is_stalled=bool(self._held),
                )
            is_offered = now["in_valid"] == 1
            is_taken = is_offered and now["in_ready"] == 1
            if self._model.has_overrun:
                (is_stray,) = self._model.missed_marks([Beat(0, tuser=now.get("in_user") == 1)])
                self._sync.check(
                    levels={name: now[name] == 1 for name in _SYNC_EVENTS if name in now},
                    takes_stray_mark=is_taken and is_stray,
                    refuses_beat=is_offered and not is_taken,
                )
            return bool(is_taken)
        except AssertionError as fault:
            raise self._fault(str(fault)) from None


class StrictMonitor(Monitor):
    """For a built core that is the top, and whose clock comes straight from cocotb."""

    _is_strict = True

    async def _watch(self) -> None:
        while True:
            await RisingEdge(self._signals["clock"])
            self._on_clock(self._values())


def _ports(scope: Any, model: Model, input_prefix: str, output_prefix: str) -> dict[str, Any]:
    """Return the streams' signals as "in_valid", "out_data" and so on, and the others by name."""
    core = model.spec.core
    input_prefix = input_prefix.removesuffix("_")
    output_prefix = output_prefix.removesuffix("_")

    names: dict[str, str] = {}
    if not core.trigger:
        inputs = ["valid", "ready", "data"]
        if core.sync:
            inputs.append("user")
        if hasattr(scope, f"{input_prefix}_tlast"):
            inputs.append("last")
        names |= {f"in_{name}": f"{input_prefix}_t{name}" for name in inputs}

    outputs = ["valid", "ready", "data", "last"]
    if model.has_tuser:
        outputs.append("user")
    names |= {f"out_{name}": f"{output_prefix}_t{name}" for name in outputs}

    if core.trigger:
        names |= {name: name for name in ("trigger", "event_missed_trigger")}
    else:
        events = _SYNC_EVENTS if model.has_overrun else ("event_bad_command",)
        names |= {name: name for name in events if hasattr(scope, name)}
    return {key: _signal(scope, name) for key, name in names.items()}


def _signal(scope: Any, name: str) -> Any:
    if not hasattr(scope, name):
        raise InputError(f"{scope._path} has no signal {name}; correct the scope or the prefix")
    return getattr(scope, name)
