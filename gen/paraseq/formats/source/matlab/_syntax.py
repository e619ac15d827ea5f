"""A script's syntax tree. Octave's own syntax is first spelt as MATLAB's."""

import re

from ..tables import Node, Runs, blanked, parse

_TEXT = re.compile(
    r"""(?P<string>"[^"\n]*"|(?<![\w\])}.'])'(?:[^'\n]|'')*+')"""
    r"|(?P<block>(?m:^[ \t]*[%#]\{[ \t]*$))|(?P<continued>\.\.\..*)|[%#].*"
)
_BLOCK_ENDS = re.compile(r"(?m)^[ \t]*[%#]([{}])[ \t]*$")
# Octave's syntax, and MATLAB's to put in its place. Updates such as `a += 1` become assignments
# of an unknown name, which is enough to show that the variable is changed.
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
    """Return a script's syntax tree, and the runs of numbers that were taken out of it."""
    text = _without_comments(text)
    for pattern, replacement in _OCTAVE:
        text = re.sub(pattern, replacement, text)
    runs = Runs(text, spaces=True)
    return parse("matlab", runs.text), runs


def _without_comments(text: str) -> str:
    pieces = []
    at = 0
    while found := _TEXT.search(text, at):
        pieces.append(text[at : found.start()])
        at = found.end()
        if found.lastgroup == "block":
            at = _end_of_block(text, at)
            pieces.append(blanked(text[found.start() : at]))
        elif found.lastgroup == "string":
            pieces.append(found[0])
        elif found.lastgroup == "continued":
            pieces.append(" ...")
    return "".join([*pieces, text[at:]])


def _end_of_block(text: str, at: int) -> int:
    """Return the offset after the `%}` that closes a block comment. They may nest."""
    depth = 1
    for mark in _BLOCK_ENDS.finditer(text, at):
        depth += 1 if mark[1] == "{" else -1
        if not depth:
            return mark.end()
    return len(text)


def operands_of(node: Node) -> list[Node]:
    """Return a node's children, without the `...` of continued lines."""
    return [child for child in node.children if child.type != "line_continuation"]


def arguments_of(call: Node) -> list[Node]:
    arguments = call.find("arguments")
    return operands_of(arguments) if arguments else []


def split_target(target: Node) -> tuple[str, list[Node] | None]:
    """Return a target's name and index: `s(2).a` and `1, :` for `s(2).a(1, :)`.

    The index is None if there is none, and empty if it cannot be told.
    """
    parts = target.children if target.type == "field_expression" else [target]
    names = []
    for part in parts:
        is_last = part is parts[-1]
        is_indexed = part.type == "function_call" and part["name"].type == "identifier"
        has_fixed_index = is_indexed and all(index.text.isdigit() for index in arguments_of(part))
        if part.type == "identifier" or (has_fixed_index and not is_last):
            names.append(part.text.replace(" ", ""))
        elif is_indexed and is_last:
            return ".".join([*names, part["name"].text]), arguments_of(part)
        else:
            if part.type != "indirect_access":  # `s.(name)` may be any field
                names += re.findall(r"\w+", part.text)[:1]
            return ".".join(names), []
    return ".".join(names), None
