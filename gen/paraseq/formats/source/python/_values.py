"""The values of Python's literals, and of the calls of numpy that only wrap or join them."""

import ast
from collections.abc import Hashable, Mapping, Sequence

from ...blocks import Word
from ..tables import (
    FLOAT,
    IN_EXPRESSION,
    SAVE_THE_VALUES,
    Array,
    Blank,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    as_integer,
    as_number,
    attempt,
    calculate,
    check_count,
    check_type,
    complex_number,
    is_number,
    joined_lists,
    literal_table,
    negated,
    not_a_number,
    not_run,
    prefixed_word,
    shape_of,
    square_root,
    transposed,
)
from ._dtypes import BYTE, is_known_dtype, is_type_name, long_name, named_type
from ._syntax import Scope, dotted, last_name

_OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%",
    ast.Pow: "**", ast.LShift: "<<", ast.RShift: ">>", ast.Eq: "==", ast.NotEq: "!=",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
}  # fmt: skip
_LIBRARIES = ("", "np", "numpy", "jnp", "cp", "torch", "array", "math", "cmath")
_ARRAY_FUNCTIONS = ("array", "asarray", "asanyarray", "ascontiguousarray", "tensor")


class Evaluator:
    """Evaluates expressions. A list stays a list, and numpy's array becomes an `Array`."""

    def __init__(self, lines: Sequence[str], runs: Runs, scopes: Mapping[ast.AST, Scope]) -> None:
        self._lines = [line.encode() for line in lines]  # the offsets in a tree count bytes
        self._runs = runs
        self._scopes = scopes
        self.known: dict[Hashable, Value] = {}  # the variables that may stand in a literal
        self.type_names: dict[str, ast.expr] = {}  # after `CHIP = np.int8`
        self.libraries = set(_LIBRARIES)
        self.own_functions: set[str] = set()
        self.types: list[NumberType] = []  # that the last value was converted to, in turn
        self.type_is_unknown = False

    def value(self, node: ast.AST) -> Value:
        """Return an expression's value, or raise `NoLiteral`."""
        match node:
            case ast.Constant(value=int() as found) if not isinstance(found, bool):
                return self._prefixed_word(node) or found
            case ast.Constant(value=bool() | float() | complex() | str() as found):
                return found
            case ast.List(elts=elements) | ast.Tuple(elts=elements):
                return self._list(elements)
            case ast.Dict(keys=keys, values=values) if keys and all(keys):
                return self._dict([self.value(key) for key in keys if key], values)
            case ast.Name(id=name) if self._scopes[node].variable(name) in self.known:
                return self.known[self._scopes[node].variable(name)]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return negated(self.value(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.value(operand)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return not as_number(self.value(operand))
            case ast.BinOp():
                return self._operation(node)
            case ast.Compare(left=left, ops=[op], comparators=[right]) if type(op) in _OPERATORS:
                return calculate(_OPERATORS[type(op)], self.value(left), self.value(right))
            case ast.BoolOp(op=ast.And(), values=[first, *_]) if self.truth(first) is False:
                return False
            case ast.Attribute(value=array, attr="T"):
                return transposed(self.value(array))
            case ast.Subscript(slice=ast.Tuple(elts=parts)) if self._is_r_(node):
                values = self._list(parts)
                if not any(isinstance(value, str) for value in values):  # which picks an axis
                    return _joined(values)
            case ast.Call():
                return self._call(node)
            case ast.Name() | ast.Attribute() | ast.Constant():
                raise not_a_number(dotted(node) or ast.unparse(node), node.lineno)
        raise NoLiteral(IN_EXPRESSION)

    def truth(self, node: ast.expr) -> bool | None:
        """Return whether a condition holds, or None if the file does not decide it."""
        found = None if isinstance(node, ast.Call) else attempt(self.value, node)
        return bool(as_number(found)) if is_number(found) else None

    def field(self, node: ast.expr) -> Table:
        """Return a dict's entry as a table, so that it has a line and a fault of its own."""
        _, size = self.count_literals(node)
        return literal_table("", node.lineno, attempt(self.value, node), size, prominent=False)

    def count_literals(self, node: ast.AST) -> tuple[int, int]:
        """Return how many numbers the longest list in an expression has, and how many entries."""
        most = (0, 0)
        todo = [node]
        while todo:
            node = todo.pop()
            if isinstance(node, ast.List | ast.Tuple):
                in_runs = self._runs.count(
                    entry.id for entry in node.elts if isinstance(entry, ast.Name)
                )
                numbers = in_runs + sum(map(_is_numeral, node.elts))
                most = max(most, (numbers, in_runs + len(node.elts)))
            if isinstance(node, ast.Call) and last_name(node.func) not in _ARRAY_FUNCTIONS:
                # In `f(x, (1, 2, 3))` the tuple is more likely a shape than a table.
                todo.append(node.func)
                todo += [argument for argument in node.args if not _is_short_tuple(argument)]
            elif isinstance(node, ast.Subscript):
                todo.append(node.value)
                # `np.r_` as often makes a frame or indices, so its numbers do not count.
                if self._is_r_(node):
                    _, entries = self.count_literals(node.slice)
                    most = max(most, (0, entries))
            elif not isinstance(node, ast.Dict | ast.Lambda | ast.Compare | ast.Constant):
                todo += ast.iter_child_nodes(node)
        return most

    def _is_r_(self, node: ast.Subscript) -> bool:
        """Return whether it is `np.r_[...]`, which joins its entries."""
        library, _, name = dotted(node.value).rpartition(".")
        return name == "r_" and library in self.libraries

    def _prefixed_word(self, node: ast.Constant) -> Word | None:
        """Return an integer that is written in hex or binary as a word, or else None."""
        written = self._lines[node.lineno - 1][node.col_offset : node.end_col_offset]
        return prefixed_word(written.decode()) if written[:1] == b"0" else None

    def _list(self, elements: Sequence[ast.expr]) -> list[Value]:
        values = []
        for element in elements:
            if isinstance(element, ast.Name) and element.id in self._runs:
                values += self._runs.numbers(element.id)
            elif isinstance(element, ast.Starred):
                values += _as_list(self.value(element.value))
            else:
                values.append(self.value(element))
        return values

    def _dict(self, keys: Sequence[Value], values: Sequence[ast.expr]) -> dict[str, Table]:
        names = [str(as_number(key) if is_number(key) else key) for key in keys]
        return dict(zip(names, map(self.field, values)))

    def _operation(self, node: ast.BinOp) -> Value:
        chain = [node]  # a long sum leans to the left, deeper than recursion may go
        while isinstance(chain[-1].left, ast.BinOp):
            chain.append(chain[-1].left)
        total = self.value(chain[-1].left)
        if type(total) is list:
            total = list(total)  # a copy, since it is extended in place
        for step in reversed(chain):
            mark = _OPERATORS.get(type(step.op), "@")
            right = self.value(step.right)
            is_concatenation = (
                mark == "+" and type(total) is type(right) and type(total) in (list, str)
            )
            if is_concatenation:
                total += right
                check_count(len(total))
            else:
                total = self._arithmetic(mark, total, right)
        return total

    def _arithmetic(self, mark: str, left: Value, right: Value) -> Value:
        """Apply an operator. A result that numpy would wrap round in its type is refused."""
        result = calculate(mark, left, right)
        if isinstance(result, Array) and self.types:
            has_floats = isinstance(left, float | complex) or isinstance(right, float | complex)
            if mark == "/" or has_floats:
                self.types = []
            else:
                check_type(result, self.types[-1])
        return result

    def _call(self, call: ast.Call) -> Value:
        name = last_name(call.func)
        if isinstance(call.func, ast.Attribute):
            owner = call.func.value
            is_a_library = dotted(owner) and dotted(owner) in self.libraries
            if not is_a_library:
                return self._method(owner, name, call)
        elif name in self.own_functions:
            raise not_run(name, call.lineno)
        return self._library_function(name, call)

    def _library_function(self, name: str, call: ast.Call) -> Value:
        keywords = {keyword.arg: keyword.value for keyword in call.keywords}
        dtype = keywords.pop("dtype", None)
        match name, call.args, list(keywords):
            case "dict", [], [_, *_]:
                return self._dict(list(keywords), list(keywords.values()))
            case (("list" | "tuple"), [inner], []) if dtype is None:
                return self._entries(inner)
            case (("bytes" | "bytearray"), [inner], []):
                return self._stored(self._entries(inner), BYTE)
            case "array", [ast.Constant(value=str()) as code, inner], []:
                return self._stored(self._entries(inner), self._type(code))
            case "sqrt", [inner], []:
                return square_root(self.value(inner))
            case "complex", [real, imaginary], []:
                return complex_number(self.value(real), self.value(imaginary))
            case (("zeros" | "ones" | "empty"), [shape, *rest], _):
                return self._blank(shape, dtype or _first(rest))
            case "full", [shape, *rest], _:
                return self._blank(shape, dtype or _first(rest[1:]))
            case "append", [first, second], []:
                return _joined([self.value(first), self.value(second)])
            case (("concatenate" | "hstack"), [parts], []):
                return self._stored(_joined(self._entries(parts)), self._type(dtype))
            case (("vstack" | "stack"), [rows], []):
                table = self.value(rows)
                if len(shape_of(table)) == 2:
                    return self._stored(Array(table), self._type(dtype))
            case _, [inner, *rest], [] if name in _ARRAY_FUNCTIONS and len(rest) < 2:
                kind = self._type(dtype or _first(rest))
                return self._stored(Array(self._entries(inner)), kind)
            case _, [inner], [] if is_type_name(name):
                value = self.value(inner)
                if isinstance(value, list):
                    value = Array(value)
                return self._stored(value, named_type(name))
        raise not_run(dotted(call.func) or name, call.lineno)

    def _entries(self, node: ast.expr) -> list[Value]:
        """Return the value of a list or an array, as a new list."""
        return list(_as_list(self.value(node)))

    def _blank(self, shape: ast.expr, dtype: ast.expr | None) -> Blank:
        kind = self._type(dtype) if dtype else FLOAT
        if kind:
            self.types.append(kind)
        sizes = shape.elts if isinstance(shape, ast.Tuple | ast.List) else [shape]
        return Blank(tuple(as_integer(attempt(self.value, size)) for size in sizes))

    def _method(self, owner: ast.expr, name: str, call: ast.Call) -> Value:
        match name, call.args:
            case "reshape", shape if not call.keywords:
                return self._reshaped(self.value(owner), shape)
            case "astype", [dtype]:
                return self._stored(self.value(owner), self._type(dtype))
            case "copy", []:
                return self.value(owner)
            case "tolist", []:
                return self._entries(owner)
        raise not_run(name)

    def _reshaped(self, value: Value, shape: Sequence[ast.expr]) -> Array:
        """Return a flat array cut into rows. No other use of `reshape` is followed."""
        if len(shape) == 1 and isinstance(shape[0], ast.Tuple | ast.List):
            shape = shape[0].elts
        sizes = [as_integer(self.value(size)) or 0 for size in shape]
        is_flat = isinstance(value, Array) and value and all(map(is_number, value))
        if is_flat and len(sizes) == 2:
            rows, length = sizes
            if length == -1 and rows > 0:
                length = len(value) // rows
            if length > 0 and len(value) % length == 0 and rows in (-1, len(value) // length):
                return Array(Array(value[k : k + length]) for k in range(0, len(value), length))
        raise not_run("reshape")

    def _stored(self, value: Value, kind: NumberType | None) -> Value:
        """Return the value, after checking that a conversion to this type leaves it alone."""
        if kind:
            check_type(value, kind)
            self.types.append(kind)
        return value

    def _type(self, node: ast.expr | None) -> NumberType | None:
        """Return the type that a `dtype` argument names, or None."""
        if isinstance(node, ast.Name):
            node = self.type_names.get(node.id, node)
        if isinstance(node, ast.Call) and last_name(node.func) == "dtype" and node.args:
            node = node.args[0]
        if node is None:
            return None
        name = str(node.value) if isinstance(node, ast.Constant) else last_name(node)
        name = long_name(name)
        if not is_known_dtype(name):
            self.type_is_unknown = True
        return named_type(name)


def _is_numeral(node: ast.expr) -> bool:
    while isinstance(node, ast.UnaryOp | ast.BinOp):
        node = node.operand if isinstance(node, ast.UnaryOp) else node.left
    return isinstance(node, ast.Constant) and type(node.value) in (int, float, complex)


def _first(nodes: Sequence[ast.expr]) -> ast.expr | None:
    return nodes[0] if nodes else None


def _is_short_tuple(node: ast.expr) -> bool:
    return isinstance(node, ast.Tuple) and len(node.elts) < 5 and all(map(_is_numeral, node.elts))


def _as_list(value: Value) -> list[Value]:
    if not isinstance(value, list):
        raise NoLiteral(IN_EXPRESSION)
    return value


def _joined(parts: Sequence[Value]) -> Array:
    if any(len(shape_of(part)) > 1 for part in parts):
        raise NoLiteral(f"it joins more than flat lists, {SAVE_THE_VALUES}")
    return Array(joined_lists(parts))
