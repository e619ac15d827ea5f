"""What is proved: the claim on a generator's ports, and its formula. Both come from the spec.

Start with `templates/claim.v.j2`, which is the claim itself, and then `_texts.py`, which fills it
in. `_frame.py` names the fields of a command and of a position in a frame. `_formula.py` writes a
code's f(row, col, t) as Verilog, and `_programmable_formula.py` does so for a programmable core.
`_samples.py` turns that phase into a sample.
"""

from ._frame import Field, Frame
from ._texts import claim_text, flip_flops, formula_text

__all__ = ["Field", "Frame", "claim_text", "flip_flops", "formula_text"]
