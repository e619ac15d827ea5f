"""The languages whose tables are read: their tokens, integer types and side effects."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..support import InputError
from .blocks import REAL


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
_IF_ZERO = r"#[ \t]*if[ \t]+0\b(?s:.*?)(?:#[ \t]*(?:else|elif|endif)\b|\Z)"
C = Language(rf"{_C_COMMENT}|{_IF_ZERO}|\\\n", _QUOTED, "{")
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

OPENERS, CLOSERS = ("(", "[", "{", "'{"), (")", "]", "}")
LONGEST_DECLARATION = 200  # tokens
_TYPE_BITS = {"bool": 1, "bool_": 1, "char": 8, "byte": 8, "short": 16, "shortint": 16}
_TYPE_BITS |= {"long": 64, "longint": 64, "int": 32, "integer": 32, "unsigned": 32}
_TYPE_BITS |= {"q7_t": 8, "q15_t": 16, "q31_t": 32}
_METHODS = re.compile(
    r"(.*)\.(reverse|r?sort|shuffle|append|extend|insert|pop|remove|clear|fill|put|resize)"
)
_IN_PLACE = re.compile(r"(.*\.)?(shuffle|copyto|put|mem(set|cpy|move)|swap|readmem[bh])")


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


def integer_bits(words: Iterable[str]) -> int | None:
    """The width of the integer type that these words name, such as `const short` or `np.int8`."""
    names = [word.strip("\"'").rpartition(".")[2] for word in words]
    for name in names:
        if sized := re.fullmatch(r"(?:u?int|[ius])(8|16|32|64)(?:_t)?", name):
            return int(sized[1])
    return next((bits for name, bits in _TYPE_BITS.items() if name in names), None)


def changed_names(tokens: Sequence[Token], k: int, language: Language) -> list[str]:
    """The variables that the token at k changes, other than by a plain assignment."""
    token, after = tokens[k], tokens[k + 1]
    if token.kind == "name":
        if language is PYTHON and token.text == "del":
            return [*_outer_names(tokens[k + 1 : k + LONGEST_DECLARATION])]
        names = [method[1]] if (method := _METHODS.fullmatch(token.text)) else []
        if after.text == "(" and _IN_PLACE.fullmatch(token.text):
            names += [*_outer_names(tokens[k + 2 : k + LONGEST_DECLARATION])][:1]
        return names
    if token.text == after.text in ("+", "-") and language in (C, VERILOG) and not after.spaced:
        if tokens[k + 2].kind == "name":
            return [tokens[k + 2].text] if tokens[k + 3].text == "[" else []
        if tokens[k - 1].text == "]":
            return [*_outer_names(_statement_before(tokens, k)[::-1], way=-1)][:1]
    return []


def unpacked_names(tokens: Sequence[Token], k: int, language: Language) -> list[str]:
    """The targets of the `=` at k if it has several, as in `a, b = ...` or `[b, k] = ...`."""
    before = _statement_before(tokens, k)
    if language not in (MATLAB, PYTHON) or not before:
        return []
    if before[0].text in OPENERS and before[-1].text in CLOSERS:
        return [*_outer_names(before[1:])]
    names, texts = [*_outer_names(before)], [token.text for token in before]
    closed = sum((text in OPENERS) - (text in CLOSERS) for text in texts) == 0
    plain = "," in texts and not {":", "="} & set(texts)
    return names if language is PYTHON and closed and plain and len(names) > 1 else []


def _statement_before(tokens: Sequence[Token], k: int) -> list[Token]:
    back = reversed(tokens[max(k - LONGEST_DECLARATION, 0) : k])
    return [*itertools.takewhile(lambda token: token.text not in (";", "\n"), back)][::-1]


def _outer_names(tokens: Sequence[Token], way: int = 1) -> Iterator[str]:
    """The names that stand in no brackets, up to the end of the statement or of its bracket."""
    depth = 0
    for token in tokens:
        depth += way * ((token.text in OPENERS) - (token.text in CLOSERS))
        if depth < 0 or token.text in (";", "\n"):
            return
        if token.kind == "name" and not depth:
            yield token.text
