"""The ports of a VHDL top, as GHDL elaborates them."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from paraseq_hdl.tools import render

from ..runner import CompileError, Design, ghdl
from ._signals import Bit, Direction, Interface, Net, Signal, as_vector
from ._vhdl_header import entity_header

_DIRECTIONS: dict[str, Direction] = {"in": "input", "inout": "inout"}
_LOGIC = ("std_ulogic", "std_logic")
_Path = Sequence[str]  # the selections that lead to a scalar, such as ["(1)", ".re", "(15)"]


def vhdl_interface(design: Design, work: Path) -> Interface:
    """Return the ports of the top of a design that has been analysed in `work`.

    GHDL elaborates a copy of the entity with an empty architecture, so that its listings are short.
    """
    header = entity_header(design)
    probe = work / "probe.vhd"
    probe.write_text(render(__package__, "probe.vhd", **header._asdict()), "latin-1")
    ghdl(design, work, "-a", str(probe))
    generics = [f"-g{name}={value}" for name, value in header.parameters.items()]

    def listing(*options: str) -> str:
        quiet = "--stop-time=0ns", "--assert-level=none"
        return ghdl(design, work, "-r", "paraseq_probe", *generics, *quiet, *options)

    signals = listing("--disp-tree=port", "--disp-signals-map")
    types = _Types("")
    with contextlib.suppress(CompileError):  # without it, ports of std_logic still work
        types = _Types(listing("--dump-rti"))

    scalars: dict[str, list[_Path]] = defaultdict(list)
    for port, rest in re.findall(r"(?m)^\.\w+\(empty\)\.(\w+)(\S*): ", signals):
        scalars[port].append(re.findall(r"\.\w+|\([^)]*\)", rest))
    ports = {}
    for name, mode in re.findall(r"(?m)^ *[+`]-(\w+) \[port (\w+)\]", signals):
        direction = _DIRECTIONS.get(mode, "output")
        ports[name] = _signal(name, scalars[name], types.ports.get(name, ""), types, direction)
    declarations = header._asdict() | {"ports": list(ports)}
    return Interface(
        design.top, ports, is_vhdl=True, declarations=declarations, parameters=header.parameters
    )


class _Types:
    """GHDL's run-time type information. A type is its text, such as "integer range 0 to 3"."""

    def __init__(self, dump: str) -> None:
        self.ports = dict(re.findall(r"ghdl_rtik_port,[^;]*; (\w+): (.*?) :=", dump))
        self._definitions: dict[str, str] = {}
        self._fields: dict[str, dict[str, str]] = defaultdict(dict)
        record = ""
        for line in dump.splitlines():
            if found := re.search(r"ghdl_rtik_(?:sub)?type_[^:]*: (\w+) is (.*)", line):
                record = found[1]
                self._definitions[found[1]] = found[2]
            elif found := re.search(r"ghdl_rtik_element: (\w+): (.*)", line):
                self._fields[record][found[1]] = found[2]

    def ancestry(self, text: str) -> list[str]:
        """Return the type, what it is a subtype of, and so on."""
        texts = [text]
        while True:
            base = self._definitions.get(_mark(texts[-1]))
            if not base or base in texts:
                return texts
            texts.append(base)

    def element(self, text: str) -> str:
        """Return the type of an array's elements, or "" if it is not known."""
        for ancestor in self.ancestry(text):
            _, found, element = ancestor.partition(") of ")
            if found:
                return element
        return ""

    def field(self, text: str, name: str) -> str:
        """Return the type of a record's field, or "" if it is not known."""
        for ancestor in self.ancestry(text):
            fields = self._fields.get(_mark(ancestor), {})
            if name in fields:
                return fields[name]
        return ""

    def is_signed(self, text: str) -> bool:
        marks = [_mark(ancestor) for ancestor in self.ancestry(text)]
        return any(re.search(r"(^|_)(signed|sfixed)$", mark) for mark in marks)

    def net(self, name: str, text: str, direction: Direction) -> Net | None:
        """Return the net for a scalar, or None if it has no bits, as an enumeration or a real."""
        ancestry = self.ancestry(text)
        marks = [_mark(ancestor) for ancestor in ancestry]
        if not text or set(marks) & set(_LOGIC):
            return Net(name, 1, direction)
        for kind in ("bit", "boolean"):
            if kind in marks:
                return Net(name, 1, direction, kind)
        for ancestor in ancestry:
            if bounds := re.search(r"(?:^| )(-?\d+) (?:down)?to (-?\d+)$", ancestor):
                low, high = sorted(map(int, bounds.groups()))
                base_type = marks[-2]  # the last of the ancestry is that type's own range
                return Net(name, _integer_width(low, high), direction, base_type, (low, high))
        return None


def _integer_width(low: int, high: int) -> int:
    """Return the bits for an integer of this range: in two's complement, if it can be negative."""
    if low < 0:
        return max(high, -low - 1).bit_length() + 1
    return max(high.bit_length(), 1)


def _mark(text: str) -> str:
    """Return the type mark: the name with which a type's text starts."""
    return text.partition(" ")[0]


def _signal(
    name: str, scalars: Sequence[_Path], text: str, types: _Types, direction: Direction
) -> Signal:
    """Return the signal of type `text`, from the paths to each of its scalars."""
    if not scalars:
        return Signal(name)
    first_path = scalars[0]
    if not first_path:  # it is a scalar itself
        net = types.net(name, text, direction)
        if net is None:
            return Signal(name)
        bits = tuple(Bit(net, k) for k in range(net.width))
        return Signal(name, bits, signed=net.limits is not None and net.limits[0] < 0)

    groups: dict[str, list[_Path]] = defaultdict(list)
    for step, *rest in scalars:
        groups[step].append(rest)

    if first_path[0].startswith("."):
        fields = {}
        for step, paths in groups.items():
            field = step.removeprefix(".")
            fields[field] = _signal(name + step, paths, types.field(text, field), types, direction)
        return Signal(name, fields=fields)

    element_type = types.element(text)
    elements = []
    for step, paths in groups.items():
        indices = step[1:-1].split(",")
        elements.append((indices, _signal(name + step, paths, element_type, types, direction)))
    return _array(name, elements, types.is_signed(text))


def _array(name: str, elements: Sequence[tuple[list[str], Signal]], signed: bool) -> Signal:
    """Return an array of elements, each of which comes with its indices.

    Several dimensions are taken as arrays of arrays.
    """
    rows: dict[str, list[tuple[list[str], Signal]]] = defaultdict(list)
    for (index, *inner_indices), element in elements:
        rows[index].append((inner_indices, element))

    parts = {}
    for position, (index, row) in enumerate(rows.items()):
        # An index of an enumeration counts by its position.
        key = int(index) if re.fullmatch(r"-?\d+", index) else position
        inner_indices, element = row[0]
        parts[key] = _array(f"{name}({index})", row, signed) if inner_indices else element

    array = Signal(name, elements=parts)
    first = next(iter(parts.values()))
    is_of_bits = first.bits and not first.elements and first.bits[0].net.kind in ("logic", "bit")
    return as_vector(array, signed) if is_of_bits else array
