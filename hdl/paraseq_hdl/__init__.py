"""Amaranth cores for complementary codes. The names below are the whole public interface."""

from ._generator import Generator
from ._tools import ToolError
from ._verilog import verilog

__all__ = ["Generator", "ToolError", "verilog"]
