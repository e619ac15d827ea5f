"""Finding a simulator, running cocotb on it, and reading the results."""

from ._design import CompileError, Design, StrPath, checked_identifier, make_design
from ._elaborate import elaborate, elaborated
from ._messages import DESIGN_TEST
from ._paths import scratch, unused_path
from ._report import Report, merged, report_json
from ._runner import run_tests, simulate, some_seed
from ._simulators import Simulator, find_simulator

__all__ = [
    "DESIGN_TEST",
    "CompileError",
    "Design",
    "Report",
    "Simulator",
    "StrPath",
    "checked_identifier",
    "elaborate",
    "elaborated",
    "find_simulator",
    "make_design",
    "merged",
    "report_json",
    "run_tests",
    "scratch",
    "simulate",
    "some_seed",
    "unused_path",
]
