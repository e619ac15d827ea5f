"""`paraseq build`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import _options as options
from ._console import FAILED, TOOL_BROKE, complain, progress, result
from ._synth import measured

if TYPE_CHECKING:
    from paraseq_hdl._package import Package
    from paraseq_sim import Report


def build(
    source: options.SpecArgument,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="The folder. Default: build/NAME."),
    ] = None,
    name: Annotated[str | None, typer.Option(help="The name of the module and files.")] = None,
    kind: options.Kind = None,
    lanes: options.Lanes = None,
    output: options.OutputKind = None,
    iq_bits: options.IqBits = None,
    payload: options.Payload = None,
    row: options.Row = None,
    input_kind: options.InputKind = None,
    input_bits: options.InputBits = None,
    scaling: options.ScalingKind = None,
    synth: Annotated[
        bool, typer.Option("--synth", help="Put its size and clock rate in the datasheet.")
    ] = False,
    target: Annotated[
        options.Target | None, typer.Option(help="The FPGA family for --synth. Default: ice40.")
    ] = None,
    no_verify: Annotated[bool, typer.Option("--no-verify", help="Only write the files.")] = False,
    sim: options.Sim = None,
    seed: options.Seed = None,
    beats: options.Beats = None,
    as_json: options.Json = False,
) -> None:
    """Write a Verilog core with its datasheet and test, and verify it in cocotb.

    \b
    Examples:
      paraseq build examples/golay128.toml
      paraseq build examples/golay128.toml --lanes 8 --output phase --name wide -o rtl
      paraseq build 802.11ad-128 --kind correlator --input-bits 8 --name matched --synth
    """
    generator = {"output": output, "iq_bits": iq_bits, "payload": payload}
    correlator = {"row": row, "input": input_kind, "input_bits": input_bits, "scaling": scaling}
    spec = options.load_spec(source, name, kind=kind, lanes=lanes, **generator, **correlator)
    figures = measured(spec, target or "ice40") if synth or target else None
    with progress("Writing Verilog (the first run also compiles Yosys, for about 20 s)"):
        from paraseq.support import ToolError
        from paraseq_hdl._folder import Update, unused_path
        from paraseq_sim._kit import full_package

        package = full_package(spec, figures)
    folder = out or Path("build", spec.name)
    update = Update(package, folder, Path(source) if Path(source).is_file() else None)

    report = trouble = None
    # A core that fails must not replace one that works, so it goes into a folder of its own.
    quarantine = unused_path(folder / "failed")
    if not no_verify:
        try:
            report = _verify(package, quarantine, sim, seed, beats)
        except ToolError as error:
            trouble = str(error)
    if report and not report.passed:
        folder, update = quarantine, Update(package, quarantine)
    notes = update.apply()

    code, files = spec.code, [str(folder / name) for name in package.files]
    lines = [
        f"{spec.name}: q = {code.q}, N = {code.size}, L = {code.length:,}; "
        f"{spec.core.lanes} lane{'s' * (spec.core.lanes > 1)}, latency {package.latency} clocks",
        f"Wrote {folder}/: {', '.join(package.files)}",
        *notes,
        *([str(figures)] if figures else []),
        str(report) if report else "The core was not simulated.",
    ]
    facts = {"name": spec.name, "q": code.q, "size": code.size, "length": code.length}
    facts |= {"latency": package.latency, "folder": str(folder), "files": files, "notes": notes}
    facts |= {"synthesis": dataclasses.asdict(figures)} if figures else {}
    result("\n".join(lines), facts | (report._json() if report else {"verified": False}), as_json)
    if trouble:
        raise typer.Exit(complain(trouble, TOOL_BROKE))
    if report and not report.passed:
        raise typer.Exit(FAILED)


def _verify(
    package: "Package", waves: Path, sim: str | None, seed: int | None, beats: int | None
) -> "Report":
    with progress("Simulating the Verilog in cocotb"):
        from paraseq.support import ToolError
        from paraseq_hdl._folder import write_files
        from paraseq_sim._runner import CompileError, scratch
        from paraseq_sim._verify import run_bench

        spec = package.spec
        with scratch() as folder:
            write_files(package.files, folder)
            sources = [folder / f"{spec.name}.v"]
            try:
                return run_bench(spec, sources, spec.name, package.latency, waves, sim, seed, beats)
            except CompileError as error:  # the file is ours, so the user's input is not at fault
                raise ToolError(str(error)) from None
