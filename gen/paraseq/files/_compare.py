"""Whether a file holds a spec's waveform."""

import itertools
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats import ReadOptions, shows_read_options
from ..spec import Spec, burst_of, frame_phases, waveform_length
from ..support import integer
from ..waveforms import (
    Fit,
    Locator,
    fit_analog,
    fit_digital,
    mismatches,
    nearest_phases,
    points_of,
    variants,
    window_at,
)
from ._capture import read_capture

_MOST_LISTED = 16
_MOST_SEARCHED = 1 << 25  # samples, over all the mismatches that are tried


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `str(comparison)` is the text for people."""

    passed: bool
    waveform: str
    start: int | None  # of the best match, in the file's samples from 0
    chips: int
    wrong_chips: int
    first_wrong: tuple[int, ...]  # where the first few are, in samples from `start`
    mismatches: tuple[str, ...]  # each convention mismatch that explains the file
    problem: str  # what else is wrong, if anything
    read_as: str
    gain: float | None = None
    phase: float | None = None  # in degrees
    offset: complex | None = None
    evm: float | None = None  # the rms error of a chip, as a fraction of its size

    def __str__(self) -> str:
        place = f"{self.chips:,} chips from sample {self.start}"
        if self.passed:
            lines = [f"Matches {self.waveform}: all {place}"]
        elif self.start is None:
            lines = [f"Does not match {self.waveform}"]
        else:
            lines = [
                f"Does not match {self.waveform}: at best, {self.wrong_chips:,} wrong of {place}"
            ]
        lines.append(f"  read as: {self.read_as}")
        if self.problem:
            lines.append(f"  {self.problem}")
        if self.first_wrong:
            more = ", ..." if self.wrong_chips > len(self.first_wrong) else ""
            lines.append(f"  wrong, from the start: {', '.join(map(str, self.first_wrong))}{more}")
        if self.mismatches:
            lines.append(f"  the file fits: {'; or '.join(self.mismatches)}")
        if self.evm is not None:
            lines.append(
                f"  gain {self.gain:.4g}, phase {self.phase:.1f} degrees, "
                f"DC offset {self.offset:.4g}, EVM {self.evm:.1%}"
            )
        return "\n".join(lines)


@shows_read_options
def compare(
    spec: Spec,
    file: str | os.PathLike[str],
    *,
    row: int | None = None,
    col: int | None = None,
    analog: bool = False,
    **reading: Any,
) -> Comparison:
    """Say whether a file holds a member of the spec's code, or its schedule, anywhere.

    The arguments are the command's flags. With `analog` the file may be a noisy capture.
    """
    # Naming a col asks for a member, and so does naming a row of a schedule.
    schedule = spec.schedule if row is None and col is None else ()
    pulses = burst_of(spec) if col is None else None
    options = ReadOptions(**reading, whole_recording=True)
    hold = options.hold or spec.core.hold
    spec = replace(Spec(spec.code, spec.name, schedule=schedule).replace(hold=hold), pulses=pulses)
    row, col = (
        integer(k or 0, key, 0, spec.code.size - 1) for k, key in ((row, "row"), (col, "col"))
    )
    options = replace(options, q=options.q or (spec.code.q if options.packed else None), hold=hold)
    capture = read_capture(file, options, spec.code.q, spec.frame_length, analog)
    title = "the schedule" if spec.schedule else f"member ({row}, {col})"
    title = f"the burst of row {row}" if pulses else title
    chips = waveform_length(spec) // hold * (pulses.count if pulses else 1)
    held = capture.samples.shape[1]
    result = Comparison(False, f"{spec.name}, {title}", None, chips, chips, (), (), "", capture.how)
    if 2 * held < spec.frame_length:
        return replace(result, problem=f"the file has {held:,} samples, of {spec.frame_length:,}")

    want = frame_phases(spec, row, col, 0, spec.frame_length)
    search = _Search(capture.samples, spec.code.q, hold, analog)
    sequence, start, fit = search.best(want)
    outside = max(-start, 0) + max(start + len(want) - held, 0)
    result = replace(
        result,
        passed=not len(fit.wrong) and not fit.doubt and not outside,
        start=start + sequence * capture.stride,
        wrong_chips=len(fit.wrong),
        first_wrong=tuple(fit.wrong[:_MOST_LISTED].tolist()),
        problem=f"{outside:,} of its samples lie outside the file" if outside else "",
    )
    if analog:
        degrees = math.degrees(np.angle(fit.gain))
        result = replace(result, gain=abs(fit.gain), phase=degrees, offset=fit.offset, evm=fit.evm)
    if not len(fit.wrong):
        return replace(result, problem=result.problem or fit.doubt)
    tried = variants(spec, row, col, spec.frame_length, iq=not capture.phases)
    tried = itertools.islice(tried, max(_MOST_SEARCHED // capture.samples.size, 8))
    found = mismatches(tried, search.observe, spec.code.q)
    return replace(result, mismatches=tuple(found))


class _Search:
    def __init__(self, samples: NDArray[Any], q: int, hold: int, analog: bool) -> None:
        self._samples, self._q, self._hold, self._analog = samples, q, hold, analog
        self._locators: dict[int, list[Locator]] = {}

    def best(self, want: NDArray[Any]) -> tuple[int, int, Fit]:
        """The sequence, the start and the fit with the fewest wrong chips."""
        fits = []
        for k, start in self._starts(want, 4, positive=not self._analog):
            window = window_at(self._samples[k], start, len(want))
            if self._analog:
                fit = fit_analog(window, want, self._q, self._hold, self._samples.size)
            else:
                fit = fit_digital(window, want, self._q, self._hold)
            fits.append((k, start, fit))
            if not len(fit.wrong) and not fit.doubt:
                return fits[-1]
        best = min(fits, key=lambda found: (len(found[2].wrong), found[2].evm))
        for k, start in [] if self._analog else self._starts(want, 1):
            window = window_at(self._samples[k], start, len(want))
            rotated = fit_analog(window, want, self._q, self._hold, 1)
            if not len(rotated.wrong) and rotated.evm < 0.1 and abs(np.angle(rotated.gain)) > 0.1:
                return k, start, fit_digital(window, want, self._q, self._hold)
        return best

    def observe(self, phases: NDArray[Any]) -> NDArray[Any]:
        """The phases that are seen where these match best; none if they match nowhere."""
        want, sounding = phases.copy(), np.flatnonzero(phases >= 0)
        want[sounding[len(sounding) - len(sounding) % self._hold :]] = -1  # a chip that is cut off
        for k, start in self._starts(want, 1):
            window = window_at(self._samples[k], start, len(want))
            fit = fit_analog(window, want, self._q, self._hold, self._samples.size)
            if not len(fit.wrong) and not fit.doubt:
                return phases if self._analog else nearest_phases(window, self._q)
        return phases[:0]

    def _starts(
        self, want: NDArray[Any], count: int, positive: bool = False
    ) -> Iterator[tuple[int, int]]:
        if len(want) not in self._locators:
            self._locators[len(want)] = [Locator(x, len(want), self._analog) for x in self._samples]
        waveform = points_of(want, self._q)
        for k, locator in enumerate(self._locators[len(want)]):
            yield from ((k, start) for start in locator.starts(waveform, count, positive))
