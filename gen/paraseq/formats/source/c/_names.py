"""C's types, and what the names in a scope stand for."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from ..tables import BOOL, FLOAT, Node, NoLiteral, NumberType, Value, Variable, sized_type

NAMES = ("identifier", "qualified_identifier", "type_identifier")
Size = int | NoLiteral | None  # None if it is left out


class Undeclared(NoLiteral):
    """A name from a header that is not at hand."""


@dataclass(frozen=True)
class Type:
    """What is known of a variable's type."""

    number: NumberType | None = None  # of its innermost entries
    sizes: tuple[Size, ...] = ()  # of its axes, outermost first
    depth: int = 0  # how many indices or stars lead to its innermost entries
    fields: "tuple[tuple[str, Type], ...] | None" = None  # of a struct
    known: bool = True  # false for a name from a missing header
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

    @property
    def has_open_size(self) -> bool:
        """Whether its first size is left out, as in `int a[]` or a std::vector."""
        return bool(self.sizes) and self.sizes[0] is None

    def with_size(self, size: Size) -> "Type":
        """Return the type with this as its first size."""
        return replace(self, sizes=(size, *self.sizes[1:]))


UNKNOWN = Type(known=False)
_UNSIGNED = {
    **dict.fromkeys(["byte", "uchar", "BYTE", "UCHAR", "u_char"], 8),
    **dict.fromkeys(["word", "WORD", "ushort"], 16),
    **dict.fromkeys(["uint", "UINT", "DWORD"], 32),
    **dict.fromkeys(["ulong", "size_t", "uintmax_t"], 64),
}
_SIGNED = {"q7_t": 8, "q15_t": 16, "q31_t": 32, "ssize_t": 64, "ptrdiff_t": 64}


def built_in(name: str) -> Type | None:
    """Return the type that words such as `unsigned short` or `int8_t` name, or None."""
    words = set(name.split())
    if words & {"float", "double", "float32_t", "float64_t"}:
        return Type(FLOAT)
    if words & {"bool", "_Bool", "boolean"}:
        return Type(BOOL)
    if words and words <= {"signed", "unsigned", "char", "short", "int", "long", "const"}:
        is_signed = None if words == {"char"} else "unsigned" not in words
        return Type(NumberType(_integer_bits(words), is_signed))
    if name in _UNSIGNED:
        return Type(NumberType(_UNSIGNED[name], signed=False))
    if name in _SIGNED:
        return Type(NumberType(_SIGNED[name], signed=True))
    if name in ("complex_t", "gr_complex", "cf_t", "cf32_t", "fc32_t"):
        return Type(complex=True)
    if name.startswith(("g", "q")):  # GLib's guint8 and Qt's quint8
        name = name[1:]
    kind = sized_type(name)
    return Type(kind) if kind else None


def _integer_bits(words: set[str]) -> int:
    if "char" in words:
        return 8
    if "short" in words:
        return 16
    return 64 if "long" in words else 32


@dataclass(eq=False)
class Symbol:
    """A variable or a constant.

    `key` stands for it among the aliases. That of a local variable is the node that declares it.
    Any other's is its name, so all of one name count as one, whatever their class or namespace.
    """

    key: Hashable
    type: Type = UNKNOWN
    constant: Value = None
    variable: Variable | None = None
    declared: bool = True


@dataclass(eq=False)
class Scope:
    """A block, a function, a class or a namespace, and the names that it declares."""

    parent: "Scope | None" = None
    name: str = ""  # of its function, class or namespace
    function: Node | None = None
    symbols: dict[str, Symbol] = field(default_factory=dict)
    types: dict[str, Type] = field(default_factory=dict)

    def outwards(self) -> list["Scope"]:
        """Return this scope and those round it, innermost first."""
        scopes = [self]
        while scopes[-1].parent:
            scopes.append(scopes[-1].parent)
        return scopes

    def symbol(self, *names: str) -> Symbol | None:
        """Return what the first of these spellings that is declared stands for, or None."""
        for name in names:
            for scope in self.outwards():
                if name in scope.symbols:
                    return scope.symbols[name]
        return None

    def type(self, *names: str) -> Type | None:
        """Return the type of the first of these spellings that is declared, or None."""
        for name in names:
            for scope in self.outwards():
                if name in scope.types:
                    return scope.types[name]
        return None

    def exports(self, name: str) -> list[tuple["Scope", str]]:
        """Return the scopes that can see a name declared here, each with its spelling there."""
        if self.function or not self.parent:
            return [(self, name)]
        top = self.outwards()[-1]
        plain = [] if name in top.symbols or name in top.types else [(top, name)]
        return [(self, name), (top, f"{self.name}::{name}"), *plain]


def last_part(node: Node) -> Node:
    """Return `array<int, 8>` for `std::array<int, 8>`."""
    while node.type == "qualified_identifier":
        node = node["name"]
    return node


def plain_name(node: Node) -> str:
    """Return `rotate` for `std::rotate<T>`, and `fill` for `a.fill`."""
    node = last_part(node["field"] if node.type == "field_expression" else node)
    return node["name"].text if node.type.startswith("template_") else node.text


def spellings(node: Node) -> list[str]:
    """Return the names to look up: `b::N` and then `N`, for `a::b::N`."""
    parts = node.text.replace(" ", "").split("::")
    return ["::".join(parts[-2:]), parts[-1]]


def declared_name(declarator: Node) -> Node:
    """Return `a` for a declarator such as `*a[8] = {...}`."""
    while (
        declarator.type.endswith("declarator")
        and declarator.type != "structured_binding_declarator"
    ):
        inner = declarator.get("declarator")
        declarator = inner or declarator.child(0)
    return declarator


def has_storage_class(declaration: Node, word: str) -> bool:
    """Return whether a declaration has a word such as `static` or `extern`."""
    return any(given.text == word for given in declaration.all("storage_class_specifier"))
