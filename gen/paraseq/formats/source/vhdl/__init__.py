"""Tables in VHDL, which tree-sitter parses."""

from ._tables import read_vhdl

__all__ = ["read_vhdl"]
