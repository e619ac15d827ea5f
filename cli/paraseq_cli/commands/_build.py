"""`paraseq build`."""

import dataclasses
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..flags import Beats, ChoicesOf, CoreFlags, Json, Seed, Sim, SpecArgument, load_spec
from ..output import FAILED, TOOL_BROKE, complain, progress, result

if TYPE_CHECKING:
    from paraseq import Spec


class LanguageName(StrEnum):
    verilog = "verilog"
    vhdl = "vhdl"
    amaranth = "amaranth"


def build(
    source: SpecArgument,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="The folder. Default: build/NAME."),
    ] = None,
    name: Annotated[
        str | None, typer.Option(help="The name of the module and the files. Default: the spec's.")
    ] = None,
    *,
    core: CoreFlags,
    language: Annotated[
        list[LanguageName] | None,
        typer.Option(
            help="Also write the core in this language. Repeatable. Default: Verilog, and the "
            "languages that the folder already has."
        ),
    ] = None,
    synth: Annotated[
        bool, typer.Option("--synth", help="Put its size and clock rate in the datasheet.")
    ] = False,
    target: Annotated[
        str | None,
        ChoicesOf("target"),
        typer.Option(
            help="Write the source for this FPGA family, and measure it there, as --synth does."
            " Default: the spec's target; for --synth, ice40 if the spec has none."
        ),
    ] = None,
    no_verify: Annotated[
        bool, typer.Option("--no-verify", help="Write the files, and do not simulate them.")
    ] = False,
    check: Annotated[
        bool,
        typer.Option(
            "--check", help="Write nothing, and fail unless the folder is what would be written."
        ),
    ] = False,
    sim: Sim = None,
    seed: Seed = None,
    beats: Beats = None,
    as_json: Json = False,
) -> None:
    """Write a core with its datasheet and tests, and verify it.

    \b
    Examples:
      paraseq build examples/golay128.toml
      paraseq build examples/golay128.toml --lanes 8 --output phase --name wide -o rtl
      paraseq build 802.11ad-32 --language vhdl
      paraseq build 802.11ad-128 --kind correlator --input-bits 8 --name matched --synth
      paraseq build examples/golay128.toml -o rtl --check
    """
    spec = load_spec(source, name, **core)
    folder = out or Path("build", spec.name)
    languages = [str(entry) for entry in language or ()]
    if synth and not target:
        target = spec.core.stated_keys().get("target", "ice40")
    if check:
        _check_folder(spec, folder, languages, target, as_json)
        return

    simulator_error = None
    with progress("Building"):
        import paraseq_sim
        from paraseq_sim.folders import NotSimulated

        try:
            done = paraseq_sim.build(
                spec,
                folder,
                verify=not no_verify,
                languages=languages,
                target=target,
                simulator=sim,
                seed=seed,
                beats=beats,
            )
        except NotSimulated as error:
            done = error.build
            simulator_error = str(error)

    result(_summary(spec, done), _facts(spec, done), as_json)
    if simulator_error:
        raise typer.Exit(complain(simulator_error, TOOL_BROKE))
    if done.report and not done.report.passed:
        raise typer.Exit(FAILED)


def _summary(spec: "Spec", done: Any) -> str:
    """Return the text for `done`, which is what `paraseq_sim.build` returned."""
    code = spec.code
    lanes = "1 lane" if spec.core.lanes == 1 else f"{spec.core.lanes} lanes"
    lines = [
        f"{spec.name}: q = {code.q}, N = {code.size}, L = {code.length:,}; "
        f"{lanes}, latency {done.latency} clocks",
        f"Wrote {done.folder}/: {', '.join(file.name for file in done.files)}",
        *done.notes,
    ]
    if done.figures:
        lines.append(str(done.figures))
    lines.append(str(done.report) if done.report else "The core was not simulated.")
    return "\n".join(lines)


def _facts(spec: "Spec", done: Any) -> dict[str, Any]:
    from paraseq_sim.runner import report_json

    facts: dict[str, Any] = {
        "name": spec.name,
        "q": spec.code.q,
        "size": spec.code.size,
        "length": spec.code.length,
        "latency": done.latency,
        "folder": str(done.folder),
        "files": [str(file) for file in done.files],
    }
    if done.figures:
        facts["synthesis"] = dataclasses.asdict(done.figures)
    if done.report:
        return facts | report_json(done.report) | {"notes": done.notes + done.report.notes}
    return facts | {"verified": False, "notes": done.notes}


def _check_folder(
    spec: "Spec", folder: Path, languages: list[str], target: str | None, as_json: bool
) -> None:
    with progress("Comparing"):
        from paraseq_sim.folders import outdated_files

        outdated = outdated_files(spec, folder, languages, target)
    if outdated:
        lines = [f"OUT OF DATE: {folder}/ is not what `paraseq build` would write now."]
        lines += [f"  {file}: {why}" for file, why in outdated.items()]
    else:
        lines = [f"Up to date: {folder}/ is what `paraseq build` would write now."]
    facts = {
        "name": spec.name,
        "folder": str(folder),
        "up_to_date": not outdated,
        "outdated": [str(file) for file in outdated],
    }
    result("\n".join(lines), facts, as_json)
    if outdated:
        raise typer.Exit(FAILED)
