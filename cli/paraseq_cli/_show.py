"""`paraseq show`."""

from typing import Annotated

import typer

from . import _options as options
from ._console import progress, result

LONGEST_MEASURED = 1 << 20


def show(
    source: options.SpecArgument,
    row: Annotated[int, typer.Option(help="The row of the member to describe.")] = 0,
    col: Annotated[int, typer.Option(help="Its column.")] = 0,
    as_json: options.Json = False,
) -> None:
    """Describe a code: q, N, L, and one member's GBF and PMEPR.

    Above a length of 2^20, PMEPR is given by its bound N.

    \b
    Examples:
      paraseq show examples/golay128.toml
      paraseq show examples/ternary.toml --row 1 --col 2 --json
    """
    from paraseq import gbf, pmepr

    spec = options.load_spec(source)
    code, member = spec.code, f"member ({row}, {col})"
    with progress("Measuring"):
        formula = str(gbf(code, row, col))
        peak = pmepr(code.member(row, col), code.q) if code.length <= LONGEST_MEASURED else None
    bound = f"at most N = {code.size}"
    lines = {
        "name": spec.name,
        "kind": code.kind,
        "q": code.q,
        "N": code.size,
        "L": code.length,
        "digits": f"radices {list(code.radices)}, lowest first",
        "GBF": f"{member}: {formula}",
        "PMEPR": f"{member}: {peak:.4f} ({bound})" if peak else f"{bound} (too long to measure)",
    }
    facts = {"name": spec.name, "kind": code.kind, "q": code.q, "size": code.size}
    facts |= {"length": code.length, "radices": code.radices, "row": row, "col": col}
    facts |= {"gbf": formula, "pmepr": peak, "pmepr_bound": code.size}
    if spec.schedule:
        lines["schedule"] = f"{spec.frame_length} samples"
        facts["schedule_length"] = spec.frame_length
    result("\n".join(f"{key:9}{value}" for key, value in lines.items()), facts, as_json)
