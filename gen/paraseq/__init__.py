"""The golden model of complementary codes. The names below are the whole public interface."""

from . import butson, paper
from ._check import check
from ._code import Code
from ._constructions import chain, golay, hadamard, interleave, recursion, seed, table
from ._correlate import correlate
from ._correlation import is_complementary_set, is_complete_code
from ._errors import InputError
from ._family import Family
from ._gbf import Gbf, gbf, gbf_matrix
from ._gbf_parser import parse_gbf
from ._identify import identify
from ._iq import constellation
from ._metrics import merit_factor, peak_sidelobe, pmepr
from ._product import matrix_product
from ._schema import Segment
from ._search import search
from ._spec import Spec
from ._specfile import dumps, load, loads

__all__ = [
    "Code",
    "Family",
    "Gbf",
    "InputError",
    "Segment",
    "Spec",
    "butson",
    "chain",
    "check",
    "constellation",
    "correlate",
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
    "recursion",
    "search",
    "seed",
    "table",
]
