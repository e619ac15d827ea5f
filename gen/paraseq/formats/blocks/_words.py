"""Words of a memory: as unsigned values of a known width, or unpacked into chips."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...support import MAX_READ, InputError, brief
from ._block import Block, check_shape
from ._options import ReadOptions

_COMMENT = re.compile(r"(?://|#|--|%).*|/\*(?s:.*?)(?:\*/|\Z)")
_PREFIXES = {2: "0b", 8: "0o", 10: "", 16: "0x"}


class Word(NamedTuple):
    value: int
    bits: int  # as wide as its digits; 0 for a decimal word


def read_words(name: str, text: str, options: ReadOptions) -> list[Block]:
    """One word after another, as `$readmemh` and `$readmemb` take them."""
    if text.lstrip().startswith(":"):
        raise InputError("it is an Intel HEX file; save it as one word a line")
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    tokens, notes = split_words(text), []
    if "@" in text:
        tokens = _without_addresses(tokens, text)
    if not (radix := options.radix):
        # A file for $readmemb looks like one for $readmemh.
        distinct = {token.replace("_", "") for token in set(tokens)}
        digits = max(map(len, distinct), default=0)
        binary = all(re.fullmatch("(0b)?[01]{2,}", token) for token in distinct)
        fits = (options.q or 2) <= 1 << min(digits, 10) and digits >= (options.word_bits or 0)
        radix = 2 if binary and fits else 16
        if radix == 2:
            notes.append("words in binary, since all digits are 0 or 1 (or give --radix 16)")
    block = words_block(name, parse_words(tokens, radix, text), options)
    block.notes += notes
    return [block]


def split_words(text: str) -> list[str]:
    if text.count("\n") + text.count(",") + text.count(" ") > 4 * MAX_READ:
        raise InputError(f"it is past the limit of {MAX_READ:,} samples")
    tokens = text.replace(",", " ").replace(";", " ").split()
    check_shape([max(len(tokens), 1)])
    return tokens


def parse_words(tokens: Sequence[str], radix: int, text: str) -> list[Word]:
    """`text` holds the tokens, and gives the line of a bad one."""
    words, digit = {}, f"[{'0123456789abcdef'[:radix]}]"
    for token in dict.fromkeys(tokens):
        found = re.fullmatch(
            rf"([-+]?)(?:{_PREFIXES[radix]})?({digit}+)", token.lower().replace("_", "")
        )
        if not found or (radix == 10 and len(found[2]) > 1000):
            raise InputError(
                f"{line_of(token, text)}{brief(token)} is not a number in base {radix}"
            )
        bits = 0 if radix == 10 else len(found[2]) * (radix - 1).bit_length()
        words[token] = Word(int(found[1] + found[2], radix), bits)
    if not words:
        raise InputError("it holds no words")
    return list(map(words.__getitem__, tokens))


def line_of(token: str, text: str) -> str:
    """The start of a message about a token."""
    found = re.search(rf"(?<![^\s,;=:]){re.escape(token[:100])}(?![^\s,;])", text)
    return f"line {text.count(chr(10), 0, found.start()) + 1}: " if found else ""


def words_block(
    name: str, words: Sequence[Word], options: ReadOptions, width: int | None = None
) -> Block:
    """`width` is what the file says of its words. `--word-bits` overrides it."""
    width = options.word_bits or width
    distinct = dict.fromkeys(words)
    values = {word: _fitted(word, width) if width else word.value for word in distinct}
    if options.packed:
        return _unpacked(name, words, values, width, options)
    bits = width or max(word.bits for word in distinct)
    if bits > 64 or any(not -(1 << 63) <= value < 1 << 64 for value in values.values()):
        raise InputError("its words are wider than 64 bits; if they hold chips, give --packed")
    if min(values.values()) < 0:  # so they are plain numbers
        return Block(name, np.array([float(values[word]) for word in words]))
    return Block(name, np.array(list(map(values.get, words)), np.uint64), word_bits=bits or None)


def _fitted(word: Word, width: int) -> int:
    """The word's low bits, given that the others are zeros or copies of its sign."""
    value = word.value
    if word.bits > width and value >> width - 1 == (1 << word.bits - width + 1) - 1:
        value -= 1 << word.bits
    if (value if value >= 0 else 2 * ~value).bit_length() > width:
        raise InputError(f"the word {word.value:#x}"[:60] + f" does not fit in {width} bits")
    return value % (1 << width) if value < 0 else value


def _unpacked(
    name: str,
    words: Sequence[Word],
    values: Mapping[Word, int],
    width: int | None,
    options: ReadOptions,
) -> Block:
    chip = ((options.q or 2) - 1).bit_length()
    widths = {word: width or word.bits for word in values}
    if not all(widths.values()) or min(values.values()) < 0:
        raise InputError("decimal or negative words do not show their width; give --word-bits")
    if odd := next((bits for bits in widths.values() if bits % chip), None):
        raise InputError(f"a word of {odd} bits holds no whole number of {chip}-bit chips")
    check_shape([sum(map(widths.__getitem__, words)) // chip])
    digits = {word: f"{value:0{widths[word]}b}".encode() for word, value in values.items()}
    backwards = options.packed == "lsb"
    text = b"".join(digits[word][:: -1 if backwards else 1] for word in words)
    weights = 1 << np.arange(chip, dtype=np.uint16)
    bits = (np.frombuffer(text, np.uint8) & 1).reshape(-1, chip)
    block = Block(name, bits @ (weights if backwards else weights[::-1]), kind="phases")
    block.q, block.packed = options.q or 2, True
    block.notes.append(f"chips packed in words, the first in the {options.packed}")
    if len(sizes := sorted(set(widths.values()))) > 1:
        block.ragged = (
            f"{name}: its words have {sizes[0]} to {sizes[-1]} bits; "
            "give --word-bits, or --layout joined if they are one sequence"
        )
    elif len(words) > 1:
        block.values, block.layout = block.values.reshape(len(words), -1), "rows"
    return block


def _without_addresses(tokens: Sequence[str], text: str) -> list[str]:
    words: list[str] = []
    for token in tokens:
        if not token.startswith("@"):
            words.append(token)
        elif parse_words([token[1:]], 16, "")[0].value != len(words):
            raise InputError(
                f"{line_of(token, text)}address {brief(token)} leaves a gap or goes back"
            )
    return words
