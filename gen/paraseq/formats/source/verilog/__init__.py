"""Tables in Verilog and SystemVerilog, which pyslang parses and elaborates.

Start at `read_verilog` in `_source.py`, which preprocesses the text. `_design.py` is all that uses
pyslang. `_tables.py` then walks the assignments: `_values.py` evaluates them, `_selectors.py` gives
the addresses of a `case`, and `_writes.py` finds the writes through ports and tasks.
"""

from ._source import read_verilog

__all__ = ["read_verilog"]
