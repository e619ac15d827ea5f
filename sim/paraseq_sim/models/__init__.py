"""Bit-true models of the cores' ports. They use nothing of the hardware."""

from ._correlator import CorrelatorModel
from ._diagnosis import diagnosis
from ._generator import Frame, GeneratorModel
from ._kinds import kind_of, make_model
from ._model import MOST_INPUTS, Beat, Model, Response, Values, Words, as_words, bits
from ._packing import Packing
from ._receiver import ReceiverModel

__all__ = [
    "MOST_INPUTS",
    "Beat",
    "CorrelatorModel",
    "Frame",
    "GeneratorModel",
    "Model",
    "Packing",
    "ReceiverModel",
    "Response",
    "Values",
    "Words",
    "as_words",
    "bits",
    "diagnosis",
    "kind_of",
    "make_model",
]
