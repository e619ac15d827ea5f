"""Whether two Butson matrices differ only in the order and the phases of rows and columns."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import InputError
from ._phases import Matrix

_MOST_STEPS = 1_000_000


def dephased_at(matrix: NDArray[Any], q: int, row: int = 0, col: int = 0) -> NDArray[Any]:
    """The equivalent matrix that has zeros in this row and this column."""
    return np.asarray((matrix - matrix[row] - matrix[:, [col]] + matrix[row, col]) % q)


def representatives(matrices: Iterable[Matrix], q: int) -> list[Matrix]:
    """The first matrix of each class."""
    found: dict[Matrix, NDArray[Any]] = {}
    for matrix in matrices:
        profile = _profile(array := np.array(matrix), q)
        if not any(
            np.allclose(profile, other_profile, atol=1e-2) and _match(array, np.array(other), q)
            for other, other_profile in found.items()
        ):
            found[matrix] = profile
    return list(found)


def _profile(matrix: NDArray[Any], q: int) -> NDArray[Any]:
    """An invariant: the moduli of the inner products between ratios of rows."""
    differences = (matrix[:, None] - matrix).reshape(-1, len(matrix))
    ratios = np.exp(2j * np.pi / q * differences).astype(np.complex64)
    return np.sort(abs(ratios @ ratios.conj().T), axis=None)


def _match(a: NDArray[Any], b: NDArray[Any], q: int) -> bool:
    """Pair off the rows in turn. Columns that no row has told apart so far share a label."""
    size, steps, a = len(a), itertools.count(), dephased_at(a, q)
    patterns, labels = [], np.zeros(size, int)
    for row in a:
        patterns.append(np.sort(labels * q + row))
        labels = np.searchsorted(patterns[-1], labels * q + row)

    def extend(depth: int, rows: NDArray[Any], labels: NDArray[Any]) -> bool:
        if next(steps) > _MOST_STEPS:
            raise InputError(f"equivalence is undecided after {_MOST_STEPS:,} steps of search")
        if depth == size:
            return True
        keys = labels * q + rows
        return any(
            extend(depth + 1, rows, np.searchsorted(patterns[depth], keys[k]))
            for k in np.flatnonzero((np.sort(keys) == patterns[depth]).all(axis=1))
        )

    start = np.zeros(size, int)
    return any(extend(0, dephased_at(b, q, *pivot), start) for pivot in np.ndindex(size, size))
