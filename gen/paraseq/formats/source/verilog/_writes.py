"""What changes a Verilog variable besides an assignment: ports, tasks, methods and `$readmemh`."""

import re
from collections.abc import Sequence

from ..tables import UNPARSED, Aliases, Node, Ref, Refs, Table, handed_note
from ._names import Names, Scope, Symbol, parts_of

_CHANGING_METHODS = {
    "delete", "insert", "pop_back", "pop_front", "push_back", "push_front", "reverse", "rsort",
    "shuffle", "sort", "putc",
}  # fmt: skip
# The first of the arguments that a system task writes to, and how many they are at most.
_SYSTEM_TASKS = {
    "$readmemh": (1, 1), "$readmemb": (1, 1), "$sreadmemh": (0, 1), "$sreadmemb": (0, 1),
    "$fread": (0, 1), "$fgets": (0, 1), "$fscanf": (2, 99), "$sscanf": (2, 99), "$cast": (0, 1),
    "$value$plusargs": (1, 1), "$sformat": (0, 1), "$swrite": (0, 1), "$deposit": (0, 1),
    "$random": (0, 1), "randomize": (0, 99),
}  # fmt: skip
_UPDATES = re.compile(r"(?!Nonblocking)\w+AssignmentExpression|\w+(in|de)crementExpression")


class Writes:
    """A port stands for what is connected to it, so a write to the port is one to that too."""

    def __init__(self, names: Names) -> None:
        self._names, self._aliases = names, Aliases()

    def apply(self, symbol: Symbol, table: Table) -> None:
        """Call it when every node has been visited."""
        for use in self._aliases.uses("write", symbol)[:1]:
            if not symbol.is_constant or use.depth < 0:
                table.refuse(use.cause, use.line)
        for use in self._aliases.uses("outside", symbol)[:1]:
            if not symbol.is_constant:
                table.notes.append(handed_note(table.name, use))

    def unparsed(self, line: int, text: str) -> None:
        for name in set(re.findall(r"[A-Za-z_]\w*", text)):
            refs = [Ref(symbol) for symbol in self._names.namesakes.get(name, ())]
            self._aliases.write(refs, line, 0, UNPARSED)

    def visit(self, node: Node, scope: Scope) -> None:
        kind = node.type
        if kind in ("AssignmentExpression", "NonblockingAssignmentExpression"):
            targets = self._names.touched(node.child(0), scope)
            self._aliases.write([Ref((x, "behind")) for x in targets], node.line)
        elif kind == "DefParamAssignment":
            name = parts_of(node.child(0))[-1]
            self._aliases.write(
                [Ref(x) for x in self._names.namesakes.get(name, ())], node.line, -1
            )
        elif kind == "ScopedName" and parts_of(node.child(-1))[0] in _CHANGING_METHODS:
            self._aliases.write(self._refs(node.child(0), scope), node.line)
        elif kind == "InvocationExpression":
            self._call(node, scope)
        elif kind == "HierarchyInstantiation" and node.marks:
            for instance in node.all("HierarchicalInstance"):
                connections = [x for x in instance.children if x.type.endswith("Connection")]
                self._connect(node.marks[0], connections, scope, node.line)
        elif kind == "PrimitiveInstantiation":
            for gate in node.all("HierarchicalInstance"):
                self._aliases.write(
                    self._refs(gate.find("OrderedPortConnection") or gate, scope), node.line
                )
        elif kind == "NetAlias":
            refs = [ref for net in node.children for ref in self._refs(net, scope)]
            for net in node.children:
                own = self._refs(net, scope)
                behind = [Ref((ref.variable, "behind")) for ref in own]
                self._aliases.assign(behind, [ref for ref in refs if ref not in own])
        elif kind.endswith(("AssignmentExpression", "crementExpression")) and _UPDATES.fullmatch(
            kind
        ):
            self._aliases.write(self._refs(node.child(0), scope), node.line)

    def _refs(self, node: Node, scope: Scope) -> Refs:
        return [Ref(symbol) for symbol in self._names.touched(node, scope)]

    def _call(self, call: Node, scope: Scope) -> None:
        name, arguments = parts_of(call.child(0))[-1], call.child(-1).children
        if name in _SYSTEM_TASKS:
            first, count = _SYSTEM_TASKS[name]
            for argument in arguments[first : first + count]:
                self._aliases.write(self._refs(argument, scope), call.line)
        elif not name.startswith("$"):
            self._connect(name, arguments, scope, call.line)

    def _connect(self, name: str, arguments: Sequence[Node], scope: Scope, line: int) -> None:
        units = self._names.units.get(name, ())
        for place, argument in enumerate(arguments):
            is_named = argument.type.startswith("Named") and len(argument.marks) > 1
            refs = self._refs(argument, scope)
            if is_named and len(argument.marks) == 2:  # `.a` is short for `.a(a)`
                refs = self._called(argument.marks[1], scope)
            if not units:
                self._aliases.hand_out(refs, line, name)
            for unit in units:
                if argument.type == "WildcardPortConnection":
                    for port in set(unit.ports) - {
                        x.marks[1] for x in arguments if len(x.marks) > 2
                    }:
                        self._pass(unit.symbols.get(port), self._called(port, scope), line)
                else:
                    ports = argument.marks[1:2] if is_named else unit.ports[place : place + 1]
                    self._pass(unit.symbols.get(ports[0]) if ports else None, refs, line)

    def _called(self, name: str, scope: Scope) -> Refs:
        return [
            Ref(x)
            for x in self._names.namesakes.get(name, ())
            if x.variable.table.scope == scope.name
        ]

    def _pass(self, port: Symbol | None, refs: Refs, line: int) -> None:
        if port and port.direction == "output":
            self._aliases.write(refs, line)
        elif port and port.direction in ("inout", "ref"):
            behind = [Ref((port, "behind"))]
            self._aliases.assign([Ref(port)], behind)
            self._aliases.assign(behind, refs)
