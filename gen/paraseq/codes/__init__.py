"""Codes, with one module for each kind that a spec file can name.

Start with `_code.py`, the class that they all share, and then `_staged.py`, the paper's seed
matrix. Each kind describes its code in two ways:

- as a sum of small tables (`_tables.py`), from which `_window.py` works out samples, and from which
  generators are built;
- as a product of sparse matrices (`_factors.py`), from which correlators are built.

`_product.py` multiplies out the paper's matrices, as an independent check of both.

The formulas keep the paper's names: i is the row, j the col, x the digits of t, y the index of a
stage, and z the variable of a polynomial, one for each digit.
"""

# isort: off
# Importing a kind registers it.
from ._hadamard import hadamard
from ._seed import seed
from ._golay import golay
from ._recursion import recursion
from ._chain import chain
from ._interleave import interleave
from ._kernel import table
# isort: on

from ._chain import Chain
from ._code import Code, checked_window, code_factors, code_tables, index_digits, member_tables
from ._common import KINDS, CodeKeys, Integers, even_q
from ._factors import Factor, Tap
from ._golay import Golay, Turyn
from ._hadamard import Hadamard
from ._interleave import Interleave
from ._kernel import Kernel
from ._lengths import BINARY_PAIRS, QUATERNARY_PAIRS, factoring, known_lengths, lengths_near
from ._product import matrix_product
from ._recursion import Recursion
from ._seed import Seed
from ._staged import Staged, stages_of
from ._tables import MAX_ENTRIES, Digit, Table, apply, digits_of, lookup, split
from ._window import Phases, phase_type

__all__ = [
    "BINARY_PAIRS",
    "KINDS",
    "MAX_ENTRIES",
    "QUATERNARY_PAIRS",
    "Chain",
    "Code",
    "CodeKeys",
    "Digit",
    "Factor",
    "Golay",
    "Hadamard",
    "Integers",
    "Interleave",
    "Kernel",
    "Phases",
    "Recursion",
    "Seed",
    "Staged",
    "Table",
    "Tap",
    "Turyn",
    "apply",
    "chain",
    "checked_window",
    "code_factors",
    "code_tables",
    "digits_of",
    "even_q",
    "factoring",
    "golay",
    "hadamard",
    "index_digits",
    "interleave",
    "known_lengths",
    "lengths_near",
    "lookup",
    "matrix_product",
    "member_tables",
    "phase_type",
    "recursion",
    "seed",
    "split",
    "stages_of",
    "table",
]
