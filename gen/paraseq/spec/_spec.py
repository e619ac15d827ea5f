"""`Spec`: a code, the core to build from it, and their name."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..codes import Code, Phases, checked_window, phase_type
from ..support import MAX_SAMPLES, MAX_SCHEDULE, InputError, Section, checked_name, inside, integer
from ._core import Core
from ._generator import GeneratorOptions
from ._kinds import CORE_OPTIONS, core_options


class Segment(Section):
    """One `[[schedule]]` entry: a member, rotated by `phase` and played `repeat` times."""

    row: int = 0
    col: int = 0
    phase: int = 0
    repeat: int = 1


@dataclass(frozen=True)
class Spec:
    """The content of a spec file, checked as a whole."""

    code: Code
    name: str = "code"
    core: Core = field(default_factory=GeneratorOptions)
    schedule: Sequence[Segment] = ()
    pulses: Any = None

    def __post_init__(self) -> None:
        checked_name(self.name)
        object.__setattr__(self, "schedule", tuple(self.schedule))
        _check_schedule(self.code, self.schedule)
        with inside("core"):
            self.core.check(self)

    def replace(self, *, name: str | None = None, **core: Any) -> "Spec":
        """A copy with another name or other `[core]` keys. A new kind drops the keys it lacks."""
        fitting = CORE_OPTIONS.get(str(core.get("kind")), type(self.core)).own_keys
        kept = self.core.model_dump(exclude_defaults=True, include={"kind", *fitting})
        with inside("core"):
            options = core_options(kept | core)
        return Spec(self.code, self.name if name is None else name, options, self.schedule)

    @property
    def frame_length(self) -> int:
        """The samples that one command plays: the schedule's waveform, or else one member."""
        return self.code.length * (sum(segment.repeat for segment in self.schedule) or 1)

    def waveform(self, start: int = 0, count: int | None = None) -> Phases:
        """The phases of a window of the schedule's waveform; without one, of member (0, 0)."""
        start, count = checked_window(start, count, self.frame_length)
        q, length = self.code.q, self.code.length
        out = np.empty(integer(count, "count", 0, MAX_SAMPLES), phase_type(q))
        begin = -start  # of each segment, counted from the window's start
        for segment in self.schedule or [Segment()]:
            low, high = max(begin, 0), min(begin + segment.repeat * length, count)
            if low < high:
                # One period, from where the window enters the member, then repeated.
                t, period = (low - begin) % length, min(length, high - low)
                head = self.code.member(segment.row, segment.col, t, min(period, length - t))
                tail = self.code.member(segment.row, segment.col, 0, period - len(head))
                rotated = (np.concatenate([head, tail]) + segment.phase % q) % q
                out[low:high] = np.tile(rotated, -(-(high - low) // period))[: high - low]
            begin += segment.repeat * length
        return out


def _check_schedule(code: Code, schedule: Sequence[Segment]) -> None:
    for k, segment in enumerate(schedule):
        with inside(f"schedule[{k}]"):
            integer(segment.row, "row", 0, code.size - 1)
            integer(segment.col, "col", 0, code.size - 1)
            integer(segment.repeat, "repeat", 1, MAX_SCHEDULE)
    if (members := sum(segment.repeat for segment in schedule)) > MAX_SCHEDULE:
        raise InputError(
            f"it plays {members:,} members, past the limit of {MAX_SCHEDULE:,}; "
            "repeat by sending more commands",
            "schedule",
        )


def frame_phases(spec: Spec, row: int, col: int, start: int, count: int) -> NDArray[np.int16]:
    """A window of what the command for this row and col plays."""
    if spec.schedule:
        return spec.waveform(start, count).astype(np.int16)
    return spec.code.member(row, col, start, count).astype(np.int16)
