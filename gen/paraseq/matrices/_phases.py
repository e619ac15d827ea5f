"""Phase matrices as users write them, and the check that they are Butson Hadamard matrices."""

import functools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import MAX_SIZE, InputError, brief, conjugate_roots, integers, items

Matrix = tuple[tuple[int, ...], ...]
MatrixLike = str | Sequence[Sequence[int]] | NDArray[np.integer[Any]]


def as_matrix(rows: ArrayLike) -> Matrix:
    return tuple(map(tuple, np.asarray(rows).tolist()))


def fourier(q: int, size: int) -> Matrix:
    """Return the phases of the DFT matrix. `size` divides q."""
    return tuple(tuple(i * j * q // size % q for j in range(size)) for i in range(size))


def walsh(q: int, size: int) -> Matrix:
    """Return the phases of Sylvester's matrix. `size` is a power of two, and q is even."""

    def phase(row: int, col: int) -> int:
        is_negative = (row & col).bit_count() % 2
        return q // 2 if is_negative else 0

    return tuple(tuple(phase(row, col) for col in range(size)) for row in range(size))


def phase_rows(value: Any, q: int, key: str) -> Matrix:
    """Check that `value` is a list of equally long lists of phases 0 to q - 1, and return it."""
    rows = tuple(integers(row, f"{key}[{k}]") for k, row in enumerate(items(value, key)))
    if not rows or not rows[0]:
        raise InputError(f"{brief(value)} is empty; give lists of phases 0 to {q - 1}", key)
    entries = {entry for row in rows for entry in row}
    if -1 in entries and entries <= {1, -1} and q % 2 == 0:
        phases = [[0 if entry == 1 else q // 2 for entry in row] for row in rows]
        raise InputError(
            f"these are +1 and -1, not phases; write 0 for +1 and {q // 2} for -1: {brief(phases)}",
            key,
        )
    for k, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"its length is {len(row)} but that of {key}[0] is {len(rows[0])}; make them equal",
                f"{key}[{k}]",
            )
        for t, entry in enumerate(row):
            if not 0 <= entry < q:
                raise InputError(
                    f"{brief(entry)} is not a phase for q = {q}; use 0 to {q - 1}",
                    f"{key}[{k}][{t}]",
                )
    return rows


def check_size(size: int, key: str) -> None:
    if not 1 <= size <= MAX_SIZE:
        raise InputError(f"size N = {size} is outside the limits; use 1 to {MAX_SIZE}", key)


def hadamard_matrix(value: MatrixLike, q: int, key: str) -> Matrix:
    """Return a checked Butson matrix, from rows of phases or from a name such as "walsh:4"."""
    if isinstance(value, str):
        return _named(value, q, key)
    matrix = phase_rows(value, q, key)
    check_size(len(matrix), key)
    if len(matrix) != len(matrix[0]):
        raise InputError(f"it has {len(matrix)} rows of {len(matrix[0])}; make it square", key)
    if pair := clashing_rows(matrix, q):
        first, second = (brief(list(matrix[row])) for row in pair)
        raise InputError(
            f"not a Hadamard matrix for q = {q}: rows {pair[0]} and {pair[1]} ({first} and "
            f"{second}) are not orthogonal; fix one, or use 'fourier:N' or 'walsh:N'",
            key,
        )
    return matrix


@functools.lru_cache(maxsize=1024)
def clashing_rows(matrix: Matrix, q: int) -> tuple[int, int] | None:
    """Return two rows that are not orthogonal, or None. It is exact: see `analysis/_exact.py`."""
    phases = np.array(matrix)
    for roots in conjugate_roots(q):
        values = roots[phases]
        clashes = np.argwhere(np.triu(abs(values @ values.conj().T), 1) > 0.5)
        if len(clashes):
            return int(clashes[0][0]), int(clashes[0][1])
    return None


def _named(name: str, q: int, key: str) -> Matrix:
    match = re.fullmatch(r"(fourier|walsh):([0-9]{1,9})", name)
    if not match:
        raise InputError(
            f"{brief(name)} is not a matrix; give rows of phases, 'fourier:N' or 'walsh:N'", key
        )
    family, size = match[1], int(match[2])
    check_size(size, key)
    if family == "fourier":
        if q % size:
            raise InputError(f"{name!r} does not fit q = {q}; make q a multiple of {size}", key)
        return fourier(q, size)
    if size.bit_count() != 1:
        raise InputError(f"{name!r} does not exist; make its size a power of two", key)
    if q % 2 and size > 1:
        raise InputError(f"{name!r} does not fit q = {q}; make q even", key)
    return walsh(q, size)
