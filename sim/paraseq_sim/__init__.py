"""Building and verifying cores. The names below are the whole public interface."""

from .bench import Bench, PlainPorts, Scoreboard, verify_rtl
from .folders import build, verify
from .formal import Proof, prove
from .runner import Report, simulate

__all__ = [
    "Bench",
    "PlainPorts",
    "Proof",
    "Report",
    "Scoreboard",
    "build",
    "prove",
    "simulate",
    "verify",
    "verify_rtl",
]
