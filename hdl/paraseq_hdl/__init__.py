"""Amaranth cores for complementary codes. The names below are the whole public interface."""

from paraseq.support import ToolError

from ._correlator import Correlator
from ._generator import Generator
from ._programmable import ProgrammableGenerator
from ._registers import register_writes
from ._synth import Figures, synthesize
from ._verilog import verilog

__all__ = [
    "Correlator",
    "Figures",
    "Generator",
    "ProgrammableGenerator",
    "ToolError",
    "register_writes",
    "synthesize",
    "verilog",
]
