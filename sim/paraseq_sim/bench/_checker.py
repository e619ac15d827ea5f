"""Judges the traces from one reset on, and counts what they reached."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..models import REFUSED_BEAT, STRAY_MARK, Beat, Model, Response, Words
from ._coverage import Corners, output_corners, pacing_corners
from ._edges import Edges
from ._expected import FOR_EVER, Expected
from ._findings import Finding, Wrong, WrongBeat, first_wrong_beat
from ._job import Job
from ._player import Trace
from ._readings import Reading, Way
from ._rules import Breach, earliest, first_broken_rule, first_wrong_event


@dataclass
class Counts:
    clocks: int = 0
    taken: int = 0  # inputs, or enables
    gaps: int = 0  # clocks on which none was offered
    waits: int = 0  # on which one was offered and not taken
    stalls: int = 0  # on which a beat was offered and not taken
    idle: int = 0  # between two beats, with no beat offered
    longest_rest: int = 0  # the most clocks between two beats
    events: int = 0
    missed: int = 0  # pulses of the event of a trigger or a mark
    overruns: int = 0
    first_input: int | None = None  # the clock of the input that calls for the first beat
    first_beat: int | None = None


class Checker:
    """Checks each trace of a run, under each way of reading the ports that still fits.

    `expected` is None where the test compares the beats itself. The rules hold all the same.
    """

    def __init__(
        self, job: Job, model: Model, ways: Sequence[Way], expected: Expected | None
    ) -> None:
        self._job = job
        self._model = model
        self._wiring = job.wiring
        self.expected = expected
        self.counts = Counts()
        self.readings = [Reading(way, job.wiring) for way in ways]
        self.may_go_on = False  # whether anything may follow the expected beats
        self.first_trace: Trace | None = None
        self.kept: list[Trace] | None = None  # set it to a list to get the beats
        self.input_gaps: set[int] = set()
        self._owed = np.zeros(1, np.int64)  # the beats that the first k inputs call for
        self._owed_from = 0  # k for the first of those
        self._before: Trace | None = None  # the clock before the next trace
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
        """Record the next inputs that the design will take, and return what they call for."""
        self._owe(self._model.beats_for(inputs))
        if self._wiring.has("overrun") and self._wiring.has("missed"):
            self._stray_marks = np.append(self._stray_marks, self._model.missed_marks(inputs))
        if not (inputs and self.expected):
            return []
        responses = self._model.respond(inputs)
        self.expected.add(responses)
        return responses

    def _owe(self, beats_for_each_input: NDArray[np.int64]) -> None:
        unused = self._owed[self.counts.taken - self._owed_from :]
        more = unused[-1] + np.minimum(beats_for_each_input, 1 << 40).cumsum()
        self._owed = np.concatenate([unused, more])
        self._owed_from = self.counts.taken

    def beats_owed(self) -> int:
        """Return the beats that are called for by the inputs that the design has taken."""
        return int(self._owed[self.counts.taken - self._owed_from])

    def add(self, trace: Trace) -> None:
        """Check the next clocks, and raise Wrong for the first thing that is wrong."""
        if not trace.clocks:
            return
        self.first_trace = self.first_trace or trace
        is_built = bool(self._job.own)
        is_silent = self._model.silent_when_idle
        breaches = [first_broken_rule(trace, self._before, self._wiring, is_built, is_silent)]
        if self.edges:  # from here on, an edge that played counts as an input that was taken
            played, wrong_edge = self.edges.read(trace)
            breaches.append(wrong_edge)
            self.expect([Beat(0)] * int(played.sum()))
            trace = trace._replace(offer=played.astype(np.uint8))
        elif self._wiring.has("overrun"):
            if self._wiring.has("missed"):
                breaches.append(self._wrong_missed_sync(trace))
            breaches.append(self._wrong_overrun(trace))

        # A wrong beat before the first breach is reported in its place.
        breach = earliest(breaches)
        before_breach = trace.at(slice(breach.clock)) if breach else trace
        self._drop([self._read(reading, before_breach) for reading in self.readings])
        if breach:
            text = f"{self._where(self.beats)}: {breach.text}"
            raise Wrong(Finding("rule", self.counts.clocks + breach.clock, self.beats, text))

        self._count(trace)
        self._before = trace.at(slice(-1, None))
        if self.expected:
            self.expected.forget_before(self.beats)

    def give_up_on(self, beats: int, text: str) -> None:
        """Drop each reading with fewer than `beats` beats, since no more will come."""

        def missing(reading: Reading) -> Finding | None:
            if reading.beats >= beats:
                return None
            message = f"{self._where(reading.beats)}: {text}"
            return Finding("missing", reading.last_clock + 1, reading.beats, message)

        self._drop([missing(reading) for reading in self.readings])

    def _drop(self, findings: Sequence[Finding | None]) -> None:
        """Drop each reading with a finding. If none is left, raise the one that came furthest."""
        self._findings += filter(None, findings)
        if all(findings):
            unenabled = [found for found in self._findings if found.kind == "unenabled"]
            raise Wrong(max(unenabled or self._findings, key=lambda found: found.beat))
        self.readings = [reading for reading, found in zip(self.readings, findings) if not found]

    def _wrong_missed_sync(self, trace: Trace) -> Breach | None:
        """Check the event that follows a mark in mid-burst."""
        taken = trace.takes_input
        count = taken.sum()
        takes_stray = np.zeros(trace.clocks, bool)
        takes_stray[taken] = self._stray_marks[:count]
        self._stray_marks = self._stray_marks[count:]
        is_due = np.append(self._took_stray_mark, takes_stray[:-1])
        self._took_stray_mark = bool(takes_stray[-1])
        return first_wrong_event(trace.missed, is_due, self._wiring.names["missed"], STRAY_MARK)

    def _wrong_overrun(self, trace: Trace) -> Breach | None:
        """Check the event that follows an input that was offered and not taken."""
        before = self._before
        was_refused = bool(before and before.offer[0] == 1 and before.in_ready[0] == 0)
        refuses = (trace.offer == 1) & ~trace.takes_input
        is_due = np.append(was_refused, refuses[:-1])
        return first_wrong_event(trace.overrun, is_due, self._wiring.names["overrun"], REFUSED_BEAT)

    def _where(self, beat: int) -> str:
        return self.expected.where(beat) if self.expected else f"after {beat:,} beats"

    def _read(self, reading: Reading, trace: Trace) -> Finding | None:
        """Check the beats of a trace under one reading, and count them if they are right."""
        clocks = reading.beat_clocks(trace)
        room = (self.expected.beats if self.expected else FOR_EVER) - reading.beats
        beats = trace.at(clocks[:room])
        wrong = self._first_wrong(reading.beats, trace, clocks[:room], beats)
        if not wrong and len(clocks) > room and not self.may_go_on:
            extra = self._after_the_end(reading, trace, clocks[room:])
            if extra:
                wrong = extra._replace(place=room + extra.place)
        if wrong:
            clock = self.counts.clocks + int(clocks[wrong.place])
            return Finding(wrong.kind, clock, reading.beats + wrong.place, wrong.text, reading.way)
        self._count_beats(reading, trace, clocks[:room], beats)
        return None

    def _first_wrong(
        self, first: int, trace: Trace, clocks: NDArray[np.intp], beats: Trace
    ) -> WrongBeat | None:
        """Return the first beat that has a wrong value, or that no input called for."""
        if not self.expected:
            return None
        wrong = first_wrong_beat(beats, first, self.expected, self._wiring)
        early = self._beat_without_input(first, trace, clocks)
        if not (wrong and early):
            return wrong or early
        if early.kind == "unenabled":  # a valid that holds looks like that too
            return wrong
        return min(early, wrong)

    def _beat_without_input(
        self, first: int, trace: Trace, clocks: NDArray[np.intp]
    ) -> WrongBeat | None:
        """Return the first beat that comes before the input that calls for it is offered."""
        wiring = self._wiring
        if wiring.member and not wiring.has("enable"):
            return None
        taken = trace.takes_input
        waiting = (trace.offer == 1) & ~taken
        offered = self.counts.taken + (np.cumsum(taken) + waiting)[clocks]
        # An ADC's sample that is not taken is lost, so `_owed` may have no entry for it.
        owed = offered if wiring.member else self._owed.take(offered - self._owed_from, mode="clip")
        is_early = owed <= first + np.arange(len(clocks))
        if not is_early.any():
            return None
        k = int(is_early.argmax())
        if wiring.has("enable") and not wiring.has("sample-ready"):
            text = f"it gives more beats than it had enables; is {wiring.names['enable']} ignored?"
            return WrongBeat(k, "unenabled", f"{self._where(first + k)}: {text}")
        return WrongBeat(
            k, "extra", f"after {first + k:,} right beats: expected none, got one more"
        )

    def _after_the_end(
        self, reading: Reading, trace: Trace, clocks: NDArray[np.intp]
    ) -> WrongBeat | None:
        """Check clocks that look like beats when none is owed. With no valid, every clock does."""
        wiring = self._wiring
        if not wiring.member:
            return WrongBeat(0, "extra", f"{self._where(FOR_EVER)}: expected none, got one more")
        if wiring.has("valid"):
            text = f"expected {wiring.names['valid']} low after the frame, got another beat"
            return WrongBeat(0, "extra", text)
        after = trace.at(clocks)
        reading.after_frame = reading.after_frame or after.at(slice(1))
        standing: Words | int = 0 if wiring.has_pins else reading.after_frame.data
        has_moved = (after.data != standing).any(axis=1)
        if not has_moved.any():
            return None
        what = "the pins low" if wiring.has_pins else "the output to stand"
        return WrongBeat(int(has_moved.argmax()), "extra", f"expected {what} after the frame")

    def _count_beats(
        self, reading: Reading, trace: Trace, clocks: NDArray[np.intp], beats: Trace
    ) -> None:
        """Count beats that were right, and the corners among them that met a stall or a gap."""
        if not len(clocks):
            return
        numbers = reading.beats + np.arange(len(clocks))
        compared = numbers >= self._wiring.resetting.warm_up
        corners = output_corners(self._model)
        was_stalled = bool(self._before and self._before.is_stalled[0])
        stalled_before = np.append(was_stalled, trace.is_stalled)[clocks]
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
        counts = self.counts
        offer = trace.offer == 1
        valid = trace.valid == 1
        taken = np.flatnonzero(trace.takes_input)
        until_first = self._model.first_input - counts.taken
        if 0 <= until_first < len(taken):
            counts.first_input = counts.clocks + int(taken[until_first])
            if self.edges:
                counts.first_input -= 1  # an edge is counted on the clock after it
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
        counts.stalls += int(trace.is_stalled.sum())
        counts.events += int((trace.event == 1).sum())
        counts.missed += int((trace.missed == 1).sum())
        counts.overruns += int((trace.overrun == 1).sum())
        counts.clocks += trace.clocks


def _corners_among(beats: NDArray[np.int64], corners: Corners) -> set[int]:
    places = beats % corners.frame
    return set(np.unique(places[np.isin(places, corners.beats)]).tolist())
