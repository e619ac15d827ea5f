"""What `compare` finds, and the text of its report."""

from dataclasses import dataclass
from typing import NamedTuple

from ..support import InputError
from ..waveforms import AnalogFrame, Pattern

_MOST_SHOWN = 10  # frames
_MOST_TAPS_SHOWN = 4


class Tap(NamedTuple):
    """One path of a fitted channel."""

    delay: int  # in chips, from the strongest path
    value: complex  # in the capture's units


@dataclass(frozen=True)
class Frame:
    """One copy of the waveform.

    Attributes
    ----------
    start
        Its first sample, counted from 0 in its file.
    wrong_chips
        How many of its chips are wrong.
    first_wrong
        Where the first few of those are, in samples from `start`.
    file
        The name of its file.
    evm
        With `analog`: the rms error of a chip after equalising, as a fraction of its size.
    frequency
        With `analog`: the frequency offset, in cycles a chip.
    taps
        With `analog`: the channel. Each tap has a `delay` in chips, and a complex `value`.
    """

    start: int
    wrong_chips: int
    first_wrong: tuple[int, ...]
    file: str
    evm: float | None = None
    frequency: float | None = None
    taps: tuple[Tap, ...] | None = None

    def __str__(self) -> str:
        text = f"{self.wrong_chips:,} wrong" if self.wrong_chips else "no wrong chip"
        if self.first_wrong:
            text += f", at {_listed(self.first_wrong, self.wrong_chips)}"
        if self.taps is not None:
            text += f"; EVM {self.evm:.1%}; frequency {self.frequency:+.6f}"
            text += f"; taps {_strongest(self.taps)}"
        return text


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `str(comparison)` is the report that the command prints.

    Attributes
    ----------
    passed
        Whether the files hold the waveform, and no copy of it has a wrong chip.
    waveform
        What was looked for, in words.
    start
        The first sample of the first frame, or else of the best match, counted from 0 in its file.
    chips
        The chips in one frame.
    wrong_chips
        The wrong chips in all frames together.
    first_wrong
        Where the first few of those are, in samples from `start`.
    mismatches
        Each convention mismatch that would explain the file, such as "time reversed".
    problem
        What else is wrong, or "".
    read_as
        How the files were read.
    gain, phase, offset, evm
        With `analog`, for the first frame: the gain and the phase in degrees of its strongest path,
        its DC offset, and the rms error of a chip as a fraction of its size.
    frames
        Each copy of the waveform.
    notes
        What was skipped or not judged.
    """

    passed: bool
    waveform: str
    start: int | None
    chips: int
    wrong_chips: int
    first_wrong: tuple[int, ...]
    mismatches: tuple[str, ...]
    problem: str
    read_as: str
    gain: float | None = None
    phase: float | None = None
    offset: complex | None = None
    evm: float | None = None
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
        chips = f"{self.chips:,} chips"
        place = f"{chips} from sample {self.start}"
        count = len(self.frames)
        if self.passed and count > 1:
            return f"Matches {self.waveform}: all {chips} in each of {count:,} frames"
        if self.passed:
            return f"Matches {self.waveform}: all {place}"
        title = f"Does not match {self.waveform}"
        if self.start is None or not self.wrong_chips:
            return title
        wrong = f"{self.wrong_chips:,} wrong"
        if count == 0:
            return f"{title}: at best, {wrong} of {place}"
        if count == 1:
            return f"{title}: {wrong} of {place}"
        faulty = [frame for frame in self.frames if frame.wrong_chips]
        return f"{title}: {wrong} in {len(faulty):,} of {count:,} frames of {chips}"

    def _frame_lines(self) -> list[str]:
        """Return a line for each frame. Of too many, those with wrong chips are shown first."""
        shown = list(self.frames)
        if len(shown) > _MOST_SHOWN:
            faulty = [frame for frame in shown if frame.wrong_chips]
            right = [frame for frame in shown if not frame.wrong_chips]
            shown = (faulty + right)[:_MOST_SHOWN]
        has_several_files = len({frame.file for frame in self.frames}) > 1
        lines = []
        for frame in shown:
            file = f" of {frame.file}" if has_several_files else ""
            lines.append(f"  from sample {frame.start}{file}: {frame}")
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
        """Return the comparison, or raise an InputError if the capture is too poor to tell."""
        found = self.comparison
        if self.doubt:
            count = len(found.frames)
            frames = f"{count:,} frames, the first" if count > 1 else "one frame,"
            raise InputError(
                f"{self.doubt}. Of {found.waveform}, the file has {frames} from sample "
                f"{found.start}, with an EVM of {found.evm:.0%} (read as: {found.read_as})"
            )
        return found


def _listed(first: tuple[int, ...], count: int) -> str:
    return ", ".join(map(str, first)) + (", ..." if count > len(first) else "")


def _strongest(taps: tuple[Tap, ...]) -> str:
    """List the largest taps as "0.50 at 2": a fraction of the main tap's size, and a delay."""
    by_size = sorted(taps, key=lambda tap: -abs(tap.value))
    main = abs(by_size[0].value) or 1
    shown = sorted(tap for tap in by_size[:_MOST_TAPS_SHOWN] if abs(tap.value) >= 0.02 * main)
    return ", ".join(f"{abs(tap.value) / main:.2f} at {tap.delay}" for tap in shown)
