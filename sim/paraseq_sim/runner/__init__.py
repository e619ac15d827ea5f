"""Finding a simulator, running cocotb on it, and reading the results.

Start with `simulate` in `_runner.py`. It goes through these steps:

1. `_design.py` checks the user's files and options, and `_file_lists.py` reads `.f` files.
2. `_simulators.py` finds Icarus, Verilator or GHDL. `_ghdl.py` puts VHDL into libraries.
3. `_data_files.py` copies what the design reads into a scratch folder from `_paths.py`. It finds
   the names in the preprocessed source, which `_text.py` makes.
4. `_drive.py` compiles and simulates in a child process. `_runtime_cache.py` speeds up Verilator.
5. `_messages.py` reads the logs, and `_report.py` holds the result.
"""

from ._data_files import copy_data_files, simulation_folder
from ._design import CompileError, Design, StrPath, make_design
from ._ghdl import analysed, ghdl
from ._messages import DESIGN_TEST
from ._paths import scratch, unused_path
from ._report import SKIPPED, Report, merged, report_json, with_failure
from ._runner import AGAIN, or_on_verilator, run_tests, simulate, some_seed
from ._simulators import Simulator, find_simulator
from ._text import compiled_text, parse_verilog

__all__ = [
    "AGAIN",
    "DESIGN_TEST",
    "SKIPPED",
    "CompileError",
    "Design",
    "Report",
    "Simulator",
    "StrPath",
    "analysed",
    "compiled_text",
    "copy_data_files",
    "find_simulator",
    "ghdl",
    "make_design",
    "merged",
    "or_on_verilator",
    "parse_verilog",
    "report_json",
    "run_tests",
    "scratch",
    "simulate",
    "simulation_folder",
    "some_seed",
    "unused_path",
    "with_failure",
]
