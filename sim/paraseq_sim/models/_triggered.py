"""A generator with a trigger, and the rule for which of its edges play."""

import math
import random
from collections.abc import Sequence

from paraseq import InputError, Spec

from ._generator import GeneratorModel
from ._model import Beat, Vectors, event_fault

_FRAMES = 3  # that the plain testbench plays


class TriggeredModel(GeneratorModel):
    """Each input stands for an edge that plays, whatever its tdata is."""

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.gapless = self.frame_beats > 1  # edges are two clocks apart at least

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        raise InputError("this core takes no commands; use trigger()")

    def _decoded(self, command: Beat) -> list[int]:
        return [self.spec.core.row, self.spec.core.col, 0]

    def members(self) -> list[tuple[int, int]]:
        return [(self.spec.core.row, self.spec.core.col)]

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return Beat(0)

    def example(self) -> list[str]:
        return ["await bench.trigger()", f"await bench.receive(beats={min(self.frame_beats, 256)})"]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        (frame,) = self.respond([Beat(0)])
        beats = self.expected_beats(frame, 0, min(frame.beats, most))
        outputs = (beats * _FRAMES)[:most]
        return Vectors(outputs=outputs, total=math.ceil(len(outputs) / frame.beats))


class TriggerRule:
    """Follows the edges since a reset, and decides which of them must play.

    A frame is F beats long. An edge less than F clocks after the last one that played is dropped.
    A later one plays, unless a stall has delayed beats that are still in the core. Then it may do
    either.
    """

    def __init__(self, frame_beats: int) -> None:
        self._frame_beats = frame_beats
        self.played = 0
        self.last_played: int | None = None  # its clock
        self._stalls_when_empty = 0  # as they stood when an edge last found no beat under way

    def is_empty(self, beats: int) -> bool:
        """Return whether `beats` beats are all that the edges have called for."""
        return beats >= self.played * self._frame_beats

    def is_on_time(self, stalls: int) -> bool:
        """Return whether no stall has delayed the frames that are under way."""
        return stalls == self._stalls_when_empty

    def judge(self, clock: int, is_dropped: bool, beats: int, stalls: int) -> str | None:
        """Record whether an edge played or was dropped. If that was wrong, return a message.

        `beats` were taken before its clock. `stalls` counts the stalled clocks, with its own.
        """
        if self.is_empty(beats):
            self._stalls_when_empty = stalls
        if self.last_played is None:
            is_early = False
            edge = "the first edge after a reset"
        else:
            apart = clock - self.last_played
            frame = self._frame_beats
            is_early = apart < frame
            edge = f"an edge {apart:,} clocks after the last that played, with F = {frame:,}"
        if is_early and not is_dropped:
            return event_fault("event_missed_trigger", edge, is_due=True)
        if is_dropped and not is_early and self.is_on_time(stalls):
            return f"expected a frame for {edge}; got event_missed_trigger"
        if not is_dropped:
            self.played += 1
            self.last_played = clock
        return None
