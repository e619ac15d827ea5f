# amaranth: UnusedElaboratable=no
"""A matched filter as hardware: layers of adders, with registers and delay lines between them."""

import string
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amaranth import Const, Module, Shape, Value, signed
from amaranth.lib import data

from paraseq import Spec
from paraseq.dsp import Node, Term

from ._delay import Line, Taps, delay_lines
from ._signals import described, indexed, named, register
from ._stalls import Stalls

Range = tuple[int, int]  # the least and the most that a value can be


class Wires(NamedTuple):
    """What passes from one layer to the next."""

    values: list[list[Value]]  # [wire][lane]
    ranges: list[Range]
    valid: Value
    shift: Value  # when the delay lines that follow load them
    flags: dict[str, Value]  # they travel with their beat


class Label(NamedTuple):
    """What the emitted HDL calls a run of stages."""

    name: str  # of its signals, before the stage's number
    title: str  # of its sections, before the stage's number
    inputs: str  # what its first stage holds


_MATCHED_FILTER = Label("stage", "Stage", "samples")


def filter_layers(
    top: Module,
    layers: Sequence[Sequence[Node]],
    wires: Wires,
    stalls: Stalls,
    limits: Sequence[int],
    halve: bool = False,
    label: Label = _MATCHED_FILTER,
) -> Wires:
    """Return the last layer's sums, in registers, `len(layers) + 1` clocks later.

    No sum lies beyond its layer's limit on either side. With `halve`, each drops its lowest bit.
    """
    name = label.name
    for k, (layer, limit) in enumerate(zip(layers, limits), 1):
        delays = sorted({term.delay for node in layer for term in node} - {0})
        top.submodules[f"{name}{k}"] = m = described(_title(label, k, delays))
        taps, late = filter_stage(m, k, layer, wires, stalls, name)
        ranges = [_range(node, wires.ranges, halve, limit) for node in layer]
        lanes = range(len(wires.values[0]))
        values = [[_sum(node, taps, lane) for lane in lanes] for node in layer]
        if halve:
            values = [halved(m, sums, f"{name}{k}_sum{n}") for n, sums in enumerate(values)]
        wires = late._replace(values=values, ranges=ranges)

    last = len(layers) + 1
    top.submodules[f"{name}{last}"] = m = described(_title(label, last, []))
    return registered(m, name, last, wires, stalls)


def _title(label: Label, stage: int, delays: Sequence[int]) -> str:
    what = f"sums of stage {stage - 1}" if stage > 1 else label.inputs
    title = f"{label.title} {stage}: the {what}"
    if not delays:
        return f"{title}."
    if len(delays) == 1:
        return f"{title}, and a delay of {delays[0]:,}."
    return f"{title}, and delays of {delays[0]:,} to {delays[-1]:,}."


def unchanged(count: int) -> list[Node]:
    """Return a layer that passes on so many wires as they are."""
    return [(Term(wire, 0, 1),) for wire in range(count)]


def registered(m: Module, name: str, stage: int, wires: Wires, stalls: Stalls) -> Wires:
    """Return the wires a clock later."""
    count = len(wires.values)
    taps, late = filter_stage(m, stage, unchanged(count), wires, stalls, name)
    return late._replace(values=[taps[wire][0] for wire in range(count)])


def stage_control(m: Module, name: str, stage: int, wires: Wires, stalls: Stalls) -> Wires:
    """Return the wires with their valid, shift and flags a clock later. The values stay."""
    valid = register(1, f"{name}{stage}_valid", reset=0)
    flags = {flag: register(1, f"{name}{stage}_{flag}", reset=0) for flag in wires.flags}
    with m.If(stalls.advance):
        m.d.sync += valid.eq(wires.valid)
        m.d.sync += [flags[flag].eq(value) for flag, value in wires.flags.items()]
    shift = stalls.shift(m, f"{name}{stage + 1}_shift", valid, wires.valid)
    return wires._replace(valid=valid, shift=shift, flags=flags)


def filter_stage(
    m: Module, stage: int, layer: Sequence[Node], wires: Wires, stalls: Stalls, name: str = "stage"
) -> tuple[dict[int, Taps], Wires]:
    """Return the taps of the wires that the layer reads, and the wires with this stage's flags."""
    late = stage_control(m, name, stage, wires, stalls)
    delays = defaultdict(set)
    for node in layer:
        for term in node:
            delays[term.wire].add(term.delay)
    lines: dict[int, Line] = {}
    # Wires that are always zero are not emitted, so they take the last letters.
    for wire in sorted(delays, key=lambda wire: (wires.ranges[wire] == (0, 0), wire)):
        low, high = wires.ranges[wire]
        shape = Shape.cast(range(min(low, -1), high + 1))
        line_name = f"{name}{stage}_{_letters(len(lines))}"
        lines[wire] = Line(line_name, shape, wires.values[wire], delays[wire])
    taps = delay_lines(m, list(lines.values()), wires.shift, f"{name}{stage}")
    return dict(zip(lines, taps)), late


