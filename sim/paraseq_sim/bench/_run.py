"""Runs the standard bench on any Verilog or VHDL."""

import contextlib
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from paraseq import InputError, Spec, dumps
from paraseq.support import ToolError, integer
from paraseq_hdl.cores import core_ports, make_core
from paraseq_hdl.tools import render

from ..models import Model, kind_of, make_model
from ..runner import (
    DESIGN_TEST,
    CompileError,
    Design,
    Report,
    Simulator,
    StrPath,
    elaborate,
    elaborated,
    find_simulator,
    make_design,
    merged,
    run_tests,
    scratch,
    some_seed,
    unused_path,
)
from ._bench import PATIENCE
from ._job import Job
from ._plain import PlainPorts
from ._player import plain_connections
from ._wiring import checked_ties, port_help, wire

# Beats and samples that each simulator checks in several seconds.
_BUDGETS = {
    "icarus": (1 << 17, 1 << 19),
    "verilator": (1 << 22, 1 << 24),
    "ghdl": (1 << 15, 1 << 18),
}
_MOST_SAMPLES = 1 << 26
_MOST_OPERATIONS = 1 << 19  # Icarus takes half a minute for a bench with so many in each frame


class Run(NamedTuple):
    """How to simulate. None stands for the default."""

    simulator: str | None = None
    seed: int | None = None
    beats: int | None = None


class OwnCore(NamedTuple):
    """What is known of a core that paraseq built."""

    latency: int
    has_status: bool  # if it is programmable


def verify_rtl(
    spec: Spec,
    sources: Iterable[StrPath],
    top: str,
    *,
    plain: PlainPorts | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
    includes: Iterable[StrPath] = (),
    defines: Mapping[str, object] | None = None,
    parameters: Mapping[str, object] | None = None,
    tie: Mapping[str, int] | None = None,
) -> Report:
    """Compare any Verilog or VHDL with the golden model, on the spec's AXI ports or `plain` ones.

    `parameters` are VHDL's generics too, and `tie` holds other inputs at constants. A failure
    leaves a waveform in the current folder.
    """
    design = make_design(sources, top, includes, defines, parameters)
    chosen, design = elaborate(design, simulator)
    model = make_model(spec)
    needed = model.beats_per_input if plain else model.beats_to_cover()
    if simulator is None and (faster := _faster(spec, chosen, needed)):
        with contextlib.suppress(CompileError):
            chosen, design = faster, elaborated(design, faster)
    run, waveform = Run(None, seed, beats), Path(f"{top}-failure.vcd")
    if plain:
        ports = replace(plain, tie={**plain.tie, **(tie or {})})
        return _run_plain(model, design, ports, chosen, run, waveform)

    wanted = ["aclk", "aresetn", *(port.name for port in core_ports(make_core(spec)))]
    if missing := [name for name in wanted if name not in design.ports]:
        raise InputError(
            f"{top} lacks paraseq's ports {', '.join(missing)}. For a core without AXI ports, name "
            f"its output with --data. {port_help(design)}"
        )
    ties = checked_ties(tie or {}, design)
    if taken := set(ties) & set(wanted):
        raise InputError(f"the bench drives {taken.pop()} itself", "tie")
    report = _run_streams(model, design, None, ties, chosen, run, waveform)
    inputs = [name for name, port in design.ports.items() if port.direction == "input"]
    if undriven := [name for name in inputs if name not in (*wanted, *ties)]:
        flags = " ".join(f"--tie {name}=0" for name in undriven)
        report.notes.append(f"nothing drives {', '.join(undriven)}; to hold them, give {flags}")
    return report


def run_bench(spec: Spec, file: Path, own: OwnCore, run: Run, waveform: Path) -> Report:
    """The bench on a core that paraseq built."""
    design, model = make_design([file], spec.name), make_model(spec)
    simulator = find_simulator(run.simulator, design.is_vhdl)
    slow = model.operations() > _MOST_OPERATIONS
    faster = None if run.simulator else _faster(spec, simulator, model.beats_to_cover(), slow)
    report = _run_streams(model, design, own, {}, faster or simulator, run, waveform)
    if faster and slow and report.passed:  # only Icarus can see an X
        run = run._replace(seed=report.seed)
        short = _run_streams(model, design, own, {}, simulator, run, waveform, ["_streams"])
        return merged({"Verilator": report, "Icarus": short})
    return report


