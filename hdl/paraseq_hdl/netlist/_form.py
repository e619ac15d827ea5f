"""The netlist: nets, registers and memories, and expressions over them.

Every value is an unsigned vector of bits, and each operand of an operator has the width that the
operator works in. So no language's rules for widths or signs can change a result.
"""

import functools
import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

COMPARISONS = ("==", "!=", "<", ">=", "signed <", "signed >=")


@dataclass(eq=False)
class Net:
    name: str
    width: int
    block: str = ""  # the line on what it belongs to
    init: int | None = None  # of a register


@dataclass(eq=False)
class Ram:
    """A RAM, or a ROM if nothing writes to it."""

    name: str
    width: int
    words: list[int]
    block: str
    attributes: dict[str, int]
    writes: list[tuple["Expr", "Expr", "Expr"]] = field(
        default_factory=list
    )  # enable, address, data


class Expr(NamedTuple):
    """`op` is one of these, and `value` is what follows it:

    "net" (net, lowest bit), "const" int, "table" (name, entries), "read" Ram; and with no value
    "resetn", "cat" (lowest first), "repeat", "mux" (condition, then, else), "~", "&", "|", "^",
    "+", "-", "*", "<<", ">>", "signed >>", "any", "all", "parity", and the comparisons.
    """

    op: str
    width: int
    args: tuple["Expr", ...] = ()
    value: Any = None


@dataclass
class FlipFlops:
    """Some bits of a net, which take the first value whose condition holds, if one does."""

    target: Expr
    resets: bool
    branches: list[tuple[Expr | None, Expr]]

    @property
    def net(self) -> Net:
        net: Net = self.target.value[0]
        return net

    @property
    def reset_value(self) -> Expr:
        return const((self.net.init or 0) >> self.target.value[1], self.target.width)


@dataclass
class Netlist:
    inputs: list[Net]
    outputs: dict[Net, Expr]
    wires: dict[Net, Expr] = field(default_factory=dict)
    registers: list[FlipFlops] = field(default_factory=list)
    rams: list[Ram] = field(default_factory=list)
    blocks: list[str] = field(default_factory=list)
    tables: dict[tuple[int, tuple[int, ...]], str] = field(
        default_factory=dict
    )  # by width, entries
    unused: list[Expr] = field(default_factory=list)  # bits that nothing reads

    def register_nets(self, block: str) -> list[Net]:
        return list(dict.fromkeys(r.net for r in self.registers if r.net.block == block))

    def register_groups(self, block: str) -> list[list[FlipFlops]]:
        """Those with one reset and the same conditions."""
        groups = defaultdict(list)
        for register in self.registers:
            if register.net.block == block:
                conditions = tuple(condition for condition, _ in register.branches)
                groups[register.resets, conditions].append(register)
        return list(groups.values())


def ref(net: Net, low: int = 0, width: int | None = None) -> Expr:
    return Expr("net", net.width if width is None else width, (), (net, low))


def const(value: int, width: int) -> Expr:
    return Expr("const", width, (), value % (1 << width))


def repeat(bit: Expr, count: int) -> Expr:
    if bit.op == "const" or not count:
        return const(-bit.value if count else 0, count)
    return bit if count == 1 else Expr("repeat", count, (bit,))


def cat(parts: Iterable[Expr]) -> Expr:
    """Neighbours that make one slice, constant or repetition are joined."""
    joined: list[Expr] = []
    for part in (p for whole in parts for p in (whole.args if whole.op == "cat" else [whole])):
        if not part.width:
            continue
        last = joined[-1] if joined else Expr("", 0)
        width = last.width + part.width
        bit, last_bit = (e.args[0] if e.op == "repeat" else e for e in (part, last))
        if last.op == part.op == "const":
            joined[-1] = const(part.value << last.width | last.value, width)
        elif last.op == part.op == "net" and part.value == (
            last.value[0],
            last.value[1] + last.width,
        ):
            joined[-1] = last._replace(width=width)
        elif bit.width == 1 and bit == last_bit:
            joined[-1] = repeat(bit, width)
        else:
            joined.append(part)
    if len(joined) > 1:
        return Expr("cat", sum(part.width for part in joined), tuple(joined))
    return joined[0] if joined else const(0, 0)


