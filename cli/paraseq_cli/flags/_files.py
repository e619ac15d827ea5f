"""The flags that say how files are read."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ._groups import flag, flag_group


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


class Packed(StrEnum):
    msb = "msb"
    lsb = "lsb"


with_reading_flags = flag_group(
    "reading",
    {
        "q": flag(int, "The number of phases. Default: inferred.", "--q"),
        "layout": flag(Layout, "A sequence is a row, a column, or a whole file."),
        "values": flag(Values, "What the numbers are; iq is I and Q side by side."),
        "length": flag(int, "Cut the file's samples into sequences this long."),
        "variable": flag(
            list[str], "An array of a .mat, .npz or source file. Repeatable.", metavar="NAME"
        ),
        "column": flag(list[str], "A column of a table with a header. Repeatable.", metavar="NAME"),
        "radix": flag(
            int, "The file is one word after another in this radix.", metavar="2|8|10|16"
        ),
        "word_bits": flag(int, "Words are two's complement, with this many bits."),
        "packed": flag(Packed, "Each word holds several chips, the first at this end."),
        "hold": flag(int, "Each chip lasts this many samples."),
        "decimal_comma": flag(bool, "Commas are decimal points.", "--decimal-comma"),
    },
)
