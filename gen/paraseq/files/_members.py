"""Joining rows or words into the two members of a pair, where their names show which is which."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats import Block

# A name such as GA_W0 or ga_hi. The group is the member's name.
_WORD = re.compile(r"(?i)(.+?)_?(?:(?:w|word|part)_?[0-9]+|_hi|_lo|_high|_low|_ms[bw]|_ls[bw])")


def _are_a_and_b(first: str, second: str) -> bool:
    """Return whether two names differ only in one a and b, as `ga` and `gb` do."""
    if re.search("(?i)pair|set|row", first):  # `pair_a` is a whole pair, and no member
        return False
    letters = itertools.zip_longest(first.lower(), second.lower())
    differences = [(one, other) for one, other in letters if one != other]
    return differences == [("a", "b")]


def are_members(blocks: Sequence[Block]) -> bool:
    """Return whether these are two blocks that are named as the members of a pair."""
    if len(blocks) != 2:
        return False
    first, second = sorted(block.label.lower() for block in blocks)
    return _are_a_and_b(first, second)


def by_member(blocks: list[Block]) -> list[Block]:
    """Return one block for each member if the blocks are named pieces of a pair; or else them."""
    pieces = _named_pieces(blocks)
    if len(pieces) != 2:
        return blocks
    first = blocks[0]
    file = first.name.removesuffix(f": {first.label}")
    members = [
        replace(
            first,
            name=f"{file}: {label}",
            label=label,
            values=np.array(rows),
            row_labels=(),
            column_labels=(),
        )
        for label, rows in pieces.items()
    ]
    return members if are_members(members) else blocks


def _named_pieces(blocks: list[Block]) -> dict[str, list[NDArray[Any]]]:
    """Group the labelled rows of one table, or several blocks of one row each, by their names."""
    first = blocks[0]
    pieces = defaultdict(list)
    if len(blocks) == 1 and len(first.row_labels) > 2:
        for label, row in zip(first.row_labels, first.values):
            pieces[label].append(row)
    elif len(blocks) > 2 and all(block.values.shape == first.values.shape[-1:] for block in blocks):
        for block in blocks:
            word = _WORD.fullmatch(block.label)
            pieces[word[1] if word else block.label].append(block.values)
    return pieces
