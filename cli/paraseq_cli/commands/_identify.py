"""`paraseq identify`."""

from typing import Any

import typer

from ..flags import Files, Json, ReadingFlags
from ..output import FAILED, complain, progress, result


def identify(files: Files, *, reading: ReadingFlags, as_json: Json = False) -> None:
    """Print a spec that reproduces the sequences in files.

    Its member (0, 0) is the first sequence. It finds standard Golay sequences, and seed sequences
    of size 3 and 4. Any other pair or complete code gets a spec of kind `table`.

    \b
    Examples:
      paraseq identify ga.txt gb.txt > pair.toml
      paraseq identify rom.coe --q 4
    """
    with progress("Identifying"):
        from paraseq import dumps
        from paraseq.files import identify_files
        from paraseq.formats import ReadOptions

        found, read_as = identify_files(files, ReadOptions(**reading))
    spec_text = dumps(found.code) if found.code else None
    facts = {
        "spec": spec_text,
        "members": found.members,
        "negated": found.negated,
        "finding": found.finding,
        "read_as": read_as,
        "presets": found.presets,
    }
    if spec_text or as_json:
        result(f"{_comments(facts)}\n{spec_text}".rstrip(), facts, as_json)
    if not spec_text:
        problem = f"no seed sequence of size 2, 3 or 4, no pair and no complete code ({read_as})"
        raise typer.Exit(complain(f"{problem}: {found.finding}", FAILED))
    missing = [index for index, member in enumerate(found.members) if member is None]
    if missing:
        problem = f"the spec does not hold sequences {missing}, counted from 0"
        raise typer.Exit(complain(f"{problem}; identify each of them alone", FAILED))


def _comments(facts: dict[str, Any]) -> str:
    """Return the TOML comments that say how the files were read, and where each sequence is."""
    places = []
    for index, member in enumerate(facts["members"]):
        place = "none" if member is None else str(member)
        places.append(f"{place} negated" if index in facts["negated"] else place)
    lines = [
        f"Read as: {facts['read_as']}.",
        f"The first is {facts['finding']}.",
        f"Members: {', '.join(places)}.",
    ]
    if facts["presets"]:
        lines.append(f"It is the preset {', and '.join(facts['presets'])}.")
    # The first line quotes the file, and a control character would end a TOML comment.
    printable = ["".join(filter(str.isprintable, line)) for line in lines]
    return "".join(f"# {line}\n" for line in printable)
