"""Entries of a dict that are plain numbers, whatever tables its other keys hold."""

import ast
from collections import defaultdict
from collections.abc import Hashable, Mapping

from ._syntax import Scope

_READING_METHODS = ("copy", "get", "items", "keys", "values")


def plain_entries(module: ast.Module, scopes: Mapping[ast.AST, Scope]) -> set[ast.AST]:
    """The targets such as `d["gain"]` in `d["gain"] += 1` that cannot be a table.

    The dict must be used only in ways that show what each key is given.
    """
    updates = (node.target for node in ast.walk(module) if isinstance(node, ast.AugAssign))
    targets = [target for target in updates if isinstance(target, ast.Subscript)]
    if not targets:
        return set()
    parents = {child: node for node in ast.walk(module) for child in ast.iter_child_nodes(node)}
    unclear: set[Hashable] = set()
    made: set[Hashable] = set()
    others: dict[Hashable, set[object]] = defaultdict(set)  # the keys of more than numbers
    for node, scope in scopes.items():
        if isinstance(node, ast.Name):
            variable = scope.variable(node.id)
            if (given := _given(node, parents)) is None:
                unclear.add(variable)
            elif isinstance(node.ctx, ast.Store) and scope.bound.get(node.id) == 1:
                made.add(variable)
            others[variable] |= {key for key, value in given or () if not _is_a_number(value)}

    found: set[ast.AST] = set()
    for target in targets:
        match target:
            case ast.Subscript(value=ast.Name() as name, slice=ast.Constant(value=key)):
                variable = scopes[name].variable(name.id)
                is_clear = variable[0] and variable in made and variable not in unclear
                if is_clear and key not in others[variable]:
                    found.add(target)
    return found


def _given(
    name: ast.Name, parents: Mapping[ast.AST, ast.AST]
) -> list[tuple[object, ast.expr]] | None:
    """The keys and values that this use of a name puts in its dict. None if that is not known."""
    use = parents[name]
    match use, parents.get(use):
        case ast.Assign(targets=[target], value=value), _ if target is name:
            return _items(value)
        case ast.Subscript(ctx=ast.Load()), _:
            return []
        case ast.Subscript(), ast.AugAssign():
            return []
        case ast.Subscript(slice=ast.Constant(value=key)), ast.Assign(value=value):
            return [(key, value)]
        case ast.Attribute(attr="update"), ast.Call(func=method, args=[]) as call if method is use:
            return _keywords(call)
        case ast.Attribute(attr=attribute), _ if attribute in _READING_METHODS:
            return []
        case ast.Call(func=ast.Name(id="print")), _:
            return []
    return None


def _items(value: ast.expr) -> list[tuple[object, ast.expr]] | None:
    match value:
        case ast.Call(func=ast.Name(id="dict"), args=[]):
            return _keywords(value)
        case ast.Dict(keys=keys, values=values):
            constants: list[object] = [key.value for key in keys if isinstance(key, ast.Constant)]
            return list(zip(constants, values)) if len(constants) == len(keys) else None
    return None


def _keywords(call: ast.Call) -> list[tuple[object, ast.expr]] | None:
    if any(keyword.arg is None for keyword in call.keywords):
        return None
    return [(keyword.arg, keyword.value) for keyword in call.keywords]


def _is_a_number(value: ast.expr) -> bool:
    return isinstance(value.operand if isinstance(value, ast.UnaryOp) else value, ast.Constant)
