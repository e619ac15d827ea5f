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

    `scope` is the core's instance, or any module that has its signals. Their names start with
    `input_prefix` and `output_prefix`, by default those of the core's own ports. `clock` and
    `reset` are signals, by default the scope's `aclk` and `aresetn`. With a trigger, the scope
    must have `trigger` and `event_missed_trigger`.

    It checks the stream rules too. Any fault fails the cocotb test that is running.
    """

    _is_strict = False  # whether the core is held to a built core's datasheet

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
        self._model, self._in_reset = self.scoreboard._model, 0 if reset_low else 1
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
        """Wait until `beats` more beats have come, and were right."""
        goal = self.scoreboard.checked + beats
        await self._until(lambda: self.scoreboard.checked >= goal)

    async def drain(self) -> None:
        """Wait until each input that the core has taken is answered. It fails if no beat came."""
        await self._drain()
        if not self.scoreboard.checked:
            raise AssertionError("the monitor has seen no beat since reset, so nothing is checked")

    def captured(self) -> NDArray[Any]:
        """What the core gave since reset: a number for each sample; or [col or row, n]."""
        if not self._words:
            raise InputError("no beat has come since reset")
        size = len(self._signals["out_data"]) // 8
        return np.asarray(self._model.decode(as_words(self._words, size)))

    async def _drain(self) -> None:
        offers = self._signals.get("in_valid")
        await self._clocks(1 if offers is not None else 2)  # an edge's fate shows a clock later
        await self._until(
            lambda: not self.scoreboard.pending and (offers is None or offers.value != 1)
        )
        await self._clocks(_AFTER_DRAIN)
        if "event_bad_command" in self._signals and self._events != self._model.dropped:
            raise AssertionError(
                f"event_bad_command: expected {self._model.dropped} pulses, got {self._events}"
            )

    async def _clocks(self, count: int) -> None:
        """Go on to the middle of a clock, when its edge's transfers have been counted."""
        for _ in range(count):
            await FallingEdge(self._signals["clock"])

    async def _until(self, done: Callable[[], object]) -> None:
        quiet, seen = 0, self._transfers
        while not done():
            await self._clocks(1)
            quiet, seen = quiet + 1 if self._transfers == seen else 0, self._transfers
            if quiet > PATIENCE:
                raise self._fault(f"expected a transfer, got none for {PATIENCE} clocks")

    async def _watch(self) -> None:
        """It takes the values as they settled before each rising edge.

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
        in_reset = now["reset"] == self._in_reset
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
        is_valid, user = now["out_valid"] == 1, now.get("out_user", 0)
        beat = str(now["out_data"]), str(now["out_last"]), str(user)
        if self._held and (not is_valid or beat != self._held):
            raise self._fault("expected a stalled beat to stay until taken; it changed")
        if not is_valid:
            self._check_idle(beat[0], beat[2])
        self._held = beat if is_valid and now["out_ready"] != 1 else None
        self._events += now.get("event_bad_command") == 1
        if self._takes_input(now):
            self.scoreboard.expect(*(now.get(f"in_{name}", 0) for name in ("data", "last", "user")))
            self._transfers += 1
        if is_valid and not self._held:
            self.scoreboard.check(now["out_data"], now["out_last"], user)
            self._words.append(int(now["out_data"]))
            self._transfers += 1

    def _check_idle(self, tdata: str, tuser: str) -> None:
        """A pulser's pins and the gate drive power stages, so they count in any design."""
        has_pins = self._model.spec.core.output == "pulser"
        if (has_pins or (self._is_strict and self._model.silent_when_idle)) and tdata.strip("0L"):
            got = tdata if tdata.strip("01") else hex(int(tdata, 2))
            raise self._fault(f"expected tdata 0 while tvalid is low, got {got}")
        if self._model.spec.core.marks and "1" in tuser:
            raise self._fault(f"expected tuser 0 while tvalid is low, got {tuser}")

    def _takes_input(self, now: dict[str, Any]) -> bool:
        """Whether the core takes a beat, or has played an edge. It checks their events too."""
        try:
            if "trigger" in now:
                level, is_missed = now["trigger"] == 1, now["event_missed_trigger"] == 1
                beats, is_stalled = self.scoreboard.checked, bool(self._held)
                return self._trigger.plays(level, is_missed, beats, is_stalled)
            is_offered, is_ready = now["in_valid"] == 1, now["in_ready"] == 1
            if self._model.has_overrun:
                (is_stray,) = self._model.missed_marks([Beat(0, tuser=now.get("in_user") == 1)])
                levels = {name: now[name] == 1 for name in _SYNC_EVENTS if name in now}
                is_taken = is_offered and is_ready
                self._sync.check(levels, is_taken and is_stray, is_offered and not is_ready)
            return bool(is_offered and is_ready)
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
    """The streams' signals as "in_valid", "out_data" and so on, and the others by their names."""
    core = model.spec.core
    into, out = input_prefix.removesuffix("_"), output_prefix.removesuffix("_")
    outputs = ["valid", "ready", "data", "last"] + ["user"] * model.has_tuser
    needed = {f"out_{name}": f"{out}_t{name}" for name in outputs}
    if core.trigger:
        needed |= {name: name for name in ("trigger", "event_missed_trigger")}
        optional = {}
    else:
        inputs = ["valid", "ready", "data"] + ["user"] * core.sync
        needed = {f"in_{name}": f"{into}_t{name}" for name in inputs} | needed
        events = _SYNC_EVENTS if model.has_overrun else ("event_bad_command",)
        optional = {"in_last": f"{into}_tlast"} | {name: name for name in events}
    present = {key: name for key, name in optional.items() if hasattr(scope, name)}
    return {key: _signal(scope, name) for key, name in (needed | present).items()}


def _signal(scope: Any, name: str) -> Any:
    if not hasattr(scope, name):
        raise InputError(f"{scope._path} has no signal {name}; correct the scope or the prefix")
    return getattr(scope, name)
