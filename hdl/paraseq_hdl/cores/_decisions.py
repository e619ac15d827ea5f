# amaranth: UnusedElaboratable=no
"""The detector's rule for one member, mag(r) > threshold x (s + L), with no multiplier.

mag(z) = |I| + |Q| is |I + Q| if the two have the same sign, and |I - Q| if not. So one adder
gives a value whose absolute value is the magnitude, and the comparison takes one more.
"""

import math

from amaranth import Const, Module, Mux, Signal, Value, signed

from paraseq import Spec
from paraseq.dsp import THRESHOLD_STEPS, Node, Term, shared_sums
from paraseq.spec import threshold_sixteenths

from ..blocks import (
    Label,
    Line,
    Stalls,
    Wires,
    delay_lines,
    described,
    filter_layers,
    indexed,
    named,
    registered,
    unchanged,
)

_FRACTION_BITS = THRESHOLD_STEPS.bit_length() - 1
_STEP = Label("step", "Level step", "magnitudes")
_LIMIT = Label("limit", "Limit stage", "level + L, shifted for each bit of the threshold")


class Limit:
    """The right side of the rule, rounded down: threshold x (s + L).

    The level s is a running sum of the input's magnitudes. Each sample adds what has entered the
    member's window, less what has left it.
    """

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        hold, lanes = spec.core.hold, spec.core.lanes
        # A sum can only be fed back after whole beats, and after whole chips.
        self._feedback = math.lcm(hold, lanes)
        entered_less_left: list[Node] = [(Term(0, 0, 1), Term(0, hold * spec.code.length, -1))]
        chips = [Term(0, delay, 1) for delay in range(0, self._feedback, hold)]
        self._step_layers = [entered_less_left, *_sum_of(chips)]

        sixteenths = threshold_sixteenths(spec)
        self._shifts = [bit for bit in range(_FRACTION_BITS) if sixteenths >> bit & 1]
        self._product_layers = _sum_of([Term(wire, 0, 1) for wire in range(len(self._shifts))])

    @property
    def clocks(self) -> int:
        """The fewest clocks from a sample to its limit. `build` may be asked for more."""
        magnitude = 2
        step = len(self._step_layers) + 1
        running_sum = 1
        product = len(self._product_layers) + 1
        return magnitude + step + running_sum + product

    def build(self, top: Module, samples: Wires, stalls: Stalls, clocks: int) -> list[Value]:
        """Return each lane's limit, so many clocks after its sample."""
        length = self._spec.code.length
        magnitudes = self._magnitudes(top, samples, stalls)
        _, largest = magnitudes.ranges[0]
        bounds = [largest * self._feedback] * len(self._step_layers)
        steps = filter_layers(top, self._step_layers, magnitudes, stalls, bounds, label=_STEP)
        levels = self._running_sum(top, steps, stalls, largest * length)

        top.submodules.product = m = described("Product: threshold x (level + L), by adders.")
        lanes = levels.values[0]
        raised = [
            named(m, level + length, indexed("raised_level", lane, len(lanes)), "level + L")
            for lane, level in enumerate(lanes)
        ]
        most = (largest + 1) * length
        shifted = levels._replace(
            values=[[value.shift_left(bit) for value in raised] for bit in self._shifts],
            ranges=[(0, most << bit) for bit in self._shifts],
        )
        layers = self._product_layers + [unchanged(1)] * (clocks - self.clocks)
        bounds = [most * THRESHOLD_STEPS] * len(layers)
        products = filter_layers(top, layers, shifted, stalls, bounds, label=_LIMIT)
        # A magnitude is whole, so rounding the limit down changes no decision.
        return [product.shift_right(_FRACTION_BITS) for product in products.values[0]]

    def _magnitudes(self, top: Module, samples: Wires, stalls: Stalls) -> Wires:
        top.submodules.magnitude = m = described("Magnitude: |I| + |Q| of each sample.")
        axes = len(samples.values)
        samples = registered(m, "magnitude", 1, samples, stalls)
        sums = signed_magnitudes(m, samples, "in_magnitude", wires_each=axes, axes=axes)
        sums = registered(m, "magnitude", 2, sums, stalls)
        absolute = [_add_or_subtract(Const(0), value, value[-1]) for value in sums.values[0]]
        lowest, _ = sums.ranges[0]
        return sums._replace(values=[absolute], ranges=[(0, -lowest)])

    def _running_sum(self, top: Module, steps: Wires, stalls: Stalls, most: int) -> Wires:
        top.submodules.level = m = described("Level: the sum of the magnitudes of L chips.")
        lanes = self._spec.core.lanes
        shape = signed(most.bit_length() + 1)
        levels = [Signal(shape, name=indexed("level", lane, lanes)) for lane in range(lanes)]
        delay = self._feedback - lanes  # and a beat more, since a delay of 0 is a register
        line = Line("earlier_level", shape, levels, [delay])
        (taps,) = delay_lines(m, [line], steps.shift, "earlier_level", resets_taps=True)
        for level, earlier, step in zip(levels, taps[delay], steps.values[0]):
            m.d.comb += level.eq(earlier + step)
        sums = steps._replace(values=[list(levels)], ranges=[(0, most)])
        return registered(m, "level", 1, sums, stalls)


def signed_magnitudes(m: Module, wires: Wires, name: str, wires_each: int, axes: int) -> Wires:
    """Return a wire for each complex value, which is plus or minus its magnitude.

    Each value has `wires_each` wires, of which the first `axes` are read: I, or I and Q.
    """
    values, ranges = [], []
    for index, first in enumerate(range(0, len(wires.values), wires_each)):
        most = sum(max(-low, high) for low, high in wires.ranges[first : first + axes])
        ranges.append((-most, most))
        if axes == 1:
            values.append(wires.values[first])
            continue
        lanes = []
        count = len(wires.values[first])
        for lane, (i, q) in enumerate(zip(wires.values[first], wires.values[first + 1])):
            differ = named(m, i[-1] ^ q[-1], indexed(f"{name}{index}_signs_differ", lane, count))
            lanes.append(_add_or_subtract(i, q, differ))
        values.append(lanes)
    return wires._replace(values=values, ranges=ranges)


def exceeds(m: Module, value: Value, limit: Value, name: str) -> Value:
    """Return whether |value| > limit."""
    margin = named(m, _add_or_subtract(limit, value, ~value[-1]), name, "limit - magnitude")
    return margin[-1]


def _add_or_subtract(a: Value, b: Value, subtracts: Value) -> Value:
    """One carry chain, since -b is ~b + 1."""
    return a + Mux(subtracts, ~b, b) + subtracts


def _sum_of(terms: list[Term]) -> list[list[Node]]:
    """Return the layers that add up the terms. The sum is wire 0 of the last.

    No term may be negative, and one must have no delay. Otherwise the sum would still need a sign
    or a delay.
    """
    layers, _ = shared_sums([terms])
    return layers
