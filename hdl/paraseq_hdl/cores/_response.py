"""What the datasheets of a detector and of a schedule's correlator say about the response h."""

from typing import Any

from paraseq import Spec
from paraseq.dsp import one_decibel_offset, zero_zone
from paraseq.spec import preamble_of


def response_facts(spec: Spec) -> dict[str, Any]:
    """Return the facts that `response.md.j2` reads."""
    preamble = preamble_of(spec)
    zeros_before, zeros_after = zero_zone(preamble, spec.core.input == "complex")
    return {
        "title": None,  # a lane has one result, which needs no column in the packing table
        "indices": [0],
        "preamble": preamble,
        "zeros_before": zeros_before,
        "zeros_after": zeros_after,
        "one_decibel_offset": one_decibel_offset(preamble),
    }
