"""Read named tables from source code, JSON and pasted text. The text is parsed, never run.

Since nothing runs, a table is read only if its literal is sure to be its value. One that a
statement may change, or that its declared type would cut, is refused with the line and the cause.

Start at `read_source` in `_languages.py`. It has two steps:

1. The language's subpackage (`c`, `python`, `matlab`, `verilog`, `vhdl`) finds every `Table`.
`matlab` is the simplest, and the others follow its plan.
2. `tables.choose_blocks` picks those that the user means, and turns them into blocks.
"""

from ._languages import LANGUAGES, has_lists, read_source

__all__ = ["LANGUAGES", "has_lists", "read_source"]
