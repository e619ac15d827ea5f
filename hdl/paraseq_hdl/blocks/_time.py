"""How a generator's time is cut up: into the digits that a lane fixes, and those that it counts."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, index_digits
from paraseq.spec import LaneSplit, lane_split, played_members


class Time(NamedTuple):
    split: LaneSplit
    fixed: list[Digit]  # they number a chip among those that some beats cover together
    counted: list[Digit]  # lowest first
    merged: dict[Digit, Table]  # each digit of t that is neither, in terms of those


def time_of(spec: Spec) -> Time:
    digits = list(index_digits(spec.code, "t"))
    split = lane_split(spec.code.radices, spec.core.lanes, spec.core.hold)
    low, counted = digits[: split.digits], digits[split.digits :]
    fixed, chips, merged = [], split.chips, {}
    while low and chips % low[0].radix == 0:
        chips //= low[0].radix
        fixed.append(low.pop(0))
    if low:  # merge the rest into one digit, and split that into the lanes' part and the counter's
        fixed.append(part := Digit("lane", 0, chips))
        counted.insert(0, rest := Digit("rest", 0, split.rest))
        value = Table.digit(part) + Table.digit(rest) * chips
        for digit in low:
            value, merged[digit] = divmod(value, digit.radix)
    if split.beats_held > 1:
        counted.insert(0, Digit("hold", 0, split.beats_held))
    if (members := len(played_members(spec))) > 1:
        counted.append(Digit("member", 0, members))
    return Time(split, fixed, counted, merged)


def counter_radices(radices: Iterable[int]) -> list[int]:
    """A power of two counts as its bits, which a counter can cut into slices."""
    return [r for n in radices for r in ([n] if n & (n - 1) else [2] * ceil_log2(n))]


def lane_chips(spec: Spec, lane: int) -> list[int]:
    """The number that the fixed digits have in this lane, for each value of the hold's digit."""
    lanes, hold = spec.core.lanes, spec.core.hold
    return [(lane + lanes * h) // hold for h in range(hold // math.gcd(lanes, hold))]
