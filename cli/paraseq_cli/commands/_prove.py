"""`paraseq prove`."""

import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from ..flags import Force, Json, JunitPath, Name
from ..output import FAILED, junit_file, progress, result


def prove(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built folder.")],
    name: Name = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="Give up after this long.")
    ] = 600,
    keep: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help="Leave the claim, the lemmas and a script in this new folder, for a reviewer. "
            "Default: they are removed.",
        ),
    ] = None,
    junit: JunitPath = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Prove a built generator equal to its formula.

    The proof covers every command, every sample and every stall.

    \b
    Examples:
      paraseq prove build/long
      paraseq prove build/long --keep review
    """
    with junit_file(junit, force, "prove") as results:
        with progress("Proving (the first run also compiles Yosys, for about 30 s)"):
            import paraseq_sim

            proof = paraseq_sim.prove(folder, name=name, timeout=timeout, keep=keep)
        results.verdict(proof.proved, str(proof))
    facts = dataclasses.asdict(proof)
    facts["trace"] = str(proof.trace) if proof.trace else None
    kept = f"\n  The proof's files are in {keep}; start with claim.v." if keep else ""
    result(f"{proof}{kept}", facts, as_json)
    raise typer.Exit(0 if proof.proved else FAILED)
