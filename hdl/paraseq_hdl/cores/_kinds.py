# amaranth: UnusedElaboratable=no
"""The table of the kinds of core."""

from paraseq import Spec

from ._component import CoreComponent
from ._correlator import Correlator
from ._detector import Detector
from ._generator import Generator
from ._programmable import ProgrammableGenerator
from ._receiver import Receiver

_CORES: dict[str, type[CoreComponent]] = {
    "generator": Generator,
    "programmable": ProgrammableGenerator,
    "correlator": Correlator,
    "receiver": Receiver,
    "detector": Detector,
}


def make_core(spec: Spec) -> CoreComponent:
    return _CORES[spec.core.kind](spec)
