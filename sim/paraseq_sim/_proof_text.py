"""Fills in `templates/proof.v.j2`."""

import math
from typing import Any

import numpy as np

from paraseq import Spec, constellation
from paraseq_hdl._cores import make_core
from paraseq_hdl._templates import render

from ._formula import Statement, Wire
from ._generator_model import GeneratorModel, bits


def probes(spec: Spec) -> dict[str, str]:
    """The registers that the lemmas speak of, and their names in the flattened core."""
    slices = make_core(spec)._counter.slices
    names = [f"commands.{name}" for name in ("full", "held", "run", "active")]
    names += ["counter.count", "counter.carry", "counter.last"] * bool(slices)
    names += [f"counter.full{k}" for k in range(1, len(slices))]
    return {name.split(".")[1]: f"{spec.name}__core_0.{name}" for name in names}


def proof_text(spec: Spec, latency: int, widths: dict[str, int]) -> str:
    """`widths` gives the bits of each port of the opened core."""
    code, lanes, model = spec.code, spec.core.lanes, GeneratorModel(spec)
    names = ["row", "col", "phase", *(f"linear{k}" for k in range(len(model.fields) - 3))]
    fields = [(name, low, n) for name, (low, n) in zip(names, model.fields) if n > 1]
    fixed = next(k for k in range(49) if math.prod(code.radices[:k]) == lanes)
    digits = [Wire(f"x{k}", radix) for k, radix in enumerate(code.radices)]
    members = spec.frame_length // code.length
    counted = digits[fixed:] + [Wire("member", members)] * (members > 1)
    one_beat = spec.frame_length == lanes
    facts: dict[str, Any] = {
        "spec": spec,
        "widths": widths,
        "fields": sorted(fields, key=lambda field: field[1]),
        "lane_digits": digits[:fixed],
        "counted": counted,
        "one_beat": one_beat,
        "depth": latency - (1 if one_beat else 2),
        "formula": _sample(spec, digits, members),
        "sample_bits": 2 * _padded(spec) if spec.core.output == "iq" else bits(code.q),
        "counter": make_core(spec)._counter,
    }
    return render("proof.v", "paraseq_sim", **facts)


def _padded(spec: Spec) -> int:
    return -(-spec.core.iq_bits // 8) * 8


def _sample(spec: Spec, digits: list[Wire], members: int) -> list[str]:
    """The lines that give `sample` from the command's fields and the digits of t."""
    code, q, text = spec.code, spec.code.q, Statement(spec.code.q)
    row, col, terms = Wire("row", code.size), Wire("col", code.size), ["phase"]
    if code.size == 1:
        row = col = text.wire("0", 1)
    if spec.schedule:
        member = Wire("member", members) if members > 1 else text.wire("0", 1)
        played = [(s.row, s.col, s.phase % q) for s in spec.schedule for _ in range(s.repeat)]
        row, col, turn = (
            text.lookup(values, [member], radix)
            for values, radix in zip(np.transpose(played), (code.size, code.size, q))
        )
        terms.append(turn.name)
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
    return [*text.lines, f"assign sample = {sample};"]
