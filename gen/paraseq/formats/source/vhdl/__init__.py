"""Tables in VHDL, which tree-sitter parses.

Start at `read_vhdl` in `_tables.py`, which walks the declarations and the assignments.
`_branches.py` says which parts of an `if` or a `case` may run. `_values.py` and `_types.py`
evaluate literals and types, and `_writes.py` finds the writes through aliases and ports.
"""

from ._tables import read_vhdl

__all__ = ["read_vhdl"]
