"""The values of Python's literals, and of the calls of numpy that only wrap or join them."""

import ast
import re
from collections.abc import Hashable, Mapping, Sequence

from ...blocks import Word
from ..tables import (
    BOOL,
    FLOAT,
    Array,
    Blank,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    attempt,
    calculate,
    check_count,
    check_type,
    is_number,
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
from ._syntax import Scope, dotted, last_name

_MARKS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%",
    ast.Pow: "**", ast.LShift: "<<", ast.RShift: ">>", ast.Eq: "==", ast.NotEq: "!=",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
}  # fmt: skip
_LIBRARIES = ("", "np", "numpy", "jnp", "cp", "torch", "array", "math", "cmath")
_ARRAYS = ("array", "asarray", "asanyarray", "ascontiguousarray", "tensor")
_BYTE = NumberType(8, False)
_TYPES = {
    "bool": BOOL, "bool_": BOOL, "?": BOOL, "byte": NumberType(8), "ubyte": _BYTE,
    "b": NumberType(8), "B": _BYTE, "short": NumberType(16), "ushort": NumberType(16, False),
    "h": NumberType(16), "H": NumberType(16, False), "intc": NumberType(32), "i": NumberType(32),
    "uintc": NumberType(32, False), "I": NumberType(32, False),
    **dict.fromkeys(["int", "int_", "intp", "long", "longlong", "l", "q"], NumberType(64)),
    **dict.fromkeys(["uint", "uintp", "ulong", "ulonglong", "L", "Q"], NumberType(64, False)),
}  # fmt: skip


