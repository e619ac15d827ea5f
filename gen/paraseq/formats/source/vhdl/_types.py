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
    index_range,
    level_at,
)
from ._names import Scope, Type, arguments_of, split_name

_CONSTRAINTS = ("index_constraint", "range_constraint", "association_element")
_LARGEST = (1 << 31) - 1
_SCALARS = {
    "integer": NumberType(32),
    "natural": NumberType(32, False, (0, _LARGEST)),
    "positive": NumberType(32, False, (1, _LARGEST)),
    "real": FLOAT,
    **dict.fromkeys(["bit", "boolean", "std_logic", "std_ulogic"], BOOL),
}
# The types of a word, and whether each is signed. A plain vector may hold either kind of number.

WORDS: dict[str, bool | None] = {
    "signed": True,
    "unsigned": False,
    **dict.fromkeys(["std_logic_vector", "std_ulogic_vector", "bit_vector"]),
}


class Types:
    """Works out types and ranges.

    A type may depend on a constant's value, and a value on a type's range. So the evaluator passes
    in `scope`, which returns the current scope, and `integer`, which evaluates an integer.
    """

    def __init__(self, scope: Callable[[], Scope], integer: Callable[[Node], int | None]) -> None:
        self._scope = scope
        self._integer = integer

    def range(self, node: Node) -> range | None:
        """Return the indices of `7 downto 0`, `a'range` or an integer type, or None."""
        if node.type in _CONSTRAINTS and node.children:
            return self.range(node.children[-1])
        if node.type == "simple_range":
            left = self._integer(node.child(0))
            right = self._integer(node.child(-1))
            if left is None or right is None:
                return None
            descending = any(mark.lower() == "downto" for mark in node.marks)
            return index_range(left, right, descending)
        if node.type == "subtype_indication":
            return limits_of(self.subtype(node))
        name, rest = split_name(node)
        if not rest:
            kind = self._scope().type(name)
            return limits_of(kind) if kind else None
        attribute = rest[0].child(0).text.lower() if len(rest) == 1 else ""
        indices = level_at(self.type_of(name).levels).indices
        if indices and attribute == "range":
            return indices
        if indices and attribute == "reverse_range":
            return indices[::-1]
        return None

    def type_of(self, name: str) -> Type:
        """Return the type of an object, or the type that has this name."""
        symbol = self._scope().symbol(name)
        return symbol.type if symbol else self.named(name)

    def named(self, name: str) -> Type:
        """Return the type of this name: the text's own, or a standard one."""
        if own := self._scope().type(name):
            return own
        if name in WORDS:  # its bits are 0 until it has a range
            return Type((Level(None, NumberType(0, WORDS[name], vector=True)), Level(number=BOOL)))
        if name.removesuffix("_vector") in _SCALARS:
            entry = Level(number=_SCALARS[name.removesuffix("_vector")])
            return Type((Level(is_array=True), entry) if name.endswith("_vector") else (entry,))
        return Type()

    def subtype(self, node: Node) -> Type:
        """Return the type of `unsigned(7 downto 0)` or `integer range -1 to 1`."""
        name, groups = split_name(node["type"])
        kind = self.named(name)
        levels = list(kind.levels)
        constraints = [argument for group in groups for argument in arguments_of(group)]
        for depth, constraint in enumerate(constraints):
            if depth >= len(levels):
                levels.append(UNKNOWN_LEVEL)
            if constraint.text.lower() != "open":
                levels[depth] = _constrained(levels[depth], self.range(constraint))
        if (limited := node.find("range_constraint")) and (limits := self.range(limited)):
            levels = [_integers(limits)]
        return kind._replace(levels=tuple(levels))

    def defined(self, node: Node) -> Type:
        """Return the type that follows `type t is`."""
        if node.type == "array_type_definition":
            return self._array(node)
        if node.type == "record_type_definition":
            fields = {}
            for member in node.all("element_declaration"):
                for name in member.child(0).children:
                    fields[name.text.lower()] = self.subtype(member.child(-1))
            return Type((Level(),), fields)
        if limits := self.range(node):
            return Type((_integers(limits),))
        return Type()

    def _array(self, node: Node) -> Type:
        entry = self.subtype(node.child(-1))
        levels = []
        for part in node.children[:-1]:
            axes = part.children if "list" in part.type else [part]
            for axis in axes:
                indices = self.range(axis)
                is_unconstrained = "<>" in axis.text
                known = is_unconstrained or indices is not None
                levels.append(Level(indices, is_array=True, known=known))
        return entry._replace(levels=(*levels, *entry.levels))


def limits_of(kind: Type) -> range | None:
    """Return the values of an integer type that has a range, or None."""
    own = level_at(kind.levels).number
    return range(own.limits[0], own.limits[1] + 1) if own and own.limits else None


def _integers(limits: range) -> Level:
    low = ascending(limits)[0]
    high = ascending(limits)[-1]
    return Level(number=NumberType(32, low < 0, (low, high)))


def _constrained(own: Level, indices: range | None) -> Level:
    """Return a level with these indices: the bits of a word, or the entries of an array."""
    if indices is None:
        return own._replace(known=False)
    if own.number:
        check_count(len(indices))
        return own._replace(indices=indices, number=own.number._replace(bits=len(indices)))
    return own._replace(indices=indices, is_array=True)
