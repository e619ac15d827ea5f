"""Comments that stand above rows of numbers, as those rows' labels."""

import re

from .blocks import Block

_COMMENT_LINE = re.compile(r"\s*(?:#|//|%|--|/\*)\s*(.*?)\s*(?:\*/)?\s*")
_LONGEST = 1 << 20  # characters


def label_rows_by_comments(block: Block, text: str) -> None:
    """If two or more comments stand above its rows, each row gets the last one before it."""
    if block.row_labels or block.values.ndim != 2 or len(text) > _LONGEST:
        return
    labels, title = [], ""
    for line in filter(str.strip, text.split("\n")):
        if len(line) < 200 and (comment := _COMMENT_LINE.fullmatch(line)):
            title = comment[1]
        else:
            rows = len(line.partition("//")[0].split()) if block.packed else 1
            labels += [title] * rows
    if len(labels) == len(block.values) and all(labels) and len(set(labels)) > 1:
        block.row_labels = labels
