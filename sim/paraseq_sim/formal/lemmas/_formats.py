"""The table of formats."""

from collections.abc import Mapping

from paraseq import InputError
from paraseq_hdl.tools import render

from ..claim import Frame
from . import _format1, _format2, _format3
from ._insides import Insides

_FORMATS = {1: _format1.insides, 2: _format2.insides, 3: _format3.insides}


def insides_of(frame: Frame, latency: int, version: int) -> Insides:
    """Return the insides of a core that was built in format `version`."""
    if version not in _FORMATS:
        raise InputError(f"the manifest gives format {version}, which is unknown; build it again")
    core = frame.spec.core
    needs_format_3 = core.trigger or core.marks or core.cycles or core.output in ("real", "pulser")
    if needs_format_3 and version < 3:
        raise InputError(
            f"the manifest gives format {version}, whose cores lack keys of this spec; "
            "build it again"
        )
    return _FORMATS[version](frame, latency)


def lemmas_text(frame: Frame, core: Insides, ports: Mapping[str, tuple[str, int]]) -> str:
    """Return `lemmas.v`. `ports` has the direction and the width of each of the core's ports."""
    return render(__package__, core.template, frame=frame, core=core, ports=ports)
