"""From phases to samples."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def roots_of_unity(q: int) -> NDArray[Any]:
    """Return the sample exp(2 pi i f / q) of each phase f: `int64` for q = 2, and else complex.

    1, j, -1 and -j are exact, so that the sidelobes of a quaternary code cancel to exactly zero.
    """
    if q == 2:
        return np.array([1, -1], np.int64)
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    for quarters, exact in enumerate([1, 1j, -1, complex(0, -1)]):
        phase, remainder = divmod(quarters * q, 4)
        if remainder == 0:
            roots[phase] = exact
    return roots
