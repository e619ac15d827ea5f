"""One word after another, as `$readmemh` and `$readmemb` take them (IEEE 1800, 21.4)."""

import functools
import re
from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import MAX_READ, InputError, brief
from ..blocks import Block, ReadOptions, WordList, check_count, is_unknown, line_of
from ._pieces import line_at, without, word_pieces

_COMMENT = re.compile(r"(?://|#|--|%).*|/\*(?s:.*?)(?:\*/|\Z)")
_ADDRESS = re.compile(r"@[^\s,;@]*")
_BELOW_THE_LIMIT = re.compile(r"(?i)@(?:0x)?0*([0-9a-f]{1,6})")
_HEAD = 100_000  # characters


def first_words(text: str) -> list[str]:
    """Return enough of a file's words to tell its format by."""
    words = next(word_pieces(without(_COMMENT, text[:_HEAD])), [])
    if len(text) > _HEAD and len(words) > 1:
        return words[:-1]  # the last may be cut in two
    return words


def has_readmem_syntax(text: str) -> bool:
    """Return whether it has what no table has: an address, an underscore, or an x or z."""
    if "@" in text and re.search(r"(?im)^[ \t]*+@[a-f]*+[0-9][0-9a-f_]*+(?![^\s/])", text):
        return True
    words = first_words(text)
    if not all(re.fullmatch(r"(?i)[0-9a-fxz?_@]+", word) for word in words):
        return False
    if any(re.match(r"@[0-9]|[0-9]+_[0-9]", word) for word in words):
        return True
    has_one_width = len(set(map(len, words))) == 1 and len(words[0]) > 2
    return has_one_width and any(map(is_unknown, words))


def read_words(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return a memory file's words, in the order of their addresses."""
    if re.match(r"\s*:", text):
        raise InputError("it is an Intel HEX file; save it as one word a line")
    text = without(_COMMENT, text)
    radix = options.radix or _likely_radix(text, options)
    words = WordList(radix, options)
    where = functools.partial(line_of, text=text)
    # Each `@` starts a run of words. These are its address, and how many words came before it.
    addresses = array("q", [0])
    starts = array("q", [0])
    for tokens in _tokens(text):
        data: list[str] = []
        for token in tokens:
            if token[0] != "@":
                data.append(token)
            elif address := _BELOW_THE_LIMIT.fullmatch(token.replace("_", "")):
                addresses.append(int(address[1], 16))
                starts.append(words.count + len(data))
            else:
                problem = f"is no address below {MAX_READ:#x}; write addresses in hex, from @0"
                raise InputError(f"{where(token)}{brief(token)} {problem}")
        check_count(len(addresses) - 1)
        words.add(data, where)

    counts = np.diff(starts, append=words.count)
    block = words.block(name, _order(np.array(addresses), np.array(starts), counts, text))
    if radix == 2 and not options.radix:
        block.notes.append("words in binary, since all digits are 0 or 1 (or give --radix 16)")
    runs = counts[counts > 0]
    is_memory = name.lower().endswith((".mem", ".hex")) or options.radix or options.packed
    has_two_equal_runs = len(runs) == 2 and runs[0] == runs[1] and runs[0] > 1
    if has_two_equal_runs and not is_memory:
        # In a text file, two addresses head a pair as titles do. More may be the lines of a dump.
        block.length = int(runs[0])
        block.notes.append("one sequence an address")
    return [block]


def _tokens(text: str) -> Iterator[list[str]]:
    return word_pieces(text.replace("@", " @"))


def _likely_radix(text: str, options: ReadOptions) -> int:
    """Return 2 or 16, since a file for $readmemb looks like one for $readmemh."""
    digits = 0
    for tokens in _tokens(text):
        words = {token.replace("_", "") for token in set(tokens) if token[0] != "@"}
        if not all(re.fullmatch("(0b)?[01]{2,}", word) for word in words):
            return 16
        digits = max(digits, *map(len, words), 0)
    holds_the_phases = (options.q or 2) <= 2 ** min(digits, 10)
    holds_the_word = digits >= (options.word_bits or 0)
    return 2 if holds_the_phases and holds_the_word else 16


def _order(
    addresses: NDArray[Any], starts: NDArray[Any], counts: NDArray[Any], text: str
) -> NDArray[Any] | None:
    """Return which word each address holds, or None if the file gives no addresses.

    The runs must fill the memory from 0, each address once.
    """
    if len(addresses) == 1:
        return None
    runs = np.flatnonzero(counts)
    runs = runs[np.argsort(addresses[runs], kind="stable")]
    expected = np.cumsum(counts[runs]) - counts[runs]
    misplaced = np.flatnonzero(addresses[runs] != expected)
    if misplaced.size:
        k = misplaced[0]
        address = addresses[runs[k]]
        where = _line_of_run(runs[k], text)
        if address < expected[k]:
            raise InputError(f"{where}address @{address:x} is written twice; the words overlap")
        raise InputError(f"{where}address @{address:x} leaves a gap; @{expected[k]:x} has no word")
    return np.asarray(np.repeat(starts[runs] - expected, counts[runs]) + np.arange(counts.sum()))


def _line_of_run(run: int, text: str) -> str:
    found = next(mark for k, mark in enumerate(_ADDRESS.finditer(text), 1) if k == run)
    return f"line {line_at(text, found.start())}: "
