"""A whole code's f(row, col, t) as one formula."""

from typing import NamedTuple

from ..codes import Code, Digit, Table, code_tables, index_digits
from ._gbf import Gbf, from_terms, in_powers, terms_of


class Formula(NamedTuple):
    text: str  # in algebraic normal form
    legend: str  # what its names stand for


def code_formula(code: Code) -> Formula:
    """Return the phase of every member as one formula. The digits of t are named as in `Gbf`."""
    digits = [*index_digits(code, "row"), *index_digits(code, "t"), *index_digits(code, "col")]
    rows_have_digits = len(index_digits(code, "row")) > 1
    products = []
    for monomial, coefficient in _as_one_function(code, digits).terms:
        factors = [_factor(digits[k], i, code.q, rows_have_digits) for k, i in monomial]
        if coefficient != 1 or not factors:
            factors.insert(0, str(coefficient))
        products.append("*".join(factors))
    text = " + ".join(products) or "0"
    return Formula(text, _legend(code, rows_have_digits, has_indicators="g" in text))


def _as_one_function(code: Code, digits: list[Digit]) -> Gbf:
    """Return the code as a `Gbf` whose digit k is digits[k], be that of the row, t or the col."""
    renumbered = {digit: Digit("t", k, digit.radix) for k, digit in enumerate(digits)}
    tables = (
        Table(tuple(renumbered[digit] for digit in table.digits), table.values)
        for table in code_tables(code)
    )
    terms = terms_of(tables, code.q)
    ordered = {tuple(sorted(factors)): coefficient for factors, coefficient in terms.items()}
    return from_terms(code.q, tuple(digit.radix for digit in digits), ordered)


def _factor(digit: Digit, i: int, q: int, rows_have_digits: bool) -> str:
    """Write power or indicator i of a digit."""
    name: str
    if digit.of == "t":
        letter = "x" if digit.radix == 2 else "y"
        name = f"{letter}{digit.position}"
    elif rows_have_digits:
        name = f"{digit.of}{digit.position}"
    else:
        name = digit.of
    if digit.radix > 2 and not in_powers(digit.radix, q):
        return f"g{i}({name})"
    return name if i == 1 else f"{name}^{i}"


def _legend(code: Code, rows_have_digits: bool, has_indicators: bool) -> str:
    if set(code.radices) <= {2}:
        sentences = ["xk is bit k of t."]
    else:
        radices = ", ".join(map(str, code.radices))
        sentences = [f"xk or yk is digit k of t, whose radices are {radices} from the lowest."]
    if rows_have_digits:
        radices = ", ".join(str(digit.radix) for digit in index_digits(code, "row"))
        sentences.append(f"rowk and colk are digits too, with the radices {radices}.")
    if has_indicators:
        sentences.append("gi(y) is 1 where y = i, and otherwise 0.")
    return " ".join(sentences)
