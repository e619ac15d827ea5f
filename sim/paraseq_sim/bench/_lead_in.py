"""The clocks of a run before its first input, and what a design must do in them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..ports import Wiring
from ._player import Trace, X
from ._rules import Breach


class LeadIn(NamedTuple):
    """The clocks before a run's first input."""

    reset: int = 0
    enable_in_reset: bool = False
    ready_in_reset: bool = False
    wait: int = 0  # after the reset, as --reset-clocks asks
    idle: int = 0  # after those


def runs_while_it_waits(wiring: Wiring) -> bool:
    """Return whether nothing can keep the design from giving beats as soon as the reset ends."""
    waits_for_enable = wiring.has("enable") and (wiring.has("valid") or wiring.samples)
    return not (wiring.has("start") or wiring.has("trigger") or waits_for_enable)


def unread_clocks(lead: LeadIn, wiring: Wiring) -> int:
    """Return how many clocks of the lead-in come before the first that may carry a beat."""
    if runs_while_it_waits(wiring):
        return lead.reset
    if wiring.has("start"):
        return lead.reset + lead.wait + lead.idle
    return lead.reset + lead.wait


def first_breach(trace: Trace, lead: LeadIn, wiring: Wiring) -> Breach | None:
    """Check the lead-in with which a trace starts."""
    end = lead.reset + lead.wait
    if wiring.has_own_ports and not lead.wait:
        after_a_clock_in_reset = trace.at(slice(1, end + 1))
        if breach := _breach_in_reset(after_a_clock_in_reset, wiring):
            return breach
    if wiring.has("start"):
        names = wiring.names
        idle = trace.at(slice(end, end + lead.idle))
        if wiring.has("valid") and idle.valid.any():
            return Breach(end, f"expected {names['valid']} low until {names['start']} pulses")
        if wiring.has_pins and (idle.data.any() or idle.unknown.any()):
            return Breach(end, f"expected {names['data']} low until {names['start']} pulses")
    return None


def _breach_in_reset(trace: Trace, wiring: Wiring) -> Breach | None:
    """Check that valid, the events and whatever drives a power stage are low."""
    if trace.valid.any():
        got = "X or Z" if X in trace.valid else "high"
        text = f"expected {wiring.names['valid']} low after a clock in reset, got {got}"
        return Breach(int(np.flatnonzero(trace.valid)[0]), text)

    levels: dict[str, NDArray[Any]] = {"user": trace.user} if wiring.has_marks else {}
    levels |= {"missed": trace.missed, "overrun": trace.overrun}
    if wiring.has_pins:
        levels["data"] = trace.data | trace.unknown
    for role, found in levels.items():
        if found.any():
            return Breach(0, f"expected {wiring.names[role]} low after a clock in reset")
    return None


def without_lead_in(trace: Trace, lead: LeadIn, wiring: Wiring) -> Trace:
    """Return the trace from the first clock that may carry a beat."""
    if lead.wait and runs_while_it_waits(wiring):
        # A reset that passes a synchroniser lets old beats out until it arrives, and valid falls.
        last_in_reset = lead.reset - 1
        lows = np.flatnonzero(trace.valid[last_in_reset : lead.reset + lead.wait] == 0)
        arrives = last_in_reset + (lows[0] if len(lows) else 0)
        trace.valid[:arrives] = 0
    return trace.at(slice(unread_clocks(lead, wiring), None))
