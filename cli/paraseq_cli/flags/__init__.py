"""Arguments that several commands share."""

from ._command import Command, EachFlagOnce
from ._common import (
    Beats,
    Force,
    Json,
    JunitPath,
    Name,
    Seed,
    Sim,
    SpecArgument,
    Target,
    core_keys,
    load_spec,
)
from ._core import CORE_FLAGS, PULSE_FLAGS, CoreKind, Output, with_core_flags
from ._family import Catalogue, DrawSeed, FamilyQ, M, Size, load_family
from ._files import Files, ReadingCommand
from ._groups import Flags, flag_group
from ._rtl import with_clocking_flags, with_design_flags, with_port_flags

__all__ = [
    "CORE_FLAGS",
    "PULSE_FLAGS",
    "Beats",
    "Catalogue",
    "Command",
    "CoreKind",
    "DrawSeed",
    "EachFlagOnce",
    "FamilyQ",
    "Files",
    "Flags",
    "Force",
    "Json",
    "JunitPath",
    "M",
    "Name",
    "Output",
    "ReadingCommand",
    "Seed",
    "Sim",
    "Size",
    "SpecArgument",
    "Target",
    "core_keys",
    "flag_group",
    "load_family",
    "load_spec",
    "with_clocking_flags",
    "with_core_flags",
    "with_design_flags",
    "with_port_flags",
]
