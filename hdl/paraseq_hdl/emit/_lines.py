"""What the printers share: a module's ports and header, and lines that stay within a width."""

import itertools
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..blocks import Port
from ..netlist import Expr, Net, const

WIDTH = 120  # of a line of Verilog or VHDL
_MAX_FIELD_LINES = 32  # of a concatenation with one field on each line
# A line breaks best before an operator, or after an assignment's sign.
_OPERATORS = {"|", "||", "&", "&&", "^", "+", "-", "?", ":", "and", "or", "xor", "when", "else"}
_ASSIGNMENTS = {"=", "<=", ":="}


class Header(NamedTuple):
    """What a printer needs beside the netlist: the module's name, ports and opening comment."""

    name: str
    ports: Sequence[Port]
    paragraphs: Sequence[str] = ()


def wrapped(text: str, indent: int, width: int = WIDTH, hanging: int = 4) -> list[str]:
    """Return code as lines within `width`. Those after the first are indented by `hanging` more."""
    if indent + len(text) <= width:
        return [" " * indent + text]
    first, *others = _pieces(text, width - indent - hanging)
    lines = [" " * indent + first]
    for piece in others:
        if len(lines[-1]) + 1 + len(piece) <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(" " * (indent + hanging) + piece)
    return lines


def _pieces(text: str, room: int) -> list[str]:
    """Cut the text at its best spaces, and cut each piece again until it fits `room`."""
    words = text.split(" ")
    if len(text) <= room or len(words) == 1:
        return [text]
    costs = _break_costs(words)
    lowest = min(costs)
    groups = [[words[0]]]
    for cost, word in zip(costs, words[1:]):
        if cost == lowest:
            groups.append([])
        groups[-1].append(word)
    return [piece for group in groups for piece in _pieces(" ".join(group), room)]


def _break_costs(words: Sequence[str]) -> list[tuple[bool, int]]:
    """Return the cost of a break after each word but the last.

    A break at a comma or an operator beats any other. Among those, the fewest open brackets win.
    """
    costs = []
    depth = 0
    for word, following in itertools.pairwise(words):
        depth += sum(word.count(bracket) for bracket in "({[")
        depth -= sum(word.count(bracket) for bracket in ")}]")
        is_natural = word.endswith(",") or word in _ASSIGNMENTS or following in _OPERATORS
        costs.append((not is_natural, depth))
    return costs


def comment(paragraphs: Iterable[str], lead: str, indent: int = 0, width: int = WIDTH) -> list[str]:
    """Return paragraphs as comment lines that start with `lead`, such as "// ".

    A paragraph that starts with spaces keeps them on all its lines.
    """
    lines: list[str] = []
    for paragraph in paragraphs:
        text = paragraph.lstrip()
        margin = " " * indent + lead + paragraph.removesuffix(text)
        if not text:
            lines.append(margin.rstrip())
        for line in textwrap.wrap(text, width - len(margin), break_on_hyphens=False):
            lines.append(margin + line)
    return lines


def commented(text: str, note: str, lead: str, indent: int, width: int = WIDTH) -> list[str]:
    """Return code with its comment, if any: on the same line if it fits, and else above."""
    if not note:
        return wrapped(text, indent, width)
    line = f"{' ' * indent}{text}  {lead}{note}"
    if len(line) <= width:
        return [line]
    return comment([note], lead, indent, width) + wrapped(text, indent, width)


def packed_lines(items: Iterable[str], indent: int, width: int = WIDTH) -> list[str]:
    """Return lines with as many items as fit. An item is broken only if it is too long alone."""
    rows: list[str] = []
    for item in items:
        if rows and indent + len(rows[-1]) + 1 + len(item) <= width:
            rows[-1] += f" {item}"
        else:
            rows.append(item)
    return [line for row in rows for line in wrapped(row, indent, width)]


def field_lines(fields: Sequence[str], separator: str, indent: int) -> list[str]:
    """Return the fields of a long concatenation, one on each line unless there are very many."""
    items = separated(fields, separator)
    if len(items) > _MAX_FIELD_LINES:
        return packed_lines(items, indent)
    return [line for item in items for line in wrapped(item, indent)]


def separated(items: Sequence[str], separator: str) -> list[str]:
    """Return the items, with the separator after each but the last."""
    return [item + separator for item in items[:-1]] + list(items[-1:])


def index_of(net: Net, variable: str) -> str:
    """Return the index of an array's entry. In a loop it is relative, such as `k - 1`."""
    if not net.in_loop:
        return str(net.index)
    offset = net.index or 0
    if offset > 0:
        return f"{variable} + {offset}"
    if offset < 0:
        return f"{variable} - {-offset}"
    return variable


def is_negation(expr: Expr) -> bool:
    """Return whether `expr` is `0 - x`, which is printed as `-x`."""
    return expr.op == "-" and expr.args[0] == const(0, expr.width)
