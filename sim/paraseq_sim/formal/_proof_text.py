# amaranth: UnusedElaboratable=no
"""Fills in `templates/proof.v.j2`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from paraseq import Spec, constellation
from paraseq.spec import lane_split, movable_path, movable_radix
from paraseq.support import to_digits
from paraseq_hdl.blocks import (
    Counter,
    adds_phase_last,
    counter_radices,
    gap_beats,
    has_output_register,
    pulse_radices,
    rom_stages,
)
from paraseq_hdl.netlist import free_name
from paraseq_hdl.tools import render

from ..folders import Built
from ..models import GeneratorModel, bits, make_model
from ._formula import Statement, Wire, shape_of, width
from ._programmable_formula import configuration_fields, programmed


def _counter(digits: Sequence[Wire], version: int) -> Counter:
    """One like the core's, whose slices the lemmas speak of."""
    radices = [digit.radix for digit in digits]
    return Counter(counter_radices(radices) if version > 1 else radices)


def _time_radices(spec: Spec) -> tuple[int, ...]:
    if make_model(spec).loads_codes:
        return (movable_radix(spec.code.size),) * len(movable_path(spec.code))
    return shape_of(spec.code).radices


def _counted(spec: Spec) -> list[Wire]:
    """The digits of a beat's number within a member, with a schedule's member on top."""
    radices = _time_radices(spec)
    split = lane_split(radices, spec.core.lanes, spec.core.hold)
    digits = [Wire("held", split.beats_held), Wire("rest", split.rest)]
    digits += [Wire(f"x{k}", radices[k]) for k in range(split.digits, len(radices))]
    digits.append(Wire("member", sum(segment.repeat for segment in spec.schedule)))
    return [digit for digit in digits if digit.radix > 1]


def _pulse_digits(spec: Spec) -> list[Wire]:
    radices = pulse_radices(spec.pulses, spec.code.size) if spec.pulses else []
    return [Wire(f"p{k}", radix) for k, radix in enumerate(radices)]


def _time(text: Statement, spec: Spec) -> list[Wire]:
    """The digits of t, from the lane and the counted digits."""
    radices, counted = _time_radices(spec), _counted(spec)
    lowest = [digit for digit in counted if digit.name in ("held", "rest")]
    upper = [digit for digit in counted if digit.name.startswith("x")]
    low = radices[: len(radices) - len(upper)]
    sample, digits = text.number([Wire("lane", spec.core.lanes), *lowest]), []
    size = width(max(sample.radix, 2)) + 1
    for k, radix in enumerate(low):
        weight = spec.core.hold * math.prod(low[:k])
        digits.append(text.wire(f"{sample.name} / {size}'d{weight} % {size}'d{radix}", radix))
    return digits + upper


def _pulse_col(text: Statement, spec: Spec, order: str) -> Wire:
    size, digits = spec.code.size, _pulse_digits(spec)
    terms = ["0"]
    for digit in digits[: 1 if order == "cyclic" else None] if size > 1 else ():
        sums = [sum(to_digits(n, [size] * 17)) % size for n in range(digit.radix)]
        terms.append(text.lookup(sums, [digit], size).name)
    total = text.wire(" + ".join(terms), size * len(terms))
    return text.wire(f"{total.name} % {width(total.radix) + 1}'d{size}", size)


def _depth(built: Built) -> int:
    """The stages between the counter and the skid buffer."""
    spec = built.spec
    return built.latency - (1 if _one_beat(spec) else 2) - _output_register(built)


def _one_beat(spec: Spec) -> bool:
    return make_model(spec).loads_codes or spec.frame_length == spec.core.lanes


def _output_register(built: Built) -> bool:
    return built.format > 1 and has_output_register(built.spec)


def _rom_stages(built: Built) -> int:
    """Of a phase ROM whose address the lemmas speak of, so that the solver meets few copies of it.

    With several lanes, the addresses have no fixed names.
    """
    return rom_stages(built.spec) if built.format > 1 and built.spec.core.lanes == 1 else 0


def probes(built: Built) -> dict[str, list[str]]:
    """The registers that the lemmas speak of, each as the nets that it is made of, lowest first."""
    spec, version = built.spec, built.format
    counted, programmable = _counted(spec), make_model(spec).loads_codes
    counter = _counter(counted, version)
    ripples = range(1, len(counter.slices) if counter.stride else 0)
    if version == 1:
        names = [f"commands.{name}" for name in ("full", "held", "run", "active", "last")]
        names += ["counter.count", "counter.carry"] if counter.slices else []
        names += [f"counter.full{k}" for k in ripples]
        names += ["registers.fields", "setting", "empty"] if programmable else []
        names += ["upper_full"] if programmable and len(counted) > 1 else []
        return {name.split(".")[-1]: [f"{spec.name}__core_0.{name}"] for name in names}

    fields = [name for name, _, _ in _fields(spec)]
    found = {"full": ["waiting"], "run": ["run"], "active": fields}
    found |= {"advance": ["advance"], "holding": ["holding"]}
    found["held"] = [f"waiting_{name}" for name in fields]
    for name, digits in (("count", counted), ("pulse", _pulse_digits(spec))):
        found |= _counter_probes(name, _counter(digits, version), programmable)
    if not programmable and (counted or _pulse_digits(spec)):
        found["was_reset"] = ["was_reset"]
    address = f"stage{_depth(built) - _rom_stages(built)}"
    if _rom_stages(built):
        found["rom_phase"] = [f"{address}_phase_sum"]
    if spec.pulses and gap_beats(spec):
        found |= {"silent": ["silent"], "gap": ["gap"], "rom_silent": [f"{address}_silent"]}
    if programmable:
        commit, stages, *others = configuration_fields(spec)
        found["fields"] = [f"written_{name}" for name in (commit, stages, *others)]
        found["setting"] = [f"active_{name}" for name in others]
        found["stage_used"] = ["stage_used"]
        if len(counted) > 1:
            found["upper_full"] = ["upper_full"]
    return {key: [free_name(net, spec.name) for net in nets] for key, nets in found.items()}


