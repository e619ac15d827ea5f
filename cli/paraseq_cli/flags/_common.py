"""Single flags and arguments that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..output import progress

if TYPE_CHECKING:
    from paraseq import Spec


class SimulatorName(StrEnum):
    icarus = "icarus"
    verilator = "verilator"
    ghdl = "ghdl"


_SIMULATION = "The simulation"

SpecArgument = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or a preset.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON. Default: as text.")]
Force = Annotated[
    bool,
    typer.Option("--force", help="Replace a file that paraseq did not write. Default: refuse to."),
]
JunitPath = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Also write the result as JUnit XML, on every exit. Default: none."
    ),
]
Sim = Annotated[
    SimulatorName | None,
    typer.Option(
        help="The simulator. Default: Icarus if it is on PATH, else Verilator; GHDL for VHDL.",
        rich_help_panel=_SIMULATION,
    ),
]
Seed = Annotated[
    int | None,
    typer.Option(
        min=0,
        help="Give an earlier run's seed to repeat its random choices. Default: a new seed.",
        rich_help_panel=_SIMULATION,
    ),
]
Beats = Annotated[
    int | None,
    typer.Option(
        help="The length of the longest run without a reset, and the most beats to spend on whole "
        "members. Default: what the simulator does in a few seconds.",
        rich_help_panel=_SIMULATION,
    ),
]
Name = Annotated[
    str | None,
    typer.Option(help="The core's name, if the folder holds several. Default: its only core."),
]


def load_spec(argument: str, name: str | None = None, **core: Any) -> "Spec":
    """Return the spec, with the flags that were given in place of its keys."""
    from paraseq import load

    with progress(f"Reading {argument}"):
        spec = load(argument)
    return spec.replace(name=name, **core)
