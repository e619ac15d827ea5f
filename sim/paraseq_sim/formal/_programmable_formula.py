"""A programmable core's f as plain Verilog, for the proof: its configuration is an input."""

import math

from paraseq import Spec
from paraseq.spec import movable_radix
from paraseq.support import prime_radices
from paraseq_hdl.blocks import register_map

from ._formula import Statement, Wire, width


def configuration_fields(spec: Spec) -> dict[str, tuple[int, int, int]]:
    """For each register: its lowest bit among them all, and the bits and number of its fields."""
    fields, low = {}, 0
    for name, register in register_map(spec).items():
        fields[name] = low, register.bits, register.count
        low += register.bits * register.count
    return fields


def programmed(text: Statement, spec: Spec, t: list[Wire]) -> tuple[list[str], str]:
    """The terms of f, and the condition that each field of the configuration is in range."""
    q, size, radix = spec.code.q, spec.code.size, movable_radix(spec.code.size)
    per_stage = round(math.log(size, radix))
    limits: list[str] = []
    m = len(t) // per_stage

    def fields(name: str, limit: int) -> list[Wire]:
        low, bits, count = configuration_fields(spec)[name]
        wires = [text.wire(f"setting[{low + k * bits} +: {bits}]", limit) for k in range(count)]
        limits.extend(f"setting[{low + k * bits} +: {bits}] < {limit}" for k in range(count))
        return wires

    def chosen(index: str, options: list[Wire]) -> str:
        cases = "".join(f"{index} == {k} ? {wire.name} : " for k, wire in enumerate(options[:-1]))
        return f"({cases}{options[-1].name})"

    (stages,), entries = fields("stages", m + 1), fields("matrices", q)
    x = [text.wire(chosen(source.name, t), radix) for source in fields("permutation", len(t))]
    stage = (text.number(x[k * per_stage :][:per_stage]).name for k in range(m))
    y = [
        "row",
        *(text.wire(f"{k} < {stages.name} ? {y} : col", size).name for k, y in enumerate(stage)),
        "col",
    ]
    terms = []
    for k in range(m + 1):
        rows = (entries[(k * size + a) * size :][:size] for a in range(size))
        entry = chosen(y[k], [text.wire(chosen(y[k + 1], row), q) for row in rows])
        terms.append(text.wire(f"{k} <= {stages.name} ? {entry} : 0", q).name)

    primes, bits = prime_radices(radix), width(radix) + 1
    places = [(math.prod(primes[:k]), prime) for k, prime in enumerate(primes)]
    digits = [text.wire(f"{d.name} / {bits}'d{a} % {bits}'d{p}", p) for d in t for a, p in places]
    terms += ["phase", fields("constant", q)[0].name]
    terms += map(text.product, fields("linear", q), digits)
    return terms, " && ".join(limits)
