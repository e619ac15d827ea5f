"""File formats: a reader and a writer for each."""

from ._readers import Block, read_blocks
from ._selection import select
from ._writers import WRITERS

__all__ = ["WRITERS", "Block", "read_blocks", "select"]
