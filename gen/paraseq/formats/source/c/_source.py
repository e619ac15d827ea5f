"""From the text of a C file to its tables."""

import re
from functools import partial

from ...blocks import ReadOptions
from ..preprocessor import Dialect, read_preprocessed
from ..tables import Runs, Table, as_number, attempt, blanked, is_number, parse
from ._declarations import Declarations
from ._names import Scope
from ._tables import find_tables
from ._values import Evaluator

_DIRECTIVE = re.compile(r"(?m)^[ \t]*#[ \t]*(?P<name>\w+)(?P<rest>(?:\\\n|.)*+)")
_LINE_COMMENT = r"//(?:\\[ \t\r]*+\n|.)*+"  # a backslash at its end takes in the next line
# A table in a branch that is off, where the parser does not go.
_TABLE = re.compile(
    r"\b(?P<name>\w++)\s*+(?:(?:\[[^\[\]\n]*+\]\s*+)++\w*+\s*+)?=?\s*+"
    r"\{(?P<value>[-+\s{(]*+[0-9][^;]*+)"
)
_NESTED = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"  # brackets, up to three deep
_ATTRIBUTES = re.compile(
    rf"\b(?:__attribute__|__declspec|alignas|_Alignas|_Pragma|__aligned|__at)\s*+{_NESTED}"
    r"|\b(?:PROGMEM|__flash|__code|__xdata|__restrict|__restrict__|restrict|__constant__)\b"
)
# A word that may be a macro for an attribute, from a header that is not at hand.
_MACRO = re.compile(
    rf"\b(?!__?[su][0-9]|_Bool|_Complex)(?:[A-Z][A-Z0-9_]+|__\w+)\b(?:\s*+{_NESTED})?"
)
_WORDS = rf"(?:\w++(?:[ \t]*+{_NESTED})?\s*+)"
# An array's definition up to its `=`: the words before its name, the name, and the words after.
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
_VA_ARG = re.compile(r"(\bva_arg\s*+\(\s*+\w++\s*+),([^()]*+)")  # whose type is not an expression
_C99_COMPLEX = re.compile(r"\b(float|double)\s+(?:_Complex|complex)\b")
_QUALIFIERS = {"static", "const", "constexpr", "extern", "volatile", "inline", "struct"}


def read_c(file: str, text: str, options: ReadOptions) -> list[Table]:
    """Return all the variables of a C or C++ file, as tables."""
    is_cpp = not file.endswith(".c")
    dialect = Dialect(
        prefix="",
        directive=_DIRECTIVE,
        declaration="auto {name} = {value};",
        table=_TABLE,
        predefined={"__cplusplus": "201703L" if is_cpp else None},
        truth=_truth,
        line_comment=_LINE_COMMENT,
    )
    if not is_cpp:
        text = _KEYWORDS.sub(r"\g<0>_", text)
    return read_preprocessed(file, text, options, dialect, _tables)


def _tables(text: str) -> list[Table]:
    runs = Runs(text)
    root = parse("cpp", _as_plain_cpp(runs.text))
    return find_tables(root, Declarations(root, runs))


def _as_plain_cpp(text: str) -> str:
    """Take out the extensions of C and of embedded compilers, which would be syntax errors."""
    text = _ATTRIBUTES.sub(lambda found: blanked(found[0]), text)
    text = _POINTER_SPACE.sub(r"\1", text)
    text = _VA_ARG.sub(lambda found: found[1] + blanked(found[2]), text)
    # A file may define a type that has the name of a memory space, such as `data`.
    own_types = set(_SPACE.findall(" ".join(_TYPE_NAMES.findall(text))))
    text = _ARRAY.sub(partial(_without_macros, own_types), text)
    return _C99_COMPLEX.sub(lambda found: "complex_t" + blanked(found[0]), text)


def _without_macros(own_types: set[str], found: re.Match[str]) -> str:
    """Return `const int8_t a[8]` for `const DRAM_ATTR int8_t a[8] ALIGNED(4)`."""
    before = _SPACE.sub(lambda word: word[0] if word[0] in own_types else "", found["before"])
    if not _names_a_type(before):  # so the word that looked like a memory space is the type
        before = found["before"]
    attributes = len(_MACRO.findall(before))
    if not _names_a_type(_MACRO.sub("", before)):  # so the last macro is the type
        attributes -= 1
    if attributes > 0:
        before = _MACRO.sub(lambda macro: blanked(macro[0]), before, attributes)
    return before + found["name"] + blanked(found["after"])


def _names_a_type(words: str) -> bool:
    return any(word not in _QUALIFIERS for word in words.split())


def _truth(expression: str) -> bool | None:
    """Return whether an `#if` holds, or None if it depends on a macro that is not known."""
    root = parse("cpp", f"auto x = ({expression});")
    node = root.child(0)["declarator"]["value"]
    value = None if root.broken else attempt(Evaluator(Runs(""), Scope()).value, node)
    return bool(as_number(value)) if is_number(value) else None
