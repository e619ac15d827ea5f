"""The flags that name a family of sequences."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from paraseq import Family

FamilyQ = Annotated[int, typer.Option("--q", metavar="Q", help="The number of phases.")]
Size = Annotated[int, typer.Option(help="The size of a set: 2 for pairs.")]
M = Annotated[
    int, typer.Option("--m", metavar="M", help="The number of stages; the length is N^m.")
]
DrawSeed = Annotated[int, typer.Option(help="The same seed gives the same random choices.")]
Catalogue = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Take the Butson matrices from this file. Default: those that paraseq knows.",
    ),
]


def load_family(q: int, size: int, m: int, catalogue: Path | None) -> "Family":
    """Return the family that the flags name."""
    from paraseq import Family, InputError, butson

    if catalogue is None:
        return Family(q, size, m)
    matrices = []
    for its_q, matrix in butson.read_catalogue(catalogue):
        if q % its_q == 0 and len(matrix) == size:
            matrices.append([[phase * q // its_q for phase in row] for row in matrix])
    if not matrices:
        raise InputError(
            f"{catalogue} holds no matrix of size {size} that fits q = {q}; "
            "change --size or --q, or give another catalogue"
        )
    return Family(q, size, m, matrices)
