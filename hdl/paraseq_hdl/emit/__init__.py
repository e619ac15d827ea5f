"""A core as text: its source, its datasheet and its C header."""

from ._documents import documents
from ._verilog import core_verilog, verilog

__all__ = ["core_verilog", "documents", "verilog"]
