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
    """`design` has been analysed in `work`.

    GHDL elaborates a copy of the entity with an empty architecture, so that its listings are short.
    """
    header, probe = entity_header(design), work / "probe.vhd"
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
    ports = {
        name: _signal(name, scalars[name], types.ports.get(name, ""), types, _direction(mode))
        for name, mode in re.findall(r"(?m)^ *[+`]-(\w+) \[port (\w+)\]", signals)
    }
    declarations = header._asdict() | {"ports": list(ports)}
    return Interface(design.top, ports, True, declarations, parameters=header.parameters)


def _direction(mode: str) -> Direction:
    return _DIRECTIONS.get(mode, "output")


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
        """The type, what it is a subtype of, and so on."""
        texts = [text]
        while (base := self._definitions.get(_mark(texts[-1]))) and base not in texts:
            texts.append(base)
        return texts

    def element(self, text: str) -> str:
        return next((t.partition(") of ")[2] for t in self.ancestry(text) if ") of " in t), "")

    def field(self, text: str, name: str) -> str:
        records = (self._fields.get(_mark(t), {}) for t in self.ancestry(text))
        return next((fields[name] for fields in records if name in fields), "")

    def net(self, name: str, text: str, direction: Direction) -> Net | None:
        """None for a type that has no bits, such as an enumeration or a real."""
        ancestry = self.ancestry(text)
        marks = [_mark(t) for t in ancestry]
        if not text or set(marks) & set(_LOGIC):
            return Net(name, 1, direction)
        for kind in {"bit", "boolean"} & set(marks):
            return Net(name, 1, direction, kind)
        ranges = (re.search(r"(?:^| )(-?\d+) (?:down)?to (-?\d+)$", t) for t in ancestry)
        if not (bounds := next(filter(None, ranges), None)):
            return None
        low, high = sorted(map(int, bounds.groups()))
        width = max(high, ~low, 0).bit_length() + (low < 0)
        return Net(name, max(width, 1), direction, marks[-2], (low, high))


def _mark(text: str) -> str:
    return text.partition(" ")[0]


def _signal(
    name: str, scalars: Sequence[_Path], text: str, types: _Types, direction: Direction
) -> Signal:
    if not scalars:
        return Signal(name)
    if not scalars[0]:
        net = types.net(name, text, direction)
        bits = tuple(Bit(net, k) for k in range(net.width)) if net else ()
        return Signal(name, bits, signed=bool(net and net.limits and net.limits[0] < 0))

    groups: dict[str, list[_Path]] = defaultdict(list)
    for step, *rest in scalars:
        groups[step].append(rest)
    if scalars[0][0].startswith("."):
        fields = {
            step[1:]: _signal(name + step, rest, types.field(text, step[1:]), types, direction)
            for step, rest in groups.items()
        }
        return Signal(name, fields=fields)
    element = types.element(text)
    elements = [
        (step[1:-1].split(","), _signal(name + step, rest, element, types, direction))
        for step, rest in groups.items()
    ]
    signed = any(re.search(r"(^|_)(signed|sfixed)$", _mark(t)) for t in types.ancestry(text))
    return _array(name, elements, signed)


def _array(name: str, elements: Sequence[tuple[list[str], Signal]], signed: bool) -> Signal:
    """Each element comes with its indices. Several dimensions are taken as arrays of arrays."""
    rows: dict[str, list[tuple[list[str], Signal]]] = defaultdict(list)
    for (index, *rest), element in elements:
        rows[index].append((rest, element))
    parts = {
        # An index of an enumeration counts by its position.
        int(index) if re.fullmatch(r"-?\d+", index) else position: (
            _array(f"{name}({index})", row, signed) if row[0][0] else row[0][1]
        )
        for position, (index, row) in enumerate(rows.items())
    }
    array, first = Signal(name, elements=parts), next(iter(parts.values()))
    is_of_bits = first.bits and not first.elements and first.bits[0].net.kind in ("logic", "bit")
    return as_vector(array, signed) if is_of_bits else array
