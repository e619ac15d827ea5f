"""The mixed-radix counter whose digits index the tables."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from ._logic import LUT_INPUTS, Lookups, load, named

_SLICE_BITS = 8  # as many as two levels of LUTs can step, or compare


class Slice(NamedTuple):
    """Neighbouring digits that count as one, held in bits `low` to `low + width` of the count."""

    low: int
    radices: tuple[int, ...]

    @property
    def width(self) -> int:
        return sum(map(ceil_log2, self.radices))

    def code(self, n: int) -> int:
        """The bits that stand for the number n, mod the slice's period."""
        bits = shift = 0
        for radix in self.radices:
            n, digit = divmod(n, radix)
            bits |= digit << shift
            shift += ceil_log2(radix)
        return bits


class Counter(wiring.Component):
    """Counts through digits of any radices, each in its own field of `count`, lowest first.

    It steps on clocks with `advance` and `run`; `run` may only be low while the count is zero.
    The count is cut into slices, and the carry into each is worked out a step ahead and held in a
    register, so the clock rate does not fall with the length.
    """

    def __init__(self, radices: Sequence[int]) -> None:
        self.slices = _slices(radices)
        width = sum(part.width for part in self.slices)
        # A long count compares its upper slices a clock late. They change only as the lowest
        # wraps, so the result is in time if that has three states or more.
        self.compares_late = width > _SLICE_BITS and math.prod(self.slices[0].radices) > 2
        super().__init__({"advance": In(1), "run": In(1), "count": Out(width), "last": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        if not self.slices:
            m.d.comb += self.last.eq(1)
            return m

        fields = [self.count[part.low :][: part.width] for part in self.slices]
        full = Cat(field == part.code(-1) for field, part in zip(fields[1:], self.slices[1:]))
        if self.compares_late and len(full):
            late = Signal(len(full), name="full", reset_less=True)
            m.d.sync += late.eq(full)
            full = late

        carry = Signal(len(fields))  # bit k: slices 0 to k are all at their last value
        steps = [named(m, self.advance & due, "step") for due in Cat(self.run, carry[:-1])]
        about_to_wrap = named(m, fields[0] == self.slices[0].code(-2), "about_to_wrap")
        for k, (field, part, step) in enumerate(zip(fields, self.slices, steps)):
            load(m, field, step, _following(m, field, part))
            load(m, carry[k], steps[0], Cat(about_to_wrap, full[:k]).all())
        m.d.comb += self.last.eq(carry[-1])
        return m


def _slices(radices: Sequence[int]) -> list[Slice]:
    slices: list[Slice] = []
    for radix in radices:
        if slices:
            grown = Slice(slices[-1].low, (*slices[-1].radices, radix))
            binary = len(slices) > 1 and set(grown.radices) == {2}
            if grown.width <= (_SLICE_BITS if binary else LUT_INPUTS):
                slices[-1] = grown
                continue
        slices.append(Slice(sum(part.width for part in slices), (radix,)))
    return slices


def _following(m: Module, field: Value, part: Slice) -> Value:
    period = math.prod(part.radices)
    if part.width <= LUT_INPUTS:
        table = np.zeros(1 << part.width, int)
        table[[part.code(n) for n in range(period)]] = [part.code(n + 1) for n in range(period)]
        return Lookups(m).read(table, [field], part.width)
    following = field ^ Cat(
        Cat(Const(1), field[:k]).all() for k in range(part.width)
    )  # no carry chain
    return following if period == 1 << part.width else Mux(field == period - 1, 0, following)
