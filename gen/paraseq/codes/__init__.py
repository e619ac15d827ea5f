"""Codes as sums of small tables, with one module for each kind."""

# isort: off
# Importing a kind registers it, and messages list the kinds in this order.
from ._hadamard import hadamard
from ._seed import seed
from ._golay import golay
from ._recursion import recursion
from ._chain import chain
from ._interleave import interleave
from ._kernel import table
# isort: on

from ._chain import Chain
from ._code import Code, checked_window, code_tables, index_digits, member_tables
from ._common import KINDS, CodeKeys, Integers
from ._golay import Golay
from ._hadamard import Hadamard
from ._interleave import Interleave
from ._kernel import Kernel
from ._product import matrix_product
from ._recursion import Recursion
from ._seed import Seed
from ._staged import stages_of
from ._tables import MAX_ENTRIES, Digit, Table, apply, digits_of, split
from ._window import Phases, phase_type

__all__ = [
    "KINDS",
    "MAX_ENTRIES",
    "Chain",
    "Code",
    "CodeKeys",
    "Digit",
    "Golay",
    "Hadamard",
    "Integers",
    "Interleave",
    "Kernel",
    "Phases",
    "Recursion",
    "Seed",
    "Table",
    "apply",
    "chain",
    "checked_window",
    "code_tables",
    "digits_of",
    "golay",
    "hadamard",
    "index_digits",
    "interleave",
    "matrix_product",
    "member_tables",
    "phase_type",
    "recursion",
    "seed",
    "split",
    "stages_of",
    "table",
]
