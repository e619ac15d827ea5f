"""Members as generalised Boolean functions (GBFs), read from the tables and not from samples."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._code import Code
from ._tables import prime_radices

Monomial = tuple[tuple[int, int], ...]  # (digit of t, index of its basis function), by digit


@dataclass(frozen=True)
class Gbf:
    """A function of the digits of t in algebraic normal form, which is unique.

    Digit k is `xk` if it is a bit. Any other is `yk`: in powers `yk^2` if its radix is the
    prime q, and otherwise in the paper's indicators `gi(yk)`, which are 1 where yk = i.
    """

    q: int
    radices: tuple[int, ...]
    terms: tuple[tuple[Monomial, int], ...]  # with nonzero coefficients, highest degree first

    @staticmethod
    def of(q: int, radices: tuple[int, ...], terms: Mapping[Monomial, int]) -> "Gbf":
        kept = [(monomial, c % q) for monomial, c in terms.items() if c % q]
        return Gbf(q, radices, tuple(sorted(kept, key=lambda term: (-len(term[0]), term[0]))))

    def __str__(self) -> str:
        terms = []
        for monomial, c in self.terms:
            factors = [self._factor(k, index) for k, index in monomial]
            terms.append("*".join(factors if c == 1 and factors else [str(c), *factors]))
        return " + ".join(terms) or "0"

    def _factor(self, k: int, index: int) -> str:
        if self.radices[k] == 2:
            return f"x{k}"
        if in_powers(self.radices[k], self.q):
            return f"y{k}" if index == 1 else f"y{k}^{index}"
        return f"g{index}(y{k})"


def gbf(code: Code, row: int = 0, col: int = 0) -> Gbf:
    """Member (row, col) in algebraic normal form, at any length."""
    terms: Counter[Monomial] = Counter()
    for table in code._member_tables(row, col):
        form = normal_form(table.values, code.q)
        for index in np.argwhere(form).tolist():
            monomial = tuple((d.position, i) for d, i in zip(table.digits, index) if i)
            terms[monomial] += int(form[tuple(index)])
    return Gbf.of(code.q, code.radices, terms)


def in_powers(radix: int, q: int) -> bool:
    return radix == q and prime_radices(q) == (q,)


def normal_form(values: NDArray[Any], q: int) -> NDArray[np.int64]:
    """The coefficients of a table with one axis a digit. Index 0 on an axis is the function 1."""
    form = values.astype(np.int64)
    for axis, radix in enumerate(values.shape):
        along = np.moveaxis(form, axis, -1)
        if in_powers(radix, q):
            # The indicator of a is 1 - (y - a)^(q-1), and that power is the sum of a^(q-1-e) y^e.
            basis = [[(e == 0) - pow(a, q - 1 - e, q) for e in range(q)] for a in range(q)]
            along[...] = along @ np.array(basis) % q
        else:
            along[..., 1:] -= along[..., :1]
    return np.asarray(form % q)
