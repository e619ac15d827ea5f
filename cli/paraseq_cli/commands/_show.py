"""`paraseq show`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..flags import Json, SpecArgument, load_spec
from ..output import progress, result

if TYPE_CHECKING:
    from paraseq import Code, Spec

_LONGEST_MEASURED = 1 << 20


def show(
    source: SpecArgument,
    row: Annotated[
        int | None, typer.Option(help="The member's row. Default: a trigger's, or else 0.")
    ] = None,
    col: Annotated[
        int | None, typer.Option(help="The member's col. Default: a trigger's, or else 0.")
    ] = None,
    matrix: Annotated[
        bool, typer.Option("--matrix", help="Print every member's formula, and nothing else.")
    ] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Write formulas in LaTeX.")] = False,
    as_json: Json = False,
) -> None:
    """Describe a code, and measure one of its members.

    It prints q, N and L, and the member's formula (its generalised Boolean function, or GBF),
    PMEPR, peak sidelobe and merit factor. Above a length of 2^20, PMEPR is given by its bound N.

    \b
    Examples:
      paraseq show examples/golay128.toml
      paraseq show examples/ternary.toml --row 1 --col 2 --json
      paraseq show examples/ternary.toml --matrix --latex
    """
    from paraseq.spec import default_member

    spec = load_spec(source)
    if matrix:
        _show_matrix(spec.code, latex, as_json)
        return
    default_row, default_col = default_member(spec)
    row = default_row if row is None else row
    col = default_col if col is None else col
    with progress("Measuring"):
        facts = _code_facts(spec) | _member_facts(spec.code, row, col, latex) | _frame_facts(spec)
    lines = [f"{label:9}{text}" for label, text in _labelled_lines(facts).items()]
    result("\n".join(lines), facts, as_json)


def _show_matrix(code: "Code", latex: bool, as_json: bool) -> None:
    from paraseq import gbf_matrix

    with progress("Working out the function matrix"):
        functions = gbf_matrix(code)
    rows = [[_formula(function, latex) for function in row] for row in functions]
    result(_formula(functions, latex), {"matrix": rows}, as_json)


def _formula(function: Any, latex: bool) -> str:
    """Return a GBF, or a matrix of them, as LaTeX or as plain text."""
    return str(function.latex()) if latex else str(function)


def _code_facts(spec: "Spec") -> dict[str, Any]:
    code = spec.code
    return {
        "name": spec.name,
        "kind": code.kind,
        "q": code.q,
        "size": code.size,
        "length": code.length,
        "radices": code.radices,
    }


def _member_facts(code: "Code", row: int, col: int, latex: bool) -> dict[str, Any]:
    """Return the member's formula and figures. A figure that is not measured is None."""
    from paraseq import gbf, merit_factor, peak_sidelobe, pmepr

    facts: dict[str, Any] = {
        "row": row,
        "col": col,
        "gbf": _formula(gbf(code, row, col), latex),
        "pmepr": None,
        "pmepr_bound": code.size,
        "peak_sidelobe": None,
        "merit_factor": None,
    }
    if code.length <= _LONGEST_MEASURED:
        phases = code.member(row, col)
        facts["pmepr"] = pmepr(phases, code.q)
        facts["peak_sidelobe"] = round(peak_sidelobe(phases, code.q), 6)
        if code.length > 1:
            facts["merit_factor"] = merit_factor(phases, code.q)
    return facts


def _frame_facts(spec: "Spec") -> dict[str, Any]:
    """Return what the spec adds to the code's chips: a carrier, pulses or a schedule."""
    from paraseq.spec import has_plain_chips

    facts: dict[str, Any] = {}
    if not has_plain_chips(spec):
        facts["played"] = spec.core.model_dump(include={"hold", "cycles", "output"})
    if spec.pulses:
        facts["pulses"] = spec.pulses.model_dump()
    if spec.schedule:
        facts["schedule_length"] = spec.frame_length
    return facts


def _labelled_lines(facts: dict[str, Any]) -> dict[str, object]:
    member = f"member ({facts['row']}, {facts['col']})"
    lines = {
        "name": facts["name"],
        "kind": facts["kind"],
        "q": facts["q"],
        "N": facts["size"],
        "L": facts["length"],
        "digits": f"radices {list(facts['radices'])}, lowest first",
        "GBF": f"{member}: {facts['gbf']}",
    }
    bound = f"at most N = {facts['pmepr_bound']}"
    if facts["pmepr"] is None:
        lines["PMEPR"] = f"{bound} (too long to measure)"
    else:
        lines["PMEPR"] = f"{member}: {facts['pmepr']:.4f} ({bound})"
    if merit := facts["merit_factor"]:
        lines["sidelobe"] = f"{member}: peak {facts['peak_sidelobe']:.6g}, merit factor {merit:.4f}"
    if played := facts.get("played"):
        keys = ", ".join(f"{key} = {value}" for key, value in played.items())
        lines["played"] = f"{keys}; the figures above are those of the chips alone"
    if pulses := facts.get("pulses"):
        lines["pulses"] = "{count}, one every {period} samples, in {order} order".format(**pulses)
    if samples := facts.get("schedule_length"):
        lines["schedule"] = f"{samples} samples"
    return lines
