"""Xilinx .coe files: the contents of a memory, or the coefficients of a FIR filter."""

import re

import numpy as np

from ..support import InputError, brief
from .blocks import Block, Numbers, ReadOptions, line_of, parse_words, split_words, words_block


def read_coe(name: str, text: str, options: ReadOptions) -> list[Block]:
    text = re.sub(r"(?m);.*", ";", re.sub(r"(?m)^[ \t]*;.*", ";", _one_key_a_line(text)))
    radix = re.search(r"(?i)radix\s*=\s*(2|8|10|16)\s*;", text)
    vectors = re.findall(r"(?i)(memory_initialization_vector|coefdata)\s*=([^;]*);", text + "\n")
    if not radix or len(vectors) != 1:
        raise InputError(
            "it needs a radix (2, 10 or 16), and one memory_initialization_vector or coefdata, "
            "each ended by ';'"
        )
    (key, body), base = vectors[0], int(radix[1])
    if stray := re.search(
        r"(?m)^[ \t]*([-+0-9a-fA-F.][-+0-9a-fA-F., \t]*);?$", text.replace(body, "", 1)
    ):
        raise InputError(f"{brief(stray[1])} stands outside {key}; is there a ';' too many?")
    tokens, is_filter = split_words(body), key.lower() == "coefdata"
    if is_filter and base == 10 and not options.word_bits and re.search("[.eE]", body):
        values = list(map(Numbers().__getitem__, tokens))
        if None in values:
            bad = tokens[values.index(None)]
            raise InputError(f"{line_of(bad, text)}{brief(bad)} is not a number")
        return [Block(name, np.array(values), kind="samples")]
    width = re.search(r"(?i)coefficient_width\s*=\s*([1-9][0-9]{0,2})\s*;", text)
    block = words_block(name, parse_words(tokens, base, text), options, width and int(width[1]))
    block.kind = block.kind or ("samples" if is_filter else None)
    return [block]


def _one_key_a_line(text: str) -> str:
    """What follows a ';' is a comment, unless it is another key."""
    keys = "memory_initialization_|radix|coefdata|coefficient_width"
    return re.sub(rf"(?im)(?<=\w)[ \t]*;[ \t]*(?={keys})", ";\n", text)
