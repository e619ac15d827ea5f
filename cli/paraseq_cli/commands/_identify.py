"""`paraseq identify`."""

from typing import Any

import typer

from ..flags import Files, Json
from ..output import FAILED, complain, progress, result


def identify(context: typer.Context, files: Files, as_json: Json = False) -> None:
    """Print a spec that reproduces a sequence or a set; its member (0, 0) is the first sequence.

    It finds standard Golay sequences, and seed sequences of size 3 and 4. Any other pair or
    complete code gets a spec of kind `table`.

    \b
    Examples:
      paraseq identify ga.txt gb.txt > pair.toml
      paraseq identify rom.coe --q 4
    """
    with progress("Identifying"):
        from paraseq import dumps
        from paraseq.files import identify_files
        from paraseq.formats import ReadOptions

        found, how = identify_files(files, ReadOptions(**context.obj))
    spec = found.code and dumps(found.code)
    facts: dict[str, Any] = {"spec": spec, "members": found.members, "negated": found.negated}
    facts |= {"finding": found.finding, "read_as": how, "presets": found.presets}
    places = ", ".join(
        f"{member or 'none'}{' negated' if k in found.negated else ''}"
        for k, member in enumerate(found.members)
    )
    # The reading quotes the file, and a control character would end the TOML comment.
    comments = [f"Read as: {how}.", f"The first is {found.finding}.", f"Members: {places}."]
    if found.presets:
        comments.append(f"It is the preset {', and '.join(found.presets)}.")
    head = "".join(f"# {''.join(filter(str.isprintable, line))}\n" for line in comments)
    if spec or as_json:
        result(f"{head}\n{spec}".rstrip(), facts, as_json)
    if not spec:
        problem = f"no seed sequence of size 2, 3 or 4, no pair and no complete code ({how})"
        raise typer.Exit(complain(f"{problem}: {found.finding}", FAILED))
    if None in found.members:
        missing = [k for k, member in enumerate(found.members) if member is None]
        raise typer.Exit(complain(f"the spec does not hold sequences {missing}", FAILED))
