"""How the number of a sample is split into digits, between the lanes and the counter.

Take a length of 8 and 2 lanes. Then t has the bits x0, x1 and x2. Lane 0 always has x0 = 0 and
lane 1 has x0 = 1, so x0 is fixed by the lane, and the counter has only x1 and x2.

The counter may have three more digits: "hold", the beat within a chip; "rest", which is described
in `time_of`; and "member", the place in a schedule.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, index_digits
from paraseq.spec import LaneSplit, lane_split, played_members

from ._logic import is_power_of_two


class Time(NamedTuple):
    """The digits that number a generator's samples."""

    split: LaneSplit
    fixed: list[Digit]  # those that follow from the lane, and from the "hold" digit if there is one
    counted: list[Digit]  # those of the counter, lowest first
    merged: dict[Digit, Table]  # each other digit of t, as a function of "lane" and "rest"


def time_of(spec: Spec) -> Time:
    """Return which digits the lanes fix, and which the counter counts."""
    digits = list(index_digits(spec.code, "t"))
    split = lane_split(spec.code.radices, spec.core.lanes, spec.core.hold)
    low = digits[: split.digits]
    counted = digits[split.digits :]

    fixed = []
    chips = split.chips
    while low and chips % low[0].radix == 0:
        chips //= low[0].radix
        fixed.append(low.pop(0))

    # The lanes may cover no whole digits, as 2 lanes do with a digit of radix 5 below one of 2.
    # Then those digits are taken as one number, and split anew into "lane" and "rest".
    merged = {}
    if low:
        lane = Digit("lane", 0, chips)
        rest = Digit("rest", 0, split.rest)
        fixed.append(lane)
        counted.insert(0, rest)
        number = Table.digit(lane) + Table.digit(rest) * chips
        for digit in low:
            number, merged[digit] = divmod(number, digit.radix)

    if split.beats_held > 1:
        counted.insert(0, Digit("hold", 0, split.beats_held))
    members = len(played_members(spec))
    if members > 1:
        counted.append(Digit("member", 0, members))
    return Time(split, fixed, counted, merged)


def counter_radices(radices: Iterable[int]) -> list[int]:
    """Return the radices with each power of two as its bits, so that a counter can slice it."""
    result = []
    for radix in radices:
        if is_power_of_two(radix):
            result += [2] * ceil_log2(radix)
        else:
            result.append(radix)
    return result


def lane_chips(spec: Spec, lane: int) -> list[int]:
    """Return the number that the fixed digits make in this lane, for each value of "hold"."""
    lanes = spec.core.lanes
    hold = spec.core.hold
    beats_held = hold // math.gcd(lanes, hold)
    return [(lane + lanes * beat) // hold for beat in range(beats_held)]
