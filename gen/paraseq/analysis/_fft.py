"""A long FFT in place, at bins that may be shifted, so that oversampling needs no padding."""

import numpy as np
from numpy.typing import NDArray


def shifted_fft(samples: NDArray[np.complex128], offset: float) -> NDArray[np.complex128]:
    """The spectrum of the last axis at bins k + `offset`, as a view with k on two axes.

    That axis has a power of two of samples. This is the four-step FFT, whose short transforms
    stay in the cache.
    """
    *lead, points = samples.shape
    part = 1 << (points.bit_length() - 1) // 4
    rows = points // part**2
    n, k = np.arange(part), np.arange(rows)[:, None, None]
    grid = samples.reshape(*lead, rows, part, part)
    if offset:
        grid *= np.exp(-2j * np.pi * offset * k / rows)
    np.fft.fft(grid, axis=-3, out=grid)
    for time in (n, part * n[:, None]):  # two small tables of twiddles, and not one of full size
        grid *= np.exp(-2j * np.pi * (k + offset) * time / points)
    grid = grid.reshape(*lead, rows, -1)
    return np.fft.fft(grid, out=grid).swapaxes(-1, -2)
