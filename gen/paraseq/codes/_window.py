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
    """Return the smallest type that holds the sum of two phases."""
    return np.uint8 if q <= 128 else np.uint16


def window(
    tables: Sequence[Table], digits: Sequence[Digit], q: int, start: int, count: int
) -> Phases:
    """Return `count` samples, from `start` on, of a sum of tables over the digits of t."""
    if not digits or not count:
        return np.full(count, _first_sample(tables, q), phase_type(q))

    # Cover the window with whole blocks, in each of which the digits below k take every value.
    # Choose the highest k that wastes little.
    for k in reversed(range(len(digits))):
        block_size = math.prod(digit.radix for digit in digits[:k])
        blocks = range(start // block_size, (start + count + block_size - 1) // block_size)
        if len(blocks) * block_size <= count + count // 4 + 64:
            break

    # Fill runs of blocks in which only digit k changes.
    out = np.empty((len(blocks), block_size), phase_type(q))
    done = 0
    while done < len(blocks):
        higher_digits = split(blocks[done], digits[k:])
        first_value = higher_digits.pop(digits[k])
        run = min(digits[k].radix - first_value, len(blocks) - done)
        narrowed = digits[k]._replace(radix=run)
        terms = [
            _narrow(table.given(higher_digits), digits[k], first_value, narrowed)
            for table in tables
        ]
        _fill(out[done : done + run].reshape(-1), terms, [*digits[:k], narrowed], q)
        done += run
    skipped = start - blocks[0] * block_size
    return out.reshape(-1)[skipped : skipped + count]


def _first_sample(tables: Sequence[Table], q: int) -> int:
    """Return the sum where every digit is 0."""
    return sum(int(table.values.flat[0]) for table in tables) % q


def _narrow(table: Table, digit: Digit, first_value: int, narrowed: Digit) -> Table:
    """Return `table` with its highest digit cut to a run of values from `first_value` on."""
    if digit not in table.digits:
        return table
    values = table.values[..., first_value : first_value + narrowed.radix]
    return Table((*table.digits[:-1], narrowed), values)


def _fill(out: Phases, tables: Sequence[Table], digits: Sequence[Digit], q: int) -> None:
    """Write the sum of the tables for every value of the digits into `out`."""
    # If q is a power of two, overflow is harmless, and one mask at the end reduces mod q.
    is_power_of_two = q & (q - 1) == 0
    radices = [digit.radix for digit in digits]
    run_digits = _digits_in_a_run(radices)
    out[0] = _first_sample(tables, q)
    for k, digit in enumerate(digits):
        # Axes run from high digits to low, as the samples lie in memory.
        done = out[: math.prod(radices[:k])].reshape(radices[:k][::-1])
        new = out[done.size : done.size * digit.radix].reshape(digit.radix - 1, *done.shape)
        step = _difference(tables, digits[: k + 1], q).astype(out.dtype)
        varies_within_a_run = k >= run_digits and math.prod(step.shape[-run_digits:]) > 1
        if varies_within_a_run:  # broadcasting would then break the run into short ones
            for axis in range(-1, -run_digits - 1, -1):
                step = step.repeat(new.shape[axis] // step.shape[axis], axis)
        np.add(done, step, out=new)
        if not is_power_of_two:
            # A fast mod q. Subtracting q from a sum below q wraps around to a large number.
            np.minimum(new, new - out.dtype.type(q), out=new)
    if is_power_of_two:
        out &= out.dtype.type(q - 1)


def _digits_in_a_run(radices: Sequence[int]) -> int:
    """Return how many of the lowest digits it takes to count `_RUN` samples, or else all."""
    for k in range(len(radices)):
        if math.prod(radices[:k]) >= _RUN:
            return k
    return len(radices)


def _difference(tables: Sequence[Table], digits: Sequence[Digit], q: int) -> NDArray[np.int32]:
    """Return what the last of `digits` adds at each nonzero value, while higher digits are zero."""
    last = digits[-1]
    total = np.zeros([1] * (len(digits) - 1) + [last.radix], np.int32)
    for table in tables:
        if last in table.digits:
            higher_digits = {digit: 0 for digit in table.digits if digit > last}
            total = total + table.given(higher_digits).over(digits)
    difference: NDArray[np.int32] = (total[..., 1:] - total[..., :1]) % q
    return difference.T
