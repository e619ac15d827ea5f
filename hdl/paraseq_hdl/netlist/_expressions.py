"""Nets, memories and the expressions over them.

Every value is a vector of bits, and each operand of an operator has the width that the operator
works in. So no language's rules for widths or signs can change a result.
"""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

COMPARISONS = ("==", "!=", "<", ">=", "signed <", "signed >=")
_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<"}
_GATES_OF_REDUCTIONS = {"any": "|", "all": "&", "parity": "^"}
_GATES_OF_ARITHMETIC = {"+": "^", "-": "^", "*": "&"}  # for operands of one bit
_BINARY = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}


@dataclass(eq=False)
class Net:
    """A wire, a register or a named constant. The entries of an array share their name."""

    name: str
    width: int
    signed: bool = False  # how it is declared; it changes no result
    comment: str = ""
    keeps_name: bool = False  # if so, `tidy` does not inline this wire
    init: int | None = None  # a register's value at power-up
    index: int | None = None  # its place in its array, if it is in one
    in_loop: bool = False  # if so, the loop's variable is added to the index


@dataclass(eq=False)
class Ram:
    """A RAM, whose contents at power-up are unknown; or a ROM, if it has `words`."""

    name: str
    width: int
    depth: int
    words: list[int] | None


@dataclass(eq=False)
class Table:
    """A lookup table of constants, small enough to become LUTs."""

    name: str
    width: int
    entries: tuple[int, ...]
    signed: bool = False


class Expr(NamedTuple):
    """A node of an expression tree: an operator, its width in bits, and its operands.

    | op | args | value |
    |---|---|---|
    | net | | the net, and the lowest bit that is read |
    | const | | the number, which is never negative |
    | table, word | the index | the Table, or the Ram |
    | bit | a whole net, and the index | |
    | cat | the parts, lowest first | |
    | repeat | one bit | |
    | mux | the condition, then, else | |
    | resetn | | |
    | ~, any, all, parity | one operand | |
    | &, \\|, ^, +, -, *, <<, >>, signed >>, a comparison | two operands | |

    Build one with `ref`, `const`, `cat`, `repeat`, `lookup` or `operation`, which simplify it.
    """

    op: str
    width: int
    args: tuple["Expr", ...] = ()
    value: Any = None

    @property
    def net(self) -> Net:
        """The net that a "net" expression reads."""
        net: Net = self.value[0]
        return net

    @property
    def low(self) -> int:
        """The lowest bit that a "net" expression reads."""
        low: int = self.value[1]
        return low

    @property
    def is_whole_net(self) -> bool:
        return self.op == "net" and self.width == self.net.width


LOW = Expr("const", 1, (), 0)
HIGH = Expr("const", 1, (), 1)
RESETN = Expr("resetn", 1)
IN_RESET = Expr("~", 1, (RESETN,))


def ref(net: Net, low: int = 0, width: int | None = None) -> Expr:
    """Return `width` bits of a net, from bit `low` up. The default is the whole net."""
    return Expr("net", net.width if width is None else width, (), (net, low))


def const(value: int, width: int) -> Expr:
    """Return a constant. A negative value becomes its two's complement, so -1 is all ones."""
    return Expr("const", width, (), value % (1 << width))


def repeat(bit: Expr, count: int) -> Expr:
    """Return `count` copies of one bit."""
    if count == 0:
        return const(0, 0)
    if bit.op == "const":
        return const(-1 if bit.value else 0, count)
    if count == 1:
        return bit
    return Expr("repeat", count, (bit,))


def cat(parts: Iterable[Expr]) -> Expr:
    """Return the concatenation of the parts, lowest first.

    Neighbours are merged where they make one slice, one constant or one repetition.
    """
    flat: list[Expr] = []
    for part in parts:
        if part.op == "cat":
            flat += part.args
        elif part.width:
            flat.append(part)
    if not flat:
        return const(0, 0)

    merged = [flat[0]]
    for part in flat[1:]:
        if both := _merged(merged[-1], part):
            merged[-1] = both
        else:
            merged.append(part)
    if len(merged) == 1:
        return merged[0]
    return Expr("cat", sum(part.width for part in merged), tuple(merged))


