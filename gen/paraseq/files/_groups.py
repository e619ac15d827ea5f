"""Refusing a pass that depends on how the user's data are grouped into sets and sequences."""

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

# Where spectra are sampled, in radians a chip. They are irrational, so that no length is special.
_FREQUENCIES = 2 * np.pi * np.sqrt([2, 3, 5, 7, 11, 13])


def refuse_pooled(source: Source, reading: Reading, tolerance: float | None) -> None:
    """Raise an InputError if the files have several pages or tables, and one is no set alone."""
    sequences = reading.sequences
    first = 0
    for name, count in source.sets():
        if not decide(_subset(sequences, slice(first, first + count)), 1, tolerance).cancels:
            total, length = sequences.values.shape
            raise InputError(
                f"{name} is no complementary set, though all {total} sequences together are one "
                f"({reading.how}). If they are meant as one set, save them as one table, "
                f"or give --length {length * (source.chosen.hold or 1)}"
            )
        first += count


def with_last_axis_as_iq(source: Source, tolerance: float | None) -> Reading | None:
    """Read an array of 2 x L x 2 as two complex sequences. Return None for any other.

    Such an array has passed as two pages, but outside MATLAB its last axis is more likely I and Q.
    If it fails when read so, this raises an InputError.
    """
    block = source.blocks[0]
    shape = block.values.shape
    in_matlab = source.paths[0].suffix.lower() in (".m", ".mat")
    are_real_samples = source.chosen.values == "samples" and np.isrealobj(block.values)
    if source.given.values or in_matlab or not are_real_samples:
        return None
    has_the_shape = len(shape) == 3 and shape[0] == 2 and shape[1] > 2 and shape[2] == 2
    if not has_the_shape:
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
    """Raise an InputError if a list that was cut into a complete code may be a faulty set.

    The ROM of a pair can often be cut into a complete code, and still can when half of a member has
    the wrong sign. So the list is refused if one change of sign makes it a set of longer sequences.
    """
    counts = [count for count in range(2, size) if size % count == 0]  # of longer sequences
    length = reading.sequences.values.shape[1]
    hold = source.chosen.hold or 1
    if not counts or not _is_one_list(source, size, length):
        return
    spectra = _spectra(reading.sequences)
    for count in counts:
        if _join_into_a_set(spectra, count, length):
            return
        for is_negated in _sign_errors(size):
            changed = np.where(is_negated[:, None], -spectra, spectra)
            if _join_into_a_set(changed, count, length):
                longer = size**2 * length // count
                raise InputError(
                    f"the verdict depends on how this is read. As {count} of length {longer:,} the "
                    "sequences are not complementary, but would be with one sign changed; "
                    f"as {size**2} of length {length:,} they are a complete code. "
                    f"Give --length {longer * hold}, or --complete"
                )


def _is_one_list(source: Source, size: int, length: int) -> bool:
    """Return whether the files are a flat list, or one that may only be wrapped into lines.

    One file a row is neither. Nor are lines of `size` chips: `table` writes one member a line.
    """
    if len(source.blocks) > 1:
        return False
    return not is_table(source.blocks[0].values) or length != size


def _subset(sequences: Sequences, rows: slice) -> Sequences:
    units, written = sequences.units, sequences.written
    if units is not None and units.ndim == 2:  # otherwise one value serves for all
        units = units[rows]
    if written is not None:
        written = written[rows]
    return replace(sequences, values=sequences.values[rows], units=units, written=written)


def _sign_errors(size: int) -> Iterator[NDArray[np.bool_]]:
    """Yield masks of the members that one wrong sign may negate: a run of rows, or of columns."""
    row, col = np.divmod(np.arange(size**2), size)
    run_lengths = [run for run in range(1, size) if size % run == 0]
    for index, run in itertools.product((row, col), run_lengths):
        for k in range(size // run):
            yield index // run == k


def _spectra(sequences: Sequences) -> NDArray[Any]:
    """Return each sequence's Fourier transform at `_FREQUENCIES`, as [sequence, frequency]."""
    samples = sequences.samples()
    t = np.arange(samples.shape[1])
    return np.transpose([samples @ np.exp(-1j * w * t) for w in _FREQUENCIES])


def _join_into_a_set(spectra: NDArray[Any], count: int, length: int) -> bool:
    """Return whether the members, joined into `count` longer sequences, are complementary.

    They are if their power spectra add up to a constant.
    """
    pieces = spectra.reshape(count, -1, len(_FREQUENCIES))
    delays = np.exp(-1j * np.outer(length * np.arange(pieces.shape[1]), _FREQUENCIES))
    power = (abs((pieces * delays).sum(axis=1)) ** 2).sum(axis=0)
    return bool(np.allclose(power, len(spectra) * length, rtol=1e-6))
