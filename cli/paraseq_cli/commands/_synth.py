"""`paraseq synth`."""

import dataclasses
from typing import Annotated

import typer

from ..flags import ChoicesOf, CoreFlags, Json, SpecArgument, load_spec
from ..output import progress, result


def synth(
    context: typer.Context,
    source: SpecArgument,
    target: Annotated[
        str,
        ChoicesOf("target"),
        typer.Option(help="The FPGA family. The default holds if the spec names no target."),
    ] = "ice40",
    seeds: Annotated[
        int, typer.Option(min=1, max=99, help="Place and route N times, with seeds 1 to N.")
    ] = 3,
    *,
    core: CoreFlags,
    as_json: Json = False,
) -> None:
    """Measure a core's size and clock rate on an FPGA.

    It uses Yosys and nextpnr. For xilinx there is no router, so only the size is measured.

    \b
    Examples:
      paraseq synth examples/golay128.toml --output phase
      paraseq synth 802.11ad-128 --kind correlator --input-bits 8 --target ecp5
    """
    spec = load_spec(source, **core)
    target_source = context.get_parameter_source("target")
    if target_source and target_source.name != "DEFAULT":  # the default yields to the spec's key
        spec = spec.replace(target=target)
    with progress("Synthesising"):
        from paraseq_hdl import synthesize

        figures = synthesize(spec, seeds=range(1, seeds + 1))
    result(str(figures), dataclasses.asdict(figures), as_json)
