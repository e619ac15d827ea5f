"""The tables of a Python module: what its statements assign, and whether that is changed."""

import ast
from collections.abc import Hashable, Sequence

from ...blocks import ReadOptions
from ..tables import (
    CHANGED,
    UNKNOWN_TYPE,
    Aliases,
    Array,
    Assignment,
    Blank,
    Branch,
    NoLiteral,
    Runs,
    Table,
    Use,
    Value,
    Variable,
    attempt,
    fields_of,
    handed_note,
    is_number,
    literal_table,
    shape_of,
    switched_off,
    whole,
)
from ._syntax import (
    Function,
    Scope,
    dotted,
    in_order,
    is_placeholder,
    last_name,
    parse,
    scopes_of,
    split_target,
)
from ._values import Evaluator
from ._writes import find_writes

Branches = tuple[Branch, ...]


def read_python(file: str, text: str, options: ReadOptions) -> list[Table]:
    runs = Runs(text)
    module, lines = parse(runs.text)
    scopes = scopes_of(module)
    finder = _Finder(Evaluator(lines, runs, scopes), scopes)
    finder.statements(module.body, scopes[module], ())
    tables = {key: variable.resolved() for key, variable in finder.variables.items()}

    given = {
        node for key, node in finder.entries if key in finder.own and finder.variables[key].filled
    }
    aliases = find_writes(module, scopes, finder.dead_code, given | finder.fields)
    found = []
    for (scope, name, path), table in tables.items():
        is_array = (scope, name, path) in finder.arrays
        if (scope, name, path) in finder.tuples and _is_flat(table.value):
            found.append(table)
            continue
        for part in fields_of(table):
            levels = len(path) + part.name[len(table.name) :].replace("(", ".").count(".")
            _apply_writes(part, aliases, (scope, name), levels, is_array)
            found.append(part)
    return found + switched_off(finder.dead, found)


def python_value(text: str) -> Value:
    """The value of one expression."""
    module, lines = parse((runs := Runs(text)).text)
    match module.body:
        case [ast.Expr(value=expression)]:
            return Evaluator(lines, runs, scopes_of(module)).value(expression)
    raise NoLiteral("it is no expression")


def _apply_writes(table: Table, aliases: Aliases, key: Hashable, levels: int, array: bool) -> None:
    """`levels` is how many dicts deep the table lies in its variable."""
    rank = levels + len(shape_of(table.value))
    array = array or isinstance(table.value, Array)

    def reaches(use: Use) -> bool:
        is_a_copy = (use.view and not array) or (use.copy and array and not levels)
        return use.depth < rank and not is_a_copy

    if write := next(filter(reaches, aliases.uses("write", key)), None):
        table.refuse(write.cause, write.line)
    if handed := next(filter(reaches, aliases.uses("outside", key)), None):
        table.notes.append(handed_note(table.name, handed))


# A variable's scope and name, and the keys that lead to an entry of a dict in it.
Key = tuple[Scope | None, str, tuple[str, ...]]


