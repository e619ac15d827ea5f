"""Verdicts on users' files: what their numbers mean, and whether they are complementary."""

from ._check import check
from ._compare import compare, judge
from ._comparison import Judgement
from ._identify import identify_files
from ._readings import Source

__all__ = ["Judgement", "Source", "check", "compare", "identify_files", "judge"]
