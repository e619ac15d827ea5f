"""Runs the standard bench on any Verilog."""

import contextlib
import dataclasses
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from paraseq import InputError, Spec, dumps
from paraseq.support import ToolError, integer
from paraseq_hdl.cores import core_ports, make_core
from paraseq_hdl.tools import render

from ..models import GeneratorModel, kind_of, make_model
from ..runner import (
    Report,
    Simulator,
    StrPath,
    existing,
    find_simulator,
    run_tests,
    scratch,
    some_seed,
    unused_path,
)
from ._bench import PATIENCE
from ._job import MOST_INPUTS, Job
from ._plain import PlainPorts, checked_identifier

# Beats and samples that each simulator checks in several seconds.
_BUDGETS = {"icarus": (1 << 17, 1 << 19), "verilator": (1 << 22, 1 << 24)}
_MOST_SAMPLES = 1 << 26


def verify_rtl(
    spec: Spec,
    sources: Iterable[StrPath],
    top: str,
    *,
    plain: PlainPorts | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
) -> Report:
    """Compare any Verilog with the golden model: with the spec's AXI ports, or `plain` ones.

    A failure leaves a waveform in the current folder.
    """
    files, top = existing(sources), checked_identifier(top, "top")
    if plain is None:
        return run_bench(spec, files, top, None, Path(), simulator, seed, beats)
    if not isinstance(make_model(spec), GeneratorModel):
        raise InputError("plain ports are for generators; a correlator needs paraseq's", "data")
    spec.code.member(plain.row, plain.col, 0, 0)
    chosen = _choose(spec, simulator, spec.frame_length // spec.core.lanes)
    harness = render(__package__, "plain.v", top=top, ports=plain, patience=PATIENCE)
    ports = vars(plain) | {"tie": dict(plain.tie)}
    job = Job(dumps(spec), {}, [], None, _budget(spec, chosen, beats), ports)
    waveform = Path(f"{top}-failure.vcd")
    return run_harness(harness, files, top, ["_plain"], job, chosen, some_seed(seed), waveform)


def run_bench(
    spec: Spec,
    sources: Sequence[Path],
    top: str,
    latency: int | None,
    waves_folder: Path,
    simulator: str | None,
    seed: int | None,
    beats: int | None,
) -> Report:
    model, members = make_model(spec), 1 if spec.schedule else spec.code.size**2
    chosen = _choose(spec, simulator, members * model.beats_per_input)
    ports, prefix = core_ports(make_core(spec)), model.input_prefix
    widths = {port.name: port.width for port in ports}
    inputs = [port.name for port in ports if port.direction == "input"]
    harness = render(
        __package__,
        "harness.v",
        top=top,
        ports=ports,
        prefix=prefix,
        in_bits=widths[f"{prefix}_tdata"],
        out_bits=widths["m_axis_tdata"],
        most_inputs=MOST_INPUTS,
        patience=PATIENCE,
    )
    job = Job(dumps(spec), widths, inputs, latency, _budget(spec, chosen, beats))
    modules = ["_streams", *kind_of(spec).suites]
    waveform = waves_folder / f"{top}-failure.vcd"
    return run_harness(harness, sources, top, modules, job, chosen, some_seed(seed), waveform)


def run_harness(
    harness: str,
    sources: Sequence[Path],
    top: str,
    modules: Sequence[str],
    job: Job,
    simulator: Simulator,
    seed: int,
    waveform: Path,
) -> Report:
    """Run the tests; and if one fails, run that again for its waveform."""

    def attempt(work: Path, job: Job, only: str | None = None) -> Report:
        (work / "harness.v").write_text(harness)
        job.write(work)
        files, tests = (
            [work / "harness.v", *sources],
            ",".join(f"paraseq_sim.suites.{m}" for m in modules),
        )
        options = {"waves": job.waves, "only": only, "core": top}
        return run_tests(work, simulator, files, "paraseq__harness", tests, seed, **options)

    with scratch() as work:
        report = attempt(work, job)
        job = Job.read(work)
    report.covered, report.skipped = job.covered, job.skipped
    if failed := next((name for name, fault in report.tests.items() if fault is not None), None):
        # The verdict stands, even if its waveform cannot be made.
        with scratch() as work, contextlib.suppress(ToolError, OSError):
            attempt(work, dataclasses.replace(job, waves=True), rf"\.{failed}$")
            waveform.parent.mkdir(parents=True, exist_ok=True)
            report.waveform = shutil.copyfile(work / "waves.vcd", unused_path(waveform))
    return report


def _budget(spec: Spec, simulator: Simulator, asked: int | None = None) -> int:
    if asked is not None:
        return integer(asked, "beats", 1, _MOST_SAMPLES // spec.core.lanes)
    beats, samples = _BUDGETS[simulator.name]
    return min(beats, samples // spec.core.lanes)


def _choose(spec: Spec, name: str | None, needed: int) -> Simulator:
    """Icarus starts at once; Verilator is worth its compile time if it saves sampling."""
    simulator = find_simulator(name)
    if name is None and needed > _budget(spec, simulator):
        with contextlib.suppress(ToolError):
            if needed <= _budget(spec, faster := find_simulator("verilator")):
                return faster
    return simulator
