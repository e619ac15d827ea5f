"""Verdicts on users' files: what their numbers mean, and whether they are complementary."""

from ._check import check
from ._identify import identify_files
from ._readings import Hints, Source

__all__ = ["Hints", "Source", "check", "identify_files"]
