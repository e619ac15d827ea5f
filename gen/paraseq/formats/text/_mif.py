"""Intel's memory initialization files."""

import functools
import re
from dataclasses import replace

import numpy as np

from ...support import MAX_READ, InputError, brief
from ..blocks import MAX_WORD_BITS, Block, ReadOptions, WordList, line_of
from ._pieces import line_at, pieces, without
from ._readmem import read_words

_RADICES = {"BIN": 2, "OCT": 8, "DEC": 10, "UNS": 10, "HEX": 16}
_COMMENT = re.compile(r"--.*|%[^%]*%")


def is_mif(text: str) -> bool:
    head = text[:10_000].upper()
    return all(re.search(word, head) for word in (r"\bDEPTH\s*=", r"\bCONTENT\b", r"\bBEGIN\b"))


def read_mif(name: str, text: str, options: ReadOptions) -> list[Block]:
    text = without(_COMMENT, text).upper()
    if re.search("[01]", text) and not re.search(r"[^01\s]", text):  # Xilinx's files of that name
        return read_words(name, text, replace(options, radix=2))
    begin = text.find("BEGIN")
    end = text.find("END", begin)
    keys = dict(re.findall(r"\b(\w{1,20})\s*=\s*(\w{1,9})\s*;", text[: min(begin, 1 << 20)]))
    radices = [_RADICES.get(keys.get(f"{k}_RADIX", "HEX"), 0) for k in ("ADDRESS", "DATA")]
    depth, width = (int(keys[k]) if keys.get(k, "").isdecimal() else 0 for k in ("DEPTH", "WIDTH"))
    if not (all([*radices, depth, width]) and 0 <= begin < end and width <= MAX_WORD_BITS):
        raise InputError("it needs DEPTH, WIDTH, known radices, CONTENT BEGIN and END")
    if depth > MAX_READ:
        raise InputError(f"DEPTH = {depth:,} is past the limit of {MAX_READ:,} samples")

    words, written = WordList(radices[1], options, width), 0
    order = np.full(depth, -1)  # which word each address holds; a later entry overwrites
    for piece in pieces(text, ";", begin + len("BEGIN"), end):
        tokens: list[str] = []
        for entry in filter(str.strip, piece.split(";")):
            first, count, values = _entry(entry, radices[0])
            written += count
            if not values or not 0 <= first < first + count <= depth or written > 4 * depth:
                line = line_at(text, text.find(entry.strip(), begin))
                problem = "is no 'address : data' in DEPTH"
                raise InputError(f"line {line}: {brief(entry.strip())} {problem}")
            start = words.count + len(tokens)
            if count == 1:  # the usual case, kept fast
                order[first] = start
            else:
                order[first : first + count] = start + np.arange(count) % len(values)
            tokens += values
        words.add(tokens, functools.partial(line_of, text=text))
    if order.min() < 0:
        raise InputError(f"address {order.argmin()} has no data")
    return [words.block(name, order)]


def _entry(entry: str, radix: int) -> tuple[int, int, list[str]]:
    """Its first address, or -1; how many it fills; and its values, which a range repeats."""
    address, _, data = entry.partition(":")
    values = data.split()
    first, is_range, last = address.strip("[] \t\n").partition("..")
    try:
        start = int(first, radix)
        return start, int(last, radix) + 1 - start if is_range else len(values), values
    except ValueError:
        return -1, 0, values
