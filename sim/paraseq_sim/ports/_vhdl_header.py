"""The text of a VHDL entity's header. The harness repeats it, and so has the same types."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from paraseq import InputError

from ..runner import CompileError, Design

_TOKEN = re.compile(r""""[^"\n]*"|(?<![\w)])'.'|--[^\n]*|/\*.*?\*/|[();]""", re.S)
_MODE = re.compile(r"(?is)^(?:signal\s+)?([^:]*:)\s*(?:(?:in|out|inout|buffer|linkage)\b)?")
# For each type's name, the values that a user may give, and their literal.
_LITERALS = {
    r"std_u?logic|bit": (r"'?([01])'?", r"'\1'"),
    r"std_u?logic_vector|bit_vector|(un)?signed": (r"([01]+)", r'"\1"'),
    r"real": (r"(-?\d+(\.\d+)?)", r"real(\1)"),
    r"time|delay_length": (r"(\d+(?:\.\d+)?) ?([fpnum]s)", r"\1 \2"),
}


class Header(NamedTuple):
    context: list[str]  # the library and use clauses
    generics: list[str]  # their declarations
    generic_names: list[str]
    port_declarations: list[str]
    signals: list[str]  # the same without their modes
    parameters: dict[str, str]  # those that are left for GHDL to set


def entity_header(design: Design) -> Header:
    for source in reversed(design.sources):  # of two entities with one name, GHDL keeps the last
        text = _TOKEN.sub(_without_comment, source.read_text("latin-1"))
        for found in list(re.finditer(rf"(?i)\bentity\s+{design.top}\s+is\b", text))[-1:]:
            generics, rest = _interface_list("generic", text[found.end() :])
            ports, _ = _interface_list("port", rest)
            declared = _one_by_one(generics)
            literals = _literals(declared, design.parameters)
            return Header(
                _context(text[: found.start()]),
                [
                    f"{name} : {rest.partition(':=')[0]} := {literals[name]}"
                    if name in literals
                    else f"{name} : {rest}"
                    for name, rest in declared.items()
                ],
                list(declared),
                ports,
                [_MODE.sub(r"\1", port) for port in ports],
                {k: v for k, v in design.parameters.items() if k.lower() not in literals},
            )
    raise CompileError(f"the files of --rtl have no entity {design.top}; correct --top")


def _one_by_one(generics: list[str]) -> dict[str, str]:
    """For each generic, its type and its default."""
    groups = [re.sub(r"(?i)^constant\s", "", entry).partition(":") for entry in generics]
    return {
        name.strip().lower(): rest.strip() for names, _, rest in groups for name in names.split(",")
    }


def _literals(declared: Mapping[str, str], parameters: Mapping[str, str]) -> dict[str, str]:
    """The values of types that GHDL's -g cannot set, as VHDL writes them."""
    literals = {}
    for name, value in ((name.lower(), value) for name, value in parameters.items()):
        for mark, (pattern, literal) in _LITERALS.items():
            if re.match(rf"(?i)(in\s+)?({mark})\b", declared.get(name, "")):
                if not (found := re.fullmatch(pattern, value)):
                    kind = declared[name].partition(":=")[0].strip()
                    raise InputError(f"{value} is no value for {name}, a {kind}", "parameter")
                literals[name] = found.expand(literal)
    return literals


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
