"""File formats: a reader and a writer for each."""

from ._block import LAYOUTS, VALUES, Block, ReadOptions, is_iq
from ._readers import read_blocks
from ._selection import select
from ._writers import WRITERS

__all__ = ["LAYOUTS", "VALUES", "WRITERS", "Block", "ReadOptions", "is_iq", "read_blocks", "select"]
