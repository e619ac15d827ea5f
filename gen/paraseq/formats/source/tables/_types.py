"""Declared types and sizes, and whether they leave a table's values as they are written."""

import itertools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ....support import brief
from ...blocks import Word
from ._values import Bits, NoLiteral, Value, is_number, leaves, number


class FixedPoint(NamedTuple):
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
        half = 1 << self.bits - 1
        low = 0 if self.signed is False else -half
        return self.limits or (low, half - 1 if self.signed else 2 * half - 1)

    def __str__(self) -> str:
        if self.limits:
            return f"range of {self.limits[0]} to {self.limits[1]}"
        return f"{self.bits}-bit {'unsigned ' if self.signed is False else ''}integer type"


FLOAT = NumberType()
BOOL = NumberType(1, False)


def sized_type(name: str) -> NumberType | None:
    """The type of a name that shows it, such as `int8`, `uint16_t`, `u8` or `s16`."""
    found = re.fullmatch(r"_*(u?int|[isu])(?:_least|_fast)?(8|16|32|64)(?:_t)?", name.lower())
    return NumberType(int(found[2]), found[1][0] != "u") if found else None


def check_type(value: Value, kind: NumberType, word_bits: int | None = None) -> None:
    """Refuse entries that the type would change.

    With `word_bits` the user has said that entries are bit patterns, so 255 and -1 are one byte.
    """
    try:
        entries = dict.fromkeys(leaves(value))
    except TypeError:  # it holds structs, whose fields have their own types
        return
    distinct = [entry for entry in entries if is_number(entry)]
    if kind.fixed:
        _check_fixed([number(entry).real for entry in distinct], kind.fixed)
    if kind.vector and kind.bits and all(isinstance(entry, Bits) for entry in distinct):
        for entry in distinct:
            _check_width(entry, kind, isinstance(value, list), word_bits)
    if kind.bits and word_bits and word_bits <= kind.bits and not kind.limits:
        kind = kind._replace(signed=None if word_bits == kind.bits else kind.signed or None)
    elif kind.signed is None and any(number(entry).real < 0 for entry in distinct):
        kind = kind._replace(signed=True)
    for entry in distinct:
        found = number(entry)
        if found.imag:
            raise NoLiteral(f"{found:.6g} is complex, and its type is not")
        if not kind.bits:
            continue
        low, high = kind.range
        is_a_sample = isinstance(entry, Bits) and entry.decimal and isinstance(value, list)
        is_pattern = isinstance(entry, Word | Bits) and not is_a_sample
        if is_pattern and not kind.limits:
            high = (1 << kind.bits) - 1
        real = found.real
        if not (low <= real <= high and abs(real - round(real)) < 1e-6):
            shown = brief(real) if isinstance(real, int) else f"{real:.12g}"
            raise NoLiteral(f"{shown} does not fit its {kind}")


def _check_fixed(entries: Sequence[float], kind: FixedPoint) -> None:
    """A fine step may round a sample such as 0.7071, as a float does. A coarse one may not."""
    peak = max(map(abs, entries), default=0)
    is_coarse = kind.step > (peak if kind.rounds else peak / 256)
    for entry in entries:
        if not kind.low <= entry < kind.high + kind.step / (2 if kind.rounds else 1):
            problem = f"fixed-point range of {kind.low:.6g} to {kind.high:.12g}"
            raise NoLiteral(f"{entry:.12g} does not fit its {problem}")
        if is_coarse and abs(math.remainder(entry, kind.step)) > 1e-6 * kind.step:
            raise NoLiteral(f"{entry:.12g} does not fit its fixed-point step of {kind.step:.6g}")


def _check_width(literal: Bits, kind: NumberType, in_list: bool, word_bits: int | None) -> None:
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
            given = row.word.bits if isinstance(row, Bits) else None
            given = len(row) if isinstance(row, list) else given
            if size is not None and given not in (size, None):
                raise NoLiteral(f"it is declared with {size:,} entries, and given {given:,}")
        rows = [*itertools.chain.from_iterable(row for row in rows if isinstance(row, list))]
