"""From blocks of numbers to sequences. The files' form and the flags choose one reading."""

import itertools
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..formats import LAYOUTS, Block, ReadOptions, name_of, read_blocks, read_stream
from ..support import MAX_READ, InputError
from ._iq import with_iq_joined
from ._members import are_members, by_member
from ._values import (
    Sequences,
    from_phase_arrays,
    from_radians,
    from_samples,
)
from ._words import decoded, from_gray, from_pins, likely_values

StrPaths = Iterable[str | os.PathLike[str]] | str | os.PathLike[str]


class Reading(NamedTuple):
    sequences: Sequences
    how: str  # how they were read, for the report


class Source:
    """Some files, read once, from which sequences can be taken under any flags.

    `given` holds the user's flags. `chosen` adds a choice, made from the files' form, for each of
    `values`, `layout`, `length` and `hold` that the user left out.
    """

    def __init__(
        self, files: StrPaths, options: ReadOptions, streams: dict[Path, bytes | None] | None = None
    ) -> None:
        """To read the files again, pass the first Source's `streams`: a pipe can be read once."""
        if isinstance(files, str | os.PathLike):
            files = [files]
        self.paths = [Path(file) for file in files]
        self.given = options
        self.streams = streams or {path: read_stream(path) for path in dict.fromkeys(self.paths)}
        self.blocks = self._read_blocks()

        # From here on, Gray codes are plain phases and a pulser's pins are samples.
        if options.values == "gray":
            self.blocks = [from_gray(block) for block in self.blocks]
            options = replace(options, values="phases")
        self.are_pins = (options.values or self.blocks[0].kind) == "pulser"
        if self.are_pins:
            self.blocks = from_pins(self.blocks)
            options = replace(options, values="samples")

        first = self.blocks[0]
        chosen = replace(
            options,
            length=options.length or first.length,
            hold=options.hold or first.hold,
            values=options.values or first.kind or likely_values(self.blocks, options),
        )
        self.chosen = replace(chosen, layout=options.layout or self._likely_layout(chosen))

    def _read_blocks(self) -> list[Block]:
        """Read every file, and join the blocks that belong together."""
        options = self.given
        blocks: list[Block] = []
        for path in self.paths:
            blocks += read_blocks(path, options, self.streams[path])
            _check_size(blocks, 2 * MAX_READ)  # an I and its Q are one sample
        if not blocks:
            raise InputError("give one file or more")
        if options.encoding == "offset" and not all(block.word_bits for block in blocks):
            raise InputError("offset binary has its zero at half a word's range; give --word-bits")
        blocks = with_iq_joined(blocks, options)
        _check_size(blocks, MAX_READ)
        if not options.layout and not options.length:
            blocks = by_member(blocks)
        return blocks

    def take_as_pins(self) -> None:
        """Read the numbers as a pulser's pins, as if `--values pulser` had been given."""
        self.blocks = from_pins(self.blocks)
        self.are_pins = True
        self.chosen = replace(self.chosen, values="samples")

    @property
    def files(self) -> list[str]:
        """The name of the file that each block comes from."""
        longest_first = sorted(map(name_of, self.paths), key=len, reverse=True)

        def file_of(block: Block) -> str:
            return next((name for name in longest_first if block.name.startswith(name)), block.name)

        return [file_of(block) for block in self.blocks]

    def _likely_layout(self, options: ReadOptions) -> str:
        first = self.blocks[0]
        shape = decoded(first, options).shape
        if self._has_a_sequence_each():
            return "joined"
        if first.layout:
            return first.layout
        is_tall = first.values.ndim == 2 and shape[0] > shape[1]
        return "columns" if is_tall else "rows"

    def _has_a_sequence_each(self) -> bool:
        """Return whether each of several blocks is one sequence, though it has several rows."""
        tables = [block for block in self.blocks if _has_several_rows(block)]
        if len(self.blocks) == 1 or not tables:
            return False
        if any(table.lines or table.packed for table in tables):
            return True
        are_wide = all(table.values.shape[-1] >= len(table.values) for table in tables)
        return are_wide and are_members(self.blocks)

    def sets(self) -> list[tuple[str, int]]:
        """Return the name and size of each page or table that should be a set by itself.

        The list is empty if all the sequences are meant as one set.
        """
        if self.given.length:
            return []
        found = []
        has_pages = False
        for block, sequences in zip(self.blocks, self.arrays(self.chosen)):
            array = decoded(block, self.chosen)
            if array.ndim == 3:
                pages, size, _ = _pages(array, block).shape
                if pages > 1 and size > 1:
                    found += [(f"{block.name}: set {k} (from 0)", size) for k in range(pages)]
                    has_pages = True
                    continue
            found.append((block.name, len(sequences)))
        # --layout says what a sequence is, and several files or arrays may then share one set.
        if len(found) == 1 or (self.given.layout and not has_pages):
            return []
        return found if any(size > 1 for _, size in found) else []

    def arrays(self, options: ReadOptions) -> list[NDArray[Any]]:
        """Return the numbers of each block as [sequence, t]. All sequences must be equally long."""
        parts = [arranged(block, options) for block in self.blocks]
        for block, part in zip(self.blocks, parts):
            if part.shape[1] != parts[0].shape[1]:
                raise InputError(
                    f"the sequences differ in length: {self.blocks[0].name} has "
                    f"{parts[0].shape[1]:,} samples, and {block.name} has {part.shape[1]:,}; "
                    "give only sequences of one length"
                )
        return parts

    def read(self, options: ReadOptions | None = None) -> Reading:
        """Return the sequences under these flags, or else under the chosen ones."""
        options = options or self.chosen
        for block in self.blocks:
            if block.has_carrier:
                raise InputError(
                    f"{block.name}: its chips are on a carrier; use `compare`, or write the chips "
                    "alone with `table --output phase`"
                )
        parts = self.arrays(options)
        if options.hold and options.hold > 1:
            parts = [
                _chips(part, block.name, options.hold) for part, block in zip(parts, self.blocks)
            ]
        sequences = self._interpret(parts, options)
        return Reading(sequences, self.describe(options, parts, sequences.meaning))

    def describe(self, options: ReadOptions, parts: Sequence[NDArray[Any]], meaning: str) -> str:
        """Return the report's "read as" line. `meaning` says what the numbers stand for."""
        first = self.blocks[0]
        facts = []
        if options.length:
            facts.append(f"cut into lengths of {options.length:,}")
        elif all(len(part) == 1 for part in parts):
            each = "file" if len(parts) == len(self.paths) else "name"
            facts.append(f"one sequence a {each}" if len(parts) > 1 else "one sequence")
        elif first.values.ndim == 3:
            facts.append("an array of sets")
        else:
            choice = "" if self.given.layout else " (or give --layout)"
            facts.append(LAYOUTS[options.layout or "rows"] + choice)
        if options.hold and options.hold > 1:
            facts.append(f"{options.hold} samples a chip")
        if first.word_bits:
            offset = " in offset binary" if options.encoding == "offset" else ""
            facts.append(f"{first.word_bits}-bit words{offset}")
        if options.values == "iq":
            facts.append("I and Q side by side")
        notes = dict.fromkeys(note for block in self.blocks for note in block.notes)
        return "; ".join([*facts, meaning, *itertools.islice(notes, 20)])

    def _interpret(self, parts: Sequence[NDArray[Any]], options: ReadOptions) -> Sequences:
        """Turn the numbers into phases or samples, as `options.values` says."""
        stated_q = self.blocks[0].q
        if options.values == "radians":
            return from_radians(np.concatenate(parts).real.astype(float), options.q)
        if options.values == "phases":
            return from_phase_arrays(parts, options.q, stated_q)
        decimal = all(block.decimal for block in self.blocks)
        return from_samples(np.concatenate(parts), decimal, options.q, stated_q)


