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
    BOOL,
    CHANGED,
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
    attempt,
    is_number,
    literal_table,
    number,
    sized_type,
    switched_off,
    transposed,
    unparsed_table,
    whole,
)
from ._syntax import arguments_of, parse_script, split_target
from ._values import CONSTANTS, Evaluator, flat

_BY_NAME = ("eval", "evalc", "evalin", "assignin", "load", "clear", "clearvars")
_NUMBERS = re.compile(r"(?<![\w.])(?:[0-9][\w.]*+[\s,;]++[-+]?){2}[0-9]|paraseq_run")
_ASSIGNS = re.compile(r"(?<![=~!<>])=(?!=)|\+\+|--|\\[x0-9]")  # an escape may spell `=`
_STATEMENTS = ("assignment", "function_call", "block", "function_definition", "_statement")
_WAYS = ("elseif_clause", "else_clause", "case_clause", "otherwise_clause", "catch_clause")


class _Place(NamedTuple):
    function: str = ""  # the outermost, since nested functions share its variables
    branches: tuple[Branch, ...] = ()


def read_matlab(file: str, text: str, options: ReadOptions) -> list[Table]:
    return _Finder(*parse_script(text)).tables()


def matlab_value(text: str) -> Value:
    """The value of one expression."""
    root, runs = parse_script(f"x = {text}")
    if root.broken or len(root.children) != 1:
        raise NoLiteral("the table is part of an expression, which is not run")
    return flat(Evaluator(runs).value(root.child(0)["right"]))


