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
_DROPPED_VARIABLES = ("COCOTB_", "PYTEST_CURRENT_TEST", "WAVES", "GUI", "MAKE", "MFLAGS")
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

    Parameters
    ----------
    sources
        The design's files, all Verilog or all VHDL. A `.f` file stands for those that it lists.
    top
        The name of the top module or entity.
    tests
        The Python file that holds the cocotb tests.
    simulator
        "icarus", "verilator" or "ghdl". By default VHDL runs on GHDL. Verilog runs on Icarus, or
        on Verilator if Icarus is missing or cannot handle the design.
    seed
        Repeats the random choices of an earlier run. By default a new one is drawn.
    includes
        Folders in which to look for Verilog's include files.
    defines
        Verilog macros and their values. A value of None stands for 1.
    parameters
        Values for the top's parameters, or for its generics in VHDL.
    libraries
        The files of each VHDL library other than `work`.

    Examples
    --------
    >>> import paraseq_sim
    >>> report = paraseq_sim.simulate(["ping.v"], "ping", "test_ping.py")  # doctest: +SKIP
    >>> report.passed  # doctest: +SKIP
    True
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

    if simulator:
        return attempt(first)
    return or_on_verilator(attempt, first)


def or_on_verilator(attempt: Callable[[Simulator], Report], simulator: Simulator) -> Report:
    """Return `attempt(simulator)`. If Icarus cannot handle the design, try again on Verilator.

    Icarus knows only a part of SystemVerilog, and crashes on some of the rest.
    """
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
        except CompileError as verilator_error:
            # Both refuse it. Verilator's message is the better one only if it names what is
            # missing, or if Icarus gave none.
            if isinstance(error, Crash) or "is missing" in str(verilator_error):
                raise verilator_error from None
            raise error from None
        trouble = "cannot compile" if isinstance(error, CompileError) else "crashed on"
        report.notes.insert(0, f"{simulator.title} {trouble} the design, so Verilator ran it")
        return report


def some_seed(seed: int | None) -> int:
    """Return `seed`, or a random one if it is None."""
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
    """Compile the design in `work`, and run the cocotb tests of `module` on it.

    `data_of` is the design whose data files are needed, if `design` is a harness around it.
    The `options` are listed at the top of `_drive.py`.
    """
    folder = simulation_folder(work)
    job = {
        "simulator": simulator.name,
        "wheel": str(simulator.wheel) if simulator.wheel else None,
        "sources": [str(source) for source in design.sources],
        "top": design.top,
        "includes": [str(include) for include in design.includes],
        "defines": dict(design.defines),
        "parameters": dict(design.parameters),
        "vhdl_flags": design.vhdl_flags,
        "vhdl_library": design.vhdl_library,
        "module": module,
        "seed": seed,
        "folder": str(folder),
        "again": AGAIN,
    }
    copy_data_files(data_of or design, work)
    if design.is_vhdl:
        import_libraries(design, work)
    (work / "job.json").write_text(json.dumps(job | options))

    env = {k: v for k, v in os.environ.items() if not k.startswith(_DROPPED_VARIABLES)}
    cache = None
    if simulator.name == "verilator":
        env["MAKEFLAGS"] = MAKE_FLAGS
        cache = runtime_folder(simulator, bool(options.get("waves")))
        restore(cache, folder)
    _log.info("Simulating on %s", simulator.title)
    # As a script, it need not import this package.
    drive = str(Path(__file__).with_name("_drive.py"))
    done = run([sys.executable, "-P", drive], work, env=env, timeout=_TIMEOUT)

    _check_the_build(work, simulator, design, done.stderr)
    if cache:
        store(cache, folder)
    return _read_report(work, simulator, design, seed, done.stderr)


def _check_the_build(work: Path, simulator: Simulator, design: Design, stderr: str) -> None:
    """Raise CompileError if the design was refused, and Crash if the build failed otherwise."""
    log = _with_users_paths(_text(work / "build.log"), work, design)
    if re.search(_FATAL_WARNINGS, log):
        raise compile_error(simulator, log)
    if (work / "compiled").exists():
        return
    # Once Verilator has written its makefile, an error is the C++ compiler's.
    has_makefile = (simulation_folder(work) / "Vtop.mk").exists()
    if re.search(r"(?i)error|sorry|:\d+:\d+:", log) and not has_makefile:
        raise compile_error(simulator, log)
    raise Crash(f"{simulator.title} failed to build the simulation:\n{tail(log or stderr)}")


def _read_report(
    work: Path, simulator: Simulator, design: Design, seed: int, stderr: str
) -> Report:
    """Return the report of the simulations in `work`, from their results and their logs."""
    build_log = _with_users_paths(_text(work / "build.log"), work, design)
    log = _with_users_paths(_simulation_log(work), work, design)
    result_files = sorted(work.glob("results*.xml"))
    results = [_with_users_paths(_text(file), work, design) for file in result_files]
    simulations = len(list(work.glob("sim*.log")))
    each_has_results = simulations > 0 and len(results) == simulations

    junit = joined_results(results) if each_has_results else ""
    if failure := design_failure(build_log + log):
        junit = with_failure(junit, DESIGN_TEST, failure)
    if not junit:
        if design.is_vhdl and ":error: " in log:  # GHDL elaborates as the simulation starts
            raise compile_error(simulator, log)
        raise Crash(f"{simulator.title} gave no results:\n{tail(log or stderr)}")

    report = Report(simulator.title, seed, read_outcomes(junit), junit=junit)
    has_failed = any(fault not in (None, SKIPPED) for fault in report.tests.values())
    if has_failed and (unread := unread_file(log)):
        raise InputError(unread)
    if simulator.name == "verilator":
        report.notes.append("Verilator has no X; its registers started at random values instead")
    return report


def _with_users_paths(log: str, work: Path, design: Design) -> str:
    """Replace the links through which `_drive.py` reaches the sources with the real folders."""
    for k, source in enumerate(design.sources):
        log = log.replace(f"{work}/source{k}/", f"{source.parent}/")
    return log


def _text(file: Path) -> str:
    return file.read_text("utf-8", errors="replace") if file.exists() else ""


def _simulation_log(work: Path) -> str:
    return "".join(map(_text, sorted(work.glob("sim*.log"))))
