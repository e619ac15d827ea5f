"""The commands, with one module for each. `_check.py` is a short one to start with.

A command is a function: its parameters are its flags, and its docstring is its help. It calls the
other packages, and prints the result. To add one, list it in `COMMANDS`.
"""

from ..flags import CommandFunction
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

# Under the headings, and in the order, in which --help and the reference page list them.
COMMANDS: dict[str, list[CommandFunction]] = {
    "Cores": [build, verify, prove, synth],
    "Codes": [show, table, plot, presets, lengths, count, random, search],
    "Files and captures": [check, compare, identify, detect],
}

__all__ = ["COMMANDS", "verify"]
