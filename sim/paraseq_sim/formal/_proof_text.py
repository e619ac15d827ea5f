# amaranth: UnusedElaboratable=no
"""Fills in `templates/proof.v.j2`."""

import math
from typing import Any

import numpy as np

from paraseq import Spec, constellation
from paraseq.spec import movable_path, movable_radix
from paraseq_hdl.blocks import Counter, has_output_register
from paraseq_hdl.netlist import free_name
from paraseq_hdl.tools import render

from ..folders import Built
from ..models import GeneratorModel, bits, make_model
from ._formula import Statement, Wire, shape_of
from ._programmable_formula import configuration_fields, programmed


def _counter(spec: Spec) -> Counter:
    """One like the core's, whose slices the lemmas speak of."""
    return Counter([digit.radix for digit in _digits(spec)[1]])


def _digits(spec: Spec) -> tuple[list[Wire], list[Wire]]:
    """The digits of t that a lane fixes; and the others, with a schedule's member on top."""
    radices, members = shape_of(spec.code).radices, spec.frame_length // spec.code.length
    if make_model(spec).loads_codes:
        radices = (movable_radix(spec.code.size),) * len(movable_path(spec.code))
    digits = [Wire(f"x{k}", radix) for k, radix in enumerate(radices)]
    fixed = next(k for k in range(49) if math.prod(radices[:k]) == spec.core.lanes)
    return digits[:fixed], digits[fixed:] + [Wire("member", members)] * (members > 1)


def probes(spec: Spec, version: int) -> dict[str, list[str]]:
    """The registers that the lemmas speak of, each as the nets that it is made of, lowest first."""
    counter, programmable = _counter(spec), make_model(spec).loads_codes
    ripples = range(1, len(counter.slices) if counter.stride else 0)
    if version == 1:
        names = [f"commands.{name}" for name in ("full", "held", "run", "active", "last")]
        names += ["counter.count", "counter.carry"] if counter.slices else []
        names += [f"counter.full{k}" for k in ripples]
        names += ["registers.fields", "setting", "empty"] if programmable else []
        names += ["upper_full"] if programmable and len(_digits(spec)[1]) > 1 else []
        return {name.split(".")[-1]: [f"{spec.name}__core_0.{name}"] for name in names}

    fields = [name for name, _, _ in _fields(spec)]
    found = {"full": ["waiting"], "run": ["run"], "active": fields}
    found |= {"advance": ["advance"], "holding": ["holding"]}
    found["held"] = [f"waiting_{name}" for name in fields]
    if counter.slices:
        found |= {"count": ["count"], "last": ["frame_last" if programmable else "count_last"]}
    if counter.slices and not programmable:
        found["was_reset"] = ["was_reset"]
    if len(counter.slices) > 1:
        found["carry"] = ["count_carry"]
    # A programmable core finds its own last beat, and so drops the top of the ripple.
    found |= {f"full{k}": [f"count_full{k}"] for k in (ripples[:-1] if programmable else ripples)}
    if programmable:
        commit, *others = configuration_fields(spec)
        found["fields"] = [f"written_{name}" for name in (commit, *others)]
        found["setting"] = [f"written_{commit}", *(f"active_{name}" for name in others)]
        if len(_digits(spec)[1]) > 1:
            found["upper_full"] = ["upper_full"]
    return {key: [free_name(net, spec.name) for net in nets] for key, nets in found.items()}


def _fields(spec: Spec) -> list[tuple[str, int, int]]:
    """The name, the lowest bit and the range of each field of a command that is read."""
    fields = GeneratorModel(spec).fields
    names = ["row", "col", "phase", *(f"linear{k}" for k in range(len(fields) - 3))]
    read = [(name, low, n) for name, (low, n) in zip(names, fields) if n > 1]
    return sorted(read, key=lambda field: field[1])


def proof_text(built: Built, widths: dict[str, int], inputs: list[str]) -> str:
    """`widths` gives the bits of each port of the opened core, and `inputs` its AXI inputs."""
    spec, code, latency = built.spec, built.spec.code, built.latency
    fixed, counted = _digits(spec)
    programmable = make_model(spec).loads_codes
    one_beat = programmable or spec.frame_length == spec.core.lanes
    output_register = built.format > 1 and has_output_register(spec)
    facts: dict[str, Any] = {
        "spec": spec,
        "widths": widths,
        "fields": _fields(spec),
        "skid": built.format > 1,
        "lane_digits": fixed,
        "counted": counted,
        "one_beat": one_beat,
        "depth": latency - (1 if one_beat else 2) - output_register,
        "output_register": output_register,
        "formula": _sample(spec, [digit for digit in fixed + counted if digit.name != "member"]),
        "sample_bits": 2 * _padded(spec) if spec.core.output == "iq" else bits(code.q),
        "counter": _counter(spec),
        "inputs": inputs,
        "setting": configuration_fields(spec) if programmable else None,
    }
    return render(__package__, "proof.v", **facts)


def _padded(spec: Spec) -> int:
    return -(-spec.core.iq_bits // 8) * 8


def _sample(spec: Spec, digits: list[Wire]) -> list[str]:
    """The lines that give `sample` from the command's fields and the digits of t."""
    code, q, text = spec.code, spec.code.q, Statement(spec.code.q)
    row, col, terms = Wire("row", code.size), Wire("col", code.size), ["phase"]
    if code.size == 1:
        row = col = text.wire("0", 1)
    if spec.schedule:
        members = spec.frame_length // code.length
        member = Wire("member", members) if members > 1 else text.wire("0", 1)
        played = [(s.row, s.col, s.phase % q) for s in spec.schedule for _ in range(s.repeat)]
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
    sample = text.total(terms)
    if spec.core.output == "iq":
        size = 1 << _padded(spec)
        i, j = (
            text.lookup(axis % size, [Wire(sample, q)], size).name
            for axis in constellation(q, spec.core.iq_bits).T
        )
        sample = f"{{{j}, {i}}}"
    return [*text.lines, f"assign sample = {sample};", f"assign legal = {legal};"]
