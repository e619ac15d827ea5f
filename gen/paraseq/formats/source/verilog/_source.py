"""From the text of a Verilog file to its tables."""

import re
from functools import partial

from ...blocks import ReadOptions
from ..preprocessor import Dialect, read_preprocessed
from ..tables import MOST_TOKENS, Runs, Table, blanked
from ._design import Design
from ._tables import find_tables

_TO_THE_LINES_END = "define|include|timescale|default_nettype|line|pragma|begin_keywords"
_DIRECTIVE = re.compile(
    rf'"(?:[^"\\\n]|\\.)*+"|`(?=(?P<name>{_TO_THE_LINES_END}|ifdef|ifndef|elsif|undef|else|endif'
    r"|resetall|celldefine|endcelldefine|end_keywords)\b)\w+"
    r"(?P<rest>(?:(?<=def)|(?<=elsif))\s+\w+|(?<=define)(?<!celldefine)(?:\\\n|.)*+"
    r"""|(?<=include)\s*"[^"\n]*"|(?:(?<=timescale)|(?<=nettype)|(?<=`line)|(?<=pragma)|(?<=n_keywords)).*|)"""
)
_TABLE = re.compile(
    r"\b(?P<name>\w++)\s*+(?:\[[^\[\]\n]*+\]\s*+)*+<?=\s*+(?P<value>(?:'?\{|[0-9]+\s*'s?[bodh])[^;=]*+)"
)
_DIALECT = Dialect("`", _DIRECTIVE, "localparam {name} = {value};", _TABLE, {})
# A macro from a missing file that stands for a whole statement, such as an assertion.
_STATEMENT_MACRO = re.compile(
    r"(?m)(?:(?<=;)|(?<=begin)|(?<=end)|\A)\s*+`\w++(?:\((?:[^()]|\([^()]*+\))*+\))?(?=[ \t]*$)"
)

_STRING = r'"(?:[^"\\\n]|\\.)*+"'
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
    return read_preprocessed(file, text, options, _DIALECT, partial(_tables, options))


def _tables(options: ReadOptions, text: str) -> list[Table]:
    # With no backtick left, pyslang has no directive to obey, and so opens no file.
    text = _STATEMENT_MACRO.sub(lambda macro: blanked(macro[0]), text)
    text = _UVM_MACRO.sub(_as_empty_statement, text).replace("`", "_")
    runs = Runs(re.sub(r"[^\x01-\x7f]", "_", text), most_tokens=2 * MOST_TOKENS)
    return find_tables(Design(runs.text), runs, options)


def _as_empty_statement(macro: re.Match[str]) -> str:
    may_write = _SIDE_EFFECT.search(re.sub(_STRING, "", macro[0]))
    return macro[0] if may_write else ";" + blanked(macro[0])
