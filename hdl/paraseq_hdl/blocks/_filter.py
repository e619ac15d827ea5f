# amaranth: UnusedElaboratable=no
"""A matched filter as hardware: layers of adders, with registers and delay lines between them."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, Shape, Signal, Value, signed
from amaranth.lib import data

from paraseq import Spec
from paraseq.dsp import Node, Term

from ._delay import MOST_PLAIN_DELAY, Delay
from ._logic import control, described, load, loaded, named
from ._stalls import Enable, Stalls

Range = tuple[int, int]  # the least and the most that a value can be


class Wires(NamedTuple):
    """What passes from one layer to the next."""

    values: list[list[Value]]  # [wire][lane]
    ranges: list[Range]
    valid: Value
    enable: Enable  # of the delay lines that load them
    flags: dict[str, Value]  # they travel with their beat


class _Tap(NamedTuple):
    """One lane of one wire, some beats ago."""

    wire: int
    lane: int
    beats: int


def filter_layers(
    top: Module,
    layers: Sequence[Sequence[Node]],
    wires: Wires,
    stalls: Stalls,
    limits: Sequence[int],
    halve: bool = False,
) -> Wires:
    """The last layer's sums, in registers, `len(layers) + 1` clocks later.

    No sum lies beyond its layer's limit on either side. With `halve`, each drops its lowest bit.
    """
    lanes, advance = range(len(wires.values[0])), stalls.advance
    for k, layer in enumerate([*layers, None], 1):
        what = "the results' registers" if layer is None else "registers and delays, then sums"
        top.submodules[f"stage{k}"] = m = described(f"Stage {k} of the filter: {what}.")
        nodes = layer or [(Term(w, 0, 1),) for w in range(len(wires.values))]
        taps = {_tap(term, lane, len(lanes)) for node in nodes for term in node for lane in lanes}
        late = _delayed(m, wires.values, sorted(taps), wires.enable, f"stage{k}")
        valid, flags = Signal(name=f"stage{k}_valid", reset_less=True), {}
        next_valid = named(m, loaded(valid, advance, wires.valid), f"stage{k}_next_valid")
        control(m, valid, next_valid)
        enable = stalls.enable(m, f"stage{k + 1}_shift", valid, next_valid)
        for name, flag in wires.flags.items():
            flags[name] = Signal(name=f"stage{k}_{name}")
            load(m, flags[name], advance, wires.valid & flag)

        drop = int(halve and layer is not None)
        ranges = [
            _range(node, wires.ranges, drop, limits[min(k, len(layers)) - 1]) for node in nodes
        ]
        values: list[list[Value]] = [[] for _ in nodes]
        for (n, node), lane in itertools.product(enumerate(nodes), lanes):
            terms = [(term.sign, late[_tap(term, lane, len(lanes))]) for term in node]
            name = f"stage{k}_sum{n}" + (f"_lane{lane}" if len(lanes) > 1 else "")
            values[n].append(_sum(m, terms, drop, ranges[n], name))
        wires = Wires(values, ranges, valid, enable, flags)
    return wires


def _tap(term: Term, lane: int, lanes: int) -> _Tap:
    back, source = divmod(lane - term.delay, lanes)
    return _Tap(term.wire, source, -back)


def _range(node: Node, ranges: Sequence[Range], drop: int, limit: int) -> Range:
    """What makes each adder just wide enough."""
    ends = [sorted(term.sign * end for end in ranges[term.wire]) for term in node]
    low, high = (sum(end[k] for end in ends) >> drop for k in (0, 1))
    return max(low, -limit), min(high, limit)


def _sum(m: Module, terms: Sequence[tuple[int, Value]], drop: int, span: Range, name: str) -> Value:
    if not terms:
        return Const(0, signed(1))
    (sign, total), *rest = sorted(terms, key=lambda term: -term[0])
    total = total if sign > 0 else -total
    for sign, value in rest:
        total = total + value if sign > 0 else total - value
    wire = Signal(Shape.cast(range(min(span[0], -1), span[1] + 1)), name=name)
    m.d.comb += wire.eq(total.shift_right(drop))
    return wire


def _delayed(
    m: Module, wires: Sequence[Sequence[Value]], taps: Sequence[_Tap], enable: Enable, stage: str
) -> dict[_Tap, Value]:
    """Each tap's value. A wire's register is the first word of its delay line."""
    lines = defaultdict(list)  # long lines that are alike share their counter, and so their RAM
    for (wire, lane), group in itertools.groupby(taps, lambda tap: tap[:2]):
        own = list(group)
        for start, tap in zip([-1, *(tap.beats for tap in own)], own):
            alone = (wire, lane) if tap.beats - start <= MOST_PLAIN_DELAY else ()
            lines[start, tap.beats, alone].append(tap)
    late: dict[_Tap, Value] = {}
    for (start, end, alone), members in sorted(lines.items()):
        name = f"{stage}_in{alone[0]}" if alone else stage
        name += f"_lane{alone[1]}" if alone and len(wires[0]) > 1 else ""
        name += (f"_delay{start}to{end}" if start >= 0 else f"_delay{end}") if end else ""
        inputs = [late.get(tap._replace(beats=start), wires[tap.wire][tap.lane]) for tap in members]
        m.submodules[name] = line = Delay(len(Cat(inputs)), end - start, name)
        m.d.comb += [
            line.first.eq(Cat(inputs)),
            line.shift.eq(enable.shift),
            line.clear.eq(enable.clear),
        ]
        ends = list(itertools.accumulate(map(len, inputs), initial=0))
        late |= {t: line.last[a:b].as_signed() for t, a, b in zip(members, ends, ends[1:])}
    return late


def sample_layout(spec: Spec) -> data.ArrayLayout:
    """A beat of input: `[lane]` has the field `i`, and `q` if the input is complex."""
    axes = "iq" if spec.core.input == "complex" else "i"
    sample = data.StructLayout(dict.fromkeys(axes, signed(spec.core.input_bits)))
    return data.ArrayLayout(sample, spec.core.lanes)


def result_axes(spec: Spec) -> str:
    return "iq" if spec.core.input == "complex" or spec.code.q == 4 else "i"


def result_layout(spec: Spec, bits: int, count: int) -> data.StructLayout:
    """A beat of output: `data[lane][k]` for k below `count`, and `last`."""
    result = data.StructLayout(dict.fromkeys(result_axes(spec), signed(bits)))
    lanes = data.ArrayLayout(data.ArrayLayout(result, count), spec.core.lanes)
    return data.StructLayout({"data": lanes, "last": 1})


def leaves(view: Any) -> list[Value]:
    """The numbers in a beat, from its lowest bits up."""
    if not isinstance(view, data.View):
        return [view]
    return [leaf for key, _ in view.shape() for leaf in leaves(view[key])]
