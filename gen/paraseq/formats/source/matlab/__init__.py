"""Tables in MATLAB and Octave source, which tree-sitter parses.

Start at `read_matlab` in `_tables.py`, which walks the statements. `_syntax.py` builds the tree,
and `_values.py` evaluates what is assigned.
"""

from ._tables import matlab_value, read_matlab

__all__ = ["matlab_value", "read_matlab"]
