"""The values of MATLAB's literals, and of the calls that only convert or join them."""

import math
import re
from collections.abc import Sequence

from ..tables import (
    BOOL,
    IN_EXPRESSION,
    SAVE_THE_VALUES,
    Array,
    Blank,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    as_integer,
    as_number,
    attempt,
    calculate,
    check_type,
    complex_number,
    leaves,
    literal_table,
    negated,
    not_a_number,
    not_run,
    prefixed_word,
    shape_of,
    sized_type,
    square_root,
    transposed,
)
from ._syntax import arguments_of, operands_of

CONSTANTS: dict[str, Value] = {"i": 1j, "j": 1j, "I": 1j, "true": 1, "false": 0, "pi": math.pi}
_PYTHON_OPERATORS = {"^": "**", "~=": "!="}
_BLANK_FUNCTIONS = ("zeros", "ones", "nan", "NaN", "cell", "false", "true")
_KNOWN_FUNCTIONS = (
    "cast", "double", "single", "sqrt", "complex", "cat", "horzcat", "vertcat", "transpose",
)  # fmt: skip


class Evaluator:
    """Evaluates expressions. A row is a flat `Array`, and a column has rows of one entry."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self.known = dict(CONSTANTS)  # the names that may stand in a literal
        self.types: list[NumberType] = []  # an integer class spreads to all that it touches

    def value(self, node: Node) -> Value:
        """Return an expression's value, or raise `NoLiteral`."""
        parts = operands_of(node)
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
                return int(not as_number(self.value(operand)))
            case "postfix_operator", [operand]:
                return _transpose(self.value(operand), conjugate=mark == "'")
            case "binary_operator" | "comparison_operator" | "boolean_operator", [left, right]:
                mark = mark.lstrip(".")
                return calculate(
                    _PYTHON_OPERATORS.get(mark, mark), self.value(left), self.value(right)
                )
            case "matrix", rows:
                return _stacked([_side_by_side(self._row(row)) for row in rows])
            case "cell", rows:
                cells = [[flat(cell) for cell in self._row(row)] for row in rows]
                return flat(cells[0] if len(cells) == 1 else cells)
            case "function_call", _ if "(" in node.marks:
                return self._call(node["name"], arguments_of(node))
            case "identifier" | "field_expression" | "ERROR", _:
                raise not_a_number(node.text, node.line)
        raise NoLiteral(IN_EXPRESSION)

    def count_literals(self, node: Node) -> tuple[int, int]:
        """Return how many numbers the longest list in an expression has, and how many entries."""
        most = (0, 0)
        for part in node.walk(lambda inner: inner.type != "lambda"):
            if part.type in ("matrix", "cell"):
                entries = [entry for row in part.children for entry in row.children]
                in_runs = self._runs.count(
                    entry.text for entry in entries if entry.type == "identifier"
                )
                numbers = in_runs + sum(map(_is_numeral, entries))
                most = max(most, (numbers, in_runs + len(entries)))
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
        if name in _BLANK_FUNCTIONS:
            return self._blank(name, arguments)
        if name == "struct":
            keys = [key.text[1:-1] for key in arguments[::2]]
            return dict(zip(keys, map(self._field, arguments[1::2])))
        kind = _integer_class(name)
        if not kind and name not in _KNOWN_FUNCTIONS:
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
                return _transpose(value, conjugate=False)
            case "complex", [Blank() as value]:
                return value
            case "complex", [real, imaginary]:
                return complex_number(real, imaginary)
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
        """Return the value, after checking that a conversion to this class leaves it alone."""
        if kind:
            check_type(value, kind)
            if kind != BOOL or isinstance(value, Blank):
                self.types.append(kind)
        return value

    def _blank(self, name: str, arguments: Sequence[Node]) -> Value:
        """Evaluate a call such as `zeros(2, 8, 'int8')`."""
        values = [attempt(self.value, argument) for argument in arguments]
        words = [value for value in values if isinstance(value, str)]
        sizes = values[: values.index(words[0])] if words else values
        blank = Blank(tuple(as_integer(size) for size in leaves(sizes)))
        if name in ("false", "true") or "logical" in words:
            return self._stored(blank, BOOL)
        kinds = [kind for kind in map(sized_type, words) if kind]
        return self._stored(blank, kinds[0] if kinds else None)

    def _field(self, node: Node) -> Table:
        numbers, size = self.count_literals(node)
        return literal_table("", node.line, flat(attempt(self.value, node)), size, numbers > 2)


def flat(value: Value) -> Value:
    """Return a column as a row, since either is one sequence. Other values stay as they are."""
    if not isinstance(value, list) or not value:
        return value
    is_column = all(isinstance(row, list) and len(row) == 1 for row in value)
    return Array(row[0] for row in value) if is_column else value


def _integer_class(name: str) -> NumberType | None:
    """Return the type that a function such as `int8` or `logical` converts to, or None."""
    if name == "logical":
        return BOOL
    return sized_type(name) if "int" in name else None


def _rows(value: Value) -> list[list[Value]]:
    """Return a number, a row or a table as a list of rows."""
    if isinstance(value, Blank | dict) or len(shape_of(value)) > 2:
        raise NoLiteral(f"it joins more than numbers and tables, {SAVE_THE_VALUES}")
    if not isinstance(value, list):
        return [[value]]
    return value if not value or isinstance(value[0], list) else [value]


def _transpose(value: Value, conjugate: bool) -> Value:
    result = transposed(_rows(value), conjugate)
    if not isinstance(value, list):
        return result[0][0]
    return result[0] if len(result) == 1 else result


def _side_by_side(parts: Sequence[Value]) -> Value:
    """Evaluate `[a, b]`."""
    if parts and all(isinstance(part, str) for part in parts):
        return "".join(parts)
    are_scalars = set(map(type, parts)).isdisjoint({Array, list, Blank, dict})
    if are_scalars:
        return Array(parts)
    tables = [rows for rows in map(_rows, parts) if rows]
    if len(set(map(len, tables))) > 1:
        raise NoLiteral("its rows differ in length")
    return _stacked([Array(entry for row in rows for entry in row) for rows in zip(*tables)])


def _stacked(parts: Sequence[Value]) -> Value:
    """Evaluate `[a; b]`."""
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
    digits, imaginary_unit = found.groups()
    value = int(digits) if digits.isdigit() and len(digits) < 30 else float(digits)
    return value * 1j if imaginary_unit else value
