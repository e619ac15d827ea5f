"""Arguments that several commands share."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ._console import progress

if TYPE_CHECKING:
    from paraseq import Spec


class SimulatorName(StrEnum):
    icarus = "icarus"
    verilator = "verilator"


class Output(StrEnum):
    iq = "iq"
    phase = "phase"


class CoreKind(StrEnum):
    generator = "generator"
    programmable = "programmable"
    correlator = "correlator"


class Input(StrEnum):
    real = "real"
    complex = "complex"


class Scaling(StrEnum):
    full = "full"
    halve = "halve"


class Target(StrEnum):
    ice40 = "ice40"
    ecp5 = "ecp5"
    xilinx = "xilinx"


SpecArgument = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or a preset.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that paraseq did not write.")]
Sim = Annotated[
    SimulatorName | None,
    typer.Option(help="The simulator. Default: Icarus if it is on PATH, else Verilator."),
]
Seed = Annotated[int | None, typer.Option(min=0, help="Repeat a run's random choices.")]
Beats = Annotated[
    int | None,
    typer.Option(help="The most beats to spend on whole members; a larger code is sampled."),
]

# The keys of [core], as flags.
Lanes = Annotated[int | None, typer.Option(help="Samples a clock.")]
OutputKind = Annotated[Output | None, typer.Option("--output", help="What a sample is.")]
IqBits = Annotated[int | None, typer.Option(help="Bits of I, and of Q.")]
Kind = Annotated[CoreKind | None, typer.Option(help="The kind of core.")]
Row = Annotated[int | None, typer.Option(help="The row that a correlator matches.")]
InputKind = Annotated[Input | None, typer.Option("--input", help="A correlator's samples.")]
InputBits = Annotated[int | None, typer.Option(help="Bits of each.")]
ScalingKind = Annotated[
    Scaling | None, typer.Option("--scaling", help="Exact, or a bit dropped at each butterfly.")
]
Payload = Annotated[
    bool | None,
    typer.Option("--payload/--no-payload", help="Commands carry linear coefficients."),
]


def load_spec(argument: str, name: str | None = None, **flags: object) -> "Spec":
    """The spec, with the flags that were given in place of its keys."""
    from paraseq import load

    with progress(f"Reading {argument}"):
        spec = load(argument)
    given = {k: str(v) if isinstance(v, StrEnum) else v for k, v in flags.items() if v is not None}
    return spec.replace(name=name, **given)
