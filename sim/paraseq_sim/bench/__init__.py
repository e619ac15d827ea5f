"""The standard bench: it drives any design, checks each clock, and counts the corners reached.

It runs in two processes. In the first, `_verify.py` maps the ports and starts the simulator, and
passes it a `Job` (`_job.py`). In the simulator, `_tests.py` runs each test of `suites` with a
`StandardBench`. Start with that class, in `_bench.py`. A test is made of runs:

1. A `Run` (`_run.py`, or `_triggered.py` for a trigger) turns inputs and their `_pacing.py` into
   rows (`_rows.py`), after the reset that `_lead_in.py` describes.
2. The `Player` (`_player.py`) has the harness play the rows in HDL, which is much faster than a
   Python call for each clock. It returns a trace of the ports.
3. The `Checker` (`_checker.py`) finds the beats in the trace (`_readings.py`), and compares them
   with `_expected.py` (`_findings.py`). `_rules.py` has the stream rules, and `_edges.py` follows
   a trigger.
4. `_hints.py` explains a wrong value, and `_coverage.py` says what a design that passed has met.
"""

from ._bench import StandardBench
from ._coverage import FEW, FIFO_BEATS, Corners, output_corners, pacing_corners
from ._job import Job, OwnCore, Pace
from ._pacing import FULL_RATE, Lengths, Pacing
from ._rows import LONG, Rows, joined, stall, take, take_until_sent, wait
from ._run import Fault, Run
from ._tests import bench_test, skip
from ._triggered import TriggeredRun
from ._verify import Options, run_bench, verify_rtl

__all__ = [
    "FEW",
    "FIFO_BEATS",
    "FULL_RATE",
    "LONG",
    "Corners",
    "Fault",
    "Job",
    "Lengths",
    "Options",
    "OwnCore",
    "Pace",
    "Pacing",
    "Rows",
    "Run",
    "StandardBench",
    "TriggeredRun",
    "bench_test",
    "joined",
    "output_corners",
    "pacing_corners",
    "run_bench",
    "skip",
    "stall",
    "take",
    "take_until_sent",
    "verify_rtl",
    "wait",
]
