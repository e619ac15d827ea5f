"""`paraseq compare`."""

from pathlib import Path
from typing import Annotated

import typer

from ..flags import Force, Json, JunitPath, SpecArgument, load_spec
from ..output import FAILED, junit_file, plain_facts, progress, result


def compare(
    context: typer.Context,
    source: SpecArgument,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table, a ROM or a capture.")],
    row: Annotated[int | None, typer.Option(help="The member's row. Default: 0.")] = None,
    col: Annotated[int | None, typer.Option(help="Its column. Default: 0.")] = None,
    analog: Annotated[
        bool, typer.Option("--analog", help="Allow noise, and any gain, phase and DC offset.")
    ] = False,
    junit: JunitPath = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Say whether a file holds the spec's waveform, where it starts, and which chips are wrong.

    \b
    Examples:
      paraseq compare 802.11ad-128 rom.coe --col 1
      paraseq compare 802.11ad-sc-preamble ila.csv --column adc_i --column adc_q --analog
    """
    with junit_file(junit, force, "compare") as results:
        spec = load_spec(source)
        with progress("Comparing"):
            import paraseq

            found = paraseq.compare(spec, file, row=row, col=col, analog=analog, **context.obj)
        results.verdict(found.passed, str(found))
    result(str(found), plain_facts(found), as_json)
    raise typer.Exit(0 if found.passed else FAILED)
