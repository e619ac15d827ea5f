"""The values of MATLAB's literals, and of the calls that only convert or join them."""

import math
import re
from collections.abc import Sequence

from ..tables import (
    BOOL,
    Array,
    Blank,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    attempt,
    calculate,
    check_type,
    leaves,
    literal_table,
    negated,
    not_a_number,
    not_run,
    number,
    prefixed_word,
    shape_of,
    sized_type,
    square_root,
    transposed,
    whole,
)
from ._syntax import arguments_of

CONSTANTS: dict[str, Value] = {"i": 1j, "j": 1j, "I": 1j, "true": 1, "false": 0, "pi": math.pi}
_MARKS = {"^": "**", "~=": "!="}


class Evaluator:
    """A row is a flat `Array`, and a column is one of rows of one."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self.known = dict(CONSTANTS)
        self.types: list[NumberType] = []  # an integer class spreads to all that it touches

    def value(self, node: Node) -> Value:
        parts = [x for x in node.children if x.type != "line_continuation"]
        mark = node.marks[0] if node.marks else ""
        match node.type, parts:
            case "number", _:
                return _numeral(node)
            case "string", _:
                return node.text[1:-1]
            case "identifier" | "boolean", _ if node.text in self.known:
                return self.known[node.text]
            case "parenthesis", [inner]:
                return self.value(inner)
            case "unary_operator", [operand]:
                return negated(self.value(operand)) if node.text[0] == "-" else self.value(operand)
            case "not_operator", [operand]:
                return int(not number(self.value(operand)))
            case "postfix_operator", [operand]:
                return _turned(self.value(operand), conjugate=mark == "'")
            case "binary_operator" | "comparison_operator" | "boolean_operator", [left, right]:
                mark = mark.lstrip(".")
                return calculate(_MARKS.get(mark, mark), self.value(left), self.value(right))
            case "matrix", rows:
                return _stacked([_side_by_side(self._row(row)) for row in rows])
            case "cell", rows:
                cells = [[flat(x) for x in self._row(row)] for row in rows]
                return flat(cells[0] if len(cells) == 1 else cells)
            case "function_call", _ if "(" in node.marks:
                return self._call(node["name"], arguments_of(node))
            case "identifier" | "field_expression" | "ERROR", _:
                raise not_a_number(node.text, node.line)
        raise NoLiteral("the table is part of an expression, which is not run")

    def written(self, node: Node) -> tuple[int, int]:
        """How many numbers the longest list in an expression has, and how many entries."""
        most = (0, 0)
        for part in node.walk(lambda x: x.type != "lambda"):
            if part.type in ("matrix", "cell"):
                entries = [x for row in part.children for x in row.children]
                names = [entry.text for entry in entries if entry.type == "identifier"]
                hidden = sum(self._runs.count(name) for name in names if name in self._runs)
                numbers = hidden + sum(map(_is_numeral, entries))
                most = max(most, (numbers, hidden + len(entries)))
        return most

    def _row(self, row: Node) -> list[Value]:
        values = []
        for node in row.children:
            if node.type == "identifier" and node.text in self._runs:
                values += self._runs.numbers(node.text)
            elif node.type != "line_continuation":
                values.append(self.value(node))
        return values

    def _call(self, function: Node, arguments: Sequence[Node]) -> Value:
        name = function.text
        if name in ("zeros", "ones", "nan", "NaN", "cell", "false", "true"):
            return self._blank(name, arguments)
        if name == "struct":
            keys = [key.text[1:-1] for key in arguments[::2]]
            return dict(zip(keys, map(self._field, arguments[1::2])))
        kind = BOOL if name == "logical" else sized_type(name) if "int" in name else None
        if not kind and name not in (
            "cast",
            "double",
            "single",
            "sqrt",
            "complex",
            "cat",
            "horzcat",
            "vertcat",
            "transpose",
        ):
            raise not_run(name, function.line)
        match name, [self.value(argument) for argument in arguments]:
            case "cast", [value, str() as target]:
                return self._stored(value, sized_type(target))
            case (("double" | "single"), [value]):
                for own in self.types:
                    check_type(value, own)
                self.types = []
                return value
            case "sqrt", [value]:
                return square_root(value)
            case "transpose", [value]:
                return _turned(value, conjugate=False)
            case "complex", [Blank() as value]:
                return value
            case "complex", [real, imaginary]:
                return calculate("+", real, calculate("*", imaginary, 1j))
            case ("horzcat", parts) | ("cat", [2, *parts]):
                return _side_by_side(parts)
            case ("vertcat", parts) | ("cat", [1, *parts]):
                return _stacked(parts)
            case "cat", [3, *pages]:
                return Array(pages)
            case _, [value] if kind:
                return self._stored(value, kind)
        raise not_run(name, function.line)

    def _stored(self, value: Value, kind: NumberType | None) -> Value:
        if kind:
            check_type(value, kind)
            if kind != BOOL or isinstance(value, Blank):
                self.types.append(kind)
        return value

    def _blank(self, name: str, arguments: Sequence[Node]) -> Value:
        values = [attempt(self.value, argument) for argument in arguments]
        words = [value for value in values if isinstance(value, str)]
        sizes = values[: values.index(words[0])] if words else values
        shape = [whole(size) for size in leaves(sizes)]
        kind = BOOL if name in ("false", "true") or "logical" in words else None
        return self._stored(
            Blank(tuple(shape)), kind or next(filter(None, map(sized_type, words)), None)
        )

    def _field(self, node: Node) -> Table:
        numbers, size = self.written(node)
        return literal_table("", node.line, flat(attempt(self.value, node)), size, numbers > 2)


def flat(value: Value) -> Value:
    """A column as a row, since either is one sequence."""
    if (
        isinstance(value, list)
        and value
        and all(isinstance(x, list) and len(x) == 1 for x in value)
    ):
        return Array(row[0] for row in value)
    return value


def _rows(value: Value) -> list[list[Value]]:
    if isinstance(value, Blank | dict) or len(shape_of(value)) > 2:
        raise NoLiteral("only numbers and tables are joined")
    if not isinstance(value, list):
        return [[value]]
    return value if not value or isinstance(value[0], list) else [value]


def _turned(value: Value, conjugate: bool) -> Value:
    result = transposed(_rows(value), conjugate)
    if not isinstance(value, list):
        return result[0][0]
    return result[0] if len(result) == 1 else result


def _side_by_side(parts: Sequence[Value]) -> Value:
    if parts and all(isinstance(part, str) for part in parts):
        return "".join(parts)
    if not set(map(type, parts)) & {Array, list, Blank, dict}:
        return Array(parts)
    tables = [rows for rows in map(_rows, parts) if rows]
    if len(set(map(len, tables))) > 1:
        raise NoLiteral("its rows differ in length")
    return _stacked([Array(x for row in rows for x in row) for rows in zip(*tables)])


def _stacked(parts: Sequence[Value]) -> Value:
    if parts and all(isinstance(part, str) for part in parts):
        return parts[0] if len(parts) == 1 else list(parts)
    rows = [row for part in parts for row in _rows(part)]
    return Array(rows[0] if len(rows) == 1 else map(Array, rows))


def _is_numeral(node: Node) -> bool:
    while node.type in ("unary_operator", "binary_operator", "parenthesis"):
        node = node.child(0)
    return node.type == "number" or (node.type == "identifier" and node.text in ("i", "j"))


def _numeral(node: Node) -> Value:
    if word := prefixed_word(re.sub("u(8|16|32|64)$", "", node.text)):
        return word
    found = re.fullmatch(r"([0-9]*\.?[0-9]*(?:[eE][-+]?[0-9]+)?)([ijIJ]?)", node.text)
    if not found or not re.match(r"\.?[0-9]", found[1]):
        raise not_a_number(node.text, node.line)
    value = int(found[1]) if found[1].isdigit() and len(found[1]) < 30 else float(found[1])
    return value * 1j if found[2] else value
