"""The lemmas of each format of folder, which make the claim inductive.

The claim speaks only of ports, so an induction step could start from a state that the core never
reaches. The lemmas rule those states out: they tie the core's registers to a cycle-exact model.

Start with `Insides` in `_insides.py`, which holds what the templates need to know of a core.
`_formats.py` chooses the module that fills it in, and `_format3.py` is the one for today's cores.

A stored folder must always prove, so nothing here imports the blocks that cores are made of.
"""

from ._formats import insides_of, lemmas_text
from ._insides import Insides

__all__ = ["Insides", "insides_of", "lemmas_text"]
