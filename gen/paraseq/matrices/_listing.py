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
    """Return whether a search for every matrix of this q and size ends within seconds."""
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
        numbers = range(len(self))  # indexing it handles negative indices, and raises IndexError
        if isinstance(index, slice):
            return [self[k] for k in numbers[index]]
        clique, order = divmod(numbers[index], self._orders)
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
        """Return the matrix's index, or None if it is not in the list."""
        clique = (matrix[0], *sorted(matrix[1:]))
        k = bisect.bisect_left(self._cliques, clique)
        if k == len(self._cliques) or self._cliques[k] != clique:
            return None
        return k * self._orders + rank_of(matrix[1:], clique[1:])


def doubly_sorted(q: int, size: int) -> Iterator[Matrix]:
    """Yield the dephased matrices whose rows and columns both ascend. Every class has some."""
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
    """Yield the matrices whose rows ascend, in ascending order.

    For each k in `tied`, column k must not sort after column k + 1.
    A set of rows is held as an int, whose bit k is set if it has row k.
    """
    if obstruction(q, size):
        return
    # Every matrix of size 2, 3 or 5 is equivalent to Fourier's, so a smaller q finds them all.
    scale = q // size if size in (2, 3, 5) else 1
    array = vanishing_rows(q // scale, size) * scale
    rows = as_matrix(array)
    place_values = q ** np.arange(size - 1, -1, -1)
    keys = array @ place_values  # each row as one number in base q; they ascend
    ascending_at = [_bitset(array[:, col] <= array[:, col + 1]) for col in range(size - 1)]

    @functools.cache
    def later_neighbours(k: int) -> int:
        """Return the later rows that are orthogonal to row k. The differences are in `rows`."""
        differences = ((array[k + 1 :] - array[k]) % q) @ place_values
        nearest_keys = keys.take(np.searchsorted(keys, differences), mode="clip")
        return _bitset(nearest_keys == differences) << (k + 1)

    def extend(chosen: Matrix, candidates: int, tied: Sequence[int]) -> Iterator[Matrix]:
        """Yield each way to complete `chosen`. `candidates` are orthogonal to all its rows."""
        if len(chosen) == size:
            yield chosen
            return
        allowed = candidates
        for col in tied:
            allowed &= ascending_at[col]
        for k in _set_bits(allowed):
            remaining = candidates & later_neighbours(k)
            if len(chosen) + 1 + remaining.bit_count() >= size:
                still_tied = [col for col in tied if rows[k][col] == rows[k][col + 1]]
                yield from extend((*chosen, rows[k]), remaining, still_tied)

    zeros = (0,) * size
    every_row = (1 << len(rows)) - 1
    yield from extend((zeros,), every_row, tied)


def vanishing_rows(q: int, size: int) -> NDArray[np.int64]:
    """Return the rows that start with 0 and whose roots of unity sum to zero, sorted."""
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
    """Return the int whose bit k is flags[k]."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _set_bits(bitset: int) -> Iterator[int]:
    """Yield the number of each bit that is set, lowest first."""
    while bitset:
        lowest = bitset & -bitset
        yield lowest.bit_length() - 1
        bitset ^= lowest
