"""Judges a trigger's edges, and tells the checker which of them played."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..models import TriggerRule, event_fault
from ._player import Trace
from ._rules import Breach


class Edge(NamedTuple):
    """What the trace shows of one edge."""

    apart: int | None  # clocks since the last that played
    played: bool
    is_held_up: bool  # whether a stall had held up beats that were still under way


class _Due(NamedTuple):
    """The clock on which a frame must start."""

    clock: int
    beat: int  # the first of a frame
    stalls: int  # so far; one more, and the frame may be late


class Edges:
    """Follows a trigger. An edge was dropped if the event is high on the clock after it."""

    def __init__(self, frame_beats: int, latency: int | None) -> None:
        """With a `latency`, each frame that no stall holds up must start so long after its edge."""
        self._rule = TriggerRule(frame_beats)
        self._frame_beats = frame_beats
        self._latency = latency
        self.level = False  # of the trigger, on the clock before the next trace
        self.seen: set[Edge] = set()
        self.quiet = 0  # the latest clocks in a row on which a beat was owed, and none offered
        self._clocks = 0
        self._had_edge = False  # on the clock before the next trace
        # The counts before that clock, and after it.
        self._beats = np.zeros(2, int)
        self._stalls = np.zeros(2, int)
        self._due: deque[_Due] = deque()

    def read(self, trace: Trace) -> tuple[NDArray[np.bool_], Breach | None]:
        """Return whether each clock follows an edge that played, and the first fault."""
        levels = np.append(self.level, trace.offer == 1)
        edges = np.append(self._had_edge, levels[1:] & ~levels[:-1])
        follows_edge = edges[:-1]
        missed = trace.missed == 1
        played = follows_edge & ~missed
        # Entry k of each is the count before clock k - 1.
        beats = _counted(self._beats, trace.gives_beat)
        stalls = _counted(self._stalls, trace.is_stalled)
        owed = (self._rule.played + played.cumsum()) * float(self._frame_beats)

        faults = []
        if len(stray := np.flatnonzero(missed & ~follows_edge)):
            message = event_fault("event_missed_trigger", "an edge", is_due=False)
            faults.append(Breach(int(stray[0]), message))
        for k in np.flatnonzero(follows_edge).tolist():
            if text := self._judge(k - 1, bool(missed[k]), int(beats[k]), int(stalls[k + 1])):
                faults.append(Breach(k, text))
                break
        faults += self._late_frames(trace, beats[1:], stalls[1:])

        not_quiet = np.flatnonzero((trace.valid == 1) | (beats[1:-1] >= owed))
        if len(not_quiet):
            self.quiet = trace.clocks - 1 - int(not_quiet[-1])
        else:
            self.quiet += trace.clocks
        self.level = bool(levels[-1])
        self._had_edge = bool(edges[-1])
        self._beats = beats[-2:]
        self._stalls = stalls[-2:]
        self._clocks += trace.clocks
        return played, min(faults, default=None)

    def _late_frames(
        self, trace: Trace, beats: NDArray[np.int64], stalls: NDArray[np.int64]
    ) -> list[Breach]:
        """Check the frames that are due in this trace. The counts are those before each clock."""
        faults = []
        while self._due and self._due[0].clock < self._clocks + trace.clocks:
            due = self._due.popleft()
            k = due.clock - self._clocks
            may_be_late = stalls[k] != due.stalls
            starts = trace.valid[k] == 1 and beats[k] == due.beat
            if not starts and not may_be_late:
                text = f"expected a frame to start {self._latency} clocks after its edge"
                faults.append(Breach(k, text))
        return faults

    def _judge(self, k: int, is_dropped: bool, beats: int, stalls: int) -> str | None:
        """Record the edge on clock k of this trace. If the design was wrong, return a message."""
        rule = self._rule
        clock = self._clocks + k
        apart = None if rule.last_played is None else clock - rule.last_played
        first_beat = rule.played * self._frame_beats
        fault = rule.judge(clock, is_dropped, beats, stalls)
        self.seen.add(Edge(apart, not is_dropped, not rule.is_on_time(stalls)))
        if self._latency and not is_dropped and rule.is_on_time(stalls):
            self._due.append(_Due(clock + self._latency, first_beat, stalls))
        return fault


def _counted(latest_two: NDArray[np.int64], happens: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Return a running count: its latest two values, and then its value after each clock."""
    return np.append(latest_two, latest_two[-1] + happens.cumsum())
