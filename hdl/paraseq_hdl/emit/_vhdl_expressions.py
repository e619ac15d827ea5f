"""The netlist's expressions in VHDL-93.

A single bit is a `std_logic`. Anything wider is `unsigned`, but for a signed net and its sums.
"""

from collections.abc import Iterable

from ..netlist import (
    COMPARISONS,
    Expr,
    Net,
    as_signed,
    is_signed_sum,
    sign_extended,
    signed_fields,
)
from ._lines import index_of, is_negation

_OPERATORS = {"&": "and", "|": "or", "^": "xor", "==": "=", "!=": "/="}
_INFIX = ("~", "&", "|", "^", "+", "-")
_LONGEST_LITERAL = 64  # bits
_INTEGER_LIMIT = 1 << 30  # a VHDL integer may have only 32 bits


def literal(value: int, width: int) -> str:
    """Return a character or a bit string. A very long one is in parts, so that it can wrap."""
    if width > _LONGEST_LITERAL:
        high, low = divmod(value, 1 << 32)
        return f"{literal(high, width - 32)} & {literal(low, 32)}"
    if width % 4 == 0 and width > 4:
        return f'x"{value:0{width // 4}X}"'
    return f'"{value:0{width}b}"' if width > 1 else f"'{value}'"


def number(value: int, width: int, signed: bool = False) -> str:
    """Return a constant for a place whose type and width are known, as in an assignment."""
    if value == 0 and width > 1:
        return "(others => '0')"
    if signed and abs(as_signed(value, width)) < _INTEGER_LIMIT:
        return f"to_signed({as_signed(value, width)}, {width})"
    if not signed and width > 2 and value < _INTEGER_LIMIT:
        return f"to_unsigned({value}, {width})"
    return literal(value, width)


