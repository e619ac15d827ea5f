"""Signal processing: the matched filter, the detector's rule, and the constellation.

Start with `_correlate.py`, the matched filter in numpy. `_butterflies.py` gives the same filter as
layers of adders, which the cores build. `_preamble.py` and `_detection.py` are the detector's sums
and its rule.
"""

from ._butterflies import network, transposed_network
from ._constellation import constellation
from ._correlate import check_halving, correlate
from ._detection import (
    THRESHOLD_STEPS,
    clean_frame_error,
    false_detection_exponent,
    matching_starts,
    member_decisions,
)
from ._frequency import frequency_loss, frequency_offsets, one_decibel_offset
from ._preamble import Preamble, SentMember, impulse_responses, response_layers, zero_zone
from ._sums import Node, Term, shared_sums

__all__ = [
    "THRESHOLD_STEPS",
    "Node",
    "Preamble",
    "SentMember",
    "Term",
    "check_halving",
    "clean_frame_error",
    "constellation",
    "correlate",
    "false_detection_exponent",
    "frequency_loss",
    "frequency_offsets",
    "impulse_responses",
    "matching_starts",
    "member_decisions",
    "network",
    "one_decibel_offset",
    "response_layers",
    "shared_sums",
    "transposed_network",
    "zero_zone",
]
