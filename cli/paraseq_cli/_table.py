"""`paraseq table`."""

import dataclasses
import sys
from pathlib import Path
from typing import Annotated

import typer

from . import _options as options
from ._console import piped, progress


def table(
    source: options.SpecArgument,
    row: Annotated[int | None, typer.Option(help="Only this row.")] = None,
    col: Annotated[int | None, typer.Option(help="Only this column.")] = None,
    start: Annotated[int, typer.Option(help="The first sample.")] = 0,
    count: Annotated[int | None, typer.Option(help="How many samples. Default: the rest.")] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FILE", help="A .csv or .npy file. Default: stdout."),
    ] = None,
    force: options.Force = False,
) -> None:
    """Print the phases as CSV: one member a line, row by row, or a schedule's waveform.

    \b
    Examples:
      paraseq table examples/golay128.toml --row 0
      paraseq table examples/long.toml --row 0 --col 1 --start 4000000000 --count 64
      paraseq table examples/ternary.toml -o ternary.npy
    """
    from paraseq import InputError
    from paraseq._export import WRITERS, select

    from ._outfile import output_file

    selection = select(options.load_spec(source), row, col, start, count)
    suffix = out.suffix.lower() if out else ".csv"
    if suffix not in WRITERS:
        raise InputError(f"{out} has no known ending; use one of {', '.join(WRITERS)}", "-o")
    # A bar would be drawn over a table on the screen, or over what a pipe's reader prints.
    with progress("Writing the table", selection.samples, show=out is not None) as advance:
        selection = dataclasses.replace(selection, progress=advance)
        if out is None:
            with piped():
                WRITERS[suffix](selection, sys.stdout.buffer)
        else:
            with output_file(out, force, selection.samples) as file:
                WRITERS[suffix](selection, file)
