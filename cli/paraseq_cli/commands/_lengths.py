"""`paraseq lengths`."""

from typing import Annotated

import typer

from ..flags import Json
from ..output import result

_EACH_SIDE = 5  # lengths that --near lists below and above
_LONGEST_LISTED = 1000


def lengths(
    q: Annotated[int, typer.Option("--q", metavar="Q", help="The number of phases.")] = 2,
    near: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="L", help="List those around this length. Default: all up to 1,000."
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """List the lengths at which a Golay pair is known.

    These are the lengths that `kind = "golay"` takes.

    \b
    Example:
      paraseq lengths --q 4 --near 1000
    """
    from paraseq.codes import even_q, known_lengths, lengths_near

    q = even_q(q, "golay")
    if near:
        found = lengths_near(q, near, _EACH_SIDE)
    else:
        is_quaternary = q % 4 == 0
        found = [length for length in known_lengths(is_quaternary) if length <= _LONGEST_LISTED]
    result(" ".join(map(str, found)), {"q": q, "lengths": found}, as_json)
