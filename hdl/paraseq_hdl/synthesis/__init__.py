"""Measures a core's size and clock rate, with Yosys and nextpnr: the code behind `synth`.

Start with `synthesize` in `_measure.py`. `_devices.py` describes the FPGAs and counts their cells,
`_port_registers.py` prepares a netlist for timing, and `_figures.py` holds the result.
"""

from ._figures import Figures, figure_rows
from ._measure import measure, synthesize, with_target

__all__ = ["Figures", "figure_rows", "measure", "synthesize", "with_target"]
