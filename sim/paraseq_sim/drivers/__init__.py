"""Parts for cocotb tests that you write yourself: drivers, a monitor and a scoreboard.

Each part builds on the one before, so read them in this order:

1. `_scoreboard.py` compares beats with the model. It needs no simulator.
2. `_monitor.py` watches a core's ports and feeds a scoreboard. `_events.py` checks the events.
3. `_bench.py` drives the core too, and its registers through `_axi_lite.py`.
"""

from ._axi_lite import OKAY, SLVERR, AxiLite
from ._bench import Bench
from ._monitor import Monitor
from ._scoreboard import Scoreboard

__all__ = ["OKAY", "SLVERR", "AxiLite", "Bench", "Monitor", "Scoreboard"]
