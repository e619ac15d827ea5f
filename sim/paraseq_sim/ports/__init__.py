"""A design's ports: read by a front end, mapped to the bench's, and wired up in a harness."""

from ._harness import HARNESS, harness_text
from ._layout import UNKNOWN, Layout
from ._mapping import OwnPorts, PortMap, WrongWidth, map_ports
from ._plain import PlainPorts
from ._signals import Interface
from ._tolerance import Tolerance
from ._verilog import verilog_interface
from ._vhdl import vhdl_interface
from ._wiring import Member, Resetting, Wiring

__all__ = [
    "HARNESS",
    "UNKNOWN",
    "Interface",
    "Layout",
    "Member",
    "OwnPorts",
    "PlainPorts",
    "PortMap",
    "Resetting",
    "Tolerance",
    "Wiring",
    "WrongWidth",
    "harness_text",
    "map_ports",
    "verilog_interface",
    "vhdl_interface",
]
