"""The one bench of `verify`. It drives any design that `ports` has mapped, run by run."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..drivers import AxiLite
from ..models import Beat, Frame, Model, Waveforms
from ._coverage import pacing_corners
from ._job import Job
from ._player import Player
from ._readings import legal_ways
from ._rows import Rows, stall, take, take_until_sent, take_with_stalls, wait
from ._run import LeadIn, Run
from ._triggered import TriggeredRun

_PLAIN_RESET_CLOCKS = 4
_MOST_AT_ONCE = 1 << 16  # inputs that are made ahead
_LONGEST_LATENCY_TRIED = 1000  # clocks
_MOST_LEAD = 32  # beats by which a design's counter is taken to lead its output

Lengths = NDArray[np.int64]


class NeedsAReset(Exception):
    """The design has none, so a simulation holds only one run."""


class Pacing(NamedTuple):
    """What slows a run down. A part that the design has no port for is left out."""

    gaps: Lengths | None = None  # clocks before each input, or before each enable of a generator
    stalls: Lengths | None = None  # clocks for which each beat is stalled
    ready: Rows | None = None  # in place of stalls: the sink's first rows
    early_gaps: Lengths | None = None  # a generator's, counted from its very first enable


FULL_RATE = Pacing()


class StandardBench:
    """Each run starts with a reset, which meets the design just as the run before left it."""

    def __init__(self, dut: Any, job: Job, model: Model, test: str) -> None:
        self.job, self.model, self.wiring, self.coverage = job, model, job.wiring, job.coverage
        self.spec, self.player = model.spec, Player(dut, job)
        self.rng = random.Random(f"{job.seed} {test}")
        self.numbers = np.random.default_rng(self.rng.getrandbits(64))
        self.enable_in_reset = self._enable_in_reset()
        self._dut, self._ways = dut, legal_ways(self.wiring, model)
        self._bus: AxiLite | None = None
        self._has_run = False
        # The beat of a frame that the next reset will fall on, and that the latest one did.
        self._cut_on: int | None = None
        self._reset_on: int | None = None
        self._cut_ready: bool | None = None  # the output's ready in the next reset, if it is chosen

        # Each test must reach the corners within `reach` beats, and adds variations of them while
        # its clocks stay below `effort`. A fixed generator is the quickest to simulate.
        self.reach = max(job.budget, 4096)
        is_quick = not (model.takes_samples or model.loads_codes)
        self.effort = max(job.budget // (4 if is_quick else 16), 4096)

    @property
    def lead(self) -> int:
        """The beats that the design may be ahead of its output."""
        return 0 if self.model.takes_samples else min(self.job.pace.delay + 1, _MOST_LEAD)

    @property
    def restarts(self) -> bool:
        """Whether each frame needs a start pulse or a reset."""
        return bool(self.wiring.member and self.wiring.member.then != "repeat")

    @property
    def enable_title(self) -> str:
        if self.wiring.has("sample-ready"):
            return "the input"
        return "the strobe" if self.model.takes_samples else "the enable"

    @property
    def bus(self) -> AxiLite:
        if not self._bus:
            clock, reset = self.player.signals.aclk, self._dut.paraseq_resetn
            self._bus = AxiLite(self._dut, clock, reset, "paraseq_s_axi", bool(self.job.own))
        return self._bus

    def bus_signal(self, name: str) -> Any:
        return getattr(self._dut, f"paraseq_{name}")

    def clocks_for(self, beats: int) -> int:
        """About how long a run takes at full rate."""
        (delay, clocks_per_beat, rest), frame = self.job.pace, self.model.frame_beats
        rests = max(beats - 1, 0) // frame
        return delay + math.ceil(beats * max(clocks_per_beat - rest / frame, 1)) + rests * rest

    def random_inputs(self, count: int, *, legal: bool = True) -> list[Beat]:
        return [self.model.random_input(self.rng, legal=legal) for _ in range(count)]

    def inputs_for(self, beats: int) -> int:
        """How many it takes at least for so many beats."""
        frames, rest = divmod(beats, self.model.frame_beats)
        if not self.model.takes_samples:
            return frames + bool(rest)
        return frames * self.model.frame_inputs + (rest and self.model.first_input + rest)

    def start(self, doing: str = "", *, compares: bool = True, fewest_clocks: int = 1) -> Run:
        """A run from a reset of `fewest_clocks` on, for a test that sends and plays by itself."""
        resetting, is_first = self.wiring.resetting, not self._has_run
        if resetting.absent and not is_first:
            raise NeedsAReset
        if resetting.absent:
            clocks = 0
        elif self.wiring.has_own_ports:  # a second clock would hide a register that has no reset
            clocks = max(resetting.clocks or 1 + is_first, fewest_clocks)
        else:
            clocks = resetting.clocks or _PLAIN_RESET_CLOCKS
        # A stream's valid may only rise once a clock has seen the reset's end.
        idle = self.rng.randint(3, 40) if self.wiring.has("start") else 0
        idle = idle or int(self.wiring.has("sample-ready"))
        self._reset_on, self._cut_on = self._cut_on, None
        self.model.reset()
        if self._bus:
            self._bus.clear()
        ready = self.rng.random() < 0.5 if self._cut_ready is None else self._cut_ready
        self._cut_ready = None
        lead_in = LeadIn(clocks, self.enable_in_reset, ready, resetting.clocks or 0, idle)
        return self._run(lead_in, doing, compares)

    def go_on(self, doing: str = "", *, compares: bool = True) -> Run:
        """A run with no reset before it. The design must be idle."""
        self.model.dropped = 0
        return self._run(LeadIn(), doing, compares)

    def finish(self, run: Run) -> Run:
        """Count what a run has reached, once it has passed."""
        run.check_events()
        readings, coverage = run.checker.readings, self.coverage
        self._ways = [reading.way for reading in readings]
        coverage.gaps |= set.intersection(*(reading.gaps for reading in readings))
        if run.adds_marks:  # else an input's number does not tell its place in a burst
            coverage.gaps |= run.checker.input_gaps
        coverage.stalls |= set.intersection(*(reading.stalls for reading in readings))
        coverage.lasts += readings[0].lasts
        coverage.beats += run.beats
        coverage.idle += run.counts.clocks - run.beats - run.counts.stalls
        if self._reset_on is not None and run.beats > self.wiring.resetting.warm_up:
            coverage.resets.add(self._reset_on)
        return run

    async def run(
        self,
        beats: int,
        pacing: Pacing = FULL_RATE,
        doing: str = "",
        *,
        legal: bool = True,
        counts_frames: bool = False,
    ) -> list[Run]:
        """Check `beats` beats, of random inputs if the design takes any, and stop right there.

        A generator that needs a start pulse or a reset for each frame gets them.
        """
        doing = doing or self._described(pacing)
        if self.wiring.member:
            return [await self.frame(*part, doing) for part in self._frames(beats, pacing)]
        count = min(self.inputs_for(beats) + 2, _MOST_AT_ONCE)
        count = max(count, 0 if pacing.gaps is None else len(pacing.gaps))
        inputs = self.random_inputs(count, legal=legal)
        run = self.start(doing)
        if counts_frames and not self.model.takes_samples:
            run.expected.first_frame = 0
        return [await self.feed(inputs, pacing, beats=beats, run=run)]

    async def feed(
        self,
        inputs: Sequence[Beat],
        pacing: Pacing = FULL_RATE,
        doing: str = "",
        *,
        beats: int | None = None,
        run: Run | None = None,
    ) -> Run:
        """Check all that these inputs call for; or stop after `beats`, with more inputs waiting."""
        run = run or self.start(doing or self._described(pacing))
        # Only paraseq's own ports promise the last results with no more input to push them out.
        drains = beats is None and self.wiring.has_own_ports
        run.send(inputs, self._gaps(pacing), None if drains else self._more_inputs())
        beats = run.called_for if beats is None else beats
        if beats:
            await run.play(self._sink(beats, pacing))
        await (run.drain() if drains else run.reach(beats))
        self._check_rate(run, pacing)
        return self.finish(run)

    async def frame(
        self, number: int, beats: int, pacing: Pacing = FULL_RATE, doing: str = ""
    ) -> Run:
        """Of a generator with no commands. A later one follows a pulse, or else a reset."""
        has_start = self.wiring.has("start")
        run = self.go_on(doing) if number and has_start else self.start(doing)
        self._enable(run, number * has_start, pacing)
        # With no valid, the hint of another latency needs the clocks after the frame as well.
        is_plain_run = not number and not doing and not self.wiring.has("valid")
        await run.play(self._sink(beats, pacing), wait(_LONGEST_LATENCY_TRIED * is_plain_run))
        await run.reach(beats)
        if beats == run.expected.beats:
            await run.play(wait(self.rng.randint(3, 40)))
        return self.finish(run)

    def running(self, doing: str = "") -> Run:
        """A run in which the design never lacks input. Nothing has been played yet."""
        run = self.start(doing)
        if self.wiring.member:
            self._enable(run, 0, FULL_RATE)
        else:
            run.send(self.model.opening_inputs(self.rng), more=self._more_inputs())
        return run

    def pulsed(self, number: int, doing: str = "") -> Run:
        """A run of the frame of that number, from a start pulse on. Nothing has been played yet."""
        run = self.go_on(doing)
        self._enable(run, number, FULL_RATE)
        return run

    async def cut(self, beat: int, doing: str = "", ready: bool | None = None) -> Run:
        """Play up to this beat of the first frame, so that the next reset falls on it.

        For a design that takes samples, it is a beat of the input. `ready` is the level that the
        output's ready has in that reset.
        """
        if not self.model.takes_samples:
            run = self.running(doing)
            await run.play(take(beat + self.wiring.latency) if beat else self._until_first_beat())
            await run.reach(beat)
        else:
            run = self.start(doing)
            run.send(self.random_inputs(beat), more=self._more_inputs() if beat else None)
            await run.play(take_until_sent() if beat else wait(0))
        done = run.counts.taken if self.model.takes_samples else run.beats
        self._cut_on, self._cut_ready = done % pacing_corners(self.model).frame, ready
        return self.finish(run)

    async def cut_within(self, inputs: Sequence[Beat], *sink: Rows) -> Run:
        """Send these inputs for as long as the sink's rows last, so that a reset falls on them."""
        run = self.start()
        run.send(inputs)
        await run.play(*sink)
        self._cut_on = run.counts.taken % pacing_corners(self.model).frame
        return self.finish(run)

    async def cut_after(self, *sink: Rows) -> Run:
        run = self.running()
        await run.play(*sink)
        return self.finish(run)

    def _until_first_beat(self) -> Rows:
        return stall(1) if self.wiring.has("ready") else wait(self.job.pace.delay)

    def _described(self, pacing: Pacing) -> str:
        """What a message says of it."""
        gaps, stalls, ready, early_gaps = pacing
        has_gaps = self.wiring.has("enable") and (gaps is not None or early_gaps is not None)
        has_stalls = self.wiring.has("ready") and (stalls is not None or ready is not None)
        parts = [f"gaps in {self.enable_title}"] * has_gaps + ["stalls"] * has_stalls
        return f"with {' and '.join(parts)}" if parts else ""

    def _run(self, lead_in: LeadIn, doing: str, compares: bool) -> Run:
        arguments = self.player, self.job, self.model, self.numbers, self._ways, lead_in
        self._has_run = True
        kind = TriggeredRun if self.wiring.has("trigger") else Run
        return kind(*arguments, doing=doing, compares=compares)

    def _enable_in_reset(self) -> bool:
        """High, since a reset may need the clock enable. But a stream's valid is low in reset."""
        gets_no_input = self.model.takes_samples and self.wiring.resetting.clocks
        return not (self.wiring.has("sample-ready") or gets_no_input)

    def _more_inputs(self) -> Callable[[], list[Beat]]:
        """Ever more at a time, since most runs need few and each batch costs a pause."""
        counts = (min(16 << k, _MOST_AT_ONCE // 4) for k in itertools.count())
        return lambda: self.random_inputs(next(counts))

    def _gaps(self, pacing: Pacing) -> Lengths | None:
        return pacing.gaps if self.wiring.has("enable") else None

    def _sink(self, beats: int, pacing: Pacing) -> Rows:
        if self.wiring.has("ready") and pacing.ready is not None:
            return pacing.ready
        if self.wiring.has("ready") and pacing.stalls is not None:
            return take_with_stalls(beats, pacing.stalls)
        return take(beats + self.wiring.latency)

    def _frames(self, beats: int, pacing: Pacing) -> Iterator[tuple[int, int, Pacing]]:
        """The number, the beats and the pacing of each frame that is started on its own."""
        assert self.wiring.member
        frame = beats if self.wiring.member.then == "repeat" else self.model.frame_beats
        enables = round(frame * self.job.pace.clocks_per_beat)
        for number, at in enumerate(range(0, beats, frame)):
            gaps, stalls = pacing.gaps, pacing.stalls
            gaps = None if gaps is None else gaps[number * enables :][:enables]
            stalls = None if stalls is None else stalls[at : at + frame]
            yield number, min(frame, beats - at), pacing._replace(gaps=gaps, stalls=stalls)

    def _enable(self, run: Run, number: int, pacing: Pacing) -> None:
        member, wiring, gaps = self.wiring.member, self.wiring, self._gaps(pacing)
        assert member
        if gaps is not None:
            # The enables before the first beat get its gap, unless there are very many of them.
            before = np.full(self.job.pace.delay, gaps[0] if len(gaps) else 0)
            before[_MOST_LEAD:-_MOST_LEAD] = 0
            gaps = np.concatenate([before, gaps])
        waveforms = Waveforms(self.spec, member.points, member.unit)
        run.enable(
            Frame(waveforms, member.row, wiring.cols), pacing.early_gaps if gaps is None else gaps
        )
        run.expected.first_frame = number
        if member.then == "repeat":
            run.expected.repeat()
        shows_its_end = wiring.has("valid") or wiring.has_pins
        run.checker.may_go_on = not (member.then or (wiring.has("start") and shows_its_end))

    def _check_rate(self, run: Run, pacing: Pacing) -> None:
        """A built core must keep the full rate. For another design on its ports, that is a note."""
        if not self.wiring.has_own_ports or pacing.gaps is not None or self.model.dropped:
            return
        if self.wiring.has("trigger") and run.counts.stalls:  # edges do not wait, as commands do
            return
        is_stalled = pacing.stalls is not None or pacing.ready is not None
        if self.model.gapless and run.counts.idle:
            fault = f"expected no gap while inputs wait, got {run.counts.idle:,} idle clocks"
            note = "it leaves gaps between beats while inputs wait, which AXI4-Stream allows"
        elif self.model.takes_samples and run.counts.waits and not is_stalled:
            fault = f"the input waited for {run.counts.waits:,} clocks, and the output never did"
            note = "its input waits at times when its output does not, which AXI4-Stream allows"
        else:
            return
        if self.job.own:
            raise run.fault(fault)
        self.coverage.note(note)
