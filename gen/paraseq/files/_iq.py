"""Joining I and Q into complex samples, from separate files, arrays, columns or rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats import Block, ReadOptions
from ..support import InputError
from ._words import decoded

# A name of I becomes that of its Q by one of these replacements.
_I_TO_Q = [
    ("i", "q"),
    ("re", "im"),
    ("real", "imag"),
    ("real", "imaginary"),
    ("in.?phase", "quadrature"),
    ("in.?phase", "quad"),
    ("re(al)?", "img"),
    ("real", "im"),
    ("cos", "sin"),
    ("r(?![a-z])", "i"),
]


def with_iq_joined(blocks: list[Block], options: ReadOptions) -> list[Block]:
    """Return the blocks, with each I joined to its Q if the flags or their names pair them up."""
    two_columns = len(options.column) == 2 and options.values == "iq"
    if options.split_iq or two_columns:
        return _joined(_in_order(blocks, options), options)
    if options.values in ("phases", "radians", "gray", "pulser"):
        return blocks
    parts = [part for block in blocks for part in _named_parts(block)]
    pairs = _by_name(parts)
    # One I and one Q may be the two sequences of a real pair, which --values then says.
    if not pairs or (len(pairs) == 1 and options.values == "samples"):
        return blocks
    paired = {id(part) for pair in pairs for part in pair}
    alone = [part for part in parts if id(part) not in paired]
    if len(alone) > 8 * len(pairs):  # sequences that are named by the alphabet
        return blocks
    if alone and not options.whole_recording:  # `compare` searches each by itself
        i, q = pairs[0]
        raise InputError(
            f"{i.name} and {q.name} are I and Q by their names, but {alone[0].name} has no "
            "partner; choose with --variable or --column, or give --split-iq"
        )
    return _joined(pairs, options) + alone


def _in_order(blocks: list[Block], options: ReadOptions) -> list[tuple[Block, Block]]:
    """Pair the blocks as I, Q, I, Q. A single block is first split into its rows or columns."""
    if len(blocks) == 1:
        blocks = _sequences_of(blocks[0], options)
    if len(blocks) % 2:
        raise InputError(f"--split-iq needs a Q for each I, and there are {len(blocks)} in all")
    return list(zip(blocks[::2], blocks[1::2]))


def _sequences_of(block: Block, options: ReadOptions) -> list[Block]:
    """Split one table into its columns or its rows."""
    if block.values.ndim == 3 and block.values.shape[2] == 2:
        return _split(block, np.moveaxis(block.values, 2, 0), ["I", "Q"])
    table = block.values.reshape(-1, block.values.shape[-1])
    by_shape = "columns" if len(table) > table.shape[1] else "rows"
    layout = options.layout or block.layout or by_shape
    if layout == "columns":
        table = table.T
    return _split(block, table, [str(k) for k in range(len(table))])


def _named_parts(block: Block) -> list[Block]:
    """Split a table into its columns or rows if each has a name of its own."""
    if block.column_labels:
        return _split(block, block.values.T, block.column_labels)
    if block.row_labels and len(set(block.row_labels)) == len(block.row_labels):
        return _split(block, block.values, block.row_labels)
    return [block]


def _split(block: Block, parts: NDArray[Any], labels: Sequence[str]) -> list[Block]:
    kind = None if block.kind == "iq" else block.kind
    whole = replace(block, kind=kind, layout=None, lines=False, row_labels=(), column_labels=())
    return [
        replace(whole, name=f"{block.name}: {label}", label=label, values=values)
        for label, values in zip(labels, parts)
    ]


def _by_name(parts: Sequence[Block]) -> list[tuple[Block, Block]]:
    """Pair the blocks whose names are like `ga_i` and `ga_q`."""
    real = [part for part in parts if np.isrealobj(part.values)]
    names = [_full_name(part) for part in real]
    unpaired = dict(zip(names, real))
    pairs = []
    for name in names:
        partner = next((other for other in _names_of_q(name) if other in unpaired), None)
        if partner and name in unpaired:
            pairs.append((unpaired.pop(name), unpaired.pop(partner)))
    return pairs


def _full_name(block: Block) -> str:
    """Return the label with the file's name, so that `ga_i.txt` and `ga_q.txt` pair up too."""
    label = "" if block.label in block.name else block.label
    return f"{block.name} {label}".lower()


def _names_of_q(name: str) -> Iterator[str]:
    """Yield each name that the Q may have, if this is the name of an I."""
    for of_i, of_q in _I_TO_Q:
        for found in re.finditer(of_i, name):
            yield name[: found.start()] + of_q + name[found.end() :]
        everywhere, count = re.subn(f"(?<![a-z]){of_i}(?![a-z])", of_q, name)
        if count > 1:
            yield everywhere


def _joined(pairs: Sequence[tuple[Block, Block]], options: ReadOptions) -> list[Block]:
    for i, q in pairs:
        if np.iscomplexobj(i.values) or np.iscomplexobj(q.values):
            raise InputError(f"{i.name} or {q.name} is complex already; leave out --split-iq")
        if i.values.squeeze().shape != q.values.squeeze().shape:
            raise InputError(
                f"I and Q differ in shape: {i.name} is {i.values.shape}, "
                f"and {q.name} is {q.values.shape}; each I needs a Q of its own shape"
            )
    are_signs = _are_sign_bits(pairs, options)
    return [_complex_block(i, q, are_signs, options) for i, q in pairs]


def _complex_block(i: Block, q: Block, are_signs: bool, options: ReadOptions) -> Block:
    values = np.empty(i.values.shape, complex)

    def samples_of(block: Block) -> NDArray[Any]:
        if are_signs:
            return np.reshape(1.0 - 2.0 * block.values, values.shape)
        return decoded(block, replace(options, values="samples")).reshape(values.shape)

    values.real = samples_of(i)
    values.imag = samples_of(q)
    notes = [*i.notes, *q.notes, f"{_short_name(i)} as I and {_short_name(q)} as Q"]
    if are_signs:
        notes.append("bits of I and Q, with 1 for -1")
    # The points on the diagonals belong to 8-PSK too, so say that QPSK is the more likely.
    head = values[..., :64]
    is_qpsk = (abs(head.real) == abs(head.imag)).all()
    return replace(
        i, values=values, notes=notes, kind="samples", word_bits=None, q=4 if is_qpsk else None
    )


def _are_sign_bits(pairs: Sequence[tuple[Block, Block]], options: ReadOptions) -> bool:
    """Return whether I and Q are sign bits, with 0 for +1 and 1 for -1."""
    blocks = [block for pair in pairs for block in pair]
    if all(block.packed or block.word_bits == 1 for block in blocks):
        return True
    if options.values == "samples" or any(block.kind == "samples" for block in blocks):
        return False
    if not all(np.isin(block.values, (0, 1)).all() for block in blocks):
        return False
    # As samples, (0, 0) and (1, 1) would not lie on the circle of (0, 1) and (1, 0).
    return any((i.values.ravel() == q.values.ravel()).any() for i, q in pairs)


def _short_name(block: Block) -> str:
    return block.label or block.name.rpartition(": ")[2]
