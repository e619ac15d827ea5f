"""`paraseq lengths`."""

from typing import Annotated

import typer

from ..flags import Json
from ..output import result

_EACH_SIDE = 5
_LISTED = 1000


def lengths(
    q: Annotated[int, typer.Option("--q", help="The number of phases.")] = 2,
    near: Annotated[
        int | None, typer.Option(min=1, help="List those around this. Default: all up to 1,000.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the lengths that `kind = "golay"` takes: those at which a Golay pair is known.

    \b
    Example:
      paraseq lengths --q 4 --near 1000
    """
    from paraseq.codes import even_q, known_lengths, lengths_near

    q = even_q(q, "golay")
    if near:
        found = lengths_near(q, near, _EACH_SIDE)
    else:
        found = [length for length in known_lengths(q % 4 == 0) if length <= _LISTED]
    result(" ".join(map(str, found)), {"q": q, "lengths": found}, as_json)
