"""Runs cocotb tests on a design, in a scratch folder and a process of their own."""

import json
import logging
import os
import re
import secrets
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from paraseq import InputError
from paraseq.support import ToolError
from paraseq_hdl.tools import run, tail

from ._data_files import copy_data_files, simulation_folder
from ._design import CompileError, Design, StrPath, existing, make_design
from ._ghdl import analysed, import_libraries
from ._messages import (
    DESIGN_TEST,
    compile_error,
    design_failure,
    unread_file,
    without_cocotbs_own_lines,
)
from ._paths import scratch
from ._report import SKIPPED, Report, joined_results, read_outcomes, with_failure
from ._runtime_cache import MAKE_FLAGS, restore, runtime_folder, store
from ._simulators import Simulator, find_simulator

_log = logging.getLogger(__name__)
_TIMEOUT = 1800  # seconds; only a loop without delay in the RTL comes near it
# Left in place, these would change which tests run, or how cocotb's runner reports them.
_DROPPED = ("COCOTB_", "PYTEST_CURRENT_TEST", "WAVES", "GUI", "MAKE", "MFLAGS")
# Icarus only warns of these.
_FATAL_WARNINGS = r"Include file .* not found|parameter \w+ not found"
AGAIN = "paraseq_again"  # the file with which tests ask for one more simulation


class Crash(ToolError):
    """The simulator gave up, and blamed nothing in the design."""


def simulate(
    sources: Iterable[StrPath],
    top: str,
    tests: StrPath,
    *,
    simulator: str | None = None,
    seed: int | None = None,
    includes: Iterable[StrPath] = (),
    defines: Mapping[str, object] | None = None,
    parameters: Mapping[str, object] | None = None,
    libraries: Mapping[str, StrPath | Iterable[StrPath]] | None = None,
) -> Report:
    """Run the cocotb tests in the Python file `tests` on `top`, in Verilog or VHDL `sources`.

    What the tests and the design print goes to stdout when the simulation has ended.
    """
    (file,) = existing([tests])
    design = make_design(sources, top, includes, defines, parameters, libraries)
    first = find_simulator(simulator, design.is_vhdl)
    if design.is_vhdl:
        with scratch() as work:
            copy_data_files(design, work)
            design = analysed(design, work)

    def attempt(chosen: Simulator) -> Report:
        with scratch() as work:
            report = run_tests(
                work, chosen, design, file.stem, some_seed(seed), path=str(file.parent)
            )
            print(without_cocotbs_own_lines(_simulation_log(work)), end="")
            return report

    return attempt(first) if simulator else or_on_verilator(attempt, first)


def or_on_verilator(attempt: Callable[[Simulator], Report], simulator: Simulator) -> Report:
    """Icarus knows only a part of SystemVerilog, and crashes on some of the rest."""
    try:
        return attempt(simulator)
    except (CompileError, Crash) as error:
        if simulator.name != "icarus":
            raise
        try:
            verilator = find_simulator("verilator")
        except ToolError:
            raise error from None
        try:
            report = attempt(verilator)
        except CompileError as other:
            blames_the_design = isinstance(error, CompileError) and "is missing" not in str(other)
            raise (error if blames_the_design else other) from None
        trouble = "cannot compile" if isinstance(error, CompileError) else "crashed on"
        report.notes.insert(0, f"{simulator.title} {trouble} the design, so Verilator ran it")
        return report


def some_seed(seed: int | None) -> int:
    return secrets.randbelow(1_000_000) if seed is None else seed


def run_tests(
    work: Path,
    simulator: Simulator,
    design: Design,
    module: str,
    seed: int,
    data_of: Design | None = None,
    **options: Any,
) -> Report:
    """Compile and run in `work`. The options are those that `_drive` reads.

    `data_of` is the design whose data files are needed, if `design` is a harness around it.
    """
    job = {
        "simulator": simulator.name,
        "wheel": simulator.wheel and str(simulator.wheel),
        "sources": [str(source) for source in design.sources],
        "top": design.top,
        "includes": [str(folder) for folder in design.includes],
        "defines": dict(design.defines),
        "parameters": dict(design.parameters),
        "vhdl_flags": design.vhdl_flags,
        "vhdl_library": design.vhdl_library,
        "module": module,
        "seed": seed,
        "folder": str(folder := simulation_folder(work)),
        "again": AGAIN,
    }
    copy_data_files(data_of or design, work)
    if design.is_vhdl:
        import_libraries(design, work)
    (work / "job.json").write_text(json.dumps(job | options))
    env = {key: value for key, value in os.environ.items() if not key.startswith(_DROPPED)}
    runtime = None
    if simulator.name == "verilator":
        env["MAKEFLAGS"] = MAKE_FLAGS
        restore(runtime := runtime_folder(simulator, bool(options.get("waves"))), folder)
    _log.info("Simulating on %s", simulator.title)
    # As a script, it need not import this package.
    drive = str(Path(__file__).with_name("_drive.py"))
    done = run([sys.executable, "-P", drive], work, env=env, timeout=_TIMEOUT)

    def with_own_paths(log: str) -> str:
        for k, source in enumerate(design.sources):
            log = log.replace(f"{work}/source{k}/", f"{source.parent}/")
        return log

    build_log = with_own_paths(_text(work / "build.log"))
    if re.search(_FATAL_WARNINGS, build_log):
        raise compile_error(simulator, build_log)
    if not (work / "compiled").exists():
        if re.search(r"(?i)error|sorry|:\d+:\d+:", build_log) and not (folder / "Vtop.mk").exists():
            raise compile_error(simulator, build_log)
        raise Crash(
            f"{simulator.title} failed to build the simulation:\n{tail(build_log or done.stderr)}"
        )
    if runtime:
        store(runtime, folder)

    log = with_own_paths(_simulation_log(work))
    results = [with_own_paths(_text(file)) for file in sorted(work.glob("results*.xml"))]
    complete = len(results) == len(list(work.glob("sim*.log"))) > 0
    junit = joined_results(results) if complete else ""
    if failure := design_failure(build_log + log):
        junit = with_failure(junit, DESIGN_TEST, failure)
    report = Report(simulator.title, seed, read_outcomes(junit) if junit else {}, junit=junit)
    if set(report.tests.values()) - {None, SKIPPED} and (unread := unread_file(log)):
        raise InputError(unread)
    if not junit:
        if design.is_vhdl and re.search(r"(?m):error: ", log):  # it elaborates as it starts
            raise compile_error(simulator, log)
        raise Crash(f"{simulator.title} gave no results:\n{tail(log or done.stderr)}")
    if simulator.name == "verilator":
        report.notes.append("Verilator has no X; its registers started at random values instead")
    return report


def _text(file: Path) -> str:
    return file.read_text("utf-8", errors="replace") if file.exists() else ""


def _simulation_log(work: Path) -> str:
    return "".join(map(_text, sorted(work.glob("sim*.log"))))
