"""Amaranth's values as expressions of the netlist. Extensions and truncations become explicit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from amaranth.hdl import _ast as ast

from ._expressions import (
    HIGH,
    IN_RESET,
    LOW,
    Expr,
    Net,
    Table,
    cat,
    const,
    lookup,
    operation,
    ref,
    repeat,
    walk,
)

_LONGEST_TABLE_INDEX = 12  # bits
_REDUCTIONS = {"b": "any", "r|": "any", "r&": "all", "r^": "parity"}  # by Amaranth's names


class Lowering:
    """Turns Amaranth's values into expressions.

    `net_of` returns the net of an Amaranth signal. `new_wire` puts an expression on a wire and
    returns that wire, which is needed because HDLs can slice only names.
    """

    def __init__(self, net_of: Callable[[Any], Net], new_wire: Callable[[Expr], Expr]) -> None:
        self._net_of = net_of
        self._new_wire = new_wire
        self.target = Net("", 0)  # what is being assigned; a table with no title takes its name
        self._tables: dict[tuple[int, tuple[int, ...]], Table] = {}

    def whole(self, value: Any) -> Expr:
        """Return all the bits of a value."""
        return self.bits(value, 0, len(value))

    def bits(self, value: Any, low: int, width: int) -> Expr:
        """Return `width` bits of a value from bit `low` up, extended past its top if need be."""
        if width == 0:
            return const(0, 0)
        if isinstance(value, ast.Const):
            return const(value.value >> low, width)
        if low + width > len(value) and not _works_in_any_width(value):
            return self._extended(value, low, width)
        if isinstance(value, ast.Signal):
            return ref(self._net_of(value), low, width)
        if isinstance(value, ast.ResetSignal):
            return IN_RESET
        if isinstance(value, ast.Slice):
            return self.bits(value.value, value.start + low, width)
        if isinstance(value, ast.Concat):
            return cat(self.bits(*overlap) for overlap in overlaps(value.parts, low, width))
        if isinstance(value, ast.SwitchValue):
            return self._multiplexer(value, low, width)
        if isinstance(value, ast.Part):
            return self._part(value, low, width)
        if isinstance(value, ast.Operator):
            return self._operator(value, low, width)
        raise NotImplementedError(f"the netlist has no form for {value!r}; write it in another way")

    def matches(self, test: Any, patterns: Sequence[str] | None) -> Expr:
        """Return the condition of a case: that `test` matches one of its patterns, such as "1-0".

        The default case has None for its patterns.
        """
        if patterns is None:
            return HIGH
        result = LOW
        for pattern in patterns:
            if "-" in pattern:
                positions = [k for k, digit in enumerate(reversed(pattern)) if digit != "-"]
                tested = cat(self.bits(test, k, 1) for k in positions)
            else:
                tested = self.whole(test)
            digits = pattern.replace("-", "")
            wanted = const(int(digits or "0", 2), len(digits))
            result = operation("|", result, operation("==", tested, wanted))
        return result

    def _extended(self, value: Any, low: int, width: int) -> Expr:
        """Return bits that reach past a value's top, where they are zeros or its sign."""
        inside = max(len(value) - low, 0)
        fill = self.bits(value, len(value) - 1, 1) if value.shape().signed else LOW
        return cat([self.bits(value, low, inside), repeat(fill, width - inside)])

    def _multiplexer(self, switch: Any, low: int, width: int) -> Expr:
        """Return a chain of multiplexers, in which the first case that matches wins."""
        result = const(0, width)
        for patterns, case in reversed(switch.cases):
            matches = self.matches(switch.test, patterns)
            result = operation("mux", matches, self.bits(case, low, width), result)
        return result

    def _part(self, part: Any, low: int, width: int) -> Expr:
        """Return a `bit_select` or `word_select` as a table's entry, an indexed bit or a shift."""
        vector = part.value
        index = part.offset
        if isinstance(vector, ast.Const) and len(index) <= _LONGEST_TABLE_INDEX:
            return lookup(self._table(part, low, width), self.whole(index))
        selects_one_bit = part.width == 1 and part.stride == 1
        index_fits = len(index) > 1 and len(vector) == 1 << len(index)
        if selects_one_bit and index_fits and isinstance(vector, ast.Signal):
            return Expr("bit", 1, (self.whole(vector), self.whole(index)))
        offset = index if part.stride == 1 else index * part.stride
        return self.bits(vector >> offset, low, width)

    def _table(self, part: Any, low: int, width: int) -> Table:
        """Return the table of the words that a part selects from a constant."""
        constant = part.value
        entries = []
        for index in range(1 << len(part.offset)):
            word = constant.value >> (index * part.stride)
            entries.append((word >> low) % (1 << width))
        name = getattr(constant, "title", "") or self.target.name
        table = Table(name, width, tuple(entries), signed=self.target.signed and width > 1)
        return self._tables.setdefault((width, table.entries), table)  # equal tables are shared

    def _operator(self, value: Any, low: int, width: int) -> Expr:
        op = value.operator
        operands = value.operands
        if op in ("u", "s"):  # `as_unsigned` and `as_signed` change no bit
            return self.bits(operands[0], low, width)
        if op in ("~", "&", "|", "^"):
            return operation(op, *(self.bits(operand, low, width) for operand in operands))
        if op in _REDUCTIONS:
            return operation(_REDUCTIONS[op], self.whole(operands[0]))
        if op in ("==", "!=", "<", "<=", ">", ">="):
            return self._comparison(op, *operands)

        # Carries and shifts depend on the bits below `low`, so those are computed too.
        result = self._arithmetic(op, operands, low + width)
        if result.width == width:
            return result
        if not is_wiring(result):
            result = self._new_wire(result)
        return sliced(result, low, width)

    def _comparison(self, op: str, left: Any, right: Any) -> Expr:
        # The netlist has only < and >=.
        if op == ">":
            return self._comparison("<", right, left)
        if op == "<=":
            return self._comparison(">=", right, left)
        shape = (left | right).shape()  # the narrowest that holds both
        if shape.signed and op in ("<", ">="):
            op = f"signed {op}"
        return operation(op, self.bits(left, 0, shape.width), self.bits(right, 0, shape.width))

    def _arithmetic(self, op: str, operands: Sequence[Any], width: int) -> Expr:
        """Return the lowest `width` bits of a sum, product or left shift; or all of a right one."""
        if op == "-" and len(operands) == 1:
            return operation("-", const(0, width), self.bits(operands[0], 0, width))
        if op not in ("+", "-", "*", "<<", ">>"):
            raise NotImplementedError(
                f"the netlist has no operator {op}; use a table, or shifts and adders"
            )
        left, right = operands
        if op == "<<":
            return operation(op, self.bits(left, 0, width), self.whole(right))
        if op == ">>":
            shift = "signed >>" if left.shape().signed else ">>"
            return operation(shift, self.whole(left), self.whole(right))
        return operation(op, self.bits(left, 0, width), self.bits(right, 0, width))


