"""A programmable core's f as plain Verilog, for the proof: its configuration is an input."""

from collections.abc import Sequence
from typing import TypeVar

from paraseq.support import prime_radices

from ._formula import ModuleBody, Wire, multiplexer, width
from ._frame import Field, Frame

_Item = TypeVar("_Item")


def programmable_terms(body: ModuleBody, frame: Frame, t: list[Wire]) -> list[str]:
    """Return the terms of f: one matrix entry for each stage, the phases, and the linear terms."""
    q = frame.spec.code.q
    size = frame.spec.code.size
    radix = frame.radices[0]
    (stages,) = _read_register(body, frame, "stages")
    entries = _read_register(body, frame, "matrices")
    permutation = _read_register(body, frame, "permutation")
    x = [body.wire(_chosen(source.name, t), radix) for source in permutation]

    # Matrix k is read at (y[k], y[k + 1]). A stage that is not in use passes the col on.
    y = ["row"]
    for k, digits in enumerate(_groups(x, frame.digits_per_stage)):
        number = body.number(digits)
        y.append(body.wire(f"{k} < {stages.name} ? {number.name} : col", size).name)
    y.append("col")

    terms = []
    rows = _groups(entries, size)
    for k, matrix in enumerate(_groups(rows, size)):
        column = [body.wire(_chosen(y[k + 1], row), q) for row in matrix]
        entry = _chosen(y[k], column)
        terms.append(body.wire(f"{k} <= {stages.name} ? {entry} : 0", q).name)

    prime_digits = [part for digit in t for part in _prime_digits(body, digit, radix)]
    (constant,) = _read_register(body, frame, "constant")
    terms += ["phase", constant.name]
    for coefficient, digit in zip(_read_register(body, frame, "linear"), prime_digits):
        terms.append(body.product(coefficient, digit))
    return terms


def configuration_is_legal(frame: Frame) -> str:
    """Return the Verilog condition that each field of the configuration is in range."""
    names = ("stages", "matrices", "permutation", "constant", "linear")
    fields = [field for name in names for field in frame.registers[name]]
    return " && ".join(f"{_select(field)} < {field.radix}" for field in fields)


def _select(field: Field) -> str:
    return f"configuration[{field.low} +: {field.bits}]"


def _read_register(body: ModuleBody, frame: Frame, name: str) -> list[Wire]:
    """Return a wire for each field of a register."""
    return [body.wire(_select(field), field.radix) for field in frame.registers[name]]


def _chosen(index: str, options: Sequence[Wire]) -> str:
    return f"({multiplexer(index, [wire.name for wire in options])})"


def _groups(items: list[_Item], size: int) -> list[list[_Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def _prime_digits(body: ModuleBody, digit: Wire, radix: int) -> list[Wire]:
    """Split a digit into digits of prime radices, each of which has a linear coefficient."""
    bits = width(radix) + 1
    parts = []
    place = 1
    for prime in prime_radices(radix):
        parts.append(body.wire(f"{digit.name} / {bits}'d{place} % {bits}'d{prime}", prime))
        place *= prime
    return parts
