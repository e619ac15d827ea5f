"""The netlist's expressions in Amaranth. They are unsigned, but for signed nets and their sums."""

from collections.abc import Iterable

from ..netlist import (
    COMPARISONS,
    Expr,
    Net,
    as_signed,
    is_signed_sum,
    sign_extended,
)
from ._lines import index_of, is_negation

_REDUCTIONS = {"any": "any", "all": "all", "parity": "xor"}
_GROWING = ("+", "-", "*", "<<")  # Amaranth widens their results
_INFIX = ("&", "|", "^", ">>", "~", "resetn", *COMPARISONS)
_LONGEST_NUMBER = 192  # bits, which fit a line


def number(value: int, width: int = 0, signed: bool = False) -> str:
    """Return a Python number. A very long one is joined from parts, so that it can wrap."""
    if signed and width <= _LONGEST_NUMBER:
        return str(as_signed(value, width))
    if value.bit_length() > _LONGEST_NUMBER:
        high, low = divmod(value, 1 << _LONGEST_NUMBER)
        return f"({number(high)}) << {_LONGEST_NUMBER} | {number(low)}"
    return str(value) if value < 1024 else f"0x{value:X}"


class AmaranthExpressions:
    """Prints expressions. `ports` are attributes of `self`, and `variable` is that of the loops."""

    def __init__(self, ports: Iterable[Net], variable: str) -> None:
        self._ports = set(ports)
        self._variable = variable

    def bits(self, expr: Expr) -> str:
        """Return some bits of a net. They are signed only if they are the whole of a signed net."""
        net = expr.net
        name = f"self.{net.name}" if net in self._ports else net.name
        if net.index is not None:
            name += f"[{index_of(net, self._variable)}]"
        if expr.is_whole_net:
            return name
        stop = f":{expr.low + expr.width}" if expr.width > 1 else ""
        return f"{name}[{expr.low}{stop}]"

    def assigned(self, value: Expr, signed: bool = False) -> str:
        """Return the argument of `eq`, which truncates by itself and takes a plain number."""
        if value.op == "const":
            return number(value.value, value.width, signed)
        if signed and is_signed_sum(value):
            return self._signed(value)
        return self._untruncated(value)

    def of(self, expr: Expr) -> str:
        """Return an unsigned expression of exactly the width that it has in the netlist."""
        return (
            f"({self._untruncated(expr)})[:{expr.width}]"
            if expr.op in _GROWING
            else self._untruncated(expr)
        )

    def _signed(self, expr: Expr) -> str:
        """Return a part of a signed sum. Amaranth extends signed operands by itself."""
        if expr.op == "const":
            return number(expr.value, expr.width, signed=True)
        if expr.op == "mux":
            then, otherwise = map(self._signed, expr.args[1:])
            return f"Mux({self.of(expr.args[0])}, {then}, {otherwise})"
        if expr.op in ("+", "-"):
            left, right = expr.args
            text = f"({self._signed(right)})" if right.op in ("+", "-") else self._signed(right)
            if is_negation(expr):
                return f"-{text}"
            return f"{self._signed(left)} {expr.op} {text}"
        inner = sign_extended(expr) or expr
        if inner.is_whole_net and inner.net.signed:
            return self.bits(inner)
        if inner is expr:  # it is as wide as the sum, so its sign does not matter
            return self.of(inner)
        return f"{self.of(inner)}.as_signed()"

    def _operand(self, expr: Expr) -> str:
        return f"({self.of(expr)})" if expr.op in _INFIX else self.of(expr)

    def _untruncated(self, expr: Expr) -> str:
        """Return an unsigned expression, which may be wider than it is in the netlist."""
        op = expr.op
        args = expr.args
        match op:
            case "net" if expr.is_whole_net and expr.net.signed:
                return f"{self.bits(expr)}.as_unsigned()"
            case "net":
                return self.bits(expr)
            case "const":
                return f"Const({number(expr.value)}, {expr.width})"
            case "resetn":
                return "~ResetSignal()"
            case "cat":
                listed = (self.bits(arg) if arg.op == "net" else self.of(arg) for arg in args)
                return f"Cat({', '.join(listed)})"
            case "mux":
                return f"Mux({', '.join(map(self.of, args))})"
            case "table":
                return f"lookup({expr.value.name}, {expr.width}, {self.of(args[0])})"
            case "bit":
                return f"{self.of(args[0])}.bit_select({self.of(args[1])}, 1)"
            case "repeat":
                return f"{self._operand(args[0])}.replicate({expr.width})"
            case "any" | "all" | "parity":
                return f"{self._operand(args[0])}.{_REDUCTIONS[op]}()"
            case "~":
                return "ResetSignal()" if args[0].op == "resetn" else f"~{self._operand(args[0])}"
            case "signed >>":
                left, right = map(self._operand, args)
                return f"({left}.as_signed() >> {right}).as_unsigned()"
            case "signed <" | "signed >=":
                left, right = map(self._operand, args)
                return f"{left}.as_signed() {op.removeprefix('signed ')} {right}.as_signed()"
        return self._binary(op, *args)

    def _binary(self, op: str, left: Expr, right: Expr) -> str:
        # A `~` needs no brackets, and nor does the left part of a chain such as `a & b & c`.
        is_chain = left.op == op and op in ("&", "|", "^")
        left_text = self.of(left) if is_chain or left.op == "~" else self._operand(left)

        is_short_number = right.op == "const" and right.value.bit_length() <= _LONGEST_NUMBER
        if is_short_number and op != "<<":
            right_text = number(right.value)
        elif right.op == "~":
            right_text = self.of(right)
        else:
            right_text = self._operand(right)
        return f"{left_text} {op} {right_text}"
