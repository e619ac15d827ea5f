"""What changes a VHDL object besides an assignment to its name: aliases, ports and procedures."""

import re
from collections.abc import Mapping, Sequence

from ..tables import UNPARSED, Aliases, Node, Ref, Refs, Table, handed_note
from ._names import Scope, Symbol, arguments_of, split_name

_READS = ("read", "hread", "oread", "bread", "binary_read", "hex_read", "uniform")
_WRITES = ("write", "hwrite", "owrite", "bwrite")  # which only read the value that they print


class Writes:
    """An alias or a parameter stands for another object, so a write to it is one to that too."""

    def __init__(self, units: Mapping[str, Sequence[Scope]], symbols: Sequence[Symbol]) -> None:
        self._units, self._symbols, self._aliases = units, symbols, Aliases()
        self._calls: list[tuple[str, bool, list[tuple[str, Refs]], int]] = []
        self._unparsed: dict[str, int] = {}  # names, with their lines
        self._outside: dict[str, int] = {}  # names that are written by their path
        self._seen: set[Node] = set()

    def apply(self, symbol: Symbol, table: Table) -> None:
        name = table.name.lower()
        if symbol.kind == "constant":
            return
        for use in self._aliases.uses("write", symbol)[:1]:
            table.refuse(use.cause, use.line)
        if name in self._unparsed and symbol.kind != "generic":
            table.refuse(UNPARSED, self._unparsed[name])
        if name in self._outside:
            table.refuse("it may be changed here, by its path", self._outside[name])
        for use in self._aliases.uses("outside", symbol)[:1]:
            if symbol.kind != "generic":
                table.notes.append(handed_note(table.name, use))

    def unparsed(self, statement: Node, line: int) -> bool:
        """False if the statement has been seen before."""
        if statement in self._seen:
            return False
        self._seen.add(statement)
        for name in re.findall(r"\w+", statement.text.lower()):
            self._unparsed.setdefault(name, line)
        return True

    def assigned(self, symbol: Symbol, line: int) -> None:
        self._aliases.write([Ref((symbol, "behind"))], line)

    def write(self, target: Node, scope: Scope) -> None:
        """For an aggregate of targets, or a name with a path."""
        self._aliases.write(_refs(target, scope), target.line)
        if target.type != "aggregate":
            self._outside |= dict.fromkeys(
                re.findall(r"\.\s*(\w+)", target.text.lower()), target.line
            )

    def alias(self, symbol: Symbol, target: Node, scope: Scope) -> None:
        if "<<" in target.text:
            self.write(target, scope)
        self._stands_for(symbol, _refs(target, scope))

    def _stands_for(self, symbol: Symbol, refs: Refs) -> None:
        behind = [Ref((symbol, "behind"))]
        self._aliases.assign([Ref(symbol)], behind)
        self._aliases.assign(behind, refs)

    def visit(self, node: Node, scope: Scope) -> None:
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
        self, name: str, generic: bool, associations: Sequence[Node], scope: Scope, line: int
    ) -> None:
        passed = [
            (split_name(x.child(0))[0] if len(x.children) > 1 else "", _refs(x.child(-1), scope))
            for x in associations
        ]
        self._calls.append((name, generic, passed, line))

    def connect(self) -> None:
        """Call it at the end, since an entity may follow its instances."""
        for name, generic, passed, line in self._calls:
            units = self._units.get(name, ())
            for place, (formal, refs) in enumerate(passed):
                if not units and name in _READS and place:
                    self._aliases.write(refs, line)
                elif not units and name not in _WRITES and not generic:
                    self._aliases.hand_out(refs, line, name)
                for unit in units:
                    declared = unit.generics if generic else unit.ports
                    for port in (
                        [unit.symbols.get(formal)] if formal else declared[place : place + 1]
                    ):
                        self._pass(port, refs, line)

    def _pass(self, port: Symbol | None, refs: Refs, line: int) -> None:
        if port and port.kind == "generic":
            self._aliases.write([Ref(port)], line, 0, "an instance gives it another value")
        elif port and port.mode in ("out", "buffer"):
            self._aliases.write(refs, line)
        elif port and port.mode == "inout":
            self._stands_for(port, refs)


def _refs(node: Node, scope: Scope) -> Refs:
    """The objects that a target or an argument names. What only indexes them does not count."""

    def found(part: Node) -> Symbol | None:
        return scope.symbol(split_name(part)[0]) if part.type == "name" else None

    return [Ref(symbol) for part in node.walk(lambda x: not found(x)) if (symbol := found(part))]


def instantiated(instance: Node) -> str:
    """`rom`, for `u : entity work.rom(rtl) ...`."""
    unit = instance.find("instantiated_unit", "name") or instance
    return ["", *re.findall(r"\w+", unit.text.lower().partition("(")[0])][-1]


def is_statement(node: Node) -> bool:
    """Whether it is a statement or a declaration, or stands where one should."""
    holder = node.parent.type if node.parent else ""
    return node.type.endswith(("_statement", "_declaration", "_assignment")) or holder.endswith(
        ("_block", "_head", "_body", "design_unit", "design_file", "_definition")
    )
