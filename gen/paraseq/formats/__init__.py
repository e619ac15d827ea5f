"""File formats: a reader and a writer for each."""

from ._outfile import check_replaceable, output_file
from ._readers import read_blocks
from ._save import save, select_table, table_format, write_table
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
    "check_replaceable",
    "is_iq",
    "name_of",
    "output_file",
    "read_blocks",
    "read_standard_input",
    "read_stream",
    "save",
    "select",
    "select_table",
    "shows_read_options",
    "table_format",
    "write_table",
]
