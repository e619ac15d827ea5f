"""What the names of a VHDL text stand for. Their case does not matter."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..tables import UNKNOWN_LEVEL, Levels, Node, Value, Variable


class Type(NamedTuple):
    """A type: its levels of arrays and words, and its fields if it has any."""

    levels: Levels = (UNKNOWN_LEVEL,)
    fields: "dict[str, Type] | None" = None  # of a record, or of the records in an array


UNKNOWN = Type()


@dataclass(eq=False)
class Symbol:
    """A constant, a generic, a signal or a variable."""

    variable: Variable
    type: Type = UNKNOWN
    kind: str = "signal"  # or "constant", "generic" or "variable"
    mode: str = ""  # of a port or a parameter
    constant: Value = None


@dataclass(eq=False)
class Scope:
    """A design unit, a subprogram or a block, and what it declares by lower-case name."""

    name: str = ""
    parent: "Scope | None" = None
    symbols: dict[str, Symbol] = field(default_factory=dict)
    types: dict[str, Type] = field(default_factory=dict)
    ports: list[Symbol] = field(default_factory=list)  # or parameters
    generics: list[Symbol] = field(default_factory=list)

    def symbol(self, name: str) -> Symbol | None:
        """Return the object of this name, here or in a scope round this one, or None."""
        scope = self
        while scope.parent and name not in scope.symbols:
            scope = scope.parent
        return scope.symbols.get(name)

    def type(self, name: str) -> Type | None:
        """Return the type of this name, here or in a scope round this one, or None."""
        scope = self
        while scope.parent and name not in scope.types:
            scope = scope.parent
        return scope.types.get(name)


def split_name(node: Node) -> tuple[str, list[Node]]:
    """Return `rom` and what follows it, for `rom(3)'length` or `work.tables.rom(3)`."""
    if node.type != "name":
        return node.text.lower(), []
    first, *rest = node.children or [node]
    if first.text.lower() in ("work", "ieee", "std"):
        while rest and rest[0].type == "selection":
            first, *rest = rest
    return first.text.lower().lstrip(". "), rest


def arguments_of(group: Node) -> list[Node]:
    """Return what stands between a name's brackets."""
    return group.child(0).children if group.type == "parenthesis_group" else []
