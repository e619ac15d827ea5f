"""`paraseq table`."""

import dataclasses
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..flags import ChoicesOf, Force, SpecArgument, load_spec
from ..output import piped, progress


def table(
    source: SpecArgument,
    row: Annotated[int | None, typer.Option(help="Only this row. Default: all.")] = None,
    col: Annotated[int | None, typer.Option(help="Only this col. Default: all.")] = None,
    start: Annotated[int, typer.Option(help="The first sample.")] = 0,
    count: Annotated[int | None, typer.Option(help="How many samples. Default: the rest.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="FILE", help="Its extension sets the format. Default: print CSV."
        ),
    ] = None,
    output: Annotated[
        str | None,
        ChoicesOf("output"),
        typer.Option(
            help="What a sample is. Default: phase, but iq for SigMF; and the spec's output if that"
            " is real or pulser, or if it has cycles."
        ),
    ] = None,
    iq_bits: Annotated[
        int | None, typer.Option(help="Bits of I, and of Q. Default: the spec's.")
    ] = None,
    hold: Annotated[
        int | None, typer.Option(help="Samples that each chip lasts. Default: the spec's.")
    ] = None,
    force: Force = False,
) -> None:
    """Print a code's samples, or write them as a ROM or a data file.

    It prints the phases as CSV: one member a line, row by row, or a schedule's waveform.
    A spec with a carrier, or a real or pulser output, gives the samples that its generator plays.
    With -o it writes .csv, .txt, .npy, .mat, .mem, .coe, .mif, .h or .sigmf-meta.

    \b
    Examples:
      paraseq table examples/golay128.toml --row 0
      paraseq table examples/long.toml --row 0 --col 1 --start 4000000000 --count 64
      paraseq table examples/ternary.toml -o ternary.npy
      paraseq table examples/golay128.toml --output iq --iq-bits 12 -o rom.coe
    """
    from paraseq.formats import WRITERS, select_table, table_format, write_table

    spec = load_spec(source)
    extension = ".csv" if out is None else table_format(out, "-o")
    selection = select_table(
        spec,
        extension,
        row=row,
        col=col,
        start=start,
        count=count,
        output=output,
        iq_bits=iq_bits,
        hold=hold,
    )
    if out is None:
        # A bar would be drawn over a table on the screen, or over what a pipe's reader prints.
        with piped():
            WRITERS[extension](selection, sys.stdout.buffer)
        return
    with progress("Writing the table", selection.samples) as advance:
        write_table(dataclasses.replace(selection, progress=advance), out, force)
