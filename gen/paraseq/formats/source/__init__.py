"""Named tables in source code, JSON and pasted text. The text is parsed, and never run."""

from ._languages import LANGUAGES, read_source
from ._pasted import has_lists

__all__ = ["LANGUAGES", "has_lists", "read_source"]
