"""A code's f(row, col, t) as plain Verilog, for the proof.

It reads only the spec's keys, which are the fields of a code, and calls none of the code's methods.
So it works out sizes, digits and matrices for itself, and shares none of them with the cores.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paraseq import Code
from paraseq.codes import (
    BINARY_PAIRS,
    QUATERNARY_PAIRS,
    Chain,
    Golay,
    Hadamard,
    Interleave,
    Kernel,
    Recursion,
    Seed,
    Turyn,
    factoring,
)
from paraseq.support import prime_radices

from ...models import bits

_QUARTER_TURNS = [1, "j", -1, "-j"]  # a recursion's weights, by their phase


class Wire(NamedTuple):
    """A Verilog wire that holds a number below `radix`."""

    name: str
    radix: int
    # Linear terms of a digit wait here for the stage that reads it. A solver is only quick to
    # match two long sums if they take their terms in much the same order.
    terms: tuple[str, ...] = ()


class CodeShape(NamedTuple):
    size: int
    radices: tuple[int, ...]  # of the digits of t, lowest first


def shape_of(code: Code) -> CodeShape:
    """Return a code's size N, and the radices of the digits of t."""
    radices: tuple[int, ...]
    match code:
        case Hadamard():
            size = len(code.matrix)
            radices = ()
        case Seed():
            size = len(code.matrices[0])
            radices = prime_radices(size) * (len(code.matrices) - 1)
        case Golay():
            size = 2
            radices = (2,) * code.m
        case Turyn():
            links, kernels = factoring(code.q, code.length) or ((), ())
            size = 2
            radices = links + kernels
        case Recursion():
            size = 2
            radices = (2,) * len(code.delays)
        case Chain():
            left = shape_of(code.left)
            right = shape_of(code.right[0])
            size = left.size
            radices = prime_radices(right.size) + left.radices + right.radices
        case Interleave():
            size = len(code.inner) * len(code.outer)
            radices = shape_of(code.inner[0]).radices + shape_of(code.outer[0]).radices
        case Kernel():
            size = len(code.phases)
            length = len(code.phases[0][0])
            radices = (length,) if length > 1 else ()
        case _:
            raise TypeError(f"no formula is written for {type(code).__name__}")
    # The code's variable k is digit permutation[k] of t.
    places = code.permutation or range(len(radices))
    radix_at = dict(zip(places, radices))
    return CodeShape(size, tuple(radix_at[place] for place in range(len(radices))))


def width(radix: int) -> int:
    """Return the bits of a wire for a number below `radix`. Verilog has no wire of 0 bits."""
    return max(bits(radix), 1)


def multiplexer(index: str, options: Sequence[str]) -> str:
    """Return the Verilog expression for `options[index]`."""
    cases = [f"{index} == {k} ? {option} : " for k, option in enumerate(options[:-1])]
    return "".join(cases) + options[-1]


def _pair_as_arrays(pair: Sequence[str]) -> NDArray[np.int64]:
    """Return the phases [sequence, t] of a pair that is written as two strings of digits."""
    return np.array([[int(digit) for digit in sequence] for sequence in pair])


