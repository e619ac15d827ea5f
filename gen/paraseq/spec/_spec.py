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

_FEW_MEMBERS = 4  # up to this, only the window is worked out, however long the members are


class Segment(Section):
    """One `[[schedule]]` entry: a member, rotated by `phase` and played `repeat` times.

    Attributes
    ----------
    row, col
        Which member to play.
    phase
        A phase rotation: it is added to every chip, mod q.
    repeat
        How many times to play the member.
    guard
        A guard is sent and detected like any other member, but left out of the impulse response.

    Examples
    --------
    >>> import paraseq
    >>> schedule = [paraseq.Segment(repeat=2), paraseq.Segment(col=1, phase=1)]
    >>> paraseq.Spec(paraseq.golay(q=2, m=1), schedule=schedule).samples()
    array([ 1,  1,  1,  1, -1,  1])
    """

    row: int = 0
    col: int = 0
    phase: int = 0
    repeat: int = 1
    guard: bool = False


@dataclass(frozen=True)
class Spec:
    """A code, and the core to build from it: the content of a spec file, checked as a whole.

    A spec is immutable. `replace` gives a changed copy, and is the way to set keys of `[core]`.

    Parameters
    ----------
    code
        The code.
    name
        The name of the core's module, and of its files.
    core
        The keys of `[core]`, as attributes. The default is a generator.
    schedule
        The members that one frame plays, in order.
    pulses
        The timing of a burst. It does not go with a schedule.

    Examples
    --------
    >>> import paraseq
    >>> spec = paraseq.Spec(paraseq.golay(q=2, m=7), name="pair").replace(lanes=4, hold=2)
    >>> spec.core.kind, spec.core.lanes, spec.frame_length
    ('generator', 4, 256)
    """

    code: Code
    name: str = "code"
    core: Core = field(default_factory=GeneratorOptions)
    schedule: Sequence[Segment] = ()
    pulses: Pulses | None = None

    def __post_init__(self) -> None:
        checked_name(self.name)
        object.__setattr__(self, "schedule", tuple(self.schedule))
        _check_schedule(self.code, self.schedule)
        if self.pulses is not None and self.schedule:
            raise InputError("they do not go with a schedule; remove one", "pulses")
        if self.pulses is not None and not isinstance(self.pulses, Pulses):
            raise InputError("give a Pulses, as paraseq.Pulses(period=100, count=2)", "pulses")
        object.__setattr__(self, "core", self.core.completed(self))
        with inside("core"):
            integer(self.core.hold, "hold", 1, MAX_HOLD)
            self.core.check(self)
        if pulses := burst_of(self):
            check_pulses(pulses, self.code, self.core.hold, self.core.lanes)

    def replace(self, *, name: str | None = None, **core: Any) -> "Spec":
        """Return a copy with another name, or with other keys of `[core]` and `[pulses]`.

        The keys change together, and only the result is checked.

        Parameters
        ----------
        name
            The new name.
        **core
            Keys of `[core]`, such as `lanes=4`; and `period`, `count` or `order` of `[pulses]`.
            A new `kind` drops the old keys that it has no use for.
        """
        timing = {key: core.pop(key) for key in Pulses.model_fields if key in core}
        kind = str(core.get("kind", self.core.kind))
        kept = self._kept_keys(kind, gets_trigger=bool(core.get("trigger")))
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
        """Return the `[core]` keys that still hold for this kind of core."""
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
        """How many samples one command plays: a burst, the schedule's waveform, or one member."""
        pulses = burst_of(self)
        return pulses.count * pulses.period if pulses else waveform_length(self)

    def waveform(self, start: int = 0, count: int | None = None) -> Phases:
        """Return the phases of the schedule's waveform, or of member (0, 0) if there is none.

        Each chip lasts `hold` samples. For the carrier and for pulses, use `samples`.

        Parameters
        ----------
        start, count
            Return only `count` phases, from `start` on. The default is all the rest.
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
        """Return a window of the schedule's waveform, at one sample a chip."""
        code, length = self.code, self.code.length
        covered = _covering(start, count, length)
        played = self._played[covered.start : covered.stop]
        skipped = start - covered.start * length
        if len(played) > _FEW_MEMBERS:  # work out each distinct member once, and whole
            distinct, which = np.unique(played, axis=0, return_inverse=True)
            members = np.array(
                [(code.member(row, col) + phase) % code.q for row, col, phase in distinct.tolist()]
            )
            return np.asarray(members[which.ravel()].ravel()[skipped : skipped + count])
        parts = [np.zeros(0, phase_type(code.q))]
        for k, (row, col, phase) in enumerate(played.tolist()):
            first = max(skipped - k * length, 0)
            end = min(skipped + count - k * length, length)
            parts.append((code.member(row, col, first, end - first) + phase) % code.q)
        return np.concatenate(parts)

    @cached_property
    def _played(self) -> NDArray[np.int64]:
        segments = self.schedule or [Segment()]
        entries = [(segment.row, segment.col, segment.phase % self.code.q) for segment in segments]
        return np.repeat(entries, [segment.repeat for segment in segments], axis=0)


