"""Specs: their TOML form, and the options of each kind of core."""

from ._programmable import ProgrammableOptions, movable_path, movable_radix, programmable_matrices
from ._spec import Segment, Spec
from ._toml import PRESETS, dumps, load, loads

__all__ = [
    "PRESETS",
    "ProgrammableOptions",
    "Segment",
    "Spec",
    "dumps",
    "load",
    "loads",
    "movable_path",
    "movable_radix",
    "programmable_matrices",
]
