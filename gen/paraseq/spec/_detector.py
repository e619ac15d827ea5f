"""The options of a detector, and the defaults of its `bins` and its `threshold`."""

import functools
from typing import TYPE_CHECKING

from ..dsp import THRESHOLD_STEPS, clean_frame_error, zero_zone
from ..support import InputError, brief, integer
from ._core import Core
from ._correlator import check_filter, check_whole_beats
from ._preamble import check_preamble, preamble_of, with_the_schedules_row

if TYPE_CHECKING:
    from ._spec import Spec

_LOWEST_DEFAULT = 6  # sixteenths

# Checking a spec, building its core and writing its datasheet all ask the same.
_clean_frame_error = functools.lru_cache(maxsize=64)(clean_frame_error)


class DetectorOptions(Core):
    """Finds the schedule's frames in a stream, and gives each one's impulse response."""

    own_keys = (
        "lanes",
        "row",
        "input",
        "input_bits",
        "hold",
        "threshold",
        "bins",
        "lead",
        "cycles",
        "target",
    )
    _takes_pulses = False

    def completed(self, spec: "Spec") -> Core:
        return with_the_schedules_row(self, spec)

    def check(self, spec: "Spec") -> None:
        if spec.pulses:
            raise InputError(
                "a detector finds members that are sent back to back, so it does not go with "
                '[pulses]; remove them, or set kind = "receiver"',
                "kind",
            )
        self._check_shared_keys()
        check_filter(self, spec.code)
        integer(self.row, "row", 0, spec.code.size - 1)
        check_preamble(self, spec)
        if len(preamble_of(spec).members) < 2:
            raise InputError(
                "a detector needs two members or more, and this frame has one; add one to the "
                'schedule, or set kind = "correlator"',
                "kind",
            )
        self._check_bins(spec)
        self._check_threshold(spec)

    def notes(self, spec: "Spec") -> list[str]:
        return threshold_notes(spec) + self._sidelobe_notes(spec)

    def _check_bins(self, spec: "Spec") -> None:
        lanes, most = self.lanes, preamble_of(spec).member_length
        if lanes > most:
            raise InputError(
                f"{lanes} is more than the {most} samples of a member; use fewer", "lanes"
            )
        bins = response_bins(spec)
        if not 1 <= bins <= most:
            raise InputError(
                f"{brief(bins)} is out of range; give {lanes} to {most:,}, which is the length of "
                "a member in samples",
                "bins",
            )
        check_whole_beats(bins, "bins", lanes, least=lanes)
        if not 0 <= self.lead < bins:
            raise InputError(
                f"{brief(self.lead)} is out of range; give 0 or more, and less than "
                f"bins = {bins:,}",
                "lead",
            )
        check_whole_beats(self.lead, "lead", lanes, least=0)

    def _check_threshold(self, spec: "Spec") -> None:
        allowed = [sixteenths / THRESHOLD_STEPS for sixteenths in range(1, THRESHOLD_STEPS)]
        if self.threshold is None:
            _default_sixteenths(spec)  # it refuses a spec that has no default
        elif self.threshold not in allowed:
            raise InputError(
                f"{self.threshold:g} is not a multiple of 1/16 from 1/16 to 15/16; "
                'give one, such as 0.375 or "6/16"',
                "threshold",
            )

    def _sidelobe_notes(self, spec: "Spec") -> list[str]:
        zeros_before, zeros_after = zero_zone(preamble_of(spec), self.input == "complex")
        earliest = self.lead + self.lanes - 1  # when a frame starts on the last lane
        latest = response_bins(spec) - self.lead - 1
        shifts = []
        if zeros_before < earliest:
            shifts.append(-zeros_before - 1)
        if self.hold + zeros_after <= latest:
            shifts.append(self.hold + zeros_after)
        if not shifts:
            return []
        return [
            f"A clean frame's response has sidelobes within its {response_bins(spec):,} bins; "
            f"the nearest is at shift {min(shifts, key=abs)}. Guards remove them: send "
            "A A A B B B, with guard = true on the first and last of each three."
        ]


def response_bins(spec: "Spec") -> int:
    """Return the length of each frame's response: `bins`, or else the most in whole beats."""
    core = spec.core
    if core.bins is not None:
        return core.bins
    most = core.hold * spec.code.length
    return most - most % core.lanes


def threshold_sixteenths(spec: "Spec") -> int:
    """Return the threshold in sixteenths: the spec's, or else the default."""
    given = spec.core.threshold
    return _default_sixteenths(spec) if given is None else round(given * THRESHOLD_STEPS)


def threshold_notes(spec: "Spec") -> list[str]:
    """Return a warning if the threshold does not find a clean frame at its start."""
    sixteenths = threshold_sixteenths(spec)
    error = _error_at(spec, sixteenths)
    if error == 0:
        return []
    if error is None:
        problem = "is not found at all; lower it"
    else:
        direction = "early" if error < 0 else "late"
        problem = f"is found {abs(error):,} samples {direction}, on a sidelobe; raise it"
    return [f"At threshold = {sixteenths}/16, a clean frame at full scale {problem}."]


def _default_sixteenths(spec: "Spec") -> int:
    for sixteenths in range(_LOWEST_DEFAULT, THRESHOLD_STEPS):
        if _error_at(spec, sixteenths) == 0:
            return sixteenths
    raise InputError(
        f"at no threshold from {_LOWEST_DEFAULT}/16 to 15/16 is a clean frame found at its start, "
        "since its sidelobes pass too; use a longer code, or more members",
        "threshold",
    )


def _error_at(spec: "Spec", sixteenths: int) -> int | None:
    """Return how many samples late a clean frame is found, or None if it is not found."""
    core = spec.core
    is_complex = core.input == "complex"
    return _clean_frame_error(preamble_of(spec), is_complex, core.input_bits, sixteenths)
