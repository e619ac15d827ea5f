"""Readers of text: tables, instruments' exports, simulators' dumps and memory files.

- A plain table: start at `read_table` in `_table.py`. `_lines.py` parses its rows, or `_bulk.py` if
  it is large.
- An export with named columns: `read_columns` in `_columns.py`, after `_header.py` has found the
  names.
- A simulator's dump: `read_vcd` in `_vcd.py`.
- A memory file: `_readmem.py`, `_coe.py` and `_mif.py`.

A file may be too large to split into words at once, so these go through it with `_pieces.py`.
"""

from ._coe import is_coe, read_coe
from ._columns import read_columns
from ._header import capture_header
from ._mif import is_mif, read_mif
from ._pieces import plain_text
from ._readmem import first_words, has_readmem_syntax, read_words
from ._table import read_table
from ._vcd import is_vcd, read_vcd

__all__ = [
    "capture_header",
    "first_words",
    "has_readmem_syntax",
    "is_coe",
    "is_mif",
    "is_vcd",
    "plain_text",
    "read_coe",
    "read_columns",
    "read_mif",
    "read_table",
    "read_vcd",
    "read_words",
]
