"""The rules that hold on every clock, whatever the values are."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..models import event_fault
from ..ports import Wiring
from ._player import UNKNOWN_USER, Levels, Trace, X

CHECK_THE_RESET = "is the reset's polarity right?"


def first_broken_rule(
    trace: Trace, before: Trace | None, wiring: Wiring, is_built: bool, is_silent: bool
) -> tuple[int, str] | None:
    """The clock and the message. `before` is the clock before the trace, if it is out of reset."""
    broken = [
        (int(clocks.argmax()), text)
        for clocks, text in _rules(trace, before, wiring, is_built, is_silent)
        if clocks.any()
    ]
    return min(broken, key=lambda found: found[0], default=None)


def _rules(
    trace: Trace, before: Trace | None, wiring: Wiring, is_built: bool, is_silent: bool
) -> Iterator[tuple[NDArray[np.bool_], str]]:
    """Each rule as the clocks that break it, and what to say."""
    names, idle = wiring.names, trace.valid == 0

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
        yield (
            _changed_in_a_stall(trace, before),
            ("expected a stalled beat to stay until taken; it changed"),
        )


def first_wrong_event(
    pulses: Levels, causes: NDArray[np.bool_], name: str, cause: str
) -> tuple[int, str] | None:
    """The clock and the message. `causes` has an entry for the clock before each of `pulses`."""
    for clock in np.flatnonzero((pulses == 1) != causes).tolist():
        return clock, event_fault(name, cause, causes[clock])
    return None


def _changed_in_a_stall(trace: Trace, before: Trace | None) -> NDArray[np.bool_]:
    both = before.then(trace) if before else trace
    stalled = np.flatnonzero((both.valid[:-1] == 1) & (both.ready[:-1] == 0))
    old, new = both.at(stalled), both.at(stalled + 1)
    changed = (new.valid != 1) | (new.last != old.last) | (new.data != old.data).any(axis=1)
    changed |= (new.unknown != old.unknown).any(axis=1) | (new.user != old.user)
    clocks = np.zeros(both.clocks, bool)
    clocks[stalled[changed] + 1] = True
    return clocks[both.clocks - trace.clocks :]
