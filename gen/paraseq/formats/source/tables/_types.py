"""Declared types and sizes, and whether they leave a table's values as they are written."""

import itertools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ....support import brief
from ...blocks import Word
from ._values import Bits, NoLiteral, Value, as_number, is_number, leaves


class FixedPoint(NamedTuple):
    """The range and the resolution of a fixed-point type."""

    low: float
    high: float
    step: float
    rounds: bool  # to the nearest step, and so alike for a number and its negative


class NumberType(NamedTuple):
    """The type of a table's entries. With no bits it is a real type."""

    bits: int = 0
    signed: bool | None = True  # None if it may be either, as C's char may
    limits: tuple[int, int] | None = None  # if they are narrower than those of its bits
    vector: bool = False  # whether it pads or cuts a sized literal of another width
    fixed: FixedPoint | None = None  # of a real type

    @property
    def range(self) -> tuple[int, int]:
        """The lowest and the highest value. With no known sign, either range is allowed."""
        if self.limits:
            return self.limits
        half = 1 << (self.bits - 1)
        low = 0 if self.signed is False else -half
        high = half - 1 if self.signed else 2 * half - 1
        return low, high

    def __str__(self) -> str:
        if self.limits:
            return f"range of {self.limits[0]} to {self.limits[1]}"
        return f"{self.bits}-bit {'unsigned ' if self.signed is False else ''}integer type"


FLOAT = NumberType()
BOOL = NumberType(1, signed=False)


def sized_type(name: str) -> NumberType | None:
    """Return the type of a name such as `int8`, `uint16_t`, `u8` or `s16`, or None."""
    found = re.fullmatch(r"_*(u?int|[isu])(?:_least|_fast)?(8|16|32|64)(?:_t)?", name.lower())
    if not found:
        return None
    return NumberType(int(found[2]), signed=not found[1].startswith("u"))


def check_type(value: Value, kind: NumberType, word_bits: int | None = None) -> None:
    """Refuse entries that the type would change.

    With `word_bits` the user has said that entries are bit patterns, so 255 and -1 are one byte.
    """
    try:
        entries = dict.fromkeys(leaves(value))
    except TypeError:  # it holds structs, whose fields have their own types
        return
    in_list = isinstance(value, list)
    distinct = [entry for entry in entries if is_number(entry)]
    if kind.fixed:
        _check_fixed([as_number(entry).real for entry in distinct], kind.fixed)
    if kind.vector and kind.bits and all(isinstance(entry, Bits) for entry in distinct):
        for entry in distinct:
            _check_width(entry, kind, in_list, word_bits)
    if kind.bits and word_bits and word_bits <= kind.bits and not kind.limits:
        if word_bits == kind.bits or not kind.signed:
            kind = kind._replace(signed=None)
    elif kind.signed is None and any(as_number(entry).real < 0 for entry in distinct):
        kind = kind._replace(signed=True)
    for entry in distinct:
        _check_entry(entry, kind, in_list)


def _check_entry(entry: Value, kind: NumberType, in_list: bool) -> None:
    found = as_number(entry)
    if found.imag:
        raise NoLiteral(f"{found:.6g} is complex, and its type is not")
    if not kind.bits:
        return
    low, high = kind.range
    is_a_sample = isinstance(entry, Bits) and entry.decimal and in_list
    is_bit_pattern = isinstance(entry, Word | Bits) and not is_a_sample
    if is_bit_pattern and not kind.limits:  # it may use the sign bit
        high = (1 << kind.bits) - 1
    real = found.real
    if not (low <= real <= high and abs(real - round(real)) < 1e-6):
        shown = brief(real) if isinstance(real, int) else f"{real:.12g}"
        raise NoLiteral(f"{shown} does not fit its {kind}")


def _check_fixed(entries: Sequence[float], kind: FixedPoint) -> None:
    """Refuse entries that a fixed-point type would clip, or round too coarsely.

    A fine step may round a sample such as 0.7071, as a float does.
    """
    peak = max(map(abs, entries), default=0)
    is_coarse = kind.step > (peak if kind.rounds else peak / 256)
    end = kind.high + (kind.step / 2 if kind.rounds else kind.step)
    for entry in entries:
        if not kind.low <= entry < end:
            problem = f"fixed-point range of {kind.low:.6g} to {kind.high:.12g}"
            raise NoLiteral(f"{entry:.12g} does not fit its {problem}")
        if is_coarse and abs(math.remainder(entry, kind.step)) > 1e-6 * kind.step:
            raise NoLiteral(f"{entry:.12g} does not fit its fixed-point step of {kind.step:.6g}")


def _check_width(literal: Bits, kind: NumberType, in_list: bool, word_bits: int | None) -> None:
    """Refuse a sized literal that a vector of another width would pad or cut."""
    bits = literal.word.bits
    is_a_number = in_list and (bits == 1 or word_bits)
    loses_its_sign = kind.signed and bits > 1 and literal.signed < 0
    if bits != kind.bits and (not is_a_number or loses_its_sign):
        raise NoLiteral(f"it is declared with {kind.bits:,} bits, and given {bits:,}")


def check_sizes(value: Value, sizes: Sequence[int | None]) -> None:
    """Refuse a table that its declared sizes would pad or cut. None is a size that is not known."""
    rows = [value]
    for size in sizes:
        for row in rows:
            given = _length(row)
            if size is not None and given is not None and given != size:
                raise NoLiteral(f"it is declared with {size:,} entries, and given {given:,}")
        rows = list(itertools.chain.from_iterable(row for row in rows if isinstance(row, list)))


def _length(value: Value) -> int | None:
    if isinstance(value, list):
        return len(value)
    return value.word.bits if isinstance(value, Bits) else None
