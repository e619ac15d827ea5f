"""The flags that say how files are read. They are made from `paraseq.formats.OPTIONS`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ._groups import FlagGroup, Flags, flag
from ._help import choices_metavar

_HEADING = "How the files are read. Default: worked out from the files"

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...", help="One file, or one for each sequence. - is standard input."
    ),
]


def _reading_flags() -> dict[str, Any]:
    from paraseq.formats import OPTIONS

    flags = {}
    for key, option in OPTIONS.items():
        metavar = choices_metavar(option.choices) if option.choices else option.metavar
        name = f"--{key.replace('_', '-')}"
        flags[key] = flag(option.kind, option.help, name, metavar=metavar, heading=_HEADING)
    return flags


ReadingFlags = Annotated[Flags, FlagGroup(_reading_flags)]
