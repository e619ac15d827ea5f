"""A script's syntax tree. Octave's own syntax is first spelt as MATLAB's."""

import re

from ..tables import Node, Runs, blanked, parse

_TEXT = re.compile(
    r"""(?P<string>"[^"\n]*"|(?<![\w\])}.'])'(?:[^'\n]|'')*+')"""
    r"|(?P<block>(?m:^[ \t]*[%#]\{[ \t]*$))|(?P<continued>\.\.\..*)|[%#].*"
)
_BLOCK_ENDS = re.compile(r"(?m)^[ \t]*[%#]([{}])[ \t]*$")
_OCTAVE = [
    (r"\b(?:end(?:if|for|while|function|switch|_try_catch|_unwind_protect))\b", "end"),
    (r"\bunwind_protect\b", "try"),
    (r"\bunwind_protect_cleanup\b", "catch"),
    (r"(?m)^[ \t]*do[ \t]*$", "while running"),
    (r"(?m)^[ \t]*until\b.*", "end"),
    (r"(?m)^[ \t]*!.*", ""),
    (r"!", "~"),
    (r"(?<=[\w)}])[ \t]*(?:\.?[-+*/^|&])=(?!=)", " = changed + "),
    (r"(?m)(?<=[\w)}])(?:\+\+|--)(?=[ \t]*(?:[;,]|$))", " = changed"),
    (r"(?m)(?:^|(?<=;))[ \t]*(?:\+\+|--)(\w+)[^;,\n]*", r"\1 = changed"),
]


def parse_script(text: str) -> tuple[Node, Runs]:
    text = _without_comments(text)
    for pattern, replacement in _OCTAVE:
        text = re.sub(pattern, replacement, text)
    runs = Runs(text, spaces=True)
    return parse("matlab", runs.text), runs


def _without_comments(text: str) -> str:
    pieces, at = [], 0
    while found := _TEXT.search(text, at):
        pieces.append(text[at : found.start()])
        at = found.end()
        if found.lastgroup == "block":
            at = _end_of_block(text, at)
            pieces.append(blanked(text[found.start() : at]))
        else:
            pieces.append({"string": found[0], "continued": " ..."}.get(found.lastgroup or "", ""))
    return "".join([*pieces, text[at:]])


def _end_of_block(text: str, at: int) -> int:
    """Comments between `%{` and `%}` nest."""
    depth = 1
    for mark in _BLOCK_ENDS.finditer(text, at):
        depth += 1 if mark[1] == "{" else -1
        if not depth:
            return mark.end()
    return len(text)


def arguments_of(call: Node) -> list[Node]:
    arguments = call.find("arguments")
    return [x for x in arguments.children if x.type != "line_continuation"] if arguments else []


def split_target(target: Node) -> tuple[str, list[Node] | None]:
    """`s(2).a` and `1, :`, for `s(2).a(1, :)`. The index is empty if it cannot be told."""
    parts = target.children if target.type == "field_expression" else [target]
    names = []
    for part in parts:
        is_last = part is parts[-1]
        is_call = part.type == "function_call" and part["name"].type == "identifier"
        is_fixed = is_call and all(x.text.isdigit() for x in arguments_of(part))
        if part.type == "identifier" or (is_fixed and not is_last):
            names.append(part.text.replace(" ", ""))
        elif is_call and is_last:
            return ".".join([*names, part["name"].text]), arguments_of(part)
        else:
            inner = [] if part.type == "indirect_access" else re.findall(r"\w+", part.text)[:1]
            return ".".join(names + inner), []
    return ".".join(names), None
