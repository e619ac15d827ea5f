"""Members as generalised Boolean functions (GBFs), read from the tables and not from samples."""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..codes import MAX_ENTRIES, Code, Phases, Table, digits_of, member_tables, phase_type
from ..support import InputError, prime_radices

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

    def __str__(self) -> str:
        return self._written("*", "x{k}", "y{k}", "y{k}^{i}", "g{i}(y{k})")

    def latex(self) -> str:
        return self._written(
            " ", "x_{{{k}}}", "y_{{{k}}}", "y_{{{k}}}^{{{i}}}", "g_{{{i}}}(y_{{{k}}})"
        )

    def table(self) -> Phases:
        """The value at each t: the sequence that the function evaluates to."""
        if (length := math.prod(self.radices)) > MAX_ENTRIES:
            raise InputError(f"{length:,} samples are past the limit of {MAX_ENTRIES:,}")
        form = np.zeros(self.radices, np.int32)
        for monomial, c in self.terms:
            form[tuple(dict(monomial).get(k, 0) for k in range(form.ndim))] = c
        return _transform(form, self.q, inverse=True).T.ravel().astype(phase_type(self.q))

    def _written(self, times: str, bit: str, digit: str, power: str, indicator: str) -> str:
        def factor(k: int, i: int) -> str:
            form = (digit if i == 1 else power) if in_powers(self.radices[k], self.q) else indicator
            return (bit if self.radices[k] == 2 else form).format(k=k, i=i)

        terms = []
        for monomial, c in self.terms:
            factors = [factor(k, index) for k, index in monomial]
            terms.append(times.join(factors if c == 1 and factors else [str(c), *factors]))
        return " + ".join(terms) or "0"


class GbfMatrix(tuple[tuple[Gbf, ...], ...]):
    """The paper's function matrix, indexed [row][col]."""

    def __str__(self) -> str:
        return "\n".join(
            f"f[{i}][{j}] = {f}" for i, row in enumerate(self) for j, f in enumerate(row)
        )

    def latex(self) -> str:
        rows = " \\\\\n".join(" & ".join(f.latex() for f in row) for row in self)
        return f"\\left[\\begin{{array}}{{{'c' * len(self)}}}\n{rows}\n\\end{{array}}\\right]"


def gbf(code: Code, row: int = 0, col: int = 0) -> Gbf:
    """Member (row, col) in algebraic normal form, at any length."""
    return from_terms(code.q, code.radices, terms_of(member_tables(code, row, col), code.q))


def gbf_matrix(code: Code) -> GbfMatrix:
    """Every member in algebraic normal form, at any length."""
    indices = range(code.size)
    return GbfMatrix(tuple(gbf(code, row, col) for col in indices) for row in indices)


def from_sequence(phases: NDArray[Any], q: int, radices: tuple[int, ...]) -> Gbf:
    table = Table(digits_of("t", radices), phases.astype(np.int32).reshape(radices[::-1]).T)
    return from_terms(q, radices, terms_of([table], q))


def from_terms(q: int, radices: tuple[int, ...], terms: Mapping[Monomial, int]) -> Gbf:
    kept = [(monomial, c % q) for monomial, c in terms.items() if c % q]
    return Gbf(q, radices, tuple(sorted(kept, key=lambda term: (-len(term[0]), term[0]))))


def terms_of(tables: Iterable[Table], q: int) -> Counter[Monomial]:
    terms: Counter[Monomial] = Counter()
    for table in tables:
        form = _transform(table.values, q)
        for index in np.argwhere(form).tolist():
            monomial = tuple((d.position, i) for d, i in zip(table.digits, index) if i)
            terms[monomial] += int(form[tuple(index)])
    return terms


def restricted(f: Gbf, kept: Iterable[int], known: Mapping[int, int] | None = None) -> Gbf:
    """`f` of the `kept` digits, renumbered in that order. Other digits are 0, or bits `known`."""
    places, known = {k: n for n, k in enumerate(kept)}, known or {}
    terms: Counter[Monomial] = Counter()
    for monomial, c in f.terms:
        if all(k in places or known.get(k) for k, _ in monomial):
            terms[tuple(sorted((places[k], i) for k, i in monomial if k in places))] += c
    return from_terms(f.q, tuple(f.radices[k] for k in places), terms)


@functools.cache
def in_powers(radix: int, q: int) -> bool:
    return radix == q and prime_radices(q) == (q,)


def _transform(values: NDArray[Any], q: int, inverse: bool = False) -> NDArray[np.int32]:
    """A table's coefficients, one axis a digit. Index 0 on an axis stands for the function 1."""
    form = values.astype(np.int32)
    for axis, radix in enumerate(values.shape):
        along = np.moveaxis(form, axis, -1)
        if radix > 2 and in_powers(radix, q):
            along[...] = along @ _power_basis(q, inverse) % q
        else:
            along[..., 1:] = (along[..., 1:] + along[..., :1] * (1 if inverse else -1)) % q
    return np.asarray(form % q)


@functools.lru_cache(maxsize=8)
def _power_basis(q: int, inverse: bool) -> NDArray[np.int64]:
    if inverse:
        return np.array([[pow(a, e, q) for a in range(q)] for e in range(q)])
    # The indicator of a is 1 - (y - a)^(q-1), and that power is the sum of a^(q-1-e) y^e.
    return np.array([[(e == 0) - pow(a, q - 1 - e, q) for e in range(q)] for a in range(q)])
