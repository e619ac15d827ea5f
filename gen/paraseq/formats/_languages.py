"""The tokens of the languages whose tables are read."""

import re
from typing import NamedTuple

from ..support import InputError
from ._numbers import REAL


class Language(NamedTuple):
    comment: str
    string: str
    lists: str  # the brackets that open one
    assign: tuple[str, ...] = ("=",)
    spaces: bool = False  # whether a space separates elements
    scaling: bool = False  # whether a list times a number scales it
    lines: bool = False  # whether a statement ends with its line
    fold_case: bool = False


_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_C_COMMENT = r"//.*|/\*(?s:.*?)(?:\*/|\Z)"
MATLAB = Language(
    r"(?m:^[ \t]*%\{[ \t]*$)(?s:.*?)(?:(?m:^[ \t]*%\})|\Z)|[%#].*|\.\.\..*\n",
    r""""[^"\n]*"|(?<![\w\])}.'])'[^'\n]*'""",
    "[{",
    spaces=True,
    scaling=True,
    lines=True,
)
PYTHON = Language(
    r"#.*|\\\n", r"(?s:\"{3}.*?(?:\"{3}|\Z)|'{3}.*?(?:'{3}|\Z))|" + _QUOTED, "[(", lines=True
)
C = Language(rf"{_C_COMMENT}|\\\n", _QUOTED, "{")
VERILOG = Language(_C_COMMENT, r'"(?:[^"\\\n]|\\.)*"', "{")
VHDL = Language(r"--.*|/\*(?s:.*?)(?:\*/|\Z)", r'"[^"\n]*"', "(", (":=", "<="), fold_case=True)
# Lists in a file of no known language: JSON, or what was pasted from a program or its output.
ANY = Language(rf"{_C_COMMENT}|[%#].*|\.\.\. *\n", r'"[^"\n]*"', "[{", ("=", ":"), True, True, True)

LANGUAGES = {".m": MATLAB, ".py": PYTHON, ".vhd": VHDL, ".vhdl": VHDL}
LANGUAGES |= dict.fromkeys([".c", ".h", ".cpp", ".hpp", ".cc", ".ino"], C)
LANGUAGES |= dict.fromkeys([".v", ".sv", ".vh", ".svh"], VERILOG)

VERILOG_BITS = r"[0-9]{1,8}[ \t]*'[sS]?[bodhBODH][ \t]*[0-9a-zA-Z_?]+"
_VHDL_BITS = r"""(?:[0-9]{0,8}[uUsS]?[boxdBOXD])"[^"\n]*"|"[01_]+"|'[01]'"""
_PLAIN = r"[-+]?[0-9]{1,18}+(?:\.[0-9]{1,30}+)?+"
_MOST_TOKENS = 1 << 21


class Token(NamedTuple):
    kind: str  # "name", "number", "numbers", "bits", "string", "newline", "mark" or "end"
    text: str
    at: int
    spaced: bool  # whether a space comes before it


def tokenize(text: str, language: Language) -> list[Token]:
    comma = r",\s*+" if language not in (MATLAB, ANY) else r",[ \t]*+"
    gap = rf"{comma}|[ \t]++" if language.spaces else comma
    kinds = {
        "space": rf"{language.comment}|[ \t]+" if language.lines else rf"{language.comment}|\s+",
        "newline": r"\n",
        "bits": {VERILOG: VERILOG_BITS, ANY: VERILOG_BITS, VHDL: _VHDL_BITS}.get(language, "(?!)"),
        "string": language.string,
        # The inside of a long list is one token, which keeps a table of millions quick.
        "numbers": rf"(?<=[,\s\[{{])(?:{_PLAIN}(?:{gap})(?={_PLAIN}(?:{gap})[-+]?[0-9])){{16,}}+",
        "number": rf"0[xX][0-9a-fA-F_]+[uUlL]*|0[bB][01_]+|{REAL}(?:[ijIJ]|[fFuUlL]+)?(?!\w)",
        "name": r"\w+(?:\.[A-Za-z_]\w*)*",
        "mark": r"\.\.\.|\.[*/']|[-+*/^&|:<>=!~]=|=>|\*\*|'\{|\S",
    }
    if language is not VERILOG:
        kinds["mark"] = kinds["mark"].replace(r"'\{|", "")
    pattern = re.compile("|".join(f"(?P<{kind}>{form})" for kind, form in kinds.items()))
    tokens: list[Token] = []
    spaced = False
    for found in pattern.finditer(text):
        if found.lastgroup != "space":
            tokens.append(Token(found.lastgroup or "", found[0], found.start(), spaced))
            if len(tokens) > _MOST_TOKENS:
                raise InputError(f"as source code it is past the limit of {_MOST_TOKENS:,} tokens")
        spaced = found.lastgroup in ("space", "numbers")
    return [*tokens, *[Token("end", "", len(text), True)] * 3]
