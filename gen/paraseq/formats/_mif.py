"""Intel's memory initialization files."""

import re
from dataclasses import replace

from ..support import MAX_READ, InputError, brief
from .blocks import MAX_WORD_BITS, Block, ReadOptions, parse_words, read_words, words_block

_RADICES = {"BIN": 2, "OCT": 8, "DEC": 10, "UNS": 10, "HEX": 16}


def read_mif(name: str, text: str, options: ReadOptions) -> list[Block]:
    text = re.sub(r"--.*|%[^%]*%", lambda comment: "\n" * comment[0].count("\n"), text).upper()
    if text.strip() and not re.search(r"[^01\s]", text):  # Xilinx's files of that name
        return read_words(name, text, replace(options, radix=2))
    head, _, body = text.partition("BEGIN")
    keys = dict(re.findall(r"\b(\w{1,20})\s*=\s*(\w{1,9})\s*;", head))
    radices = [_RADICES.get(keys.get(f"{k}_RADIX", "HEX"), 0) for k in ("ADDRESS", "DATA")]
    depth, width = (int(keys[k]) if keys.get(k, "").isdecimal() else 0 for k in ("DEPTH", "WIDTH"))
    body, end, _ = body.partition("END")
    if not all([*radices, depth, width, end]) or width > MAX_WORD_BITS:
        raise InputError("it needs DEPTH, WIDTH, known radices, CONTENT BEGIN and END")
    if depth > MAX_READ:
        raise InputError(f"DEPTH = {depth:,} is past the limit of {MAX_READ:,} samples")

    tokens, written = [""] * depth, 0
    for entry in filter(str.strip, body.split(";")):
        address, _, data = entry.partition(":")
        values = data.split()
        try:
            first, *last = (int(a, radices[0]) for a in address.strip("[] \t\n").split(".."))
        except ValueError:
            first, last = -1, []
        count = last[0] + 1 - first if last else len(values)
        written += count
        if not values or not 0 <= first < first + count <= depth or written > 4 * depth:
            line = text.count("\n", 0, text.find(entry.strip(), len(head))) + 1
            raise InputError(f"line {line}: {brief(entry.strip())} is no 'address : data' in DEPTH")
        tokens[first : first + count] = (values * -(-count // len(values)))[:count]
    if "" in tokens:
        raise InputError(f"address {tokens.index('')} has no data")
    return [words_block(name, parse_words(tokens, radices[1], text), options, width)]
