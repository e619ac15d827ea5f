"""The monitor's checks of a trigger and of `sync`, whose events each follow a cause by a clock."""

from ..models import REFUSED_BEAT, STRAY_MARK, TriggerRule, event_fault


class TriggerWatch:
    """Follows a trigger. Make a new one on each clock in reset, with the trigger's level then."""

    def __init__(self, frame_beats: int, level: bool) -> None:
        self._rule = TriggerRule(frame_beats)
        self._level = level
        self._clock = 0
        self._stalls = 0
        # If the clock before had an edge: the beats and the stalls up to then.
        self._edge: tuple[int, int] | None = None

    def plays(self, level: bool, is_missed: bool, beats: int, is_stalled: bool) -> bool:
        """Return whether an edge on the clock before has played. Call it on each clock."""
        had_edge = self._edge is not None
        fault = None
        if self._edge:
            fault = self._rule.judge(self._clock - 1, is_missed, *self._edge)
        elif is_missed:
            fault = event_fault("event_missed_trigger", "an edge", is_due=False)
        if fault:
            raise AssertionError(fault)

        if is_stalled:
            self._stalls += 1
        rises = level and not self._level
        self._edge = (beats, self._stalls) if rises else None
        self._level = level
        self._clock += 1
        return had_edge and not is_missed


class SyncWatch:
    """Follows the events of a stray mark and of an overrun."""

    def __init__(self) -> None:
        self._due = {"event_missed_sync": False, "event_overrun": False}

    def check(self, levels: dict[str, bool], takes_stray_mark: bool, refuses_beat: bool) -> None:
        """Check the levels of those events that the design has. Call it on each clock."""
        for name, cause in (("event_missed_sync", STRAY_MARK), ("event_overrun", REFUSED_BEAT)):
            if name in levels and levels[name] != self._due[name]:
                raise AssertionError(event_fault(name, cause, self._due[name]))
        self._due = {"event_missed_sync": takes_stray_mark, "event_overrun": refuses_beat}
