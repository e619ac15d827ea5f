"""`paraseq check`."""

import dataclasses
from typing import Annotated, Any

import typer

from ..flags import Comma, Files, Json, LayoutOption, Length, Q, ValuesOption, Variable
from ..output import FAILED, progress, result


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
        typer.Option(help="For samples that are no roots of unity: a fraction of the peak."),
    ] = None,
    as_json: Json = False,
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


def _plain(value: Any) -> Any:
    """As JSON can hold it: a record as an object, and a complex number as [real, imag]."""
    if hasattr(value, "_asdict"):
        return {key: _plain(entry) for key, entry in value._asdict().items()}
    return [round(value.real, 9), round(value.imag, 9)] if isinstance(value, complex) else value
