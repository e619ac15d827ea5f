"""The flags that several commands share, and how a function becomes a command.

A command names a shared flag as a parameter's type, as in `as_json: Json = False`. Start with
`_common.py`, which holds most of them. `_core.py`, `_files.py` and `_rtl.py` hold whole groups of
flags, and `_groups.py` explains those. `_command.py` and `_help.py` parse the flags and list them.
"""

from ._command import Command, EachFlagOnce, make_command
from ._common import Beats, Force, Json, JunitPath, Name, Seed, Sim, SpecArgument, load_spec
from ._core import CoreFlags, key_flags
from ._family import Catalogue, DrawSeed, FamilyQ, M, Size, load_family
from ._files import Files, ReadingFlags
from ._groups import ChoicesOf, CommandFunction, Flags
from ._rtl import ClockingFlags, DesignFlags, PortFlags

__all__ = [
    "Beats",
    "Catalogue",
    "ChoicesOf",
    "ClockingFlags",
    "Command",
    "CommandFunction",
    "CoreFlags",
    "DesignFlags",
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
    "PortFlags",
    "ReadingFlags",
    "Seed",
    "Sim",
    "Size",
    "SpecArgument",
    "key_flags",
    "load_family",
    "load_spec",
    "make_command",
]
