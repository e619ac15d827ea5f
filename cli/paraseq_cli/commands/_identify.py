"""`paraseq identify`."""

import typer

from ..flags import Comma, Files, Json, LayoutOption, Length, Q, ValuesOption, Variable
from ..output import FAILED, complain, progress, result


def identify(
    files: Files,
    q: Q = None,
    layout: LayoutOption = None,
    values: ValuesOption = None,
    length: Length = None,
    variable: Variable = None,
    decimal_comma: Comma = False,
    as_json: Json = False,
) -> None:
    """Print a spec that reproduces a sequence or a set; its member (0, 0) is the first sequence.

    It finds standard Golay sequences, and seed sequences of size 3 and 4.

    \b
    Examples:
      paraseq identify ga.txt gb.txt > pair.toml
      paraseq identify rom.coe --q 4
    """
    with progress("Identifying"):
        from paraseq import dumps
        from paraseq.files import Hints, identify_files

        found, how = identify_files(
            files, Hints(q, layout, values, length, variable, decimal_comma)
        )
    spec = found.code and dumps(found.code)
    facts = {"spec": spec, "members": found.members, "finding": found.finding, "read_as": how}
    places = ", ".join(str(member or "none") for member in found.members)
    # The reading quotes the file, and a control character would end the TOML comment.
    comments = [f"Read as: {how}.", f"The first is {found.finding}.", f"Members: {places}."]
    head = "".join(f"# {''.join(filter(str.isprintable, line))}\n" for line in comments)
    if spec or as_json:
        result(f"{head}\n{spec}".rstrip(), facts, as_json)
    if not spec:
        problem = f"not a standard Golay sequence, nor a seed sequence of size 3 or 4 ({how})"
        raise typer.Exit(complain(f"{problem}: {found.finding}", FAILED))
    if None in found.members:
        missing = [k for k, member in enumerate(found.members) if member is None]
        raise typer.Exit(complain(f"the spec does not hold sequences {missing}", FAILED))
