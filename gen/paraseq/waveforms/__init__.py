"""Finding a known waveform in samples, deciding its chips, and naming convention mismatches.

This is the signal processing behind `compare`. It has two paths.

For exact samples, as from a ROM or a simulation, start with `_copies.py`. It finds each copy of
the waveform, and `_chips.py` checks a copy's chips.

For a noisy capture, start with `analyse` in `_analog.py`. It works as a radio receiver does:

1. `_pattern.py` describes the waveform, and `_baseband.py` mixes the capture down.
2. `_acquire.py` finds the places where a frame may start.
3. `_channel.py` fits a channel to each, and `_equaliser.py` recovers its chips.
4. `_decisions.py` decides each chip. `_frames.py` runs steps 2 to 4, and keeps the true frames.

Both paths correlate with `_locate.py`. `_mismatches.py`, `_hints.py` and `_carrier.py` explain
a failure.
"""

from ._analog import POOR_MATCH, AnalogFrame, Analysis, analyse
from ._carrier import stronger_carrier
from ._chips import ideal_samples, wrong_chips
from ._copies import Copy, ExactSearch, observed_phases
from ._hints import what_would_find
from ._mismatches import Variant, mismatches, nearest_phases, points_of, variants
from ._pattern import Pattern

__all__ = [
    "POOR_MATCH",
    "AnalogFrame",
    "Analysis",
    "Copy",
    "ExactSearch",
    "Pattern",
    "Variant",
    "analyse",
    "ideal_samples",
    "mismatches",
    "nearest_phases",
    "observed_phases",
    "points_of",
    "stronger_carrier",
    "variants",
    "what_would_find",
    "wrong_chips",
]
