"""The tables of a Python module: what its statements assign, and whether that is changed."""

import ast
from collections.abc import Hashable, Iterator, Sequence

from ...blocks import ReadOptions
from ..tables import (
    ASSIGNED_TOGETHER,
    CHANGED,
    IN_EXPRESSION,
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
    as_integer,
    attempt,
    fields_of,
    handed_note,
    is_number,
    known_index,
    literal_table,
    shape_of,
    switched_off,
)
from ._syntax import (
    Scope,
    defaults_of,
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
# A variable's scope and name, and the keys that lead to an entry of a dict in it.
Key = tuple[Scope | None, str, tuple[str, ...]]
_BLOCKS = ("body", "orelse", "finalbody")  # the fields of a statement that hold others


def read_python(file: str, text: str, options: ReadOptions) -> list[Table]:
    """Return all the variables of a module, as tables."""
    runs = Runs(text)
    module, lines = parse(runs.text)
    scopes = scopes_of(module)
    finder = _Finder(Evaluator(lines, runs, scopes), scopes)
    finder.statements(module.body, scopes[module], ())
    tables = {key: variable.resolve() for key, variable in finder.variables.items()}

    aliases = find_writes(module, scopes, finder.dead_code, finder.defining_targets())
    found = []
    for key, table in tables.items():
        if key in finder.tuples and _is_flat(table.value):  # nothing can change it
            found.append(table)
            continue
        scope, name, path = key
        for part in fields_of(table):
            field_path = part.name[len(table.name) :]
            levels = len(path) + field_path.count(".") + field_path.count("(")
            _apply_writes(part, aliases, (scope, name), levels, key in finder.arrays)
            found.append(part)
    return found + switched_off(finder.dead, found)


def python_value(text: str) -> Value:
    """Return the value of one expression."""
    runs = Runs(text)
    module, lines = parse(runs.text)
    match module.body:
        case [ast.Expr(value=expression)]:
            return Evaluator(lines, runs, scopes_of(module)).value(expression)
    raise NoLiteral(IN_EXPRESSION)


def _apply_writes(
    table: Table, aliases: Aliases, key: Hashable, levels: int, is_array: bool
) -> None:
    """Refuse a table that a write reaches. It lies `levels` dicts deep in its variable."""
    rank = levels + len(shape_of(table.value))
    is_array = is_array or isinstance(table.value, Array)

    def reaches(use: Use) -> bool:
        is_slice_of_a_list = use.view and not is_array
        is_copy_of_an_array = use.copy and is_array and not levels
        return use.depth < rank and not is_slice_of_a_list and not is_copy_of_an_array

    if write := next(filter(reaches, aliases.uses("write", key)), None):
        table.refuse(write.cause, write.line)
    if handed := next(filter(reaches, aliases.uses("outside", key)), None):
        table.notes.append(handed_note(table.name, handed))


class _Finder:
    """Walks a module's statements, and collects what is assigned to each variable."""

    def __init__(self, evaluator: Evaluator, scopes: dict[ast.AST, Scope]) -> None:
        self._evaluator = evaluator
        self._scopes = scopes
        self.variables: dict[Key, Variable] = {}
        self.arrays: set[Key] = set()  # those that are numpy's, whose slices are views
        self.tuples: set[Key] = set()
        self._fresh: set[Key] = set()  # those that start as a literal, and so are not an alias
        self._entry_targets: list[tuple[Key, ast.AST]] = []  # such as `g[0]`
        self._field_targets: set[ast.AST] = set()  # such as `g["a"]`
        self.dead: list[Table] = []
        self.dead_code: set[ast.AST] = set()
        evaluator.own_functions = {scope.name for scope in scopes.values()}

    def statements(self, body: Sequence[ast.stmt], scope: Scope, branches: Branches) -> None:
        for statement in body:
            self._statement(statement, scope, branches)

    def defining_targets(self) -> set[ast.AST]:
        """Return the targets by which tables get their values, and which so do not change them."""
        entries = {
            target
            for key, target in self._entry_targets
            if key in self._fresh and self.variables[key].filled
        }
        return entries | self._field_targets

    def _statement(self, node: ast.stmt, scope: Scope, branches: Branches) -> None:
        match node:
            case ast.Assign(targets=[first, *others], value=value):
                self._assign(first, value, scope, branches)
                # In `a = b = [...]` only `a` is the table. An empty set has no value to read.
                for other in others:
                    self._assign(other, ast.copy_location(ast.Set([]), node), scope, branches)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assign(target, value, scope, branches)
            case ast.AugAssign(target=target, value=value) if dotted(target):
                numbers, size = self._evaluator.count_literals(value)
                change = Assignment(node.lineno, NoLiteral(CHANGED), None, (), numbers > 2, size)
                self._variable(target, scope).assignments.append(change)
            case ast.Return(value=ast.expr() as value):
                self._passed_table(scope.name, value, scope)
            case ast.ImportFrom(names=names):
                self._import_from(names, node, scope)
            case ast.Import(names=names):
                libraries = self._evaluator.libraries
                libraries |= {name.asname or "" for name in names if name.name in libraries}
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                self._rebind(node.name, node, scope)
                if not isinstance(node, ast.ClassDef):
                    for name, default in defaults_of(node.args):
                        self._passed_table(name, default, self._scopes[node], is_variable=True)
                self.statements(node.body, self._scopes[node], (Branch(node),))
                return
            case ast.If() | ast.While() if (truth := self._evaluator.truth(node.test)) is not None:
                self.statements(node.body if truth else node.orelse, scope, branches)
                self._switch_off(node.orelse if truth else node.body)
                return
        self._parts(node, scope, branches)

    def _parts(self, node: ast.stmt, scope: Scope, branches: Branches) -> None:
        """Visit a statement's expressions, and each of its blocks as a branch of its own."""
        for way, part in enumerate(ast.iter_child_nodes(node), len(_BLOCKS)):
            if isinstance(part, ast.ExceptHandler | ast.match_case):
                self.statements(part.body, scope, (*branches, Branch(node, way)))
            elif not isinstance(part, ast.stmt):
                self._visit_expression(part, node, scope)
        for way, block in enumerate(_BLOCKS):
            self.statements(getattr(node, block, ()), scope, (*branches, Branch(node, way)))

    def _import_from(self, names: Sequence[ast.alias], node: ast.stmt, scope: Scope) -> None:
        for name in names:
            self._rebind(name.asname or name.name, node, scope)
            if name.asname:  # as in `from numpy import int8 as chip`
                self._evaluator.type_names[name.asname] = ast.Name(name.name)

    def _visit_expression(self, expression: ast.AST, statement: ast.stmt, scope: Scope) -> None:
        """Find tables passed by keyword, and names that `for`, `with` or `:=` binds."""
        assigns = isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign)
        is_target = assigns and expression is not getattr(statement, "value", None)
        if is_target:
            return
        for node in in_order(expression):
            if isinstance(node, ast.Call) and last_name(node.func) != "dict":
                for keyword in node.keywords:
                    self._passed_table(keyword.arg or "", keyword.value, scope)
            elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                change = Assignment(node.lineno, NoLiteral(CHANGED))
                self._variable(node, scope).assignments.append(change)

    def _rebind(self, name: str, node: ast.stmt, scope: Scope) -> None:
        """Record that an import or a definition replaces the table of this name."""
        if variable := self.variables.get((scope, name, ())):
            variable.assignments.append(Assignment(node.lineno, NoLiteral(CHANGED)))

    def _passed_table(
        self, name: str, node: ast.expr, scope: Scope, is_variable: bool = False
    ) -> None:
        """Record a list that is returned or passed, by its function's or keyword's name."""
        numbers, _ = self._evaluator.count_literals(node)
        if numbers > 1 or isinstance(node, ast.Dict):
            part = self._evaluator.field(node)
            key = (scope, name if is_variable else f"{name}@{id(node)}", ())
            variable = Variable(Table(name, node.lineno, scope=scope.name))
            given = Assignment(node.lineno, part.fault or part.value, size=part.size)
            self.variables.setdefault(key, variable).assignments.append(given)

    def _switch_off(self, body: Sequence[ast.stmt]) -> None:
        """Record the tables in a block that never runs."""
        self.dead_code.update(body)
        for node in _all_nodes(body):
            if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
                name = dotted(node.targets[0] if isinstance(node, ast.Assign) else node.target)
                numbers, size = self._evaluator.count_literals(node.value)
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
            key = (
                None,
                last_name(target),
                (*path, owner),
            )  # `tx.code` and `rx.code` are two tables
        return self.variables.setdefault(key, Variable(table))

    def _assign(self, target: ast.expr, node: ast.expr, scope: Scope, branches: Branches) -> None:
        if isinstance(target, ast.Tuple | ast.List):
            self._unpack(target.elts, node, scope, branches)
            return
        root, index = split_target(target)
        if not last_name(root):
            return
        key = self._key(root)
        evaluator = self._evaluator
        numbers, size = evaluator.count_literals(node)
        evaluator.types = []
        evaluator.type_is_unknown = False
        if not index and self._only_converts(key, node):
            return
        value = attempt(evaluator.value, node)
        is_dict = isinstance(value, dict)
        prominent = numbers > 2 and not is_dict
        given = Assignment(target.lineno, value, (), branches, prominent, size)

        places = [attempt(evaluator.value, part) for part in index]
        are_keys = [isinstance(place, str) for place in places]
        if not index:
            variable = self._variable(root, scope)
            variable.table.types = [] if is_dict else evaluator.types[-1:]
            self._remember(key, node, given, scope)
        elif all(are_keys) and self._is_a_new_key(key, places[0]):
            variable = self._variable(root, scope, tuple(places))
            if len(places) == 1:
                self._field_targets.add(target)
        elif any(are_keys):
            return  # a write like any other
        else:
            variable = self._variable(root, scope)
            given.index = known_index([as_integer(place) for place in places])
            if len(places) == 1 or key in self.arrays:  # the rows of a list may be one list
                self._entry_targets.append((key, target))
        if evaluator.type_is_unknown:
            variable.table.notes.append(UNKNOWN_TYPE.format(variable.table.name))
        variable.assignments.append(given)

    def _is_a_new_key(self, key: Key, name: str) -> bool:
        """Return whether the variable was made as a dict without this key, and is not an alias."""
        if key not in self.variables:
            return False
        for given in self.variables[key].assignments:
            lacks_the_key = isinstance(given.value, dict) and name not in given.value
            if not lacks_the_key and not isinstance(given.value, Blank):
                return False
        return True

    def _remember(self, key: Key, node: ast.expr, given: Assignment, scope: Scope) -> None:
        """Record what later statements need to know of a variable that is assigned as a whole."""
        owner, name, _ = key
        if isinstance(given.value, Blank):
            self.arrays.add(key)
        elif is_placeholder(node):
            given.value = Blank()
            if isinstance(node, ast.BinOp) and (
                count := attempt(self._evaluator.value, node.right)
            ):
                given.value = Blank((as_integer(count),))
        if isinstance(given.value, Blank | list) and key in self.variables:
            self._fresh.add(key)
        if isinstance(node, ast.Tuple) and owner:
            self.tuples.add(key)
        is_assigned_once = (owner or scope).bound.get(name) == 1
        if is_assigned_once:
            self._evaluator.type_names[name] = node
            if owner and is_number(given.value):
                self._evaluator.known[owner, name] = given.value

    def _only_converts(self, key: Key, node: ast.expr) -> bool:
        """Return whether this is `a = np.array(a)` or the like, which keeps the values."""
        owner, name, _ = key
        earlier = self.variables[key].assignments if key in self.variables else []
        if owner is None or len(earlier) != 1 or not isinstance(node, ast.Call):
            return False
        before = earlier[0].value
        if not isinstance(before, list):
            return False
        self._evaluator.known[owner, name] = before
        after = attempt(self._evaluator.value, node)
        del self._evaluator.known[owner, name]
        if after != before:
            return False
        if isinstance(after, Array):
            self.arrays.add(key)
        return True

    def _unpack(
        self, targets: Sequence[ast.expr], node: ast.expr, scope: Scope, branches: Branches
    ) -> None:
        """Handle `a, b = ...`, which is read only if it has an expression for each name."""
        parts = node.elts if isinstance(node, ast.Tuple | ast.List) else []
        starred = any(isinstance(part, ast.Starred) for part in [*targets, *parts])
        if len(parts) == len(targets) and not starred:
            for target, part in zip(targets, parts):
                self._assign(target, part, scope, branches)
            return
        numbers, size = self._evaluator.count_literals(node)
        fault = NoLiteral(ASSIGNED_TOGETHER)
        for name in _all_nodes(targets):
            if isinstance(name, ast.Name | ast.Attribute) and isinstance(name.ctx, ast.Store):
                given = Assignment(name.lineno, fault, (), branches, numbers > 2, size)
                self._variable(name, scope).assignments.append(given)


def _all_nodes(roots: Sequence[ast.AST]) -> Iterator[ast.AST]:
    for root in roots:
        yield from ast.walk(root)


def _is_flat(value: Value) -> bool:
    return isinstance(value, list) and set(map(type, value)).isdisjoint({list, Array, dict})