def repeated_bit(expr: Expr) -> Expr | None:
    """Return the bit of which `expr` is one or more copies, or None."""
    if expr.op == "repeat":
        return expr.args[0]
    return expr if expr.width == 1 else None


def _merged(lower: Expr, upper: Expr) -> Expr | None:
    """Return two neighbours of a concatenation as one expression, or None if they stay two."""
    width = lower.width + upper.width
    if lower.op == "const" and upper.op == "const":
        return const((upper.value << lower.width) | lower.value, width)
    if lower.op == "net" and upper.op == "net":
        is_next_slice = upper.net is lower.net and upper.low == lower.low + lower.width
        if is_next_slice:
            return ref(lower.net, lower.low, width)
    bit = repeated_bit(lower)
    if bit is not None and bit == repeated_bit(upper):
        return repeat(bit, width)
    return None


def lookup(table: Table, index: Expr) -> Expr:
    """Return `table[index]`, as a constant if it can have only one value."""
    if index.op == "const":
        return const(table.entries[index.value], table.width)
    if len(set(table.entries)) == 1:
        return const(table.entries[0], table.width)
    return Expr("table", table.width, (index,), table)


def operation(op: str, *args: Expr) -> Expr:
    """Return `op` applied to `args`. Constants are folded, and one-bit arithmetic becomes gates."""
    if op == "mux":
        return _mux(*args)
    if op == "~":
        return _inverted(*args)
    if op in _GATES_OF_REDUCTIONS:
        return _reduction(op, *args)
    if op in COMPARISONS:
        return _comparison(op, *args)
    if op in ("<<", ">>", "signed >>"):
        return _shift(op, *args)
    return _binary(op, *args)


