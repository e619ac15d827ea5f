"""Named tables in source code, JSON and pasted text. The text is parsed, and never run."""

from ._languages import LANGUAGES, has_lists, read_source

__all__ = ["LANGUAGES", "has_lists", "read_source"]
