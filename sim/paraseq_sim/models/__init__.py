"""Bit-true models of the cores' ports. They use nothing of the hardware.

Start with `Model` in `_model.py`: it takes input beats, and responds with the output beats that a
core owes for them. `make_model` in `_kinds.py` chooses the model for a spec.

- Cores that take commands build on `_generator.py`: `_triggered.py` and `_programmable.py`.
  `_packing.py` turns their phases into words, and `_diagnosis.py` explains a wrong output.
- Cores that take samples build on `_samples.py`: `_correlator.py`, `_programmable_correlator.py`,
  `_preamble.py`, `_receiver.py` and `_detector.py`.
"""

from ._correlator import CorrelatorModel
from ._detector import DetectorModel, magnitudes
from ._diagnosis import diagnosis
from ._generator import Frame, GeneratorModel, Waveforms
from ._kinds import kind_of, make_model
from ._model import (
    Beat,
    Model,
    Response,
    Shape,
    Values,
    Words,
    as_words,
    bits,
    ceil_div,
    event_fault,
    whole_bytes,
)
from ._programmable import ProgrammableModel
from ._programmable_correlator import ProgrammableCorrelatorModel
from ._receiver import REFUSED_BEAT, STRAY_MARK, ReceiverModel
from ._samples import SampleModel
from ._triggered import TriggerRule

__all__ = [
    "REFUSED_BEAT",
    "STRAY_MARK",
    "Beat",
    "CorrelatorModel",
    "DetectorModel",
    "Frame",
    "GeneratorModel",
    "Model",
    "ProgrammableCorrelatorModel",
    "ProgrammableModel",
    "ReceiverModel",
    "Response",
    "SampleModel",
    "Shape",
    "TriggerRule",
    "Values",
    "Waveforms",
    "Words",
    "as_words",
    "bits",
    "ceil_div",
    "diagnosis",
    "event_fault",
    "kind_of",
    "magnitudes",
    "make_model",
    "whole_bytes",
]