def _mux(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if then == otherwise:
        return then
    if condition.op == "const":
        return then if condition.value else otherwise
    if otherwise == LOW:
        return operation("&", condition, then)
    if then == LOW:
        return operation("&", _inverted(condition), otherwise)
    if condition.op == "~":
        return _mux(condition.args[0], otherwise, then)
    return Expr("mux", then.width, (condition, then, otherwise))


def _inverted(a: Expr) -> Expr:
    if a.op == "const":
        return const(~a.value, a.width)
    if a.op == "~":
        return a.args[0]
    if a.op in _OPPOSITES:
        return a._replace(op=_OPPOSITES[a.op])
    return Expr("~", a.width, (a,))


def _reduction(op: str, a: Expr) -> Expr:
    """Return the OR ("any"), the AND ("all") or the XOR ("parity") of the bits of `a`."""
    if a.op == "const":
        ones = a.value.bit_count()
        if op == "any":
            return const(ones > 0, 1)
        if op == "all":
            return const(ones == a.width, 1)
        return const(ones % 2, 1)
    if a.width == 1:
        return a
    gate = _GATES_OF_REDUCTIONS[op]
    if a.op == "net" and a.width == 2:
        return operation(gate, ref(a.net, a.low, 1), ref(a.net, a.low + 1, 1))
    if a.op == "cat":
        result = _reduction(op, a.args[0])
        for part in a.args[1:]:
            result = operation(gate, result, _reduction(op, part))
        return result
    return Expr(op, 1, (a,))


def _shift(op: str, a: Expr, amount: Expr) -> Expr:
    if amount == const(0, amount.width):
        return a
    if a.width > 1:
        return Expr(op, a.width, (a, amount))
    # Any shift of a single bit leaves 0, except that a signed shift copies the bit.
    if op == "signed >>":
        return a
    return operation("&", a, _inverted(operation("any", amount)))


def _binary(op: str, a: Expr, b: Expr) -> Expr:
    if a.width == 1:
        op = _GATES_OF_ARITHMETIC.get(op, op)
    if a.op == "const" and b.op == "const":
        return const(_BINARY[op](a.value, b.value), a.width)
    if b.op == "const" and (folded := _with_constant(op, a, b)):
        return folded
    if a.op == "const" and op != "-" and (folded := _with_constant(op, b, a)):
        return folded
    if op == "^":
        return _exclusive_or(a, b)
    if a == b and op in ("&", "|"):
        return a
    if a == b and op == "-":
        return const(0, a.width)
    return Expr(op, a.width, (a, b))


def _with_constant(op: str, other: Expr, constant: Expr) -> Expr | None:
    """Return `other op constant` if that needs no binary operator, as `x + 0` does; or None."""
    if constant.value == 0:
        return constant if op in ("&", "*") else other
    if constant.value == 1 and op == "*":
        return other
    is_all_ones = constant == const(-1, constant.width)
    if is_all_ones and op == "&":
        return other
    if is_all_ones and op == "|":
        return constant
    if is_all_ones and op == "^":
        return _inverted(other)
    return None


def _exclusive_or(a: Expr, b: Expr) -> Expr:
    """Return `a ^ b`, without the terms that come twice and so cancel."""
    terms = _xor_terms(a) + _xor_terms(b)
    remaining: list[Expr] = []
    for term in terms:
        if term in remaining:
            remaining.remove(term)
        else:
            remaining.append(term)
    if len(remaining) == len(terms):
        return Expr("^", a.width, (a, b))
    result = const(0, a.width)
    for term in remaining:
        result = operation("^", result, term)
    return result


def _xor_terms(expr: Expr) -> list[Expr]:
    """Return the operands of a chain such as `a ^ b ^ c`."""
    if expr.op != "^":
        return [expr]
    left, right = expr.args
    return _xor_terms(left) + _xor_terms(right)


def _comparison(op: str, a: Expr, b: Expr) -> Expr:
    """Return a comparison. One of two constants is folded, and one of two bits becomes gates."""
    are_constants = a.op == "const" and b.op == "const"
    if a.width > 1 and not are_constants:
        return Expr(op, 1, (a, b))
    if op == "!=":
        return _inverted(_comparison("==", a, b))
    if op.endswith(">="):
        return _inverted(_comparison(op.replace(">=", "<"), a, b))

    if are_constants:
        if op == "==":
            return const(a.value == b.value, 1)
        if op == "<":
            return const(a.value < b.value, 1)
        return const(as_signed(a.value, a.width) < as_signed(b.value, b.width), 1)

    if op == "==":
        return operation("^", a, _inverted(b))
    if op == "<":
        return operation("&", _inverted(a), b)
    return operation("&", _inverted(b), a)  # as a signed number, a bit that is high is -1


def as_signed(value: int, width: int) -> int:
    """Return the number whose two's complement in `width` bits is `value`."""
    is_negative = value >> (width - 1)
    return value - (1 << width) if is_negative else value


def rebuilt(expr: Expr, args: Sequence[Expr]) -> Expr:
    """Return the operator of `expr` applied to other operands, and simplified again."""
    match expr.op:
        case "cat":
            return cat(args)
        case "repeat":
            return repeat(args[0], expr.width)
        case "table":
            return lookup(expr.value, args[0])
        case "bit" if args[1].op == "const":
            return ref(args[0].net, args[1].value, 1)
        case "net" | "const" | "word" | "bit" | "resetn":
            return expr._replace(args=tuple(args))
    return operation(expr.op, *args)


def walk(expr: Expr) -> Iterator[Expr]:
    """Yield the expression and all its parts, from left to right."""
    waiting = [expr]
    while waiting:
        part = waiting.pop()
        yield part
        waiting += reversed(part.args)


def walk_all(expressions: Iterable[Expr]) -> Iterator[Expr]:
    """Yield each of the expressions and all its parts."""
    for expr in expressions:
        yield from walk(expr)
