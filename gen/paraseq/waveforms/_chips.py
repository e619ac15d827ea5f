"""Which chips of a waveform are right, given exact samples where it should be."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import allowed_error, float_error, part_error, rounded_alike, rounding_units
from ..dsp import constellation
from ..support import InputError
from ._mismatches import points_of


def wrong_chips(samples: NDArray[Any], want: NDArray[Any], q: int, hold: int) -> NDArray[np.intp]:
    """The first sample of each chip that is not `want`, but for a positive scale and rounding.

    A sample that should be silent counts as a chip, and NaN stands for one that is not there.
    """
    there = ~np.isnan(samples)
    right = there & _right_samples(np.where(there, samples, 0), want, q)
    chips = np.flatnonzero(want >= 0).reshape(-1, hold)
    wrong = chips[~right[chips].all(axis=1), 0]
    return np.sort(np.concatenate([wrong, np.flatnonzero(~right & (want < 0))]))


def _right_samples(samples: NDArray[Any], want: NDArray[Any], q: int) -> NDArray[np.bool_]:
    ideal, chips = points_of(want, q), want >= 0
    sizes = (samples * ideal.conj()).real
    if not len(positive := sizes[chips & (sizes > 1e-9 * abs(samples))]):
        return np.zeros(len(want), bool)
    gain = float(np.median(positive))
    unit, noise = float(rounding_units(samples).max()), float_error(samples)
    close = chips & (abs(sizes - gain) <= 1.5 * unit + noise) & (sizes > 0.8 * gain)
    if len(near := sizes[close]) and np.ptp(near) > noise:  # an odd chip must not set the gain
        near = near[rounded_alike(samples[close], want[close], q, unit, noise)]
    gain = float(near.min() + near.max()) / 2 if len(near) else gain
    errors, allowed = part_error(samples, gain * ideal), allowed_error(q, gain, unit)
    right = errors <= np.where(chips, max(allowed, noise), noise)
    if not allowed and not right.all() and q not in (2, 4):
        as_written = _as_table_writes(samples, want, q, gain)
        if unit == 1 and 8 * as_written[chips].sum() >= 7 * chips.sum():
            return as_written
        if errors.max() < 0.75 * unit:
            raise InputError(
                f"values of size {gain:.3g} in steps of {unit:.1g} are too coarse to tell {q} "
                "phases apart; write more digits"
            )
    if len(some := np.flatnonzero(right & chips)):
        right[some] = rounded_alike(samples[some], want[some], q, unit, noise)
    return right


def _as_table_writes(
    samples: NDArray[Any], want: NDArray[Any], q: int, gain: float
) -> NDArray[np.bool_]:
    """Which samples are the fixed-point constellation's, with the bits that the gain shows."""
    bits = min(max(round(np.log2(gain + 1)) + 1, 2), 32)
    points = np.append(constellation(q, bits) @ [1, 1j], 0)
    return np.asarray(samples == points[want])
