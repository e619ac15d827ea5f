"""A module's syntax tree, and which variable each of its names stands for."""

import ast
import keyword
import re
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from ....support import InputError
from ..tables import COPY_THE_TABLES

UNPARSED_CALL = "paraseq_unparsed"  # stands for a line that is not Python, with the names in it
_MOST_REPAIRS = 20
_OLD_PRINT = re.compile(r"^(\s*)print\b *(?:>>)?(?=[^( ])")  # Python 2's statement
_NUMBERS = re.compile(r"[0-9][\s,]++[-+]?[0-9.]++[\s,]++[-+]?[0-9]|paraseq_run")
Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
VariableKey = tuple["Scope | None", str]  # its scope, or None for an attribute, and its name


def parse(text: str) -> tuple[ast.Module, list[str]]:
    """Return a module's tree and its lines.

    A line that is not Python 3, such as a notebook's magic, is replaced, and the parser tries
    again.
    """
    lines = textwrap.dedent(text).split("\n")
    first_error = None
    for _ in range(_MOST_REPAIRS):
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse("\n".join(lines)), lines
        except SyntaxError as error:
            first_error = first_error or error
            at = min(error.lineno or 1, len(lines)) - 1
            is_old_print = "'print'" in error.msg
            if is_old_print:
                lines = [_OLD_PRINT.sub(r"\1_ = ", line) for line in lines]
            repaired = _repaired(lines[at])
            if repaired is None:
                break
            if not is_old_print:
                lines[at] = repaired
        except (MemoryError, ValueError):
            problem = "its expressions nest too deep to be read as Python"
            raise InputError(f"{problem}; {COPY_THE_TABLES}") from None
    assert first_error
    raise InputError(
        f"line {first_error.lineno or 1}: it is not valid Python: {first_error.msg}; "
        f"correct this line, or {COPY_THE_TABLES}"
    )


def _repaired(line: str) -> str | None:
    """Return a valid line that uses the same names.

    Return None if the line may be part of a table, or has been replaced before.
    """
    if UNPARSED_CALL in line or _NUMBERS.search(line):
        return None
    indent = line[: len(line) - len(line.lstrip())]
    if line.lstrip().startswith("except"):
        return f"{indent}except {UNPARSED_CALL}:"
    names = [name for name in re.findall(r"\b[A-Za-z_]\w*", line) if not keyword.iskeyword(name)]
    call = f"{UNPARSED_CALL}({', '.join(names)})"
    return f"{indent}if {call}:" if line.rstrip().endswith(":") else indent + call


@dataclass(eq=False)
class Scope:
    """A module, a function, a class or a comprehension, and the names that it binds."""

    name: str
    node: ast.AST
    parent: "Scope | None" = None
    bound: dict[str, int] = field(default_factory=dict)  # how often each name is assigned
    outer: dict[str, bool] = field(default_factory=dict)  # True for global, False for nonlocal

    def owner(self, name: str) -> "Scope":
        """Return the scope that a name belongs to, which is the module's if no other binds it."""
        is_global = self.outer.get(name)
        scope = self
        while scope.parent:
            is_visible = scope is self or not isinstance(scope.node, ast.ClassDef)
            binds_it = name in scope.bound and name not in scope.outer
            if is_visible and binds_it and not is_global:
                break
            scope = scope.parent
        return scope

    def variable(self, name: str) -> VariableKey:
        """Return a name's variable. Attributes of one name are one, whatever their object."""
        owner = self.owner(name)
        return (None if isinstance(owner.node, ast.ClassDef) else owner, name)


