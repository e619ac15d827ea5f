"""The golden model of complementary codes. The names below are the whole public interface."""

from . import butson, paper
from .analysis import is_complementary_set, is_complete_code, merit_factor, peak_sidelobe, pmepr
from .boolean import Gbf, gbf, gbf_matrix, parse_gbf
from .codes import Code, chain, golay, hadamard, interleave, matrix_product, recursion, seed, table
from .detection import detect
from .dsp import constellation, correlate
from .families import Family, identify, search
from .files import check, compare
from .spec import Pulses, Segment, Spec, dumps, load, loads, range_profile
from .support import InputError

__all__ = [
    "Code",
    "Family",
    "Gbf",
    "InputError",
    "Pulses",
    "Segment",
    "Spec",
    "butson",
    "chain",
    "check",
    "compare",
    "constellation",
    "correlate",
    "detect",
    "dumps",
    "gbf",
    "gbf_matrix",
    "golay",
    "hadamard",
    "identify",
    "interleave",
    "is_complementary_set",
    "is_complete_code",
    "load",
    "loads",
    "matrix_product",
    "merit_factor",
    "paper",
    "parse_gbf",
    "peak_sidelobe",
    "pmepr",
    "range_profile",
    "recursion",
    "search",
    "seed",
    "table",
]
