"""A long FFT in place, at bins that may be shifted, so that oversampling needs no padding."""

import numpy as np
from numpy.typing import NDArray


def shifted_fft(samples: NDArray[np.complex128], offset: float) -> NDArray[np.complex128]:
    """Return the spectrum of the last axis at the bins k + `offset`. It overwrites `samples`.

    That axis has a power of two of samples. The result is a view with k on two axes, of which the
    last varies fastest. This is the four-step FFT, whose short transforms stay in the cache.
    """
    *other_axes, points = samples.shape
    side = 1 << ((points.bit_length() - 1) // 4)
    rows = points // side**2
    grid = samples.reshape(*other_axes, rows, side, side)
    row = np.arange(rows)[:, None, None]
    if offset:
        grid *= np.exp(-2j * np.pi * offset * row / rows)
    np.fft.fft(grid, axis=-3, out=grid)
    # Each row is folded into a square, so two small tables of twiddles replace a large one.
    fine_times = np.arange(side)
    coarse_times = side * fine_times[:, None]
    for times in (fine_times, coarse_times):
        grid *= np.exp(-2j * np.pi * (row + offset) * times / points)
    grid = grid.reshape(*other_axes, rows, -1)
    return np.fft.fft(grid, out=grid).swapaxes(-1, -2)