def _run_plain(
    model: Model, design: Design, ports: PlainPorts, simulator: Simulator, run: Run, waveform: Path
) -> Report:
    spec, wiring = model.spec, wire(ports, design, model)
    job = Job(dumps(spec), {}, [], None, _budget(spec, simulator, run.beats), vars(wiring))
    if ports.then and model.beats_per_input > job.budget:
        raise InputError(
            f"the frame has {model.beats_per_input:,} beats, and {job.budget:,} are simulated; "
            "raise --beats, or leave this out",
            "then",
        )
    suite = model.plain_layout(wiring.cols[0], ports.amplitude).suite
    harness = {"template": "plain.v", **plain_connections(wiring)}
    report = _run_suites(design, harness, [suite], job, simulator, run, waveform)
    if wiring.undriven:
        text = f"no flag drives {', '.join(wiring.undriven)}, so the bench gave random bits"
        if not report.passed and DESIGN_TEST not in report.tests:
            fault = next(filter(None, report.tests.values()))
            raise InputError(f"{text}, and then: {fault}\n{port_help(design, ports)}")
        report.notes.append(f"{text}. {port_help(design, ports)}")
    return report


def _run_streams(
    model: Model,
    design: Design,
    own: OwnCore | None,
    ties: dict[str, int],
    simulator: Simulator,
    run: Run,
    waveform: Path,
    suites: Sequence[str] = (),
) -> Report:
    spec, prefix = model.spec, model.input_prefix
    ports = core_ports(make_core(spec))
    widths = {port.name: port.width for port in ports}
    inputs = [port.name for port in ports if port.direction == "input"]
    harness = {
        "template": "harness.v",
        "ports": ports,
        "ties": {name: f"{design.ports[name].width}'d{value}" for name, value in ties.items()},
        "prefix": prefix,
        "in_bits": widths[f"{prefix}_tdata"],
        "out_bits": widths["m_axis_tdata"],
        "most_inputs": model.most_inputs(),
        "patience": PATIENCE,
    }
    job = Job(dumps(spec), widths, inputs, None, _budget(spec, simulator, run.beats), tie=ties)
    if own:
        job.latency, job.has_status = own
    return _run_suites(
        design, harness, suites or kind_of(spec).suites, job, simulator, run, waveform
    )


def _run_suites(
    design: Design,
    harness: dict[str, Any],
    suites: Sequence[str],
    job: Job,
    simulator: Simulator,
    run: Run,
    waveform: Path,
) -> Report:
    """Run the tests; and if one fails, run that again for its waveform.

    A Verilog design goes into a harness, which is faster. GHDL takes none, so there the same tests
    drive the design from Python.
    """
    seed, tests = some_seed(run.seed), ",".join(f"paraseq_sim.suites.{name}" for name in suites)
    job.harness = not design.is_vhdl

    def attempt(work: Path, job: Job, only: str | None = None) -> Report:
        job.write(work)
        top = design
        if job.harness:
            values = ", ".join(f".{name}({value})" for name, value in design.parameters.items())
            instance = f"{design.top} {f'#({values}) ' if values else ''}paraseq__core"
            text = render(__package__, harness["template"], instance=instance, **harness)
            (work / "harness.v").write_text(text)
            sources = (work / "harness.v", *design.sources)
            top = replace(design, sources=sources, top="paraseq__harness", parameters={})
        options = {"waves": job.waves, "only": only, "core": design.top}
        return run_tests(work, simulator, top, tests, seed, **options)

    with scratch() as work:
        report = attempt(work, job)
        job = Job.read(work)
    report.covered, report.skipped = job.covered, job.skipped
    report.notes += job.notes
    failed = [name for name, fault in report.tests.items() if fault and name != DESIGN_TEST]
    if failed:
        # The verdict stands, even if its waveform cannot be made.
        with scratch() as work, contextlib.suppress(ToolError, OSError):
            attempt(work, replace(job, waves=True), rf"\.{failed[0]}$")
            waveform.parent.mkdir(parents=True, exist_ok=True)
            report.waveform = shutil.copyfile(work / "waves.vcd", unused_path(waveform))
    return report


def _budget(spec: Spec, simulator: Simulator, asked: int | None = None) -> int:
    if asked is not None:
        return integer(asked, "beats", 1, _MOST_SAMPLES // spec.core.lanes)
    beats, samples = _BUDGETS[simulator.name]
    return min(beats, samples // spec.core.lanes)


def _faster(spec: Spec, simulator: Simulator, needed: int, slow: bool = False) -> Simulator | None:
    """Icarus starts at once; Verilator is worth its compile time if it saves sampling."""
    if simulator.name == "icarus" and (slow or needed > _budget(spec, simulator)):
        with contextlib.suppress(ToolError):
            if needed <= _budget(spec, verilator := find_simulator("verilator")):
                return verilator
    return None
