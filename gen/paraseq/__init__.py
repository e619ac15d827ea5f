"""The golden model of complementary codes. The names below are the whole public interface."""

from ._code import Code
from ._constructions import chain, golay, hadamard, interleave, recursion, seed, table
from ._correlation import is_complementary_set, is_complete_code
from ._errors import InputError
from ._gbf import gbf
from ._iq import constellation
from ._metrics import pmepr
from ._product import matrix_product
from ._schema import Segment
from ._spec import Spec
from ._specfile import dumps, load, loads

__all__ = [
    "Code",
    "InputError",
    "Segment",
    "Spec",
    "chain",
    "constellation",
    "dumps",
    "gbf",
    "golay",
    "hadamard",
    "interleave",
    "is_complementary_set",
    "is_complete_code",
    "load",
    "loads",
    "matrix_product",
    "pmepr",
    "recursion",
    "seed",
    "table",
]
