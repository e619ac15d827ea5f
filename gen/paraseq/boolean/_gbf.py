"""Members as generalised Boolean functions (GBFs), read from the tables and not from samples."""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..codes import MAX_ENTRIES, Code, Phases, Table, digits_of, member_tables, phase_type
from ..support import InputError, prime_radices

# A product of factors, sorted by digit. The factor (k, i) is digit k of t to the power i, or
# the indicator that digit k is i: `in_powers` says which. For a bit, i is 1 and the two agree.
Monomial = tuple[tuple[int, int], ...]


class _Notation(NamedTuple):
    """How a product is written, and the format of each kind of factor (k, i)."""

    times: str
    bit: str
    digit: str
    power: str
    indicator: str


_PLAIN = _Notation(times="*", bit="x{k}", digit="y{k}", power="y{k}^{i}", indicator="g{i}(y{k})")
_LATEX = _Notation(
    times=" ",
    bit="x_{{{k}}}",
    digit="y_{{{k}}}",
    power="y_{{{k}}}^{{{i}}}",
    indicator="g_{{{i}}}(y_{{{k}}})",
)


@dataclass(frozen=True)
class Gbf:
    """A generalised Boolean function: a sequence's phase as a formula in the digits of t, mod q.

    Get one from `gbf` or `parse_gbf`. It is kept in algebraic normal form, which is unique, so
    equal functions compare equal. `str` writes digit k as `xk` if it is a bit. Any other digit is
    `yk`: in powers such as `yk^2` if its radix is the prime q, and otherwise in the paper's
    indicators `gi(yk)`, which are 1 where yk = i.

    Parameters
    ----------
    q
        The number of phases.
    radices
        The radix of each digit of t, lowest first.
    terms
        Pairs of a monomial and its coefficient, which is not zero, with the highest degree first.
        A monomial is a tuple of factors (k, i): digit k in power or indicator i.

    Examples
    --------
    >>> import paraseq
    >>> f = paraseq.parse_gbf("2 x0 x1 + x1", q=4, radices=2)
    >>> f.table().tolist()
    [0, 0, 1, 3]
    >>> f.latex()
    '2 x_{0} x_{1} + x_{1}'
    """

    q: int
    radices: tuple[int, ...]
    terms: tuple[tuple[Monomial, int], ...]  # with nonzero coefficients, highest degree first

    def __str__(self) -> str:
        return self._written(_PLAIN)

    def latex(self) -> str:
        """Return the formula as LaTeX, with no dollar signs around it."""
        return self._written(_LATEX)

    def table(self) -> Phases:
        """Return the sequence that the function stands for: its phase at each t."""
        length = math.prod(self.radices)
        if length > MAX_ENTRIES:
            raise InputError(f"{length:,} samples are past the limit of {MAX_ENTRIES:,}")
        coefficients = np.zeros(self.radices, np.int32)
        for monomial, coefficient in self.terms:
            index = [0] * len(self.radices)
            for k, i in monomial:
                index[k] = i
            coefficients[tuple(index)] = coefficient
        values = _transform(coefficients, self.q, inverse=True)
        return values.T.ravel().astype(phase_type(self.q))  # the lowest digit runs fastest

    def _written(self, notation: _Notation) -> str:
        products = []
        for monomial, coefficient in self.terms:
            factors = [self._written_factor(k, i, notation) for k, i in monomial]
            if coefficient != 1 or not factors:
                factors.insert(0, str(coefficient))
            products.append(notation.times.join(factors))
        return " + ".join(products) or "0"

    def _written_factor(self, k: int, i: int, notation: _Notation) -> str:
        if self.radices[k] == 2:
            form = notation.bit
        elif not in_powers(self.radices[k], self.q):
            form = notation.indicator
        elif i == 1:
            form = notation.digit
        else:
            form = notation.power
        return form.format(k=k, i=i)


class GbfMatrix(tuple[tuple[Gbf, ...], ...]):
    """The paper's function matrix, indexed [row][col]."""

    def __str__(self) -> str:
        lines = []
        for row, functions in enumerate(self):
            lines += [f"f[{row}][{col}] = {f}" for col, f in enumerate(functions)]
        return "\n".join(lines)

    def latex(self) -> str:
        """Return the matrix as a LaTeX array in brackets."""
        rows = [" & ".join(f.latex() for f in functions) for functions in self]
        columns = "c" * len(self)
        begin = r"\left[\begin{array}{" + columns + "}"
        end = r"\end{array}\right]"
        return "\n".join([begin, " \\\\\n".join(rows), end])


