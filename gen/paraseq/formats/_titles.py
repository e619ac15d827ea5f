"""Label the rows of a table with the comments that stand above them."""

import re

from .blocks import Block

_COMMENT_LINE = re.compile(r"\s*(?:#|//|%|--|/\*)\s*(.*?)\s*(?:\*/)?\s*")
_LONGEST_TEXT = 1 << 20  # characters


def label_rows_by_comments(block: Block, text: str) -> None:
    """Label each row with the last comment before it, if all have one and some differ."""
    if block.row_labels or block.values.ndim != 2 or len(text) > _LONGEST_TEXT:
        return
    labels = []
    title = ""
    for line in text.split("\n"):
        if not line.strip():
            continue
        if len(line) < 200 and (comment := _COMMENT_LINE.fullmatch(line)):
            title = comment[1]
        elif block.packed:  # each word on the line is a row
            words = line.partition("//")[0].split()
            labels += [title] * len(words)
        else:
            labels.append(title)
    if len(labels) == len(block.values) and all(labels) and len(set(labels)) > 1:
        block.row_labels = labels
