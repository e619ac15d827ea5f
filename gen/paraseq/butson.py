"""Butson Hadamard matrices: the building blocks of seed codes.

Such a matrix is square, its entries are q-th roots of unity, and its rows are orthogonal. Here it
is a tuple of rows of phases, where phase p stands for exp(2 pi j p / q).
"""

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
    """Return the matrix of the discrete Fourier transform.

    Parameters
    ----------
    q
        The number of phases.
    size
        The number of rows. It divides q.

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.fourier(3, 3)
    ((0, 0, 0), (0, 1, 2), (0, 2, 1))
    """
    return hadamard_matrix(f"fourier:{_checked_size(size)}", checked_q(q), "size")


def walsh(q: int, size: int) -> Matrix:
    """Return the Walsh-Hadamard matrix, in Sylvester's order.

    Parameters
    ----------
    q
        The number of phases. It is even, and phase q/2 stands for -1.
    size
        The number of rows: a power of two.

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.walsh(4, 2)
    ((0, 0), (0, 2))
    """
    return hadamard_matrix(f"walsh:{_checked_size(size)}", checked_q(q), "size")


def is_butson(q: int, matrix: MatrixLike) -> bool:
    """Return whether a matrix is square and its rows are orthogonal. The check is exact.

    Parameters
    ----------
    q
        The number of phases.
    matrix
        Rows of phases from 0 to q - 1.

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.is_butson(2, [[0, 0], [0, 1]])
    True
    >>> butson.is_butson(4, [[0, 0], [0, 1]])
    False
    """
    rows = phase_rows(matrix, checked_q(q), "matrix")
    return len(rows) == len(rows[0]) and clashing_rows(rows, q) is None


def dephase(q: int, matrix: MatrixLike) -> Matrix:
    """Return the matrix with its rows and columns rotated so that the first of each is zero.

    Parameters
    ----------
    q
        The number of phases.
    matrix
        A Butson matrix: rows of phases, or a name such as "walsh:4".

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.dephase(4, [[0, 1], [1, 0]])
    ((0, 0), (0, 2))
    """
    checked = hadamard_matrix(matrix, checked_q(q), "matrix")
    return as_matrix(dephased_at(np.array(checked), q))


def equivalent(q: int, a: MatrixLike, b: MatrixLike) -> bool:
    """Return whether `a` becomes `b` by reordering rows and columns and rotating their phases.

    Parameters
    ----------
    q
        The number of phases.
    a, b
        Butson matrices: rows of phases, or names such as "walsh:4".

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.equivalent(4, "fourier:4", "walsh:4")
    False
    """
    first = hadamard_matrix(a, checked_q(q), "a")
    second = hadamard_matrix(b, q, "b")
    return len(first) == len(second) and len(representatives([first, second], q)) == 1


def classes(q: int, size: int) -> list[Matrix]:
    """Return one matrix of each equivalence class.

    Parameters
    ----------
    q
        The number of phases.
    size
        The number of rows. If the search would take too long, an InputError lists those that work.

    Examples
    --------
    >>> from paraseq import butson
    >>> len(butson.classes(4, 4))
    2
    """
    return representatives(doubly_sorted(checked_q(q), _checked_size(size)), q)


def dephased(q: int, size: int) -> Sequence[Matrix]:
    """Return every matrix whose first row and column are zero: the paper's S_Q(q, N).

    The result is a lazy sequence, which makes each matrix when it is asked for.

    Parameters
    ----------
    q
        The number of phases.
    size
        The number of rows. If the search would take too long, an InputError lists those that work.

    Examples
    --------
    >>> from paraseq import butson
    >>> len(butson.dephased(4, 4))
    24
    >>> butson.dephased(3, 3)[0]
    ((0, 0, 0), (0, 1, 2), (0, 2, 1))
    """
    return Dephased(checked_q(q), _checked_size(size))


def known(q: int, size: int) -> list[Matrix]:
    """Return one or more matrices of this size, from the built-in constructions or a search.

    If there is none to return, an InputError says whether none exists or none is known.

    Parameters
    ----------
    q
        The number of phases.
    size
        The number of rows.

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.is_butson(2, butson.known(2, 12)[0])
    True
    """
    q = checked_q(q)
    size = _checked_size(size)
    if constructed := built_in(q, size):
        return list(constructed)
    # A matrix over a divisor of q serves too, and a smaller q is cheaper to search.
    for divisor in range(2, q + 1):
        if q % divisor == 0 and can_list(divisor, size):
            listed = dephased(divisor, size)
            if listed:
                return [as_matrix(np.array(listed[0]) * (q // divisor))]
    if can_list(q, size):
        why = obstruction(q, size) or "a full search finds none"
        raise InputError(f"no Butson matrix exists for q = {q}, N = {size}: {why}")
    raise InputError(
        f"no Butson matrix for q = {q}, N = {size} is known to paraseq, though one may exist; "
        "give one from a catalogue"
    )


def read_catalogue(path: str | os.PathLike[str]) -> list[tuple[int, Matrix]]:
    """Return (q, matrix) for each line of a file in the format of the Aalto catalogue.

    A line is "BH1", and then one character each for the rows, the columns, q and every phase.
    A character stands for its distance from "0" in ASCII.

    Parameters
    ----------
    path
        The file.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from paraseq import butson
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "matrices.txt")
    ...     _ = file.write_text("BH1" + "222" + "0001")
    ...     butson.read_catalogue(file)
    [(2, ((0, 0), (0, 1)))]
    """
    found = []
    where = str(path)
    try:
        text = decode(read_bytes(Path(path), MAX_SPEC_BYTES))
        for number, line in enumerate(text.split("\n"), start=1):
            line = line.strip(" \t")
            if line:
                where = f"{path}: line {number}"
                found.append(_catalogue_line(line))
        if not found:
            raise InputError("it holds no matrix")
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return found


def _catalogue_line(line: str) -> tuple[int, Matrix]:
    if not line.startswith("BH1") or len(line) < 7:
        raise InputError("not in the catalogue's format, which is BH1, rows, columns, q, phases")
    rows, cols, q, *phases = (ord(character) - ord("0") for character in line[3:])
    if min(rows, cols) < 1 or len(phases) != rows * cols:
        raise InputError(f"it has {len(phases)} phases, not {rows} rows of {cols}")
    return checked_q(q), hadamard_matrix(np.reshape(phases, (rows, cols)), q, "matrix")


def _checked_size(size: int) -> int:
    return integer(size, "size", 1, MAX_SIZE)
