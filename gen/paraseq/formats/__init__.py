"""File formats: read the numbers in a user's file, and write a code's samples to one.

A reader turns a file into `Block`s of numbers. What those numbers mean is decided in `files`.

To follow a read, start at `read_blocks` in `_readers.py`, which picks a reader from:

- `binary`: raw samples, SigMF, WAV, numpy, MATLAB and Excel files;
- `text`: tables, instruments' exports, VCD dumps and memory files;
- `source`: tables in C, Python, MATLAB, Verilog, VHDL and JSON.

`blocks` holds what all readers share. To follow a write, start at `select` in `_selection.py`, and
go on to `WRITERS` in `_writers.py`.
"""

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
