"""Amaranth cores for complementary codes. The names below are the whole public interface.

Start with `cores`, whose components are put together from `blocks`. `netlist` flattens a component,
`emit` prints that as Verilog, VHDL or Amaranth, and `synthesis` measures it.
"""

from paraseq.support import ToolError

from .blocks import register_writes
from .cores import Adapter, Correlator, Detector, Generator, ProgrammableGenerator, Receiver
from .emit import verilog
from .synthesis import Figures, synthesize

__all__ = [
    "Adapter",
    "Correlator",
    "Detector",
    "Figures",
    "Generator",
    "ProgrammableGenerator",
    "Receiver",
    "ToolError",
    "register_writes",
    "synthesize",
    "verilog",
]
