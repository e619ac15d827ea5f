"""Listing the dephased Butson matrices, which are the paper's S_Q(q, N).

Below its first row of zeros, such a matrix has N - 1 rows that sum to zero and are pairwise
orthogonal: a clique in the graph of all such rows, in any of (N - 1)! orders.
"""

import bisect
import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..support import InputError, arranged, conjugate_roots, rank_of
from ._known import obstruction
from ._phases import Matrix, as_matrix

# For each size, the largest q whose search takes seconds. Below size 6, every q does.
_LISTABLE = {6: 16, 7: 10, 8: 3}
_CLASSIFIABLE = _LISTABLE | {8: 4, 9: 3, 12: 2}


def can_list(q: int, size: int, limits: dict[int, int] = _LISTABLE) -> bool:
    return size < 6 or q <= limits.get(size, 0) or obstruction(q, size) is not None


class Dephased(Sequence[Matrix]):
    """Every dephased Butson matrix, each made when it is asked for."""

    def __init__(self, q: int, size: int) -> None:
        _check_reach(q, size, _LISTABLE, "listing S_Q")
        self._cliques = _every_clique(q, size)
        self._orders = math.factorial(size - 1)

    def __len__(self) -> int:
        return len(self._cliques) * self._orders

    @overload
    def __getitem__(self, index: int) -> Matrix: ...
    @overload
    def __getitem__(self, index: slice) -> list[Matrix]: ...
    def __getitem__(self, index: int | slice) -> Matrix | list[Matrix]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        clique, order = divmod(range(len(self))[index], self._orders)
        zeros, *rows = self._cliques[clique]
        return (zeros, *arranged(rows, order))

    def __contains__(self, value: Any) -> bool:
        return self._find(as_matrix(value)) is not None

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        found = self._find(as_matrix(value))
        if found is None or found not in range(len(self))[start:stop]:
            raise ValueError("not a dephased Butson matrix of this q and size")
        return found

    def _find(self, matrix: Matrix) -> int | None:
        clique = (matrix[0], *sorted(matrix[1:]))
        k = bisect.bisect_left(self._cliques, clique)
        if self._cliques[k : k + 1] != [clique]:
            return None
        return k * self._orders + rank_of(matrix[1:], clique[1:])


def doubly_sorted(q: int, size: int) -> Iterator[Matrix]:
    """The dephased matrices whose rows and columns both ascend. Every class has some."""
    _check_reach(q, size, _CLASSIFIABLE, "listing the classes")
    return _cliques(q, size, tied=range(1, size - 1))


def _check_reach(q: int, size: int, limits: dict[int, int], job: str) -> None:
    if not can_list(q, size, limits):
        reach = ", ".join(f"N = {n} with q <= {most}" for n, most in limits.items())
        raise InputError(f"{job} is out of reach for q = {q}, N = {size}; use N <= 5, or {reach}")


@functools.lru_cache(maxsize=8)
def _every_clique(q: int, size: int) -> list[Matrix]:
    return list(_cliques(q, size, tied=()))


def _cliques(q: int, size: int, tied: Sequence[int]) -> Iterator[Matrix]:
    """Matrices with ascending rows, in ascending order. Column k <= k + 1 for each k in `tied`."""
    if obstruction(q, size):
        return
    # Every matrix of size 2, 3 or 5 is equivalent to Fourier's, so a smaller q finds them all.
    scale = q // size if size in (2, 3, 5) else 1
    array = vanishing_rows(q // scale, size) * scale
    rows, weights = as_matrix(array), q ** np.arange(size - 1, -1, -1)
    keys = array @ weights
    ascends = [_bitset(array[:, k] <= array[:, k + 1]) for k in range(size - 1)]

    @functools.cache
    def later_neighbours(k: int) -> int:
        """Two rows are orthogonal if their difference sums to zero."""
        differences = (array[k + 1 :] - array[k]) % q @ weights
        return (
            _bitset(keys.take(np.searchsorted(keys, differences), mode="clip") == differences)
            << k + 1
        )

    def extend(chosen: Matrix, candidates: int, tied: Sequence[int]) -> Iterator[Matrix]:
        if len(chosen) == size:
            yield chosen
            return
        options = functools.reduce(int.__and__, (ascends[c] for c in tied), candidates)
        while options:
            k = (options & -options).bit_length() - 1
            options &= options - 1
            rest = candidates & later_neighbours(k)
            if rest.bit_count() >= size - len(chosen) - 1:
                still = [c for c in tied if rows[k][c] == rows[k][c + 1]]
                yield from extend((*chosen, rows[k]), rest, still)

    yield from extend(((0,) * size,), (1 << len(rows)) - 1, tied)


def vanishing_rows(q: int, size: int) -> NDArray[np.int64]:
    """The rows that start with 0 and whose roots of unity sum to zero, in ascending order."""
    if size == 1:
        return np.zeros((0, 1), np.int64)
    rows = np.zeros((q ** (size - 2), size), np.int64)
    rows[:, 1:-1] = np.indices((q,) * (size - 2), np.int16).reshape(size - 2, len(rows)).T
    # Only the root nearest to what is missing can be the last entry.
    partial = np.exp(2j * np.pi * np.arange(q) / q)[rows[:, :-1]].sum(axis=1)
    rows[:, -1] = np.rint(np.angle(-partial) * q / (2 * np.pi)) % q
    rows = rows[abs(abs(partial) - 1) < 1e-9]
    for roots in conjugate_roots(q):  # exact: see `analysis/_exact.py`
        rows = rows[abs(roots[rows].sum(axis=1)) < 0.5]
    return np.asarray(rows)


def _bitset(flags: NDArray[Any]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
