"""Arguments that several commands share."""

from ._common import Beats, Force, Json, Name, Seed, Sim, SpecArgument, Target, load_spec
from ._core import CORE_FLAGS, CoreKeys, CoreKind, Output, with_core_flags
from ._family import Catalogue, DrawSeed, FamilyQ, M, Size, load_family
from ._files import Comma, Files, LayoutOption, Length, Q, ValuesOption, Variable

__all__ = [
    "CORE_FLAGS",
    "Beats",
    "Catalogue",
    "Comma",
    "CoreKeys",
    "CoreKind",
    "DrawSeed",
    "FamilyQ",
    "Files",
    "Force",
    "Json",
    "LayoutOption",
    "Length",
    "M",
    "Name",
    "Output",
    "Q",
    "Seed",
    "Sim",
    "Size",
    "SpecArgument",
    "Target",
    "ValuesOption",
    "Variable",
    "load_family",
    "load_spec",
    "with_core_flags",
]
