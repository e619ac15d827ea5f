"""`paraseq plot`."""

from pathlib import Path
from typing import Annotated

import typer

from ..flags import Force, SpecArgument, load_spec
from ..output import output_file, progress

FORMATS = (".png", ".svg", ".pdf")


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
    from paraseq import InputError
    from paraseq.support import require

    spec = load_spec(source)
    if out.suffix.lower() not in FORMATS:
        raise InputError(
            f"{out} has no known file extension; use one of {', '.join(FORMATS)}", "-o"
        )
    require("matplotlib", "plot")
    with progress("Drawing"):
        from paraseq.plots import figure

        picture = figure(spec.code, row, spec.name)
        with output_file(out, force) as file:
            picture.savefig(file, format=out.suffix.lower()[1:])
