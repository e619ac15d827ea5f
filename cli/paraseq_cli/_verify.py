"""`paraseq verify` and `prove`."""

import contextlib
import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import _options as options
from ._console import FAILED, progress, result

if TYPE_CHECKING:
    from paraseq_sim import PlainPorts

Name = Annotated[str | None, typer.Option(help="The core, if the folder holds several.")]


def _port(text: str) -> Any:
    return typer.Option(metavar="PORT", help=f"Plain core: {text}")


def verify(
    source: Annotated[
        str, typer.Argument(metavar="DIR|SPEC", help="A built folder; or with --rtl, a spec.")
    ],
    name: Name = None,
    rtl: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Your Verilog. Repeat for each file.")
    ] = None,
    top: Annotated[str | None, typer.Option(help="Its top module.")] = None,
    kind: options.Kind = None,
    lanes: options.Lanes = None,
    output: options.OutputKind = None,
    iq_bits: options.IqBits = None,
    data: Annotated[str | None, _port("its output. Without this, it has paraseq's ports.")] = None,
    clock: Annotated[str | None, _port("its clock. Default: clk.")] = None,
    reset: Annotated[str | None, _port("its reset. Default: rst.")] = None,
    reset_low: Annotated[
        bool, typer.Option("--reset-low", help="Plain core: the reset is active low.")
    ] = False,
    enable: Annotated[str | None, _port("its clock enable, if it has one.")] = None,
    valid: Annotated[str | None, _port("its valid output, if it has one.")] = None,
    latency: Annotated[
        int | None, typer.Option(help="Plain core with no valid: clocks before the first beat.")
    ] = None,
    row: Annotated[int | None, typer.Option(help="Plain core: the row that it plays.")] = None,
    col: Annotated[int | None, typer.Option(help="Plain core: the col that it plays.")] = None,
    tie: Annotated[
        list[str] | None,
        typer.Option(metavar="PORT=N", help="Plain core: hold another input. Repeatable."),
    ] = None,
    sim: options.Sim = None,
    seed: options.Seed = None,
    beats: options.Beats = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the result as JUnit XML.")
    ] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Simulate a built folder as it now stands, or anyone's Verilog, against the golden model.

    \b
    Examples:
      paraseq verify build/golay128 --junit results.xml
      paraseq verify mine.toml --rtl mine.v --top mine
      paraseq verify 802.11ad-128 --output phase --rtl examples/plain/ga128.v --top ga128 \\
          --reset rst_n --reset-low --enable ce --valid valid --data chip
    """
    from paraseq import InputError

    from ._outfile import output_file

    core = {"kind": kind, "lanes": lanes, "output": output, "iq_bits": iq_bits}
    plain: dict[str, Any] = {
        "clock": clock,
        "reset": reset,
        "reset_low": reset_low or None,
        "enable": enable,
    }
    plain |= {"valid": valid, "latency": latency, "tie": tie, "row": row, "col": col}
    plain_ports = {key: value for key, value in plain.items() if value is not None}
    if not rtl and (top or data or plain_ports or any(core.values()) or Path(source).is_file()):
        raise InputError("give a built folder alone, or a spec with --rtl FILE --top NAME")
    if rtl and not top:
        raise InputError("name the top module of the Verilog", "--top")
    if plain_ports and not data:
        raise InputError("name the output of the plain core", "--data")

    with contextlib.ExitStack() as stack:
        file = junit and stack.enter_context(output_file(junit, force))
        spec = options.load_spec(source, None, **core) if rtl else None
        with progress("Simulating the Verilog in cocotb"):
            import paraseq_sim

            run: dict[str, Any] = {"simulator": sim, "seed": seed, "beats": beats}
            if spec and rtl and top:
                ports = _plain_ports(data, plain_ports) if data else None
                report = paraseq_sim.verify_rtl(spec, rtl, top, plain=ports, **run)
            else:
                report = paraseq_sim.verify(source, name=name, **run)
        if file:
            file.write(report.junit.encode())
    result(str(report), report._json(), as_json)
    raise typer.Exit(0 if report.passed else FAILED)


def _plain_ports(data: str, given: dict[str, Any]) -> "PlainPorts":
    from paraseq import InputError
    from paraseq_sim import PlainPorts

    tie = {}
    for entry in given.get("tie", ()):
        port, _, value = entry.partition("=")
        try:
            tie[port] = int(value, 0)
        except ValueError:
            raise InputError(f"{entry!r} is not PORT=N, such as mode=1", "--tie") from None
    given["tie"] = tie
    return PlainPorts(data=data, **given)


def prove(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built folder.")],
    name: Name = None,
    timeout: Annotated[float, typer.Option(help="The solver's time, in seconds.")] = 600,
    as_json: options.Json = False,
) -> None:
    """Prove a built generator equal to its formula, for every command, sample and stall.

    \b
    Example:
      paraseq prove build/long
    """
    with progress("Proving (the first run also compiles Yosys, for about 30 s)"):
        import paraseq_sim

        proof = paraseq_sim.prove(folder, name=name, timeout=timeout)
    facts = dataclasses.asdict(proof) | {"trace": proof.trace and str(proof.trace)}
    result(str(proof), facts, as_json)
    raise typer.Exit(0 if proof.proved else FAILED)
