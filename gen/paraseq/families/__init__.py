"""Families of sequences: counting, searching, and finding the code of a given sequence.

Start with `_family.py`, which numbers every seed sequence of one length. `_search.py` finds the
best of them, from the samples that `_batches.py` works out many at a time. `_identify.py` goes the
other way, from sequences to a code that holds them.
"""

from ._family import Family
from ._identify import SEED_SIZES, Identity, identify
from ._search import Plan, search

__all__ = ["SEED_SIZES", "Family", "Identity", "Plan", "identify", "search"]