class Evaluator:
    def __init__(self, lines: Sequence[str], runs: Runs, scopes: Mapping[ast.AST, Scope]) -> None:
        self._lines, self._runs, self._scopes = [line.encode() for line in lines], runs, scopes
        self.known: dict[Hashable, Value] = {}  # the variables that may stand in a literal
        self.type_names: dict[str, ast.expr] = {}  # after `CHIP = np.int8`
        self.libraries = set(_LIBRARIES)
        self.own_functions: set[str] = set()
        self.types: list[NumberType] = []  # that the last value was converted to, in turn
        self.type_is_unknown = False

    def value(self, node: ast.AST) -> Value:
        match node:
            case ast.Constant(value=int() as found) if not isinstance(found, bool):
                return self._word(node) or found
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
                return not number(self.value(operand))
            case ast.BinOp():
                return self._operation(node)
            case ast.Compare(left=left, ops=[op], comparators=[right]) if type(op) in _MARKS:
                return calculate(_MARKS[type(op)], self.value(left), self.value(right))
            case ast.BoolOp(op=ast.And(), values=[first, *_]) if self.truth(first) is False:
                return False
            case ast.Attribute(value=array, attr="T"):
                return transposed(self.value(array))
            case ast.Subscript(slice=ast.Tuple(elts=parts)) if self._joins(node):
                values = self._list(parts)
                if not any(isinstance(value, str) for value in values):  # which picks an axis
                    return _joined(values)
            case ast.Call():
                return self._call(node)
            case ast.Name() | ast.Attribute() | ast.Constant():
                raise not_a_number(dotted(node) or ast.unparse(node), node.lineno)
        raise NoLiteral("the table is part of an expression, which is not run")

    def truth(self, node: ast.expr) -> bool | None:
        found = None if isinstance(node, ast.Call) else attempt(self.value, node)
        return bool(number(found)) if is_number(found) else None

    def field(self, node: ast.expr) -> Table:
        """A value that has a line and a fault of its own."""
        size = self.written(node)[1]
        return literal_table("", node.lineno, attempt(self.value, node), size, False)

    def written(self, node: ast.AST) -> tuple[int, int]:
        """How many numbers the longest list in an expression has, and how many entries."""
        most, todo = (0, 0), [node]
        while todo:
            if isinstance(node := todo.pop(), ast.List | ast.Tuple):
                names = [entry.id for entry in node.elts if isinstance(entry, ast.Name)]
                hidden = sum(self._runs.count(name) for name in names if name in self._runs)
                numbers = hidden + sum(map(_is_numeral, node.elts))
                most = max(most, (numbers, hidden + len(node.elts)))
            if isinstance(node, ast.Call) and not self._wraps(node):
                # In `f(x, (1, 2, 3))` the tuple is more likely a shape than a table.
                todo += [node.func, *(x for x in node.args if not _is_short_tuple(x))]
            elif isinstance(node, ast.Subscript):
                todo.append(node.value)
                if self._joins(
                    node
                ):  # which as often makes a frame or indices, so never stands out
                    most = max(most, (0, self.written(node.slice)[1]))
            elif not isinstance(node, ast.Dict | ast.Lambda | ast.Compare | ast.Constant):
                todo += ast.iter_child_nodes(node)
        return most

    def _joins(self, node: ast.Subscript) -> bool:
        """Whether it is `np.r_[...]`."""
        library, _, name = dotted(node.value).rpartition(".")
        return name == "r_" and library in self.libraries

    def _wraps(self, call: ast.Call) -> bool:
        return last_name(call.func) in _ARRAYS

    def _word(self, node: ast.Constant) -> Word | None:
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
        names = [str(number(key) if is_number(key) else key) for key in keys]
        return dict(zip(names, map(self.field, values)))

    def _operation(self, node: ast.BinOp) -> Value:
        chain = [node]  # a long sum leans to the left, deeper than recursion may go
        while isinstance(chain[-1].left, ast.BinOp):
            chain.append(chain[-1].left)
        total = self.value(chain[-1].left)
        total = list(total) if type(total) is list else total
        for step in reversed(chain):
            mark, right = _MARKS.get(type(step.op), "@"), self.value(step.right)
            if mark == "+" and type(total) is type(right) and type(total) in (list, str):
                total += right
                check_count(len(total))
            else:
                keeps_type = mark != "/" and not {float, complex} & {type(total), type(right)}
                total = calculate(mark, total, right)
                if self.types and keeps_type and isinstance(total, Array):
                    check_type(total, self.types[-1])  # numpy keeps the type, and wraps round
                elif isinstance(total, Array):
                    self.types = []
        return total

    def _call(self, call: ast.Call) -> Value:
        name, arguments = last_name(call.func), call.args
        keywords = {keyword.arg: keyword.value for keyword in call.keywords}
        owner = call.func.value if isinstance(call.func, ast.Attribute) else None
        if owner and (dotted(owner) or "?") not in self.libraries:
            if name == "reshape" and not keywords:
                return self._reshaped(self.value(owner), arguments)
            return self._method(owner, name, arguments)
        if not owner and name in self.own_functions:
            raise not_run(name, call.lineno)
        dtype = keywords.pop("dtype", None)
        match name, arguments, list(keywords):
            case "dict", [], [_, *_]:
                return self._dict(list(keywords), list(keywords.values()))
            case (("list" | "tuple"), [inner], []) if dtype is None:
                return list(_as_list(self.value(inner)))
            case (("bytes" | "bytearray"), [inner], []):
                return self._stored(list(_as_list(self.value(inner))), _BYTE)
            case "array", [ast.Constant(value=str()) as code, inner], []:
                return self._stored(list(_as_list(self.value(inner))), self._type(code))
            case "sqrt", [inner], []:
                return square_root(self.value(inner))
            case "complex", [real, imaginary], []:
                return calculate("+", self.value(real), calculate("*", self.value(imaginary), 1j))
            case (("zeros" | "ones" | "empty" | "full"), [shape, *rest], _):
                dtype = dtype or next(iter(rest[1:] if name == "full" else rest), None)
                self._stored([], self._type(dtype) if dtype else FLOAT)
                sizes = shape.elts if isinstance(shape, ast.Tuple | ast.List) else [shape]
                return Blank(tuple(whole(attempt(self.value, size)) for size in sizes))
            case "append", [_, _], []:
                return _joined([self.value(argument) for argument in arguments])
            case (("concatenate" | "hstack"), [parts], []):
                return self._stored(_joined(_as_list(self.value(parts))), self._type(dtype))
            case (("vstack" | "stack"), [rows], []):
                if len(shape_of(table := self.value(rows))) == 2:
                    return self._stored(Array(table), self._type(dtype))
            case _, [inner, *rest], [] if name in _ARRAYS and len(rest) < 2:
                kind = self._type(dtype or next(iter(rest), None))
                return self._stored(Array(_as_list(self.value(inner))), kind)
            case _, [inner], [] if _is_type_name(name):
                value = self.value(inner)
                value = Array(value) if isinstance(value, list) else value
                return self._stored(value, _named_type(name))
        raise not_run(dotted(call.func) or name, call.lineno)

    def _method(self, owner: ast.expr, name: str, arguments: Sequence[ast.expr]) -> Value:
        if name == "astype" and len(arguments) == 1:
            return self._stored(self.value(owner), self._type(arguments[0]))
        if name in ("copy", "tolist") and not arguments:
            value = self.value(owner)
            return list(_as_list(value)) if name == "tolist" else value
        raise not_run(name)

    def _reshaped(self, value: Value, shape: Sequence[ast.expr]) -> Array:
        """A flat array as rows."""
        if len(shape) == 1 and isinstance(shape[0], ast.Tuple | ast.List):
            shape = shape[0].elts
        sizes = [whole(self.value(size)) for size in shape]
        if isinstance(value, Array) and value and all(map(is_number, value)) and len(sizes) == 2:
            rows, length = sizes[0] or 0, sizes[1] or 0
            length = len(value) // rows if length == -1 and rows > 0 else length
            if length > 0 and not len(value) % length and rows in (-1, len(value) // length):
                return Array(Array(value[k : k + length]) for k in range(0, len(value), length))
        raise not_run("reshape")

    def _stored(self, value: Value, kind: NumberType | None) -> Value:
        if kind:
            check_type(value, kind)
            self.types.append(kind)
        return value

    def _type(self, node: ast.expr | None) -> NumberType | None:
        if isinstance(node, ast.Name):
            node = self.type_names.get(node.id, node)
        if isinstance(node, ast.Call) and last_name(node.func) == "dtype" and node.args:
            node = node.args[0]
        if node is None:
            return None
        name = str(node.value) if isinstance(node, ast.Constant) else last_name(node)
        if code := re.fullmatch("[<>=|]?([iufc])([1248]|16)", name):
            name = {"i": "int", "u": "uint", "f": "float", "c": "complex"}[code[1]]
            name += str(8 * int(code[2]))
        self.type_is_unknown |= not (_is_type_name(name) or name in _TYPES or name in "fd")
        return _named_type(name)


def _is_type_name(name: str) -> bool:
    floats = r"(float|complex)(_|[0-9]+)?|c?(double|single)|cfloat|half"
    return len(name) > 2 and bool(name in _TYPES or sized_type(name) or re.fullmatch(floats, name))


def _named_type(name: str) -> NumberType | None:
    is_real = re.fullmatch(r"float.*|double|single|half|[fd]", name)
    return _TYPES.get(name) or sized_type(name) or (FLOAT if is_real else None)


def _is_numeral(node: ast.expr) -> bool:
    while isinstance(node, ast.UnaryOp | ast.BinOp):
        node = node.operand if isinstance(node, ast.UnaryOp) else node.left
    return isinstance(node, ast.Constant) and type(node.value) in (int, float, complex)


def _is_short_tuple(node: ast.expr) -> bool:
    return isinstance(node, ast.Tuple) and len(node.elts) < 5 and all(map(_is_numeral, node.elts))


def _as_list(value: Value) -> list[Value]:
    if not isinstance(value, list):
        raise NoLiteral("the table is part of an expression, which is not run")
    return value


def _joined(parts: Sequence[Value]) -> Array:
    if any(len(shape_of(part)) > 1 for part in parts):
        raise NoLiteral("only flat lists are joined")
    return Array(x for part in parts for x in (part if isinstance(part, list) else [part]))
