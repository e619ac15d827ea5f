"""What the readers share: their options, the blocks of numbers that they give, and words."""

from ._block import (
    Block,
    check_count,
    check_shape,
    check_unpacked,
    chosen_names,
    is_iq,
    listed,
    variable_notes,
)
from ._numbers import IMAGINARY, REAL, Numbers
from ._options import LAYOUTS, MAX_WORD_BITS, OPTIONS, VALUES, ReadOptions, shows_read_options
from ._word_list import WordList
from ._words import (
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
    "parse_word",
    "shows_read_options",
    "unsigned_words",
    "variable_notes",
    "words_block",
]
