"""Butson Hadamard matrices over Z_q, each as a tuple of rows of phases."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .matrices import (
    Dephased,
    Matrix,
    MatrixLike,
    as_matrix,
    built_in,
    can_list,
    clashing_rows,
    dephased_at,
    doubly_sorted,
    hadamard_matrix,
    kronecker,
    obstruction,
    paley,
    phase_rows,
    representatives,
)
from .support import MAX_SIZE, MAX_SPEC_BYTES, InputError, checked_q, decode, integer, read_bytes

__all__ = [
    "classes",
    "dephase",
    "dephased",
    "equivalent",
    "fourier",
    "is_butson",
    "known",
    "kronecker",
    "paley",
    "read_catalogue",
    "walsh",
]


def fourier(q: int, size: int) -> Matrix:
    """The DFT matrix; `size` divides q."""
    return hadamard_matrix(f"fourier:{_checked_size(size)}", checked_q(q), "size")


def walsh(q: int, size: int) -> Matrix:
    """Sylvester's matrix; `size` is a power of two, and q is even."""
    return hadamard_matrix(f"walsh:{_checked_size(size)}", checked_q(q), "size")


def is_butson(q: int, matrix: MatrixLike) -> bool:
    """Whether the matrix is square and its rows are orthogonal, decided exactly."""
    rows = phase_rows(matrix, checked_q(q), "matrix")
    return len(rows) == len(rows[0]) and clashing_rows(rows, q) is None


def dephase(q: int, matrix: MatrixLike) -> Matrix:
    """The equivalent matrix whose first row and column are zero."""
    return as_matrix(dephased_at(np.array(hadamard_matrix(matrix, checked_q(q), "matrix")), q))


def equivalent(q: int, a: MatrixLike, b: MatrixLike) -> bool:
    """Whether reordering the rows and columns of `a`, and rotating their phases, can give `b`."""
    pair = hadamard_matrix(a, checked_q(q), "a"), hadamard_matrix(b, q, "b")
    return len(pair[0]) == len(pair[1]) and len(representatives(pair, q)) == 1


def classes(q: int, size: int) -> list[Matrix]:
    """One matrix of each equivalence class. Sizes out of reach are refused at once."""
    return representatives(doubly_sorted(checked_q(q), _checked_size(size)), q)


def dephased(q: int, size: int) -> Sequence[Matrix]:
    """Every dephased matrix: the paper's S_Q(q, N). Sizes out of reach are refused at once."""
    return Dephased(checked_q(q), _checked_size(size))


def known(q: int, size: int) -> list[Matrix]:
    """Some matrices of this size, or an error that says whether none exists or none is known."""
    q, size = checked_q(q), _checked_size(size)
    if found := list(built_in(q, size)):
        return found
    # A matrix over a divisor of q serves too, and a smaller q is cheaper to search.
    for d in (d for d in range(2, q + 1) if q % d == 0 and can_list(d, size)):
        if some := dephased(d, size)[:1]:
            return [as_matrix(np.array(some[0]) * (q // d))]
    if can_list(q, size):
        why = obstruction(q, size) or "a full search finds none"
        raise InputError(f"no Butson matrix exists for q = {q}, N = {size}: {why}")
    raise InputError(
        f"no Butson matrix for q = {q}, N = {size} is known to paraseq, though one may exist; "
        "give one from a catalogue"
    )


def read_catalogue(path: str | os.PathLike[str]) -> list[tuple[int, Matrix]]:
    """q and the matrix on each line of a file in the format of the Aalto catalogue."""
    found, where = [], str(path)
    try:
        for number, line in enumerate(decode(read_bytes(Path(path), MAX_SPEC_BYTES)).split("\n")):
            if line := line.strip(" \t"):
                where = f"{path}: line {number + 1}"
                found.append(_catalogue_line(line))
        if not found:
            raise InputError("it holds no matrix")
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return found


def _catalogue_line(line: str) -> tuple[int, Matrix]:
    if not line.startswith("BH1") or len(line) < 7:
        raise InputError("not in the catalogue's format, which is BH1, rows, columns, q, phases")
    rows, cols, q, *phases = (ord(character) - 48 for character in line[3:])
    if min(rows, cols) < 1 or len(phases) != rows * cols:
        raise InputError(f"it has {len(phases)} phases, not {rows} rows of {cols}")
    return checked_q(q), hadamard_matrix(np.reshape(phases, (rows, cols)), q, "matrix")


def _checked_size(size: int) -> int:
    return integer(size, "size", 1, MAX_SIZE)
