"""Reading a formula into a `Gbf`, by recursive descent. The text is never run as Python.

    sum     = ["+" | "-"] product {("+" | "-") product}
    product = power {["*"] power}
    power   = atom ["^" number]
    atom    = number | "q/2" | digit | indicator | "(" sum ")"

Each rule returns its part of the formula multiplied out, as `Terms`.
"""

import itertools
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..codes import Digit, Table
from ..support import MAX_LENGTH_BITS, InputError, brief, checked_q, integer, integers
from ._gbf import Gbf, Monomial, from_terms, in_powers, terms_of

Terms = Counter[Monomial]  # the coefficient of each monomial

_MOST_PRODUCTS = 1 << 21
# An index may be written as in x1, x_1 or x_{1}.
_TOKEN = re.compile(
    r"""\s* (?:
        g _?\{? (?P<indicator>[0-9]{1,9}) \}?
            \s* \( \s* [xy] _?\{? (?P<indicated_digit>[0-9]{1,9}) \}? \s* \)
      | [xy] _?\{? (?P<digit>[0-9]{1,9}) \}?
      | (?P<number> [0-9]{1,18} (?![0-9]) )
      | (?P<half_q> q \s* / \s* 2 (?![0-9]) | \\frac\{q\}\{2\} )
      | (?P<symbol> \*\* | \\cdot | [-+*^(){}\u2212\u00b7] )
    )""",
    re.VERBOSE,
)
_SPELLINGS = {"**": "^", "\\cdot": "*", "\u00b7": "*", "\u2212": "-", "{": "(", "}": ")"}


def parse_gbf(text: str, q: int, radices: int | Iterable[int]) -> Gbf:
    """Read a generalised Boolean function from text, such as what `str` or `Gbf.latex` wrote.

    Parameters
    ----------
    text
        The formula. It may have whole numbers, `q/2`, digits such as `x0` or `y1`, indicators such
        as `g2(y0)`, brackets, `+`, `-`, `^` and `*`. The `*` is needed only before a number.
    q
        The number of phases.
    radices
        The radix of each digit of t, lowest first. A number m stands for m bits.

    Examples
    --------
    >>> import paraseq
    >>> print(paraseq.parse_gbf("q/2 (x0 x1 + x1 x2) + 3", q=4, radices=3))
    2*x0*x1 + 2*x1*x2 + 3
    """
    if not isinstance(radices, Iterable):
        radices = [2] * integer(radices, "radices", 0, MAX_LENGTH_BITS)
    radices = tuple(integer(radix, "radices", 2, 1 << 20) for radix in integers(radices, "radices"))
    parser = _Parser(text.strip(), checked_q(q), radices)
    try:
        terms = parser.sum()
    except RecursionError:
        raise InputError("the brackets nest too deep", "gbf") from None
    if parser.at < len(parser.text):
        raise parser.error("expected + or the end")
    return from_terms(q, radices, terms)


class _Parser:
    def __init__(self, text: str, q: int, radices: tuple[int, ...]) -> None:
        self.text = text
        self.q = q
        self.radices = radices
        self.at = 0  # the next character to read
        self.products = 0  # of two terms, so far

    def error(self, problem: str) -> InputError:
        rest = self.text[self.at : self.at + 20]
        shown = brief(rest) if rest else "the end"
        return InputError(f"{problem} at character {self.at + 1}: {shown}", "gbf")

    def sum(self) -> Terms:
        total: Terms = Counter()
        sign: str | None = self._take("+", "-") or "+"
        while sign:
            if sign == "+":
                total.update(self._product())
            else:
                total.subtract(self._product())
            sign = self._take("+", "-")
        return total

    def _product(self) -> Terms:
        total = self._power()
        while self._take("*") or self._factor_follows():
            total = self._times(total, self._power())
        return total

    def _factor_follows(self) -> bool:
        """Return whether the next token is a factor that needs no * before it."""
        token = self._peek()
        if not token:
            return False
        if token["symbol"]:
            return token["symbol"] in ("(", "{")
        return not token["number"]  # so that "x1 2" is not read as a product

    def _power(self) -> Terms:
        base = self._atom()
        if not self._take("^"):
            return base
        total: Terms = Counter({(): 1})
        for bit in f"{self._exponent():b}":  # square and multiply
            total = self._times(total, total)
            if bit == "1":
                total = self._times(total, base)
        return total

    def _exponent(self) -> int:
        in_brackets = self._take("(")
        token = self._peek()
        if not token or not token["number"]:
            raise self.error("expected a whole number as the exponent")
        self.at = token.end()
        if in_brackets and not self._take(")"):
            raise self.error("expected a closing bracket")
        return int(token["number"])

    def _atom(self) -> Terms:
        if self._take("("):
            inner = self.sum()
            if not self._take(")"):
                raise self.error("expected a closing bracket")
            return inner
        token = self._peek()
        if not token or token["symbol"]:
            raise self.error("expected a number, a variable such as x0, or a bracket")
        terms: Terms
        if token["number"]:
            terms = Counter({(): int(token["number"])})
        elif token["half_q"]:
            if self.q % 2:
                raise self.error(f"q = {self.q} is odd, so q/2 is no phase")
            terms = Counter({(): self.q // 2})
        else:
            terms = self._digit_or_indicator(token)
        self.at = token.end()
        return terms

    def _digit_or_indicator(self, token: re.Match[str]) -> Terms:
        k = int(token["digit"] or token["indicated_digit"])
        if k >= len(self.radices):
            raise self.error(f"there are only {len(self.radices)} digits, counted from 0,")
        radix = self.radices[k]
        values = np.arange(radix, dtype=np.int32)
        if token["indicator"]:
            if int(token["indicator"]) >= radix:
                raise self.error(f"digit {k} is below {radix}, so it has no such indicator")
            values = values == int(token["indicator"])
        return terms_of([Table((Digit("t", k, radix),), values)], self.q)

    def _times(self, left: Terms, right: Terms) -> Terms:
        self.products += len(left) * len(right)
        if self.products > _MOST_PRODUCTS:
            raise self.error(f"it multiplies out to more than {_MOST_PRODUCTS:,} terms")
        total: Terms = Counter()
        for a, b in itertools.product(left, right):
            monomial = self._monomial_product(a, b)
            if monomial is not None:
                total[monomial] += left[a] * right[b]
        return Counter({monomial: c % self.q for monomial, c in total.items() if c % self.q})

    def _monomial_product(self, a: Monomial, b: Monomial) -> Monomial | None:
        """Return a times b, or None if that is zero."""
        factors = dict(a)
        for k, i in b:
            if k not in factors:
                factors[k] = i
            elif in_powers(self.radices[k], self.q):
                factors[k] = (factors[k] + i - 1) % (self.q - 1) + 1  # y^q = y
            elif factors[k] != i:
                return None  # a digit cannot have two values at once
        return tuple(sorted(factors.items()))

    def _peek(self) -> re.Match[str] | None:
        return _TOKEN.match(self.text, self.at)

    def _take(self, *symbols: str) -> str | None:
        """Move past the next token and return it, if it is one of these symbols."""
        token = self._peek()
        if not token:
            return None
        symbol = _SPELLINGS.get(token["symbol"], token["symbol"])
        if symbol not in symbols:
            return None
        self.at = token.end()
        return symbol
