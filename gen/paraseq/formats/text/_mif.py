"""Intel's memory initialization files."""

import functools
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...support import MAX_READ, InputError, brief
from ..blocks import MAX_WORD_BITS, Block, ReadOptions, WordList, line_of
from ._pieces import line_at, pieces, without
from ._readmem import read_words

_RADICES = {"BIN": 2, "OCT": 8, "DEC": 10, "UNS": 10, "HEX": 16}
_INCOMPLETE = "it needs DEPTH, WIDTH, known radices, CONTENT BEGIN and END"
_COMMENT = re.compile(r"--.*|%[^%]*%")


def is_mif(text: str) -> bool:
    head = text[:10_000].upper()
    return all(re.search(word, head) for word in (r"\bDEPTH\s*=", r"\bCONTENT\b", r"\bBEGIN\b"))


class _Settings(NamedTuple):
    depth: int
    width: int
    address_radix: int
    data_radix: int


def read_mif(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return the words of a .mif file, in the order of their addresses."""
    text = without(_COMMENT, text).upper()
    if re.search("[01]", text) and not re.search(r"[^01\s]", text):  # Xilinx's files of that name
        return read_words(name, text, replace(options, radix=2))
    begin = text.find("BEGIN")
    end = text.find("END", begin)
    if not 0 <= begin < end:
        raise InputError(_INCOMPLETE)
    settings = _settings(text[: min(begin, 1 << 20)])
    depth = settings.depth

    words = WordList(settings.data_radix, options, settings.width)
    written = 0
    order = np.full(depth, -1)  # which word each address holds; a later entry overwrites
    for piece in pieces(text, ";", begin + len("BEGIN"), end):
        tokens: list[str] = []
        for entry in filter(str.strip, piece.split(";")):
            first, count, values = _entry(entry, settings.address_radix)
            written += count
            is_within_depth = first >= 0 and count > 0 and first + count <= depth
            if not values or not is_within_depth or written > 4 * depth:
                line = line_at(text, text.find(entry.strip(), begin))
                problem = "is not an 'address : data' within DEPTH; correct the entry, or DEPTH"
                raise InputError(f"line {line}: {brief(entry.strip())} {problem}")
            start = words.count + len(tokens)
            if count == 1:  # the usual case, kept fast
                order[first] = start
            else:
                order[first : first + count] = start + np.arange(count) % len(values)
            tokens += values
        words.add(tokens, functools.partial(line_of, text=text))
    if order.min() < 0:
        raise InputError(f"address {order.argmin()} has no data; fill it, or lower DEPTH")
    return [words.block(name, order)]


def _settings(head: str) -> _Settings:
    """Return what the lines before BEGIN say."""
    keys = dict(re.findall(r"\b(\w{1,20})\s*=\s*(\w{1,9})\s*;", head))

    def size(key: str) -> int:
        return int(keys[key]) if keys.get(key, "").isdecimal() else 0

    def radix(key: str) -> int:
        return _RADICES.get(keys.get(key, "HEX"), 0)

    settings = _Settings(size("DEPTH"), size("WIDTH"), radix("ADDRESS_RADIX"), radix("DATA_RADIX"))
    if 0 in settings or settings.width > MAX_WORD_BITS:
        raise InputError(_INCOMPLETE)
    if settings.depth > MAX_READ:
        raise InputError(f"DEPTH = {settings.depth:,} is past the limit of {MAX_READ:,} samples")
    return settings


def _entry(entry: str, radix: int) -> tuple[int, int, list[str]]:
    """Return an entry's first address, how many addresses it fills, and its values.

    A range of addresses repeats the values. The address is -1 if it cannot be read.
    """
    address, _, data = entry.partition(":")
    values = data.split()
    first, is_range, last = address.strip("[] \t\n").partition("..")
    try:
        start = int(first, radix)
        count = int(last, radix) + 1 - start if is_range else len(values)
    except ValueError:
        return -1, 0, values
    return start, count, values
