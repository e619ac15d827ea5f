"""A code's formula in LaTeX, which is how a notebook shows a code."""

import re

from ..boolean import code_formula
from ..codes import Code, code_tables

_TERMS_A_LINE = 8
_MOST_TERMS = 64
_MOST_ENTRIES = 1 << 16  # of a code's tables; the formula of more would take seconds to work out


def code_latex(code: Code) -> str:
    """Return q, N, L and the phase f(row, col, t) as displayed mathematics."""
    lines = [rf"q = {code.q}, \quad N = {code.size}, \quad L = {code.length}"]
    if sum(table.values.size for table in code_tables(code)) <= _MOST_ENTRIES:
        formula = code_formula(code)
        lines += _sum_lines(formula.text.split(" + "), code.q)
        lines += [_sentence(sentence) for sentence in formula.legend.removesuffix(".").split(". ")]
    body = " \\\\\n".join(f"& {line}" for line in lines)
    return f"$$\\begin{{aligned}}\n{body}\n\\end{{aligned}}$$"


def _sum_lines(terms: list[str], q: int) -> list[str]:
    shown = [_symbols(term).replace("*", r" \, ") for term in terms[:_MOST_TERMS]]
    if len(terms) > _MOST_TERMS:
        shown.append(rf"\cdots \text{{({len(terms)} terms in all)}}")
    lines: list[str] = []
    for first in range(0, len(shown), _TERMS_A_LINE):
        opening = r"\qquad + " if lines else r"f(\mathrm{row}, \mathrm{col}, t) = "
        lines.append(opening + " + ".join(shown[first : first + _TERMS_A_LINE]))
    lines[-1] += rf" \pmod{{{q}}}"
    return lines


def _sentence(text: str) -> str:
    """Return a sentence of the legend as text, with names such as `xk` as mathematics."""
    names = re.sub(
        r"\b(?:[xy]k|rowk|colk|gi)\b", lambda name: rf"}}{_symbols(name[0])}\text{{", text
    )
    return rf"\text{{{names}.}}".replace(r"\text{}", "")


def _symbols(text: str) -> str:
    """Turn `row1*y0^2` into `\\mathrm{row}_{1}*y_{0}^{2}`."""
    text = re.sub(r"(row|col|x|y|g)(\d+|k|i)", r"\1_{\2}", text)
    text = re.sub(r"\^(\d+)", r"^{\1}", text)
    return re.sub(r"row|col", r"\\mathrm{\g<0>}", text)
