"""Text of up to the size limit, handled a piece at a time: a list of all its words may not fit."""

import io
import re
import unicodedata
from collections.abc import Iterator

from ...support import InputError, decode

_PIECE = 1 << 18  # characters
_LONGEST_PIECE = 32 << 20
_LARGE_FILE = 8 << 20  # bytes
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2012\u2013\u2014\u2212", "-") | dict.fromkeys("\u200b\ufeff", "")
)


def plain_text(data: bytes) -> str:
    """A file's text, with ASCII's digits, spaces and minus signs in place of others."""

    def plain(piece: str) -> str:
        return piece if piece.isascii() else unicodedata.normalize("NFKC", piece).translate(_PLAIN)

    def narrow(piece: str) -> str:
        text = plain(piece)
        if len(text) > 2 * len(piece) + 1000:  # one ligature may become 18 letters
            raise InputError("it is not a text file of numbers")
        # One emoji would make Python keep every character of the text in four bytes.
        return text.encode("ascii", "replace").decode()

    return decode(data, narrow if len(data) > _LARGE_FILE else plain)


def pieces(text: str, between: str, start: int = 0, end: int | None = None) -> Iterator[str]:
    """The text, cut at some of the matches of `between`, which are left out."""
    mark, end = re.compile(between), len(text) if end is None else end
    while start < end:
        found = mark.search(text, min(start + _PIECE, end), end)
        stop = found.start() if found else end
        if stop - start > _LONGEST_PIECE:
            limit = f"the limit of {_LONGEST_PIECE >> 20} MB for a row or a word"
            raise InputError(f"line {line_at(text, stop)} is past {limit}")
        yield text[start:stop]
        start = found.end() if found else end


def word_pieces(text: str, start: int = 0, end: int | None = None) -> Iterator[list[str]]:
    """The words between spaces, commas and semicolons."""
    for piece in pieces(text, r"[\s,;]", start, end):
        yield piece.replace(",", " ").replace(";", " ").split()


def first_lines(text: str, most: int, characters: int) -> list[str]:
    """Whole lines from the start, as many as both limits allow."""
    end = len(text) if len(text) <= characters else max(text.rfind("\n", 0, characters), 0)
    return text[:end].split("\n", most)[:most]


def without(comment: re.Pattern[str], text: str, mark: str = " ") -> str:
    """Each comment becomes `mark`, or its line ends if it has any: lines keep their numbers."""
    kept, at = io.StringIO(), 0
    for found in comment.finditer(text):
        kept.write(text[at : found.start()] + (found[0].count("\n") * "\n" or mark))
        at = found.end()
    return kept.getvalue() + text[at:] if at else text


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1
