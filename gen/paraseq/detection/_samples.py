"""A capture's samples as the whole numbers that a core of `input_bits` would get."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError

_BLOCK = 1 << 18  # samples at a time, so that no copy of a whole capture is made


def checked_samples(samples: ArrayLike) -> NDArray[Any]:
    """Return `samples` as an array of one axis."""
    try:
        array = np.asarray(samples)
    except ValueError:
        raise InputError("give one axis of numbers; these rows are ragged", "samples") from None
    if array.ndim != 1 or array.dtype.kind not in "biufc":
        raise InputError(
            f"give one axis of real or complex numbers, not {array.dtype} of shape {array.shape}",
            "samples",
        )
    return array


def scale_of(captures: Sequence[NDArray[Any]], input_bits: int) -> float:
    """Return the factor that brings the largest |I| or |Q| to full scale; 1 for whole numbers."""
    lowest, highest = 0.0, 0.0
    are_whole = True
    for parts in _real_blocks(captures):
        if not np.isfinite(parts).all():
            raise InputError("some are NaN or infinite; remove them, or set them to 0", "samples")
        lowest = min(lowest, float(parts.min()))
        highest = max(highest, float(parts.max()))
        are_whole = are_whole and bool((parts == np.round(parts)).all())

    full_scale = (1 << input_bits - 1) - 1
    if not are_whole:
        scale = full_scale / max(highest, -lowest)
        if not math.isfinite(scale):
            raise InputError("they are too small to scale; multiply them first", "samples")
        return scale
    if lowest < -full_scale - 1 or highest > full_scale:
        beyond = highest if highest > full_scale else lowest
        raise InputError(
            f"they are whole numbers, and {beyond:,.0f} does not fit in input_bits = {input_bits}, "
            f"which holds {-full_scale - 1:,} to {full_scale:,}; raise input_bits",
            "samples",
        )
    return 1.0


def _real_blocks(captures: Sequence[NDArray[Any]]) -> Iterator[NDArray[np.float64]]:
    for capture in captures:
        for first in range(0, len(capture), _BLOCK):
            block = capture[first : first + _BLOCK]
            yield block.real.astype(float)
            if np.iscomplexobj(block):
                yield block.imag.astype(float)


@dataclass(frozen=True)
class CoreInput:
    """A capture that is scaled and rounded as it is read."""

    capture: NDArray[Any]
    scale: float
    is_complex: bool

    def __len__(self) -> int:
        return len(self.capture)

    def between(self, first: int, end: int) -> NDArray[Any]:
        """Return the samples from `first` up to `end`, or up to the capture's end."""
        return self._rounded(self.capture[first:end])

    def at(self, places: NDArray[np.int64]) -> NDArray[Any]:
        """Return the samples at these places. Those outside the capture are 0."""
        is_inside = (places >= 0) & (places < len(self))
        return self._rounded(np.where(is_inside, self.capture.take(places, mode="clip"), 0))

    def _rounded(self, values: NDArray[Any]) -> NDArray[Any]:
        if self.is_complex:
            return np.asarray(np.round(values.astype(complex) * self.scale))
        return np.asarray(np.round(values.astype(float) * self.scale), np.int64)
