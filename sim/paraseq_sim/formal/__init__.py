"""The proof that a generator equals its formula."""

from ._prove import Proof, prove

__all__ = ["Proof", "prove"]
