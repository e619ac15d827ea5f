"""Which clocks of a core without AXI ports carry a beat, and whether those are the right ones."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._bench import PATIENCE
from ._player import CHECK_THE_RESET, Player, Trace
from ._wiring import Wiring

_FARTHEST = 1000  # clocks of latency that are tried for a hint

# Whether each of these beats, counted from the first, is right.
Right = Callable[[NDArray[np.int64]], NDArray[np.bool_]]


class Fault(NamedTuple):
    beat: int  # the first that is wrong, missing or too many
    clocks: NDArray[np.intp]  # of all beats
    kind: Literal["wrong", "missing", "extra", "unenabled"]


def beat_clocks(trace: Trace, latency: int, has_valid: bool) -> list[NDArray[np.intp]]:
    """The clocks of the beats, for each legal way to treat the enable.

    The enable may stop the whole core, which then holds its valid and its data. Or it is a strobe,
    and each beat follows its strobe through a pipeline that runs on.
    """
    enabled = np.flatnonzero(trace.enable)
    if has_valid:
        ways = [np.flatnonzero(trace.enable & trace.valid), np.flatnonzero(trace.valid)]
    else:
        ways = [enabled[latency:], enabled[enabled + latency < len(trace.enable)] + latency]
    return ways[:1] if trace.enable.all() else ways


def first_fault(
    trace: Trace, wiring: Wiring, right: Right, count: int, then_none: bool = False
) -> Fault | None:
    """None if the first `count` beats are right in some legal way. Else the latest first fault."""
    faults = []
    for clocks in beat_clocks(trace, wiring.latency, bool(wiring.valid)):
        found = [
            Fault(k, clocks, "wrong")
            for k in np.flatnonzero(~right(trace.data[clocks[:count]]))[:1]
        ]
        enables = np.cumsum(trace.enable)[clocks]
        found += [
            Fault(k, clocks, "unenabled")
            for k in np.flatnonzero(enables <= np.arange(len(clocks)))[:1]
        ]
        if len(clocks) < count:
            found.append(Fault(len(clocks), clocks, "missing"))
        elif then_none and len(clocks) > count:
            found.append(Fault(count, clocks, "extra"))
        if not found:
            return None
        faults.append(min(found, key=lambda fault: fault.beat))
    ignored = [fault for fault in faults if fault.kind == "unenabled"]
    # A valid that holds is too many beats for a strobe too, but its data is then wrong as well.
    ignored = [f for f in ignored if right(trace.data[f.clocks[:count]]).all()]
    return ignored[0] if ignored else max(faults, key=lambda fault: fault.beat)


def fitting_latency(trace: Trace, wiring: Wiring, right: Right, count: int) -> str:
    """A clause with the latency under which the beats would be right, if there is one."""
    if not wiring.valid and trace.enable.all():
        for latency in range(min(wiring.latency + _FARTHEST, len(trace.data) - count + 1)):
            data = trace.data[latency:][:count]
            if latency != wiring.latency and right(data[:8]).all() and right(data).all():
                return f". The output is right after {latency} clocks (--latency {latency})"
    return ""


def enables(player: Player, count: int, gaps: bool) -> NDArray[np.bool_]:
    """About `count` enabled clocks. Gaps are short ones, and stretches in which few are enabled."""
    if not gaps:
        return np.ones(count, bool)
    chances = player.rng.choice([1, 0.75, 0.75, 0.3], count // 8 + 1).repeat(12)
    return player.rng.random(len(chances)) < chances


def fault_text(fault: Fault, wiring: Wiring) -> str:
    """For the faults that are not about values."""
    if fault.kind == "unenabled":
        return f"it gives more beats than it had enables; is {wiring.enable} ignored?"
    if fault.kind == "extra":
        return f"expected {wiring.valid} low after the frame, got another beat"
    hint = f"; {CHECK_THE_RESET}" if fault.beat == 0 else ""
    return f"expected a beat, got none for {PATIENCE} clocks{hint}"
