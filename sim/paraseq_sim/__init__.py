"""Building and verifying cores. The names below are the whole public interface.

Start with the subpackage of the job that interests you:

- `folders`: `build` writes a core's files, and `verify` simulates them.
- `bench`: the standard bench behind `verify` and `verify_rtl`. Its cocotb tests are in `suites`,
  and `ports` connects it to a design.
- `drivers`: `Bench`, `Monitor` and `Scoreboard`, the parts for cocotb tests of your own.
- `formal`: `prove`, which shows by induction that a generator equals its formula.

Two more serve these. `models` says what a core must give, and `runner` runs the simulators.
"""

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
