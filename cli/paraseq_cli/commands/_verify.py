"""`paraseq verify`."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..flags import Beats, Flags, Force, Json, Name, Seed, Sim, load_spec, with_core_flags
from ..output import FAILED, output_file, progress, result

if TYPE_CHECKING:
    from paraseq_sim import PlainPorts


def _port(text: str) -> Any:
    return typer.Option(metavar="PORT", help=f"No AXI ports: {text}")


@with_core_flags
def verify(
    source: Annotated[
        str, typer.Argument(metavar="DIR|SPEC", help="A built folder; or with --rtl, a spec.")
    ],
    name: Name = None,
    rtl: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Your Verilog. Repeat for each file.")
    ] = None,
    top: Annotated[str | None, typer.Option(help="Its top module.")] = None,
    *,
    core: Flags,
    data: Annotated[str | None, _port("its output. Without this, it has paraseq's ports.")] = None,
    clock: Annotated[str | None, _port("its clock. Default: clk.")] = None,
    reset: Annotated[str | None, _port("its reset. Default: rst.")] = None,
    reset_low: Annotated[
        bool, typer.Option("--reset-low", help="No AXI ports: the reset is active low.")
    ] = False,
    enable: Annotated[str | None, _port("its clock enable, if it has one.")] = None,
    valid: Annotated[str | None, _port("its valid output, if it has one.")] = None,
    latency: Annotated[
        int | None, typer.Option(help="No AXI ports with no valid: clocks before the first beat.")
    ] = None,
    col: Annotated[int | None, typer.Option(help="No AXI ports: the col that it plays.")] = None,
    tie: Annotated[
        list[str] | None,
        typer.Option(metavar="PORT=N", help="No AXI ports: hold another input. Repeatable."),
    ] = None,
    sim: Sim = None,
    seed: Seed = None,
    beats: Beats = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the result as JUnit XML.")
    ] = None,
    force: Force = False,
    as_json: Json = False,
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

    row = core.pop("row", None) if data else None
    plain: dict[str, Any] = {
        "clock": clock,
        "reset": reset,
        "reset_low": reset_low or None,
        "enable": enable,
    }
    plain |= {"valid": valid, "latency": latency, "tie": tie, "row": row, "col": col}
    plain_ports = {key: value for key, value in plain.items() if value is not None}
    if not rtl and (top or data or plain_ports or core or Path(source).is_file()):
        raise InputError("give a built folder alone, or a spec with --rtl FILE --top NAME")
    if rtl and not top:
        raise InputError("name the top module of the Verilog", "--top")
    if plain_ports and not data:
        raise InputError("name the output of the core", "--data")

    with contextlib.ExitStack() as stack:
        file = junit and stack.enter_context(output_file(junit, force))
        spec = load_spec(source, None, **core) if rtl else None
        with progress("Simulating the Verilog in cocotb"):
            import paraseq_sim
            from paraseq_sim.runner import report_json

            run: dict[str, Any] = {"simulator": sim, "seed": seed, "beats": beats}
            if spec and rtl and top:
                ports = _plain_ports(data, plain_ports) if data else None
                report = paraseq_sim.verify_rtl(spec, rtl, top, plain=ports, **run)
            else:
                report = paraseq_sim.verify(source, name=name, **run)
        if file:
            file.write(report.junit.encode())
    result(str(report), report_json(report), as_json)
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
