"""Passes that hang on how the user's data were grouped, and so are no passes."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import InputError
from ._decide import decide
from ._readings import Reading, Source, is_table
from ._values import Sequences

_FREQUENCIES = 2 * np.pi * np.sqrt([2, 3, 5, 7, 11, 13])  # in no ratio to any length


def refuse_pooled(source: Source, reading: Reading, tolerance: float | None) -> None:
    """Sequences from several pages or tables pass only if those of each one are a set."""
    sequences, first = reading.sequences, 0
    for name, count in source.sets():
        if not decide(_some(sequences, slice(first, first + count)), 1, tolerance).cancels:
            total, length = sequences.values.shape
            raise InputError(
                f"{name} is no complementary set, though all {total} sequences together are one "
                f"({reading.how}). If they are meant as one set, save them as one table, "
                f"or give --length {length * (source.chosen.hold or 1)}"
            )
        first += count


def with_last_axis_as_iq(source: Source, tolerance: float | None) -> Reading | None:
    """For an array that is a set as two pages, if its last axis may as well be I and Q.

    In MATLAB it is pages. Elsewhere the verdict must hold for I and Q too.
    """
    block, in_matlab = source.blocks[0], source.paths[0].suffix.lower() in (".m", ".mat")
    shape, real = block.values.shape, block.values.dtype.kind != "c"
    if source.given.values or in_matlab or not real or source.chosen.values != "samples":
        return None
    if len(shape) != 3 or not shape[0] == shape[2] == 2 < shape[1]:
        return None
    reading = source.read(replace(source.chosen, values="iq", layout="rows"))
    if not decide(reading.sequences, 1, tolerance).cancels:
        raise InputError(
            f"the verdict depends on how this is read. {block.name} has the shape {shape}: with "
            "--values iq its last axis is I and Q, and it is not complementary; "
            "with --values samples it is two pages. Give the flag that is meant"
        )
    return reading


def refuse_wrong_sign(source: Source, reading: Reading, size: int) -> None:
    """A list that was cut into a complete code may be meant as fewer, longer sequences.

    Many of those are such a code, and stay one when a sign is wrong.
    """
    counts = [count for count in range(2, size) if size % count == 0]
    length, hold = reading.sequences.values.shape[1], source.chosen.hold or 1
    if not counts or not _is_one_list(source, size, length):
        return
    spectra = _spectra(reading.sequences)
    for count in counts:
        if _are_flat(spectra, count, length):
            return
        for members in _parts(size):
            if _are_flat(np.where(members[:, None], -spectra, spectra), count, length):
                longer = size**2 * length // count
                raise InputError(
                    f"the verdict depends on how this is read. As {count} of length {longer:,} the "
                    "sequences are not complementary, but would be with one sign changed; "
                    f"as {size**2} of length {length:,} they are a complete code. "
                    f"Give --length {longer * hold}, or --complete"
                )


def _is_one_list(source: Source, size: int, length: int) -> bool:
    """Whether it is flat, or may only be wrapped into lines.

    One file a row is neither. Nor are lines of `size` chips: `table` writes one member a line.
    """
    if len(source.blocks) > 1:
        return False
    return not is_table(source.blocks[0].values) or length != size


def _some(sequences: Sequences, rows: slice) -> Sequences:
    units, written = sequences.units, sequences.written
    return replace(
        sequences,
        values=sequences.values[rows],
        units=units[rows] if units is not None and units.ndim == 2 else units,
        written=None if written is None else written[rows],
    )


def _parts(size: int) -> Iterator[NDArray[np.bool_]]:
    """What one sign may reach, as a mask of the members: a run of rows, or of columns."""
    row, col = np.divmod(np.arange(size**2), size)
    runs = [run for run in range(1, size) if size % run == 0]
    for index, run in itertools.product((row, col), runs):
        for k in range(size // run):
            yield index // run == k


def _spectra(sequences: Sequences) -> NDArray[Any]:
    """Each sequence's Fourier transform at a few frequencies, as [sequence, frequency]."""
    samples = sequences.samples()
    t = np.arange(samples.shape[1])
    return np.transpose([samples @ np.exp(-1j * w * t) for w in _FREQUENCIES])


def _are_flat(spectra: NDArray[Any], count: int, length: int) -> bool:
    """Whether the pieces, joined into `count` sequences, have a flat sum of power spectra."""
    pieces = spectra.reshape(count, -1, len(_FREQUENCIES))
    delays = np.exp(-1j * np.outer(length * np.arange(pieces.shape[1]), _FREQUENCIES))
    power = (abs((pieces * delays).sum(axis=1)) ** 2).sum(axis=0)
    return bool(np.allclose(power, len(spectra) * length, rtol=1e-6))