def played_members(spec: Spec) -> NDArray[np.int64]:
    """Return the row, col and phase rotation of each member of the schedule, with its repeats."""
    return spec._played


def waveform_length(spec: Spec) -> int:
    """Return the samples in the schedule's waveform, or in one member if there is no schedule."""
    return spec.core.hold * spec.code.length * len(spec._played)


def burst_of(spec: Spec) -> Pulses | None:
    """Return the pulses, unless the core ignores them."""
    return spec.pulses if spec.core._takes_pulses else None


def table_spec(
    spec: Spec, *, output: str | None = None, hold: int | None = None, iq_bits: int | None = None
) -> Spec:
    """Return the spec of the generator whose output a table holds, whatever this spec's core is.

    It keeps the schedule, hold, carrier and output, and has no pulses. The arguments replace keys;
    `output="phase"` asks for the chips alone, and so drops the carrier.
    """
    core = spec.core
    cycles = 0 if output == "phase" else core.cycles
    output = output or core.output
    if output == "phase":
        output = "iq"  # whether plain chips are written as phases is up to the table
    return Spec(spec.code, spec.name, schedule=spec.schedule).replace(
        output=output,
        cycles=cycles,
        hold=core.hold if hold is None else hold,
        iq_bits=core.iq_bits if iq_bits is None else iq_bits,
    )


def default_member(spec: Spec) -> tuple[int, int]:
    """Return the row and col that are meant where none is named: a trigger's, and else 0 and 0."""
    return (spec.core.row, spec.core.col) if spec.core.trigger else (0, 0)


def member_phases(spec: Spec, row: int, col: int, start: int, count: int) -> Phases:
    """Return a window of a member, each of whose chips lasts `hold` samples."""
    return _held(functools.partial(spec.code.member, row, col), start, count, spec.core.hold)


def frame_phases(spec: Spec, row: int, col: int, start: int, count: int) -> NDArray[np.int16]:
    """Return a window of what the command for this row and col plays, with -1 for silence."""
    if spec.schedule:
        return spec.waveform(start, count).astype(np.int16)
    if pulses := burst_of(spec):
        return _burst_phases(spec, pulses, row, start, count)
    return member_phases(spec, row, col, start, count).astype(np.int16)


def _burst_phases(
    spec: Spec, pulses: Pulses, row: int, start: int, count: int
) -> NDArray[np.int16]:
    out = np.full(count, -1, np.int16)
    length = waveform_length(spec)
    cols = pulse_cols(pulses, spec.code.size)
    phases_of = functools.cache(functools.partial(member_phases, spec, row))  # pulses repeat
    for pulse in _covering(start, count, pulses.period):
        pulse_start = pulse * pulses.period - start  # within the window, so it may be negative
        first = max(pulse_start, 0)
        end = min(pulse_start + length, count)
        if first < end:
            out[first:end] = phases_of(int(cols[pulse]), first - pulse_start, end - first)
    return out


def _held(chips: Callable[[int, int], Phases], start: int, count: int, hold: int) -> Phases:
    """Return a window of samples, given `chips(start, count)`. Each chip lasts `hold` samples."""
    if hold == 1:
        return chips(start, count)
    covered = _covering(start, count, hold)
    skipped = start - covered.start * hold
    return chips(covered.start, len(covered)).repeat(hold)[skipped : skipped + count]


def _covering(start: int, count: int, size: int) -> range:
    """Return the numbers of the blocks of `size` samples that a window touches."""
    return range(start // size, (start + count + size - 1) // size)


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
    members = sum(segment.repeat for segment in schedule)
    if members > MAX_SCHEDULE:
        raise InputError(
            f"it plays {members:,} members, past the limit of {MAX_SCHEDULE:,}; "
            "repeat by sending more commands",
            "schedule",
        )
