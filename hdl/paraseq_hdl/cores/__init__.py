"""One Amaranth component for each kind of core, put together from `blocks`.

Start with `_component.py`, which says what every core tells the emitters, and then read
`_correlator.py`, the shortest core. `_kinds.py` finds the component for a spec.
"""

from ._adapter import Adapter
from ._component import CoreComponent, core_documents, core_outline, core_ports
from ._correlator import Correlator
from ._detector import Detector
from ._generator import Generator
from ._kinds import make_core
from ._programmable import ProgrammableGenerator
from ._receiver import Receiver

__all__ = [
    "Adapter",
    "CoreComponent",
    "Correlator",
    "Detector",
    "Generator",
    "ProgrammableGenerator",
    "Receiver",
    "core_documents",
    "core_outline",
    "core_ports",
    "make_core",
]
