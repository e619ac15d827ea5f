"""`paraseq plot`."""

from pathlib import Path
from typing import Annotated

import typer

from ..flags import Force, SpecArgument, load_spec
from ..output import picture_format, progress, save_picture


def plot(
    source: SpecArgument,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="A .png, .svg or .pdf.")],
    row: Annotated[int, typer.Option(help="The set to draw.")] = 0,
    force: Force = False,
) -> None:
    """Draw one set's correlations, their sums, and its envelope power.

    \b
    Example:
      paraseq plot examples/golay128.toml -o golay128.png
    """
    spec = load_spec(source)
    picture_format(out)
    with progress("Drawing"):
        from paraseq.plots import figure

        save_picture(figure(spec.code, row, spec.name), out, force)
