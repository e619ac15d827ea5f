"""The flags that say how files are read."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Layout(StrEnum):
    rows = "rows"
    columns = "columns"
    joined = "joined"


class Values(StrEnum):
    phases = "phases"
    samples = "samples"
    iq = "iq"
    radians = "radians"


Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="One file, or one a sequence.")
]

Q = Annotated[int | None, typer.Option("--q", help="The number of phases. Default: inferred.")]

LayoutOption = Annotated[
    Layout | None, typer.Option(help="A sequence is a row, a column, or a whole file.")
]

ValuesOption = Annotated[
    Values | None, typer.Option(help="What the numbers are; iq is I and Q side by side.")
]

Length = Annotated[int | None, typer.Option(help="Cut the samples into sequences this long.")]

Variable = Annotated[str | None, typer.Option(help="The array to read from a .mat file.")]

Comma = Annotated[bool, typer.Option("--decimal-comma", help="Commas are decimal points.")]