class VhdlExpressions:
    """Prints expressions, and records which helper functions they call.

    `inputs` are the ports, which are `std_logic_vector`. `variable` is the name of loop variables.
    """

    def __init__(self, inputs: Iterable[Net], variable: str) -> None:
        self._inputs = set(inputs)
        self._variable = variable
        self.functions: set[str] = set()

    def target(self, expr: Expr) -> str:
        """Return the left side of an assignment."""
        return self._bits(expr) if expr.op == "net" else self.of(expr)

    def assigned(self, target: Expr, value: Expr) -> str:
        """Return `value` as the right side of an assignment to `target`."""
        is_signed = target.op == "net" and target.net.signed and target.width > 1
        if value.op == "const":
            return number(value.value, value.width, is_signed)
        return self.signed(value) if is_signed else self.of(value)

    def condition(self, expr: Expr) -> str:
        """Return a single bit as a `boolean`."""
        if expr.op in ("&", "|"):
            texts = []
            for arg in expr.args:
                mixes_and_with_or = arg.op in ("&", "|") and arg.op != expr.op
                text = self.condition(arg)
                texts.append(f"({text})" if mixes_and_with_or else text)
            return f" {_OPERATORS[expr.op]} ".join(texts)
        if expr.op == "~":
            return f"{self._operand(expr.args[0])} = '0'"
        if expr.op not in COMPARISONS:
            return f"{self._operand(expr)} = '1'"
        left, right = expr.args
        if expr.op.startswith("signed "):
            symbol = expr.op.removeprefix("signed ")
            return f"signed({self.typed(left)}) {symbol} signed({self.typed(right)})"
        symbol = _OPERATORS.get(expr.op, expr.op)
        return f"{self._operand(left)} {symbol} {self._integer_if_small(right)}"

    def typed(self, expr: Expr) -> str:
        """Return an expression with its type stated, for a place where VHDL cannot infer it."""
        if expr.op not in ("const", "cat"):
            return self.of(expr)
        type_name = "unsigned" if expr.width > 1 else "std_logic"
        return f"{type_name}'({self.of(expr)})"

    def signed(self, expr: Expr) -> str:
        """Return an expression of the type `signed`."""
        if not is_signed_sum(expr):
            return f"signed({self.typed(expr)})"
        if expr.op == "const":
            value = as_signed(expr.value, expr.width)
            if abs(value) < _INTEGER_LIMIT:
                return f"to_signed({value}, {expr.width})"
            return f"signed'({literal(expr.value, expr.width)})"
        if expr.op == "mux":
            then, otherwise = map(self.signed, expr.args[1:])
            return self._call("signed mux", f"mux({self.of(expr.args[0])}, {then}, {otherwise})")
        if expr.op in ("+", "-"):
            left, right = expr.args
            text = f"({self.signed(right)})" if right.op in ("+", "-") else self.signed(right)
            if is_negation(expr):
                return f"-{text}"
            return f"{self.signed(left)} {expr.op} {text}"
        if inner := sign_extended(expr):
            return f"resize({self.signed(inner)}, {expr.width})"
        if expr.op == "table":
            return self._entry(expr) if expr.value.signed else f"signed({self._entry(expr)})"
        return self._bits(expr) if expr.net.signed else f"signed({self._bits(expr)})"

    def of(self, expr: Expr) -> str:
        """Return an expression of the type `unsigned`, or `std_logic` if it is one bit."""
        op = expr.op
        args = expr.args
        match op:
            case "net":
                needs_cast = expr.width > 1 and (expr.net.signed or expr.net in self._inputs)
                return f"unsigned({self._bits(expr)})" if needs_cast else self._bits(expr)
            case "const":
                return literal(expr.value, expr.width)
            case "resetn":
                return "aresetn"
            case "cat":
                return " & ".join(self.fields(expr))
            case "table" if expr.value.signed:
                return f"unsigned({self._entry(expr)})"
            case "word" | "table":
                return self._entry(expr)
            case "bit":
                return f"{self._bits(args[0])}({self._integer(args[1])})"
            case "repeat":
                return self._call("fill", f"fill({self.of(args[0])}, {expr.width})")
            case "any" | "all" | "parity":
                return self._call(op, f"{op}_of({self.typed(args[0])})")
            case "mux":
                listed = (self.typed(arg) if arg.op == "const" else self.of(arg) for arg in args)
                function = "mux" if expr.width > 1 else "mux of bits"
                return self._call(function, f"mux({', '.join(listed)})")
            case "~":
                return f"not {self._operand(args[0])}"
            case "signed >>":
                shifted = f"shift_right(signed({self.typed(args[0])}), {self._integer(args[1])})"
                return f"unsigned({shifted})"
            case "<<" | ">>":
                function = "shift_left" if op == "<<" else "shift_right"
                return f"{function}({self.typed(args[0])}, {self._integer(args[1])})"
            case "*":
                return f"resize({self._operand(args[0])} * {self._operand(args[1])}, {expr.width})"
        if op in COMPARISONS:
            return self._call("to_sl", f"to_sl({self.condition(expr)})")
        return self._binary(op, *args)

    def _binary(self, op: str, left: Expr, right: Expr) -> str:
        # A `not` needs no brackets, and nor does the left part of a chain such as `a and b and c`.
        left_text = self.of(left) if left.op in ("~", op) else self._operand(left)
        if op in ("+", "-"):
            right_text = self._integer_if_small(right)
        elif right.op == "~":
            right_text = self.of(right)
        else:
            right_text = self._operand(right)
        return f"{left_text} {_OPERATORS.get(op, op)} {right_text}"

    def fields(self, concatenation: Expr) -> list[str]:
        """Return the parts, highest first. A signed value and its extension are one part."""
        texts = []
        for field in reversed(signed_fields(concatenation)):
            if field.op == "cat":
                texts.append(f"unsigned({self.signed(field)})")
            elif field.op == "const":
                texts.append(self.of(field))
            else:
                texts.append(self._operand(field))
        return texts

    def _bits(self, expr: Expr) -> str:
        net = expr.net
        name = net.name if net.index is None else f"{net.name}({index_of(net, self._variable)})"
        if expr.is_whole_net:
            return name
        high = f"{expr.low + expr.width - 1} downto " if expr.width > 1 else ""
        return f"{name}({high}{expr.low})"

    def _entry(self, expr: Expr) -> str:
        return f"{expr.value.name}({self._integer(expr.args[0])})"

    def _integer(self, expr: Expr) -> str:
        if expr.width == 1:
            return f"to_integer(unsigned'(0 => {self.of(expr)}))"
        return f"to_integer({self.typed(expr)})"

    def _integer_if_small(self, expr: Expr) -> str:
        is_small = expr.op == "const" and expr.value < _INTEGER_LIMIT
        return str(expr.value) if is_small else self._operand(expr)

    def _operand(self, expr: Expr) -> str:
        return f"({self.of(expr)})" if expr.op in _INFIX else self.typed(expr)

    def _call(self, function: str, text: str) -> str:
        """Return `text`, and record that it needs this helper function."""
        self.functions.add(function)
        return text
