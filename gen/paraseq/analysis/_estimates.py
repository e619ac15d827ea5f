"""Figures of merit of many sequences at once, for a search to rule most of them out.

Each function takes samples of magnitude 1, as [sequence, t], and returns a bound on what its
namesake in `_metrics.py` gives for each sequence, rounding errors included.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._correlation import correlation

_PMEPR_MARGIN = 2e-6  # twice the relative error of `pmepr`
_FFT_MARGIN = 1e-9  # far above the relative error of an FFT


def pmepr_at_least(samples: NDArray[Any], oversampling: int) -> NDArray[np.float64]:
    """Return the PMEPR on a grid of times, which the peak over all times cannot be below."""
    length = samples.shape[1]
    envelope = np.fft.fft(samples, oversampling * length)
    peak_power = abs(envelope).max(axis=1) ** 2
    return np.asarray(peak_power / length * (1 - _PMEPR_MARGIN))


def peak_sidelobe_at_least(samples: NDArray[Any]) -> NDArray[np.float64]:
    """Return a hair less than each peak sidelobe."""
    return np.asarray(_sidelobes(samples).max(axis=1, initial=0) * (1 - _FFT_MARGIN))


def merit_factor_at_most(samples: NDArray[Any]) -> NDArray[np.float64]:
    """Return a hair more than each merit factor."""
    length = samples.shape[1]
    sidelobe_energy = 2 * (_sidelobes(samples) ** 2).sum(axis=1)
    with np.errstate(divide="ignore"):  # a sequence of length 1 has no sidelobes
        return np.asarray(length**2 / sidelobe_energy * (1 + _FFT_MARGIN))


def _sidelobes(samples: NDArray[Any]) -> NDArray[np.float64]:
    """Return the magnitudes of the autocorrelations at the shifts from 1 to L - 1."""
    return np.abs(correlation(samples, samples)[:, samples.shape[1] :])
