"""Tables in C, C++ and Arduino source, which tree-sitter parses as C++.

Start at `read_c` in `_source.py`, which preprocesses and parses the text. Two walks follow:

1. `_declarations.py` finds the variables. `_values.py` works out their types and constants, and
`_initialisers.py` what their braces put in them.
2. `_writes.py` finds what may change them, through the pointers that `_references.py` follows.

`_tables.py` puts the two together.
"""

from ._source import read_c

__all__ = ["read_c"]
