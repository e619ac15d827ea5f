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


class Writes:
    """Collects the writes that reach a variable under another name.

    A port stands for what is connected to it. The key `(symbol, "behind")` is for whatever a symbol
    stands for, so that a plain assignment to the symbol reaches only that.
    """

    def __init__(self, names: Names) -> None:
        self._names = names
        self._aliases = Aliases()

    def apply(self, symbol: Symbol, table: Table) -> None:
        """Refuse a table that a write may reach. Call it when every node has been visited."""
        if writes := self._aliases.uses("write", symbol):
            is_defparam = writes[0].depth < 0
            if is_defparam or not symbol.is_constant:
                table.refuse(writes[0].cause, writes[0].line)
        handed = self._aliases.uses("outside", symbol)
        if handed and not symbol.is_constant:
            table.notes.append(handed_note(table.name, handed[0]))

    def unparsed(self, line: int, text: str) -> None:
        """Record that a statement with a syntax error may change any name in it."""
        for name in set(re.findall(r"[A-Za-z_]\w*", text)):
            self._aliases.write(self._all_named(name), line, 0, UNPARSED)

    def visit(self, node: Node, scope: Scope) -> None:
        """Record what a node may write to."""
        kind = node.type
        if kind in ("AssignmentExpression", "NonblockingAssignmentExpression"):
            targets = self._names.touched(node.child(0), scope)
            self._aliases.write([Ref((target, "behind")) for target in targets], node.line)
        elif kind == "DefParamAssignment":
            self._aliases.write(self._all_named(parts_of(node.child(0))[-1]), node.line, -1)
        elif kind == "ScopedName" and parts_of(node.child(-1))[0] in _CHANGING_METHODS:
            self._aliases.write(self._refs(node.child(0), scope), node.line)
        elif kind == "InvocationExpression":
            self._call(node, scope)
        elif kind == "HierarchyInstantiation" and node.marks:
            for instance in node.all("HierarchicalInstance"):
                connections = [
                    part for part in instance.children if part.type.endswith("Connection")
                ]
                self._connect(node.marks[0], connections, scope, node.line)
        elif kind == "PrimitiveInstantiation":
            for gate in node.all("HierarchicalInstance"):
                output = gate.find("OrderedPortConnection") or gate
                self._aliases.write(self._refs(output, scope), node.line)
        elif kind == "NetAlias":
            refs = [ref for net in node.children for ref in self._refs(net, scope)]
            for net in node.children:
                own = self._refs(net, scope)
                behind = [Ref((ref.variable, "behind")) for ref in own]
                self._aliases.assign(behind, [ref for ref in refs if ref not in own])
        elif kind.endswith(
            ("AssignmentExpression", "crementExpression")
        ):  # `+=`, `++` and the like
            self._aliases.write(self._refs(node.child(0), scope), node.line)

    def _all_named(self, name: str) -> Refs:
        return [Ref(symbol) for symbol in self._names.by_name.get(name, ())]

    def _refs(self, node: Node, scope: Scope) -> Refs:
        return [Ref(symbol) for symbol in self._names.touched(node, scope)]

    def _call(self, call: Node, scope: Scope) -> None:
        name = parts_of(call.child(0))[-1]
        arguments = call.child(-1).children
        if name in _SYSTEM_TASKS:
            first, count = _SYSTEM_TASKS[name]
            for argument in arguments[first : first + count]:
                self._aliases.write(self._refs(argument, scope), call.line)
        elif not name.startswith("$"):
            self._connect(name, arguments, scope, call.line)

    def _connect(self, name: str, arguments: Sequence[Node], scope: Scope, line: int) -> None:
        """Connect the arguments of a call or an instance with the ports of that name's units."""
        units = self._names.units.get(name, ())
        for place, argument in enumerate(arguments):
            is_named = argument.type.startswith("Named") and len(argument.marks) > 1
            refs = self._refs(argument, scope)
            if is_named and len(argument.marks) == 2:  # `.a` is short for `.a(a)`
                refs = self._named_in(argument.marks[1], scope)
            if not units:
                self._aliases.hand_out(refs, line, name)
            for unit in units:
                if argument.type == "WildcardPortConnection":
                    self._connect_wildcard(unit, arguments, scope, line)
                elif is_named:
                    self._pass(unit.symbols.get(argument.marks[1]), refs, line)
                elif place < len(unit.ports):
                    self._pass(unit.symbols.get(unit.ports[place]), refs, line)

    def _connect_wildcard(
        self, unit: Scope, arguments: Sequence[Node], scope: Scope, line: int
    ) -> None:
        """Follow `.*`, which connects each unlisted port with the variable of its name."""
        listed = {argument.marks[1] for argument in arguments if len(argument.marks) > 2}
        for port in set(unit.ports) - listed:
            self._pass(unit.symbols.get(port), self._named_in(port, scope), line)

    def _named_in(self, name: str, scope: Scope) -> Refs:
        """Return the variables of this name in the scope's module."""
        symbols = self._names.by_name.get(name, ())
        return [Ref(symbol) for symbol in symbols if symbol.variable.table.scope == scope.name]

    def _pass(self, port: Symbol | None, refs: Refs, line: int) -> None:
        if port and port.direction == "output":
            self._aliases.write(refs, line)
        elif port and port.direction in ("inout", "ref"):
            behind = [Ref((port, "behind"))]
            self._aliases.assign([Ref(port)], behind)
            self._aliases.assign(behind, refs)
