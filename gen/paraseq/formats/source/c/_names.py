"""C's types, and what the names in a scope stand for."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from ..tables import BOOL, FLOAT, Node, NoLiteral, NumberType, Value, Variable, sized_type

NAMES = ("identifier", "qualified_identifier", "type_identifier")
Size = int | NoLiteral | None  # None if it is left out


class Undeclared(NoLiteral):
    """A name from a header that is not at hand."""


@dataclass(frozen=True)
class Type:
    number: NumberType | None = None  # of its innermost entries
    sizes: tuple[Size, ...] = ()
    depth: int = 0  # how many indices or stars lead to them
    fields: "tuple[tuple[str, Type], ...] | None" = None  # of a struct
    known: bool = True
    const: bool = False  # whether its entries are
    complex: bool = False
    parts: NumberType | None = None  # of a complex type
    container: bool = False  # such as std::array, which is copied where a C array would decay
    pointer: bool = False  # or holds one
    reference: bool = False
    auto: bool = False

    @property
    def may_share(self) -> bool:
        """Whether a variable of this type may share memory with what it is given."""
        return self.pointer or self.reference or not (self.known or self.container)


UNKNOWN = Type(known=False)
_UNSIGNED = {"byte": 8, "uchar": 8, "BYTE": 8, "UCHAR": 8, "u_char": 8, "word": 16, "WORD": 16}
_UNSIGNED |= {"ushort": 16, "uint": 32, "UINT": 32, "DWORD": 32, "ulong": 64, "size_t": 64}
_SIGNED = {"q7_t": 8, "q15_t": 16, "q31_t": 32, "ssize_t": 64, "ptrdiff_t": 64}


def built_in(name: str) -> Type | None:
    """The type that words such as `unsigned short` or `int8_t` name."""
    words = set(name.split())
    if words & {"float", "double", "float32_t", "float64_t"}:
        return Type(FLOAT)
    if words & {"bool", "_Bool", "boolean"}:
        return Type(BOOL)
    if words and words <= {"signed", "unsigned", "char", "short", "int", "long", "const"}:
        bits = 8 if "char" in words else 16 if "short" in words else 64 if "long" in words else 32
        return Type(NumberType(bits, None if words == {"char"} else "unsigned" not in words))
    if name in _UNSIGNED or name in _SIGNED:
        return Type(NumberType(_UNSIGNED.get(name) or _SIGNED[name], name in _SIGNED))
    if name in ("complex_t", "gr_complex", "cf_t", "cf32_t", "fc32_t"):
        return Type(complex=True)
    if kind := sized_type(name) or (sized_type(name[1:]) if name[:1] in "gq" else None):
        return Type(kind)  # as GLib's guint8 and Qt's quint8 are
    return Type(NumberType(64, False)) if name == "uintmax_t" else None


@dataclass(eq=False)
class Symbol:
    """Names outside functions share a `key` with their namesakes, whatever their class."""

    key: Hashable
    type: Type = UNKNOWN
    constant: Value = None
    variable: Variable | None = None
    declared: bool = True


@dataclass(eq=False)
class Scope:
    parent: "Scope | None" = None
    name: str = ""  # of its function, class or namespace
    function: Node | None = None
    symbols: dict[str, Symbol] = field(default_factory=dict)
    types: dict[str, Type] = field(default_factory=dict)

    def outwards(self) -> list["Scope"]:
        scopes = [self]
        while scopes[-1].parent:
            scopes.append(scopes[-1].parent)
        return scopes

    def symbol(self, *names: str) -> Symbol | None:
        found = (s.symbols[name] for name in names for s in self.outwards() if name in s.symbols)
        return next(found, None)

    def type(self, *names: str) -> Type | None:
        return next(
            (s.types[name] for name in names for s in self.outwards() if name in s.types), None
        )

    def exports(self, name: str) -> list[tuple["Scope", str]]:
        """Where a name that is declared here can be seen, and as what."""
        if self.function or not self.parent:
            return [(self, name)]
        top = self.outwards()[-1]
        plain = [] if name in top.symbols or name in top.types else [(top, name)]
        return [(self, name), (top, f"{self.name}::{name}"), *plain]


def last_part(node: Node) -> Node:
    """`array<int, 8>` for `std::array<int, 8>`."""
    while node.type == "qualified_identifier":
        node = node["name"]
    return node


def plain_name(node: Node) -> str:
    """`rotate` for `std::rotate<T>`, and `fill` for `a.fill`."""
    node = last_part(node["field"] if node.type == "field_expression" else node)
    return node["name"].text if node.type.startswith("template_") else node.text


def spellings(node: Node) -> list[str]:
    """The names to look up: `b::N` and then `N`, for `a::b::N`."""
    parts = node.text.replace(" ", "").split("::")
    return ["::".join(parts[-2:]), parts[-1]]


def declared_name(declarator: Node) -> Node:
    while (
        declarator.type.endswith("declarator")
        and declarator.type != "structured_binding_declarator"
    ):
        inner = declarator.get("declarator")
        declarator = inner or declarator.child(0)
    return declarator
