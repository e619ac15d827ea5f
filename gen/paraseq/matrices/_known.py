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
    """Return the Kronecker product of two Butson matrices, which is one too.

    Parameters
    ----------
    q
        The number of phases.
    a, b
        Butson matrices: rows of phases, or names such as "walsh:4".

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.kronecker(2, "walsh:2", "walsh:2") == butson.walsh(2, 4)
    True
    """
    q = checked_q(q)
    left = np.array(hadamard_matrix(a, q, "a"))
    right = np.array(hadamard_matrix(b, q, "b"))
    size = len(left) * len(right)
    check_size(size, "b")
    phases = left[:, None, :, None] + right[None, :, None, :]  # to multiply roots, add phases
    return as_matrix(phases.reshape(size, size) % q)


def paley(q: int, size: int) -> Matrix:
    """Return Paley's matrix, which comes from the squares of a finite field with n elements.

    Parameters
    ----------
    q
        The number of phases: a multiple of 2 if 4 divides `size`, and otherwise of 4.
    size
        The number of rows. It is n + 1 for any odd prime power n, or 2 (n + 1) if n = 1 mod 4.

    Examples
    --------
    >>> from paraseq import butson
    >>> butson.is_butson(2, butson.paley(2, 12))
    True
    """
    q = checked_q(q)
    size = integer(size, "size", 1, MAX_SIZE)
    values: NDArray[Any]
    if size % 4 == 0 and _is_prime_power(size - 1):  # Paley's first construction
        values = _conference_matrix(size - 1) + np.eye(size)
    elif size % 8 == 4 and _is_prime_power(size // 2 - 1):  # his second
        values = np.kron(_conference_matrix(size // 2 - 1), [[1, 1], [1, -1]])
        values = values + np.kron(np.eye(size // 2), [[1, -1], [-1, -1]])
    elif size % 4 == 2 and _is_prime_power(size - 1):  # complex, with j on the diagonal
        values = _conference_matrix(size - 1) + 1j * np.eye(size)
    else:
        raise InputError(
            f"no Paley matrix has size {size}; use n + 1 for an odd prime power n", "size"
        )
    phases_needed = 2 if size % 4 == 0 else 4
    if q % phases_needed:
        raise InputError(f"a Paley matrix of size {size} needs a multiple of {phases_needed}", "q")
    return as_matrix(np.rint(np.angle(values) * q / (2 * np.pi)).astype(int) % q)


@functools.cache
def built_in(q: int, size: int) -> tuple[Matrix, ...]:
    """Return the Fourier and Paley matrices and their Kronecker products, Walsh's among them."""
    found = [fourier(q, size)] if q % size == 0 else []
    for factor in range(2, math.isqrt(size) + 1):
        if size % factor == 0:
            pairs = itertools.product(built_in(q, factor), built_in(q, size // factor))
            found += [kronecker(q, a, b) for a, b in pairs]
    with contextlib.suppress(InputError):
        found.append(paley(q, size))
    return tuple(dict.fromkeys(found))  # each once


def obstruction(q: int, size: int) -> str | None:
    """Return why no Butson matrix can exist, or None if no classical theorem rules it out."""
    if size == 1:
        return None
    if not can_vanish(q, size):
        return f"no {size} of the {q} phases add up to zero (Lam and Leung)"
    if q == 2 and size > 2 and size % 4:
        return "a real Hadamard matrix has size 1, 2 or a multiple of 4"
    if size == 5 and q % 5:
        return "the only one of size 5 is Fourier's (Haagerup)"
    if size % 2 and _determinant_rules_out(q, size):
        return "its determinant could not have the right modulus (Winterhof)"
    return None


def _determinant_rules_out(q: int, size: int) -> bool:
    """Apply Winterhof's test to an odd size N.

    |det|^2 = N^N, so a prime that conjugation fixes must divide N an even number of times.
    """
    factors = prime_radices(size)
    for prime in set(factors) - set(prime_radices(q)):
        is_self_conjugate = any(pow(prime, k, q) == q - 1 for k in range(q))
        if is_self_conjugate and factors.count(prime) % 2:
            return True
    return False


def _is_prime_power(n: int) -> bool:
    return len(set(prime_radices(n))) == 1


def _conference_matrix(n: int) -> NDArray[np.float64]:
    """Return Paley's conference matrix, of size n + 1, for a field of n < 64 elements.

    Inside its first row and column, an entry is +1 where the difference of two elements is a
    square, and -1 where it is not. The diagonal is 0.
    """
    factors = prime_radices(n)
    p, degree = factors[0], len(factors)
    # An element is a polynomial over Z_p. Its value at p serves as its number.
    elements = list(itertools.product(range(p), repeat=degree))
    modulus = _irreducible_polynomial(p, degree)
    squares = []
    for element in elements[1:]:
        _, square = np.polydiv(np.convolve(element, element), modulus)
        squares.append(int(np.polyval(square % p, p)))
    differences = (np.array(elements)[:, None] - np.array(elements)) % p
    is_square = np.isin(np.polyval(differences.transpose(2, 0, 1), p), squares)

    matrix = np.ones((n + 1, n + 1))
    matrix[1:, 1:] = np.where(is_square, 1, -1)
    matrix[1:, 0] = 1 if n % 4 == 1 else -1
    np.fill_diagonal(matrix, 0)
    return matrix


def _irreducible_polynomial(p: int, degree: int) -> tuple[int, ...]:
    """Return the first monic one over Z_p. For degrees 2 and 3, it is enough to have no root."""
    for lower_terms in itertools.product(range(p), repeat=degree):
        polynomial = (1, *lower_terms)
        if degree == 1 or all(np.polyval(polynomial, x) % p for x in range(p)):
            return polynomial
    raise AssertionError("every degree has an irreducible polynomial")
