"""A file as the samples in which `compare` looks for a waveform."""

import os
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import rounding_units
from ..formats import ReadOptions
from ..support import MAX_SIZE, InputError
from ..waveforms import nearest_phases, points_of
from ._readings import Source
from ._values import from_phases, looks_like_phases
from ._words import decoded

_MOST_SEQUENCES = MAX_SIZE**2


class Capture(NamedTuple):
    samples: NDArray[Any]  # [sequence, t]; a waveform lies within one sequence
    stride: int  # from one sequence's first sample to the next's, as the file counts them
    phases: bool  # whether the file holds phases
    how: str


def read_capture(
    file: str | os.PathLike[str], options: ReadOptions, q: int, length: int, analog: bool
) -> Capture:
    """`q` and `length` are the waveform's."""
    if len(options.column) == 2:
        options = replace(options, values=options.values or "iq")
    source = Source([file], options)
    chosen, blocks = source.chosen, source.blocks
    first, top = blocks[0], max(abs(block.values).max() for block in blocks)
    modulus = options.q or first.q or (2 if top <= 1 and (analog or q > 4) else q)
    if not options.values and not first.kind:
        two_columns = len(blocks) == 1 and first.values.shape[1:] == (2,) and len(first.values) > 2
        if chosen.values == "phases" and top >= modulus:
            chosen = replace(chosen, values="samples")
        if two_columns and chosen.values == "samples" and not options.layout and (q > 2 or analog):
            chosen = replace(chosen, values="iq")
    if not options.layout and not options.length:
        shape = decoded(first, chosen).shape
        tall = chosen.layout == "columns" and shape[0] >= length
        fits = shape[-1] >= length and len(shape) > 1 and not first.ragged
        layout = "columns" if tall else "rows" if fits else "joined"
        chosen = replace(chosen, layout=layout, length=None)

    parts = source.arrays(chosen)
    samples, meaning = np.concatenate(parts), "samples"
    if len(samples) > _MOST_SEQUENCES:
        raise InputError(f"it holds {len(samples):,} sequences; give --layout joined, or --column")
    if chosen.values == "radians":
        samples, meaning = np.exp(1j * samples.real.astype(float)), "angles in radians"
        roots = points_of(nearest_phases(samples, q), q)
        unit = min(rounding_units(np.concatenate(parts)).max(), 0.1)
        samples = np.where(abs(samples - roots) <= unit, roots, samples)
    elif chosen.values == "phases":
        if not looks_like_phases(samples):
            raise InputError("phases are whole numbers from 0 to q - 1")
        meaning = from_phases(samples, modulus).meaning
        samples = points_of(samples.astype(int), modulus)
    elif samples.dtype.kind != "c":
        samples = samples.astype(float)
    stride = 0 if chosen.layout == "columns" else samples.shape[1]
    return Capture(
        samples, stride, chosen.values == "phases", source.described(chosen, parts, meaning)
    )
