"""`Spec`: a code, the core to build from it, and their name."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import roots_of_unity
from ..codes import Code, Phases, checked_window, phase_type
from ..support import (
    MAX_HOLD,
    MAX_SAMPLES,
    MAX_SCHEDULE,
    InputError,
    Section,
    checked_name,
    inside,
    integer,
)
from ._carrier import angle_steps, angles_of
from ._core import Core
from ._generator import GeneratorOptions
from ._kinds import CORE_OPTIONS, core_options
from ._pulses import Pulses, check_pulses, pulse_cols, pulses_with


class Segment(Section):
    """One `[[schedule]]` entry: a member, rotated by `phase` and played `repeat` times.

    A `guard` is sent and detected like any other member, but left out of the impulse response.
    """

    row: int = 0
    col: int = 0
    phase: int = 0
    repeat: int = 1
    guard: bool = False


@dataclass(frozen=True)
class Spec:
    """The content of a spec file, checked as a whole."""

    code: Code
    name: str = "code"
    core: Core = field(default_factory=GeneratorOptions)
    schedule: Sequence[Segment] = ()
    pulses: Pulses | None = None

    def __post_init__(self) -> None:
        checked_name(self.name)
        object.__setattr__(self, "schedule", tuple(self.schedule))
        _check_schedule(self.code, self.schedule)
        if self.pulses is not None and (self.schedule or not isinstance(self.pulses, Pulses)):
            problem = (
                "they do not go with a schedule; remove one" if self.schedule else "give a Pulses"
            )
            raise InputError(problem, "pulses")
        object.__setattr__(self, "core", self.core.completed(self))
        with inside("core"):
            integer(self.core.hold, "hold", 1, MAX_HOLD)
            self.core.check(self)
        if pulses := burst_of(self):
            check_pulses(pulses, self.code, self.core.hold, self.core.lanes)

    def replace(self, *, name: str | None = None, **core: Any) -> "Spec":
        """A copy with another name, or other keys of `[core]` and `[pulses]`.

        The keys change together, and only the result is checked. A new kind drops those it lacks.
        """
        timing = {key: core.pop(key) for key in Pulses.model_fields if key in core}
        kept = self._kept_keys(str(core.get("kind", self.core.kind)), bool(core.get("trigger")))
        with inside("core"):
            options = core_options(kept | core)
        if timing and not options._takes_pulses:
            raise InputError(
                f'a {options.kind} has no use for it; remove it, or set kind = "receiver"',
                f"pulses.{next(iter(timing))}",
            )
        pulses = pulses_with(self.pulses, timing) if timing else self.pulses
        return replace(self, name=self.name if name is None else name, core=options, pulses=pulses)

    def _kept_keys(self, kind: str, gets_trigger: bool) -> dict[str, Any]:
        """The `[core]` keys that still hold for this kind of core."""
        stated = self.core.stated_keys()
        if kind == self.core.kind or kind not in CORE_OPTIONS:
            return stated
        kept = {key: value for key, value in stated.items() if key in CORE_OPTIONS[kind].own_keys}
        if kind == "generator" and (self.schedule or not gets_trigger):
            kept.pop("row", None)  # its commands or its schedule name the row
        if kind == "receiver" and self.core.trigger:
            kept["rows"] = [self.core.row]
        return kept

    @property
    def frame_length(self) -> int:
        """The samples that one command plays: a burst, the schedule's waveform, or one member."""
        pulses = burst_of(self)
        return pulses.count * pulses.period if pulses else waveform_length(self)

    def waveform(self, start: int = 0, count: int | None = None) -> Phases:
        """The phases of a window of the schedule's waveform; without one, of member (0, 0).

        Each chip lasts `hold` samples.
        """
        start, count = checked_window(start, count, waveform_length(self))
        _check_fits(count)
        return _held(self._chips, start, count, self.core.hold)

    def samples(
        self,
        row: int | None = None,
        col: int | None = None,
        start: int = 0,
        count: int | None = None,
    ) -> NDArray[Any]:
        """Return the samples of one frame, with its hold, its carrier and its silence.

        A frame is the schedule's waveform, a burst of pulses, or else one member. The samples have
        a magnitude of 1, or 0 in silence, whatever `output` and `iq_bits` are: a real output plays
        their real part.

        Parameters
        ----------
        row, col
            The member to play. A burst takes only a row, and a schedule takes neither. The default
            is a trigger's row and col, or else 0.
        start, count
            Return only `count` samples, from `start` on. The default is the whole frame.

        Returns
        -------
        numpy.ndarray
            `int64` for q = 2 with no carrier, and otherwise `complex128`.

        Examples
        --------
        >>> import paraseq
        >>> spec = paraseq.Spec(paraseq.golay(q=2, m=1))
        >>> spec.replace(hold=2, period=6, count=2).samples()
        array([ 1,  1,  1,  1,  0,  0,  1,  1, -1, -1,  0,  0])
        """
        row, col = self._chosen_member(row, col)
        start, count = checked_window(start, count, self.frame_length)
        _check_fits(count)
        angles = angles_of(self, frame_phases(self, row, col, start, count), start)
        points = roots_of_unity(angle_steps(self))
        if self.core.cycles:
            points = points.astype(np.complex128)
        return np.where(angles < 0, 0, points[angles])

    def _chosen_member(self, row: int | None, col: int | None) -> tuple[int, int]:
        """Return the row and col that `samples` plays, and refuse one that would be ignored."""
        if self.schedule and (row is not None or col is not None):
            raise InputError("the schedule names each member, so leave out row and col")
        if burst_of(self) and col is not None:
            raise InputError("the order of [pulses] gives each col, so leave it out", "col")
        default_row, default_col = default_member(self)
        highest = self.code.size - 1
        return (
            default_row if row is None else integer(row, "row", 0, highest),
            default_col if col is None else integer(col, "col", 0, highest),
        )

    def _chips(self, start: int, count: int) -> Phases:
        code, length = self.code, self.code.length
        first, end = start // length, -(-(start + count) // length)
        played = self._played[first:end]
        if len(played) > 4:  # whole members, each worked out once
            distinct, which = np.unique(played, axis=0, return_inverse=True)
            members = np.array([(code.member(i, j) + p) % code.q for i, j, p in distinct.tolist()])
            return np.asarray(members[which.ravel()].ravel()[start - first * length :][:count])
        parts = [np.zeros(0, phase_type(code.q))]
        for k, (row, col, phase) in enumerate(played.tolist(), first):
            low, high = max(start - k * length, 0), min(start + count - k * length, length)
            parts.append((code.member(row, col, low, high - low) + phase) % code.q)
        return np.concatenate(parts)

    @cached_property
    def _played(self) -> NDArray[np.int64]:
        segments = self.schedule or [Segment()]
        entries = [(s.row, s.col, s.phase % self.code.q) for s in segments]
        return np.repeat(entries, [segment.repeat for segment in segments], axis=0)


