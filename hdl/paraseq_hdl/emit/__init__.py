"""Turns a core into text: its source in three languages, its datasheet and its drivers.

Start with `_sources.py`, which takes a core through `netlist` to a printer. Each language has two
modules: `_verilog.py` prints declarations and statements, and `_verilog_expressions.py` prints
their values; VHDL and Amaranth follow the same plan. `_lines.py` wraps lines for all three, and
`_header.py` writes the comment at the top.

`_documents.py` fills the templates of the datasheet and the drivers. `_from_amaranth.py` turns an
emitted Amaranth module back into Verilog, so that it can be verified like the others.
"""

from ._documents import documents
from ._from_amaranth import elaborated_verilog
from ._lines import Header
from ._sources import SOURCE_LANGUAGES, core_sources, verilog

__all__ = [
    "SOURCE_LANGUAGES",
    "Header",
    "core_sources",
    "documents",
    "elaborated_verilog",
    "verilog",
]
