"""The mixed-radix counter whose digits index the tables."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq.codes import Digit

from ._logic import LUT_INPUTS, Lookups, described, load, loaded, named

_SHORT = 8  # bits that two levels of LUTs can compare


class Slice(NamedTuple):
    """Neighbouring digits that count as one, held in bits `low` to `low + width` of the count."""

    low: int
    radices: tuple[int, ...]

    @property
    def width(self) -> int:
        return sum(map(ceil_log2, self.radices))

    @property
    def period(self) -> int:
        return math.prod(self.radices)

    @property
    def wraps_on_flag(self) -> bool:
        """An upper slice that is too wide for a table takes its wrap from its `full` register."""
        return self.low > 0 and LUT_INPUTS < self.width <= _SHORT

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
    It has no reset but `clear`.
    The count is cut into slices that one LUT can step, and what tells a slice to step is held in
    registers, so the clock rate does not fall with the length.
    """

    def __init__(self, radices: Sequence[int], name: str = "count", what: str = "t") -> None:
        self._name, self._what = name, what
        self.slices = _slices(radices)
        width = sum(part.width for part in self.slices)
        # The upper slices change only as the lowest wraps. Until it wraps again, the news that
        # they are full can ripple up, `stride` slices a clock. With no stride it is not delayed.
        spare = self.slices[0].period - 2 if width > _SHORT else 0
        self.stride = spare and math.ceil((len(self.slices) - 1) / spare)
        inputs = dict.fromkeys(["advance", "run", "clear"], In(1))
        super().__init__(inputs | {"count": Out(width), "last": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = described(f"The counter of {self._what}, in slices that one LUT can step.")
        if not self.slices:
            m.d.comb += self.last.eq(1)
            return m

        name = self._name
        count = Signal(len(self.count), name=name, reset_less=True)
        fields = [count[part.low :][: part.width] for part in self.slices]
        full: list[Value] = [Const(1)]  # entry k: slices 1 to k are all at their last value
        for k in range(1, len(fields)):
            known = k - 1 - (k - 1) % (self.stride or 1)
            ends = (fields[n] == self.slices[n].code(-1) for n in range(known + 1, k + 1))
            full.append(Signal(name=f"{name}_full{k}", reset_less=True))
            m.d["sync" if self.stride else "comb"] += full[k].eq(Cat(full[known], *ends).all())

        # High while the lowest slice is at its last value.
        carry = Signal(name=f"{name}_carry", reset_less=True)
        last = Signal(name=f"{name}_last", reset_less=True)
        steps = [self.run, *(carry & below for below in full[:-1])]
        steps = [named(m, self.advance & due, f"{name}_step{k}") for k, due in enumerate(steps)]
        for k, (field, part, step) in enumerate(zip(fields, self.slices, steps)):
            m.d.sync += field.eq(_stepped(m, field, part, step, full[k], f"{name}_next{k}"))
        about_to_wrap = named(m, fields[0] == self.slices[0].code(-2), f"{name}_about_to_wrap")
        load(m, carry, steps[0], about_to_wrap)
        load(m, last, steps[0], about_to_wrap & full[-1])
        with m.If(self.clear):
            m.d.sync += [count.eq(0), carry.eq(0), last.eq(0)]
        m.d.comb += [self.count.eq(count), self.last.eq(last)]
        return m


def _slices(radices: Sequence[int]) -> list[Slice]:
    slices: list[Slice] = []
    for radix in radices:
        if slices:
            grown = Slice(slices[-1].low, (*slices[-1].radices, radix))
            if grown.width <= LUT_INPUTS - (len(slices) > 1):  # an upper one also reads its step
                slices[-1] = grown
                continue
        slices.append(Slice(sum(part.width for part in slices), (radix,)))
    return slices


def _stepped(m: Module, field: Value, part: Slice, step: Value, full: Value, name: str) -> Value:
    period = part.period
    toggled = field ^ Cat(Cat(step, *field[:k]).all() for k in range(part.width))
    if period == 1 << part.width and part.width <= LUT_INPUTS:
        return toggled
    if part.width <= LUT_INPUTS:
        table = np.zeros(1 << part.width, int)
        table[[part.code(n) for n in range(period)]] = [part.code(n + 1) for n in range(period)]
        return loaded(field, step, Lookups(m).read(table, [field], part.width, name))
    if part.wraps_on_flag:
        return toggled & ~(step & full).replicate(part.width)
    return loaded(field, step, Mux(field == period - 1, 0, field + 1)[: part.width])


def after_reset(m: Module) -> Signal:
    """High for a clock after reset. Counters may wait for this, which has no inverter behind it."""
    was_reset = Signal(reset_less=True)
    m.d.sync += was_reset.eq(ResetSignal())
    return was_reset


def digit_wires(count: Value, digits: Sequence[Digit]) -> dict[Digit, Value]:
    """The field of a counter's `count` that holds each of its digits."""
    lows = itertools.accumulate((ceil_log2(digit.radix) for digit in digits), initial=0)
    return {digit: count[low:][: ceil_log2(digit.radix)] for digit, low in zip(digits, lows)}
