"""The values of literals, and the little arithmetic that is done on them.

A value is a number, a `Word` (a hex or binary number), `Bits`, a string, `Blank`, or a list or a
dict of values.
"""

import cmath
import itertools
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ....support import MAX_READ, brief
from ...blocks import Word

Value = Any
Number = int | float | complex

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "//": operator.floordiv, "%": operator.mod, "**": operator.pow,
    "<<": operator.lshift, ">>": operator.rshift,
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "==": operator.eq, "!=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "&&": lambda a, b: bool(a and b), "||": lambda a, b: bool(a or b),
}  # fmt: skip
_MOST_REPEATED = 1 << 20
_LARGEST = 1 << 128


class NoLiteral(Exception):
    """Why something has no value that can be read. `line` is 0 if it is the statement's own."""

    def __init__(self, problem: str, line: int = 0) -> None:
        super().__init__(problem)
        self.problem, self.line = problem, line


@dataclass(frozen=True, slots=True)
class Bits:
    """A sized literal, or several that are concatenated."""

    word: Word
    parts: tuple[Word, ...] = ()
    decimal: bool = False  # as `8'd18` is

    @property
    def signed(self) -> int:
        """Its value in two's complement."""
        value, bits = self.word
        return value - (value >> bits - 1 << bits)


@dataclass(frozen=True)
class Blank:
    """An array whose entries are still to be given, such as `zeros(2, 8)`."""

    shape: tuple[int | None, ...] = ()


class Array(list[Value]):
    """A list that arithmetic applies to, element by element."""


def not_a_number(text: str, line: int = 0) -> NoLiteral:
    return NoLiteral(f"{brief(text)} is not a number", line)


def not_run(function: str, line: int = 0) -> NoLiteral:
    return NoLiteral(f"{function[:40]}(...) is not run", line)


def attempt(evaluate: Callable[..., Value], *arguments: Any) -> Value:
    """The value, or the `NoLiteral` that says why there is none."""
    try:
        return evaluate(*arguments)
    except NoLiteral as fault:
        return fault.with_traceback(None)
    except RecursionError:
        return NoLiteral("its expression nests too deep")


def is_number(value: Value) -> bool:
    return isinstance(value, int | float | complex | Word | Bits)


def number(value: Value) -> Number:
    if isinstance(value, int | float | complex):
        return value
    if isinstance(value, Word | Bits):
        return value.value if isinstance(value, Word) else value.word.value
    raise NoLiteral("the table is part of an expression, which is not run")


def whole(value: Value) -> int | None:
    """The value as an index or a size, if it is one."""
    found = number(value) if is_number(value) else None
    if isinstance(found, float) and found.is_integer():
        return int(found)
    return int(found) if isinstance(found, int) else None


def calculate(mark: str, left: Value, right: Value) -> Value:
    """An operator on two numbers; or on an array and a number, or the sum of two arrays."""
    if isinstance(left, Array) and isinstance(right, Array):
        if mark in ("+", "-") and shape_of(left) == shape_of(right):
            return Array(map(partial(_on_rows, mark), left, right))
    elif isinstance(left, Array) and mark in ("+", "-", "*", "/"):
        return mapped(lambda entry: calculate(mark, entry, number(right)), left)
    elif isinstance(right, Array) and mark in ("+", "-", "*"):
        return mapped(lambda entry: calculate(mark, number(left), entry), right)
    a, b = number(left), number(right)
    try:
        grows = mark in ("**", "<<") and abs(b) > 128
        if mark in _OPERATORS and not grows and abs(result := _OPERATORS[mark](a, b)) < _LARGEST:
            return int(result) if isinstance(result, bool) else result
    except (ArithmeticError, TypeError, ValueError):
        pass
    raise NoLiteral(f"the result of {brief(mark)} is not a number that can be read")


def _on_rows(mark: str, left: Value, right: Value) -> Value:
    return calculate(mark, *(Array(x) if isinstance(x, list) else x for x in (left, right)))


def calculate_whole(mark: str, left: Value, right: Value) -> Value:
    """As `calculate`, for languages that round a quotient of integers towards zero."""
    a, b = number(left), number(right)
    if mark in ("/", "%") and isinstance(a, int) and isinstance(b, int) and b:
        quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        return quotient if mark == "/" else a - b * quotient
    return calculate(mark, a, b)


def negated(value: Value) -> Value:
    return mapped(lambda entry: -number(entry), value) if type(value) is Array else -number(value)


def square_root(value: Value) -> Number:
    root = cmath.sqrt(calculate("*", number(value), 1))
    return root if root.imag else root.real


def mapped(function: Callable[[Value], Value], value: Value) -> Value:
    if isinstance(value, list):
        return Array(mapped(function, entry) for entry in value)
    return function(value)