def _letters(number: int) -> str:
    """Return a name for a number: a to z, and then aa, ab, and so on."""
    rest, last = divmod(number, 26)
    return (_letters(rest - 1) if rest else "") + string.ascii_lowercase[last]


def _range(node: Node, ranges: Sequence[Range], halve: bool, limit: int) -> Range:
    """Return the least and the most that a sum can be, so that its adder is just wide enough."""
    ends = [sorted(term.sign * end for end in ranges[term.wire]) for term in node]
    low = sum(least for least, _ in ends) >> halve
    high = sum(most for _, most in ends) >> halve
    return max(low, -limit), min(high, limit)


def _sum(node: Node, taps: Mapping[int, Taps], lane: int) -> Value:
    if not node:
        return Const(0, signed(1))
    first, *rest = sorted(node, key=lambda term: -term.sign)  # so as to start with no negation
    total = taps[first.wire][first.delay][lane]
    total = total if first.sign > 0 else -total
    for term in rest:
        value = taps[term.wire][term.delay][lane]
        total = total + value if term.sign > 0 else total - value
    return total


def halved(m: Module, sums: Sequence[Value], name: str) -> list[Value]:
    """Return each lane's sum without its lowest bit. The whole sums are wires called `name`."""
    wires = [named(m, total, indexed(name, lane, len(sums))) for lane, total in enumerate(sums)]
    return [wire.shift_right(1) for wire in wires]


def take_samples(
    spec: Spec, stalls: Stalls, beat: Any, **flags: Value
) -> tuple[Value, list[list[Value]], dict[str, Value]]:
    """Return the input's valid, its samples as [axis][lane], and the flags that came with them."""
    lanes = spec.core.lanes
    axes = "iq" if spec.core.input == "complex" else "i"
    names = [[indexed(f"in_{axis}", lane, lanes) for lane in range(lanes)] for axis in axes]
    values = {
        name: beat[lane][axis] for axis, row in zip(axes, names) for lane, name in enumerate(row)
    }
    valid, taken = stalls.take(values | {f"in_{name}": flag for name, flag in flags.items()})
    samples = [[taken[name] for name in row] for row in names]
    return valid, samples, {name: taken[f"in_{name}"] for name in flags}


def give_results(
    m: Module,
    stalls: Stalls,
    out: Any,
    valid: Value,
    results: Mapping[tuple[int, str], Sequence[Value]],
    last: Value,
    **others: Value,
) -> None:
    """Drive the stream `out`. `results` has the lanes for each of its indices and axes.

    `others` are the values of the payload's further fields.
    """
    values, fields = {}, {}
    for field, value in {"last": last, **others}.items():
        values[f"out_{field}"] = value
        fields[f"out_{field}"] = out.payload[field]
    for (index, axis), lanes in results.items():
        for lane, value in enumerate(lanes):
            name = indexed(f"out{index}_{axis}", lane, len(lanes))
            values[name] = value
            fields[name] = out.payload.data[lane][index][axis]
    m.d.comb += [fields[name].eq(value) for name, value in stalls.give(valid, values).items()]


def results_of(spec: Spec, wires: Wires) -> dict[tuple[int, str], list[Value]]:
    """Return the lanes for each index and axis. A filter's last wires are I and Q, in turn."""
    return {
        (index, axis): wires.values[2 * index + "iq".index(axis)]
        for index in range(len(wires.values) // 2)
        for axis in result_axes(spec)
    }


def sample_layout(spec: Spec) -> data.ArrayLayout:
    """A beat of input: `[lane]` has the field `i`, and `q` if the input is complex."""
    axes = "iq" if spec.core.input == "complex" else "i"
    sample = data.StructLayout(dict.fromkeys(axes, signed(spec.core.input_bits)))
    return data.ArrayLayout(sample, spec.core.lanes)


def result_axes(spec: Spec) -> str:
    """Return "iq" if the results are complex, and else "i"."""
    return "iq" if spec.core.input == "complex" or spec.code.q == 4 else "i"


def result_layout(spec: Spec, bits: int, count: int, **others: int) -> data.StructLayout:
    """A beat of output: `data[lane][k]` for k below `count`, `last`, and fields of these widths."""
    result = data.StructLayout(dict.fromkeys(result_axes(spec), signed(bits)))
    lanes = data.ArrayLayout(data.ArrayLayout(result, count), spec.core.lanes)
    return data.StructLayout({"data": lanes, "last": 1, **others})


def leaves(view: Any) -> list[Value]:
    """Return the numbers in a beat, from its lowest bits up."""
    if not isinstance(view, data.View):
        return [view]
    return [leaf for key, _ in view.shape() for leaf in leaves(view[key])]
