"""One run of a design: what it is given from a reset or a start pulse on, and what it gives."""

import contextlib
import itertools
from collections.abc import AsyncIterator, Callable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..models import Beat, Model, Response, SampleModel, Words, as_words
from ._checker import Checker
from ._expected import Expected
from ._findings import Finding, Wrong
from ._hints import Capture, hint
from ._job import Job
from ._lead_in import LeadIn, first_breach, runs_while_it_waits, unread_clocks, without_lead_in
from ._player import Player, Trace
from ._readings import Way
from ._rows import (
    HIGH,
    RESET,
    START,
    Counts,
    Rows,
    interleaved,
    joined,
    rows,
    take,
    take_until_sent,
    wait,
    without_empty,
)
from ._rules import CHECK_THE_RESET

_AFTER_DRAIN = 32  # clocks in which nothing more may come


class Fault(AssertionError):
    """The design is wrong, from this clock of the test on."""

    def __init__(self, text: str, clock: int) -> None:
        super().__init__(text)
        self.clock = clock


class Run:
    """Give it inputs with `send` or `enable`, and then `play`. Each clock is checked."""

    def __init__(
        self,
        player: Player,
        job: Job,
        model: Model,
        rng: np.random.Generator,
        ways: Sequence[Way],
        lead_in: LeadIn,
        *,
        doing: str = "",
        compares: bool = True,
    ) -> None:
        """`doing` ends each message. A test that judges the beats itself turns `compares` off."""
        self._player = player
        self._job = job
        self._model = model
        self._rng = rng
        self._wiring = job.wiring
        self._doing = doing
        self.expected = Expected(job.wiring)
        self.checker = Checker(job, model, ways, self.expected if compares else None)
        self.counts = self.checker.counts
        self._lead_in: LeadIn | None = lead_in  # until it has been played
        self.lead_in_clocks = lead_in.reset + lead_in.wait + lead_in.idle
        self._origin = player.clocks  # the test's clock at which the checker's count begins
        self._more: Callable[[], Sequence[Beat]] | None = None
        self._sent = self._taken_at_last_beat = 0
        self._first_responses: Sequence[Response] = ()
        self._first_inputs: Sequence[Beat] = ()
        self._is_stuck = False
        self.adds_marks = True  # to the inputs of a receiver with sync, so that bursts have no gap
        self._streaming: Sequence[Beat] = ()  # what `stream` has yet to offer

    @property
    def beats(self) -> int:
        return self.checker.beats

    @property
    def called_for(self) -> int:
        """The beats that the inputs so far call for."""
        return self.expected.beats

    @property
    def now(self) -> int:
        """The clocks that have passed, while `beside` runs."""
        return self._player.now - self._origin

    def send(
        self,
        inputs: Sequence[Beat],
        gaps: NDArray[np.int64] | None = None,
        more: Callable[[], Sequence[Beat]] | None = None,
    ) -> None:
        """Offer commands or samples, each after its gap; and then whatever `more` gives."""
        if self.adds_marks:
            inputs = self._model.with_marks(inputs)
        responses = self.checker.expect(inputs)
        if not self._sent:
            self._first_responses = responses[:1]
            self._first_inputs = inputs
        self._sent += len(inputs)
        self._more = more
        table = rows(1, Counts.HANDSHAKES + HIGH, self._words(inputs))
        if gaps is not None:
            gaps = np.pad(gaps[: len(inputs)], (0, max(len(inputs) - len(gaps), 0)))
            table = interleaved(rows(gaps, 0, self._junk(len(inputs))), table)
        # With SOURCE in its last row, the player pauses there, and so `more` leaves no gap.
        self._load_source(table, rows(0, Counts.SOURCE if more else 0, self._junk(1)))

    def stream(self, inputs: Sequence[Beat]) -> None:
        """Offer each input for one clock, as an ADC does. One that is not taken then is lost."""
        self._streaming = inputs
        self.adds_marks = False
        self._load_source(rows(1, HIGH, self._words(inputs)), rows(0, 0, self._junk(1)))

    def enable(self, frame: Response, gaps: NDArray[np.int64] | None = None) -> None:
        """Let a generator with no commands play. Enable number k comes after `gaps[k]` clocks."""
        self.expected.add([frame])
        self._first_responses = [frame]
        table = self._levels([int(self._wiring.has("start"))], HIGH + START)
        if gaps is not None:
            places = np.flatnonzero(gaps)
            enabled = self._levels(np.diff(places, prepend=0), HIGH)
            table = joined(table, interleaved(enabled, self._levels(gaps[places], 0)))
        self._load_source(table, self._levels([0], HIGH))

    async def play(self, *sink: Rows) -> None:
        """Play until the sink's rows end, or the design is stuck."""
        if not self._load_sink(joined(*sink)):
            return
        while True:
            self._check(await self._player.play(self.lead_in_clocks + 1))
            if self._more and self._has_run_out():
                self.send(self._more(), more=self._more)
            self._is_stuck = self._player.stuck or self._is_ignored()
            if self._player.ended or self._is_stuck:
                return

    @contextlib.asynccontextmanager
    async def beside(self, *sink: Rows) -> AsyncIterator[None]:
        """Play for as long as the block takes. Only then can it see the clock, or use the bus."""
        self._load_sink(joined(*sink))
        await self._player.start()
        yield
        self._check(await self._player.stop())

    async def pulse_reset(self, clocks: int) -> None:
        """Reset the design and not the model, in the middle of a run whose source has run out."""
        self._load_source(rows(clocks, RESET, self._junk(1)), rows(0, 0, self._junk(1)))
        await self.play(wait(clocks + 1))

    async def reach(self, beats: int) -> None:
        """Go on until so many beats have come."""
        for attempt in itertools.count():
            missing = beats - self.beats
            if missing <= 0:
                return
            if self._is_stuck:
                with self._reporting():
                    self.checker.give_up_on(beats, self._no_beat())
            else:  # a valid that holds makes the sink count too many, so allow it ever more time
                await self.play(take(missing), wait((1 << attempt) - 1))

    async def drain(self) -> None:
        """Go on until each input has been taken and answered, and see that nothing else comes."""
        await self.reach(self.expected.beats)
        await self.play(take_until_sent(), wait(_AFTER_DRAIN))
        if self.counts.taken < self._sent:
            patience = f"{self._job.patience:,} clocks"
            raise self.fault(f"expected an input to be taken, got none for {patience}")
        self.check_events(self._model.dropped)

    def check_events(self, fewest: int = 0) -> None:
        """Require from `fewest` pulses of event_bad_command up to one for each bad command sent."""
        if not fewest <= self.counts.events <= self._model.dropped:
            name = self._wiring.names["event"]
            count = self._model.dropped
            raise self.fault(f"{name}: expected {count} pulses, got {self.counts.events}")

    def fault(self, text: str, clock: int | None = None) -> Fault:
        """Return a fault to raise, at a clock of this run. The default is its latest."""
        at = self._player.now if clock is None else self._origin + clock
        return Fault(f"{text} ({self._doing})" if self._doing else text, at)

    def _has_run_out(self) -> bool:
        return self.counts.taken == self._sent

    def _is_ignored(self) -> bool:
        """Return whether the design takes inputs that never end, and answers none."""
        unanswered = self.counts.taken - self._taken_at_last_beat - self._model.frame_inputs
        return self._more is not None and unanswered > self._job.patience

    def _no_beat(self) -> str:
        """Return the message for a design that is stuck, and note if it never gave a beat."""
        names = self._wiring.names
        text = f"expected a beat, got none for {self._job.patience:,} clocks"
        if self.checker.is_stalled:
            return f"{text}; {names['valid']} must not wait for {names['ready']}"
        is_first_test = not self._job.finished
        if is_first_test and self.counts.first_beat is None:
            self._job.is_dead = True
            if self._wiring.has("reset") and not self._job.own:
                return f"{text}; {CHECK_THE_RESET}"
        return text

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        """Turn what the checker finds in the block into a Fault, with a hint."""
        try:
            yield
        except Wrong as wrong:
            found = wrong.finding
            fault = self.fault(found.text, found.clock)
            raise Fault(f"{fault}{self._hint(found)}", fault.clock) from None

    def _hint(self, found: Finding) -> str:
        if found.kind != "value" or not self.checker.first_trace or self.expected.first_frame:
            return ""
        trace = self.checker.first_trace
        capture = Capture(trace, found.way, self._first_responses, self._first_inputs, found.beat)
        return hint(capture, self._wiring, self._model, tries_flags=not self._job.fault_clocks)

    def _check(self, trace: Trace) -> None:
        if lead := self._lead_in:
            if breach := first_breach(trace, lead, self._wiring):
                raise self.fault(breach.text, breach.clock)
            trace = without_lead_in(trace, lead, self._wiring)
            self._origin += unread_clocks(lead, self._wiring)
            self._lead_in = None
        before = self.beats
        if self._streaming:
            taken = trace.in_ready[trace.offer == 1] == 1
            self.checker.expect(list(itertools.compress(self._streaming, taken)))
            self._streaming = self._streaming[len(taken) :]
        with self._reporting():
            self.checker.add(trace)
        if self.beats > before or self.checker.is_stalled:
            self._taken_at_last_beat = self.counts.taken

    def _load_source(self, table: Rows, last: Rows) -> None:
        if self._lead_in:
            table = joined(self._lead_in_rows(self._lead_in), table)
        self._player.load_source(table, last)

    def _lead_in_rows(self, lead: LeadIn) -> Rows:
        # Junk stands on the input, where zeros could flush a delay line that has no reset.
        reset = rows(1, RESET + HIGH * lead.enable_in_reset, self._junk(lead.reset))
        if self._wiring.member:
            is_enabled = runs_while_it_waits(self._wiring) or self._wiring.has("start")
            waiting = self._levels([lead.wait, lead.idle], [HIGH * is_enabled, HIGH])
        elif self._wiring.has("enable"):
            waiting = rows([lead.wait, lead.idle], 0, self._junk(2))
        else:
            waiting = rows(lead.wait, 0, self._words([Beat(0)]))
        return joined(reset, waiting)

    def _load_sink(self, table: Rows) -> bool:
        """Give the sink these rows, and return whether there is anything to play."""
        if lead := self._lead_in:
            in_reset = wait(lead.reset, lead.ready_in_reset)
            after_reset = wait(unread_clocks(lead, self._wiring) - lead.reset)
            table = joined(in_reset, after_reset, table)
        self._player.load_sink(table)
        return bool(without_empty(table).size)

    def _levels(self, clocks: Sequence[int] | NDArray[np.int64], flags: ArrayLike) -> Rows:
        """Return rows with no data, which hold these flags for so many clocks each."""
        return rows(clocks, flags, np.zeros((len(clocks), 1), np.uint8))

    def _words(self, inputs: Sequence[Beat]) -> Words:
        """Return the inputs as the design's ports take them."""
        wiring = self._wiring
        if wiring.samples and inputs:
            assert isinstance(self._model, SampleModel)
            return wiring.samples.encode(self._model.input_values(inputs))
        # tdata is whole bytes, so one bit more is a tlast or a tuser. No input has both.
        flag = 1 << (wiring.input_bits - 1) if wiring.input_bits % 8 else 0
        words = (beat.tdata | flag if beat.tlast or beat.tuser else beat.tdata for beat in inputs)
        return as_words(words, wiring.input_bytes)

    def _junk(self, count: int) -> Words:
        """Return random inputs that the design must not take. None of them is zero."""
        layout = self._wiring.samples
        if not layout or count == 0:
            size = (count, self._wiring.input_bytes)
            return np.asarray(self._rng.integers(256, size=size, dtype=np.uint8) | 1)
        peak = 2 ** (layout.shape.bits - 1)
        return layout.encode(self._rng.integers(-peak, peak, (count, *layout.shape[:3])) | 1)
