"""The preprocessors of C and of Verilog, which differ in little but their spelling.

Tree-sitter has none, and a compiler's takes every macro that it does not know for undefined. This
one tells a branch that is off from one that the file does not decide. For the second kind it
guesses, and goes through the file again with other guesses until it has seen every branch.

Start at `read_preprocessed` in `_passes.py`. `_branches.py` is one pass, and `_macros.py` expands
the macros.
"""

from ._branches import Dialect
from ._passes import read_preprocessed

__all__ = ["Dialect", "read_preprocessed"]
