"""Choose the reader of a language. Each is imported when first used, to keep imports quick."""

import importlib
import re
from pathlib import Path

from ...support import InputError
from ..blocks import Block, ReadOptions
from ._json import read_json
from ._pasted import read_pasted, shows_lists
from .tables import COPY_THE_TABLES, Table, choose_blocks

LANGUAGES: dict[str, str] = {
    ".m": "matlab",
    ".py": "python",
    **dict.fromkeys([".c", ".h", ".cpp", ".hpp", ".cc", ".hh", ".cxx", ".hxx", ".cu", ".ino"], "c"),
    **dict.fromkeys([".v", ".sv", ".vh", ".svh"], "verilog"),
    **dict.fromkeys([".vhd", ".vhdl"], "vhdl"),
}
# What shows the language of a text whose file extension does not.
_SIGNATURES: dict[str, str] = {
    r"(?i:constant|signal)[ \t]+\w+[ \t]*:[^;\n]*:=": "vhdl",
    r"(?:endmodule\b|(?:localparam|parameter|assign)[ \t][^;\n]*=[^;\n]*['{])": "verilog",
    r"#[ \t]*(?:include[ \t]*[<\"]|define[ \t]+\w+[ \t]+\{)": "c",
    r"(?:\w++[ \t]++){1,6}\w++(?:\[\w*\])+[ \t]*=\s*\{": "c",
    r"(?:import numpy|from numpy import)\b": "python",
}


def has_lists(text: str) -> bool:
    """Return whether a text with no known extension is to be read as source code."""
    return shows_lists(text) or _language_of(text) == "vhdl"


def read_source(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return the blocks of the tables that `--variable` names, or of the likely ones."""
    language = LANGUAGES.get(Path(name).suffix.lower()) or _language_of(text)
    try:
        tables = _find_tables(language, name, text, options)
        return choose_blocks(name, tables, options, fold_case=language == "vhdl")
    except RecursionError:
        problem = "its brackets, blocks or expressions nest too deep"
        raise InputError(f"{problem}; {COPY_THE_TABLES}") from None


def _language_of(text: str) -> str | None:
    for signature, language in _SIGNATURES.items():
        if re.search(rf"(?m)^[ \t]*+{signature}", text[:100_000]):
            return language
    return None


def _find_tables(language: str | None, file: str, text: str, options: ReadOptions) -> list[Table]:
    if language:  # the subpackage `c` has `read_c`, and so on
        package = importlib.import_module(f".{language}", __package__)
        reader = getattr(package, f"read_{language}")
        return list(reader(file, text, options))
    tables = read_json(text)
    return read_pasted(text) if tables is None else tables