def _works_in_any_width(value: Any) -> bool:
    """Return whether a signed value can be extended by extending its operands.

    That holds for the operators that never overflow. It saves a wire for the result's sign.
    """
    if not value.shape().signed:
        return False
    if isinstance(value, ast.Operator):
        return value.operator in ("+", "-", "*", "&", "|", "^")
    return isinstance(value, ast.SwitchValue)


def overlaps(parts: Iterable[Any], low: int, width: int) -> Iterator[tuple[Any, int, int]]:
    """Yield (part, low, width) for each part of a concatenation that holds some of these bits.

    The `low` that is yielded counts from the part's own bit 0.
    """
    high = low + width
    start = 0
    for part in parts:
        if start >= high:
            return
        end = start + (part.width if isinstance(part, Expr) else len(part))
        shared = min(end, high) - max(start, low)
        if shared > 0:
            yield part, max(low - start, 0), shared
        start = end


def is_wiring(expr: Expr) -> bool:
    """Return whether `expr` needs no gate: it only slices, repeats and joins nets and constants."""
    return all(part.op in ("net", "const", "cat", "repeat") for part in walk(expr))


def sliced(wiring: Expr, low: int, width: int) -> Expr:
    """Return `width` bits from bit `low` up, of an expression for which `is_wiring` holds."""
    if wiring.op == "net":
        return ref(wiring.net, wiring.low + low, width)
    if wiring.op == "const":
        return const(wiring.value >> low, width)
    if wiring.op == "repeat":
        return repeat(wiring.args[0], width)
    return cat(sliced(*overlap) for overlap in overlaps(wiring.args, low, width))
