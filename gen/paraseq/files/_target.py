"""What `compare` looks for, and the parts of its report that each of its modes needs."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..spec import Spec, burst_of, frame_phases, waveform_length
from ..support import integer
from ..waveforms import Pattern, Variant, variants
from ._capture import Capture
from ._comparison import Comparison, Frame

MOST_LISTED = 16  # wrong chips
MOST_HINTED = 4  # sequences in which a hint is looked for

_MOST_VARIANTS = 40
_EXCERPT = 1 << 18  # samples in which mismatches are looked for


@dataclass(frozen=True)
class Target:
    """A member, the schedule, or the burst of a row."""

    spec: Spec
    row: int
    col: int

    @classmethod
    def of(cls, spec: Spec, row: int | None, col: int | None, hold: int) -> "Target":
        # Naming a col asks for a member, and so does naming a row of a schedule.
        schedule = spec.schedule if row is None and col is None else ()
        pulses = burst_of(spec) if col is None else None
        plain = Spec(spec.code, spec.name, schedule=schedule).replace(hold=hold)
        highest = spec.code.size - 1
        row, col = integer(row or 0, "row", 0, highest), integer(col or 0, "col", 0, highest)
        return cls(replace(plain, pulses=pulses), row, col)

    @property
    def hold(self) -> int:
        return self.spec.core.hold

    @property
    def q(self) -> int:
        return self.spec.code.q

    @property
    def is_a_member(self) -> bool:
        return not self.spec.schedule and not self.spec.pulses

    @functools.cached_property
    def phases(self) -> NDArray[Any]:
        """Of each sample, with -1 for silence."""
        return frame_phases(self.spec, self.row, self.col, 0, self.spec.frame_length)

    @functools.cached_property
    def pattern(self) -> Pattern:
        return Pattern.of(self.phases, self.hold, self.q)

    def variants(self, capture: Capture) -> Iterator[Variant]:
        found = variants(self.spec, self.row, self.col, len(self.phases), iq=not capture.phases)
        most = max(_MOST_VARIANTS, (1 << 22) // min(capture.size, _EXCERPT) // 16)
        return itertools.islice(found, most)

    def not_found(self, capture: Capture) -> Comparison:
        """The comparison that the modes start from."""
        spec = self.spec
        title = "the schedule" if spec.schedule else f"member ({self.row}, {self.col})"
        title = f"the burst of row {self.row}" if spec.pulses else title
        chips = waveform_length(spec) // self.hold * (spec.pulses.count if spec.pulses else 1)
        return Comparison(
            False, f"{spec.name}, {title}", None, chips, chips, (), (), "", capture.how
        )


def with_frames(result: Comparison, frames: Sequence[Frame]) -> Comparison:
    first = frames[0]
    faulty = (frame for frame in frames if frame.wrong_chips and frame.file == first.file)
    listed: list[int] = []
    while len(listed) < MOST_LISTED and (frame := next(faulty, None)):
        listed += [frame.start - first.start + place for place in frame.first_wrong]
    wrong = sum(frame.wrong_chips for frame in frames)
    return replace(
        result,
        passed=not wrong,
        start=first.start,
        wrong_chips=wrong,
        first_wrong=tuple(listed[:MOST_LISTED]),
        frames=tuple(frames),
    )


def frame_notes(
    capture: Capture, frames: Sequence[Frame], cut_off: Sequence[tuple[int, int]]
) -> tuple[str, ...]:
    """What was not judged. `cut_off` has the sequence and start of each copy that an end cuts."""
    notes = []
    for sequence, start in cut_off[:MOST_LISTED]:
        place = f"from sample {capture.firsts[sequence] + start}" if start >= 0 else "at the start"
        notes.append(f"skipped a copy {place}, which {capture.files[sequence]} cuts off")
    holding = {frame.file for frame in frames}
    notes += [f"{file} has no copy" for file in dict.fromkeys(capture.files) if file not in holding]
    return tuple(notes)


def excerpts(capture: Capture, length: int) -> list[NDArray[Any]]:
    """Of a long capture, the stretch with the most power; and of a short one, each sequence."""
    size = _EXCERPT + 2 * min(length, _EXCERPT)
    if capture.size <= size:
        return capture.sequences
    step, best = size // 8, []
    for samples in capture.sequences:
        powers = [samples[k : k + step].var() for k in range(0, len(samples), step)]
        first = max(int(np.argmax(powers)) * step - size // 2, 0)
        best.append((max(powers), samples[max(min(first, len(samples) - size), 0) :][:size]))
    return [max(best, key=lambda found: found[0])[1]]
