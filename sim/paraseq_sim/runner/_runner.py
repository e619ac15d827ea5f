"""Runs cocotb tests on Verilog files, in a scratch folder and a process of their own."""

import contextlib
import itertools
import json
import os
import secrets
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from paraseq import InputError
from paraseq.support import ToolError
from paraseq_hdl.tools import run, tail

from ._report import Report, read_outcomes
from ._runtime_cache import MAKE_FLAGS, restore, runtime_folder, store
from ._simulators import Simulator, find_simulator

StrPath = str | os.PathLike[str]

_TIMEOUT = 1800  # seconds; only a loop without delay in the RTL comes near it
# Left in place, these would change which tests run, or how cocotb's runner reports them.
_DROPPED = ("COCOTB_", "PYTEST_CURRENT_TEST", "WAVES", "GUI", "MAKE", "MFLAGS")


class CompileError(InputError):
    """The simulator refused the Verilog."""


def simulate(
    sources: Iterable[StrPath],
    top: str,
    tests: StrPath,
    *,
    simulator: str | None = None,
    seed: int | None = None,
) -> Report:
    """Run the cocotb tests in the Python file `tests` on the module `top` of Verilog `sources`."""
    file = Path(tests).resolve()
    files = existing([*sources, file])[:-1]
    with scratch() as work:
        chosen = find_simulator(simulator)
        return run_tests(
            work, chosen, files, top, file.stem, some_seed(seed), path=str(file.parent)
        )


def some_seed(seed: int | None) -> int:
    return secrets.randbelow(1_000_000) if seed is None else seed


def existing(paths: Iterable[StrPath]) -> list[Path]:
    files = [Path(path) for path in paths]
    for file in files:
        if not file.is_file():
            raise InputError(f"{file} is not a file")
    return [file.resolve() for file in files]


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    """A temporary folder with no space in its path, under which Verilator could not build."""
    parent = "/tmp" if " " in tempfile.gettempdir() and Path("/tmp").is_dir() else None
    with tempfile.TemporaryDirectory(prefix="paraseq-", dir=parent) as folder:
        yield Path(folder).resolve()


def run_tests(
    work: Path,
    simulator: Simulator,
    sources: Sequence[Path],
    top: str,
    module: str,
    seed: int,
    **options: Any,
) -> Report:
    """Compile and run in `work`. The options are those that `_drive` reads."""
    job = {
        "simulator": simulator.name,
        "wheel": simulator.wheel and str(simulator.wheel),
        "sources": [str(source) for source in sources],
        "top": top,
        "module": module,
        "seed": seed,
    }
    (work / "job.json").write_text(json.dumps(job | options))
    env = {key: value for key, value in os.environ.items() if not key.startswith(_DROPPED)}
    runtime = None
    if simulator.name == "verilator":
        env["MAKEFLAGS"] = MAKE_FLAGS
        restore(runtime := runtime_folder(simulator, bool(options.get("waves"))), work / "sim")
    done = run([sys.executable, "-m", "paraseq_sim.runner._drive"], work, env=env, timeout=_TIMEOUT)

    def text(name: str) -> str:
        file = work / name
        return file.read_text("utf-8", errors="replace") if file.exists() else ""

    if not (work / "compiled").exists():
        errors = [line for line in text("build.log").splitlines() if "error" in line.lower()]
        quoted = tail("\n".join(errors[:8]) or text("build.log") or done.stderr)
        for k, source in enumerate(sources):
            quoted = quoted.replace(f"{work}/source{k}/", f"{source.parent}/")
        if errors and not (work / "sim" / "Vtop.mk").exists():
            raise CompileError(f"{simulator.title} cannot compile the Verilog:\n{quoted}")
        raise ToolError(f"{simulator.title} failed to build the simulation:\n{quoted}")
    if runtime:
        store(runtime, work / "sim")
    if not (junit := text("results.xml")):
        raise ToolError(
            f"{simulator.title} gave no results:\n{tail(text('sim.log') or done.stderr)}"
        )
    return Report(simulator.title, seed, read_outcomes(junit), junit=junit)


def unused_path(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{n}") for n in itertools.count(2))
    return next(p for p in itertools.chain([path], numbered) if not (p.exists() or p.is_symlink()))