class ModuleBody:
    """The lines of a Verilog module's body, to which each method adds.

    The lines call a function `add`, which adds mod q. The method for each kind of code returns the
    terms whose sum is f. In those methods, i is the row, j the col, and x the permuted digits of t.
    """

    def __init__(self, q: int) -> None:
        self.q = q
        self.lines: list[str] = []

    def wire(self, expression: str, radix: int) -> Wire:
        """Declare a wire that holds `expression`, and return it."""
        name = f"v{len(self.lines)}"
        self.lines.append(f"wire [{width(radix) - 1}:0] {name} = {expression};")
        return Wire(name, radix)

    def lookup(self, values: ArrayLike, indices: Sequence[Wire], radix: int) -> Wire:
        """Declare a table of `values`, and return a wire that holds `values[indices]`."""
        name = f"table{len(self.lines)}"
        word_bits = width(radix)
        # Each axis is padded to a power of two, so that the indices side by side are an address.
        padding = [(0, 2 ** width(index.radix) - index.radix) for index in indices]
        words = np.pad(np.asarray(values), padding).ravel().tolist()
        entries = " ".join(f"{name}[{k}] = {word_bits}'d{word};" for k, word in enumerate(words))
        self.lines.append(f"reg [{word_bits - 1}:0] {name} [0:{len(words) - 1}];")
        self.lines.append(f"initial begin {entries} end")
        address = "{" + ", ".join(index.name for index in indices) + "}"
        return self.wire(f"{name}[{address}]", radix)

    def total(self, terms: Sequence[str]) -> str:
        """Return the name of the sum of the terms mod q, which are added from first to last."""
        total = terms[0]
        for term in terms[1:]:
            total = self.wire(f"add({total}, {term})", self.q).name
        return total

    def product(self, coefficient: Wire, digit: Wire) -> str:
        """Return the name of the product mod q."""
        if digit.radix == 2:
            expression = f"{digit.name} ? {coefficient.name} : 0"
        else:
            product_bits = width(self.q) + width(digit.radix) + 1
            expression = f"{coefficient.name} * {digit.name} % {product_bits}'d{self.q}"
        return self.wire(expression, self.q).name

    def f(self, code: Code, i: Wire, j: Wire, t: Sequence[Wire]) -> str:
        """Return the name of a wire that holds f(i, j, t), where t is given by its digits."""
        t = list(t)
        for k, coefficient in enumerate(code.linear):
            if coefficient:
                products = coefficient * np.arange(t[k].radix) % self.q
                term = self.lookup(products, [t[k]], self.q)
                t[k] = t[k]._replace(terms=(*t[k].terms, term.name))
        x = [t[k] for k in code.permutation] if code.permutation else t
        match code:
            case Hadamard():
                terms = self._seed([code.matrix], i, j, x)
            case Seed():
                terms = self._seed(code.matrices, i, j, x)
            case Golay():
                terms = self._seed([[[0, 0], [0, self.q // 2]]] * (code.m + 1), i, j, x)
            case Turyn():
                terms = self._turyn(code, i, j, x)
            case Recursion():
                terms = self._recursion(code, i, j, x)
            case Chain():
                terms = self._chain(code, i, j, x)
            case Interleave():
                terms = self._interleave(code, i, j, x)
            case Kernel():
                time = self.number(x)
                terms = [self.lookup(code.phases, [i, j, time], self.q).name, *time.terms]
        return self.total([str(code.constant % self.q), *terms])

    def _seed(self, matrices: Sequence[Any], i: Wire, j: Wire, x: Sequence[Wire]) -> list[str]:
        per_stage = len(prime_radices(len(matrices[0])))
        stages = range(len(matrices) - 1)
        y = [i, *(self.number(x[k * per_stage : (k + 1) * per_stage]) for k in stages), j]
        terms: list[str] = []
        for k, matrix in enumerate(matrices):
            terms += [self.lookup(matrix, y[k : k + 2], self.q).name, *y[k + 1].terms]
        return terms

    def _recursion(self, code: Recursion, i: Wire, j: Wire, x: Sequence[Wire]) -> list[str]:
        """Follow the recursion A' = w A + B, B' = w A - B, in which B is delayed by D_k.

        Where the bit of t that is worth D_k is 0, step k takes w A. Elsewhere it takes B or -B.
        """
        time_bits = [x[delay.bit_length() - 1] for delay in code.delays]
        if code.reverse:
            time_bits = [
                self.wire(f"!{bit.name}", 2)._replace(terms=bit.terms) for bit in time_bits
            ]
        quarters = [0] + [_QUARTER_TURNS.index(weight) for weight in code.weights]
        y = [i, *time_bits, j]
        terms = []
        for k, quarter in enumerate(quarters):
            from_a = quarter * self.q // 4
            from_b = f"({y[k + 1].name} ? {self.q // 2} : 0)"
            term = self.wire(f"{y[k].name} ? {from_b} : {from_a}", self.q)
            terms += [term.name, *y[k + 1].terms]
        return terms

    def _turyn(self, code: Turyn, i: Wire, j: Wire, x: Sequence[Wire]) -> list[str]:
        """Follow Turyn's product: a row of 2 x 2 pieces, with a binary pair as each link between.

        A link's digit of t chooses the col of the piece before it, and the row of the next.
        The last pieces are quaternary pairs, and any others are the 2 x 2 Hadamard matrix.
        """
        links, kernels = factoring(code.q, code.length) or ((), ())
        q = self.q
        pieces = len(links) + 1
        first_kernel = pieces - len(kernels)
        terms = []
        row = i
        for k in range(pieces):
            if k < len(links):
                a, b = _pair_as_arrays(BINARY_PAIRS[links[k]])
                col = self.lookup(a ^ b[::-1], [x[k]], 2)
                next_row = self.lookup(a ^ b, [x[k]], 2)
                link_terms = [self.lookup(a * q // 2, [x[k]], q).name, *x[k].terms]
            else:
                col = next_row = j
                link_terms = []

            if k < first_kernel:
                terms += self._seed([[[0, 0], [0, q // 2]]], row, col, [])
            else:
                time = x[len(links) + k - first_kernel]
                a, b = _pair_as_arrays(QUATERNARY_PAIRS[time.radix])
                piece = np.array([[a, b], [-b[::-1], 2 - a[::-1]]]) % 4 * q // 4
                terms += [self.lookup(piece, [row, col, time], q).name, *time.terms]
            terms += link_terms
            row = next_row
        return terms

    def _chain(self, code: Chain, i: Wire, j: Wire, x: Sequence[Wire]) -> list[str]:
        n = shape_of(code.right[0]).size
        low = len(prime_radices(n))
        middle = low + len(shape_of(code.left).radices)
        y = self.number(x[:low])
        b, j1 = self._divmod(j, n)
        col = self.wire(f"{b.name} * {n} + {y.name}", j.radix)
        left = self.f(code.left, i, col, x[low:middle])
        right = self._chosen(code.right, b, y._replace(terms=()), j1, x[middle:])
        return [left, *y.terms, right]

    def _interleave(self, code: Interleave, i: Wire, j: Wire, x: Sequence[Wire]) -> list[str]:
        n = len(code.inner)
        middle = len(shape_of(code.inner[0]).radices)
        a, i1 = self._divmod(i, n)
        b, j1 = self._divmod(j, n)
        inner = self._chosen(code.inner, j1, a, b, x[:middle])
        outer = self._chosen(code.outer, a, i1, j1, x[middle:])
        return [inner, outer]

    def _chosen(
        self, codes: Sequence[Code], choice: Wire, i: Wire, j: Wire, t: Sequence[Wire]
    ) -> str:
        """Return the name of f(i, j, t) of `codes[choice]`."""
        options = [self.f(code, i, j, t) for code in codes]
        return self.wire(multiplexer(choice.name, options), self.q).name

    def _divmod(self, index: Wire, n: int) -> tuple[Wire, Wire]:
        quotient = self.wire(f"{index.name} / 7'd{n}", index.radix // n)
        remainder = self.wire(f"{index.name} % 7'd{n}", n)
        return quotient, remainder

    def number(self, digits: Sequence[Wire]) -> Wire:
        """Return a wire that holds the number with these digits, lowest first."""
        if len(digits) == 1:
            return digits[0]
        parts = ["0"]
        place = 1
        for digit in digits:
            parts.append(f"{place} * {digit.name}")
            place *= digit.radix
        terms = tuple(term for digit in digits for term in digit.terms)
        return self.wire(" + ".join(parts), place)._replace(terms=terms)
