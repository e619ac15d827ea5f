"""Finding a simulator, running cocotb on it, and reading the results."""

from ._report import Report, report_json
from ._runner import (
    CompileError,
    StrPath,
    existing,
    run_tests,
    scratch,
    simulate,
    some_seed,
    unused_path,
)
from ._simulators import Simulator, find_simulator

__all__ = [
    "CompileError",
    "Report",
    "Simulator",
    "StrPath",
    "existing",
    "find_simulator",
    "report_json",
    "run_tests",
    "scratch",
    "simulate",
    "some_seed",
    "unused_path",
]
