"""Finding a waveform in samples, deciding its chips, and naming convention mismatches."""

from ._chips import Fit, fit_analog, fit_digital
from ._locate import Locator, window_at
from ._mismatches import Variant, mismatches, nearest_phases, points_of, variants

__all__ = [
    "Fit",
    "Locator",
    "Variant",
    "fit_analog",
    "fit_digital",
    "mismatches",
    "nearest_phases",
    "points_of",
    "variants",
    "window_at",
]
