"""The reference model of complementary codes, in numpy. `__all__` is the whole public interface.

`load` reads a `Spec` from a file or a preset, and functions such as `golay` make a `Code`.
Start reading at `codes/_code.py`, and then at `spec/_spec.py`.
"""

from importlib import metadata as _metadata

from . import butson, paper
from .analysis import (
    autocorrelation,
    is_complementary_set,
    is_complete_code,
    merit_factor,
    peak_sidelobe,
    pmepr,
)
from .boolean import Gbf, gbf, gbf_matrix, parse_gbf
from .codes import Code, chain, golay, hadamard, interleave, matrix_product, recursion, seed, table
from .detection import detect
from .dsp import constellation, correlate
from .families import Family, identify, search
from .files import check, compare
from .formats import save
from .plots import code_latex as _code_latex
from .plots import plot
from .spec import Pulses, Segment, Spec, dumps, load, loads, range_profile
from .support import InputError

try:
    __version__ = _metadata.version("paraseq")
except _metadata.PackageNotFoundError:  # a source tree that was not installed
    __version__ = "0+unknown"

# A notebook shows a code as its formula. `Code` cannot define the method itself, because the
# formula is worked out by `boolean`, which imports `codes`.
Code._repr_latex_ = _code_latex  # type: ignore[attr-defined]

__all__ = [
    "Code",
    "Family",
    "Gbf",
    "InputError",
    "Pulses",
    "Segment",
    "Spec",
    "autocorrelation",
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
    "plot",
    "pmepr",
    "range_profile",
    "recursion",
    "save",
    "search",
    "seed",
    "table",
]
