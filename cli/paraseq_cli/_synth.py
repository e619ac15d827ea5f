"""`paraseq synth`."""

import dataclasses
from typing import TYPE_CHECKING, Annotated

import typer

from . import _options as options
from ._console import progress, result

if TYPE_CHECKING:
    from paraseq import Spec
    from paraseq_hdl import Figures


def synth(
    source: options.SpecArgument,
    target: Annotated[options.Target, typer.Option(help="The FPGA family.")] = options.Target.ice40,
    seeds: Annotated[int, typer.Option(min=1, max=99, help="Route with seeds 1 to this.")] = 3,
    kind: options.Kind = None,
    lanes: options.Lanes = None,
    output: options.OutputKind = None,
    iq_bits: options.IqBits = None,
    payload: options.Payload = None,
    row: options.Row = None,
    input_kind: options.InputKind = None,
    input_bits: options.InputBits = None,
    scaling: options.ScalingKind = None,
    as_json: options.Json = False,
) -> None:
    """Measure a core's size, and its clock rate where an open router exists.

    \b
    Examples:
      paraseq synth examples/golay128.toml --output phase
      paraseq synth 802.11ad-128 --kind correlator --input-bits 8 --target ecp5
    """
    generator = {"output": output, "iq_bits": iq_bits, "payload": payload}
    correlator = {"row": row, "input": input_kind, "input_bits": input_bits, "scaling": scaling}
    spec = options.load_spec(source, None, kind=kind, lanes=lanes, **generator, **correlator)
    figures = measured(spec, target, seeds)
    result(str(figures), dataclasses.asdict(figures), as_json)


def measured(spec: "Spec", target: str, seeds: int = 3) -> "Figures":
    with progress("Synthesising (the first run also compiles the tools, for about a minute)"):
        from paraseq_hdl import synthesize

        return synthesize(spec, str(target), seeds=range(1, seeds + 1))
