"""Parts for cocotb tests that you write yourself: drivers, a monitor and a scoreboard."""

from ._axi_lite import OKAY, SLVERR, AxiLite
from ._bench import Bench
from ._monitor import Monitor
from ._scoreboard import Scoreboard

__all__ = ["OKAY", "SLVERR", "AxiLite", "Bench", "Monitor", "Scoreboard"]
