"""Judges the traces from one reset on, and counts what they reached."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..models import REFUSED_BEAT, STRAY_MARK, Beat, Model, Response, Words
from ..ports import UNKNOWN
from ._coverage import Corners, output_corners, pacing_corners
from ._edges import Edges
from ._expected import FOR_EVER, Expected
from ._job import Job
from ._player import Trace
from ._readings import Reading, Way
from ._rules import first_broken_rule, first_wrong_event

_MOST_VALUES = 1 << 19  # that are compared at once

Kind = Literal["rule", "value", "last", "user", "extra", "unenabled", "missing"]
_WrongBeat = tuple[int, Kind, str]  # its place among those that were looked at, and the message


class Finding(NamedTuple):
    """The first thing that is wrong."""

    kind: Kind
    clock: int  # since the reset
    beat: int
    text: str
    way: Way = Way()


class Wrong(Exception):
    def __init__(self, finding: Finding) -> None:
        self.finding = finding


@dataclass
class Counts:
    clocks: int = 0
    taken: int = 0  # inputs, or enables
    gaps: int = 0  # clocks on which none was offered
    waits: int = 0  # on which one was offered and not taken
    stalls: int = 0  # on which a beat was offered and not taken
    idle: int = 0  # between two beats, with no beat offered
    longest_rest: int = 0  # the most clocks from one beat to the next, but for one
    events: int = 0
    missed: int = 0  # pulses of the event of a trigger or a mark
    overruns: int = 0
    first_input: int | None = None  # the clock of the input that calls for the first beat
    first_beat: int | None = None


class Checker:
    """`expected` is None where the test judges the beats itself. The rules hold all the same."""

    def __init__(
        self, job: Job, model: Model, ways: Sequence[Way], expected: Expected | None
    ) -> None:
        self._job, self._model, self._wiring = job, model, job.wiring
        self.expected, self.counts = expected, Counts()
        self.readings = [Reading(way, job.wiring) for way in ways]
        self.may_go_on = False  # whether anything may follow the expected beats
        self.first_trace: Trace | None = None
        self.kept: list[Trace] | None = None  # set it to a list to get the beats
        self.input_gaps: set[int] = set()
        self._owed = np.zeros(1, np.int64)  # the beats that the first k inputs call for
        self._owed_from = 0  # k for the first of those
        self._before: Trace | None = None
        self._gaps_before_input = self._idle_so_far = 0
        self._findings: list[Finding] = []
        self.edges: Edges | None = None
        if job.wiring.has("trigger"):
            self.edges = Edges(model.frame_beats, job.own.latency if job.own else None)
        self._stray_marks = np.zeros(0, bool)  # for each input that has yet to be taken
        self._took_stray_mark = False  # on the latest clock

    @property
    def beats(self) -> int:
        return min(reading.beats for reading in self.readings)

    @property
    def last_clock(self) -> int:
        return max(reading.last_clock for reading in self.readings)

    @property
    def is_stalled(self) -> bool:
        return bool(self._before and self._before.ready[0] == 0)

    def expect(self, inputs: Sequence[Beat]) -> list[Response]:
        """These are the next inputs that the design will take. Returns what they call for."""
        self._owe(self._model.beats_for(inputs))
        if self._wiring.has("overrun") and self._wiring.has("missed"):
            self._stray_marks = np.append(self._stray_marks, self._model.missed_marks(inputs))
        if not (inputs and self.expected):
            return []
        self.expected.add(responses := self._model.respond(inputs))
        return responses

    def _owe(self, beats_for_each_input: NDArray[np.int64]) -> None:
        unused = self._owed[self.counts.taken - self._owed_from :]
        more = unused[-1] + np.minimum(beats_for_each_input, 1 << 40).cumsum()
        self._owed, self._owed_from = np.concatenate([unused, more]), self.counts.taken

    def beats_owed(self) -> int:
        """For the inputs that the design has taken."""
        return int(self._owed[self.counts.taken - self._owed_from])

    def add(self, trace: Trace) -> None:
        """Raises Wrong."""
        if not trace.clocks:
            return
        self.first_trace = self.first_trace or trace
        is_built, is_silent = bool(self._job.own), self._model.silent_when_idle
        broken = first_broken_rule(trace, self._before, self._wiring, is_built, is_silent)
        wrong_events = []
        if self.edges:  # from here on, an edge that played counts as an input that was taken
            played, wrong_edge = self.edges.read(trace)
            self.expect([Beat(0)] * int(played.sum()))
            trace, wrong_events = trace._replace(offer=played.astype(np.uint8)), [wrong_edge]
        elif self._wiring.has("overrun"):
            wrong_events = self._wrong_input_events(trace)
        broken = min(filter(None, [broken, *wrong_events]), key=lambda f: f[0], default=None)
        lawful = trace.at(slice(broken[0])) if broken else trace
        self._drop([self._read(reading, lawful) for reading in self.readings])
        if broken:
            text = f"{self._where(self.beats)}: {broken[1]}"
            raise Wrong(Finding("rule", self.counts.clocks + broken[0], self.beats, text))
        self._count(trace)
        self._before = trace.at(slice(-1, None))
        if self.expected:
            self.expected.forget_before(self.beats)

    def give_up_on(self, beats: int, text: str) -> None:
        """No more beats will come, and there should have been so many. Raises Wrong."""
        self._drop(
            [
                Finding("missing", r.last_clock + 1, r.beats, f"{self._where(r.beats)}: {text}")
                if r.beats < beats
                else None
                for r in self.readings
            ]
        )

    def _drop(self, findings: Sequence[Finding | None]) -> None:
        """Drop each reading that has a finding. Of the last, report the one that came furthest."""
        self._findings += filter(None, findings)
        if all(findings):
            unenabled = [found for found in self._findings if found.kind == "unenabled"]
            raise Wrong(max(unenabled or self._findings, key=lambda found: found.beat))
        self.readings = [reading for reading, found in zip(self.readings, findings) if not found]

    def _wrong_input_events(self, trace: Trace) -> list[tuple[int, str] | None]:
        """The first wrong level of the events of a stray mark and of an overrun."""
        names, before = self._wiring.names, self._before
        taken = (trace.offer == 1) & (trace.in_ready == 1)
        wrong = []
        if self._wiring.has("missed"):
            strays = np.append(self._took_stray_mark, np.zeros(trace.clocks, bool))
            strays[1:][taken], self._stray_marks = np.split(self._stray_marks, [taken.sum()])
            self._took_stray_mark = bool(strays[-1])
            wrong.append(first_wrong_event(trace.missed, strays[:-1], names["missed"], STRAY_MARK))
        was_refused = bool(before and before.offer[0] == 1 and before.in_ready[0] == 0)
        refusals = np.append(was_refused, (trace.offer == 1) & ~taken)
        wrong.append(
            first_wrong_event(trace.overrun, refusals[:-1], names["overrun"], REFUSED_BEAT)
        )
        return wrong

    def _where(self, beat: int) -> str:
        return self.expected.where(beat) if self.expected else f"after {beat:,} beats"

    def _read(self, reading: Reading, trace: Trace) -> Finding | None:
        clocks = reading.beat_clocks(trace)
        room = (self.expected.beats if self.expected else FOR_EVER) - reading.beats
        clocks, later = clocks[:room], clocks[room:]
        beats = trace.at(clocks)
        wrong = self._wrong_beat(reading.beats, beats) if self.expected else None
        early = self._beat_without_input(reading.beats, trace, clocks)
        if early and wrong and early[1] == "unenabled":  # a valid that holds looks like that too
            early = None
        found = min(filter(None, [early, wrong]), default=None)
        if not found and len(later) and not self.may_go_on:
            clocks, found = np.append(clocks, later), self._after_the_end(reading, trace, later)
            found = found and (found[0] + beats.clocks, *found[1:])
        if found:
            k, kind, text = found
            clock = self.counts.clocks + int(clocks[k])
            return Finding(kind, clock, reading.beats + k, text, reading.way)
        self._count_beats(reading, trace, clocks[:room], beats)
        return None

    def _wrong_beat(self, first: int, beats: Trace) -> _WrongBeat | None:
        assert self.expected
        wiring, layout = self._wiring, self._wiring.data
        step = max(_MOST_VALUES // len(layout.fields), 1)
        for at in range(0, beats.clocks, step):
            some = beats.at(slice(at, at + step))
            want, lasts = self.expected.read(first + at, some.clocks)
            got = layout.decode(some.data, some.unknown if some.unknown.any() else None)
            right = wiring.tolerance.accepts(want, got)
            right[: max(wiring.resetting.warm_up - first - at, 0)] = True
            right_last = (some.last == lasts) | (not wiring.has("last"))
            users = (
                self.expected.users(first + at, some.clocks) if wiring.has("user") else some.user
            )
            right_flags = right_last & (some.user == users)
            if right.all() and right_flags.all():
                continue
            k = int((right.all(axis=(1, 2, 3)) & right_flags).argmin())
            beat = first + at + k
            if right[k].all() and right_last[k]:
                user_text = self.expected.locate(beat)[0].user_text
                text = f"expected tuser {user_text(users[k])}, got {user_text(some.user[k])}"
                return at + k, "user", f"{self._where(beat)}: {text}"
            if right[k].all():
                name = "tlast" if wiring.has_own_ports else wiring.names["last"]
                text = f"expected {name} {int(lasts[k])}, got {some.last[k]}"
                return at + k, "last", f"{self._where(beat)}: {text}"
            lane, col, _ = np.argwhere(~right[k])[0]
            values = got[k, lane, col]
            came = "X or Z" if UNKNOWN in values else str(values.squeeze().tolist())
            wanted = wiring.tolerance.describe(want[k, lane, col])
            return at + k, "value", self.expected.mismatch(beat, lane, col, wanted, came)
        return None

    def _beat_without_input(
        self, first: int, trace: Trace, clocks: NDArray[np.intp]
    ) -> _WrongBeat | None:
        """An input may be answered from the clock on which it is offered."""
        wiring = self._wiring
        if not self.expected or (wiring.member and not wiring.has("enable")):
            return None
        offer = trace.offer == 1
        taken = offer & (trace.in_ready == 1)
        offered = self.counts.taken + (np.cumsum(taken) + (offer & ~taken))[clocks]
        # An ADC's sample that is not taken is lost, so `_owed` may have no entry for it.
        owed = offered if wiring.member else self._owed.take(offered - self._owed_from, mode="clip")
        if not (early := owed <= first + np.arange(len(clocks))).any():
            return None
        k = int(early.argmax())
        if wiring.has("enable") and not wiring.has("sample-ready"):
            text = f"it gives more beats than it had enables; is {wiring.names['enable']} ignored?"
            return k, "unenabled", f"{self._where(first + k)}: {text}"
        return k, "extra", f"after {first + k:,} right beats: expected none, got one more"

    def _after_the_end(
        self, reading: Reading, trace: Trace, clocks: NDArray[np.intp]
    ) -> _WrongBeat | None:
        assert self.expected
        wiring, after = self._wiring, trace.at(clocks)
        if not wiring.member:
            return 0, "extra", f"{self._where(FOR_EVER)}: expected none, got one more"
        if wiring.has("valid"):
            text = f"expected {wiring.names['valid']} low after the frame, got another beat"
            return 0, "extra", text
        reading.after_frame = reading.after_frame or after.at(slice(1))
        standing: Words | int = 0 if wiring.has_pins else reading.after_frame.data
        if not (moved := (after.data != standing).any(axis=1)).any():
            return None
        what = "the pins low" if wiring.has_pins else "the output to stand"
        return int(moved.argmax()), "extra", f"expected {what} after the frame"

    def _count_beats(
        self, reading: Reading, trace: Trace, clocks: NDArray[np.intp], beats: Trace
    ) -> None:
        if not len(clocks):
            return
        numbers = reading.beats + np.arange(len(clocks))
        compared = numbers >= self._wiring.resetting.warm_up
        corners = output_corners(self._model)
        stalled = (trace.valid == 1) & (trace.ready == 0)
        was_stalled = bool(self._before and self._before.valid[0] == 1) and self.is_stalled
        stalled_before = np.append(was_stalled, stalled)[clocks]
        reading.stalls |= _corners_among(numbers[stalled_before & compared], corners)
        if self._wiring.member:
            gaps = self.counts.gaps + np.append(0, np.cumsum(trace.offer == 0))[clocks]
            after_gap = np.diff(gaps, prepend=reading.gap_clocks_before) > 0
            reading.gaps |= _corners_among(numbers[after_gap], corners)
            reading.gap_clocks_before = int(gaps[-1])
        before = [reading.last_clock - self.counts.clocks] if reading.beats else clocks[:1]
        rest = int(np.diff(clocks, prepend=before).max()) - 1
        self.counts.longest_rest = max(self.counts.longest_rest, rest)
        reading.lasts += int((beats.last == 1).sum())
        reading.beats += len(clocks)
        reading.last_clock = self.counts.clocks + int(clocks[-1])
        if self.counts.first_beat is None:
            self.counts.first_beat = self.counts.clocks + int(clocks[0])
        if self.kept is not None and reading is self.readings[0]:
            self.kept.append(beats)

    def _count(self, trace: Trace) -> None:
        counts, offer, valid = self.counts, trace.offer == 1, trace.valid == 1
        taken = np.flatnonzero(offer & (trace.in_ready == 1))
        if 0 <= (k := self._model.first_input - counts.taken) < len(taken):
            counts.first_input = counts.clocks + int(taken[k])
            counts.first_input -= bool(self.edges)  # an edge is counted on the clock after it
        if self._model.takes_samples and len(taken):
            gaps = counts.gaps + np.cumsum(~offer)[taken]
            after_gap = np.flatnonzero(np.diff(gaps, prepend=self._gaps_before_input) > 0)
            self.input_gaps |= _corners_among(counts.taken + after_gap, pacing_corners(self._model))
            self._gaps_before_input = int(gaps[-1])
        if counts.first_beat is not None:
            idle = ~valid & (np.arange(trace.clocks) > counts.first_beat - counts.clocks)
            if valid.any():
                counts.idle = self._idle_so_far + int(idle[: np.flatnonzero(valid)[-1]].sum())
            self._idle_so_far += int(idle.sum())
        counts.taken += len(taken)
        counts.gaps += int((~offer).sum())
        counts.waits += int(offer.sum()) - len(taken)
        counts.stalls += int((valid & (trace.ready == 0)).sum())
        counts.events += int((trace.event == 1).sum())
        counts.missed += int((trace.missed == 1).sum())
        counts.overruns += int((trace.overrun == 1).sum())
        counts.clocks += trace.clocks


def _corners_among(beats: NDArray[np.int64], corners: Corners) -> set[int]:
    places = beats % corners.frame
    return set(np.unique(places[np.isin(places, corners.beats)]).tolist())
