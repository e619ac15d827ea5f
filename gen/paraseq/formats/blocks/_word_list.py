"""Words from text, taken a piece at a time so that a long file needs little memory."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ._block import Block, check_count
from ._options import ReadOptions
from ._words import (
    UNKNOWN_BITS,
    Word,
    beats_block,
    digit_bits,
    is_unknown,
    parse_word,
    unsigned_words,
    words_block,
)

Where = Callable[[str], str]  # from a token to the start of a message, such as "line 3: "

# Digits alone, and few enough for an int64.
_PLAIN = {2: "[01]{1,63}", 8: "[0-7]{1,21}", 10: "-?[0-9]{1,18}", 16: "[0-9a-fA-F]{1,15}"}


class WordList:
    """Collects a file's words: call `add` for each piece of text, and then `block`.

    `width` is the bits of a word, if the file states them. `--word-bits` overrides it.
    """

    def __init__(self, radix: int, options: ReadOptions, width: int | None = None) -> None:
        self.count = 0
        self._radix = radix
        self._options = options
        self._width = options.word_bits or width
        self._pieces: list[Block] = []
        self._packed: list[Word] = []  # these may be of any width, so no array holds them
        self._beats: tuple[int, int] | None = None  # their lanes and a sample's bits

    def add(self, tokens: Sequence[str], where: Where) -> None:
        """Add a piece's words. `where` starts the message about one that cannot be read."""
        if not tokens:
            return
        if not self.count:
            self._beats = self._beat_format(tokens[0])
        self.count += len(tokens)
        check_count(self.count)
        # Each distinct token is parsed once. `order` says which of them each token is.
        distinct = {token: index for index, token in enumerate(dict.fromkeys(tokens))}
        order = map(distinct.__getitem__, tokens)
        if self._options.packed or self._beats:
            words = self._parsed(distinct, where)
            self._packed += [words[index] for index in order]
            return
        piece = self._plain(distinct)
        if piece is None:
            piece = words_block("", self._parsed(distinct, where), self._options, self._width)
        piece.values = piece.values[np.fromiter(order, np.intp, len(tokens))]
        self._pieces.append(piece)

    def block(self, name: str, order: NDArray[Any] | None = None) -> Block:
        """Return all the words as one block.

        `order` says which word each address holds, if they did not come one after another.
        """
        if not self.count:
            raise InputError("it holds no words")
        if self._options.packed or self._beats:
            words = self._packed if order is None else [self._packed[k] for k in order.tolist()]
            if self._beats:
                return beats_block(name, words, *self._beats)
            return words_block(name, words, self._options, self._width)
        values = np.concatenate([piece.values for piece in self._pieces])
        are_words = values.dtype.kind == "u"  # a negative one makes them all plain numbers
        bits = max(piece.word_bits or 0 for piece in self._pieces) if are_words else 0
        self._pieces = [Block("", values, word_bits=bits)]  # they are not kept beside the whole
        return Block(name, values if order is None else values[order], word_bits=bits or None)

    def _beat_format(self, token: str) -> tuple[int, int] | None:
        """Return the lanes and a sample's bits, if this word is as wide as the core's beats."""
        if not self._options.wide_beats:
            return None
        lanes, sample_bits = self._options.wide_beats
        width = self._width or len(token) * digit_bits(self._radix)
        return (lanes, sample_bits) if width == lanes * sample_bits else None

    def _plain(self, tokens: Collection[str]) -> Block | None:
        """Parse the usual case quickly. Return None if the tokens need a closer look."""
        if not all(map(re.compile(_PLAIN[self._radix]).fullmatch, tokens)):
            return None
        values = np.array([int(token, self._radix) for token in tokens])
        bits = self._width or max(map(len, tokens)) * digit_bits(self._radix)
        if not bits:
            return Block("", values.astype(float if values.min() < 0 else np.uint64))
        if int(values.max()).bit_length() > bits:  # the digits above may be copies of a sign
            return None
        return Block("", unsigned_words(values, bits), word_bits=bits)

    def _parsed(self, tokens: Collection[str], where: Where) -> list[Word]:
        # Beside 7ff, the x of 0x1 is an unknown digit and not a prefix.
        bare_lengths = {
            len(token) for token in tokens if token.isalnum() and token[1:2] not in "xX"
        }
        words = []
        for token in tokens:
            word = parse_word(token, self._radix)
            looks_prefixed = token[:2] in ("0x", "0X")
            if (looks_prefixed and len(token) in bare_lengths) or (not word and is_unknown(token)):
                raise InputError(f"{where(token)}{brief(token)} {UNKNOWN_BITS}")
            if not word:
                problem = f"is not a number in base {self._radix}; correct it, or give --radix"
                raise InputError(f"{where(token)}{brief(token)} {problem}")
            words.append(word)
        return words
