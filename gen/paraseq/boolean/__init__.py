"""Sequences as generalised Boolean functions (GBFs): formulas in the digits of t, modulo q.

- Start with `_gbf.py`: the class `Gbf`, and how a code's tables become its terms.
- `_parser.py` reads a formula from text, and `_formula.py` writes one for a whole code.
- `_paths.py` goes the other way, from a formula to a seed code. `identify` is built on it.
"""

from ._formula import Formula, code_formula
from ._gbf import Gbf, from_sequence, from_terms, gbf, gbf_matrix, restricted, terms_of
from ._parser import parse_gbf
from ._paths import Path, Stage, neighbours, paths

__all__ = [
    "Formula",
    "Gbf",
    "Path",
    "Stage",
    "code_formula",
    "from_sequence",
    "from_terms",
    "gbf",
    "gbf_matrix",
    "neighbours",
    "parse_gbf",
    "paths",
    "restricted",
    "terms_of",
]
