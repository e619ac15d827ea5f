"""Tables in Verilog and SystemVerilog, which pyslang parses and elaborates."""

from ._source import read_verilog

__all__ = ["read_verilog"]
