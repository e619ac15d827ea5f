"""What the printers share: a module's ports and header, and lines that stay within a width."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..blocks import Port


class Header(NamedTuple):
    name: str
    ports: Sequence[Port]
    paragraphs: Sequence[str] = ()


def wrapped(text: str, indent: int, width: int = 120, lead: str = "") -> list[str]:
    """Broken at spaces, and indented further after the first line. `lead` starts a comment."""
    first = " " * indent + lead
    if len(first + text) <= width:
        return [(first + text).rstrip()]
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=first if lead else first + "    ",
        break_long_words=bool(lead),
        break_on_hyphens=False,
    )


def comment(paragraphs: Iterable[str], lead: str, indent: int = 0, width: int = 120) -> list[str]:
    return [line for text in paragraphs for line in wrapped(text, indent, width, lead)]


def packed_lines(items: Iterable[str], indent: int, width: int = 120) -> list[str]:
    """As many items on each line as fit, and none broken."""
    lines = [""]
    for item in items:
        if lines[-1] and indent + len(lines[-1]) + len(item) >= width:
            lines.append("")
        lines[-1] += f" {item}" if lines[-1] else item
    return [line for text in lines if text for line in wrapped(text, indent, width)]
