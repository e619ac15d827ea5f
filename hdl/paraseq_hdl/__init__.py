"""Amaranth cores for complementary codes. The names below are the whole public interface."""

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
