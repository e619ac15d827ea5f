"""What is true of given sequences: the exact check of complementarity, and figures of merit."""

from ._exact import checked_phases, is_complementary_set, is_complete_code
from ._metrics import correlation, merit_factor, peak_sidelobe, pmepr, samples_of

__all__ = [
    "checked_phases",
    "correlation",
    "is_complementary_set",
    "is_complete_code",
    "merit_factor",
    "peak_sidelobe",
    "pmepr",
    "samples_of",
]
