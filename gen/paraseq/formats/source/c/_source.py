"""From the text of a C file to its tables."""

import re
from functools import partial

from ...blocks import ReadOptions
from ..preprocessor import Dialect, read_preprocessed
from ..tables import Runs, Table, attempt, blanked, is_number, number, parse
from ._declarations import Declarations
from ._names import Scope
from ._values import Evaluator
from ._writes import apply_writes

_DIRECTIVE = re.compile(r"(?m)^[ \t]*#[ \t]*(?P<name>\w+)(?P<rest>(?:\\\n|.)*+)")
_LINE_COMMENT = r"//(?:\\[ \t\r]*+\n|.)*+"  # a backslash at its end takes in the next line
_TABLE = re.compile(
    r"\b(?P<name>\w++)\s*+(?:(?:\[[^\[\]\n]*+\]\s*+)++\w*+\s*+)?=?\s*+"
    r"\{(?P<value>[-+\s{(]*+[0-9][^;]*+)"
)
_NESTED = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_ATTRIBUTES = re.compile(
    rf"\b(?:__attribute__|__declspec|alignas|_Alignas|_Pragma|__aligned|__at)\s*+{_NESTED}"
    r"|\b(?:PROGMEM|__flash|__code|__xdata|__restrict|__restrict__|restrict|__constant__)\b"
)
# A word that may be a macro for an attribute, from a header that is not at hand.
_MACRO = re.compile(
    rf"\b(?!__?[su][0-9]|_Bool|_Complex)(?:[A-Z][A-Z0-9_]+|__\w+)\b(?:\s*+{_NESTED})?"
)
_WORDS = rf"(?:\w++(?:[ \t]*+{_NESTED})?\s*+)"
_ARRAY = re.compile(
    rf"(?m)(?:^|(?<=[;{{}}]))[ \t]*+(?P<before>(?:{_WORDS}(?=\w)){{1,8}}+)"
    rf"(?P<name>\w++\s*+(?:\[[^\[\]\n]*+\]\s*+)++)(?P<after>{_WORDS}{{0,4}}+)(?==)"
)
# The keywords of C++ that C may use as names.
_KEYWORDS = re.compile(
    r"\b(?:new|delete|class|this|template|private|public|try)\b(?=\s*[-=\[;,).])"
)
# The memory spaces of embedded compilers. Elsewhere they are names like any other.
_SPACES = "code|[bipx]?data|_?far|_?near|_?huge|pm|dm|rom|ram|flash|eeprom"
_SPACE = re.compile(rf"\b(?:{_SPACES})\b")
_POINTER_SPACE = re.compile(
    rf"\b(char|short|int|long|float|double|void|\w+_t)[ \t]++(?:{_SPACES})(?=\s*+\*)"
)
_TYPE_NAMES = re.compile(
    r"\btypedef\b(?:[^;{]*+\{[^{}]*+\})?[^;]*+|\b(?:using|struct|class|enum)\s++\w+"
)
_VA_ARG = re.compile(r"(\bva_arg\s*+\(\s*+\w++\s*+),([^()]*+)")  # whose type is no expression
_QUALIFIERS = {"static", "const", "constexpr", "extern", "volatile", "inline", "struct"}


def read_c(file: str, text: str, options: ReadOptions) -> list[Table]:
    predefined = {"__cplusplus": None if file.endswith(".c") else "201703L"}
    dialect = Dialect(
        "", _DIRECTIVE, "auto {name} = {value};", _TABLE, predefined, _truth, _LINE_COMMENT
    )
    if file.endswith(".c"):
        text = _KEYWORDS.sub(r"\g<0>_", text)
    return read_preprocessed(file, text, options, dialect, _tables)


def _tables(text: str) -> list[Table]:
    runs = Runs(text)
    text = _ATTRIBUTES.sub(lambda x: blanked(x[0]), runs.text)
    text = _VA_ARG.sub(lambda x: x[1] + blanked(x[2]), _POINTER_SPACE.sub(r"\1", text))
    types = set(_SPACE.findall(" ".join(_TYPE_NAMES.findall(text))))
    text = _ARRAY.sub(partial(_without_macros, types), text)
    text = re.sub(
        r"\b(float|double)\s+(?:_Complex|complex)\b", lambda x: "complex_t" + blanked(x[0]), text
    )
    root = parse("cpp", text)
    declarations = Declarations(root, runs)
    return apply_writes(root, declarations)


def _without_macros(types: set[str], found: re.Match[str]) -> str:
    """In `const DRAM_ATTR int8_t a[8] ALIGNED(4) =`, what is neither the type nor the name."""
    before = _SPACE.sub(lambda word: word[0] if word[0] in types else "", found["before"])
    if not set(before.split()) - _QUALIFIERS:  # so that word is the type
        before = found["before"]
    macros = len(_MACRO.findall(before))
    has_a_type = set(_MACRO.sub("", before).split()) - _QUALIFIERS
    attributes = macros if has_a_type else macros - 1  # or else the last is the type
    if attributes > 0:
        before = _MACRO.sub(lambda macro: blanked(macro[0]), before, attributes)
    return before + found["name"] + blanked(found["after"])


def _truth(expression: str) -> bool | None:
    """That of an `#if`. None if it depends on a macro that is not known."""
    root = parse("cpp", f"auto x = ({expression});")
    node = root.child(0)["declarator"]["value"]
    value = None if root.broken else attempt(Evaluator(Runs(""), Scope()).value, node)
    return bool(number(value)) if is_number(value) else None
