"""Which chips of a waveform are right, given the samples where it should be."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import allowed_error, float_error, part_error, rounded_alike, rounding_units
from ..support import InputError
from ._mismatches import nearest_phases, points_of

_CHANCE = 1e-4  # that noise alone passes


class Fit(NamedTuple):
    wrong: NDArray[np.intp]  # the first sample of each wrong chip, from the waveform's start
    gain: complex = 1
    offset: complex = 0
    evm: float = 0
    doubt: str = ""  # why it is no match, though no chip is wrong


def fit_digital(samples: NDArray[Any], want: NDArray[Any], q: int, hold: int) -> Fit:
    """The samples must be the waveform's, but for a positive scale and rounding."""
    ideal, chips, there = points_of(want, q), want >= 0, ~np.isnan(samples)
    samples = np.where(there, samples, 0)
    sizes = (samples * ideal.conj()).real
    gain = float(np.median(sizes[chips]))
    if gain <= 0:
        right = np.zeros(len(want), bool)
    else:
        unit, noise = float(rounding_units(samples).max()), float_error(samples)
        close = chips & (abs(sizes - gain) <= 1.5 * unit + noise) & (sizes > 0.8 * gain)
        if len(near := sizes[close]) and np.ptp(near) > noise:  # an odd chip must not set the gain
            near = near[rounded_alike(samples[close], want[close], q, unit, noise)]
        gain = float(near.min() + near.max()) / 2 if len(near) else gain
        errors, allowed = part_error(samples, gain * ideal), allowed_error(q, gain, unit)
        right = errors <= np.where(chips, max(allowed, noise), noise)
        if not allowed and not right.all() and errors.max() < 0.75 * unit and q not in (2, 4):
            raise InputError(
                f"values of size {gain:.3g} in steps of {unit:.1g} are too coarse to tell {q} "
                "phases apart; write more digits"
            )
        some = np.flatnonzero(right & chips)
        if len(some):
            right[some] = rounded_alike(samples[some], want[some], q, unit, noise)
    return Fit(_wrong_chips(right & there, want, hold), gain)


def fit_analog(samples: NDArray[Any], want: NDArray[Any], q: int, hold: int, places: int) -> Fit:
    """Fit a gain and a DC offset, and decide each chip. `places` is how many were searched."""
    firsts = np.flatnonzero(want >= 0)[::hold]
    chips, ideal = samples[want >= 0].reshape(-1, hold).mean(axis=1), points_of(want[firsts], q)
    there = ~np.isnan(chips)
    x, w = chips[there], ideal[there]
    spread = np.vdot(w - w.mean(), w - w.mean()).real if len(w) else 0
    gain = complex(np.vdot(w - w.mean(), x) / spread) if spread > 1e-9 else 0
    if abs(gain) <= 1e-12 * abs(x).max(initial=0):
        return Fit(firsts, 0, evm=1)
    offset = complex(x.mean() - gain * w.mean())
    seen = (np.where(there, chips, offset) - offset) / gain
    errors = abs(seen - ideal)
    # A chip that is missing has some phase too, but lies far outside the noise.
    missing = (abs(seen) < 0.5) & (errors > 6 * np.median(errors))
    wrong = ~there | missing | (nearest_phases(seen, q) != want[firsts])
    noise = float((errors[there] ** 2).sum())
    freedom = (len(x) - 2) / (1 if x.imag.any() else 2)
    chance = places * (noise / (noise + spread)) ** freedom
    doubt = ""
    if chance > _CHANCE:
        doubt = "noise alone could match as well; capture less time, or more signal"
    return Fit(firsts[wrong], gain, offset, math.sqrt(noise / len(x)), doubt)


def _wrong_chips(right: NDArray[Any], want: NDArray[Any], hold: int) -> NDArray[np.intp]:
    """A sample that should be silent counts as a chip."""
    chips = np.flatnonzero(want >= 0).reshape(-1, hold)
    wrong = chips[~right[chips].all(axis=1), 0]
    return np.sort(np.concatenate([wrong, np.flatnonzero(~right & (want < 0))]))
