"""Specs: their TOML form, and the options of each kind of core."""

from ._core import Core
from ._kinds import CORE_OPTIONS
from ._programmable import ProgrammableOptions, movable_path, movable_radix, programmable_matrices
from ._spec import Segment, Spec, frame_phases
from ._toml import PRESETS, dumps, load, loads

__all__ = [
    "CORE_OPTIONS",
    "PRESETS",
    "Core",
    "ProgrammableOptions",
    "Segment",
    "Spec",
    "dumps",
    "frame_phases",
    "load",
    "loads",
    "movable_path",
    "movable_radix",
    "programmable_matrices",
]