def _counter_probes(name: str, counter: Counter, programmable: bool) -> dict[str, list[str]]:
    """A programmable core finds its own last beat, and so may drop the top of the ripple."""
    slices, prefix = len(counter.slices), "" if name == "count" else f"{name}_"
    found = {"count": name, "last": "frame_last" if programmable else f"{name}_last"}
    if slices > 1:
        found["carry"] = f"{name}_carry"
    if counter.stride:
        drops = programmable and not counter.slices[-1].wraps_on_flag
        found |= {f"full{k}": f"{name}_full{k}" for k in range(1, slices - drops)}
    return {prefix + key: [net] for key, net in found.items()} if slices else {}


def _fields(spec: Spec) -> list[tuple[str, int, int]]:
    """The name, the lowest bit and the range of each field of a command that is read."""
    fields = GeneratorModel(spec).fields
    names = ["row", "col", "phase", *(f"linear{k}" for k in range(len(fields) - 3))]
    read = [(name, low, n) for name, (low, n) in zip(names, fields) if n > 1]
    return sorted(read, key=lambda field: field[1])


def proof_text(built: Built, widths: dict[str, int], inputs: list[str]) -> str:
    """`widths` gives the bits of each port of the opened core, and `inputs` its AXI inputs."""
    spec, code = built.spec, built.spec.code
    counted, pulse_digits = _counted(spec), _pulse_digits(spec)
    programmable = make_model(spec).loads_codes
    facts: dict[str, Any] = {
        "spec": spec,
        "widths": widths,
        "fields": _fields(spec),
        "skid": built.format > 1,
        "lane_digits": len(_time_radices(spec)) - len(counted),
        "pulse_digits": pulse_digits,
        "pulse_counter": _counter(pulse_digits, built.format),
        "gap": gap_beats(spec) if spec.pulses else 0,
        "counted": counted,
        "one_beat": _one_beat(spec),
        "depth": _depth(built),
        "output_register": _output_register(built),
        "rom_stages": _rom_stages(built),
        "formula": _sample(built),
        "sample_bits": 2 * _padded(spec) if spec.core.output == "iq" else bits(code.q),
        "counter": _counter(counted, built.format),
        "inputs": inputs,
        "setting": configuration_fields(spec) if programmable else None,
    }
    return render(__package__, "proof.v", **facts)


def _padded(spec: Spec) -> int:
    return -(-spec.core.iq_bits // 8) * 8


def _sample(built: Built) -> list[str]:
    """The lines that give `sample` from the command's fields and the digits of t."""
    spec, late = built.spec, _rom_stages(built) > 0
    code, q, text = spec.code, spec.code.q, Statement(spec.code.q)
    row, col, terms = Wire("row", code.size), Wire("col", code.size), ["phase"]
    if code.size == 1:
        row = col = text.wire("0", 1)
    digits = _time(text, spec)
    if spec.pulses:
        col = _pulse_col(text, spec, spec.pulses.order)
    if spec.schedule:
        played = [(s.row, s.col, s.phase % q) for s in spec.schedule for _ in range(s.repeat)]
        member = Wire("member", len(played)) if len(played) > 1 else text.wire("0", 1)
        row, col, rotation = (
            text.lookup(values, [member], radix)
            for values, radix in zip(np.transpose(played), (code.size, code.size, q))
        )
        terms.append(rotation.name)
    legal = "1"
    if make_model(spec).loads_codes:
        terms, legal = programmed(text, spec, digits)
    else:
        terms.append(text.f(code, row, col, digits))
    if spec.core.payload:
        terms += [text.product(Wire(f"linear{k}", q), x) for k, x in enumerate(digits)]
    if built.format > 1 and adds_phase_last(q) and terms[0] == "phase":
        terms.append(terms.pop(0))
    sample = text.total(terms)
    if spec.core.output == "iq":
        size = 1 << _padded(spec)
        i, j = (
            text.lookup(axis % size, [Wire("late_phase" if late else sample, q)], size).name
            for axis in constellation(q, spec.core.iq_bits).T
        )
        if late:
            text.lines.append(f"assign late_sample = {{{j}, {i}}};")
        else:
            sample = f"{{{j}, {i}}}"
    return [*text.lines, f"assign sample = {sample};", f"assign legal = {legal};"]
