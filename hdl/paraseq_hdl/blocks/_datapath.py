# amaranth: UnusedElaboratable=no
"""The generator's datapath, from the count and the command to a phase for each lane.

    digits of each lane -> tables -> adder tree -> carrier

`_time.py` decides the digits, and `_plan.py` the tables. This file builds them.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from amaranth import Module, Value
from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.codes import Digit, Table, index_digits, split
from paraseq.spec import angle_steps, carrier_angles, played_members

from ._logic import is_power_of_two
from ._lookups import Lookups
from ._pipeline import Column, Pipeline, adder_tree, distinct_lanes, lane_sums
from ._plan import planned_tables
from ._signals import described, named
from ._time import Time, lane_chips, time_of

Lane = dict[Digit, Value | int]  # the value of each digit in one lane

_MEANINGS = {
    "hold": "the beat within a chip",
    "rest": "with the lane, it gives the lowest digits of t",
    "member": "its place in the schedule",
}


def sample_angles(m: Module, pipeline: Pipeline, wires: dict[Digit, Value], spec: Spec) -> Column:
    """Add the datapath to the pipeline, and return each lane's angle at its end.

    An angle is a phase, plus the carrier if there is one. `wires` holds the counter's digits and
    the command's fields; and with pulses, the col.
    """
    time = time_of(spec)
    lanes = _add_indices(m, pipeline, wires, time, spec)
    terms = _add_tables(m, pipeline, lanes, time, spec)
    phases = _add_sum(m, pipeline, terms, spec)
    if spec.core.cycles:
        return _add_carrier(m, pipeline, phases, spec)
    return phases


def _add_indices(
    top: Module, pipeline: Pipeline, wires: dict[Digit, Value], time: Time, spec: Spec
) -> list[Lane]:
    """Return each lane's digits. If the carrier changes from beat to beat, it becomes a flag."""
    top.submodules.indices = m = described("Indices: the member, and the digits of its chip.")
    wires = dict(wires)
    for digit in time.counted:
        wires[digit] = named(m, wires[digit], _name(digit), _MEANINGS.get(digit.of, ""))
    lanes = _lanes(Lookups(m), wires, time, spec)

    hold = _wires_of("hold", wires)
    if spec.core.cycles and hold:
        # The carrier is linear in the sample's number, so every lane has lane 0's, plus a constant.
        lane0_samples = spec.core.lanes * np.arange(time.split.beats_held) % spec.core.hold
        angles = carrier_angles(spec)[lane0_samples]
        bits = ceil_log2(angle_steps(spec))
        pipeline.flags["carrier"] = Lookups(m).read(angles, hold, bits, "carrier")

    # Digits that come out of logic, and not straight from registers, get a stage of their own.
    lanes_change_chips = time.split.beats_held > 1 and time.split.chips > 1
    if spec.schedule or spec.pulses or lanes_change_chips:
        return _registered(m, pipeline, lanes)
    return lanes


def _add_tables(
    top: Module, pipeline: Pipeline, lanes: Sequence[Lane], time: Time, spec: Spec
) -> dict[str, Column]:
    """Return the value of each table in each lane, one stage later."""
    top.submodules.tables = m = described("Terms: those of f, each a function of a few bits.")
    lookups = Lookups(m)
    member_digits = _row_and_col_digits(lookups, lanes[0], spec)
    lanes = [lane | member_digits for lane in lanes]
    tables = planned_tables(spec, time)
    columns = {}
    for k, table in enumerate(tables):
        name = f"term{k}" if len(tables) > 1 else "phase_sum"
        columns[name] = _column(lookups, table, lanes, spec.code.q, name)
    return pipeline.stage(m, columns)


def _add_sum(top: Module, pipeline: Pipeline, terms: dict[str, Column], spec: Spec) -> Column:
    """Return each lane's sum of the terms, mod q."""
    q = spec.code.q
    top.submodules.adder_tree = m = described(f"Sum: an adder tree, mod {q}.")
    # With wide adders mod q, a solver takes minutes to show that their order does not matter. So
    # the command's phase, which is the first term, is added last, as in the proof's formula.
    has_wide_adders = q > 16 and not is_power_of_two(q)
    if has_wide_adders and len(terms) > 2 and not spec.core.trigger:
        pipeline.flags["phase"] = terms.pop("term0")[0]
        total = adder_tree(m, pipeline, terms, q)
        terms = {"total": total, "phase": [pipeline.flags.pop("phase")] * len(total)}
    return adder_tree(m, pipeline, terms, q)


