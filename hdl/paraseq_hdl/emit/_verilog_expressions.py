"""The netlist's expressions in Verilog-2005.

Verilog takes an operator's width from its context, and makes a whole expression unsigned if one
operand is. Neither matters while all operands have the result's width, as the netlist's do. Only
a signed sum leaves out an extension, and then each of its operands is made signed.
"""

from ..netlist import (
    Expr,
    Net,
    Table,
    as_signed,
    has_extension,
    is_signed_sum,
    sign_extended,
    signed_fields,
    sliced,
    walk,
)
from ._lines import index_of, is_negation

_REDUCTIONS = {"any": "|", "all": "&", "parity": "^"}
_LOGICAL = {"&": "&&", "|": "||", "~": "!"}
_NEED_NO_BRACKETS = ("net", "const", "cat", "repeat", "word", "table", "bit", "signed >>", "resetn")
_LONGEST_CONSTANT = 256  # bits, which fit a line


def vector_type(width: int, signed: bool = False) -> str:
    """Return what stands between `reg` and a name, such as "signed [7:0] "."""
    if width == 1:
        return ""
    bit_range = f"[{width - 1}:0] "
    return f"signed {bit_range}" if signed else bit_range


def number(value: int, width: int, signed: bool = False) -> str:
    """Return a sized literal. It is decimal, unless it is one bit, or unsigned and large."""
    if signed:
        value = as_signed(value, width)
        sign = "-" if value < 0 else ""
        return f"{sign}{width}'sd{abs(value)}"
    if width == 1:
        return f"1'b{value}"
    return f"{width}'d{value}" if value < 1024 else f"{width}'h{value:x}"


def braces(*parts: str) -> str:
    """Return the concatenation `{a, b, c}`."""
    return "{" + ", ".join(parts) + "}"


def replication(count: int, text: str) -> str:
    """Return `{count{text}}`."""
    return braces(f"{count}{braces(text)}")


