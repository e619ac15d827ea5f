"""The text of a VHDL entity's header. The harness repeats it, and so has the same types."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from paraseq import InputError

from ..runner import CompileError, Design

# A string, a character, a comment, a bracket or a semicolon.
_TOKEN = re.compile(r""""[^"\n]*"|(?<![\w)])'.'|--[^\n]*|/\*.*?\*/|[();]""", re.S)
# The start of a port's declaration: its names as the group, and then its mode.
_MODE = re.compile(r"(?is)^(?:signal\s+)?([^:]*:)\s*(?:(?:in|out|inout|buffer|linkage)\b)?")
# For each type's name, the values that a user may give, their literal, and an example.
_LITERALS = {
    r"std_u?logic|bit": (r"'?([01])'?", r"'\1'", "1"),
    r"std_u?logic_vector|bit_vector|(un)?signed": (r"([01]+)", r'"\1"', "0110"),
    r"real": (r"(-?\d+(\.\d+)?)", r"real(\1)", "0.5"),
    r"time|delay_length": (r"(\d+(?:\.\d+)?) ?([fpnum]s)", r"\1 \2", "10ns"),
}


class Header(NamedTuple):
    context: list[str]  # the library and use clauses
    generics: list[str]  # their declarations
    generic_names: list[str]
    port_declarations: list[str]
    signals: list[str]  # the same without their modes
    parameters: dict[str, str]  # the values that are left for GHDL's -g to set


def entity_header(design: Design) -> Header:
    """Return the header of the top entity, with the values of some generics as their defaults."""
    before, after = _split_at_the_entity(design)
    generics, rest = _interface_list("generic", after)
    ports, _ = _interface_list("port", rest)
    declared = _one_by_one(generics)
    literals = _literals(declared, design.parameters)

    declarations = []
    for name, type_and_default in declared.items():
        if name in literals:
            subtype = type_and_default.partition(":=")[0]
            declarations.append(f"{name} : {subtype} := {literals[name]}")
        else:
            declarations.append(f"{name} : {type_and_default}")
    return Header(
        context=_context(before),
        generics=declarations,
        generic_names=list(declared),
        port_declarations=ports,
        signals=[_MODE.sub(r"\1", port) for port in ports],
        parameters={k: v for k, v in design.parameters.items() if k.lower() not in literals},
    )


def _split_at_the_entity(design: Design) -> tuple[str, str]:
    """Return the text before `entity TOP is`, and the text after it, both without comments."""
    for source in reversed(design.sources):  # of two entities with one name, GHDL keeps the last
        text = _TOKEN.sub(_without_comment, source.read_text("latin-1"))
        matches = list(re.finditer(rf"(?i)\bentity\s+{design.top}\s+is\b", text))
        if matches:
            last = matches[-1]
            return text[: last.start()], text[last.end() :]
    raise CompileError(f"the files of --rtl have no entity {design.top}; correct --top")


def _one_by_one(generics: list[str]) -> dict[str, str]:
    """Return the type and the default of each generic. One declaration may name several."""
    declared = {}
    for declaration in generics:
        names, _, rest = re.sub(r"(?i)^constant\s", "", declaration).partition(":")
        for name in names.split(","):
            declared[name.strip().lower()] = rest.strip()
    return declared


def _literals(declared: Mapping[str, str], parameters: Mapping[str, str]) -> dict[str, str]:
    """Return the values of the types that GHDL's -g cannot set, as VHDL writes them."""
    literals = {}
    for given, value in parameters.items():
        name = given.lower()
        for mark, (pattern, literal, example) in _LITERALS.items():
            if not re.match(rf"(?i)(in\s+)?({mark})\b", declared.get(name, "")):
                continue
            found = re.fullmatch(pattern, value)
            if not found:
                kind = declared[name].partition(":=")[0].strip()
                raise InputError(
                    f"{value} is no value for {name}, a {kind}; give one such as {example}",
                    "parameter",
                )
            literals[name] = found.expand(literal)
    return literals


def _without_comment(token: re.Match[str]) -> str:
    return " " if token[0].startswith(("--", "/*")) else token[0]


def _context(before: str) -> list[str]:
    """Return the library, use and context clauses with which `before` ends."""
    clauses: list[str] = []
    for statement in reversed(before.split(";")[:-1]):
        if not re.match(r"(?i)\s*(library|use|context)\s", statement):
            break
        clauses.insert(0, statement.strip())
    return clauses


def _interface_list(keyword: str, text: str) -> tuple[list[str], str]:
    """Return the declarations of the generic or port clause that `text` starts with, and the rest.

    If it starts with no such clause, there are no declarations.
    """
    opening = re.match(rf"(?i)\s*{keyword}\s*\(", text)
    if not opening:
        return [], text
    declarations = []
    depth = 1
    start = opening.end()
    for token in _TOKEN.finditer(text, opening.end()):
        if token[0] == "(":
            depth += 1
        elif token[0] == ")":
            depth -= 1
        if depth == 0 or (depth == 1 and token[0] == ";"):
            declarations.append(text[start : token.start()].strip())
            start = token.end()
        if depth == 0:
            break
    _, _, rest = text[start:].partition(";")
    return declarations, rest