def played_members(spec: Spec) -> NDArray[np.int64]:
    """The row, col and phase rotation of each member of the schedule, with its repeats."""
    return spec._played


def waveform_length(spec: Spec) -> int:
    return spec.core.hold * spec.code.length * len(spec._played)


def burst_of(spec: Spec) -> Pulses | None:
    """The pulses, unless the core ignores them."""
    return spec.pulses if spec.core._takes_pulses else None


def table_spec(
    spec: Spec, *, output: str | None = None, hold: int | None = None, iq_bits: int | None = None
) -> Spec:
    """A generator of the spec's members or schedule, with its carrier and output, and no pulses.

    A table is that generator's, whatever the core. `output = "phase"` asks for the chips alone.
    """
    core = spec.core
    return Spec(spec.code, spec.name, schedule=spec.schedule).replace(
        output="iq" if (output or core.output) == "phase" else output or core.output,
        cycles=0 if output == "phase" else core.cycles,
        hold=core.hold if hold is None else hold,
        iq_bits=core.iq_bits if iq_bits is None else iq_bits,
    )


def default_member(spec: Spec) -> tuple[int, int]:
    """The row and col that are meant where none is named: a trigger's, and else 0 and 0."""
    return (spec.core.row, spec.core.col) if spec.core.trigger else (0, 0)


def member_phases(spec: Spec, row: int, col: int, start: int, count: int) -> Phases:
    """A window of a member, each of whose chips lasts `hold` samples."""
    return _held(functools.partial(spec.code.member, row, col), start, count, spec.core.hold)


def frame_phases(spec: Spec, row: int, col: int, start: int, count: int) -> NDArray[np.int16]:
    """A window of what the command for this row and col plays, with -1 for silence."""
    if spec.schedule:
        return spec.waveform(start, count).astype(np.int16)
    if not (pulses := burst_of(spec)):
        return member_phases(spec, row, col, start, count).astype(np.int16)
    out, length = np.full(count, -1, np.int16), waveform_length(spec)
    cols, pulse = (
        pulse_cols(pulses, spec.code.size),
        functools.cache(functools.partial(member_phases, spec, row)),
    )
    for p in range(start // pulses.period, -(-(start + count) // pulses.period)):
        begin = p * pulses.period - start
        if (low := max(begin, 0)) < (high := min(begin + length, count)):
            out[low:high] = pulse(int(cols[p]), low - begin, high - low)
    return out


def _held(chips: Callable[[int, int], Phases], start: int, count: int, hold: int) -> Phases:
    if hold == 1:
        return chips(start, count)
    first, end = start // hold, -(-(start + count) // hold)
    return chips(first, end - first).repeat(hold)[start - first * hold :][:count]


def _check_fits(count: int) -> None:
    if count > MAX_SAMPLES:
        raise InputError(
            f"{count:,} samples are past the limit of {MAX_SAMPLES:,} in one array; "
            "take a window with start and count",
            "count",
        )


def _check_schedule(code: Code, schedule: Sequence[Segment]) -> None:
    highest = code.size - 1
    for k, segment in enumerate(schedule):
        with inside(f"schedule[{k}]"):
            integer(segment.row, "row", 0, highest)
            integer(segment.col, "col", 0, highest)
            integer(segment.repeat, "repeat", 1, MAX_SCHEDULE)
    if (members := sum(segment.repeat for segment in schedule)) > MAX_SCHEDULE:
        raise InputError(
            f"it plays {members:,} members, past the limit of {MAX_SCHEDULE:,}; "
            "repeat by sending more commands",
            "schedule",
        )
