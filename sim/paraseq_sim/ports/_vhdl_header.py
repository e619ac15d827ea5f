"""The text of a VHDL entity's header. The harness repeats it, and so has the same types."""

import re
from typing import NamedTuple

from ..runner import CompileError, Design

_TOKEN = re.compile(r""""[^"\n]*"|(?<![\w)])'.'|--[^\n]*|/\*.*?\*/|[();]""", re.S)
_MODE = re.compile(r"(?is)^(?:signal\s+)?([^:]*:)\s*(?:(?:in|out|inout|buffer|linkage)\b)?")


class Header(NamedTuple):
    context: list[str]  # the library and use clauses
    generics: list[str]  # their declarations
    generic_names: list[str]
    signals: list[str]  # the ports' declarations, without their modes


def entity_header(design: Design) -> Header:
    for source in reversed(design.sources):  # of two entities with one name, GHDL keeps the last
        text = _TOKEN.sub(_without_comment, source.read_text("latin-1"))
        for found in list(re.finditer(rf"(?i)\bentity\s+{design.top}\s+is\b", text))[-1:]:
            generics, rest = _interface_list("generic", text[found.end() :])
            ports, _ = _interface_list("port", rest)
            names = [re.sub(r"(?i)^constant\s", "", entry.partition(":")[0]) for entry in generics]
            return Header(
                _context(text[: found.start()]),
                generics,
                [name.strip() for group in names for name in group.split(",")],
                [_MODE.sub(r"\1", port) for port in ports],
            )
    raise CompileError(f"the files of --rtl have no entity {design.top}; correct --top")


def _without_comment(token: re.Match[str]) -> str:
    return " " if token[0].startswith(("--", "/*")) else token[0]


def _context(before: str) -> list[str]:
    clauses: list[str] = []
    for statement in reversed(before.split(";")[:-1]):
        if not re.match(r"(?i)\s*(library|use|context)\s", statement):
            break
        clauses.insert(0, statement.strip())
    return clauses


def _interface_list(keyword: str, text: str) -> tuple[list[str], str]:
    """The declarations of the clause that `text` starts with, if it does; and the text after it."""
    if not (opening := re.match(rf"(?i)\s*{keyword}\s*\(", text)):
        return [], text
    entries, depth, start = [], 1, opening.end()
    for token in _TOKEN.finditer(text, opening.end()):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth == 0 or (depth == 1 and token[0] == ";"):
            entries.append(text[start : token.start()].strip())
            start = token.end()
        if depth == 0:
            break
    return entries, text[start:].partition(";")[2]
