"""Runs outside programs, and fills templates. `paraseq_sim` uses these too.

Start with `_process.py`, whose `run` starts any program with a time limit. `_yowasp.py` finds Yosys
and nextpnr, and `_templates.py` fills the Jinja templates.
"""

from ._process import run, tail
from ._templates import render
from ._yowasp import call, command

__all__ = ["call", "command", "render", "run", "tail"]
