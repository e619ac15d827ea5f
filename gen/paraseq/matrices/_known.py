"""Which Butson matrices exist: the constructions that are built in, and proofs that none can."""

import contextlib
import functools
import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import MAX_SIZE, InputError, can_vanish, checked_q, integer, prime_radices
from ._phases import Matrix, MatrixLike, as_matrix, check_size, fourier, hadamard_matrix


def kronecker(q: int, a: MatrixLike, b: MatrixLike) -> Matrix:
    """The phases of the Kronecker product of two Butson matrices."""
    q = checked_q(q)
    left, right = np.array(hadamard_matrix(a, q, "a")), np.array(hadamard_matrix(b, q, "b"))
    check_size(size := len(left) * len(right), "b")
    return as_matrix((left[:, None, :, None] + right[None, :, None, :]).reshape(size, size) % q)


def paley(q: int, size: int) -> Matrix:
    """Paley's matrix, from the squares of a finite field with n elements.

    It is real if size = n + 1 and n = 3 mod 4, or size = 2 (n + 1) and n = 1 mod 4. If size = n + 1
    and n = 1 mod 4, its diagonal is j, and 4 must divide q.
    """
    q, size = checked_q(q), integer(size, "size", 1, MAX_SIZE)
    values: NDArray[Any]
    if size % 4 == 0 and _is_field(size - 1):
        values = _conference(size - 1) + np.eye(size)
    elif size % 8 == 4 and _is_field(size // 2 - 1):
        values = np.kron(_conference(size // 2 - 1), [[1, 1], [1, -1]])
        values = values + np.kron(np.eye(size // 2), [[1, -1], [-1, -1]])
    elif size % 4 == 2 and _is_field(size - 1):
        values = _conference(size - 1) + 1j * np.eye(size)
    else:
        raise InputError(
            f"no Paley matrix has size {size}; use n + 1 for an odd prime power n", "size"
        )
    if q % (needed := 2 if size % 4 == 0 else 4):
        raise InputError(f"a Paley matrix of size {size} needs a multiple of {needed}", "q")
    return as_matrix(np.rint(np.angle(values) * q / (2 * np.pi)).astype(int) % q)


@functools.cache
def built_in(q: int, size: int) -> tuple[Matrix, ...]:
    """The Fourier and Paley matrices, and all Kronecker products of those, Walsh's among them."""
    found = [fourier(q, size)] if q % size == 0 else []
    for n in (n for n in range(2, math.isqrt(size) + 1) if size % n == 0):
        pairs = itertools.product(built_in(q, n), built_in(q, size // n))
        found += [kronecker(q, a, b) for a, b in pairs]
    with contextlib.suppress(InputError):
        found.append(paley(q, size))
    return tuple(dict.fromkeys(found))


def obstruction(q: int, size: int) -> str | None:
    """Why no Butson matrix can exist, if one of the classical theorems says so."""
    if size == 1:
        return None
    if not can_vanish(q, size):
        return f"no {size} of the {q} phases add up to zero (Lam and Leung)"
    if q == 2 and size > 2 and size % 4:
        return "a real Hadamard matrix has size 1, 2 or a multiple of 4"
    if size == 5 and q % 5:
        return "the only one of size 5 is Fourier's (Haagerup)"
    # |det|^2 = N^N, so a prime that conjugation fixes must divide that an even number of times.
    for p in set(prime_radices(size)) - set(prime_radices(q)) if size % 2 else ():
        if prime_radices(size).count(p) % 2 and any(pow(p, k, q) == q - 1 for k in range(q)):
            return "its determinant could not have the right modulus (Winterhof)"
    return None


def _is_field(n: int) -> bool:
    return len(set(prime_radices(n))) == 1


def _conference(n: int) -> NDArray[np.float64]:
    """The quadratic character of each difference in the field of n < 64 elements, bordered."""
    p, degree = prime_radices(n)[0], len(prime_radices(n))
    elements = list(itertools.product(range(p), repeat=degree))  # polynomials over Z_p
    # Up to degree 3, a polynomial with no root is irreducible.
    modulus = next(
        (1, *rest)
        for rest in elements
        if degree == 1 or all(np.polyval((1, *rest), x) % p for x in range(p))
    )
    squares = {
        int(np.polyval(np.polydiv(np.convolve(x, x), modulus)[1] % p, p)) for x in elements[1:]
    }
    differences = (np.array(elements)[:, None] - np.array(elements)) % p
    signs = np.where(np.isin(np.polyval(differences.transpose(2, 0, 1), p), list(squares)), 1, -1)
    matrix = np.ones((n + 1, n + 1))
    matrix[1:, 1:], matrix[1:, 0] = signs, 1 if n % 4 == 1 else -1
    np.fill_diagonal(matrix, 0)
    return matrix
