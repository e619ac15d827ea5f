"""From blocks of numbers to sequences: the likely way to read them, and the other ways."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..formats import Block, read_blocks
from ..support import MAX_Q, MAX_READ, MAX_SIZE, InputError, brief, checked_q, integer, suggest
from . import _values
from ._values import Sequences

LAYOUTS = {
    "rows": "one sequence a row",
    "columns": "one sequence a column",
    "joined": "one sequence a file",
}
VALUES = ("phases", "samples", "iq", "radians")


@dataclass(frozen=True)
class Hints:
    """The flags that settle how files are read. What is None is inferred."""

    q: int | None = None
    layout: str | None = None
    values: str | None = None
    length: int | None = None
    variable: str | None = None
    decimal_comma: bool = False

    def __post_init__(self) -> None:
        if self.q is not None:
            checked_q(self.q)
        if self.length is not None:
            integer(self.length, "length", 1)
        for key, known in (("layout", LAYOUTS), ("values", VALUES)):
            if (value := getattr(self, key)) not in (None, *known):
                raise InputError(f"{brief(value)} is unknown; {suggest(str(value), known)}", key)


class Reading(NamedTuple):
    sequences: Sequences
    how: str


class Source:
    """Some files, read once, from which any reading can be taken."""

    def __init__(self, files: Iterable[str | os.PathLike[str]], hints: Hints) -> None:
        self.blocks: list[Block] = []
        for file in files:
            self.blocks += read_blocks(Path(file), hints.q, hints.variable, hints.decimal_comma)
            if sum(block.values.size for block in self.blocks) > MAX_READ:
                raise InputError(f"the files are past the limit of {MAX_READ:,} samples in all")
        if not self.blocks:
            raise InputError("give one file or more")
        first = self.blocks[0]
        self.given = replace(
            hints,
            q=hints.q or (None if first.q is None else checked_q(first.q)),
            length=hints.length or first.length,
            values=hints.values or first.kind,
        )
        values = self.given.values or _likely_values(self.blocks, hints.q)
        self.likely = replace(self.given, values=values)
        self.likely = replace(self.likely, layout=hints.layout or self._likely_layout())

    def read(self, hints: Hints) -> Reading:
        parts = [_arranged(_decoded(block, hints.values), block, hints) for block in self.blocks]
        for block, part in zip(self.blocks, parts):
            if part.shape[1] != parts[0].shape[1]:
                raise InputError(
                    f"the sequences differ in length: {self.blocks[0].name} has "
                    f"{parts[0].shape[1]:,} samples, and {block.name} has {part.shape[1]:,}"
                )
        sequences = _meaning(parts, hints)
        shape = LAYOUTS[hints.layout or "rows"]
        if hints.length:
            shape = f"cut into lengths of {hints.length:,}"
        elif all(len(part) == 1 for part in parts):
            shape = "one sequence a file" if len(parts) > 1 else "one sequence"
        elif self.given.layout is None and self.blocks[0].values.ndim == 2:
            shape += " (--layout settles it)"
        words = [f"{b.word_bits}-bit words" for b in self.blocks[:1] if b.word_bits]
        pairs = ["I and Q side by side"] * (hints.values == "iq")
        notes = dict.fromkeys(note for block in self.blocks for note in block.notes)
        return Reading(sequences, "; ".join([shape, *words, *pairs, sequences.meaning, *notes]))

    def other_ways(self, likely: Sequences) -> Iterator[tuple[str, Hints]]:
        """Each flag that the user may have meant, with the hints that it would give."""
        given, hints, (count, length) = self.given, self.likely, likely.values.shape
        if given.layout is None and not hints.length:
            for layout in LAYOUTS:
                if layout != hints.layout and any(_is_table(b.values) for b in self.blocks):
                    yield f"--layout {layout}", replace(hints, layout=layout)
        if count == 1 and not hints.length:
            for parts in sorted(
                {*range(2, MAX_SIZE + 1), *(n * n for n in range(2, MAX_SIZE + 1))}
            ):
                if length % parts == 0:
                    yield f"--length {length // parts}", replace(hints, length=length // parts)
        if given.q is None and hints.values == "phases" and count > 1 and likely.q:
            # A file of +1 and -1 has other phases under another q, so the sieve can miss these.
            for q in sorted({4, 6, 8, *_possible_q(likely.values)}):
                if q != likely.q:
                    yield f"--q {q}", replace(hints, q=q)
        if given.values is None and not any(b.values.imag.any() for b in self.blocks):
            for values in VALUES:
                if values != hints.values:
                    yield f"--values {values}", replace(hints, values=values)

    def _likely_layout(self) -> str:
        values = _decoded(self.blocks[0], self.likely.values)
        if len(self.blocks) > 1 and any(block.ragged for block in self.blocks):
            return "joined"
        return "columns" if values.ndim == 2 and values.shape[0] > values.shape[1] else "rows"


def _is_table(values: NDArray[Any]) -> bool:
    return values.ndim == 2 and min(values.shape) > 1


def _likely_values(blocks: Sequence[Block], q: int | None) -> str:
    if bits := blocks[0].word_bits:
        words = np.unique(np.concatenate([block.values.real.ravel() for block in blocks]))
        if q and words.max() < q and words.min() >= 0 and bits < 16:
            return "phases"
        words = np.unique(blocks[0].values) if words.dtype.kind == "f" else words
        real = _values.signed(words, bits)
        if real.min() < 0 < real.max() and _values.on_a_circle(real):
            return "samples"
        if (
            bits % 16 == 0
            and words.max() > 1
            and _values.on_a_circle(_values.iq_words(words, bits))
        ):
            return "iq"
        return "phases" if _values.looks_like_phases(words) else "iq" if bits > 16 else "samples"
    phases = [_values.looks_like_phases(block.values) for block in blocks]
    # A file of ones says nothing, and goes with the others.
    telling = any(p and (b.values != 1).any() for p, b in zip(phases, blocks))
    rest_are_signs = all(p or np.isin(b.values, (1, -1)).all() for p, b in zip(phases, blocks))
    if all(phases) or (telling and rest_are_signs):
        return "phases"
    tables = [block.values for block in blocks]
    if all(t.ndim == 2 and t.shape[1] % 2 == 0 and not t.imag.any() for t in tables):
        pairs = np.concatenate([_paired(table).ravel() for table in tables])
        if _values.on_a_circle(pairs) and not _values.on_a_circle(pairs.view(float)):
            return "iq"
    return "samples"


def _paired(values: NDArray[Any]) -> NDArray[np.complex128]:
    if values.shape[-1] % 2:
        raise InputError(f"{values.shape[-1]} values a row cannot be pairs of I and Q")
    return np.ascontiguousarray(values.real, float).view(complex)


def _decoded(block: Block, values: str | None) -> NDArray[Any]:
    array, bits = block.values, block.word_bits
    if values == "iq" and array.dtype.kind == "c" and array.imag.any():
        return array
    if values == "iq":
        return _values.iq_words(array, bits) if bits and bits > 1 else _paired(array)
    return _values.signed(array, bits) if bits and values == "samples" else array


def _arranged(array: NDArray[Any], block: Block, hints: Hints) -> NDArray[Any]:
    """A block as [sequence, t]."""
    if block.ragged and hints.layout != "joined" and not hints.length:
        raise InputError(block.ragged)
    if hints.length:
        if array.size % hints.length:
            raise InputError(f"{block.name}: {array.size:,} samples are no multiple of --length")
        return array.reshape(-1, hints.length)
    if array.ndim == 3:
        if array.shape[0] != array.shape[1] and 1 not in array.shape[:2]:
            raise InputError(f"{block.name}: its shape is {array.shape}; give [row][col][t]")
        return array.reshape(-1, array.shape[2])
    if hints.layout == "joined" or not _is_table(array):
        return array.reshape(1, -1)
    return array.T if hints.layout == "columns" else array


def _meaning(parts: Sequence[NDArray[Any]], hints: Hints) -> Sequences:
    if hints.values == "radians":
        return _values.from_radians(np.concatenate(parts).real, hints.q)
    if hints.values != "phases":
        return _values.from_samples(np.concatenate(parts).astype(complex), hints.q)
    # Beside files of phases, one of +1 and -1 keeps its meaning.
    signs = [len(parts) > 1 and p.real.min() < 0 and np.isin(p, (1, -1)).all() for p in parts]
    for part in (part for part, sign in zip(parts, signs) if not sign):
        if not _values.looks_like_phases(part):
            raise InputError(f"phases are whole numbers from 0 to q - 1, and q is at most {MAX_Q}")
    phases = np.concatenate(
        [(p.real * (not sign)).astype(np.uint16) for p, sign in zip(parts, signs)]
    )
    q = hints.q or _values.likely_q(phases, len(phases))
    if any(signs):
        if q % 2:
            raise InputError(f"-1 is no phase for q = {q}; correct --q")
        halves = [(p.real < 0) * (q // 2 * sign) for p, sign in zip(parts, signs)]
        phases += np.concatenate(halves).astype(np.uint16)
        sequences = _values.from_phases(phases, q, hints.q is None)
        return replace(sequences, meaning=f"+1 and -1 beside {sequences.meaning}")
    return _values.from_phases(phases, q, hints.q is None)


def _possible_q(phases: NDArray[Any]) -> Iterator[int]:
    """The q for which the last few shifts cancel: a cheap sieve before the full check."""
    wide, length = phases[: MAX_SIZE**2].astype(int), phases.shape[1]
    tails = [wide[:, length - n :] - wide[:, :n] for n in range(1, min(length, 6))]
    for q in range(max(int(phases.max()) + 1, 2), MAX_Q + 1):
        if all(abs(np.exp(2j * math.pi / q * tail).sum()) < 1e-6 for tail in tails):
            yield q
