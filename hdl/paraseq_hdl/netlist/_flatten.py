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
from ._expressions import HIGH, Expr, Net, Ram, cat, const, operation, ref
from ._form import Assign, Branch, Netlist, Process, Section, Statement, conditional
from ._values import Lowering, overlaps


class _Write(NamedTuple):
    """A combinational assignment to some bits of a wire."""

    low: int  # the lowest bit of the wire that it assigns
    width: int
    condition: Expr
    value: Any  # Amaranth's right side
    start: int  # the bit of `value` that goes to bit `low`


def flatten(design: Any, ports: Sequence[Port]) -> Netlist:
    """Return the netlist of a design with one clock domain, `sync`.

    It keeps what `blocks/_signals.py` attaches to a design: a module with a `summary` starts a
    section, and a signal's attributes give its comment or make it a named constant.
    """
    flattener = _Flattener()
    netlist = flattener.netlist
    top = Module()
    top.submodules.design = design
    for port in ports:
        if port.direction == "input":
            pin = Signal(port.width, name=port.name)
            netlist.inputs.append(flattener.net_of(pin))
            top.d.comb += port.value.eq(pin)
    flattener.add(Fragment.get(top, None), netlist.sections[0])
    for port in ports:
        if port.direction == "output":
            output = Net(port.name, port.width)
            flattener.lowering.target = output
            netlist.outputs[output] = flattener.lowering.whole(port.value)
    flattener.add_resets()
    flattener.add_undriven_signals()
    return netlist


