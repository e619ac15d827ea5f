"""What the names of a Verilog text stand for."""

from collections import defaultdict
from dataclasses import dataclass, field

from ..tables import Node, Table, Variable

SCOPES = (
    "CompilationUnit", "ModuleDeclaration", "PackageDeclaration", "InterfaceDeclaration",
    "ProgramDeclaration", "ClassDeclaration", "FunctionDeclaration", "TaskDeclaration",
    "GenerateBlock", "SequentialBlockStatement", "ParallelBlockStatement", "ForLoopStatement",
    "StructType", "UnionType",
)  # fmt: skip
NAMES = ("IdentifierName", "IdentifierSelectName", "ScopedName")
_DIRECTIONS = ("input", "output", "inout", "ref")


@dataclass(eq=False)
class Symbol:
    """A variable, a net, a port or a parameter."""

    node: Node  # where it is declared, or else first used
    variable: Variable
    declarators: list[Node] = field(default_factory=list)  # `output a; reg a;` are two
    direction: str = ""
    is_constant: bool = False


@dataclass(eq=False)
class Scope:
    """A module, a function or a block, and the names that it declares."""

    name: str
    node: Node
    parent: "Scope | None" = None
    symbols: dict[str, Symbol] = field(default_factory=dict)
    ports: list[str] = field(default_factory=list)


class Names:
    """A text's scopes and symbols. They are found when it is made."""

    def __init__(self, root: Node) -> None:
        self.scopes: dict[Node, Scope] = {}
        self.units: dict[str, list[Scope]] = defaultdict(list)  # modules, tasks and functions
        self.symbols: list[Symbol] = []
        self.by_name: dict[str, list[Symbol]] = defaultdict(list)
        self._packaged: dict[str, Symbol] = {}
        self._top = Scope("", root)
        todo = [(root, self._top)]
        while todo:
            node, scope = todo.pop()
            if node.type in SCOPES:
                scope = self._entered(node, scope)
                self.scopes[node] = scope
            elif node.type == "Declarator" and node.marks and node.parent:
                self._declare(node, node.parent, scope)
            elif node.type == "PortReference" and node.marks:
                scope.ports.append(node.marks[0])
            if node.type != "EqualsValueClause":
                todo += [(child, scope) for child in reversed(node.children)]

    def _entered(self, node: Node, outer: Scope) -> Scope:
        """Return the scope that a node opens. A block keeps the name of the scope round it."""
        scope = Scope(outer.name, node, outer)
        if prototype := node.find("FunctionPrototype"):
            name = prototype.find("IdentifierName", "ScopedName") or prototype
            scope.name = parts_of(name)[-1]
            self.add(scope.name, name, scope).declarators.append(name)  # for its result
        elif node.type.endswith("Declaration"):
            header = next((child for child in node.children if child.type.endswith("Header")), node)
            words = [word for word in header.marks[1:] if word not in ("automatic", "static")]
            scope.name = words[0] if words else ""
        else:
            return scope
        self.units[scope.name].append(scope)
        return scope

    def add(self, name: str, node: Node, scope: Scope) -> Symbol:
        """Declare a new symbol in a scope, and return it."""
        symbol = Symbol(node, Variable(Table(name, node.line, scope=scope.name)))
        scope.symbols[name] = symbol
        self.symbols.append(symbol)
        self.by_name[name].append(symbol)
        return symbol

    def _declare(self, node: Node, declaration: Node, scope: Scope) -> None:
        name = node.marks[0]
        symbol = scope.symbols.get(name) or self.add(name, node, scope)
        symbol.declarators.append(node)
        symbol.is_constant = declaration.type in ("ParameterDeclaration", "EnumType")
        if "Port" in declaration.type:
            words = declaration.marks + declaration.child(0).marks
            # A port with no direction has that of the one before it.
            before = scope.symbols.get(scope.ports[-1]) if scope.ports else None
            inherited = before.direction if before else "input"
            symbol.direction = next((word for word in words if word in _DIRECTIONS), inherited)
            if declaration.type != "PortDeclaration" or scope.node.find("FunctionPrototype"):
                scope.ports.append(name)
        if scope.node.type == "PackageDeclaration":
            self._packaged.setdefault(name, symbol)

    def find(self, node: Node, scope: Scope) -> Symbol | None:
        """Return what a plain name, or `package::name`, stands for, or None."""
        first, *rest = parts_of(node)
        if rest and "::" in node.marks:
            for package in self.units.get(first, ()):
                if rest[0] in package.symbols:
                    return package.symbols[rest[0]]
            return None
        around: Scope | None = scope
        while around and first not in around.symbols:
            around = around.parent
        return around.symbols[first] if around else self._packaged.get(first)

    def touched(self, node: Node, scope: Scope) -> list[Symbol]:
        """Return the variables that a target or an argument may stand for.

        A path such as `u.rom` may stand for any variable that is called `rom`.
        """
        symbols: list[Symbol] = []
        for name in node.walk(lambda part: part.type not in (*NAMES, "ElementSelect")):
            if name.type in NAMES:
                if symbol := self.find(name, scope):
                    symbols.append(symbol)
                for part in parts_of(name)[1:]:
                    symbols += self.by_name.get(part, ())
        return symbols

    def undeclared(self, node: Node, scope: Scope) -> Symbol:
        """Add a symbol for a name that is assigned but not declared, as in a fragment."""
        while scope.parent and scope.node.type not in ("ModuleDeclaration", "CompilationUnit"):
            scope = scope.parent
        return self.add(parts_of(node)[0], node, scope)


def parts_of(name: Node) -> list[str]:
    """Return `u`, `rom` and `sort`, for `u.rom[1].sort`."""
    names = name.walk(lambda part: part.type == "ScopedName")
    return [node.marks[0] for node in names if node.type != "ScopedName" and node.marks] or [""]
