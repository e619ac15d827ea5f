"""The reader of each language. It is imported when first used, to keep `import paraseq` quick."""

import importlib
import re
from pathlib import Path

from ...support import InputError
from ..blocks import Block, ReadOptions
from ._json import read_json
from ._pasted import read_pasted, shows_lists
from .tables import Table, choose_blocks

LANGUAGES: dict[str, str] = {
    ".m": "matlab",
    ".py": "python",
    **dict.fromkeys([".c", ".h", ".cpp", ".hpp", ".cc", ".hh", ".cxx", ".hxx", ".cu", ".ino"], "c"),
    **dict.fromkeys([".v", ".sv", ".vh", ".svh"], "verilog"),
    **dict.fromkeys([".vhd", ".vhdl"], "vhdl"),
}
# What shows the language of a text whose file extension does not.
_SIGNS: dict[str, str] = {
    r"(?i:constant|signal)[ \t]+\w+[ \t]*:[^;\n]*:=": "vhdl",
    r"(?:endmodule\b|(?:localparam|parameter|assign)[ \t][^;\n]*=[^;\n]*['{])": "verilog",
    r"#[ \t]*(?:include[ \t]*[<\"]|define[ \t]+\w+[ \t]+\{)": "c",
    r"(?:\w++[ \t]++){1,6}\w++(?:\[\w*\])+[ \t]*=\s*\{": "c",
    r"(?:import numpy|from numpy import)\b": "python",
}


def has_lists(text: str) -> bool:
    """Whether text of no known language is to be read as source."""
    return shows_lists(text) or _language_of(text) == "vhdl"


def read_source(name: str, text: str, options: ReadOptions) -> list[Block]:
    language = LANGUAGES.get(Path(name).suffix.lower()) or _language_of(text)
    try:
        tables = _tables(language, name, text, options)
        return choose_blocks(name, tables, options, fold_case=language == "vhdl")
    except RecursionError:
        raise InputError("its brackets, blocks or expressions nest too deep") from None


def _language_of(text: str) -> str | None:
    for sign, language in _SIGNS.items():
        if re.search(rf"(?m)^[ \t]*+{sign}", text[:100_000]):
            return language
    return None


def _tables(language: str | None, file: str, text: str, options: ReadOptions) -> list[Table]:
    if language:  # the subpackage `c` has `read_c`, and so on
        reader = getattr(importlib.import_module(f".{language}", __package__), f"read_{language}")
        return list(reader(file, text, options))
    tables = read_json(text)
    return read_pasted(text) if tables is None else tables
