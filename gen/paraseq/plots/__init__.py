"""Pictures of specs and captures, and a code's formula as a notebook shows it.

Start with `_plot.py`, which chooses one of three figures:

- `_chips.py`: a row of a code, at one sample a chip.
- `_played.py`: a row as a core plays it, with its carrier or its burst of pulses.
- `_schedule.py`: the waveform of a schedule.

They share the panels in `_panels.py`. `_capture.py` draws what `compare` found in a capture,
`_responses.py` draws what `detect` found, and `_latex.py` writes the formula.
matplotlib is optional, so it is imported only to make a figure.
"""

from ._capture import capture_figure
from ._chips import figure
from ._latex import code_latex
from ._played import played_figure
from ._plot import plot
from ._responses import Response, response_figure

__all__ = [
    "Response",
    "capture_figure",
    "code_latex",
    "figure",
    "played_figure",
    "plot",
    "response_figure",
]
