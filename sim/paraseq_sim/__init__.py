"""Building and verifying cores. The names below are the whole public interface."""

from .bench import verify_rtl
from .drivers import Bench, Monitor, Scoreboard
from .folders import build, verify
from .formal import Proof, prove
from .ports import PlainPorts
from .runner import Report, simulate

__all__ = [
    "Bench",
    "Monitor",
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