def is_table(values: NDArray[Any]) -> bool:
    """Return whether the array has several rows and several columns."""
    return values.ndim == 2 and min(values.shape) > 1


def _has_several_rows(block: Block) -> bool:
    return bool(block.ragged) or (block.values.ndim == 2 and len(block.values) > 1)


def _check_size(blocks: Sequence[Block], most: int) -> None:
    if sum(block.values.size for block in blocks) > most:
        raise InputError(
            f"the files are past the limit of {MAX_READ:,} samples in all; "
            "give fewer, or shorter ones"
        )


def arranged(block: Block, options: ReadOptions) -> NDArray[Any]:
    """Return the numbers of one block as [sequence, t]."""
    array = decoded(block, options)
    if block.ragged and options.layout != "joined" and not options.length:
        raise InputError(block.ragged)
    has_pages = array.ndim == 3
    if has_pages:
        array = _pages(array, block)
        array = array.reshape(-1, array.shape[2])
    elif options.layout == "columns" and (block.layout == "columns" or not options.length):
        array = array.T  # --length reads a table row by row, unless the file says otherwise
    if options.length:
        if array.size % options.length:
            raise InputError(
                f"{block.name}: {array.size:,} samples are no multiple of "
                f"--length {options.length}; give a length that divides them"
            )
        return array.reshape(-1, options.length)
    if not has_pages and (options.layout == "joined" or not is_table(array)):
        return array.reshape(1, -1)
    return array


def _pages(array: NDArray[Any], block: Block) -> NDArray[Any]:
    """Return an array of three axes as [set, sequence, t].

    It is in that order already, or else has a set on each page, as MATLAB's `cat(3, ...)` gives.
    The two axes of equal size tell which.
    """
    rows, cols, pages = array.shape
    if rows == cols:
        return array
    if pages > 1 and pages == rows:  # each row of a page is a sequence
        return array.transpose(2, 0, 1)
    if pages > 1 and pages == cols:  # each column is
        return array.transpose(2, 1, 0)
    if rows == 1 or cols == 1:
        return array
    raise InputError(f"{block.name}: its shape is {array.shape}; give [row][col][t]")


def _chips(samples: NDArray[Any], name: str, hold: int) -> NDArray[Any]:
    """Return one sample of each chip. All `hold` samples of a chip must be equal."""
    if samples.shape[1] % hold:
        raise InputError(
            f"{name}: {samples.shape[1]:,} samples are no multiple of --hold {hold}; "
            "give whole chips, or correct --hold"
        )
    held = samples.reshape(len(samples), -1, hold)
    differing = np.argwhere(held != held[..., :1])
    if len(differing):
        sequence, chip, k = differing[0]
        raise InputError(
            f"{name}: sample {chip * hold + k} of sequence {sequence} (both from 0) differs from "
            "the first of its chip; correct it, or --hold"
        )
    return held[..., 0]
