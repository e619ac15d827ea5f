"""What changes a VHDL object besides an assignment to its name: aliases, ports and procedures."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..tables import UNPARSED, Aliases, Node, Ref, Refs, Table, handed_note
from ._names import Scope, Symbol, arguments_of, split_name

# Standard procedures that write to every argument but their first.
_READ_PROCEDURES = ("read", "hread", "oread", "bread", "binary_read", "hex_read", "uniform")
_PRINT_PROCEDURES = ("write", "hwrite", "owrite", "bwrite")  # which change no table


class _Call(NamedTuple):
    """A procedure call, or an instance's generic map or port map."""

    name: str
    is_generic_map: bool
    passed: list[tuple[str, Refs]]  # the formal's name, or "" if it goes by place, and the actual
    line: int


class Writes:
    """Collects the writes that reach an object under another name.

    An alias or an `inout` parameter stands for another object. The key `(symbol, "behind")` is for
    whatever a symbol stands for, so that a plain assignment to the symbol reaches only that.
    """

    def __init__(self, units: Mapping[str, Sequence[Scope]]) -> None:
        self._units = units
        self._aliases = Aliases()
        self._calls: list[_Call] = []
        self._unparsed: dict[str, int] = {}  # names, with their lines
        self._outside: dict[str, int] = {}  # names that are written by their path
        self._seen: set[Node] = set()

    def apply(self, symbol: Symbol, table: Table) -> None:
        """Refuse a table that a write may reach. Call it after `connect`."""
        name = table.name.lower()
        if symbol.kind == "constant":
            return
        if writes := self._aliases.uses("write", symbol):
            table.refuse(writes[0].cause, writes[0].line)
        if name in self._unparsed and symbol.kind != "generic":
            table.refuse(UNPARSED, self._unparsed[name])
        if name in self._outside:
            table.refuse("it may be changed here, by its path", self._outside[name])
        handed = self._aliases.uses("outside", symbol)
        if handed and symbol.kind != "generic":
            table.notes.append(handed_note(table.name, handed[0]))

    def unparsed(self, statement: Node, line: int) -> bool:
        """Record the names in a statement with a syntax error. Return False if it is not new."""
        if statement in self._seen:
            return False
        self._seen.add(statement)
        for name in re.findall(r"\w+", statement.text.lower()):
            self._unparsed.setdefault(name, line)
        return True

    def assigned(self, symbol: Symbol, line: int) -> None:
        """Record a plain assignment, which changes whatever the symbol stands for."""
        self._aliases.write([Ref((symbol, "behind"))], line)

    def write(self, target: Node, scope: Scope) -> None:
        """Record an assignment to an aggregate of targets, or to a name with a path."""
        self._aliases.write(_refs(target, scope), target.line)
        if target.type != "aggregate":
            names = re.findall(r"\.\s*(\w+)", target.text.lower())
            self._outside |= dict.fromkeys(names, target.line)

    def alias(self, symbol: Symbol, target: Node, scope: Scope) -> None:
        """Record an alias. One of an external name, in `<< >>`, counts as a write to that."""
        if "<<" in target.text:
            self.write(target, scope)
        self._stands_for(symbol, _refs(target, scope))

    def _stands_for(self, symbol: Symbol, refs: Refs) -> None:
        behind = [Ref((symbol, "behind"))]
        self._aliases.assign([Ref(symbol)], behind)
        self._aliases.assign(behind, refs)

    def visit(self, node: Node, scope: Scope) -> None:
        """Record the node if it is a procedure call or an instance."""
        if node.type.endswith("procedure_call_statement"):
            name, rest = split_name(node.child(-1))
            self._call(name, False, arguments_of(rest[-1]) if rest else [], scope, node.line)
        elif node.type == "component_instantiation_statement":
            for aspect in node.all("generic_map_aspect", "port_map_aspect"):
                is_generic = aspect.type == "generic_map_aspect"
                self._call(
                    instantiated(node), is_generic, aspect.child(0).children, scope, node.line
                )

    def _call(
        self, name: str, is_generic_map: bool, associations: Sequence[Node], scope: Scope, line: int
    ) -> None:
        passed = []
        for association in associations:
            is_named = len(association.children) > 1
            formal = split_name(association.child(0))[0] if is_named else ""
            passed.append((formal, _refs(association.child(-1), scope)))
        self._calls.append(_Call(name, is_generic_map, passed, line))

    def connect(self) -> None:
        """Connect the calls with their units. Call it last: an entity may follow its instances."""
        for call in self._calls:
            units = self._units.get(call.name)
            if not units:
                self._call_outside(call)
                continue
            for place, (formal, refs) in enumerate(call.passed):
                for unit in units:
                    declared = unit.generics if call.is_generic_map else unit.ports
                    if formal:
                        self._pass(unit.symbols.get(formal), refs, call.line)
                    elif place < len(declared):
                        self._pass(declared[place], refs, call.line)

    def _call_outside(self, call: _Call) -> None:
        """Record what a procedure or an entity that is not in the text may do."""
        for place, (_, refs) in enumerate(call.passed):
            if call.name in _READ_PROCEDURES and place > 0:
                self._aliases.write(refs, call.line)
            elif call.name not in _PRINT_PROCEDURES and not call.is_generic_map:
                self._aliases.hand_out(refs, call.line, call.name)

    def _pass(self, port: Symbol | None, refs: Refs, line: int) -> None:
        if port and port.kind == "generic":
            self._aliases.write([Ref(port)], line, 0, "an instance gives it another value")
        elif port and port.mode in ("out", "buffer"):
            self._aliases.write(refs, line)
        elif port and port.mode == "inout":
            self._stands_for(port, refs)


def _refs(node: Node, scope: Scope) -> Refs:
    """Return the objects that a target or an argument names, but not those in their indices."""

    def symbol_of(part: Node) -> Symbol | None:
        return scope.symbol(split_name(part)[0]) if part.type == "name" else None

    parts = node.walk(lambda part: not symbol_of(part))
    return [Ref(symbol) for symbol in map(symbol_of, parts) if symbol]


def instantiated(instance: Node) -> str:
    """Return `rom` for `u : entity work.rom(rtl) ...`."""
    unit = instance.find("instantiated_unit", "name") or instance
    words: list[str] = re.findall(r"\w+", unit.text.lower().partition("(")[0])
    return words[-1] if words else ""


def is_statement(node: Node) -> bool:
    """Return whether it is a statement or a declaration, or stands where one should."""
    if node.type.endswith(("_statement", "_declaration", "_assignment")):
        return True
    holder = node.parent.type if node.parent else ""
    return holder.endswith(
        ("_block", "_head", "_body", "design_unit", "design_file", "_definition")
    )