def scopes_of(module: ast.Module) -> dict[ast.AST, Scope]:
    """Return the scope that each name is in, and that each function or the like opens."""
    scopes: dict[ast.AST, Scope] = {module: Scope("", module)}
    todo: list[tuple[ast.AST, Scope]] = [(module, scopes[module])]
    assigned = []
    while todo:
        node, scope = todo.pop()
        inner = scope
        if isinstance(node, Function | ast.ClassDef | Comprehension):
            inner = Scope(getattr(node, "name", scope.name), node, scope)
            scopes[node] = inner
        elif isinstance(node, ast.Global | ast.Nonlocal):
            scope.outer |= dict.fromkeys(node.names, isinstance(node, ast.Global))
        elif isinstance(node, ast.Name):
            scopes[node] = scope
        for name in _bound_by(node):
            scope.bound.setdefault(name, 0)
            assigned.append((scope, name))
        outside = set(_evaluated_outside(node))
        todo += [(part, scope) for part in outside]
        todo += [(part, inner) for part in _parts(node) if part not in outside]
    for scope, name in assigned:
        bound = scope.owner(name).bound
        bound[name] = bound.get(name, 0) + 1
    return scopes


def _bound_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        return [node.id]
    if isinstance(node, ast.MatchAs | ast.MatchStar) and node.name:
        return [node.name]
    return [node.arg] if isinstance(node, ast.arg) else []


def _evaluated_outside(node: ast.AST) -> list[ast.AST]:
    """Return the parts that belong to the outer scope, as in `def f(a=a)`."""
    if isinstance(node, Function):
        return [*node.args.defaults, *filter(None, node.args.kw_defaults)]
    return [node.generators[0].iter] if isinstance(node, Comprehension) else []


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.arguments | ast.comprehension):
            yield from ast.iter_child_nodes(child)
        else:
            yield child


def last_name(node: ast.AST) -> str:
    """Return `roll` for `np.roll`, or "" if the expression does not end in a name."""
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def dotted(node: ast.AST) -> str:
    """Return a name such as `self.ga`, or "" if the expression is more than names and dots."""
    if isinstance(node, ast.Attribute):
        owner = dotted(node.value)
        return f"{owner}.{node.attr}" if owner else ""
    return node.id if isinstance(node, ast.Name) else ""


def defaults_of(arguments: ast.arguments) -> list[tuple[str, ast.expr]]:
    """Return the name and the default of each parameter that has one."""
    positional = arguments.posonlyargs + arguments.args
    with_defaults = positional[len(positional) - len(arguments.defaults) :]
    pairs = [
        *zip(with_defaults, arguments.defaults),
        *zip(arguments.kwonlyargs, arguments.kw_defaults),
    ]
    return [(parameter.arg, default) for parameter, default in pairs if default]


def split_target(target: ast.expr) -> tuple[ast.expr, list[ast.expr]]:
    """Return `g` and its indices, for `g[0][1]`, `g[0, 1]` or `g[0, :]`."""
    index: list[ast.expr] = []
    while isinstance(target, ast.Subscript):
        parts = target.slice.elts if isinstance(target.slice, ast.Tuple) else [target.slice]
        index = parts + index
        target = target.value
    match index:
        case [_, *_, ast.Slice(lower=None, upper=None, step=None)]:  # a last `:` adds nothing
            index.pop()
    return target, index


def is_placeholder(node: ast.expr) -> bool:
    """Return whether it is filled later, as `{}`, `[None, None]` or `[0] * 8` is."""
    match node:
        case ast.Dict(keys=[]) | ast.Call(func=ast.Name(id="dict"), args=[], keywords=[]):
            return True
        case ast.BinOp(left=ast.List(elts=[ast.Constant()]), op=ast.Mult()):
            return True
        case ast.List(elts=[_, *_] as entries):
            return all(map(_is_empty, entries))
    return False


def _is_empty(node: ast.expr) -> bool:
    if isinstance(node, ast.Constant):
        return node.value is None
    return isinstance(node, ast.List | ast.Tuple) and not node.elts


def in_order(expression: ast.AST) -> Iterator[ast.AST]:
    """Yield an expression and all its parts, in the order of the text."""
    todo = [expression]
    while todo:
        node = todo.pop()
        yield node
        if not isinstance(node, ast.Constant | ast.Name):
            todo += reversed(list(ast.iter_child_nodes(node)))
