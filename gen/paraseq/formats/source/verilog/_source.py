"""From the text of a Verilog file to its tables."""

import re
from functools import partial

from ...blocks import ReadOptions
from ..preprocessor import Dialect, read_preprocessed
from ..tables import MOST_TOKENS, Runs, Table, blanked
from ._design import Design
from ._tables import find_tables

_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_DIRECTIVE_NAMES = (
    "define|include|timescale|default_nettype|line|pragma|begin_keywords"
    "|ifdef|ifndef|elsif|undef|else|endif|resetall|celldefine|endcelldefine|end_keywords"
)
# What belongs to a directive after its name. Each form looks behind to see which it follows.
_DIRECTIVE_REST = (
    r"(?:(?<=def)|(?<=elsif))\s+\w+"  # a macro's name
    r"|(?<=define)(?<!celldefine)(?:\\\n|.)*+"  # the line, and those that continue it
    r'|(?<=include)\s*"[^"\n]*"'  # a file's name
    r"|(?:(?<=timescale)|(?<=nettype)|(?<=`line)|(?<=pragma)|(?<=n_keywords)).*"  # the line
    r"|"  # nothing
)
# It matches strings too, with no name, so that a backtick in one is passed over.
_DIRECTIVE = re.compile(
    rf"{_STRING}|`(?=(?P<name>{_DIRECTIVE_NAMES})\b)\w+(?P<rest>{_DIRECTIVE_REST})"
)
# A table in a branch that is off, where the parser does not go.
_TABLE = re.compile(
    r"\b(?P<name>\w++)\s*+(?:\[[^\[\]\n]*+\]\s*+)*+<?=\s*+(?P<value>(?:'?\{|[0-9]+\s*'s?[bodh])[^;=]*+)"
)
_DIALECT = Dialect(
    prefix="`",
    directive=_DIRECTIVE,
    declaration="localparam {name} = {value};",
    table=_TABLE,
    predefined={},
)
# A macro from a missing file that stands for a whole statement, such as an assertion.
_STATEMENT_MACRO = re.compile(
    r"(?m)(?:(?<=;)|(?<=begin)|(?<=end)|\A)\s*+`\w++(?:\((?:[^()]|\([^()]*+\))*+\))?(?=[ \t]*$)"
)

# Brackets, up to five deep.
_BRACKETS = rf'\((?:{_STRING}|[^()"])*+\)'
for _ in range(4):
    _BRACKETS = rf'\((?:{_STRING}|[^()"]|{_BRACKETS})*+\)'
# UVM's macros that stand for a statement and assign to none of their arguments but an item.
_UVM_MACRO = re.compile(
    r"`uvm_(?:info|warning|error|fatal|do|send|rand_send|create|field|\w*utils)\w*+"
    rf"(?:\s*+{_BRACKETS})?(?:[ \t]*;)?"
)
_SIDE_EFFECT = re.compile(r"\+\+|--|(?<![=!<>])=(?!=)|[<>]{2}=|\.pop_")


def read_verilog(file: str, text: str, options: ReadOptions) -> list[Table]:
    """Return all the variables and parameters that are given a value, as tables."""
    return read_preprocessed(file, text, options, _DIALECT, partial(_tables, options))


def _tables(options: ReadOptions, text: str) -> list[Table]:
    text = _STATEMENT_MACRO.sub(lambda macro: blanked(macro[0]), text)
    text = _UVM_MACRO.sub(_as_empty_statement, text)
    # With no backtick left, pyslang has no directive to obey, and so opens no file.
    text = text.replace("`", "_")
    runs = Runs(re.sub(r"[^\x01-\x7f]", "_", text), most_tokens=2 * MOST_TOKENS)
    return find_tables(Design(runs.text), runs, options)


def _as_empty_statement(macro: re.Match[str]) -> str:
    """Return `;` for a macro, unless one of its arguments may change a variable."""
    may_write = _SIDE_EFFECT.search(re.sub(_STRING, "", macro[0]))
    return macro[0] if may_write else ";" + blanked(macro[0])