class _Finder:
    def __init__(self, root: Node, runs: Runs) -> None:
        self._evaluator = Evaluator(runs)
        self._variables: dict[tuple[str, str], Variable] = {}
        self._by_columns: set[tuple[str, str]] = set()
        self._by_name: dict[str, tuple[int, str]] = {}  # what `eval` or an error may change
        self._others: list[Table] = []
        self._dead: list[Table] = []
        self._lines_seen: set[int] = set()  # that have syntax errors
        self._is_class = bool(root.find("class_definition"))
        self._counts: Counter[str] = Counter()  # how often each name is assigned
        self._globals: set[str] = set()
        for node in root.walk(lambda x: x.type != "matrix"):
            if node.type in ("assignment", "iterator", "function_arguments"):
                targets = node.children if node.type == "function_arguments" else [node.child(0)]
                parts = (x for one in targets for x in one.walk(lambda x: x.type != "arguments"))
                self._counts.update(x.text for x in parts if x.type == "identifier")
            elif node.type == "global_operator":
                self._globals |= {name.text for name in node.children}
        todo = [(root, _Place())]
        while todo:
            node, place = todo.pop()
            self._visit(node, place)
            todo += reversed(list(self._parts(node, place)))

    def tables(self) -> list[Table]:
        tables = []
        for key, variable in self._variables.items():
            tables.append(table := variable.resolved())
            if variable.filled and key in self._by_columns:
                turned = attempt(transposed, table.value)
                table.value, table.sizes = (
                    (None, ()) if isinstance(turned, NoLiteral) else (turned, table.sizes)
                )
            elif variable.filled and len(table.sizes) == 2 and 1 in table.sizes:
                table.sizes = [
                    size for size in table.sizes if size != 1
                ]  # a row, or a row of cells
            self._apply_writes(key, table)
        return tables + self._others + switched_off(self._dead, tables)

    def _apply_writes(self, key: tuple[str, str], table: Table) -> None:
        """Those to a struct that it is a field of, and those by name."""
        function, name = key
        for end in re.finditer(r"[.({]", name):
            root = name[: end.start()]
            for owner in filter(
                None, (self._variables.get((own, root)) for own in {function, "", table.scope})
            ):
                later = [x.line for x in owner.assignments if x.line > table.line or x.index != ()]
                if later:
                    table.refuse(CHANGED, later[0])
        for word in (re.split(r"\W", table.name)[0], f"{table.scope}:*"):
            line, cause = self._by_name.get(word, (0, ""))
            if line and (cause != CHANGED or line >= table.line):
                table.refuse(cause, line)
        line, cause = self._by_name.get(f"{table.scope}:load", (0, ""))
        if line > table.line:
            table.notes.append(
                f"{table.name} is judged as written, though line {line} loads a file"
            )

    def _parts(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        if node.type == "function_definition":
            self._evaluator.known = dict(CONSTANTS) if not place.function else self._evaluator.known
            place = _Place(place.function or node["name"].text, (Branch(node),))
        if node.type in ("if_statement", "while_statement", "switch_statement"):
            yield from self._if(node, place)
        elif node.type.endswith("_statement") or node.type in _WAYS:
            inner = place._replace(branches=(Branch(node),))
            yield from ((child, inner) for child in node.children)
        elif node.type != "matrix" or node.broken:
            yield from ((child, place) for child in node.children)

    def _if(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        is_taken = False
        for way in (node, *node.all(*_WAYS)):
            truth = self._truth(way, node)
            for part in (x for x in way.children if x.type not in _WAYS):
                if is_taken or truth is False:
                    self._switch_off(part)
                else:
                    yield part, place._replace(branches=(Branch(way),))
            is_taken |= truth is True

    def _truth(self, way: Node, statement: Node) -> bool | None:
        """Whether a branch is taken if none before it is. None if the file does not decide it."""
        if way.type in ("else_clause", "otherwise_clause"):
            return True
        value = attempt(self._evaluator.value, way["condition"])
        if not is_number(value) or way.type == "switch_statement":
            return None
        if way.type != "case_clause":
            return bool(number(value))
        chosen = attempt(self._evaluator.value, statement["condition"])
        return number(chosen) == number(value) if is_number(chosen) else None

    def _switch_off(self, block: Node) -> None:
        for node in block.walk():
            if node.type == "assignment" and split_target(node["left"])[1] is None:
                numbers, size = self._evaluator.written(node["right"])
                self._dead.append(
                    literal_table(node["left"].text, node.line, None, size, numbers > 2)
                )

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
        elif node.type in ("function_call", "command") and node.child(0).text in _BY_NAME:
            self._change_by_name(node, place)

    def _declare_class(self, name: str, kind: str, place: _Place) -> None:
        if own := BOOL if kind == "logical" else sized_type(kind):
            self._variable(name, place, 0).table.types = [own]

    def _syntax_error(self, error: Node) -> None:
        """An error's line may be anything. The statements that an error holds are still read."""
        statement = error
        while statement.parent and statement.parent.type not in ("source_file", "block", "ERROR"):
            statement = statement.parent
        parts = statement.children
        if statement.type == "ERROR":
            parts = [x for x in parts if x.broken or not x.type.endswith(_STATEMENTS)]
        text = error.lines.text
        for part in parts or [statement]:
            if part.type == "block" or part.line in self._lines_seen:
                continue
            self._lines_seen.add(part.line)
            written = text[text.rfind("\n", 0, part.start) + 1 : text.find("\n", part.end - 1)]
            for piece in re.split("[;\n]", written):
                *targets, _ = re.split("(?<![=~<>])=(?!=)", piece)
                for name in re.findall(r"\w+", " ".join(targets)):
                    self._by_name.setdefault(name, (part.line, UNPARSED))
            if _NUMBERS.search(written) and not self._others:
                names = re.findall(r"[A-Za-z]\w*", written)
                self._others.append(unparsed_table(next(iter(names), "numbers"), part.line))

    def _change_by_name(self, node: Node, place: _Place) -> None:
        function = node.child(0).text
        arguments = node.children[1:] if node.type == "command" else arguments_of(node)
        is_literal = all(x.type in ("string", "command_argument") for x in arguments)
        if function == "load":
            if node.parent and node.parent.type == "assignment":
                return
            self._by_name[f"{place.function}:load"] = (node.line, "")
            arguments = arguments[1:]
        elif function == "assignin":
            arguments, is_literal = arguments[1:2], all(x.type == "string" for x in arguments[1:2])
        if function.startswith("clear"):
            return  # what is cleared was still written
        cause = CHANGED if function == "load" else f"{function} may change it, and is never run"
        names = re.findall(r"\w+", " ".join(x.text for x in arguments))
        may_assign = set(names) & set(_BY_NAME) or any(_ASSIGNS.search(x.text) for x in arguments)
        if function.startswith("eval") and is_literal and not may_assign:
            return
        if not is_literal and function != "load":
            names.append(f"{place.function}:*" if function in ("eval", "evalc") else ":*")
        self._by_name |= dict.fromkeys(names, (node.line, cause))

    def _key(self, name: str, place: _Place) -> tuple[str, str]:
        if self._is_class and "." in name:  # a property, whatever its object is called
            return "", name.partition(".")[2]
        return "" if re.split(r"\W", name)[0] in self._globals else place.function, name

    def _variable(self, name: str, place: _Place, line: int) -> Variable:
        variable = Variable(Table(name, line, scope=place.function))
        return self._variables.setdefault(self._key(name, place), variable)

    def _assign(self, target: Node, source: Node, place: _Place) -> None:
        evaluator = self._evaluator
        numbers, size = evaluator.written(source) if source.type != "iterator" else (0, 0)
        evaluator.types = []
        value = flat(attempt(evaluator.value, source))
        if target.type == "multioutput_variable":
            value = NoLiteral(
                "it is assigned together with other names" if numbers > 2 else CHANGED
            )
        for part in target.children if target.type == "multioutput_variable" else [target]:
            name, index = split_target(part)
            given = Assignment(part.line, value, (), place.branches, numbers > 2, size)
            if index is not None:
                given.index = self._index(index, self._key(name, place), value)
            elif isinstance(value, dict):
                given.value, given.prominent, given.size = Blank(), False, 0
                for key, field in value.items():
                    own = Assignment(
                        field.line,
                        field.fault or field.value,
                        (),
                        place.branches,
                        field.prominent,
                        field.size,
                    )
                    self._variable(f"{name}.{key}", place, field.line).assignments.append(own)
            elif value == []:
                given.value = Blank()
            variable = self._variable(name, place, part.line)
            variable.assignments.append(given)
            if not isinstance(value, dict):
                variable.table.types = [*{*variable.table.types, *evaluator.types}]
            if (
                (is_number(value) or isinstance(value, str))
                and index is None
                and (self._counts[name] == 1 or value == CONSTANTS.get(name))
            ):
                evaluator.known[name] = value
            else:
                evaluator.known.pop(name, None)

    def _index(
        self, arguments: list[Node], key: tuple[str, str], value: Value
    ) -> tuple[int, ...] | None:
        """The entry of `g(3)` or `g{3}`, the row of `g(3, :)`, or the column of `g(:, 3)`."""
        whole_axes = [x.text == ":" or self._spans(x, value) for x in arguments]
        if whole_axes == [True, False]:
            variable = self._variables.get(key)
            if (
                variable
                and key not in self._by_columns
                and any(x.index for x in variable.assignments)
            ):
                return None
            self._by_columns.add(key)
            arguments = arguments[1:]
        elif key in self._by_columns:
            return None
        elif whole_axes[1:] and all(whole_axes[1:]):
            arguments = arguments[:1]
        places = [whole(attempt(self._evaluator.value, argument)) for argument in arguments]
        return tuple(k for k in places if k) if places and all(places) else None

    def _spans(self, index: Node, value: Value) -> bool:
        """Whether it is `1:8`, for a row of 8 numbers."""
        if index.type != "range" or not isinstance(value, list) or not all(map(is_number, value)):
            return False
        ends = [whole(attempt(self._evaluator.value, end)) for end in index.children]
        return ends == [1, len(value)]
