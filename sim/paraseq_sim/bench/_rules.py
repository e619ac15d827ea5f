"""The rules that hold on every clock, whatever the values are."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..models import event_fault
from ..ports import Wiring
from ._player import UNKNOWN_USER, Levels, Trace, X

CHECK_THE_RESET = "is the reset's polarity right?"


class Breach(NamedTuple):
    """The clock of a trace on which a rule is broken, and the message."""

    clock: int
    text: str


def earliest(breaches: Iterable[Breach | None]) -> Breach | None:
    found = [breach for breach in breaches if breach]
    return min(found, key=lambda breach: breach.clock, default=None)


def first_broken_rule(
    trace: Trace, before: Trace | None, wiring: Wiring, is_built: bool, is_silent: bool
) -> Breach | None:
    """Return the first breach. `before` is the clock before the trace, if that is out of reset."""
    return earliest(
        Breach(int(is_broken.argmax()), text)
        for is_broken, text in _rules(trace, before, wiring, is_built, is_silent)
        if is_broken.any()
    )


def _rules(
    trace: Trace, before: Trace | None, wiring: Wiring, is_built: bool, is_silent: bool
) -> Iterator[tuple[NDArray[np.bool_], str]]:
    """Yield, for each rule, whether each clock breaks it, and the message."""
    names = wiring.names
    idle = trace.valid == 0

    def unknown(role: str) -> str:
        return f"expected 0s and 1s on {names.get(role)}, got X or Z"

    hint = f"; {CHECK_THE_RESET}" if (trace.valid == X).all() and wiring.has("reset") else ""
    yield trace.valid == X, unknown("valid") + hint
    yield trace.event == X, unknown("event")
    yield trace.missed == X, unknown("missed")
    yield trace.overrun == X, unknown("overrun")
    # The gate drives a power stage, so marks count between beats too.
    yield (trace.user == UNKNOWN_USER) & (~idle | is_built | wiring.has_marks), unknown("user")
    if wiring.has_marks:
        yield idle & (trace.user > 0), f"expected {names['user']} low while {names['valid']} is low"
    # A user's design may leave a signal unknown while its valid is low.
    yield (trace.in_ready == X) & ((trace.offer == 1) | is_built), unknown("sample-ready")
    yield (trace.last == X) & (~idle | is_built), unknown("last")
    if (is_built or wiring.has_pins) and idle.any():
        yield idle & trace.unknown.any(axis=1), unknown("data")
        if wiring.has_pins:
            text = f"expected {names['data']} low while {names['valid']} is low"
            yield idle & trace.data.any(axis=1), text
        elif is_silent:
            yield idle & trace.data.any(axis=1), "expected tdata 0 while tvalid is low"
    if wiring.has("ready"):
        text = "expected a stalled beat to stay until taken; it changed"
        yield _changed_in_a_stall(trace, before), text


def first_wrong_event(
    pulses: Levels, is_due: NDArray[np.bool_], name: str, cause: str
) -> Breach | None:
    """Return the first clock on which an event is high and not due, or due and not high."""
    wrong = np.flatnonzero((pulses == 1) != is_due)
    if not len(wrong):
        return None
    clock = int(wrong[0])
    return Breach(clock, event_fault(name, cause, is_due[clock]))


def _changed_in_a_stall(trace: Trace, before: Trace | None) -> NDArray[np.bool_]:
    both = before.then(trace) if before else trace
    stalled = np.flatnonzero(both.is_stalled[:-1])
    old = both.at(stalled)
    new = both.at(stalled + 1)
    changed = (new.valid != 1) | (new.last != old.last) | (new.data != old.data).any(axis=1)
    changed |= (new.unknown != old.unknown).any(axis=1) | (new.user != old.user)
    clocks = np.zeros(both.clocks, bool)
    clocks[stalled[changed] + 1] = True
    return clocks[both.clocks - trace.clocks :]
