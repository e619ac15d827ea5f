"""The reader of each language. A reader loads its parser when it is first used."""

import re
from collections.abc import Callable
from pathlib import Path

from ...support import InputError
from ..blocks import Block, ReadOptions
from ._json import read_json
from ._pasted import read_pasted, shows_lists
from .c import read_c
from .matlab import read_matlab
from .python import read_python
from .tables import Table, choose_blocks
from .verilog import read_verilog
from .vhdl import read_vhdl

Reader = Callable[[str, str, ReadOptions], list[Table]]

LANGUAGES: dict[str, Reader] = {
    ".m": read_matlab,
    ".py": read_python,
    **dict.fromkeys(
        [".c", ".h", ".cpp", ".hpp", ".cc", ".hh", ".cxx", ".hxx", ".cu", ".ino"], read_c
    ),
    **dict.fromkeys([".v", ".sv", ".vh", ".svh"], read_verilog),
    **dict.fromkeys([".vhd", ".vhdl"], read_vhdl),
}
# What shows the language of a text whose file extension does not.
_SIGNS: dict[str, Reader] = {
    r"(?i:constant|signal)[ \t]+\w+[ \t]*:[^;\n]*:=": read_vhdl,
    r"(?:endmodule\b|(?:localparam|parameter|assign)[ \t][^;\n]*=[^;\n]*['{])": read_verilog,
    r"#[ \t]*(?:include[ \t]*[<\"]|define[ \t]+\w+[ \t]+\{)": read_c,
    r"(?:\w++[ \t]++){1,6}\w++(?:\[\w*\])+[ \t]*=\s*\{": read_c,
    r"(?:import numpy|from numpy import)\b": read_python,
}


def has_lists(text: str) -> bool:
    """Whether text of no known language is to be read as source."""
    return shows_lists(text) or _reader_of(text) is read_vhdl


def read_source(name: str, text: str, options: ReadOptions) -> list[Block]:
    read = LANGUAGES.get(Path(name).suffix.lower()) or _reader_of(text)
    try:
        return choose_blocks(name, read(name, text, options), options, read is read_vhdl)
    except RecursionError:
        raise InputError("its brackets, blocks or expressions nest too deep") from None


def _reader_of(text: str) -> Reader:
    for sign, read in _SIGNS.items():
        if re.search(rf"(?m)^[ \t]*+{sign}", text[:100_000]):
            return read
    return _read_data


def _read_data(file: str, text: str, options: ReadOptions) -> list[Table]:
    tables = read_json(text)
    return read_pasted(text) if tables is None else tables
