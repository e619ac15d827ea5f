"""The mixed-radix counter whose digits index the tables."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, ResetSignal, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq.codes import Digit

from ._logic import is_power_of_two
from ._lookups import LUT_INPUTS
from ._signals import constant, described, named, register

_SHORT = 8  # bits that two levels of LUTs can compare
_LONGEST_CARRY_CHAIN = 16  # bits that add as fast as the rest of a core runs, except on iCE40


class Slice(NamedTuple):
    """Neighbouring digits that count as one number. They start at bit `low` of the count."""

    low: int
    radices: tuple[int, ...]

    @property
    def width(self) -> int:
        return sum(map(ceil_log2, self.radices))

    @property
    def period(self) -> int:
        """The number of values that the slice counts through."""
        return math.prod(self.radices)

    @property
    def is_binary(self) -> bool:
        """Whether the slice wraps by itself, as a binary counter does."""
        return self.period == 1 << self.width

    @property
    def wraps_on_flag(self) -> bool:
        """Whether its `full` register tells it to wrap, as it is too wide to compare in a LUT."""
        is_upper = self.low > 0
        return is_upper and not self.is_binary and LUT_INPUTS < self.width <= _SHORT

    @property
    def last_value(self) -> int:
        """The slice's bits when each digit is at its highest."""
        bits = 0
        for radix in reversed(self.radices):
            bits = (bits << ceil_log2(radix)) | (radix - 1)
        return bits


