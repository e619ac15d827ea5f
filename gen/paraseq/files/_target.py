"""What `compare` looks for, and the parts of its report that each of its modes needs."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..spec import (
    Pulses,
    Spec,
    angle_steps,
    angles_of,
    frame_phases,
    output_levels,
    waveform_length,
)
from ..support import integer
from ..waveforms import ExactSearch, Pattern, Variant, ideal_samples, variants, wrong_chips
from ._capture import Capture
from ._comparison import Comparison, Frame

MOST_LISTED = 16  # wrong chips, or other items, that a report names
MOST_HINTED = 4  # sequences in which a hint is looked for

_FEWEST_VARIANTS = 40  # that are tried, however long the capture is
_EXCERPT = 1 << 18  # samples in which mismatches are looked for


@dataclass(frozen=True)
class Target:
    """The waveform that is sought: a member, the schedule, or the burst of a row."""

    spec: Spec  # as `table_spec` gives it, with the pulses of a burst
    row: int
    col: int

    @classmethod
    def of(
        cls,
        spec: Spec,
        row: int | None,
        col: int | None,
        pulses: Pulses | None = None,
        default: tuple[int, int] = (0, 0),
    ) -> "Target":
        """Return the target that --row and --col ask for. `default` fills in what they omit."""
        # Naming a col asks for a member, and so does naming a row of a schedule.
        schedule = spec.schedule if row is None and col is None else ()
        burst = pulses if col is None else None
        played = replace(spec, schedule=schedule, pulses=burst)
        default_row, default_col = default
        highest = spec.code.size - 1
        return cls(
            played,
            integer(default_row if row is None else row, "row", 0, highest),
            integer(default_col if col is None else col, "col", 0, highest),
        )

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
        """The chip's phase at each sample, with -1 for silence."""
        return frame_phases(self.spec, self.row, self.col, 0, self.spec.frame_length)

    @functools.cached_property
    def angles(self) -> NDArray[Any]:
        """The phases with the carrier's added. A whole cycle is `angle_steps(spec)` of them."""
        return angles_of(self.spec, self.phases) if self.spec.core.cycles else self.phases

    @property
    def samples(self) -> NDArray[np.complex128]:
        """The ideal samples, with a peak of 1 and no rounding."""
        return ideal_samples(self.angles, angle_steps(self.spec), output_levels(self.spec))

    @functools.cached_property
    def pattern(self) -> Pattern:
        return Pattern.of(self.phases, self.hold, self.q, self.spec.core.cycles)

    def variants(self, capture: Capture) -> Iterator[Variant]:
        """Yield the waveform under each convention mismatch. A long capture gets fewer."""
        every = variants(self.spec, self.row, self.col, len(self.phases), iq=not capture.phases)
        affordable = _EXCERPT // min(capture.size, _EXCERPT)
        return itertools.islice(every, max(_FEWEST_VARIANTS, affordable))

    def not_found(self, capture: Capture) -> Comparison:
        """Return the result for a capture without the waveform. Each mode starts from it."""
        spec = self.spec
        chips = waveform_length(spec) // self.hold
        if spec.pulses:
            title = f"the burst of row {self.row}"
            chips *= spec.pulses.count
        elif spec.schedule:
            title = "the schedule"
        else:
            title = f"member ({self.row}, {self.col})"
        return no_match(f"{spec.name}, {title}", chips, capture)


def no_match(waveform: str, chips: int, capture: Capture) -> Comparison:
    """Return a failed comparison, in which every chip is wrong."""
    return Comparison(
        passed=False,
        waveform=waveform,
        start=None,
        chips=chips,
        wrong_chips=chips,
        first_wrong=(),
        mismatches=(),
        problem="",
        read_as=capture.how,
    )


def search_for(spec: Spec, angles: NDArray[Any]) -> ExactSearch:
    """Return a search for these angles, in the form that the spec's output gives them."""
    return ExactSearch(angles, angle_steps(spec), spec.core.hold, output_levels(spec))


def wrong_chips_of(spec: Spec, samples: NDArray[Any], angles: NDArray[Any]) -> NDArray[np.intp]:
    """Return the first sample of each chip that is not the spec's output for these angles."""
    steps, levels = angle_steps(spec), output_levels(spec)
    return wrong_chips(samples.astype(complex), angles, steps, spec.core.hold, levels)


def with_frames(result: Comparison, frames: Sequence[Frame]) -> Comparison:
    """Return `result` with these frames, and the verdict and totals that follow from them."""
    first = frames[0]
    first_wrong: list[int] = []  # in samples from the first frame's start, so only in its file
    for frame in frames:
        if len(first_wrong) >= MOST_LISTED:
            break
        if frame.file == first.file:
            first_wrong += [frame.start - first.start + place for place in frame.first_wrong]
    wrong = sum(frame.wrong_chips for frame in frames)
    return replace(
        result,
        passed=not wrong,
        start=first.start,
        wrong_chips=wrong,
        first_wrong=tuple(first_wrong[:MOST_LISTED]),
        frames=tuple(frames),
    )


def with_problem(result: Comparison, problem: str) -> Comparison:
    """Return `result` with one more problem, unless that is empty."""
    if result.problem and problem:
        return replace(result, problem=f"{result.problem}; {problem}")
    return replace(result, problem=result.problem or problem)


def frame_notes(
    capture: Capture, frames: Sequence[Frame], cut_off: Sequence[tuple[int, int]]
) -> list[str]:
    """Return notes on copies that were skipped, and on files that have none.

    `cut_off` has the sequence and the start of each copy that an end of its file cuts off.
    """
    notes = []
    for sequence, start in cut_off[:MOST_LISTED]:
        place = f"from sample {capture.firsts[sequence] + start}" if start >= 0 else "at the start"
        notes.append(f"skipped a copy {place}, which {capture.files[sequence]} cuts off")
    files_with_a_copy = {frame.file for frame in frames}
    for file in dict.fromkeys(capture.files):
        if file not in files_with_a_copy:
            notes.append(f"{file} has no copy")
    return notes


def excerpts(capture: Capture, length: int) -> list[NDArray[Any]]:
    """Return the samples in which to look for hints about a waveform of `length` samples.

    Of a short capture that is every sequence, and of a long one the stretch with the most power.
    """
    size = _EXCERPT + 2 * min(length, _EXCERPT)
    if capture.size <= size:
        return capture.sequences
    step = size // 8
    stretches, peak_powers = [], []
    for samples in capture.sequences:
        powers = [samples[k : k + step].var() for k in range(0, len(samples), step)]
        centre = int(np.argmax(powers)) * step
        first = max(min(centre - size // 2, len(samples) - size), 0)
        stretches.append(samples[first : first + size])
        peak_powers.append(max(powers))
    return [stretches[np.argmax(peak_powers)]]
