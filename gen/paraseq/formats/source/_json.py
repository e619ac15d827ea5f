"""Tables in JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...support import MAX_READ, InputError
from ..blocks import TOO_MANY_SAMPLES
from .tables import Lines, Table, is_number, leaves

_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"(?P<colon>\s*:)?')  # with a colon, it is a key


def read_json(text: str) -> list[Table] | None:
    """Return the tables in a JSON text, or None if the text is not JSON."""
    if not re.match(r"\s*[\[{]", text):
        return None
    if text.count(",") > 2 * MAX_READ:
        raise InputError(TOO_MANY_SAMPLES)
    try:
        # Objects as tuples of pairs, so that a key that is given twice is seen.
        document = json.loads(text, object_pairs_hook=tuple)
    except ValueError:
        return None
    lines = Lines(text)
    key_lines = (lines.at(found.start()) for found in _STRING.finditer(text) if found["colon"])
    return list(_tables("", document, 1, key_lines))


def _tables(name: str, value: Any, line: int, key_lines: Iterator[int]) -> Iterator[Table]:
    """Yield the tables in a value. `key_lines` gives the line of each key, in the text's order."""
    if isinstance(value, tuple):
        for key, entry in value:
            path = f"{name}.{key}" if name else key
            yield from _tables(path, entry, next(key_lines, line), key_lines)
    elif isinstance(value, list) and tuple in set(map(type, leaves(value))):  # of objects
        for k, entry in enumerate(value):
            yield from _tables(f"{name or 'list'}({k})", entry, line, key_lines)
    else:
        numbers = sum(map(is_number, leaves(value)))
        yield Table(name or "list 1", line, value, prominent=numbers > 2, size=numbers)
