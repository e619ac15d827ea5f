"""A design's ports as trees of arrays and records, and the parts of them that a user can name."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from paraseq import InputError
from paraseq.support import brief

Direction = Literal["input", "output", "inout"]

_NAME = r"[A-Za-z_][A-Za-z0-9_$]{0,200}"
_NUMBER = r"\s*(-?\d{1,9})\s*"
# One selection: a field such as .re, an index such as [3] or (3), or a range such as [7:0].
_STEP = re.compile(
    rf"\.(?P<field>{_NAME})"
    rf"|[\[(,]{_NUMBER}(?:(:|\+:|-:|to|downto){_NUMBER})?(?:[\])]|(?=,))",
    re.IGNORECASE,
)


class Net(NamedTuple):
    """What the harness connects with one assignment: a Verilog vector, or a VHDL scalar."""

    name: str  # in the harness
    width: int
    direction: Direction
    kind: str = "logic"  # or in VHDL "bit", "boolean", or the name of an integer type
    limits: tuple[int, int] | None = None  # of an integer


class Bit(NamedTuple):
    net: Net
    place: int


@dataclass(frozen=True)
class Signal:
    """A port or a part of one. A number has `bits`; an array or a record of numbers has none."""

    name: str
    bits: tuple[Bit, ...] = ()  # the lowest first
    signed: bool = False
    elements: Mapping[int, "Signal"] = field(default_factory=dict)  # from left to right
    fields: Mapping[str, "Signal"] = field(default_factory=dict)

    @property
    def direction(self) -> Direction | None:
        return next((bit.net.direction for bit in self.all_bits()), None)

    @property
    def limits(self) -> tuple[int, int] | None:
        return self.bits[0].net.limits if self.bits else None

    @property
    def width(self) -> int:
        """The bits of all its parts together."""
        return sum(len(number.bits) for number in self.numbers())

    def all_bits(self) -> Iterator[Bit]:
        for number in self.numbers():
            yield from number.bits

    def numbers(self) -> list["Signal"]:
        """Return the numbers in it: itself, its fields, or its elements by rising index."""
        if self.bits:
            return [self]
        parts = [*(self.elements[k] for k in sorted(self.elements)), *self.fields.values()]
        return [number for part in parts for number in part.numbers()]

    def without_records(self) -> list["Signal"]:
        """Return its largest parts that have no fields, which is how a message lists them."""
        if self.fields:
            parts = list(self.fields.values())
        elif any(element.without_records() != [element] for element in self.elements.values()):
            parts = [self.elements[k] for k in sorted(self.elements)]
        else:
            return [self]
        return [inner for part in parts for inner in part.without_records()]

    def description(self) -> str:
        """Return its name and its width, for a message."""
        numbers = self.numbers()
        if not numbers:
            return f"{self.name} (of a type that the bench cannot connect)"
        width = len(numbers[0].bits)
        signed = "signed " if numbers[0].signed else ""
        if len(numbers) > 1:
            return f"{self.name} ({len(numbers)} x {width} {signed}bits)"
        return self.name if width == 1 else f"{self.name} ({width} {signed}bits)"


@dataclass(frozen=True)
class Interface:
    """What the front end found of a design's top."""

    top: str
    ports: Mapping[str, Signal]
    is_vhdl: bool
    declarations: Mapping[str, object]  # what the harness's template needs to instantiate it
    error: InputError | None = None  # in the syntax, which would explain a port that is missing
    # The parameters that the simulator sets on the harness. The others are written into its text.
    parameters: Mapping[str, str] = field(default_factory=dict)

    def find(self, text: str) -> Signal | None:
        """Return the part that `text` names, such as "taps[3]", or None if the port is missing."""
        port, steps = split_name(text.lower() if self.is_vhdl else text, "")
        if port not in self.ports:
            return None
        signal = self.ports[port]
        for step in steps:
            signal = _part(signal, step)
        return signal

    def nameable(self) -> list[Signal]:
        """Return the ports, with each record split into its fields."""
        return [part for port in self.ports.values() for part in port.without_records()]


def split_name(text: str, key: str) -> tuple[str, list[re.Match[str]]]:
    """Split a name such as "o.re[3]" into its port, and each selection that follows."""
    port = re.match(_NAME, str(text))
    steps: list[re.Match[str]] = []
    if port:
        end = port.end()
        while step := _STEP.match(text, end):
            steps.append(step)
            end = step.end()
        if end == len(text):
            return port[0], steps
    raise InputError(
        f"{brief(text)} is not a Verilog identifier, or a part of one such as bus[15:0], "
        "taps(3) or o.re",
        key,
    )


def _part(signal: Signal, step: re.Match[str]) -> Signal:
    """Return the field, the element or the slice of a signal that one selection names."""
    name, first, operator, second = step.groups()
    if name:
        if name not in signal.fields:
            has = f"; it has {', '.join(signal.fields)}" if signal.fields else ""
            raise InputError(f"{signal.name} has no field {name}{has}")
        return signal.fields[name]

    selection = step[0]
    indices = list(signal.elements)
    if not indices:
        raise InputError(f"{signal.name} is no vector and no array, so it has no {selection}")
    start = int(first)
    if operator == "+:":
        end = start + int(second) - 1
    elif operator == "-:":
        end = start - int(second) + 1
    else:
        end = int(second or first)

    extent = f"{signal.name} runs from {indices[0]} to {indices[-1]}"
    if start not in indices or end not in indices:
        raise InputError(f"{extent}, without {selection}")
    if not operator:
        return signal.elements[start]
    left = indices.index(start)
    right = indices.index(end)
    if left > right and operator not in ("+:", "-:"):
        raise InputError(f"{extent}, unlike {selection}; write the range in that direction")
    chosen = indices[min(left, right) : max(left, right) + 1]
    part = Signal(signal.name + selection, elements={k: signal.elements[k] for k in chosen})
    return as_vector(part) if signal.bits else part


def as_vector(array: Signal, signed: bool = False) -> Signal:
    """Return an array of bits as one number, whose rightmost bit is the lowest."""
    bits = [bit for element in reversed(list(array.elements.values())) for bit in element.bits]
    return replace(array, bits=tuple(bits), signed=signed)