def table(name: str, entries: Sequence[int], width: int, index: Expr) -> Expr:
    if index.op == "const" or len(set(entries)) == 1:
        return const(entries[index.value if index.op == "const" else 0], width)
    return Expr("table", width, (index,), (name, tuple(entries)))


def operation(op: str, *args: Expr) -> Expr:
    """With constants folded, and with gates for the arithmetic of single bits."""
    a, b = args[0], args[-1]
    ones, known = (1 << a.width) - 1, [arg.value if arg.op == "const" else None for arg in args]
    if op == "mux":
        return _mux(*args)
    if op == "~":
        if a.op in ("~", "==", "!="):
            return a.args[0] if a.op == "~" else a._replace(op="==" if a.op == "!=" else "!=")
        return const(~a.value, a.width) if a.op == "const" else Expr(op, a.width, args)
    if op in ("any", "all", "parity"):
        if a.op == "const":
            results = {"any": a.value != 0, "all": a.value == ones, "parity": a.value.bit_count()}
            return const(results[op], 1)
        if a.op == "cat" and all(part.width == 1 for part in a.args):
            gate = {"any": "|", "all": "&", "parity": "^"}[op]
            return functools.reduce(lambda x, y: operation(gate, x, y), a.args)
        return a if a.width == 1 else Expr(op, 1, args)
    if op in COMPARISONS:
        return _comparison(op, a, b)
    if op in ("<<", ">>", "signed >>"):
        if a.width == 1 and op != "signed >>":
            return operation("&", a, operation("~", operation("any", b)))
        return a if a.width == 1 or known[1] == 0 else Expr(op, a.width, args)
    op = {"+": "^", "-": "^", "*": "&"}.get(op, op) if a.width == 1 else op
    if None not in known:
        functions = {"&": operator.and_, "|": operator.or_, "^": operator.xor, "+": operator.add}
        return const((functions | {"-": operator.sub, "*": operator.mul})[op](*known), a.width)
    for fixed, other in ((known[1], a), (known[0] if op != "-" else None, b)):
        if fixed == {"&": ones, "*": 1}.get(op, 0):
            return other
        if fixed is not None and fixed == {"&": 0, "*": 0, "|": ones}.get(op):
            return const(fixed, a.width)
        if fixed == ones and op == "^":
            return operation("~", other)
    return Expr(op, a.width, args)


def _mux(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if condition.op == "const" or then == otherwise:
        return then if condition.value else otherwise
    if condition.op == "~":
        return _mux(condition.args[0], otherwise, then)
    return Expr("mux", then.width, (condition, then, otherwise))


def _comparison(op: str, a: Expr, b: Expr) -> Expr:
    if op in ("!=", ">=", "signed >=") and (a.width <= 1 or a.op == b.op == "const"):
        return operation("~", _comparison("==" if op == "!=" else op.replace(">=", "<"), a, b))
    if a.op == b.op == "const":
        sign = 1 << a.width >> 1 if op == "signed <" else 0
        return const(a.value == b.value if op == "==" else a.value ^ sign < b.value ^ sign, 1)
    if a.width == 1 and op == "==":
        return operation("^", a, operation("~", b))
    if a.width == 1:
        less, more = (a, b) if op == "<" else (b, a)
        return operation("&", operation("~", less), more)
    return Expr(op, 1, (a, b))


def rebuilt(expr: Expr, args: Sequence[Expr]) -> Expr:
    """The same operator on other operands."""
    match expr.op:
        case "cat":
            return cat(args)
        case "repeat":
            return repeat(args[0], expr.width)
        case "table":
            return table(expr.value[0], expr.value[1], expr.width, args[0])
        case "net" | "const" | "read" | "resetn":
            return expr._replace(args=tuple(args))
    return operation(expr.op, *args)


def walk(expr: Expr) -> Iterator[Expr]:
    waiting = [expr]
    while waiting:
        yield (found := waiting.pop())
        waiting += reversed(found.args)
