"""The types and ranges that VHDL's declarations give."""

from collections.abc import Callable

from ..tables import (
    BOOL,
    FLOAT,
    UNKNOWN_LEVEL,
    Level,
    Node,
    NumberType,
    ascending,
    check_count,
    level,
    span,
)
from ._names import Scope, Type, arguments_of, split_name

_LARGEST = (1 << 31) - 1
_SCALARS = {
    "integer": NumberType(32),
    "natural": NumberType(32, False, (0, _LARGEST)),
    "positive": NumberType(32, False, (1, _LARGEST)),
    "real": FLOAT,
    **dict.fromkeys(["bit", "boolean", "std_logic", "std_ulogic"], BOOL),
}
# Whether each is signed. A plain vector may hold either kind of number.
_VECTORS = {"signed": True, "unsigned": False}
WORDS: dict[str, bool | None] = {
    **_VECTORS,
    **dict.fromkeys(["std_logic_vector", "std_ulogic_vector", "bit_vector"]),
}


class Types:
    """A type may depend on a constant's value, and a value on a type's range."""

    def __init__(self, scope: Callable[[], Scope], whole: Callable[[Node], int | None]) -> None:
        self._scope, self._whole = scope, whole

    def range(self, node: Node) -> range | None:
        """The indices of `7 downto 0`, `a'range` or an integer type."""
        if (
            node.type in ("index_constraint", "range_constraint", "association_element")
            and node.children
        ):
            return self.range(node.children[-1])
        if node.type == "simple_range":
            left, right = self._whole(node.child(0)), self._whole(node.child(-1))
            descending = "downto" in [mark.lower() for mark in node.marks]
            return None if left is None or right is None else span(left, right, descending)
        if node.type == "subtype_indication":
            return limits_of(self.subtype(node))
        name, rest = split_name(node)
        attribute = rest[0].child(0).text.lower() if len(rest) == 1 else ""
        if attribute in ("range", "reverse_range") and (
            indices := level(self.type_of(name).levels).indices
        ):
            return indices if attribute == "range" else indices[::-1]
        return limits_of(kind) if not rest and (kind := self._scope().type(name)) else None

    def type_of(self, name: str) -> Type:
        return symbol.type if (symbol := self._scope().symbol(name)) else self.named(name)

    def named(self, name: str) -> Type:
        if own := self._scope().type(name):
            return own
        if name in WORDS:  # its bits are 0 until it has a range
            return Type((Level(None, NumberType(0, WORDS[name], vector=True)), Level(number=BOOL)))
        if name.removesuffix("_vector") in _SCALARS:
            entry = Level(number=_SCALARS[name.removesuffix("_vector")])
            return Type((Level(is_array=True), entry) if name.endswith("_vector") else (entry,))
        return Type()

    def subtype(self, node: Node) -> Type:
        """The type of `unsigned(7 downto 0)` or `integer range -1 to 1`."""
        name, groups = split_name(node["type"])
        kind = self.named(name)
        levels = list(kind.levels)
        for depth, constraint in enumerate(x for group in groups for x in arguments_of(group)):
            levels += [UNKNOWN_LEVEL] * (depth + 1 - len(levels))
            if constraint.text.lower() != "open":
                levels[depth] = _constrained(levels[depth], self.range(constraint))
        if (limited := node.find("range_constraint")) and (limits := self.range(limited)):
            levels = [_integers(limits)]
        return kind._replace(levels=tuple(levels))

    def defined(self, node: Node) -> Type:
        """The type that follows `type t is`."""
        if node.type == "array_type_definition":
            entry = self.subtype(node.child(-1))
            axes = [
                x
                for part in node.children[:-1]
                for x in (part.children if "list" in part.type else [part])
            ]
            levels = [
                Level(
                    self.range(x), is_array=True, known="<>" in x.text or self.range(x) is not None
                )
                for x in axes
            ]
            return entry._replace(levels=(*levels, *entry.levels))
        if node.type == "record_type_definition":
            members = node.all("element_declaration")
            fields = {
                name.text.lower(): self.subtype(x.child(-1))
                for x in members
                for name in x.child(0).children
            }
            return Type((Level(),), fields)
        if limits := self.range(node):
            return Type((_integers(limits),))
        return Type()


def limits_of(kind: Type) -> range | None:
    own = level(kind.levels).number
    return range(own.limits[0], own.limits[1] + 1) if own and own.limits else None


def _integers(limits: range) -> Level:
    low, high = ascending(limits)[0], ascending(limits)[-1]
    return Level(number=NumberType(32, low < 0, (low, high)))


def _constrained(own: Level, indices: range | None) -> Level:
    if indices is None:
        return own._replace(known=False)
    if own.number:
        check_count(len(indices))
        return own._replace(indices=indices, number=own.number._replace(bits=len(indices)))
    return own._replace(indices=indices, is_array=True)
