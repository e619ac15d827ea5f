"""What the readers share: their options, the blocks of numbers that they give, and words."""

from ._block import Block, check_shape, check_unpacked, chosen_names, is_iq, listed, variable_notes
from ._numbers import IMAGINARY, REAL, Numbers
from ._options import LAYOUTS, MAX_WORD_BITS, OPTIONS, VALUES, ReadOptions, shows_read_options
from ._words import Word, line_of, parse_words, read_words, split_words, words_block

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
    "check_shape",
    "check_unpacked",
    "chosen_names",
    "is_iq",
    "line_of",
    "listed",
    "parse_words",
    "read_words",
    "shows_read_options",
    "split_words",
    "variable_notes",
    "words_block",
]
