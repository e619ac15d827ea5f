"""What all readers share: their options, the blocks of numbers that they return, and words.

Start with `Block` in `_block.py`, and `ReadOptions` in `_options.py`. `_words.py` turns a memory's
words into a block, and `_word_list.py` does that for a long text, a piece at a time.
"""

from ._block import (
    TOO_MANY_SAMPLES,
    Block,
    check_count,
    check_shape,
    check_unpacked,
    chosen_names,
    is_iq,
    listed,
    listed_shapes,
    long_axes,
    variable_notes,
)
from ._numbers import IMAGINARY, REAL, Numbers
from ._options import LAYOUTS, MAX_WORD_BITS, OPTIONS, VALUES, ReadOptions, shows_read_options
from ._word_list import WordList
from ._words import (
    UNKNOWN_BITS,
    Word,
    as_words,
    is_unknown,
    line_of,
    parse_word,
    unsigned_words,
    words_block,
)

__all__ = [
    "IMAGINARY",
    "LAYOUTS",
    "MAX_WORD_BITS",
    "OPTIONS",
    "REAL",
    "TOO_MANY_SAMPLES",
    "UNKNOWN_BITS",
    "VALUES",
    "Block",
    "Numbers",
    "ReadOptions",
    "Word",
    "WordList",
    "as_words",
    "check_count",
    "check_shape",
    "check_unpacked",
    "chosen_names",
    "is_iq",
    "is_unknown",
    "line_of",
    "listed",
    "listed_shapes",
    "long_axes",
    "parse_word",
    "shows_read_options",
    "unsigned_words",
    "variable_notes",
    "words_block",
]
