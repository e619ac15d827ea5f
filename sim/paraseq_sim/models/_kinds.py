"""The table of the kinds of core."""

from typing import NamedTuple

from paraseq import Spec

from ._correlator import CorrelatorModel
from ._detector import DetectorModel
from ._generator import GeneratorModel
from ._model import Model
from ._preamble import ScheduleCorrelatorModel
from ._programmable import ProgrammableModel
from ._programmable_correlator import ProgrammableCorrelatorModel
from ._receiver import ReceiverModel
from ._triggered import TriggeredModel


class Kind(NamedTuple):
    model: type[Model]
    suites: tuple[str, ...]  # modules of `suites`


_STREAMS = ("_streams", "_paths")
_CORNERS = ("_corners", "_resets")
_KINDS = {
    "generator": Kind(GeneratorModel, (*_STREAMS, "_generator", *_CORNERS)),
    "programmable": Kind(
        ProgrammableModel, (*_STREAMS, "_generator", *_CORNERS, "_programmable", "_bus")
    ),
    "correlator": Kind(CorrelatorModel, (*_STREAMS, "_correlator", *_CORNERS)),
    "receiver": Kind(ReceiverModel, (*_STREAMS, "_receiver", "_sync", *_CORNERS)),
    "detector": Kind(DetectorModel, ("_detector", "_paths")),
}
_TRIGGERED = Kind(TriggeredModel, (*_STREAMS, "_trigger", *_CORNERS))
_PROGRAMMABLE_CORRELATOR = Kind(
    ProgrammableCorrelatorModel, (*_KINDS["correlator"].suites, "_programmable_correlator", "_bus")
)


def kind_of(spec: Spec) -> Kind:
    if spec.core.programmable:
        return _PROGRAMMABLE_CORRELATOR
    if spec.core.trigger:
        return _TRIGGERED
    kind = _KINDS[spec.core.kind]
    if spec.schedule and kind.model is CorrelatorModel:
        return kind._replace(model=ScheduleCorrelatorModel)
    return kind


def make_model(spec: Spec) -> Model:
    return kind_of(spec).model(spec)
