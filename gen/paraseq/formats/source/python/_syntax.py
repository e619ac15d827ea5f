"""A module's syntax tree, and which variable each of its names stands for."""

import ast
import keyword
import re
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from ....support import InputError

UNPARSED_CALL = "paraseq_unparsed"  # stands for a line that is not Python, with the names in it
_MOST_REPAIRS = 20
_NUMBERS = re.compile(r"[0-9][\s,]++[-+]?[0-9.]++[\s,]++[-+]?[0-9]|paraseq_run")
Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def parse(text: str) -> tuple[ast.Module, list[str]]:
    """The tree and its lines. Python 2's `print` and a notebook's magics do not stop it."""
    lines = textwrap.dedent(text).split("\n")
    first = None
    for _ in range(_MOST_REPAIRS):
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse("\n".join(lines)), lines
        except SyntaxError as error:
            first = first or error
            at = min(error.lineno or 1, len(lines)) - 1
            if "'print'" in error.msg:
                lines = [re.sub(r"^(\s*)print\b *(?:>>)?(?=[^( ])", r"\1_ = ", x) for x in lines]
            if (repaired := _repaired(lines[at])) is None:
                break
            lines[at] = lines[at] if "'print'" in error.msg else repaired
        except (MemoryError, ValueError):
            raise InputError("its expressions nest too deep to be read as Python") from None
    assert first
    raise InputError(f"line {first.lineno or 1}: it is not valid Python: {first.msg}")


def _repaired(line: str) -> str | None:
    """None if the line may be part of a table, or has been tried."""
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
    name: str
    node: ast.AST
    parent: "Scope | None" = None
    bound: dict[str, int] = field(default_factory=dict)  # how often each name is assigned
    outer: dict[str, bool] = field(default_factory=dict)  # True for global, False for nonlocal

    def owner(self, name: str) -> "Scope":
        """The scope whose variable the name is. The module's, if there is none."""
        scope = self
        while scope.parent:
            is_seen = scope is self or not isinstance(scope.node, ast.ClassDef)
            is_own = name in scope.bound and name not in scope.outer
            if is_seen and is_own and not self.outer.get(name):
                break
            scope = scope.parent
        return scope

    def variable(self, name: str) -> tuple["Scope | None", str]:
        """Attributes of one name are one variable, whatever their object or class."""
        owner = self.owner(name)
        return (None if isinstance(owner.node, ast.ClassDef) else owner, name)


def scopes_of(module: ast.Module) -> dict[ast.AST, Scope]:
    """The scope that each name, and each function, class and comprehension, stands for."""
    scopes: dict[ast.AST, Scope] = {module: Scope("", module)}
    todo: list[tuple[ast.AST, Scope]] = [(module, scopes[module])]
    assigned = []
    while todo:
        node, scope = todo.pop()
        inner = scope
        if isinstance(node, Function | ast.ClassDef | Comprehension):
            inner = scopes[node] = Scope(getattr(node, "name", scope.name), node, scope)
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
    """In `def f(a=a)` and `[a for a in a]`, the last `a` is the outer one."""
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
    """`roll` for `np.roll`."""
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def dotted(node: ast.AST) -> str:
    """`self.ga`; or nothing, if the expression is more than names and dots."""
    if isinstance(node, ast.Attribute):
        return (owner := dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def split_target(target: ast.expr) -> tuple[ast.expr, list[ast.expr]]:
    """`g` and its indices, for `g[0][1]`, `g[0, 1]` or `g[0, :]`."""
    index: list[ast.expr] = []
    while isinstance(target, ast.Subscript):
        index[:0] = target.slice.elts if isinstance(target.slice, ast.Tuple) else [target.slice]
        target = target.value
    match index:
        case [_, *_, ast.Slice(lower=None, upper=None, step=None)]:
            index.pop()
    return target, index


def is_placeholder(node: ast.expr) -> bool:
    """`{}`, `[None, None]`, `[0] * 8` or `[[], []]`, whose entries are given later."""
    match node:
        case ast.Dict(keys=[]) | ast.Call(func=ast.Name(id="dict"), args=[], keywords=[]):
            return True
        case ast.BinOp(left=ast.List(elts=[ast.Constant()]), op=ast.Mult()):
            return True
        case ast.List(elts=[_, *_] as entries):
            return all(
                getattr(entry, "value", 0) is None or getattr(entry, "elts", None) == []
                for entry in entries
            )
    return False


def in_order(expression: ast.AST) -> Iterator[ast.AST]:
    todo = [expression]
    while todo:
        yield (node := todo.pop())
        if not isinstance(node, ast.Constant | ast.Name):
            todo += reversed(list(ast.iter_child_nodes(node)))