def transposed(value: Value, conjugate: bool = False) -> Value:
    rows = value if isinstance(value, list) else [value]
    if any(isinstance(row, list) for row in rows):
        if any(not isinstance(row, list) or len(row) != len(rows[0]) for row in rows):
            raise NoLiteral("its rows differ in length")
        if any(isinstance(entry, list) for row in rows for entry in row):
            raise NoLiteral("only a table is transposed")
        value = Array(map(Array, zip(*rows)))
    if conjugate:
        return mapped(lambda x: x.conjugate() if isinstance(x, complex) else x, value)
    return value


def leaves(value: Value) -> list[Value]:
    """Its entries, however deep they lie. The list may be the value itself."""
    entries = value if isinstance(value, list) else [value]
    while set(map(type, entries)) & {list, Array}:
        rows = (entry if isinstance(entry, list) else [entry] for entry in entries)
        entries = list(itertools.chain.from_iterable(rows))
    return entries


def shape_of(value: Value) -> list[int]:
    """The shape that its first entries have."""
    shape = []
    while isinstance(value, list):
        shape.append(len(value))
        value = value[0] if value else None
    return shape


def chips_in(value: Value) -> int:
    """How many samples it would give."""
    if isinstance(value, Bits):
        return value.word.bits
    if isinstance(value, str):
        return len(value) if re.fullmatch("[01]{4,}|[-+]{4,}|[0-9a-fA-Fx]{8,}", value) else 0
    if not isinstance(value, list):
        return int(is_number(value))
    entries = leaves(value)
    if Bits not in set(map(type, entries)):
        return len(entries)
    return sum(entry.word.bits if isinstance(entry, Bits) else 1 for entry in entries)


def all_zeros(value: Value) -> bool:
    return all(is_number(entry) and not number(entry) for entry in leaves(value))


def check_count(count: int) -> None:
    if count > MAX_READ:
        raise NoLiteral(f"it is past the limit of {MAX_READ:,} samples")


def check_repeats(count: int) -> None:
    """A default, a range or a replication makes many entries of little text."""
    if count > _MOST_REPEATED:
        raise NoLiteral(f"it repeats its entries past the limit of {_MOST_REPEATED:,}")


def sized(digits: str, radix: int, bits: int | None, written: str) -> Bits:
    """A literal of so many bits; by default, as many as its digits have."""
    digits = digits.replace("_", "").lower()
    if not re.fullmatch(f"[{'0123456789abcdef'[:radix]}]+", digits):
        raise NoLiteral(f"{brief(written)} has digits that are no 0s and 1s")
    if radix == 10 and len(digits) > 1000:
        raise NoLiteral(f"{brief(written)} has more than 1,000 decimal digits")
    value = int(digits, radix)
    if bits is None:
        bits = value.bit_length() if radix == 10 else len(digits) * (radix - 1).bit_length()
    if not 0 < bits <= MAX_READ or value.bit_length() > bits:
        raise NoLiteral(f"{brief(written)} does not fit its size")
    return Bits(Word(value, bits), decimal=radix == 10)


VERILOG_BITS = r"([0-9][0-9_]{0,8})[ \t]*'[sS]?([bodhBODH])[ \t]*([0-9a-zA-Z_?]+)"
RADIX = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}


def verilog_bits(text: str) -> Bits:
    if not (found := re.fullmatch(VERILOG_BITS, text)):
        raise not_a_number(text)
    return sized(found[3], RADIX[found[2].lower()], int(found[1].replace("_", "")), text)


def prefixed_word(text: str) -> Word | None:
    """`0x12` or `0b0001`, which is as wide as its digits."""
    if not re.fullmatch("0[xX][0-9a-fA-F_]+|0[bB][01_]+", text):
        return None
    return sized(text[2:], RADIX[text[1].lower()], None, text).word


def concatenated(values: Sequence[Value]) -> Bits:
    if not values or not all(isinstance(value, Bits) for value in values):
        raise NoLiteral("only sized literals are concatenated")
    check_count(width := sum(value.word.bits for value in values))
    digits = "".join(f"{value.word.value:0{value.word.bits}b}" for value in values)
    parts = tuple(part for value in values for part in value.parts or [value.word])
    return Bits(Word(int(digits, 2), width), parts)


def quoted_chips(text: str, packed: bool) -> Value:
    """The chips that a string spells as bits or signs; or in hex, if words are packed."""
    digits = re.sub(r"[\s_]", "", text)
    if re.fullmatch("[-+]+", digits) and "+" in digits:
        return np.where(np.frombuffer(digits.encode(), np.uint8) == ord("+"), 1, -1).tolist()
    if bits := re.fullmatch("(?:0b)?([01]+)", digits):
        return sized(bits[1], 2, None, text)
    if packed and (hexadecimal := re.fullmatch("(?:0[xX])?([0-9a-fA-F]+)", digits)):
        return sized(hexadecimal[1], 16, None, text)
    raise not_a_number(text)
