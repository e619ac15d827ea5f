"""The words of .mem, .coe and .mif files, and their width in bits."""

import re
from collections.abc import Sequence

from ..support import MAX_READ, InputError, brief

Rom = tuple[list[int], int]

_MIF_RADICES = {"BIN": 2, "OCT": 8, "DEC": 10, "UNS": 10, "HEX": 16}


def read_mem(text: str, q: int | None) -> Rom:
    tokens = re.sub(r"//.*|/\*(?s:.*?)(?:\*/|\Z)", " ", text).replace("_", "").split()
    if "@" in text:
        words: list[str] = []
        for token in tokens:
            if not token.startswith("@"):
                words.append(token)
            elif _words([token[1:]], 16)[0] != [len(words)]:
                raise InputError(f"address {brief(token)} leaves a gap or goes back")
        tokens = words
    # A file for $readmemb looks like one for $readmemh.
    distinct = set(tokens)
    binary = all(re.fullmatch("[01]{2,}", token) for token in distinct)
    binary &= q is None or q <= 1 << min(max(map(len, distinct), default=0), 10)
    return _words(tokens, 2 if binary else 16)


def read_coe(text: str) -> Rom:
    text = re.sub(r"(?m)^[ \t]*;.*", ";", text)
    radix = re.search(r"(?i)radix\s*=\s*(2|10|16)\s*;", text)
    vector = re.search(r"(?i)(?:memory_initialization_vector|coefdata)\s*=([^;]*);", text)
    if not radix or not vector:
        raise InputError(
            "it needs memory_initialization_radix (2, 10 or 16) and "
            "memory_initialization_vector, each ended by ';'"
        )
    return _words(vector[1].replace(",", " ").split(), int(radix[1]))


def read_mif(text: str) -> Rom:
    text = re.sub(r"--.*|%[^%]*%", " ", text).upper()
    head, _, body = text.partition("BEGIN")
    keys = dict(re.findall(r"\b(\w+)\s*=\s*(\w{1,9})\s*;", head))
    radices = [_MIF_RADICES.get(keys.get(f"{k}_RADIX", "HEX"), 0) for k in ("ADDRESS", "DATA")]
    sizes = [int(keys[k]) if keys.get(k, "").isdecimal() else 0 for k in ("DEPTH", "WIDTH")]
    body, end, _ = body.partition("END")
    if not all(radices + sizes) or not end or sizes[1] > 64:
        raise InputError("it needs DEPTH, WIDTH up to 64, known radices, CONTENT BEGIN and END")
    if (depth := sizes[0]) > MAX_READ:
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
            raise InputError(f"{brief(entry.strip())} is no 'address : data' within DEPTH")
        tokens[first : first + count] = (values * -(-count // len(values)))[:count]
    if "" in tokens:
        raise InputError(f"address {tokens.index('')} has no data")
    return _words(tokens, radices[1])[0], sizes[1]


def _words(tokens: Sequence[str], radix: int) -> Rom:
    """Decimal words say nothing of their width, which is then 0."""
    values = {}
    for token in dict.fromkeys(tokens):
        try:
            values[token] = int(token, radix)
        except ValueError:
            raise InputError(f"{brief(token)} is not a number in base {radix}") from None
        if values[token].bit_length() > 64:
            raise InputError(f"{brief(token)} is wider than 64 bits; give one sample a word")
    if not values:
        raise InputError("it holds no words")
    digits = max(len(token.lower().removeprefix("0x")) for token in values)
    width = 0 if radix == 10 else min(digits * (radix - 1).bit_length(), 64)
    return list(map(values.__getitem__, tokens)), width
