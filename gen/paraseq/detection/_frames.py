"""A frame's impulse response and frequency offset, given its start."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..dsp import frequency_offsets, impulse_responses
from ..spec import Spec, preamble_of, response_bins
from ._samples import CoreInput

_BATCH = 1 << 19  # the samples of the frames that are measured together


@dataclass(frozen=True, eq=False)
class Frame:
    """One frame that `detect` found.

    Attributes
    ----------
    start
        The frame's first sample.
    response
        The `bins` values of its impulse response. Value `lead + start % lanes` is at the start.
    frequency
        Its frequency offset, in cycles a chip.
    """

    start: int
    response: NDArray[Any]
    frequency: float


def first_shift(spec: Spec, start: int) -> int:
    """Return the shift of a response's first value from its frame's start: 0 or less."""
    return -(start % spec.core.lanes) - spec.core.lead


def latest_whole_start(spec: Spec, length: int) -> int:
    """Return the last start whose response needs no sample beyond a capture of this length."""
    preamble, lanes = preamble_of(spec), spec.core.lanes
    needed = max(preamble.summed) * preamble.member_length + preamble.span + response_bins(spec)
    last_beat = (length - needed + spec.core.lead) // lanes
    return last_beat * lanes + lanes - 1


def measure_frames(
    spec: Spec, samples: CoreInput, starts: Sequence[int], correct_frequency: bool
) -> list[Frame]:
    """Return the frame at each start."""
    preamble, bins = preamble_of(spec), response_bins(spec)
    chip_offsets = np.arange(0, preamble.length, preamble.hold)
    window_offsets = np.arange(preamble.length + bins)
    frames: list[Frame] = []
    step = max(_BATCH // preamble.length, 1)
    for first in range(0, len(starts), step):
        batch = starts[first : first + step]
        origins = np.array(batch)[:, np.newaxis]
        frequencies = frequency_offsets(preamble, samples.at(origins + chip_offsets))

        shifts = np.array([[first_shift(spec, start)] for start in batch]) + window_offsets
        windows = samples.at(origins + shifts)
        if correct_frequency and frequencies.any():
            chips_from_start = shifts / preamble.hold
            windows = windows * np.exp(-2j * np.pi * frequencies[:, np.newaxis] * chips_from_start)
        responses = impulse_responses(preamble, windows, bins)
        frames += map(Frame, batch, responses, frequencies.tolist())
    return frames