class _Flattener:
    """Adds the fragments of an elaborated design to a netlist."""

    def __init__(self) -> None:
        self._section = Section("Inputs")
        self.netlist = Netlist(sections=[self._section])
        self.lowering = Lowering(self.net_of, self._new_wire)
        self._nets: dict[int, Net] = {}  # by identity, since signals cannot be compared
        self._signals: dict[Net, Any] = {}
        self._roms: dict[tuple[int, ...], Ram] = {}
        self._ram_processes: dict[tuple[Section, Ram], Process] = {}

    def net_of(self, signal: Any) -> Net:
        """Return the net of an Amaranth signal. The first call makes it."""
        if id(signal) not in self._nets:
            net = Net(
                signal.name,
                len(signal),
                signed=signal.shape().signed and len(signal) > 1,
                comment=signal.attrs.get("comment", ""),
                keeps_name="comment" in signal.attrs,
            )
            self._nets[id(signal)] = net
            self._signals[net] = signal
        return self._nets[id(signal)]

    def add(self, fragment: Any, section: Section, name: str = "") -> None:
        """Add a fragment and its children to `section`, or to a new one if it has a summary."""
        origins = fragment.origins or ()
        summaries = [origin.summary for origin in origins if hasattr(origin, "summary")]
        if summaries:
            section = Section(summaries[0])
            self.netlist.sections.append(section)
        self._section = section
        if isinstance(fragment, MemoryInstance):
            self._add_memory(fragment, name)
        self._add_wires(fragment.statements.get("comb", ()))
        section.process.statements += self._clocked(fragment.statements.get("sync", ()))
        for child, child_name, _ in fragment.subfragments:
            self.add(child, section, child_name or name)

    def add_resets(self) -> None:
        """Reset each register to its initial value, unless it is `reset_less`."""
        for section in self.netlist.sections:
            for net in section.registers():
                if net.init is not None and not self._signals[net].reset_less:
                    section.process.resets.append(Assign(ref(net), const(net.init, net.width)))

    def add_undriven_signals(self) -> None:
        """Add the named constants, and tie each other undriven signal to its initial value."""
        netlist = self.netlist
        driven = {*netlist.inputs, *netlist.wires(), *netlist.registers()}
        in_order_of_creation = sorted(self._signals, key=lambda net: self._signals[net].duid)
        for net in in_order_of_creation:
            signal = self._signals[net]
            value = const(signal.init, net.width)
            if "constant" in signal.attrs:
                netlist.constants[net] = value.value
            elif net not in driven:
                netlist.sections[0].wires[net] = value

    def _new_wire(self, expr: Expr) -> Expr:
        net = Net(f"{self.lowering.target.name}_wide", expr.width)
        self._section.wires[net] = expr
        return ref(net)

    def _clocked(self, statements: Any) -> list[Statement]:
        """Return Amaranth's `sync` statements, which are assignments and switches, as ours."""
        result: list[Statement] = []
        for statement in statements:
            if isinstance(statement, ast.Assign):
                result += self._register_assignments(statement)
            else:
                result += conditional(
                    Branch(self.lowering.matches(statement.test, patterns), self._clocked(body))
                    for patterns, body, _ in statement.cases
                )
        return result

    def _register_assignments(self, assignment: Any) -> Iterator[Assign]:
        """Yield one assignment for each signal on the left side."""
        start = 0
        for signal, low, width in _targets(assignment.lhs, 0, len(assignment.lhs)):
            net = self.net_of(signal)
            net.init = signal.init % (1 << net.width)
            self.lowering.target = net
            yield Assign(ref(net, low, width), self.lowering.bits(assignment.rhs, start, width))
            start += width

    def _add_wires(self, statements: Any) -> None:
        """Add one wire for each signal that Amaranth's `comb` statements assign."""
        writes: dict[Net, list[_Write]] = defaultdict(list)
        self._collect_writes(statements, HIGH, writes)
        for net, own_writes in writes.items():
            self.lowering.target = net
            self._section.wires[net] = self._wire_value(net, own_writes)

    def _collect_writes(
        self, statements: Any, condition: Expr, writes: dict[Net, list[_Write]]
    ) -> None:
        """Append to `writes` the assignments of statements that run while `condition` is high."""
        for statement in statements:
            if isinstance(statement, ast.Assign):
                start = 0
                for signal, low, width in _targets(statement.lhs, 0, len(statement.lhs)):
                    write = _Write(low, width, condition, statement.rhs, start)
                    writes[self.net_of(signal)].append(write)
                    start += width
            else:
                unmatched = condition  # no earlier case has matched
                for patterns, body, _ in statement.cases:
                    matches = self.lowering.matches(statement.test, patterns)
                    self._collect_writes(body, operation("&", unmatched, matches), writes)
                    unmatched = operation("&", unmatched, operation("~", matches))

    def _wire_value(self, net: Net, writes: Sequence[_Write]) -> Expr:
        """Return one expression for all the assignments to a wire, of which the last wins.

        The wire is cut wherever an assignment begins or ends, and each piece is a chain of
        multiplexers.
        """
        edges = {0, net.width}
        for write in writes:
            edges |= {write.low, write.low + write.width}
        parts = []
        for low, high in itertools.pairwise(sorted(edges)):
            value = const(self._signals[net].init >> low, high - low)
            for write in writes:
                if write.low <= low < write.low + write.width:
                    start = write.start + low - write.low
                    written = self.lowering.bits(write.value, start, high - low)
                    value = operation("mux", write.condition, written, value)
            parts.append(value)
        return cat(parts)

    def _add_memory(self, memory: Any, name: str) -> None:
        """Add the ports of a RAM or a ROM to the current section."""
        whole = self.lowering.whole
        ram = self._ram_of(memory, name)
        process = self._process_of(ram)

        def word_at(port: Any) -> Expr:
            return Expr("word", ram.width, (whole(port._addr),), ram)

        def when_enabled(port: Any, assign: Assign) -> None:
            process.statements += conditional([Branch(whole(port._en), [assign])])

        for port in memory._write_ports:
            when_enabled(port, Assign(word_at(port), whole(port._data)))
        for port in memory._read_ports:
            net = self.net_of(port._data)
            net.name = f"{name}_word"
            if port._domain == "comb":
                self._section.wires[net] = word_at(port)
            else:
                when_enabled(port, Assign(ref(net), word_at(port)))

    def _ram_of(self, memory: Any, name: str) -> Ram:
        """Return a memory's `Ram`. ROMs with the same words share one, and are printed once."""
        width = Shape.cast(memory._data.shape).width
        words = [int(word) % (1 << width) for word in memory._data.init]
        if memory._write_ports:
            return Ram(name, width, len(words), None)
        return self._roms.setdefault((width, *words), Ram(name, width, len(words), words))

    def _process_of(self, ram: Ram) -> Process:
        """Return the current section's process for this memory. The first call makes it."""
        key = (self._section, ram)
        if key not in self._ram_processes:
            self._ram_processes[key] = Process()
            self._section.ram_processes.append(self._ram_processes[key])
        return self._ram_processes[key]


def _targets(value: Any, low: int, width: int) -> Iterator[tuple[Any, int, int]]:
    """Yield (signal, low, width) for each signal in these bits of an assignment's left side."""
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
        raise NotImplementedError(
            f"the netlist cannot assign to {value!r}; assign to signals, slices or a Cat of those"
        )
