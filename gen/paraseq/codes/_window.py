"""A window of a sum of tables, in time and memory proportional to the window.

Adding each table to each sample would cost one pass a table. Instead the result grows one digit
at a time: the samples where digit k is v are those where it is 0, plus a small difference.
That is one addition a sample, whatever the permutation.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._tables import Digit, Table, split

Phases = NDArray[np.unsignedinteger[Any]]

_RUN = 1024  # numpy is only fast along contiguous runs of about this many samples


def phase_type(q: int) -> type[np.unsignedinteger[Any]]:
    """The smallest type that holds the sum of two phases."""
    return np.uint8 if q <= 128 else np.uint16


def window(
    tables: Sequence[Table], digits: Sequence[Digit], q: int, start: int, count: int
) -> Phases:
    """Samples `start` to `start + count` of a sum of tables over the digits of t."""
    if not digits or not count:
        return np.full(count, sum(int(table.values.flat[0]) for table in tables) % q, phase_type(q))

    # Cover the window with whole units of the highest digit that wastes little.
    for k in reversed(range(len(digits))):
        unit = math.prod(digit.radix for digit in digits[:k])
        first, end = start // unit, -(-(start + count) // unit)
        if (end - first) * unit <= count + count // 4 + 64:
            break

    out = np.empty((end - first) * unit, phase_type(q))
    at = first
    while at < end:  # one box for each value of the digits above k
        known = split(at, digits[k:])
        low = known.pop(digits[k])
        top = digits[k]._replace(radix=min(digits[k].radix - low, end - at))
        box = [_narrow(table.given(known), digits[k], low, top) for table in tables]
        _fill(out[(at - first) * unit :][: top.radix * unit], box, [*digits[:k], top], q)
        at += top.radix
    return out[start - first * unit :][:count]


def _narrow(table: Table, digit: Digit, low: int, part: Digit) -> Table:
    """`table` with its highest digit cut down to `part.radix` values from `low` on."""
    if digit not in table.digits:
        return table
    return Table((*table.digits[:-1], part), table.values[..., low : low + part.radix])


def _fill(out: Phases, tables: Sequence[Table], digits: Sequence[Digit], q: int) -> None:
    wraps = q & (q - 1) == 0  # then overflow is harmless, and one mask at the end reduces mod q
    radices = [digit.radix for digit in digits]
    low = next((k for k in range(len(digits)) if math.prod(radices[:k]) >= _RUN), len(digits))
    out[0] = sum(int(table.values.flat[0]) for table in tables) % q
    for k, digit in enumerate(digits):
        # Axes run from high digits to low, as the samples lie in memory.
        done = out[: math.prod(radices[:k])].reshape(radices[:k][::-1])
        new = out[done.size : done.size * digit.radix].reshape(digit.radix - 1, *done.shape)
        step = _difference(tables, digits[: k + 1], q).astype(out.dtype)
        if k >= low and math.prod(step.shape[-low:]) > 1:
            for axis in range(-1, -low - 1, -1):
                step = step.repeat(new.shape[axis] // step.shape[axis], axis)
        np.add(done, step, out=new)
        if not wraps:
            np.minimum(new, new - out.dtype.type(q), out=new)  # below q, the difference wraps high
    if wraps:
        out &= out.dtype.type(q - 1)


def _difference(tables: Sequence[Table], digits: Sequence[Digit], q: int) -> NDArray[np.int32]:
    """What the last of `digits` adds at each nonzero value, while all higher digits are zero."""
    last = digits[-1]
    total = np.zeros([1] * (len(digits) - 1) + [last.radix], np.int32)
    for table in tables:
        if last in table.digits:
            total = total + table.given({d: 0 for d in table.digits if d > last}).over(digits)
    difference: NDArray[np.int32] = (total[..., 1:] - total[..., :1]) % q
    return difference.T
