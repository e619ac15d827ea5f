"""File formats: a reader and a writer for each."""

from ._block import Block, is_iq
from ._options import LAYOUTS, OPTIONS, VALUES, ReadOptions, shows_read_options
from ._readers import read_blocks
from ._selection import select
from ._writers import WRITERS

__all__ = [
    "LAYOUTS",
    "OPTIONS",
    "VALUES",
    "WRITERS",
    "Block",
    "ReadOptions",
    "is_iq",
    "read_blocks",
    "select",
    "shows_read_options",
]
