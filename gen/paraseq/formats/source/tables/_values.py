"""The values of literals, and the little arithmetic that is done on them.

A value is a number, a `Word` (a hex or binary number), `Bits`, a string, `Blank`, or a list or a
dict of values.
"""

import cmath
import contextlib
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ....support import MAX_READ, brief
from ...blocks import Word
from ._messages import IN_EXPRESSION, SAVE_THE_VALUES

Value = Any
Number = int | float | complex

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "//": operator.floordiv, "%": operator.mod, "**": operator.pow,
    "<<": operator.lshift, ">>": operator.rshift,
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "==": operator.eq, "!=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
VERILOG_BITS = r"([0-9][0-9_]{0,8})[ \t]*'[sS]?([bodhBODH])[ \t]*([0-9a-zA-Z_?]+)"
RADIX = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_MOST_REPEATED = 1 << 20
_LARGEST = 1 << 128


class NoLiteral(Exception):
    """Why something has no value that can be read. `line` is 0 if it is the statement's own."""

    def __init__(self, problem: str, line: int = 0) -> None:
        super().__init__(problem)
        self.problem = problem
        self.line = line


@dataclass(frozen=True, slots=True)
class Bits:
    """A sized literal, or several that are concatenated."""

    word: Word
    parts: tuple[Word, ...] = ()  # of a concatenation
    decimal: bool = False  # as `8'd18` is

    @property
    def signed(self) -> int:
        """Its value in two's complement."""
        value, bits = self.word
        sign_bit = value >> (bits - 1)
        return value - (sign_bit << bits)


@dataclass(frozen=True)
class Blank:
    """An array whose entries are still to be given, such as `zeros(2, 8)`."""

    shape: tuple[int | None, ...] = ()


class Array(list[Value]):
    """A list that arithmetic applies to, element by element."""


def not_a_number(text: str, line: int = 0) -> NoLiteral:
    return NoLiteral(f"{brief(text)} is not a number", line)


def not_run(function: str, line: int = 0) -> NoLiteral:
    return NoLiteral(f"{function[:40]}(...) is not run, {SAVE_THE_VALUES}", line)


def attempt(evaluate: Callable[..., Value], *arguments: Any) -> Value:
    """Return `evaluate(*arguments)`, or the `NoLiteral` that says why it has no value."""
    try:
        return evaluate(*arguments)
    except NoLiteral as fault:
        return fault.with_traceback(None)
    except RecursionError:
        return NoLiteral("its expression nests too deep")


def is_number(value: Value) -> bool:
    return isinstance(value, int | float | complex | Word | Bits)


def as_number(value: Value) -> Number:
    """Return a number, a word or a sized literal as a plain number. Anything else is a fault."""
    if isinstance(value, int | float | complex):
        return value
    if isinstance(value, Word):
        return value.value
    if isinstance(value, Bits):
        return value.word.value
    raise NoLiteral(IN_EXPRESSION)


def as_integer(value: Value) -> int | None:
    """Return the value as an index or a size, or None if it is not a whole number."""
    found = as_number(value) if is_number(value) else None
    if isinstance(found, float) and found.is_integer():
        return int(found)
    return int(found) if isinstance(found, int) else None


def calculate(mark: str, left: Value, right: Value) -> Value:
    """Apply the operator `mark` to two numbers, to an array and a number, or to two arrays."""
    if isinstance(left, Array) and isinstance(right, Array):
        if mark in ("+", "-") and shape_of(left) == shape_of(right):
            return Array(map(partial(_on_rows, mark), left, right))
    elif isinstance(left, Array) and mark in ("+", "-", "*", "/"):
        return mapped(lambda entry: calculate(mark, entry, as_number(right)), left)
    elif isinstance(right, Array) and mark in ("+", "-", "*"):
        return mapped(lambda entry: calculate(mark, as_number(left), entry), right)
    return _on_numbers(mark, as_number(left), as_number(right))


def _on_numbers(mark: str, left: Number, right: Number) -> Value:
    if mark == "&&":
        return int(bool(left) and bool(right))
    if mark == "||":
        return int(bool(left) or bool(right))
    with contextlib.suppress(ArithmeticError, TypeError, ValueError):
        would_be_huge = mark in ("**", "<<") and abs(right) > 128
        if mark in _OPERATORS and not would_be_huge:
            result = _OPERATORS[mark](left, right)
            if abs(result) < _LARGEST:
                return int(result) if isinstance(result, bool) else result
    raise NoLiteral(f"the result of {brief(mark)} is not a number that can be read")


def _on_rows(mark: str, left: Value, right: Value) -> Value:
    """Apply an operator to an entry of each of two arrays, which may be rows."""
    if isinstance(left, list):
        left = Array(left)
    if isinstance(right, list):
        right = Array(right)
    return calculate(mark, left, right)


def calculate_truncating(mark: str, left: Value, right: Value) -> Value:
    """Do as `calculate`, for languages that round a quotient of integers towards zero."""
    a, b = as_number(left), as_number(right)
    if mark in ("/", "%") and isinstance(a, int) and isinstance(b, int) and b != 0:
        quotient = abs(a) // abs(b)
        if (a < 0) != (b < 0):
            quotient = -quotient
        return quotient if mark == "/" else a - b * quotient
    return calculate(mark, a, b)


def complex_number(real: Value, imaginary: Value) -> Value:
    """Return `real + 1j * imaginary`, of numbers or of arrays."""
    return calculate("+", real, calculate("*", imaginary, 1j))


