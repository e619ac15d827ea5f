"""`paraseq verify`."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..flags import (
    Beats,
    ClockingFlags,
    CoreFlags,
    DesignFlags,
    Flags,
    Force,
    Json,
    JunitPath,
    Name,
    PortFlags,
    Seed,
    Sim,
)
from ..output import FAILED, junit_file, progress, result

if TYPE_CHECKING:
    from paraseq import Spec
    from paraseq_sim import Report

_MEMBER_KEYS = ("row", "col")


def verify(
    source: Annotated[
        str, typer.Argument(metavar="DIR|SPEC", help="A built folder; or with --rtl, a spec.")
    ],
    name: Name = None,
    *,
    design: DesignFlags,
    clocking: ClockingFlags,
    ports: PortFlags,
    core: CoreFlags,
    sim: Sim = None,
    seed: Seed = None,
    beats: Beats = None,
    junit: JunitPath = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Simulate a built folder or your own RTL against the model.

    A built folder is simulated as it now stands, with any edits. For your own RTL, give a spec,
    --rtl and --top. If its ports are not paraseq's AXI ports, name them, starting with --data.

    With --data, --row and --col name the member that a generator plays. For a correlator, --col
    says that it gives that col alone, and not all of them.

    \b
    Examples:
      paraseq verify build/golay128 --junit results.xml
      paraseq verify mine.toml --rtl mine.vhd --top mine
      paraseq verify 802.11ad-128 --output phase --rtl examples/plain/ga128.v --top ga128 \\
          --reset rst_n --reset-low --enable ce --valid valid --data chip --then repeat
    """
    from paraseq import InputError

    with junit_file(junit, force, "verify") as results:
        is_for_rtl = design or clocking or ports or core or Path(source).is_file()
        if is_for_rtl and "rtl" not in design:
            raise InputError("give a built folder alone, or a spec with --rtl FILE --top NAME")
        if name and design:
            raise InputError("it applies only to a built folder; with --rtl, use --top", "--name")
        simulator = str(sim) if sim else None
        run: dict[str, Any] = {"simulator": simulator, "seed": seed, "beats": beats}
        with progress("Simulating in cocotb"):
            import paraseq_sim
            from paraseq_sim.runner import report_json

            if design:
                report = _verify_rtl(source, design, ports, core, run | clocking)
            else:
                report = paraseq_sim.verify(source, name=name, **run)
        results.tests(report.junit, report.passed, str(report))
    result(str(report), report_json(report), as_json)
    raise typer.Exit(0 if report.passed else FAILED)


def _verify_rtl(source: str, design: Flags, ports: Flags, core: Flags, run: Flags) -> "Report":
    from paraseq import InputError, load
    from paraseq_sim import PlainPorts, verify_rtl

    if "top" not in design:
        raise InputError("this flag is missing; name the top module or entity", "--top")
    if ports and "data" not in ports:
        raise InputError(
            "this flag is missing; the other flags of the ports need the design's output", "--data"
        )
    if "latency" in ports and "valid" in ports:
        raise InputError("--valid already tells when data comes; leave one out", "--latency")
    spec = load(source)
    if ports:
        spec = _move_member_to_ports(spec, core, ports)
    spec = spec.replace(**core)
    _refuse_unused_flags(spec, core, ports)

    ties = _ties(design)
    parameters = _parameters(design)
    libraries = _libraries(design)
    plain = None
    if ports:
        # PlainPorts has the clock and the reset too, so that no port gets two roles.
        clock_and_reset = {key: run[key] for key in ("clock", "reset") if key in run}
        plain = PlainPorts(**ports, **clock_and_reset)
    return verify_rtl(
        spec,
        design["rtl"],
        design["top"],
        plain=plain,
        includes=design.get("include", ()),
        defines=_pairs(design, "define"),
        parameters=parameters,
        tie=ties,
        libraries=libraries,
        **run,
    )


def _move_member_to_ports(spec: "Spec", core: Flags, ports: Flags) -> "Spec":
    """Move --row and --col from `core` to `ports`, and return the spec that is left.

    A design without AXI ports has no commands, so these flags name the member that it plays.
    Only the row that a filter matches stays a key of the spec.
    """
    from paraseq.spec import CORE_OPTIONS

    own_keys = CORE_OPTIONS[core.get("kind", spec.core.kind)].own_keys
    matches_a_row = "row" in own_keys and "input" in own_keys
    if "row" in core and not matches_a_row:
        ports["row"] = core.pop("row")
    if "col" in core:
        ports["col"] = core.pop("col")
    drops_the_trigger = spec.core.trigger and core.get("trigger") is False
    if not drops_the_trigger:
        return spec
    # The member stays the one that the trigger played, unless a flag names another.
    for key in _MEMBER_KEYS:
        if index := getattr(spec.core, key):
            ports.setdefault(key, index)
    return spec.replace(row=0, col=0)


def _refuse_unused_flags(spec: "Spec", core: Flags, ports: Flags) -> None:
    """Refuse a flag that would have no effect, since less would be checked than was asked for."""
    from paraseq import InputError, Pulses

    def refuse(key: str, reason: str) -> None:
        problem = f"it does not apply to this {spec.core.kind}, {reason}; leave it out"
        raise InputError(problem, f"--{key.replace('_', '-')}")

    for key in core:
        if key not in ("kind", *spec.core.own_keys, *Pulses.model_fields):
            refuse(key, "which has no such key")
    if "iq_bits" in core and spec.core.output in ("phase", "pulser"):
        refuse("iq_bits", f"whose output is '{spec.core.output}'")
    takes_commands = "trigger" in spec.core.own_keys and not spec.core.trigger
    for key in _MEMBER_KEYS:
        if key in core and takes_commands:
            refuse(key, "whose commands name the member")
        if key in ports and spec.schedule:
            refuse(key, "whose schedule names the members")
    if "col" in ports and "sample" not in ports and spec.pulses:
        refuse("col", "whose [pulses] give each col")


def _ties(design: Flags) -> dict[str, int]:
    from paraseq import InputError

    ties = {}
    for port, value in _pairs(design, "tie").items():
        try:
            ties[port] = int(value or "", 0)
        except ValueError:
            raise InputError(
                f"{port} has no number; give PORT=N, such as mode=1", "--tie"
            ) from None
    return ties


def _parameters(design: Flags) -> dict[str, str | None]:
    from paraseq import InputError

    parameters = _pairs(design, "parameter")
    for name, value in parameters.items():
        if value is None:
            raise InputError(
                f"{name} has no value; give NAME=VALUE, such as WIDTH=8", "--parameter"
            )
    return parameters


def _libraries(design: Flags) -> dict[str, list[str]]:
    from paraseq import InputError

    libraries = defaultdict(list)
    for entry in design.get("library", ()):
        library, _, file = entry.partition("=")
        if not file:
            raise InputError("give NAME=FILE, such as dsp=codes_pkg.vhd", "--library")
        libraries[library].append(file)
    return libraries


def _pairs(flags: Flags, key: str) -> dict[str, str | None]:
    """Return a repeatable flag's NAME=VALUE entries as a dict. A NAME alone gets None."""
    from paraseq import InputError

    pairs: dict[str, str | None] = {}
    for entry in flags.get(key, ()):
        name, equals, value = entry.partition("=")
        if name in pairs:
            raise InputError(f"{name} is given twice; give it once", f"--{key}")
        pairs[name] = value if equals else None
    return pairs
