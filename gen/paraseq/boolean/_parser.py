"""GBF text to a `Gbf`, by recursive descent. The text is never run."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..codes import Digit, Table
from ..support import MAX_LENGTH_BITS, InputError, brief, checked_q, integer, integers
from ._gbf import Gbf, Monomial, from_terms, in_powers, terms_of

Terms = Counter[Monomial]

_MOST_PRODUCTS = 1 << 21
_INDEX = r"_?\{?([0-9]{1,9})\}?"
_TOKEN = re.compile(
    rf"\s*(?:g{_INDEX}\s*\(\s*[xy]{_INDEX}\s*\)|[xy]{_INDEX}|([0-9]{{1,18}}(?![0-9]))"
    r"|(q\s*/\s*2(?![0-9])|\\frac\{q\}\{2\})|(\*\*|\\cdot|[-+*^(){}\u2212\u00b7]))"
)
_SPELLINGS = {"**": "^", "\\cdot": "*", "\u00b7": "*", "\u2212": "-", "{": "(", "}": ")"}


def parse_gbf(text: str, q: int, radices: int | Iterable[int]) -> Gbf:
    """Read a function such as "q/2 (x0 x1 + x1 x2) + 3", or what `str` or `latex` wrote.

    `radices` has the radix of each digit of t, lowest first; a number m stands for m bits.
    """
    if not isinstance(radices, Iterable):
        radices = [2] * integer(radices, "radices", 0, MAX_LENGTH_BITS)
    digits = tuple(integer(r, "radices", 2, 1 << 20) for r in integers(radices, "radices"))
    parser = _Parser(text.strip(), checked_q(q), digits)
    try:
        terms = parser.sum()
    except RecursionError:
        raise InputError("the brackets nest too deep", "gbf") from None
    if parser.at < len(parser.text):
        raise parser.error("expected + or the end")
    return from_terms(q, digits, terms)


class _Parser:
    def __init__(self, text: str, q: int, radices: tuple[int, ...]) -> None:
        self.text, self.q, self.radices = text, q, radices
        self.at = self.products = 0

    def error(self, problem: str) -> InputError:
        rest = brief(self.text[self.at :][:20]) if self.at < len(self.text) else "the end"
        return InputError(f"{problem} at character {self.at + 1}: {rest}", "gbf")

    def sum(self) -> Terms:
        total: Terms = Counter()
        sign: str | None = self._take("+", "-") or "+"
        while sign:
            total.update({k: c if sign == "+" else -c for k, c in self._product().items()})
            sign = self._take("+", "-")
        return total

    def _product(self) -> Terms:
        total = self._power()
        # A number needs its *, so that "x1 2" is not read as a product.
        while self._take("*") or ((next_ := self._peek()) and self._starts_factor(next_)):
            total = self._times(total, self._power())
        return total

    def _starts_factor(self, token: re.Match[str]) -> bool:
        return token[6] in ("(", "{") if token[6] else token[4] is None

    def _power(self) -> Terms:
        base = self._atom()
        if not self._take("^"):
            return base
        braced = self._take("(")
        if not (token := self._peek()) or token[4] is None:
            raise self.error("expected a whole number as the exponent")
        self.at = token.end()
        if braced and not self._take(")"):
            raise self.error("expected a closing bracket")
        total: Terms = Counter({(): 1})
        for bit in f"{int(token[4]):b}":
            total = self._times(total, total)
            total = self._times(total, base) if bit == "1" else total
        return total

    def _atom(self) -> Terms:
        if self._take("("):
            inner = self.sum()
            if not self._take(")"):
                raise self.error("expected a closing bracket")
            return inner
        if not (token := self._peek()) or token[6]:
            raise self.error("expected a number, a variable such as x0, or a bracket")
        if token[5] and self.q % 2:
            raise self.error(f"q = {self.q} is odd, so q/2 is no phase")
        if token[4] or token[5]:
            self.at = token.end()
            return Counter({(): int(token[4] or self.q // 2)})
        if (k := int(token[2] or token[3])) >= len(self.radices):
            raise self.error(f"there are only {len(self.radices)} digits, counted from 0,")
        values = np.arange(radix := self.radices[k], dtype=np.int32)
        if token[1] and int(token[1]) >= radix:
            raise self.error(f"digit {k} is below {radix}, so it has no such indicator")
        self.at = token.end()
        table = Table((Digit("t", k, radix),), values == int(token[1]) if token[1] else values)
        return terms_of([table], self.q)

    def _times(self, left: Terms, right: Terms) -> Terms:
        self.products += len(left) * len(right)
        if self.products > _MOST_PRODUCTS:
            raise self.error(f"it multiplies out to more than {_MOST_PRODUCTS:,} terms")
        total: Terms = Counter()
        for (a, c), (b, d) in itertools.product(left.items(), right.items()):
            factors = dict(a)
            for k, index in b:
                if k in factors and in_powers(self.radices[k], self.q):
                    factors[k] = (factors[k] + index - 1) % (self.q - 1) + 1  # y^q = y
                elif factors.setdefault(k, index) != index:
                    break  # two indicators of one digit
            else:
                total[tuple(sorted(factors.items()))] += c * d
        return Counter({monomial: c % self.q for monomial, c in total.items() if c % self.q})

    def _peek(self) -> re.Match[str] | None:
        return _TOKEN.match(self.text, self.at)

    def _take(self, *symbols: str) -> str | None:
        token = self._peek()
        if token and (symbol := _SPELLINGS.get(token[6], token[6])) in symbols:
            self.at = token.end()
            return symbol
        return None
