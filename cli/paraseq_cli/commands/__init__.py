"""One module a command: parse, call, print."""

from ._build import build
from ._check import check
from ._compare import compare
from ._count import count
from ._detect import detect
from ._identify import identify
from ._lengths import lengths
from ._plot import plot
from ._presets import presets
from ._prove import prove
from ._random import random
from ._search import search
from ._show import show
from ._synth import synth
from ._table import table
from ._verify import verify

__all__ = [
    "build",
    "check",
    "compare",
    "count",
    "detect",
    "identify",
    "lengths",
    "plot",
    "presets",
    "prove",
    "random",
    "search",
    "show",
    "synth",
    "table",
    "verify",
]