class VerilogExpressions:
    """Prints expressions, and records which sign-extending functions they call."""

    def __init__(self) -> None:
        self.variable = ""  # of the loop that is being printed
        self.extensions: set[tuple[int, int]] = set()  # each function's widths, from and to

    def assigned(self, target: Expr, value: Expr) -> str:
        """Return `value` as the right side of an assignment to `target`."""
        is_signed = target.is_whole_net and target.net.signed
        if is_signed_sum(value) and is_signed:
            return self._signed(value, has_extension(value))
        return self.of(value)

    def name(self, net: Net) -> str:
        return net.name if net.index is None else f"{net.name}[{index_of(net, self.variable)}]"

    def of(self, expr: Expr, logical: bool = True) -> str:
        """Return an expression. With `logical`, single bits take `&&`, `||` and `!`."""
        match expr.op:
            case "net":
                return self._bits(expr)
            case "const":
                return self._constant(expr)
            case "resetn":
                return "aresetn"
            case "cat" if sign_extended(expr) and expr.args[0].net.signed:
                return self.fields(expr)[0]
            case "cat":
                return braces(*self.fields(expr))
            case "repeat":
                return replication(expr.width, self.of(expr.args[0]))
            case "word" if expr.value.words:  # a ROM is a function
                return f"{expr.value.name}({self.of(expr.args[0])})"
            case "word":
                return f"{expr.value.name}[{self._unsigned(expr.args[0])}]"
            case "bit":
                return f"{self.of(expr.args[0])}[{self._unsigned(expr.args[1])}]"
            case "table":
                return self._entry(expr.value, expr.args[0])
            case "mux":
                condition, then, otherwise = (self._operand(arg, expr) for arg in expr.args)
                return f"{condition} ? {then} : {otherwise}"
        return self._operation(expr, logical)

    def fields(self, concatenation: Expr) -> list[str]:
        """Return the parts, highest first. A signed value and its extension are one part."""
        texts = []
        for field in reversed(signed_fields(concatenation)):
            if field.op == "cat":
                value, extension = field.args
                texts.append(braces(self.of(extension), self.of(value)))
            else:
                texts.append(self.of(field, logical=False))
        return texts

    def _bits(self, expr: Expr) -> str:
        if expr.is_whole_net:
            return self.name(expr.net)
        high = f"{expr.low + expr.width - 1}:" if expr.width > 1 else ""
        return f"{self.name(expr.net)}[{high}{expr.low}]"

    def _constant(self, expr: Expr) -> str:
        """Return a constant, in halves if it is too long for a line."""
        if expr.width <= _LONGEST_CONSTANT or expr.value == 0:
            return number(expr.value, expr.width)
        half = expr.width // 2
        upper = sliced(expr, half, expr.width - half)
        lower = sliced(expr, 0, half)
        return braces(self.of(upper), self.of(lower))

    def _entry(self, table: Table, index: Expr) -> str:
        text = self._unsigned(index)
        if table.width == 1:
            return f"{table.name}[{text}]"
        if index.op not in ("net", "cat"):
            text = braces(text)  # in braces it keeps its own width beside the wider factor
        return f"{table.name}[{table.width} * {text} +: {table.width}]"

    def _unsigned(self, expr: Expr, parent: Expr | None = None) -> str:
        """Return an expression for a place where a sign would change the result, as in an index."""
        is_signed = any(part.is_whole_net and part.net.signed for part in walk(expr))
        if is_signed and expr.op != "cat":
            return f"$unsigned({self.of(expr)})"
        return self._operand(expr, parent) if parent else self.of(expr)

    def _operation(self, expr: Expr, logical: bool) -> str:
        op = expr.op
        if op in ("<", ">="):
            left, right = (self._unsigned(arg, expr) for arg in expr.args)
            return f"{left} {op} {right}"
        if op == "signed >>":  # the braces keep its sign from the unsigned expression around it
            value, amount = expr.args
            return braces(f"$signed({self.of(value)}) >>> {self._operand(amount, expr)}")
        if op in ("signed <", "signed >="):
            left, right = (self.of(arg) for arg in expr.args)
            return f"$signed({left}) {op.removeprefix('signed ')} $signed({right})"

        # Below any other operator, such as ^, bits are arithmetic and read best with & and |.
        logical = logical and expr.width == 1 and op in _LOGICAL
        symbol = _LOGICAL[op] if logical else _REDUCTIONS.get(op, op)
        if len(expr.args) == 1:
            return symbol + self._operand(expr.args[0], expr, logical)

        # A chain such as `a & b & c` needs no brackets. A sum keeps those on its right, because
        # they give the shape of the adder tree.
        first, second = expr.args
        if first.op == op and op in ("&", "|", "^", "+"):
            left = self.of(first, logical)
        else:
            left = self._operand(first, expr, logical)
        if second.op == op and op in ("&", "|", "^"):
            right = self.of(second, logical)
        else:
            right = self._operand(second, expr, logical)
        return f"{left} {symbol} {right}"

    def _operand(self, expr: Expr, parent: Expr, logical: bool = True) -> str:
        """Return an operand of `parent`, in brackets if it needs them."""
        text = self.of(expr, logical)
        if expr.op in _NEED_NO_BRACKETS:
            return text
        if expr.op == "~" and parent.op not in _REDUCTIONS:  # `^~a` would be another operator
            return text
        return f"({text})"

    def _signed(self, expr: Expr, extends: bool, parent: str = "") -> str:
        """Return a part of a signed sum, as an operand of the operator `parent`.

        `extends` says that the sum sign-extends some operand. Then all its operands must be signed.
        """
        is_added = parent in ("+", "-")
        if expr.op == "const":
            text = number(expr.value, expr.width, signed=True)
            return f"({text})" if is_added and text.startswith("-") else text
        if expr.op == "mux":
            then, otherwise = (self._signed(arg, extends, "mux") for arg in expr.args[1:])
            text = f"{self._operand(expr.args[0], expr)} ? {then} : {otherwise}"
            return f"({text})" if parent else text
        if expr.op in ("+", "-"):
            left, right = expr.args
            right_text = self._signed(right, extends, expr.op)
            if right.op in ("+", "-"):
                right_text = f"({right_text})"
            if is_negation(expr):
                return f"-{right_text}"
            return f"{self._signed(left, extends, expr.op)} {expr.op} {right_text}"

        inner = sign_extended(expr) or expr
        text = self.of(inner)
        # Lint lets an adder's operand grow by the carry's one bit. Any more must be explicit.
        implicit_bits = 1 if is_added else 0
        if expr.width > inner.width + implicit_bits:
            self.extensions.add((inner.width, expr.width))
            return f"extend{inner.width}to{expr.width}({text})"
        is_signed = inner.is_whole_net and inner.net.signed
        return f"$signed({text})" if extends and not is_signed else text
