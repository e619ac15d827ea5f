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
    """Return the equivalent matrix that has zeros in this row and this column."""
    return np.asarray((matrix - matrix[row] - matrix[:, [col]] + matrix[row, col]) % q)


def representatives(matrices: Iterable[Matrix], q: int) -> list[Matrix]:
    """Return the first matrix of each equivalence class."""
    profiles: dict[Matrix, NDArray[Any]] = {}  # of the representatives so far
    for matrix in matrices:
        array = np.array(matrix)
        profile = _profile(array, q)
        # The profiles are quick to compare, and spare most of the searches.
        alike = (other for other in profiles if np.allclose(profile, profiles[other], atol=1e-2))
        if not any(_are_equivalent(array, np.array(other), q) for other in alike):
            profiles[matrix] = profile
    return list(profiles)


def _profile(matrix: NDArray[Any], q: int) -> NDArray[Any]:
    """Return what equivalent matrices share: the sizes of the inner products of ratios of rows."""
    differences = (matrix[:, None] - matrix).reshape(-1, len(matrix))
    ratios = np.exp(2j * np.pi / q * differences).astype(np.complex64)
    return np.sort(abs(ratios @ ratios.conj().T), axis=None)


def _are_equivalent(a: NDArray[Any], b: NDArray[Any], q: int) -> bool:
    """Search for a dephased form of `b` that is dephased `a` with its rows and columns reordered.

    The search finds a row of `b` for each row of `a` in turn. Each column carries a label, which
    is equal for columns that agree in all the rows so far. Two rows can be partners only if they
    hold the same pairs of label and phase.
    """
    size = len(a)
    no_labels = np.zeros(size, int)
    steps = itertools.count()

    wanted = []  # for each row of `a`, its sorted pairs, each as label * q + phase
    labels: NDArray[Any] = no_labels
    for row in dephased_at(a, q):
        pairs = labels * q + row
        wanted.append(np.sort(pairs))
        labels = np.searchsorted(wanted[-1], pairs)

    def can_match_from(depth: int, rows: NDArray[Any], labels: NDArray[Any]) -> bool:
        if next(steps) > _MOST_STEPS:
            raise InputError(f"equivalence is undecided after {_MOST_STEPS:,} steps of search")
        if depth == size:
            return True
        pairs = labels * q + rows
        partners = np.flatnonzero((np.sort(pairs) == wanted[depth]).all(axis=1))
        for partner in partners:
            if can_match_from(depth + 1, rows, np.searchsorted(wanted[depth], pairs[partner])):
                return True
        return False

    forms = (dephased_at(b, q, row, col) for row, col in np.ndindex(size, size))
    return any(can_match_from(0, form, no_labels) for form in forms)
