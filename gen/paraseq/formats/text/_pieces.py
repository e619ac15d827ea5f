"""Go through a long text a piece at a time, since a list of all its words may not fit."""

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
    """Return a file's text, with ASCII's digits, spaces and minus signs in place of others."""

    def plain(piece: str) -> str:
        return piece if piece.isascii() else unicodedata.normalize("NFKC", piece).translate(_PLAIN)

    def narrow(piece: str) -> str:
        """Return the piece as ASCII, so that a large file takes one byte a character."""
        text = plain(piece)
        if len(text) > 2 * len(piece) + 1000:  # one ligature may become 18 letters
            raise InputError("it is not a text file of numbers")
        # One emoji would make Python keep every character of the text in four bytes.
        return text.encode("ascii", "replace").decode()

    return decode(data, narrow if len(data) > _LARGE_FILE else plain)


def pieces(text: str, between: str, start: int = 0, end: int | None = None) -> Iterator[str]:
    """Yield the text in pieces, cut at some of the matches of `between`, which are left out."""
    mark = re.compile(between)
    if end is None:
        end = len(text)
    while start < end:
        found = mark.search(text, min(start + _PIECE, end), end)
        stop = found.start() if found else end
        if stop - start > _LONGEST_PIECE:
            limit = f"the limit of {_LONGEST_PIECE >> 20} MB for a row or a word"
            raise InputError(f"line {line_at(text, stop)} is past {limit}; break it into lines")
        yield text[start:stop]
        start = found.end() if found else end


def word_pieces(text: str, start: int = 0, end: int | None = None) -> Iterator[list[str]]:
    """Yield the words between spaces, commas and semicolons, a list for each piece."""
    for piece in pieces(text, r"[\s,;]", start, end):
        yield piece.replace(",", " ").replace(";", " ").split()


def first_lines(text: str, most: int, characters: int) -> list[str]:
    """Return whole lines from the start, as many as both limits allow."""
    end = len(text) if len(text) <= characters else max(text.rfind("\n", 0, characters), 0)
    return text[:end].split("\n", most)[:most]


def without(comment: re.Pattern[str], text: str, mark: str = " ") -> str:
    """Return the text with `mark` for each comment, or its line ends, so that no line moves."""
    kept = io.StringIO()
    at = 0
    for found in comment.finditer(text):
        line_ends = "\n" * found[0].count("\n")
        kept.write(text[at : found.start()] + (line_ends or mark))
        at = found.end()
    if at == 0:  # no comment, so no copy
        return text
    return kept.getvalue() + text[at:]


def line_at(text: str, place: int) -> int:
    """Return the number of the line, from 1, that has the character at this offset."""
    return text.count("\n", 0, place) + 1
