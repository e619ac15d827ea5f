"""Verification of emitted Verilog. The names below are the whole public interface."""

from ._bench import Bench
from ._plain import PlainPorts
from ._prove import Proof, prove
from ._report import Report
from ._runner import simulate
from ._scoreboard import Scoreboard
from ._verify import verify, verify_rtl

__all__ = [
    "Bench",
    "PlainPorts",
    "Proof",
    "Report",
    "Scoreboard",
    "prove",
    "simulate",
    "verify",
    "verify_rtl",
]