class _Finder:
    def __init__(self, evaluator: Evaluator, scopes: dict[ast.AST, Scope]) -> None:
        self._evaluator, self._scopes = evaluator, scopes
        self.variables: dict[Key, Variable] = {}
        self.arrays: set[Key] = set()  # those that are numpy's, whose slices are views
        self.own: set[Key] = set()  # those that start empty, and so are no alias of a table
        self.tuples: set[Key] = set()  # which nothing can change
        self.entries: list[tuple[Key, ast.AST]] = []  # targets such as `g[0]`
        self.fields: set[ast.AST] = set()  # targets such as `g["a"]`
        self.dead: list[Table] = []
        self.dead_code: set[ast.AST] = set()
        evaluator.own_functions = {scope.name for scope in scopes.values()}

    def statements(self, body: Sequence[ast.stmt], scope: Scope, branches: Branches) -> None:
        for statement in body:
            self._statement(statement, scope, branches)

    def _statement(self, node: ast.stmt, scope: Scope, branches: Branches) -> None:
        match node:
            case ast.Assign(targets=[first, *others], value=value):
                self._assign(first, value, scope, branches)
                for other in others:
                    self._assign(other, ast.copy_location(ast.Set([]), node), scope, branches)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assign(target, value, scope, branches)
            case ast.AugAssign(target=target, value=value) if dotted(target):
                numbers, size = self._evaluator.written(value)
                change = Assignment(node.lineno, NoLiteral(CHANGED), None, (), numbers > 2, size)
                self._variable(target, scope).assignments.append(change)
            case ast.Return(value=ast.expr() as value):
                self._unnamed(scope.name, value, scope)
            case ast.ImportFrom(names=names):
                for name in names:
                    self._rebind(name.asname or name.name, node, scope)
                    if name.asname:
                        self._evaluator.type_names[name.asname] = ast.Name(name.name)
            case ast.Import(names=names):
                known = [name for name in names if name.name in self._evaluator.libraries]
                self._evaluator.libraries |= {name.asname or "" for name in known}
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                self._rebind(node.name, node, scope)
                self._defaults(node)
                self.statements(node.body, self._scopes[node], (Branch(node),))
                return
            case ast.If() | ast.While() if (truth := self._evaluator.truth(node.test)) is not None:
                live, dead = (node.body, node.orelse) if truth else (node.orelse, node.body)
                self.statements(live, scope, branches)
                self._switch_off(dead)
                return
        for way, part in enumerate(ast.iter_child_nodes(node)):
            if isinstance(part, ast.ExceptHandler | ast.match_case):
                self.statements(part.body, scope, (*branches, Branch(node, way + 3)))
            elif not isinstance(part, ast.stmt):
                self._inside(part, node, scope)
        for way, block in enumerate(("body", "orelse", "finalbody")):
            self.statements(getattr(node, block, ()), scope, (*branches, Branch(node, way)))

    def _inside(self, expression: ast.AST, statement: ast.stmt, scope: Scope) -> None:
        """Tables given by keyword, and names that a loop, `with`, `del` or `:=` assigns."""
        assigns = isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign)
        is_target = assigns and expression is not getattr(statement, "value", None)
        for node in () if is_target else in_order(expression):
            if isinstance(node, ast.Call) and last_name(node.func) != "dict":
                for keyword in node.keywords:
                    self._unnamed(keyword.arg or "", keyword.value, scope)
            elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                change = Assignment(node.lineno, NoLiteral(CHANGED))
                self._variable(node, scope).assignments.append(change)

    def _rebind(self, name: str, node: ast.stmt, scope: Scope) -> None:
        """An import or a definition replaces a table of its name."""
        if variable := self.variables.get((scope, name, ())):
            variable.assignments.append(Assignment(node.lineno, NoLiteral(CHANGED)))

    def _defaults(self, node: ast.AST) -> None:
        if isinstance(node, Function):
            given = node.args.posonlyargs + node.args.args
            pairs = [*zip(given[::-1], node.args.defaults[::-1])][::-1]
            for argument, value in [*pairs, *zip(node.args.kwonlyargs, node.args.kw_defaults)]:
                if value:
                    self._unnamed(argument.arg, value, self._scopes[node], is_variable=True)

    def _unnamed(self, name: str, node: ast.expr, scope: Scope, is_variable: bool = False) -> None:
        """A list that is returned or passed goes by its function's or keyword's name."""
        if self._evaluator.written(node)[0] > 1 or isinstance(node, ast.Dict):
            part = self._evaluator.field(node)
            key = (scope, name if is_variable else f"{name}@{id(node)}", ())
            variable = Variable(Table(name, node.lineno, scope=scope.name))
            given = Assignment(node.lineno, part.fault or part.value, size=part.size)
            self.variables.setdefault(key, variable).assignments.append(given)

    def _switch_off(self, body: Sequence[ast.stmt]) -> None:
        self.dead_code.update(body)
        for node in (node for statement in body for node in ast.walk(statement)):
            if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
                name = dotted(node.targets[0] if isinstance(node, ast.Assign) else node.target)
                numbers, size = self._evaluator.written(node.value)
                if name:
                    self.dead.append(literal_table(name, node.lineno, None, size, numbers > 2))

    def _key(self, target: ast.expr, path: tuple[str, ...] = ()) -> Key:
        if isinstance(target, ast.Name):
            return (*self._scopes[target].variable(target.id), path)
        return (None, last_name(target), path)

    def _variable(self, target: ast.expr, scope: Scope, path: tuple[str, ...] = ()) -> Variable:
        name = ".".join([dotted(target) or last_name(target), *path])
        table = Table(name, target.lineno, scope=scope.name)
        key = self._key(target, path)
        owner = dotted(target).rpartition(".")[0]
        if owner not in ("", "self", "cls") and key not in self.variables:
            key = (None, key[1], (*path, owner))  # `tx.code` and `rx.code` are two tables
        return self.variables.setdefault(key, Variable(table))

    def _assign(self, target: ast.expr, node: ast.expr, scope: Scope, branches: Branches) -> None:
        evaluator = self._evaluator
        if isinstance(target, ast.Tuple | ast.List):
            self._unpack(target.elts, node, scope, branches)
            return
        root, index = split_target(target)
        if not last_name(root):
            return
        key = self._key(root)
        numbers, size = evaluator.written(node)
        evaluator.types, evaluator.type_is_unknown = [], False
        if not index and self._converts(key, node, branches):
            return
        given = Assignment(target.lineno, attempt(evaluator.value, node), (), branches)
        given.prominent, given.size = numbers > 2 and not isinstance(given.value, dict), size
        types = evaluator.types[-1:] if not isinstance(given.value, dict) else []

        keys = [attempt(evaluator.value, part) for part in index]
        if not index:
            variable = self._variable(root, scope)
            variable.table.types = types
            self._remember(key, node, given, scope)
        elif all(isinstance(part, str) for part in keys) and self._is_a_new_key(key, keys[0]):
            variable = self._variable(root, scope, tuple(keys))
            self.fields |= {target} if len(keys) == 1 else set()
        elif any(isinstance(part, str) for part in keys):
            return  # a write like any other
        else:
            variable = self._variable(root, scope)
            places = [whole(part) for part in keys]
            given.index = None if None in places else tuple(k for k in places if k is not None)
            if len(keys) == 1 or key in self.arrays:
                self.entries.append((key, target))
        if evaluator.type_is_unknown:
            variable.table.notes.append(UNKNOWN_TYPE.format(variable.table.name))
        variable.assignments.append(given)

    def _is_a_new_key(self, key: Key, name: str) -> bool:
        """Whether the variable was given as a dict without this key, and is no alias of one."""
        values = (
            [given.value for given in self.variables[key].assignments]
            if key in self.variables
            else [None]
        )
        return all(isinstance(x, Blank) or (isinstance(x, dict) and name not in x) for x in values)

    def _remember(self, key: Key, node: ast.expr, given: Assignment, scope: Scope) -> None:
        """What later statements need to know of a variable that is assigned as a whole."""
        owner, name, _ = key
        if isinstance(given.value, Blank):
            self.arrays.add(key)
        elif is_placeholder(node):
            repeated = isinstance(node, ast.BinOp) and attempt(self._evaluator.value, node.right)
            given.value = Blank((whole(repeated),) if repeated else ())
        if isinstance(given.value, Blank | list) and key in self.variables:
            self.own.add(key)
        if isinstance(node, ast.Tuple) and owner:
            self.tuples.add(key)
        if (owner or scope).bound.get(name) == 1:
            self._evaluator.type_names[name] = node
            if owner and is_number(given.value):
                self._evaluator.known[owner, name] = given.value

    def _converts(self, key: Key, node: ast.expr, branches: Branches) -> bool:
        """Whether this is `a = np.array(a)` or the like, which leaves the values as they were."""
        before = self.variables[key].assignments if key in self.variables else []
        if len(before) != 1 or not isinstance(before[0].value, list) or key[0] is None:
            return False
        self._evaluator.known[key[:2]] = before[0].value
        after = attempt(self._evaluator.value, node) if isinstance(node, ast.Call) else None
        del self._evaluator.known[key[:2]]
        if after == before[0].value and isinstance(after, Array):
            self.arrays.add(key)
        return bool(after == before[0].value)

    def _unpack(
        self, targets: Sequence[ast.expr], node: ast.expr, scope: Scope, branches: Branches
    ) -> None:
        parts = node.elts if isinstance(node, ast.Tuple | ast.List) else []
        starred = any(isinstance(part, ast.Starred) for part in [*targets, *parts])
        if len(parts) == len(targets) and not starred:
            for target, part in zip(targets, parts):
                self._assign(target, part, scope, branches)
            return
        numbers, size = self._evaluator.written(node)
        fault = NoLiteral("it is assigned together with other names")
        for name in (part for target in targets for part in ast.walk(target)):
            if isinstance(name, ast.Name | ast.Attribute) and isinstance(name.ctx, ast.Store):
                given = Assignment(name.lineno, fault, (), branches, numbers > 2, size)
                self._variable(name, scope).assignments.append(given)


def _is_flat(value: Value) -> bool:
    return isinstance(value, list) and not set(map(type, value)) & {list, Array, dict}
