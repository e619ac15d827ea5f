"""The options of a generator, and how its lanes divide a member into beats."""

import itertools
import math
import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..support import MAX_LANES, MAX_MERGED, MAX_Q, InputError, brief, integer
from ._carrier import angle_steps
from ._core import Core

if TYPE_CHECKING:
    from ._spec import Spec


class GeneratorOptions(Core):
    """Plays a member, a schedule or a burst of pulses, on each command or trigger."""

    own_keys = (
        "lanes",
        "output",
        "iq_bits",
        "payload",
        "hold",
        "trigger",
        "row",
        "col",
        "marks",
        "cycles",
        "target",
    )

    def check(self, spec: "Spec") -> None:
        self._check_trigger(spec)
        self._check_shared_keys()
        self._check_carrier(spec)
        if self.payload and (spec.schedule or spec.pulses):
            other = "a schedule" if spec.schedule else "[pulses]"
            raise InputError(f"true does not go with {other}; remove one", "payload")
        self._check_lanes(spec)
        has_silence = spec.pulses and spec.pulses.period > self.hold * spec.code.length
        if has_silence and self.output == "phase":
            raise InputError(
                "'phase' has no value for the silence between pulses; use 'iq'", "output"
            )

    def notes(self, spec: "Spec") -> list[str]:
        notes = super().notes(spec)
        if spec.code.q > 2 and self.output in ("real", "pulser"):
            notes.append(
                f"With q = {spec.code.q} and output = '{self.output}', the sidelobes cancel only "
                "once the echo is brought down to I and Q."
            )
        return notes

    def _check_trigger(self, spec: "Spec") -> None:
        if self.trigger and self.payload:
            raise InputError(
                "a trigger brings no command, and so no payload; remove one", "trigger"
            )
        for key, index in (("row", self.row), ("col", self.col)):
            if index and not self.trigger:
                raise InputError(
                    f"{brief(index)} needs trigger = true, since each command names its own {key}; "
                    "remove it, or add the trigger",
                    key,
                )
            integer(index, key, 0, spec.code.size - 1)
            if index and spec.schedule:
                raise InputError(f"a schedule names each member's {key}; remove this key", key)
        if self.col and spec.pulses:
            raise InputError("the order of [pulses] gives each col; remove this key", "col")

    def _check_carrier(self, spec: "Spec") -> None:
        if self.cycles and self.output == "phase":
            raise InputError(
                "a carrier does not go with output = 'phase'; use 'iq', 'real' or 'pulser'",
                "cycles",
            )
        steps = angle_steps(spec)
        if steps > MAX_Q:
            raise InputError(
                f"with q = {spec.code.q} and hold = {self.hold}, the samples would have {steps:,} "
                f"angles, past the limit of {MAX_Q:,}; choose a hold with more factors of q",
                "cycles",
            )
        is_one_axis = self.output in ("real", "pulser")
        carrier_shows_phase = 0 < 2 * self.cycles < self.hold
        if is_one_axis and spec.code.q > 2 and not carrier_shows_phase:
            raise InputError(
                f"'{self.output}' has no Q, so q = {spec.code.q} needs a carrier of more than two "
                "samples a cycle; give cycles and hold with 0 < 2 cycles < hold, or use 'iq'",
                "output",
            )

    def _check_lanes(self, spec: "Spec") -> None:
        # A beat's lanes differ only in the hold and in the lowest digits of t.
        chips = max(place for place in place_values(spec.code.radices) if place <= MAX_MERGED)
        samples = self.hold * chips
        allowed = [lanes for lanes in range(1, MAX_LANES + 1) if samples % lanes == 0]
        if chips == spec.code.length:
            problem = f"does not divide a member, which is hold x L = {samples:,} samples"
        else:
            problem = f"does not divide the {samples:,} samples that the lowest digits of t count"
        check_lanes(self.lanes, allowed, problem)


def place_values(radices: Sequence[int]) -> list[int]:
    """Return what each digit is worth, and then the length: (2, 3, 5) gives [1, 2, 6, 30]."""
    return list(itertools.accumulate(radices, operator.mul, initial=1))


def check_lanes(lanes: int, allowed: Sequence[int], problem: str) -> None:
    """Refuse a number of lanes that is not allowed, and list those that are."""
    if lanes in allowed:
        return
    if lanes < 1:
        problem = "is out of range"
    elif lanes > MAX_LANES:
        problem = f"is past the limit of {MAX_LANES}"
    choices = ", ".join(map(str, allowed))
    raise InputError(f"{brief(lanes)} {problem}; use one of {choices}", "lanes")


class LaneSplit(NamedTuple):
    """How a generator divides the hold and the lowest digits of t between lanes and beats.

    The hold and those digits count `lanes` x `beats_held` x `rest` samples. Among them, a sample's
    number is lane + lanes (h + beats_held r), where h counts up to `beats_held` and r up to `rest`.
    """

    beats_held: int  # the fewest beats that hold a whole number of chips
    chips: int  # that number of chips
    digits: int  # the fewest low digits of t whose values are a multiple of `chips`
    rest: int  # their values, divided by `chips`


def lane_split(radices: Sequence[int], lanes: int, hold: int) -> LaneSplit:
    """Return the split for a number of lanes that a generator accepts.

    Examples
    --------
    With 4 lanes and a hold of 6, three beats hold two chips, which digit 0 tells apart:

    >>> lane_split((2, 2, 2), lanes=4, hold=6)
    LaneSplit(beats_held=3, chips=2, digits=1, rest=1)
    """
    common = math.gcd(lanes, hold)
    chips = lanes // common
    places = place_values(radices)
    digits = next(count for count, place in enumerate(places) if place % chips == 0)
    return LaneSplit(hold // common, chips, digits, rest=places[digits] // chips)
