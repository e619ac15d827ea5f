"""Tables in JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...support import MAX_READ, InputError
from .tables import Lines, Table, is_number, leaves

_KEY = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*:)?')


def read_json(text: str) -> list[Table] | None:
    """None if the text is not JSON."""
    if not re.match(r"\s*[\[{]", text):
        return None
    if text.count(",") > 2 * MAX_READ:
        raise InputError(f"it is past the limit of {MAX_READ:,} samples")
    try:
        # Objects as tuples of pairs, so that a key that is given twice is seen.
        document = json.loads(text, object_pairs_hook=tuple)
    except ValueError:
        return None
    lines = Lines(text)
    key_lines = (lines.at(found.start()) for found in _KEY.finditer(text) if found[2])
    return list(_tables("", document, 1, key_lines))


def _tables(name: str, value: Any, line: int, key_lines: Iterator[int]) -> Iterator[Table]:
    if isinstance(value, tuple):
        for key, entry in value:
            yield from _tables(
                f"{name}.{key}" if name else key, entry, next(key_lines, line), key_lines
            )
    elif isinstance(value, list) and tuple in set(map(type, leaves(value))):
        for k, entry in enumerate(value):
            yield from _tables(f"{name or 'list'}({k})", entry, line, key_lines)
    else:
        numbers = sum(map(is_number, leaves(value)))
        yield Table(name or "list 1", line, value, prominent=numbers > 2, size=numbers)
