"""What drives a core in cocotb and compares its output with the model."""

from ._axi_lite import OKAY, SLVERR
from ._beats import beat_clocks, enables, fault_text, first_fault, fitting_latency
from ._bench import PATIENCE, Bench
from ._harness import Harness, job, job_spec
from ._plain import PlainPorts
from ._player import CHECK_THE_RESET, MOST_CLOCKS, UNKNOWN, Player, Trace
from ._run import OwnCore, Run, run_bench, verify_rtl
from ._scoreboard import Scoreboard

__all__ = [
    "CHECK_THE_RESET",
    "MOST_CLOCKS",
    "OKAY",
    "PATIENCE",
    "SLVERR",
    "UNKNOWN",
    "Bench",
    "Harness",
    "OwnCore",
    "PlainPorts",
    "Player",
    "Run",
    "Scoreboard",
    "Trace",
    "beat_clocks",
    "enables",
    "fault_text",
    "first_fault",
    "fitting_latency",
    "job",
    "job_spec",
    "run_bench",
    "verify_rtl",
]
