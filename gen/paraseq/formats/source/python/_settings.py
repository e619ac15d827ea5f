"""Entries of a dict that are plain numbers, whatever tables its other keys hold."""

import ast
from collections import defaultdict
from collections.abc import Hashable, Mapping

from ._syntax import Scope

_READING_METHODS = ("copy", "get", "items", "keys", "values")


Items = list[tuple[object, ast.expr]]  # a dict's keys, each with the expression that it is given


def plain_entries(module: ast.Module, scopes: Mapping[ast.AST, Scope]) -> set[ast.AST]:
    """Return the targets, such as `d["gain"]` in `d["gain"] += 1`, that cannot be a table."""
    updates = (node.target for node in ast.walk(module) if isinstance(node, ast.AugAssign))
    targets = [target for target in updates if isinstance(target, ast.Subscript)]
    if not targets:
        return set()
    table_keys = _keys_that_may_hold_tables(module, scopes)
    found: set[ast.AST] = set()
    for target in targets:
        match target:
            case ast.Subscript(value=ast.Name() as name, slice=ast.Constant(value=key)):
                variable = scopes[name].variable(name.id)
                if variable in table_keys and key not in table_keys[variable]:
                    found.add(target)
    return found


def _keys_that_may_hold_tables(
    module: ast.Module, scopes: Mapping[ast.AST, Scope]
) -> dict[Hashable, set[object]]:
    """Return those keys for each dict that is made once, and whose every use is understood."""
    parents = {child: node for node in ast.walk(module) for child in ast.iter_child_nodes(node)}
    unclear: set[Hashable] = set()
    made_once: set[Hashable] = set()
    keys: dict[Hashable, set[object]] = defaultdict(set)
    for node, scope in scopes.items():
        if not isinstance(node, ast.Name):
            continue
        variable = scope.variable(node.id)
        owner, _ = variable
        given = _given(node, parents)
        if given is None or owner is None:
            unclear.add(variable)
            continue
        if isinstance(node.ctx, ast.Store) and scope.bound.get(node.id) == 1:
            made_once.add(variable)
        keys[variable] |= {key for key, value in given if not _is_a_number(value)}
    return {variable: keys[variable] for variable in made_once - unclear}


def _given(name: ast.Name, parents: Mapping[ast.AST, ast.AST]) -> Items | None:
    """Return what this use of a name puts in its dict, or None if that is not known."""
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


def _items(value: ast.expr) -> Items | None:
    match value:
        case ast.Call(func=ast.Name(id="dict"), args=[]):
            return _keywords(value)
        case ast.Dict(keys=keys, values=values):
            constants: list[object] = [key.value for key in keys if isinstance(key, ast.Constant)]
            return list(zip(constants, values)) if len(constants) == len(keys) else None
    return None


def _keywords(call: ast.Call) -> Items | None:
    if any(keyword.arg is None for keyword in call.keywords):
        return None
    return [(keyword.arg, keyword.value) for keyword in call.keywords]


def _is_a_number(value: ast.expr) -> bool:
    return isinstance(value.operand if isinstance(value, ast.UnaryOp) else value, ast.Constant)