def negated(value: Value) -> Value:
    if isinstance(value, Array):
        return mapped(lambda entry: -as_number(entry), value)
    return -as_number(value)


def square_root(value: Value) -> Number:
    """Return a number's square root, which is complex only if it has to be."""
    root = cmath.sqrt(
        calculate("*", as_number(value), 1)
    )  # which refuses a number that is too large
    return root if root.imag else root.real


def mapped(function: Callable[[Value], Value], value: Value) -> Value:
    """Apply a function to each entry, however deep it lies."""
    if isinstance(value, list):
        return Array(mapped(function, entry) for entry in value)
    return function(value)


def transposed(value: Value, conjugate: bool = False) -> Value:
    """Return a table with its rows as columns. A flat list keeps its shape."""
    rows = value if isinstance(value, list) else [value]
    if any(isinstance(row, list) for row in rows):
        if any(not isinstance(row, list) or len(row) != len(rows[0]) for row in rows):
            raise NoLiteral("its rows differ in length")
        if any(isinstance(entry, list) for row in rows for entry in row):
            raise NoLiteral(f"it is transposed, and has more than two axes, {SAVE_THE_VALUES}")
        value = Array(map(Array, zip(*rows)))
    if conjugate:
        return mapped(_conjugated, value)
    return value


def _conjugated(entry: Value) -> Value:
    return entry.conjugate() if isinstance(entry, complex) else entry


def leaves(value: Value) -> list[Value]:
    """Return all entries of nested lists as one flat list, which may be the value itself."""
    entries = value if isinstance(value, list) else [value]
    while set(map(type, entries)) & {list, Array}:
        entries = joined_lists(entries)
    return entries


def joined_lists(parts: Sequence[Value]) -> list[Value]:
    """Return the entries of the parts in one list. A part that is not a list is one entry."""
    entries = []
    for part in parts:
        if isinstance(part, list):
            entries += part
        else:
            entries.append(part)
    return entries


def shape_of(value: Value) -> list[int]:
    """Return the shape of nested lists, going by the first entry of each."""
    shape = []
    while isinstance(value, list):
        shape.append(len(value))
        value = value[0] if value else None
    return shape


def chips_in(value: Value) -> int:
    """Return how many samples a value would give. A sized literal gives one for each bit."""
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
    return all(is_number(entry) and not as_number(entry) for entry in leaves(value))


def check_count(count: int) -> None:
    if count > MAX_READ:
        raise NoLiteral(f"it is past the limit of {MAX_READ:,} samples")


def check_repeats(count: int) -> None:
    """Refuse a default, a range or a replication that would make too many entries."""
    if count > _MOST_REPEATED:
        raise NoLiteral(f"it repeats its entries past the limit of {_MOST_REPEATED:,}")


def sized_literal(digits: str, radix: int, bits: int | None, written: str) -> Bits:
    """Return a literal of `bits` bits, or of as many as its digits have if that is None.

    `written` is the literal's text, for messages.
    """
    digits = digits.replace("_", "").lower()
    allowed = "0123456789abcdef"[:radix]
    if not re.fullmatch(f"[{allowed}]+", digits):
        raise NoLiteral(f"{brief(written)} has digits that are no 0s and 1s")
    if radix == 10 and len(digits) > 1000:
        raise NoLiteral(f"{brief(written)} has more than 1,000 decimal digits")
    value = int(digits, radix)
    if bits is None:
        bits = value.bit_length() if radix == 10 else len(digits) * (radix - 1).bit_length()
    if not 0 < bits <= MAX_READ or value.bit_length() > bits:
        raise NoLiteral(f"{brief(written)} does not fit its size")
    return Bits(Word(value, bits), decimal=radix == 10)


def verilog_bits(text: str) -> Bits:
    """Return the value of a sized literal such as `8'h12`."""
    if not (found := re.fullmatch(VERILOG_BITS, text)):
        raise not_a_number(text)
    width, base, digits = found.groups()
    return sized_literal(digits, RADIX[base.lower()], int(width.replace("_", "")), text)


def prefixed_word(text: str) -> Word | None:
    """Return `0x12` or `0b0001` as a word as wide as its digits. Other text gives None."""
    if not re.fullmatch("0[xX][0-9a-fA-F_]+|0[bB][01_]+", text):
        return None
    return sized_literal(text[2:], RADIX[text[1].lower()], None, text).word


def concatenated(values: Sequence[Value]) -> Bits:
    """Return sized literals joined into one, with the first in the top bits."""
    if not values or not all(isinstance(value, Bits) for value in values):
        raise NoLiteral("it joins parts that have no size, so write each as a sized literal")
    width = sum(value.word.bits for value in values)
    check_count(width)
    digits = "".join(f"{value.word.value:0{value.word.bits}b}" for value in values)
    parts = tuple(part for value in values for part in value.parts or [value.word])
    return Bits(Word(int(digits, 2), width), parts)


def quoted_chips(text: str, packed: bool) -> Value:
    """Return the chips that a string spells as bits or signs, or if `packed` in hex."""
    digits = re.sub(r"[\s_]", "", text)
    if re.fullmatch("[-+]+", digits) and "+" in digits:
        return np.where(np.frombuffer(digits.encode(), np.uint8) == ord("+"), 1, -1).tolist()
    if bits := re.fullmatch("(?:0b)?([01]+)", digits):
        return sized_literal(bits[1], 2, None, text)
    if packed and (hexadecimal := re.fullmatch("(?:0[xX])?([0-9a-fA-F]+)", digits)):
        return sized_literal(hexadecimal[1], 16, None, text)
    raise not_a_number(text)
