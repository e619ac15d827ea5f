"""Runs cocotb tests on a design, in a scratch folder and a process of their own."""

import json
import logging
import os
import re
import secrets
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from paraseq.support import ToolError
from paraseq_hdl.tools import run, tail

from ._design import Design, StrPath, existing, make_design
from ._elaborate import elaborate
from ._messages import DESIGN_TEST, compile_error, design_failure
from ._paths import scratch
from ._report import Report, read_outcomes, with_failure
from ._runtime_cache import MAKE_FLAGS, restore, runtime_folder, store
from ._simulators import Simulator

_log = logging.getLogger(__name__)
_TIMEOUT = 1800  # seconds; only a loop without delay in the RTL comes near it
# Left in place, these would change which tests run, or how cocotb's runner reports them.
_DROPPED = ("COCOTB_", "PYTEST_CURRENT_TEST", "WAVES", "GUI", "MAKE", "MFLAGS")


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
) -> Report:
    """Run the cocotb tests in the Python file `tests` on `top`, in Verilog or VHDL `sources`."""
    (file,) = existing([tests])
    chosen, design = elaborate(make_design(sources, top, includes, defines, parameters), simulator)
    with scratch() as work:
        return run_tests(work, chosen, design, file.stem, some_seed(seed), path=str(file.parent))


def some_seed(seed: int | None) -> int:
    return secrets.randbelow(1_000_000) if seed is None else seed


def run_tests(
    work: Path,
    simulator: Simulator,
    design: Design,
    module: str,
    seed: int,
    **options: Any,
) -> Report:
    """Compile and run in `work`. The options are those that `_drive` reads."""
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
    }
    (work / "job.json").write_text(json.dumps(job | options))
    env = {key: value for key, value in os.environ.items() if not key.startswith(_DROPPED)}
    runtime = None
    if simulator.name == "verilator":
        env["MAKEFLAGS"] = MAKE_FLAGS
        restore(runtime := runtime_folder(simulator, bool(options.get("waves"))), work / "sim")
    _log.info("Simulating %s on %s", design.sources[-1].name, simulator.title)
    # As a script, it need not import this package.
    drive = str(Path(__file__).with_name("_drive.py"))
    done = run([sys.executable, "-P", drive], work, env=env, timeout=_TIMEOUT)

    def text(name: str) -> str:
        file = work / name
        log = file.read_text("utf-8", errors="replace") if file.exists() else ""
        for k, source in enumerate(design.sources):
            log = log.replace(f"{work}/source{k}/", f"{source.parent}/")
        return log

    if not (work / "compiled").exists():
        log = text("build.log")
        if re.search(r"(?i)error|:\d+:\d+:", log) and not (work / "sim" / "Vtop.mk").exists():
            raise compile_error(simulator, log)
        raise ToolError(
            f"{simulator.title} failed to build the simulation:\n{tail(log or done.stderr)}"
        )
    if runtime:
        store(runtime, work / "sim")
    junit, log = text("results.xml"), text("sim.log")
    if failure := design_failure(text("build.log") + log):
        junit = with_failure(junit, DESIGN_TEST, failure)
    if not junit:
        raise ToolError(f"{simulator.title} gave no results:\n{tail(log or done.stderr)}")
    report = Report(simulator.title, seed, read_outcomes(junit), junit=junit)
    if simulator.name == "verilator":
        report.notes.append("Verilator has no X; its registers started at random values instead")
    return report
