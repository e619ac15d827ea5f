"""Readers of text: tables, instruments' exports, simulators' dumps and memory files."""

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