class Counter(wiring.Component):
    """Counts through digits of any radices, each in its own field of `count`, lowest first.

    It steps on clocks with `advance` and `run`; `run` may only be low while the count is zero.
    `last` is high at the last value. It has no reset but `clear`.

    The count is cut into slices that the target can step in one clock. A slice steps when all those
    below it are at their last values. That is held in registers, `carry` for slice 0 and `full` for
    the others, so the clock rate does not fall with the length.
    """

    def __init__(
        self,
        radices: Sequence[int],
        target: str = "generic",
        name: str = "count",
        title: str = "Counter: the beat within the frame.",
    ) -> None:
        self._name = name
        self._title = title
        self.slices = _slices(radices, target)
        self.stride = _stride(self.slices)
        super().__init__(
            {
                "advance": In(1),
                "run": In(1),
                "clear": In(1),
                "count": Out(sum(part.width for part in self.slices)),
                "last": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        name = self._name
        slices = self.slices
        remark = " It is cut into slices, so that no carry is long." if len(slices) > 1 else ""
        m = described(self._title + remark)
        if not slices:
            m.d.comb += self.last.eq(1)
            return m

        count = register(len(self.count), name)
        fields = [count[part.low : part.low + part.width] for part in slices]
        last_values = [self._last_value(k) for k in range(len(slices))]
        full = self._full(m, fields, last_values)
        carry = register(1, f"{name}_carry", "slice 0 is at its last value")
        last = register(1, f"{name}_last", f"{name} is at its last value")

        # Slice 0 is compared a step early, so that `carry` and `last` can be registers.
        before_last = (last_values[0] - 1)[: slices[0].width]
        about_to_wrap = named(m, fields[0] == before_last, f"{name}_about_to_wrap")
        if slices[0].period == 2:  # that value is zero, where the count may be standing still
            about_to_wrap &= self.run
        with m.If(self.advance & self.run):
            _count_up(m, fields[0], slices[0].radices)
        with m.If(self.advance):
            m.d.sync += carry.eq(about_to_wrap)
            m.d.sync += last.eq(about_to_wrap & full[-1])

        for k in range(1, len(slices)):
            step = named(m, self.advance & carry & full[k - 1], f"{name}_step{k}")
            if slices[k].wraps_on_flag:
                with m.If(step & full[k]):
                    m.d.sync += fields[k].eq(0)
                with m.Elif(step):
                    m.d.sync += fields[k].eq(fields[k] + 1)
            else:
                with m.If(step):
                    _count_up(m, fields[k], slices[k].radices)

        with m.If(self.clear):
            m.d.sync += [count.eq(0), carry.eq(0), last.eq(0)]
        m.d.comb += [self.count.eq(count), self.last.eq(last)]
        return m

    def _last_value(self, k: int) -> Signal:
        part = self.slices[k]
        suffix = f"_SLICE{k}" if len(self.slices) > 1 else ""
        return constant(f"LAST_{self._name.upper()}{suffix}", part.last_value, part.width)

    def _full(self, m: Module, fields: Sequence[Value], lasts: Sequence[Value]) -> list[Value]:
        """Return a flag for each slice. Flag k says that slices 1 to k are at their last values."""
        domain = "sync" if self.stride else "comb"
        group_size = self.stride or 1
        full: list[Value] = [Const(1)]
        for k in range(1, len(fields)):
            # Flag k compares the slices of its own group, and reads the last flag of the one below.
            below = (k - 1) // group_size * group_size
            at_last = [fields[n] == lasts[n] for n in range(below + 1, k + 1)]
            which = "slice 1 is at its" if k == 1 else f"slices 1 to {k} are at their"
            flag = register(1, f"{self._name}_full{k}", f"{which} last value")
            m.d[domain] += flag.eq(Cat(full[below], *at_last).all())
            full.append(flag)
        return full


def _slices(radices: Sequence[int], target: str) -> list[Slice]:
    """Return the digits in slices, each as wide as the target can step in one clock."""
    slices: list[Slice] = []
    low = 0
    for radix in radices:
        grown = Slice(slices[-1].low, (*slices[-1].radices, radix)) if slices else None
        if grown is not None and grown.width <= _max_width(grown, target):
            slices[-1] = grown
        else:
            slices.append(Slice(low, (radix,)))
        low += ceil_log2(radix)
    return slices


def _max_width(part: Slice, target: str) -> int:
    if part.is_binary and target != "ice40":
        return _LONGEST_CARRY_CHAIN
    if part.low == 0:
        return LUT_INPUTS
    return LUT_INPUTS - 1  # an upper slice's LUTs also read its step


def _stride(slices: Sequence[Slice]) -> int:
    """Return how many slices the `full` flags ripple through in a clock, or 0 if they are wires.

    The upper slices change only as the lowest wraps. So the flags have time to settle until it is
    about to wrap again.
    """
    if sum(part.width for part in slices) <= _SHORT:
        return 0
    spare_clocks = slices[0].period - 2
    if spare_clocks == 0:
        return 0
    return math.ceil((len(slices) - 1) / spare_clocks)


def _count_up(m: Module, field: Value, radices: Sequence[int]) -> None:
    """Add 1 to the digits in `field`. The lowest wraps, and carries into the others."""
    low_bits = len(list(itertools.takewhile(lambda radix: radix == 2, radices)))
    if low_bits:  # they count as one digit
        radices = [1 << low_bits, *radices[low_bits:]]
    radix, *upper_radices = radices
    digit = field[: ceil_log2(radix)]
    upper_field = field[len(digit) :]
    is_last = digit == radix - 1

    if is_power_of_two(radix):  # it wraps by itself
        m.d.sync += digit.eq(digit + 1)
        if upper_radices:
            with m.If(is_last):
                _count_up(m, upper_field, upper_radices)
    else:
        with m.If(is_last):
            m.d.sync += digit.eq(0)
            if upper_radices:
                _count_up(m, upper_field, upper_radices)
        with m.Else():
            m.d.sync += digit.eq(digit + 1)


def late_reset(m: Module, target: str) -> Value:
    """Return the `clear` for a counter that no beat reads on the clock after a reset.

    On iCE40 it is the reset a clock later. A register then drives it, where `aresetn` would need an
    inverter. On other targets it is the reset itself.
    """
    if target != "ice40":
        return ResetSignal()
    was_reset = register(1, "was_reset", "it clears the counters, with no inverter in the way")
    m.d.sync += was_reset.eq(ResetSignal())
    return was_reset


def digit_wires(count: Value, digits: Sequence[Digit]) -> dict[Digit, Value]:
    """Return the field of a counter's `count` that holds each of its digits."""
    wires = {}
    low = 0
    for digit in digits:
        width = ceil_log2(digit.radix)
        wires[digit] = count[low : low + width]
        low += width
    return wires
