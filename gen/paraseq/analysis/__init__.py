"""What is true of given sequences, whatever made them.

Start with `_correlation.py`, and then read the module that answers your question:

- `_exact.py`: are these phases complementary? `_sidelobes.py` answers that for any samples, and
  `_rounding.py` says how much rounding those samples have suffered.
- `_metrics.py`: what are one sequence's PMEPR, peak sidelobe and merit factor? `_estimates.py`
  bounds them for many sequences at once.

`_samples.py` turns phases into samples, and `_fft.py` transforms long sequences in place.
"""

from ._correlation import autocorrelation, correlation
from ._estimates import merit_factor_at_most, peak_sidelobe_at_least, pmepr_at_least
from ._exact import checked_phases, is_complementary_set, is_complete_code
from ._metrics import merit_factor, peak_sidelobe, pmepr, samples_of
from ._rounding import (
    allowed_error,
    float_error,
    is_whole,
    part_error,
    rounded_alike,
    rounding_units,
)
from ._samples import roots_of_unity
from ._sidelobes import cancels_exactly, chip_errors, set_sidelobes, sidelobe_sums

__all__ = [
    "allowed_error",
    "autocorrelation",
    "cancels_exactly",
    "checked_phases",
    "chip_errors",
    "correlation",
    "float_error",
    "is_complementary_set",
    "is_complete_code",
    "is_whole",
    "merit_factor",
    "merit_factor_at_most",
    "part_error",
    "peak_sidelobe",
    "peak_sidelobe_at_least",
    "pmepr",
    "pmepr_at_least",
    "roots_of_unity",
    "rounded_alike",
    "rounding_units",
    "samples_of",
    "set_sidelobes",
    "sidelobe_sums",
]
