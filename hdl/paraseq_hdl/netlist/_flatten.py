# amaranth: UnusedElaboratable=no
"""An Amaranth design as one netlist. This and `_values` read Amaranth 0.5's syntax tree."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from amaranth import Module, Shape, Signal
from amaranth.hdl import Fragment
from amaranth.hdl import _ast as ast
from amaranth.hdl._mem import MemoryInstance

from ..blocks import Port
from ._form import Expr, FlipFlops, Net, Netlist, Ram, cat, const, operation, ref
from ._values import Lowering, overlaps

PORTS_BLOCK = "The ports."


class _Write(NamedTuple):
    """An assignment to bits of a signal, from bit `start` of `value` on."""

    low: int
    width: int
    condition: Expr
    value: Any
    start: int


def flatten(design: Any, ports: Sequence[Port]) -> Netlist:
    """The design has one clock domain, `sync`. A module may have a `summary`."""
    flattener = _Flattener()
    netlist = flattener.netlist
    top = Module()
    top.submodules.design = design
    for port in ports:
        if port.direction == "input":
            netlist.inputs.append(flattener.net_of(pin := Signal(port.width, name=port.name)))
            top.d.comb += port.value.eq(pin)
    flattener.add(Fragment.get(top, None), PORTS_BLOCK)
    for port in ports:
        if port.direction == "output":
            flattener.lowering.name = port.name
            netlist.outputs[Net(port.name, port.width)] = flattener.lowering.whole(port.value)
    flattener.finish()
    return netlist


class _Flattener:
    def __init__(self) -> None:
        self.netlist = Netlist([], {}, blocks=[PORTS_BLOCK])
        self.lowering = Lowering(self.net_of, self._new_wire)
        self._nets: dict[int, Net] = {}  # by identity, since signals cannot be compared
        self._signals: dict[Net, Any] = {}
        self._block = PORTS_BLOCK

    def net_of(self, signal: Any) -> Net:
        if id(signal) not in self._nets:
            self._nets[id(signal)] = net = Net(signal.name, len(signal))
            self._signals[net] = signal
        return self._nets[id(signal)]

    def add(self, fragment: Any, block: str, name: str = "") -> None:
        summaries = [o.summary for o in fragment.origins or () if hasattr(o, "summary")]
        self._block = block = summaries[0] if summaries else block
        if block not in self.netlist.blocks:
            self.netlist.blocks.append(block)
        if isinstance(fragment, MemoryInstance):
            self._memory(fragment, name)
        for domain, statements in fragment.statements.items():
            writes: dict[Net, list[_Write]] = defaultdict(list)
            self._collect(statements, const(1, 1), writes)
            for net, found in writes.items():
                net.block, self.lowering.name = block, net.name
                self._drive(net, found, domain == "sync")
        for part, part_name, _ in fragment.subfragments:
            self.add(part, block, part_name or name)

    def finish(self) -> None:
        """A signal that nothing drives keeps its first value."""
        netlist = self.netlist
        driven = {*netlist.inputs, *netlist.wires, *(r.net for r in netlist.registers)}
        for net, signal in self._signals.items():
            if net not in driven:
                netlist.wires[net] = const(signal.init, net.width)

    def _new_wire(self, expr: Expr) -> Expr:
        net = Net(f"{self.lowering.name}_wide", expr.width, self._block)
        self.netlist.wires[net] = expr
        return ref(net)

    def _collect(self, statements: Any, condition: Expr, writes: dict[Net, list[_Write]]) -> None:
        for statement in statements:
            if isinstance(statement, ast.Assign):
                start = 0
                for signal, low, width in _targets(statement.lhs, 0, len(statement.lhs)):
                    write = _Write(low, width, condition, statement.rhs, start)
                    writes[self.net_of(signal)].append(write)
                    start += width
            else:
                rest = condition
                for patterns, body, _ in statement.cases:
                    matches = self.lowering.matches(statement.test, patterns)
                    self._collect(body, operation("&", rest, matches), writes)
                    rest = operation("&", rest, operation("~", matches))

    def _drive(self, net: Net, writes: Sequence[_Write], clocked: bool) -> None:
        signal = self._signals[net]
        edges = sorted({0, net.width, *(e for w in writes for e in (w.low, w.low + w.width))})
        parts = []
        for low, high in itertools.pairwise(edges):
            branches: list[tuple[Expr | None, Expr]] = []
            for write in reversed(writes):  # the last assignment wins
                if write.low <= low < write.low + write.width and write.condition != const(0, 1):
                    value = self.lowering.bits(
                        write.value, write.start + low - write.low, high - low
                    )
                    always = write.condition == const(1, 1)
                    branches.append((None if always else write.condition, value))
                    if always:
                        break
            if clocked:
                net.init, target = signal.init % (1 << net.width), ref(net, low, high - low)
                register = FlipFlops(target, not signal.reset_less, branches or [(None, target)])
                self.netlist.registers.append(register)
                continue
            value = const(signal.init >> low, high - low)
            for condition, then in reversed(branches):
                value = operation("mux", condition, then, value) if condition else then
            parts.append(value)
        if not clocked:
            self.netlist.wires[net] = cat(parts)

    def _memory(self, memory: Any, name: str) -> None:
        whole, width = self.lowering.whole, Shape.cast(memory._data.shape).width
        words = [int(word) % (1 << width) for word in memory._data.init]
        ram = Ram(name, width, words, self._block, dict(memory._attrs))
        ram.writes = [(whole(p._en), whole(p._addr), whole(p._data)) for p in memory._write_ports]
        self.netlist.rams.append(ram)
        for port in memory._read_ports:
            net, word = self.net_of(port._data), Expr("read", width, (whole(port._addr),), ram)
            net.name, net.block = f"{name}_word", self._block
            if port._domain == "comb":
                self.netlist.wires[net] = word
            else:
                self.netlist.registers.append(FlipFlops(ref(net), False, [(whole(port._en), word)]))


def _targets(value: Any, low: int, width: int) -> Iterator[tuple[Any, int, int]]:
    """The signals that these bits of an assignment's left side belong to."""
    if isinstance(value, ast.Signal):
        if width:
            yield value, low, width
    elif isinstance(value, ast.Slice):
        yield from _targets(value.value, value.start + low, width)
    elif isinstance(value, ast.Concat):
        for overlap in overlaps(value.parts, low, width):
            yield from _targets(*overlap)
    elif isinstance(value, ast.Operator) and value.operator in ("u", "s"):
        yield from _targets(value.operands[0], low, width)
    else:
        raise NotImplementedError(f"an assignment to {value!r} cannot be printed")
