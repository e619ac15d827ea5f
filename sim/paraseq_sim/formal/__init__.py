"""The proof that a generator equals its formula: the code behind `prove`.

Start with `_prove.py`, which runs Yosys and the solver on the files that `_files.py` collects:

- `claim` writes what is proved of the core's ports. It comes from the spec alone.
- `lemmas` describes the core's registers, so that the induction step can succeed. The lemmas are
  proved too, so nobody has to trust them.
- `_netlist.py` brings those registers out as ports, where the lemmas can read them.
"""

from ._prove import Proof, prove

__all__ = ["Proof", "prove"]
