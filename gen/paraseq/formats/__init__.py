"""File formats: a reader and a writer for each."""

from ._readers import read_blocks
from ._selection import Selection, select
from ._streams import name_of, read_standard_input, read_stream
from ._writers import WRITERS
from .blocks import LAYOUTS, OPTIONS, VALUES, Block, ReadOptions, is_iq, shows_read_options

__all__ = [
    "LAYOUTS",
    "OPTIONS",
    "VALUES",
    "WRITERS",
    "Block",
    "ReadOptions",
    "Selection",
    "is_iq",
    "name_of",
    "read_blocks",
    "read_standard_input",
    "read_stream",
    "select",
    "shows_read_options",
]
