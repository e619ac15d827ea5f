"""Small pieces: multiplexers, addition mod q, and the cutting of values into fields."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from amaranth import Const, Module, Mux, Value
from amaranth.utils import ceil_log2

from ._lookups import Lookups
from ._signals import named

Option = TypeVar("Option")


def is_power_of_two(n: int) -> bool:
    return n > 0 and (n & (n - 1)) == 0


def chunks(items: Any, size: int) -> list[Any]:
    """Cut a list, or the bits of a value, into pieces of `size`. The last may be shorter."""
    return [items[start : start + size] for start in range(0, len(items), size)]


def padded(options: Sequence[Option], bits: int) -> list[Option]:
    """Return an option for each of the 2^bits values of an index.

    The indices past the end repeat earlier options, in the way that costs a multiplexer no LUT.
    """
    if bits == 0:
        return [options[0]]
    half = 1 << (bits - 1)
    lower = options[:half]
    upper = options[half:] or lower
    return padded(lower, bits - 1) + padded(upper, bits - 1)


def select(m: Module, options: Sequence[Value], index: Value, name: str) -> Value:
    """Return `options[index]`, from a tree of 4:1 multiplexers. Past the end it is any option."""
    if len(options) == 1 or len(index) == 0:
        return options[0]
    if len(options) > 4 and len(index) > 2:
        winners = [
            select(m, four, index[:2], f"{name}_from{4 * k}")
            for k, four in enumerate(chunks(options, 4))
        ]
        return select(m, winners, index[2:], name if len(winners) <= 4 else f"{name}_of_fours")
    bits = min(len(index), ceil_log2(len(options)))
    level = padded(options, bits)
    for bit in index[:bits]:
        level = [Mux(bit, odd, even) for even, odd in zip(level[::2], level[1::2])]
    return named(m, level[0], name)


def add_mod(m: Module, operands: Sequence[Value | int], q: int, name: str) -> Value | int:
    """Return the sum mod q of phases from 0 to q - 1. It is an `int` if they all are."""
    width = ceil_log2(q)
    constant = sum(operand for operand in operands if isinstance(operand, int)) % q
    terms = [operand for operand in operands if not isinstance(operand, int)]
    if not terms:
        return constant
    if constant:
        terms.append(Const(constant, width))
    total, *rest = terms
    for term in rest:
        if q == 2:
            total = total ^ term
        elif is_power_of_two(q):  # the sum wraps by itself
            total = (total + term)[:width]
        elif width <= 3:  # a table is smaller and faster than two carry chains
            sums = np.add.outer(range(q), range(q)) % q
            total = Lookups(m).read(sums, [total, term], width, f"{name}_mod{q}", f"add_mod{q}")
        else:
            plain = named(m, total + term, f"{name}_plain")
            total = named(m, Mux(plain >= q, plain - q, plain)[:width], f"{name}_mod{q}")
    return total
