"""`paraseq plot`."""

from pathlib import Path
from typing import Annotated

import typer

from ..flags import Force, SpecArgument, load_spec
from ..output import picture_format, progress, save_picture


def plot(
    source: SpecArgument,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="A .png, .svg or .pdf.")],
    row: Annotated[
        int | None,
        typer.Option(help="The row to draw. Default: the schedule, or a trigger's row, or else 0."),
    ] = None,
    force: Force = False,
) -> None:
    """Draw a code, a burst or a schedule.

    For a code, it draws one row's correlations, their sums, and its envelope power. With a carrier,
    a real or pulser output, or pulses, it draws the samples as they are played. With a schedule,
    it draws the whole waveform and the output of its matched filters.

    \b
    Examples:
      paraseq plot examples/golay128.toml -o golay128.png
      paraseq plot 802.11ad-sc-preamble -o preamble.png
    """
    import paraseq

    spec = load_spec(source)
    picture_format(out)  # so that a bad name is refused before the work
    with progress("Drawing"):
        save_picture(paraseq.plot(spec, row), out, force)
