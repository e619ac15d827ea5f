"""Xilinx .coe files: the contents of a memory, or the coefficients of a FIR filter."""

import functools
import itertools
import re

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, WordList, line_of
from ._decimals import DecimalList
from ._pieces import without, word_pieces

_KEYS = "memory_initialization_|radix|coefdata|coefficient_width"
# What follows a ';' is a comment, unless it is the next key after a value.
_COMMENT = re.compile(rf"(?i)(?<=;)(?![ \t]*+(?:{_KEYS})).+")
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*+;.*")
_VECTOR = re.compile(
    r"(?i)(?P<key>memory_initialization_vector|coefdata)\s*=(?P<data>[^;]*+)(?P<end>;?)"
)
_STRAY = re.compile(r"(?m)^[ \t]*+([-+0-9a-fA-F.][-+0-9a-fA-F., \t]*+);? ?$")


def is_coe(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*+(memory_initialization_)?radix\s*=", text[:10_000]))


def read_coe(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return the one vector of a .coe file."""
    text = without(_COMMENT_LINE, text, ";")
    text = without(_COMMENT, text)
    radix = re.search(r"(?i)radix\s*=\s*(2|8|10|16)\s*;", text)
    vectors = list(itertools.islice(_VECTOR.finditer(text), 2))
    if not radix or len(vectors) != 1 or not vectors[0]["end"]:
        raise InputError(
            "it needs a radix (2, 10 or 16), and one memory_initialization_vector or coefdata, "
            "each ended by ';'"
        )
    key = vectors[0]["key"]
    start, end = vectors[0].span("data")
    base = int(radix[1])
    if stray := _STRAY.search(text, 0, start) or _STRAY.search(text, end):
        raise InputError(f"{brief(stray[1])} stands outside {key}; is there a ';' too many?")

    is_filter = key.lower() == "coefdata"
    has_fractions = re.compile("[.eE]").search(text, start, end)
    values: DecimalList | WordList
    if is_filter and base == 10 and has_fractions and not options.word_bits:
        values = DecimalList()
    else:
        width = re.search(r"(?i)coefficient_width\s*=\s*([1-9][0-9]{0,2})\s*;", text)
        values = WordList(base, options, int(width[1]) if width else None)
    for tokens in word_pieces(text, start, end):
        values.add(tokens, functools.partial(line_of, text=text))
    block = values.block(name)
    if is_filter and not block.kind:
        block.kind = "samples"
    return [block]
