"""The flags that name a family of sequences."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from paraseq import Family

FamilyQ = Annotated[int, typer.Option("--q", help="The number of phases.")]
Size = Annotated[int, typer.Option(help="N, the size of a set.")]
M = Annotated[int, typer.Option("--m", help="The number of stages; the length is N^m.")]
DrawSeed = Annotated[int, typer.Option(help="The same seed gives the same draws.")]
Catalogue = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Draw on the Butson matrices in this catalogue file."),
]


def load_family(q: int, size: int, m: int, catalogue: Path | None) -> "Family":
    from paraseq import Family, InputError, butson

    matrices = [
        [[phase * q // own for phase in row] for row in matrix]
        for own, matrix in (butson.read_catalogue(catalogue) if catalogue else [])
        if q % own == 0 and len(matrix) == size
    ]
    if catalogue and not matrices:
        raise InputError(f"{catalogue} holds no matrix of size {size} that fits q = {q}")
    return Family(q, size, m, matrices)
