"""Which clocks carry a beat. Ports that are not AXI's may be read in more than one way."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..models import Model
from ..ports import Wiring
from ._player import Trace


class Way(NamedTuple):
    """One convention by which a design's ports may carry beats."""

    # An enable may stop the whole design, which then holds its valid and its data. Or it is a
    # strobe, and each beat follows its strobe through a pipeline that runs on.
    holds: bool = False
    # A correlator with no enable cannot be given nothing after its reset, so it gets zeros. It may
    # answer the last few of them.
    zeros_answered: int = 0


def legal_ways(wiring: Wiring, model: Model) -> list[Way]:
    """Return the conventions that these ports allow. A design must keep to one of them."""
    if wiring.has("enable"):
        is_stream = wiring.has("ready")
        return [Way()] if is_stream else [Way(holds=True), Way()]
    if model.takes_samples and wiring.has("valid"):
        zeros = wiring.resetting.clocks or 0
        return [Way(zeros_answered=count) for count in range(zeros + 1)]
    return [Way()]


@dataclass
class Reading:
    """One way to read the traces since a reset, and how far it has come."""

    way: Way
    wiring: Wiring
    beats: int = 0
    last_clock: int = -1  # of the latest beat
    gaps: set[int] = field(default_factory=set)  # the corners that came after a gap
    stalls: set[int] = field(default_factory=set)
    lasts: int = 0
    gap_clocks_before: int = 0  # up to the latest beat
    after_frame: Trace | None = None  # the first clock that follows it

    def __post_init__(self) -> None:
        self._to_skip = self.way.zeros_answered if self.wiring.has("valid") else self.wiring.latency
        self._in_flight = np.zeros(self.wiring.latency, bool)

    def beat_clocks(self, trace: Trace) -> NDArray[np.intp]:
        """Return the clocks of the next trace that carry a beat."""
        if self.wiring.has("valid"):
            is_beat = trace.gives_beat
            if self.way.holds:
                is_beat &= trace.offer == 1
        elif self.way.holds:
            is_beat = trace.takes_input
        else:  # each beat comes a fixed latency after its strobe
            delayed = np.concatenate([self._in_flight, trace.takes_input])
            self._in_flight = delayed[trace.clocks :]
            return np.flatnonzero(delayed[: trace.clocks])
        clocks = np.flatnonzero(is_beat)
        skipped = min(self._to_skip, len(clocks))
        self._to_skip -= skipped
        return clocks[skipped:]
