"""A design's ports: read by a front end, mapped to the bench's, and wired up in a harness.

Start with `map_ports` in `_mapping.py`, which joins these steps:

1. `_verilog.py` and `_vhdl.py` read the top's ports into the trees of `_signals.py`.
2. `_connections.py` gives each port its role, such as "clock" or "data". For a design without AXI
   ports the user names them, in `_plain.py`. `_advice.py` suggests flags for those that are left.
3. `_values.py` decides what the values on the ports mean: where they lie in the bits
   (`_layout.py`), and how exact they must be (`_tolerance.py`).
4. `_harness.py` writes the HDL around the design, and `_wiring.py` describes it to the tests.
"""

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
