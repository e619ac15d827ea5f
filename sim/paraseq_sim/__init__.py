"""Verification of emitted Verilog. The names below are the whole public interface."""

from ._bench import Bench
from ._report import Report
from ._runner import simulate
from ._scoreboard import Scoreboard
from ._verify import verify

__all__ = ["Bench", "Report", "Scoreboard", "simulate", "verify"]
