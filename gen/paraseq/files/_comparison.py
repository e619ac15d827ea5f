"""What `compare` finds, and its text for people."""

from dataclasses import dataclass
from typing import NamedTuple

from ..support import InputError
from ..waveforms import AnalogFrame, Pattern

_MOST_SHOWN = 10  # frames
_MOST_TAPS_SHOWN = 4


class Tap(NamedTuple):
    delay: int  # in chips, from the strongest path
    value: complex  # in the capture's units


@dataclass(frozen=True)
class Frame:
    """One copy of the waveform."""

    start: int  # in the file's samples from 0
    wrong_chips: int
    first_wrong: tuple[int, ...]  # where the first few are, in samples from `start`
    file: str
    # With `analog`:
    evm: float | None = None  # the rms error of a chip after equalising, as a fraction of its size
    frequency: float | None = None  # the offset, in cycles a chip
    taps: tuple[Tap, ...] | None = None

    def __str__(self) -> str:
        facts = [f"{self.wrong_chips:,} wrong" if self.wrong_chips else "no wrong chip"]
        if self.first_wrong:
            facts[0] += f", at {_listed(self.first_wrong, self.wrong_chips)}"
        if self.taps is not None:
            facts += [f"EVM {self.evm:.1%}", f"frequency {self.frequency:+.6f}"]
            facts.append(f"taps {_strongest(self.taps)}")
        return "; ".join(facts)


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `str(comparison)` is the text for people."""

    passed: bool
    waveform: str
    start: int | None  # of the first frame, or else the best match; in the file's samples from 0
    chips: int  # of one frame
    wrong_chips: int  # in all frames
    first_wrong: tuple[int, ...]  # where the first few are, in samples from `start`
    mismatches: tuple[str, ...]  # each convention mismatch that explains the file
    problem: str  # what else is wrong, if anything
    read_as: str
    # With `analog`, of the first frame:
    gain: float | None = None
    phase: float | None = None  # in degrees
    offset: complex | None = None
    evm: float | None = None  # the rms error of a chip, as a fraction of its size
    frames: tuple[Frame, ...] = ()
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = [self._title(), f"  read as: {self.read_as}"]
        if self.problem:
            lines.append(f"  {self.problem}")
        if self.first_wrong and len(self.frames) < 2 and self.evm is None:
            lines.append(f"  wrong, from the start: {_listed(self.first_wrong, self.wrong_chips)}")
        if self.mismatches:
            lines.append(f"  the file fits: {'; or '.join(self.mismatches)}")
        if self.evm is not None:
            lines.append(
                f"  gain {self.gain:.4g}, phase {self.phase:.1f} degrees, "
                f"DC offset {self.offset:.4g}, EVM {self.evm:.1%}"
            )
        if len(self.frames) > 1 or self.evm is not None:
            lines += self._frame_lines()
        return "\n".join([*lines, *(f"  note: {note}" for note in self.notes)])

    def _title(self) -> str:
        chips, count = f"{self.chips:,} chips", len(self.frames)
        place = f"{chips} from sample {self.start}"
        if self.passed and count > 1:
            return f"Matches {self.waveform}: all {chips} in each of {count:,} frames"
        if self.passed:
            return f"Matches {self.waveform}: all {place}"
        title, wrong = f"Does not match {self.waveform}", f"{self.wrong_chips:,} wrong"
        if self.start is None or not self.wrong_chips:
            return title
        if count > 1:
            faulty = sum(frame.wrong_chips > 0 for frame in self.frames)
            return f"{title}: {wrong} in {faulty:,} of {count:,} frames of {chips}"
        return f"{title}: {'' if count else 'at best, '}{wrong} of {place}"

    def _frame_lines(self) -> list[str]:
        """Where there are many, those with wrong chips come first."""
        shown = list(self.frames)
        if len(shown) > _MOST_SHOWN:
            shown = sorted(shown, key=lambda frame: not frame.wrong_chips)[:_MOST_SHOWN]
        named = len({frame.file for frame in self.frames}) > 1
        lines = [
            f"  from sample {frame.start}{f' of {frame.file}' if named else ''}: {frame}"
            for frame in shown
        ]
        if more := len(self.frames) - len(shown):
            lines.append(f"  and {more:,} more frames, which --json lists")
        return lines


class Judgement(NamedTuple):
    """A comparison that may have no verdict, with what a plot of it needs."""

    comparison: Comparison
    doubt: str = ""  # why the capture is too poor to tell, if it is
    pattern: Pattern | None = None
    frames: tuple[AnalogFrame, ...] = ()

    def verdict(self) -> Comparison:
        if self.doubt:
            found, count = self.comparison, len(self.comparison.frames)
            frames = f"{count:,} frames, the first" if count > 1 else "one frame,"
            raise InputError(
                f"{self.doubt}. Of {found.waveform}, the file has {frames} from sample "
                f"{found.start}, with an EVM of {found.evm:.0%} (read as: {found.read_as})"
            )
        return self.comparison


def _listed(first: tuple[int, ...], count: int) -> str:
    return ", ".join(map(str, first)) + (", ..." if count > len(first) else "")


def _strongest(taps: tuple[Tap, ...]) -> str:
    """The sizes of the largest, as fractions of the main one, each at its delay."""
    by_size = sorted(taps, key=lambda tap: -abs(tap.value))
    main = abs(by_size[0].value) or 1
    shown = sorted(tap for tap in by_size[:_MOST_TAPS_SHOWN] if abs(tap.value) >= 0.02 * main)
    return ", ".join(f"{abs(tap.value) / main:.2f} at {tap.delay}" for tap in shown)
