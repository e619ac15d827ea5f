"""The tables of a MATLAB script: what its statements assign, and whether that is changed.

MATLAB copies a table when it is assigned or passed. So only its own name can change it, in its
own workspace; or `eval` and its like, by that name.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...blocks import ReadOptions
from ..tables import (
    ASSIGNED_TOGETHER,
    BOOL,
    CHANGED,
    IN_EXPRESSION,
    SAVE_THE_VALUES,
    UNPARSED,
    Assignment,
    Blank,
    Branch,
    Node,
    NoLiteral,
    Runs,
    Table,
    Value,
    Variable,
    as_integer,
    as_number,
    attempt,
    is_number,
    known_index,
    literal_table,
    sized_type,
    switched_off,
    transposed,
    unparsed_table,
)
from ._syntax import arguments_of, parse_script, split_target
from ._values import CONSTANTS, Evaluator, flat

# The functions that change a variable by its name. What `clear` removes was still written.
_BY_NAME_FUNCTIONS = ("eval", "evalc", "evalin", "assignin", "load")
_NUMBERS = re.compile(r"(?<![\w.])(?:[0-9][\w.]*+[\s,;]++[-+]?){2}[0-9]|paraseq_run")
_ASSIGNS = re.compile(r"(?<![=~!<>])=(?!=)|\+\+|--|\\[x0-9]")  # an escape may spell `=`
_STATEMENTS = ("assignment", "function_call", "block", "function_definition", "_statement")
_CLAUSES = ("elseif_clause", "else_clause", "case_clause", "otherwise_clause", "catch_clause")


Key = tuple[str, str]  # a variable's function, or "" for the script, and its name


class _Place(NamedTuple):
    """Where a statement stands."""

    function: str = ""  # the outermost, since nested functions share its variables
    branches: tuple[Branch, ...] = ()


def read_matlab(file: str, text: str, options: ReadOptions) -> list[Table]:
    """Return all the variables of a script or a class, as tables."""
    return _Finder(*parse_script(text)).tables()


def matlab_value(text: str) -> Value:
    """Return the value of one expression."""
    root, runs = parse_script(f"x = {text}")
    if root.broken or len(root.children) != 1:
        raise NoLiteral(IN_EXPRESSION)
    return flat(Evaluator(runs).value(root.child(0)["right"]))


class _Finder:
    """Walks a script, and collects what is assigned to each variable."""

    def __init__(self, root: Node, runs: Runs) -> None:
        self._evaluator = Evaluator(runs)
        self._variables: dict[Key, Variable] = {}
        self._by_columns: set[Key] = set()  # those that are filled as `g(:, 1) = ...`
        # The names that `eval` or a syntax error may change, each with its line and cause.
        # "f:*" stands for every variable of the function f.
        self._changes_by_name: dict[str, tuple[int, str]] = {}
        self._last_load: dict[str, int] = {}  # the line of each function's last `load`
        self._unparsed: list[Table] = []
        self._dead: list[Table] = []
        self._lines_seen: set[int] = set()  # that have syntax errors
        self._is_class = bool(root.find("class_definition"))
        self._times_assigned: Counter[str] = Counter()
        self._globals: set[str] = set()
        self._survey(root)
        todo = [(root, _Place())]
        while todo:
            node, place = todo.pop()
            self._visit(node, place)
            todo += reversed(list(self._parts(node, place)))

    def _survey(self, root: Node) -> None:
        """Count the assignments to each name, and find the globals."""
        for node in root.walk(lambda part: part.type != "matrix"):
            if node.type in ("assignment", "iterator", "function_arguments"):
                targets = node.children if node.type == "function_arguments" else [node.child(0)]
                for target in targets:
                    parts = target.walk(lambda part: part.type != "arguments")
                    self._times_assigned.update(
                        part.text for part in parts if part.type == "identifier"
                    )
            elif node.type == "global_operator":
                self._globals |= {name.text for name in node.children}

    def tables(self) -> list[Table]:
        """Return a table for each variable. Those that may be changed have a fault."""
        tables = []
        for key, variable in self._variables.items():
            table = variable.resolve()
            if variable.filled and key in self._by_columns:
                table.value = attempt(transposed, table.value)
                if isinstance(table.value, NoLiteral):
                    table.value = None
                    table.sizes = ()
            elif variable.filled and len(table.sizes) == 2 and 1 in table.sizes:
                # A row, or a row of cells, takes one index.
                table.sizes = [size for size in table.sizes if size != 1]
            self._apply_writes_to_structs(key, table)
            self._apply_writes_by_name(table)
            tables.append(table)
        return tables + self._unparsed + switched_off(self._dead, tables)

    def _apply_writes_to_structs(self, key: Key, table: Table) -> None:
        """Refuse a field such as `s.ga` if its struct `s` is assigned later, or in part."""
        function, name = key
        for end in re.finditer(r"[.({]", name):
            for workspace in {function, "", table.scope}:
                struct = self._variables.get((workspace, name[: end.start()]))
                if not struct:
                    continue
                for given in struct.assignments:
                    if given.line > table.line or given.index != ():
                        table.refuse(CHANGED, given.line)

    def _apply_writes_by_name(self, table: Table) -> None:
        """Refuse a table that `eval`, `load` or a line with a syntax error may change."""
        for name in (_root_name(table.name), f"{table.scope}:*"):
            if name in self._changes_by_name:
                line, cause = self._changes_by_name[name]
                is_an_earlier_load = cause == CHANGED and line < table.line
                if not is_an_earlier_load:
                    table.refuse(cause, line)
        line = self._last_load.get(table.scope, 0)
        if line > table.line:
            table.notes.append(
                f"{table.name} is judged as written, though line {line} loads a file"
            )

    def _parts(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        """Yield the parts of a node that may run, each with the branch that it stands in."""
        if node.type == "function_definition":
            if not place.function:  # it does not see the script's variables
                self._evaluator.known = dict(CONSTANTS)
            place = _Place(place.function or node["name"].text, (Branch(node),))
        if node.type in ("if_statement", "while_statement", "switch_statement"):
            yield from self._if(node, place)
        elif node.type.endswith("_statement") or node.type in _CLAUSES:
            inner = place._replace(branches=(Branch(node),))
            yield from ((child, inner) for child in node.children)
        elif node.type != "matrix" or node.broken:
            yield from ((child, place) for child in node.children)

    def _if(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        earlier_is_taken = False
        for way in (node, *node.all(*_CLAUSES)):
            truth = self._truth(way, node)
            for part in way.children:
                if part.type in _CLAUSES:
                    continue
                if earlier_is_taken or truth is False:
                    self._switch_off(part)
                else:
                    yield part, place._replace(branches=(Branch(way),))
            if truth:
                earlier_is_taken = True

    def _truth(self, way: Node, statement: Node) -> bool | None:
        """Return whether a branch is taken if none before it is, or None if that is not known."""
        if way.type in ("else_clause", "otherwise_clause"):
            return True
        value = attempt(self._evaluator.value, way["condition"])
        if not is_number(value) or way.type == "switch_statement":
            return None
        if way.type != "case_clause":
            return bool(as_number(value))
        chosen = attempt(self._evaluator.value, statement["condition"])
        return as_number(chosen) == as_number(value) if is_number(chosen) else None

    def _switch_off(self, block: Node) -> None:
        """Record the tables in a block that never runs."""
        for node in block.walk():
            if node.type != "assignment":
                continue
            _, index = split_target(node["left"])
            if index is None:
                numbers, size = self._evaluator.count_literals(node["right"])
                name = node["left"].text
                self._dead.append(literal_table(name, node.line, None, size, numbers > 2))

    def _visit(self, node: Node, place: _Place) -> None:
        if node.is_error:
            self._syntax_error(node)
        if node.type == "assignment":
            self._assign(node["left"], node["right"], place)
        elif node.type == "property" and (default := node.find("default_value")):
            self._assign(node["name"], default.child(-1), place)
            for kind in node.all("identifier")[1:]:
                self._declare_class(node["name"].text, kind.text, place)
        elif node.type == "iterator":
            self._assign(node.child(0), node, place)
        elif node.type == "function_arguments":
            for name in node.children:
                self._evaluator.known.pop(name.text, None)
        elif node.type in ("function_call", "command") and node.child(0).text in _BY_NAME_FUNCTIONS:
            self._change_by_name(node, place)

    def _declare_class(self, name: str, class_name: str, place: _Place) -> None:
        kind = BOOL if class_name == "logical" else sized_type(class_name)
        if kind:
            self._variable(name, place, 0).table.types = [kind]

    def _syntax_error(self, error: Node) -> None:
        """Record that the lines of an error may change whatever they assign to.

        The well-formed statements inside an error are still read.
        """
        statement = error
        while statement.parent and statement.parent.type not in ("source_file", "block", "ERROR"):
            statement = statement.parent
        parts = statement.children
        if statement.type == "ERROR":
            parts = [
                child for child in parts if child.broken or not child.type.endswith(_STATEMENTS)
            ]
        text = error.lines.text
        for part in parts or [statement]:
            if part.type == "block" or part.line in self._lines_seen:
                continue
            self._lines_seen.add(part.line)
            written = text[text.rfind("\n", 0, part.start) + 1 : text.find("\n", part.end - 1)]
            for piece in re.split("[;\n]", written):
                *targets, _ = re.split("(?<![=~<>])=(?!=)", piece)
                for name in re.findall(r"\w+", " ".join(targets)):
                    self._changes_by_name.setdefault(name, (part.line, UNPARSED))
            if _NUMBERS.search(written) and not self._unparsed:
                names = re.findall(r"[A-Za-z]\w*", written)
                self._unparsed.append(unparsed_table(names[0] if names else "numbers", part.line))

    def _change_by_name(self, node: Node, place: _Place) -> None:
        """Record the variables that `load`, `assignin`, `eval` or the like may change."""
        function = node.child(0).text
        arguments = node.children[1:] if node.type == "command" else arguments_of(node)
        cause = f"{function} may change it, and is never run, {SAVE_THE_VALUES}"
        if function == "load":
            if node.parent and node.parent.type == "assignment":  # it only returns a struct
                return
            self._last_load[place.function] = node.line
            names = _words_in(arguments[1:])
            cause = CHANGED
        elif function == "assignin":
            target = arguments[1:2]
            names = _words_in(target)
            if any(argument.type != "string" for argument in target):
                names.append(":*")
        else:
            names = _words_in(arguments)
            if any(argument.type not in ("string", "command_argument") for argument in arguments):
                names.append(":*" if function == "evalin" else f"{place.function}:*")
            elif not _may_assign(arguments):
                return
        self._changes_by_name |= dict.fromkeys(names, (node.line, cause))

    def _key(self, name: str, place: _Place) -> Key:
        if self._is_class and "." in name:  # a property, whatever its object is called
            return "", name.partition(".")[2]
        if _root_name(name) in self._globals:
            return "", name
        return place.function, name

    def _variable(self, name: str, place: _Place, line: int) -> Variable:
        variable = Variable(Table(name, line, scope=place.function))
        return self._variables.setdefault(self._key(name, place), variable)

    def _assign(self, target: Node, source: Node, place: _Place) -> None:
        evaluator = self._evaluator
        numbers, size = evaluator.count_literals(source) if source.type != "iterator" else (0, 0)
        prominent = numbers > 2
        evaluator.types = []
        value = flat(attempt(evaluator.value, source))
        targets = [target]
        if target.type == "multioutput_variable":
            targets = target.children
            value = NoLiteral(ASSIGNED_TOGETHER if prominent else CHANGED)
        for part in targets:
            name, index = split_target(part)
            given = Assignment(part.line, value, (), place.branches, prominent, size)
            if index is not None:
                given.index = self._index(index, self._key(name, place), value)
            elif isinstance(value, dict):
                given = Assignment(part.line, Blank(), (), place.branches)
                self._assign_fields(name, value, place)
            elif value == []:
                given.value = Blank()
            variable = self._variable(name, place, part.line)
            variable.assignments.append(given)
            if not isinstance(value, dict):
                variable.table.types = list({*variable.table.types, *evaluator.types})
            if index is None and self._is_constant(name, value):
                evaluator.known[name] = value
            else:
                evaluator.known.pop(name, None)

    def _assign_fields(self, name: str, fields: dict[str, Table], place: _Place) -> None:
        """Make a variable such as `s.ga` of each field of `s = struct(...)`."""
        for key, field in fields.items():
            value = field.fault or field.value
            given = Assignment(field.line, value, (), place.branches, field.prominent, field.size)
            self._variable(f"{name}.{key}", place, field.line).assignments.append(given)

    def _is_constant(self, name: str, value: Value) -> bool:
        """Return whether later expressions may use this value for the name."""
        is_scalar = is_number(value) or isinstance(value, str)
        return is_scalar and (self._times_assigned[name] == 1 or value == CONSTANTS.get(name))

    def _index(self, arguments: list[Node], key: Key, value: Value) -> tuple[int, ...] | None:
        """Return the index of an entry `g(3)`, a row `g(3, :)` or a column `g(:, 3)`."""
        whole_axes = [index.text == ":" or self._spans(index, value) for index in arguments]
        if whole_axes == [True, False]:
            earlier = self._variables[key].assignments if key in self._variables else []
            has_rows = key not in self._by_columns and any(given.index for given in earlier)
            if has_rows:
                return None
            self._by_columns.add(key)
            arguments = arguments[1:]
        elif key in self._by_columns:
            return None
        elif all(whole_axes[1:]):
            arguments = arguments[:1]
        places = [as_integer(attempt(self._evaluator.value, argument)) for argument in arguments]
        if not places or 0 in places:  # MATLAB counts from 1
            return None
        return known_index(places)

    def _spans(self, index: Node, value: Value) -> bool:
        """Return whether it is `1:8`, for a row of 8 numbers."""
        if index.type != "range" or not isinstance(value, list) or not all(map(is_number, value)):
            return False
        ends = [as_integer(attempt(self._evaluator.value, end)) for end in index.children]
        return ends == [1, len(value)]


def _root_name(name: str) -> str:
    """Return `s` for `s(2).ga`."""
    return re.split(r"\W", name)[0]


def _words_in(arguments: list[Node]) -> list[str]:
    return re.findall(r"\w+", " ".join(argument.text for argument in arguments))


def _may_assign(code: list[Node]) -> bool:
    """Return whether the strings that `eval` is given may change a variable."""
    if any(word in (*_BY_NAME_FUNCTIONS, "clear", "clearvars") for word in _words_in(code)):
        return True
    return any(_ASSIGNS.search(string.text) for string in code)
