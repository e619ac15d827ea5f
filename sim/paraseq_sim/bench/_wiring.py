"""Fits the ports that the user names to those that the design has, and to the values on them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from paraseq import InputError
from paraseq.support import integer

from ..models import Model, Values
from ..runner import Design
from ._plain import PlainPorts, has_col, port_roles

_LIKELY = {
    "clock": r"cl(oc)?k",
    "reset": r"re?se?t|clr|clear",
    "start": r"start|trig|(^|_)go($|_)",
    "enable": r"(^|_)(ce|en|ena|enable|stb|strobe)($|_)|va?li?d",
    "valid": r"va?li?d|stb|strobe|(^|_)dv($|_)",
}


class Field(NamedTuple):
    """Where one value lies in the bits of some ports, counted from the lowest of the first."""

    low: int
    width: int


@dataclass
class Wiring:
    """All that the tests need to know of a core without AXI ports."""

    widths: dict[str, int]
    inputs: list[str]  # all but the clock
    clock: str
    reset: str
    reset_low: bool
    enable: str | None
    valid: str | None
    start: str | None
    data: list[str]
    data_fields: list[Field]
    sample: list[str]
    sample_fields: list[Field]
    tie: dict[str, int]
    undriven: list[str]
    integers: list[str]
    latency: int
    row: int
    cols: list[int]
    then: str | None
    amplitude: int | None

    @property
    def outputs(self) -> list[str]:
        return [*self.data, self.valid] if self.valid else self.data


def wire(ports: PlainPorts, design: Design, model: Model) -> Wiring:
    roles: dict[str, list[str]] = defaultdict(list)
    for role, given in port_roles(ports):
        name, way = design.spelling(given), "output" if role in ("data", "valid") else "input"
        port = design.ports.get(name)
        taken = any(name in names for names in roles.values())
        if port is None or port.direction not in (way, "inout") or taken:
            raise InputError(f"{design.top} has no {way} {given}. {port_help(design, ports)}", role)
        if not port.width or (port.width > 1 and role not in ("data", "sample", "tie")):
            fault = f"has {port.width} bits, not 1" if port.width else "is a record or an array"
            raise InputError(f"{given} {fault}. {port_help(design, ports)}", role)
        roles[role].append(name)
    widths = {name: port.width for name, port in design.ports.items()}
    layout = model.plain_layout(ports.col if has_col(ports) else None, ports.amplitude)
    for role in {"start", "then", "amplitude", "sample", "row"} - set(layout.takes):
        if getattr(ports, role):
            raise InputError(f"it does not apply to this {model.spec.core.kind}", role)
    if layout.sample.number and not ports.sample:
        raise InputError(f"name the input of the correlator. {port_help(design, ports)}", "sample")
    inputs = [name for name, port in design.ports.items() if port.direction == "input"]
    driven = [
        name for role, names in roles.items() if role not in ("data", "valid") for name in names
    ]
    undriven = [name for name in inputs if name not in driven and widths[name]]
    return Wiring(
        widths=widths,
        inputs=[name for name in (*driven, *undriven) if name != roles["clock"][0]],
        clock=roles["clock"][0],
        reset=roles["reset"][0],
        reset_low=ports.reset_low,
        enable=next(iter(roles["enable"]), None),
        valid=next(iter(roles["valid"]), None),
        start=next(iter(roles["start"]), None),
        data=roles["data"],
        data_fields=_fields("data", roles["data"], widths, layout.data),
        sample=roles["sample"],
        sample_fields=_fields("sample", roles["sample"], widths, layout.sample),
        tie=checked_ties(ports.tie, design),
        undriven=undriven,
        integers=[name for name, port in design.ports.items() if port.is_integer],
        latency=ports.latency,
        row=integer(ports.row, "row", 0, model.spec.code.size - 1),
        cols=layout.cols,
        then=ports.then,
        amplitude=ports.amplitude,
    )


def checked_ties(ties: Mapping[str, int], design: Design) -> dict[str, int]:
    checked = {}
    for given, value in ties.items():
        port = design.ports.get(name := design.spelling(given))
        if port is None or port.direction == "output":
            raise InputError(f"{design.top} has no input {given}. {port_help(design)}", "tie")
        size = 1 << port.width
        checked[name] = integer(value, f"tie {given}", -size // 2, size - 1) % size
    return checked


def _fields(
    role: str, names: Sequence[str], widths: Mapping[str, int], values: Values
) -> list[Field]:
    sizes, count = [widths[name] for name in names], values.number
    total = sum(sizes)
    if len(names) == count and min(sizes, default=64) >= values.least_bits:
        return [Field(sum(sizes[:k]), size) for k, size in enumerate(sizes)]
    if len(names) != count:
        for step in values.steps:
            if total in (count * step, -(-count * step // 8) * 8 if values.padded else 0):
                fields = [Field(k * step, step) for k in range(count)]
                return [*fields[:-1], Field(fields[-1].low, total - fields[-1].low)]
    found = " + ".join(map(str, sizes))
    raise InputError(
        f"{', '.join(names)}: expected {values.meaning}, on a port each with {values.least_bits} "
        f"bits or more, or together in {count * values.steps[0]} bits; got {found} bits. "
        f"{values.fix}",
        role,
    )


def port_help(design: Design, ports: PlainPorts | None = None) -> str:
    """The design's ports, and flags for those that have no role yet."""

    def listing(direction: str) -> str:
        found = [(n, p.width) for n, p in design.ports.items() if p.direction == direction]
        return ", ".join(n if width == 1 else f"{n} ({width} bits)" for n, width in found) or "none"

    named = [(role, design.spelling(name)) for role, name in (port_roles(ports) if ports else ())]
    roles = {name: role for role, name in named if name in design.ports}
    flags = []
    for name, port in design.ports.items():
        if name in roles:
            continue
        choices = ["valid"] if port.direction == "output" else ["clock", "reset", "start", "enable"]
        fitting = (
            r for r in choices if r not in roles.values() and re.search(_LIKELY[r], name, re.I)
        )
        if role := next(fitting, None) if port.width == 1 else None:
            roles[name] = role
            low = role == "reset" and re.search(r"(?i)^n|[t_][nb](_i)?$", name)
            flags.append(f"--{role} {name}{' --reset-low' if low else ''}")
        elif port.direction == "input":
            flags.append(f"--tie {name}=0")
        elif "data" not in roles.values():
            roles[name] = "data"
            flags.append(f"--data {name}")
    text = f"Its inputs: {listing('input')}. Its outputs: {listing('output')}."
    return f"{text} Perhaps: {' '.join(flags)}" if flags else text