def _add_carrier(top: Module, pipeline: Pipeline, phases: Column, spec: Spec) -> Column:
    """Return each lane's phase plus its carrier, one stage later, in steps of the angle."""
    steps = angle_steps(spec)
    top.submodules.carrier = m = described(
        f"Carrier: its angle is added, with {steps} steps to a turn."
    )
    lookups = Lookups(m)
    angle_of_phase = np.arange(spec.code.q) * (steps // spec.code.q)
    scaled_wires = {
        id(phase): lookups.read(angle_of_phase, [phase], ceil_log2(steps), name)
        for name, phase in distinct_lanes("scaled_phase", phases).items()
    }
    scaled = [
        int(angle_of_phase[phase]) if isinstance(phase, int) else scaled_wires[id(phase)]
        for phase in phases
    ]
    lane0_carrier = [pipeline.flags.pop("carrier", 0)] * len(phases)
    lane_offsets = np.resize(carrier_angles(spec), len(phases)).tolist()
    angles = lane_sums(m, [scaled, lane0_carrier, lane_offsets], steps, "angle")
    return pipeline.stage(m, {"angle": angles})["angle"]


def _wires_of(name: str, wires: Mapping[Digit, Value]) -> list[Value]:
    """Return the wire of the digit with this name as a list, which is empty if there is none."""
    return [wire for digit, wire in wires.items() if digit.of == name]


def _lanes(lookups: Lookups, wires: Mapping[Digit, Value], time: Time, spec: Spec) -> list[Lane]:
    """Return each lane's digits: those that all lanes share, and its own fixed ones."""
    shared = {digit: wire for digit, wire in wires.items() if digit.of not in ("member", "hold")}
    if spec.schedule:
        shared |= _scheduled_member(lookups, _wires_of("member", wires), spec)

    hold = _wires_of("hold", wires)
    built: dict[tuple[Digit, tuple[int, ...]], Value] = {}  # lanes with equal values share a table
    lanes = []
    for lane in range(spec.core.lanes):
        chips = [split(chip, time.fixed) for chip in lane_chips(spec, lane)]
        own: Lane = {}
        for digit in time.fixed:
            values = tuple(chip[digit] for chip in chips)  # for each value of the hold
            if len(set(values)) == 1:
                own[digit] = values[0]
                continue
            if (digit, values) not in built:
                name = f"{_name(digit)}_lane{lane}"
                built[digit, values] = lookups.read(values, hold, ceil_log2(digit.radix), name)
            own[digit] = built[digit, values]
        lanes.append(shared | own)
    return lanes


def _scheduled_member(lookups: Lookups, member: Sequence[Value], spec: Spec) -> Lane:
    """Return the row, col and phase rotation that the schedule has at the place `member`."""
    digits = [
        Digit("row", 0, spec.code.size),
        Digit("col", 0, spec.code.size),
        Digit("rotation", 0, spec.code.q),
    ]
    return {
        digit: lookups.read(values.squeeze(), member, ceil_log2(digit.radix), f"member_{digit.of}")
        for digit, values in zip(digits, played_members(spec).T)
    }


def _name(digit: Digit) -> str:
    """Return a digit's name in the HDL. A digit of t has the name that it has in the formula."""
    if digit.of != "t":
        return digit.of
    letter = "x" if digit.radix == 2 else "y"
    return f"{letter}{digit.position}"


def _registered(m: Module, pipeline: Pipeline, lanes: Sequence[Lane]) -> list[Lane]:
    """Return each lane's digits, one stage later."""
    digits = list(lanes[0])
    columns = {_name(digit): [lane[digit] for lane in lanes] for digit in digits}
    late = pipeline.stage(m, columns)
    return [{digit: late[_name(digit)][k] for digit in digits} for k in range(len(lanes))]


def _row_and_col_digits(lookups: Lookups, lane: Lane, spec: Spec) -> Lane:
    """Return the prime digits of row and col. Where N is a power of two, these are their bits."""
    size = spec.code.size
    wires = {}
    for name in ("row", "col"):
        whole = Digit(name, 0, size)
        if whole not in lane:  # with a trigger it is a constant, and already in the tables
            continue
        digits = index_digits(spec.code, name)
        for digit in digits:
            values = [split(index, digits)[digit] for index in range(size)]
            wire_name = f"{name}_digit{digit.position}"
            wires[digit] = lookups.read(values, [lane[whole]], ceil_log2(digit.radix), wire_name)
    return wires


def _column(lookups: Lookups, table: Table, lanes: Sequence[Lane], q: int, name: str) -> Column:
    """Return one table's value in each lane. Lanes that need the same logic share it."""
    built: dict[object, Value] = {}
    column: Column = []
    for number, lane in enumerate(lanes):
        constants = {digit: lane[digit] for digit in table.digits if isinstance(lane[digit], int)}
        own = table.given(constants)
        own = Table.of(own.digits, own.values)  # this drops the digits that no longer matter
        indices = [lane[digit] for digit in own.digits]
        if not indices:
            column.append(int(own.values))
            continue
        key = (own.values.tobytes(), *map(id, indices))
        if key not in built:
            wire_name = f"{name}_lane{number}" if number else name
            built[key] = lookups.read(own.values, indices, ceil_log2(q), wire_name)
        column.append(built[key])
    return column
