"""Names that show which rows, or which words, belong to one member of a pair."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..formats import Block

_WORD = re.compile(r"(?i)(.+?)_?(?:(?:w|word|part)_?[0-9]+|_hi|_lo|_high|_low|_ms[bw]|_ls[bw])")


def are_a_and_b(first: str, second: str) -> bool:
    """Whether two names are like `ga` and `gb`."""
    if re.search("(?i)pair|set|row", first):
        return False
    letters = itertools.zip_longest(first.lower(), second.lower())
    return [(a, b) for a, b in letters if a != b] == [("a", "b")]


def are_members(blocks: Sequence[Block]) -> bool:
    """Whether there are two blocks, named as the members of a pair."""
    return len(blocks) == 2 and are_a_and_b(*sorted((b.label for b in blocks), key=str.lower))


def by_member(blocks: list[Block]) -> list[Block]:
    """One block for each member, where the pieces of the two are named so."""
    first = blocks[0]
    if len(blocks) == 1 and len(first.row_labels) > 2:
        pieces = list(zip(first.row_labels, first.values))
    elif len(blocks) > 2 and all(block.values.shape == first.values.shape[-1:] for block in blocks):
        words = [_WORD.fullmatch(block.label) for block in blocks]
        pieces = [(word[1] if word else b.label, b.values) for word, b in zip(words, blocks)]
    else:
        return blocks
    labels = list(dict.fromkeys(label for label, _ in pieces))
    if len(labels) != 2:
        return blocks
    members = [
        replace(
            first,
            name=f"{first.name.removesuffix(f': {first.label}')}: {label}",
            label=label,
            values=np.array([values for other, values in pieces if other == label]),
            row_labels=(),
            column_labels=(),
        )
        for label in labels
    ]
    return members if are_members(members) else blocks
