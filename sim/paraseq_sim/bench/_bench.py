"""What a test of `suites` is given. It drives any design that `ports` has mapped, run by run."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..drivers import AxiLite
from ..models import Beat, Frame, Model, Waveforms, ceil_div
from ._coverage import pacing_corners
from ._job import Job
from ._lead_in import LeadIn
from ._pacing import FULL_RATE, Lengths, Pacing
from ._player import Player
from ._readings import legal_ways
from ._rows import Rows, stall, take, take_until_sent, take_with_stalls, wait
from ._run import Run
from ._triggered import TriggeredRun

_PLAIN_RESET_CLOCKS = 4
_MOST_AT_ONCE = 1 << 16  # inputs that are made ahead
_LONGEST_LATENCY_TRIED = 1000  # clocks
_MOST_LEAD = 32  # beats by which a design's counter is taken to lead its output


class NeedsAReset(Exception):
    """The design has none, so a simulation holds only one run."""


class StandardBench:
    """Each run starts with a reset, which meets the design just as the run before left it."""

    def __init__(self, dut: Any, job: Job, model: Model, test: str) -> None:
        self.job = job
        self.model = model
        self.spec = model.spec
        self.wiring = job.wiring
        self.coverage = job.coverage
        self.player = Player(dut, job)
        self.rng = random.Random(f"{job.seed} {test}")
        self.numbers = np.random.default_rng(self.rng.getrandbits(64))
        self.enable_in_reset = self._enable_in_reset()
        self._dut = dut
        self._ways = legal_ways(self.wiring, model)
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
        if self.model.takes_samples:
            return 0
        return min(self.job.pace.delay + 1, _MOST_LEAD)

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
            clock = self.player.signals.aclk
            reset = self._dut.paraseq_resetn
            self._bus = AxiLite(self._dut, clock, reset, "paraseq_s_axi", bool(self.job.own))
        return self._bus

    def bus_signal(self, name: str) -> Any:
        return getattr(self._dut, f"paraseq_{name}")

    def clocks_for(self, beats: int) -> int:
        """Return about how many clocks a run of so many beats takes at full rate."""
        pace = self.job.pace
        frame = self.model.frame_beats
        rests = max(beats - 1, 0) // frame
        per_beat_in_a_frame = max(pace.clocks_per_beat - pace.rest / frame, 1)
        return pace.delay + math.ceil(beats * per_beat_in_a_frame) + rests * pace.rest

    def random_inputs(self, count: int, *, legal: bool = True) -> list[Beat]:
        return [self.model.random_input(self.rng, legal=legal) for _ in range(count)]

    def inputs_for(self, beats: int) -> int:
        """Return the fewest inputs that call for so many beats."""
        if not self.model.takes_samples:
            return ceil_div(beats, self.model.frame_beats)
        frames, rest = divmod(beats, self.model.frame_beats)
        inputs = frames * self.model.frame_inputs
        if rest:
            inputs += self.model.first_input + rest
        return inputs

    def start(self, doing: str = "", *, compares: bool = True, fewest_clocks: int = 1) -> Run:
        """Return a run that starts with a reset, for a test that sends and plays by itself.

        `doing` ends each of its messages. The reset is at least `fewest_clocks` long.
        """
        if self.wiring.resetting.absent and self._has_run:
            raise NeedsAReset
        if self.wiring.has("start"):
            idle = self.rng.randint(3, 40)
        elif self.wiring.has("sample-ready"):
            idle = 1  # a stream's valid may only rise once a clock has seen the reset's end
        else:
            idle = 0
        ready = self.rng.random() < 0.5 if self._cut_ready is None else self._cut_ready
        lead_in = LeadIn(
            reset=self._reset_clocks(fewest_clocks),
            enable_in_reset=self.enable_in_reset,
            ready_in_reset=ready,
            wait=self.wiring.resetting.clocks or 0,
            idle=idle,
        )

        self._reset_on = self._cut_on
        self._cut_on = None
        self._cut_ready = None
        self.model.reset()
        if self._bus:
            self._bus.clear()
        return self._run(lead_in, doing, compares)

    def _reset_clocks(self, fewest: int) -> int:
        resetting = self.wiring.resetting
        if resetting.absent:
            return 0
        if not self.wiring.has_own_ports:
            return resetting.clocks or _PLAIN_RESET_CLOCKS
        usual = 1 if self._has_run else 2  # later, a second clock would hide a missing reset
        return max(resetting.clocks or usual, fewest)

    def go_on(self, doing: str = "", *, compares: bool = True) -> Run:
        """Return a run with no reset before it. The design must be idle."""
        self.model.dropped = 0
        return self._run(LeadIn(), doing, compares)

    def finish(self, run: Run) -> Run:
        """Count what a run has reached, once it has passed."""
        run.check_events()
        readings = run.checker.readings
        coverage = self.coverage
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
            return [
                await self.frame(number, frame_beats, frame_pacing, doing)
                for number, frame_beats, frame_pacing in self._frames(beats, pacing)
            ]
        count = min(self.inputs_for(beats) + 2, _MOST_AT_ONCE)
        if pacing.gaps is not None:
            count = max(count, len(pacing.gaps))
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
        if beats is None:
            beats = run.called_for
        if beats:
            await run.play(self._sink(beats, pacing))
        if drains:
            await run.drain()
        else:
            await run.reach(beats)
        self._check_rate(run, pacing)
        return self.finish(run)

    async def frame(
        self, number: int, beats: int, pacing: Pacing = FULL_RATE, doing: str = ""
    ) -> Run:
        """Check a frame of a generator with no commands.

        Each frame after number 0 follows a start pulse, or a reset if the design has no start.
        """
        has_start = self.wiring.has("start")
        run = self.go_on(doing) if number and has_start else self.start(doing)
        self._enable(run, number if has_start else 0, pacing)
        # With no valid, the hint of another latency needs the clocks after the frame as well.
        is_plain_run = not number and not doing and not self.wiring.has("valid")
        clocks_after = _LONGEST_LATENCY_TRIED if is_plain_run else 0
        await run.play(self._sink(beats, pacing), wait(clocks_after))
        await run.reach(beats)
        if beats == run.expected.beats:
            await run.play(wait(self.rng.randint(3, 40)))
        return self.finish(run)

    def running(self, doing: str = "") -> Run:
        """Return a run in which the design never lacks input. Nothing has been played yet."""
        run = self.start(doing)
        if self.wiring.member:
            self._enable(run, 0, FULL_RATE)
        else:
            run.send(self.model.opening_inputs(self.rng), more=self._more_inputs())
        return run

    def pulsed(self, number: int, doing: str = "") -> Run:
        """Return a run of frame `number`, from its start pulse on. Nothing has been played yet."""
        run = self.go_on(doing)
        self._enable(run, number, FULL_RATE)
        return run

    async def cut(self, beat: int, doing: str = "", ready: bool | None = None) -> Run:
        """Play up to this beat of the first frame, so that the next reset falls on it.

        For a design that takes samples, it is a beat of the input. `ready` is the level that the
        output's ready has in that reset.
        """
        if self.model.takes_samples:
            run = self.start(doing)
            run.send(self.random_inputs(beat), more=self._more_inputs() if beat else None)
            await run.play(take_until_sent() if beat else wait(0))
            reached = run.counts.taken
        else:
            run = self.running(doing)
            await run.play(take(beat + self.wiring.latency) if beat else self._until_first_beat())
            await run.reach(beat)
            reached = run.beats
        self._cut_on = reached % pacing_corners(self.model).frame
        self._cut_ready = ready
        return self.finish(run)

    async def cut_within(self, inputs: Sequence[Beat], *sink: Rows) -> Run:
        """Send these inputs for as long as the sink's rows last, so that a reset falls on them."""
        run = self.start()
        run.send(inputs)
        await run.play(*sink)
        self._cut_on = run.counts.taken % pacing_corners(self.model).frame
        return self.finish(run)

    async def cut_after(self, *sink: Rows) -> Run:
        """Keep the design busy while the sink's rows last. The next reset comes as they end."""
        run = self.running()
        await run.play(*sink)
        return self.finish(run)

    def _until_first_beat(self) -> Rows:
        return stall(1) if self.wiring.has("ready") else wait(self.job.pace.delay)

    def _described(self, pacing: Pacing) -> str:
        """Return what a message says of a pacing, such as "with stalls"."""
        has_gaps = pacing.gaps is not None or pacing.early_gaps is not None
        parts = []
        if has_gaps and self.wiring.has("enable"):
            parts.append(f"gaps in {self.enable_title}")
        if pacing.has_stalls and self.wiring.has("ready"):
            parts.append("stalls")
        return f"with {' and '.join(parts)}" if parts else ""

    def _run(self, lead_in: LeadIn, doing: str, compares: bool) -> Run:
        arguments = self.player, self.job, self.model, self.numbers, self._ways, lead_in
        self._has_run = True
        kind = TriggeredRun if self.wiring.has("trigger") else Run
        return kind(*arguments, doing=doing, compares=compares)

    def _enable_in_reset(self) -> bool:
        """Return the enable's level in a reset: high, since a reset may need the clock enable.

        But a stream's valid must be low in reset, and --reset-clocks promises no samples.
        """
        gets_no_input = self.model.takes_samples and self.wiring.resetting.clocks
        return not (self.wiring.has("sample-ready") or gets_no_input)

    def _more_inputs(self) -> Callable[[], list[Beat]]:
        """Return a source of ever larger batches: most runs need few, and each costs a pause."""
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
        """Yield the number, the beats and the pacing of each frame that is started on its own."""
        assert self.wiring.member
        frame = beats if self.wiring.member.then == "repeat" else self.model.frame_beats
        enables = round(frame * self.job.pace.clocks_per_beat)
        for number, at in enumerate(range(0, beats, frame)):
            yield number, min(frame, beats - at), pacing.of_frame(number, enables, frame)

    def _enable(self, run: Run, number: int, pacing: Pacing) -> None:
        """Let a generator with no commands play, and tell the run what to expect."""
        wiring = self.wiring
        member = wiring.member
        assert member
        gaps = self._gaps(pacing)
        if gaps is None:
            gaps = pacing.early_gaps
        else:
            # The enables before the first beat get its gap, unless there are very many of them.
            before = np.full(self.job.pace.delay, gaps[0] if len(gaps) else 0)
            before[_MOST_LEAD:-_MOST_LEAD] = 0
            gaps = np.concatenate([before, gaps])
        waveforms = Waveforms(self.spec, member.points, member.unit)
        run.enable(Frame(waveforms, member.row, wiring.cols), gaps)
        run.expected.first_frame = number
        if member.then == "repeat":
            run.expected.repeat()
        shows_its_end = wiring.has("valid") or wiring.has_pins
        must_stop_by_itself = wiring.has("start") and shows_its_end
        run.checker.may_go_on = member.then is None and not must_stop_by_itself

    def _check_rate(self, run: Run, pacing: Pacing) -> None:
        """A built core must keep the full rate. For another design on its ports, that is a note."""
        if not self.wiring.has_own_ports or pacing.gaps is not None or self.model.dropped:
            return
        if self.wiring.has("trigger") and run.counts.stalls:  # edges do not wait, as commands do
            return
        if self.model.gapless and run.counts.idle:
            fault = f"expected no gap while inputs wait, got {run.counts.idle:,} idle clocks"
            note = "it leaves gaps between beats while inputs wait, which AXI4-Stream allows"
        elif self.model.takes_samples and run.counts.waits and not pacing.has_stalls:
            fault = f"the input waited for {run.counts.waits:,} clocks, and the output never did"
            note = "its input waits at times when its output does not, which AXI4-Stream allows"
        else:
            return
        if self.job.own:
            raise run.fault(fault)
        self.coverage.note(note)
