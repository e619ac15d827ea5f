"""What drives a core in cocotb and compares its output with the model."""

from ._axi_lite import OKAY, SLVERR
from ._bench import PATIENCE, Bench
from ._harness import CONTEXT, Harness, job
from ._job import MOST_INPUTS
from ._plain import PlainPorts
from ._run import run_bench, verify_rtl
from ._scoreboard import Scoreboard

__all__ = [
    "CONTEXT",
    "MOST_INPUTS",
    "OKAY",
    "PATIENCE",
    "SLVERR",
    "Bench",
    "Harness",
    "PlainPorts",
    "Scoreboard",
    "job",
    "run_bench",
    "verify_rtl",
]
