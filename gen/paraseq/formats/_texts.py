"""Choose the reader of a text file, from the flags, its extension and its content."""

import re
from collections.abc import Callable

from ..support import checked_q
from ._flags import refuse_other_flags
from ._titles import label_rows_by_comments
from .blocks import Block, ReadOptions
from .source import LANGUAGES, has_lists, read_source
from .text import (
    capture_header,
    first_words,
    has_readmem_syntax,
    is_coe,
    is_mif,
    is_vcd,
    read_coe,
    read_columns,
    read_mif,
    read_table,
    read_vcd,
    read_words,
)

Reader = Callable[[str, str, ReadOptions], list[Block]]

_BY_EXTENSION: dict[str, Reader] = {
    ".coe": read_coe,
    ".mif": read_mif,
    ".mem": read_words,
    ".hex": read_words,
    **dict.fromkeys(LANGUAGES, read_source),
}
_ACCEPTED_FLAGS: dict[Reader, tuple[str, ...]] = {
    read_columns: ("column", "valid", "radix"),
    read_source: ("variable",),
    read_vcd: ("column", "valid", "clock"),
    read_words: ("radix",),
}
# The comment that `paraseq table` writes at the top of a file.
_OWN_COMMENT = re.compile(
    r"paraseq: q = (?P<q>[0-9]{1,4}), length = (?P<length>[0-9]{1,15})"
    r", values = (?P<values>phases|iq|samples|pulser)"
    r"(?:, hold = (?P<hold>[1-9][0-9]{0,2}))?(?P<carrier>, cycles = )?"
)


def read_text(name: str, suffix: str, text: str, options: ReadOptions) -> list[Block]:
    """Return the blocks of a text file, with what its comments say about them."""
    read = _choose_reader(suffix, text, options)
    refuse_other_flags(_ACCEPTED_FLAGS.get(read, ()), options)
    blocks = read(name, text, options)
    if read in (read_table, read_words) and len(blocks) == 1:
        label_rows_by_comments(blocks[0], text)
    top = " ".join(text[:1000].split())
    if stated := _OWN_COMMENT.search(top):
        for block in blocks:
            block.q = checked_q(int(stated["q"]))
            block.length = int(stated["length"])
            block.kind = stated["values"]
            block.hold = int(stated["hold"]) if stated["hold"] else None
            block.has_carrier = bool(stated["carrier"])
    if re.search(r"(?i)offset[-_ ]binary", text[:100_000]):
        for block in blocks:
            block.mentions_offset_binary = True
    return blocks


def _choose_reader(suffix: str, text: str, options: ReadOptions) -> Reader:
    if suffix == ".vcd" or is_vcd(text):
        return read_vcd
    if options.column or options.valid:
        return read_columns
    header = None if suffix in _BY_EXTENSION else capture_header(text)
    if header and (header.is_from_analyser or not options.radix):
        return read_columns
    if options.radix:
        return read_words
    if suffix in _BY_EXTENSION:
        return _BY_EXTENSION[suffix]
    if is_coe(text):
        return read_coe
    if is_mif(text):
        return read_mif
    if has_lists(text):
        return read_source
    return read_words if _holds_words(text, suffix, options) else read_table


def _holds_words(text: str, suffix: str, options: ReadOptions) -> bool:
    """Return whether the text is a memory's words, and not a table of numbers."""
    words = first_words(text)

    def all_are(pattern: str) -> bool:
        return bool(words) and all(re.fullmatch(pattern, word) for word in words)

    expects_words = options.packed or options.word_bits
    if expects_words and (all_are(r"0[xb]\w+") or all_are("[01]{2,}")):
        return True
    # A .mem file has no extension to show it when it comes through a pipe.
    is_hex = all_are("[0-9a-fA-F]{2,}") and not all_are("[0-9]+|[0-9]e[0-9]+|0b[01]+")
    have_one_width = len({len(word) for word in words}) == 1
    if not suffix and is_hex and have_one_width and len(words) > 8:
        return True
    return has_readmem_syntax(text)