def gbf(code: Code, row: int = 0, col: int = 0) -> Gbf:
    """Return one member of a code as a formula. It computes no samples, so any length will do.

    Parameters
    ----------
    code
        The code.
    row, col
        Which member, each from 0 to N - 1.

    Examples
    --------
    >>> import paraseq
    >>> print(paraseq.gbf(paraseq.golay(2, 3), row=0, col=1))
    x0*x1 + x1*x2 + x2
    """
    return from_terms(code.q, code.radices, terms_of(member_tables(code, row, col), code.q))


def gbf_matrix(code: Code) -> GbfMatrix:
    """Return every member of a code as a formula, indexed [row][col].

    The result prints one member a line, and has a `latex` method.

    Parameters
    ----------
    code
        The code, of any length.

    Examples
    --------
    >>> import paraseq
    >>> print(paraseq.gbf_matrix(paraseq.golay(2, 2)))
    f[0][0] = x0*x1
    f[0][1] = x0*x1 + x1
    f[1][0] = x0*x1 + x0
    f[1][1] = x0*x1 + x0 + x1
    """
    indices = range(code.size)
    return GbfMatrix(tuple(gbf(code, row, col) for col in indices) for row in indices)


def from_sequence(phases: NDArray[Any], q: int, radices: tuple[int, ...]) -> Gbf:
    """Return the function whose value at t is phases[t]."""
    by_digit = phases.astype(np.int32).reshape(radices[::-1]).T  # axis k is digit k
    table = Table(digits_of("t", radices), by_digit)
    return from_terms(q, radices, terms_of([table], q))


def from_terms(q: int, radices: tuple[int, ...], terms: Mapping[Monomial, int]) -> Gbf:
    """Return the function with these coefficients, reduced mod q and put in order."""
    nonzero = [monomial for monomial in terms if terms[monomial] % q]
    nonzero.sort(key=lambda monomial: (-len(monomial), monomial))
    return Gbf(q, radices, tuple((monomial, terms[monomial] % q) for monomial in nonzero))


def terms_of(tables: Iterable[Table], q: int) -> Counter[Monomial]:
    """Return the coefficient of each monomial in the sum of some tables."""
    terms: Counter[Monomial] = Counter()
    for table in tables:
        coefficients = _transform(table.values, q)
        for index in np.argwhere(coefficients).tolist():
            monomial = tuple((digit.position, i) for digit, i in zip(table.digits, index) if i)
            terms[monomial] += int(coefficients[tuple(index)])
    return terms


def restricted(f: Gbf, kept: Iterable[int], known: Mapping[int, int] | None = None) -> Gbf:
    """Return `f` as a function of the `kept` digits alone, renumbered in that order.

    `known` gives the values of some other digits, which must be bits. The rest are 0.
    """
    known = known or {}
    new_numbers = {k: number for number, k in enumerate(kept)}
    terms: Counter[Monomial] = Counter()
    for monomial, coefficient in f.terms:
        has_a_zero_factor = any(k not in new_numbers and not known.get(k) for k, _ in monomial)
        if not has_a_zero_factor:
            factors = [(new_numbers[k], i) for k, i in monomial if k in new_numbers]
            terms[tuple(sorted(factors))] += coefficient
    return from_terms(f.q, tuple(f.radices[k] for k in new_numbers), terms)


@functools.cache
def in_powers(radix: int, q: int) -> bool:
    """Return whether a digit is written in powers, as it is if its radix is the prime q."""
    return radix == q and prime_radices(q) == (q,)


def _transform(values: NDArray[Any], q: int, inverse: bool = False) -> NDArray[np.int32]:
    """Turn a table of values into its coefficients, or with `inverse` the other way.

    Each axis is one digit. Among the coefficients, index 0 on an axis stands for the factor 1.
    """
    result = values.astype(np.int32)
    for axis, radix in enumerate(values.shape):
        along = np.moveaxis(result, axis, -1)  # a view, so writing to it changes `result`
        if radix > 2 and in_powers(radix, q):
            along[...] = (along @ _power_basis(q, inverse)) % q
        elif inverse:
            along[..., 1:] = (along[..., 1:] + along[..., :1]) % q
        else:
            along[..., 1:] = (along[..., 1:] - along[..., :1]) % q
    return np.asarray(result % q)


@functools.lru_cache(maxsize=8)
def _power_basis(q: int, inverse: bool) -> NDArray[np.int64]:
    """Return the matrix from a digit's values to the coefficients of its powers, or back."""
    powers = np.array([[pow(a, e, q) for a in range(q)] for e in range(q)])  # [e, a] is a^e
    if inverse:
        return powers
    # The indicator of a is 1 - (y - a)^(q-1), and that power is the sum of a^(q-1-e) y^e.
    indicators = -powers[::-1].T
    indicators[:, 0] += 1
    return indicators
