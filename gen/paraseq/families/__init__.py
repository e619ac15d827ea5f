"""Families of sequences: counting, searching, and finding the code of a given sequence."""

from ._family import Family
from ._identify import SEED_SIZES, Identity, identify
from ._search import Plan, search

__all__ = ["SEED_SIZES", "Family", "Identity", "Plan", "identify", "search"]
