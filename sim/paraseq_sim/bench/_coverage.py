"""The corners of a frame, which of them the tests reached, and the report's lines on that."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..models import Model
from ..ports import Wiring

FEW = 4  # beats at each end of a frame
FIFO_BEATS = 4096
_MOST_LISTED = 6


class Corners(NamedTuple):
    """The beats of a frame at which a design is most likely to go wrong."""

    frame: int  # beats
    beats: list[int]  # in rising order

    def ends_first(self) -> list[int]:
        """Return the beats, those nearest to either end of the frame first."""
        return sorted(self.beats, key=lambda beat: min(beat + 1, self.frame - 1 - beat))


def corners(frame: int, inner_ends: Iterable[int] = (), lead: int = 0) -> Corners:
    """Return a frame's first and last beats, and those around each power of two and inner end.

    A design's counter runs ahead of its output, so `lead` adds that many beats before each.
    """
    beats = {*range(FEW), *range(frame - FEW - lead, frame)}
    for power in (1 << k for k in range(frame.bit_length())):
        beats.update(range(power - 2 - lead, power + 2))
    for end in inner_ends:
        beats.update(range(end - 1 - lead, end + 1))
    return Corners(frame, sorted(beat for beat in beats if 0 <= beat < frame))


def output_corners(model: Model, lead: int = 0) -> Corners:
    return corners(model.frame_beats, model.inner_ends(), lead)


def pacing_corners(model: Model, lead: int = 0) -> Corners:
    """Return where gaps and resets go: on input beats for samples, and else on output beats."""
    if model.takes_samples:
        return corners(model.frame_inputs, model.inner_ends(), lead)
    return output_corners(model, lead)


@dataclass
class Coverage:
    """What the tests reached. Only a run that passed adds to it, with what its trace shows."""

    gaps: set[int] = field(default_factory=set)  # beats of a frame
    stalls: set[int] = field(default_factory=set)
    resets: set[int] = field(default_factory=set)
    lasts: int = 0  # frame ends that were seen
    beats: int = 0
    idle: int = 0  # clocks with valid low
    covered: list[str] = field(default_factory=list)  # each from the test that earned it
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def lines(self, model: Model, wiring: Wiring) -> tuple[list[str], list[str]]:
        """Return the report's lines on what was covered, and on what was skipped."""
        covered = list(self.covered)
        skipped = list(self.skipped)
        events = []
        if wiring.has("ready"):
            events.append(("a stall on", self.stalls, output_corners(model)))
        if wiring.has("enable") and (model.takes_samples or not wiring.has_own_ports):
            gap = f"a gap in {wiring.names['enable']} before"
            events.append((gap, self.gaps, pacing_corners(model)))
        if wiring.resetting.absent:
            skipped.append("resets, as --no-reset says")
        else:
            events.append(("a reset on", self.resets, pacing_corners(model)))

        for event, reached, (_, beats) in events:
            missed = [beat for beat in beats if beat not in reached]
            if count := len(beats) - len(missed):
                covered.append(f"{event} {count} of the frame's {len(beats)} corner beats")
            if missed:
                skipped.append(f"{event} {_listed(missed)}; a higher --beats reaches more")
        if wiring.has_marks and self.beats:
            covered.append(f"tuser on {self.beats:,} beats, and low on {self.idle:,} idle clocks")
        if wiring.has_pins and wiring.has_own_ports and self.idle:
            covered.append(f"the pulser's pins low on {self.idle:,} idle clocks")
        if wiring.has("last") and not self.lasts:
            skipped.append("tlast and the step to the next frame, which were not reached")
        if count := wiring.resetting.warm_up:
            skipped.append(f"the first {count:,} beats after each reset, as --warm-up says")
        return covered, skipped


def _listed(beats: list[int]) -> str:
    noun = "beats" if len(beats) > 1 else "beat"
    text = f"{noun} {', '.join(map(str, beats[:_MOST_LISTED]))}"
    if len(beats) > _MOST_LISTED:
        text += f" and {len(beats) - _MOST_LISTED} more"
    return text
