"""`paraseq check` and `identify`."""

import dataclasses
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from . import _options as options
from ._console import FAILED, complain, progress, result


class Layout(StrEnum):
    rows = "rows"
    columns = "columns"
    joined = "joined"


class Values(StrEnum):
    phases = "phases"
    samples = "samples"
    iq = "iq"
    radians = "radians"


Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="One file, or one a sequence.")
]
Q = Annotated[int | None, typer.Option("--q", help="The number of phases. Default: inferred.")]
LayoutOption = Annotated[
    Layout | None, typer.Option(help="A sequence is a row, a column, or a whole file.")
]
ValuesOption = Annotated[
    Values | None, typer.Option(help="What the numbers are; iq is I and Q side by side.")
]
Length = Annotated[int | None, typer.Option(help="Cut the samples into sequences this long.")]
Variable = Annotated[str | None, typer.Option(help="The array to read from a .mat file.")]
Comma = Annotated[bool, typer.Option("--decimal-comma", help="Commas are decimal points.")]


def check(
    files: Files,
    q: Q = None,
    complete: Annotated[
        bool, typer.Option("--complete", help="Pass only a complete code.")
    ] = False,
    layout: LayoutOption = None,
    values: ValuesOption = None,
    length: Length = None,
    variable: Variable = None,
    decimal_comma: Comma = False,
    tolerance: Annotated[
        float | None,
        typer.Option(help="For samples that are no roots of unity: a share of the peak."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Say whether sequences are a complementary set or a complete code, and if not, where not.

    It reads text, CSV, .npy, .mat, .mem, .coe, .mif, C headers and SigMF, up to 2^24 samples.

    \b
    Examples:
      paraseq check ga.txt gb.txt
      paraseq check rom.mem --length 128 --complete
    """
    with progress("Checking"):
        import paraseq

        verdict = paraseq.check(
            files,
            q=q,
            complete=complete,
            layout=layout,
            values=values,
            length=length,
            variable=variable,
            decimal_comma=decimal_comma,
            tolerance=tolerance,
        )
    facts = {field.name: getattr(verdict, field.name) for field in dataclasses.fields(verdict)}
    result(str(verdict), {key: _plain(value) for key, value in facts.items()}, as_json)
    raise typer.Exit(0 if verdict.passed else FAILED)


def identify(
    files: Files,
    q: Q = None,
    layout: LayoutOption = None,
    values: ValuesOption = None,
    length: Length = None,
    variable: Variable = None,
    decimal_comma: Comma = False,
    as_json: options.Json = False,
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


def _plain(value: Any) -> Any:
    """As JSON can hold it: a record as an object, and a complex number as [real, imag]."""
    if hasattr(value, "_asdict"):
        return {key: _plain(entry) for key, entry in value._asdict().items()}
    return [round(value.real, 9), round(value.imag, 9)] if isinstance(value, complex) else value
