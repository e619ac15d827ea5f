"""Arguments that several commands share."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ..output import progress

if TYPE_CHECKING:
    from paraseq import Spec


class SimulatorName(StrEnum):
    icarus = "icarus"
    verilator = "verilator"
    ghdl = "ghdl"


class Target(StrEnum):
    ice40 = "ice40"
    ecp5 = "ecp5"
    xilinx = "xilinx"


SpecArgument = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or a preset.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that paraseq did not write.")]
Sim = Annotated[
    SimulatorName | None,
    typer.Option(
        help="The simulator. Default: Icarus if it is on PATH, else Verilator; GHDL for VHDL."
    ),
]
Seed = Annotated[int | None, typer.Option(min=0, help="Repeat a run's random choices.")]
Beats = Annotated[
    int | None,
    typer.Option(help="The most beats to spend on whole members; a larger code is sampled."),
]

Name = Annotated[str | None, typer.Option(help="The core, if the folder holds several.")]


def load_spec(argument: str, name: str | None = None, **core: object) -> "Spec":
    """The spec, with the flags that were given in place of its keys."""
    from paraseq import load

    with progress(f"Reading {argument}"):
        spec = load(argument)
    return spec.replace(name=name, **{key: v for key, v in core.items() if v is not None})
