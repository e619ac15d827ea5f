"""A code as the literal product of polynomial matrices, the way the paper defines it.

This is the independent check of the sum of tables, so it reads only a code's arguments and
shares no arithmetic with it. Variable z_k stands for the monomial w^(c_k) Z^(place of digit k).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError
from ._chain import Chain
from ._code import Code
from ._golay import Golay, Turyn
from ._hadamard import Hadamard
from ._interleave import Interleave
from ._kernel import Kernel
from ._lengths import BINARY_PAIRS, QUATERNARY_PAIRS, factoring
from ._recursion import Recursion
from ._seed import Seed

MAX_PRODUCT = 1 << 24


@dataclass(frozen=True)
class _Polynomial:
    """The sum over k of matrices[k] Z^powers[k]."""

    powers: NDArray[Any]
    matrices: NDArray[Any]

    def __matmul__(self, other: "_Polynomial") -> "_Polynomial":
        products = self.matrices[:, None] @ other.matrices[None, :]
        return _gathered(np.add.outer(self.powers, other.powers).ravel(), np.concatenate(products))


@dataclass(frozen=True)
class _Variable:
    """The monomial gain Z^delay, whose exponent runs from 0 to radix - 1."""

    radix: int
    delay: int
    gain: complex


def matrix_product(code: Code) -> NDArray[np.complex128]:
    """Return the complex samples of a code, as [row, col, t], by multiplying out its matrices.

    This is slow, and shares no arithmetic with `Code.samples`, so it serves as a check of that.

    Parameters
    ----------
    code
        A code of at most 2^24 samples in all.

    Examples
    --------
    >>> import numpy as np
    >>> import paraseq
    >>> code = paraseq.seed(q=3, matrices=["fourier:3"] * 3)
    >>> np.allclose(paraseq.matrix_product(code), code.samples())
    True
    """
    if code.size**2 * code.length > MAX_PRODUCT:
        raise InputError(
            f"the literal product is limited to {MAX_PRODUCT:,} samples in all; use a shorter code"
        )
    z = [
        _Variable(radix, delay=math.prod(code.radices[:k]), gain=1)
        for k, radix in enumerate(code.radices)
    ]
    product = _node(code, z)
    out = np.zeros((code.length, code.size, code.size), np.complex128)
    out[product.powers] = product.matrices
    return out.transpose(1, 2, 0)


def _node(code: Code, z: Sequence[_Variable]) -> _Polynomial:
    """Return the code's construction, with its linear terms, permutation and constant."""
    if code.linear:
        z = [
            replace(variable, gain=variable.gain * _root(coefficient, code.q))
            for variable, coefficient in zip(z, code.linear)
        ]
    if code.permutation:
        z = [z[k] for k in code.permutation]
    return _constant(_root(code.constant, code.q) * np.eye(code.size)) @ _construction(code, z)


def _construction(code: Code, z: Sequence[_Variable]) -> _Polynomial:
    match code:
        case Hadamard():
            return _constant(_root(code.matrix, code.q))
        case Seed():
            return _seed([_root(matrix, code.q) for matrix in code.matrices], z)
        case Golay():
            return _seed([np.array([[1, 1], [1, -1]])] * (code.m + 1), z)
        case Turyn():
            return _turyn(code, z)
        case Recursion():
            return _recursion(code, z)
        case Kernel():
            return _entries(_root(code.phases, code.q), z)
        case Chain():
            return _chain(code, z)
        case Interleave():
            return _interleave(code, z)
    raise TypeError(f"no product is defined for {type(code).__name__}")


def _seed(matrices: Sequence[NDArray[Any]], z: Sequence[_Variable]) -> _Polynomial:
    """Return H_0 D(z_0) H_1 ... D(z_(m-1)) H_m."""
    product = _constant(matrices[0])
    width = len(z) // max(len(matrices) - 1, 1)  # the digits of one stage
    for k, matrix in enumerate(matrices[1:]):
        product = product @ (_delay(z[k * width : (k + 1) * width]) @ _constant(matrix))
    return product


def _chain(code: Chain, z: Sequence[_Variable]) -> _Polynomial:
    """Return the product of Theorem 11."""
    right_start = len(z) - len(code.right[0].radices)
    left_start = right_start - len(code.left.radices)
    delays = _block_diagonal([_delay(z[:left_start])] * len(code.right))
    right = _block_diagonal([_node(part, z[right_start:]) for part in code.right])
    return _node(code.left, z[left_start:right_start]) @ delays @ right


def _interleave(code: Interleave, z: Sequence[_Variable]) -> _Polynomial:
    """Return the product of Theorem 10."""
    n, k = len(code.inner), len(code.outer)
    outer_start = len(code.inner[0].radices)
    shuffle = np.eye(n * k)[[u % n * k + u // n for u in range(n * k)]]  # the paper's P
    inner = _block_diagonal([_node(part, z[:outer_start]) for part in code.inner])
    outer = _block_diagonal([_node(part, z[outer_start:]) for part in code.outer])
    return outer @ _constant(shuffle) @ inner @ _constant(shuffle.T)


def _turyn(code: Turyn, z: Sequence[_Variable]) -> _Polynomial:
    """Return Turyn's product: pieces of size 2, with a link between each two.

    Entry (r, s) of a link is (a + (-1)^s b + (-1)^r b~ - (-1)^(r+s) a~) / 4, where ~ reverses.
    """
    factors = factoring(code.q, code.length)
    assert factors
    links, kernels = factors
    pieces = [_constant(np.array([[1, 1], [1, -1]]))] * (len(links) + 1 - len(kernels))
    for length, variable in zip(kernels, z[len(links) :]):
        a, b = (_root(list(map(int, text)), 4) for text in QUATERNARY_PAIRS[length])
        pieces.append(_entries([[a, b], [b[::-1].conj(), -a[::-1].conj()]], [variable]))
    product = pieces[0]
    for length, variable, piece in zip(links, z, pieces[1:]):
        a, b = (1 - 2 * np.array(list(map(int, text))) for text in BINARY_PAIRS[length])
        link = [[(a + s * b + r * b[::-1] - r * s * a[::-1]) / 4 for s in (1, -1)] for r in (1, -1)]
        product = product @ _entries(link, [variable]) @ piece
    return product


def _recursion(code: Recursion, z: Sequence[_Variable]) -> _Polynomial:
    """Run the standard's recurrence on plain sequences, and put the variables in afterwards."""
    a, b = np.zeros((2, 2, 1 << len(z)), np.complex128)  # each is [row, t]
    a[:, 0] = 1, 1
    b[:, 0] = 1, -1
    for delay, weight in zip(code.delays, code.weights):
        weighted = complex(weight) * a
        delayed = np.roll(b, delay, axis=1)
        a, b = weighted + delayed, weighted - delayed
    samples = np.stack([a, b], axis=1)
    if code.reverse:
        samples = samples[:, :, ::-1]
    return _entries(samples, z)


def _entries(samples: ArrayLike, z: Sequence[_Variable]) -> _Polynomial:
    """Return the matrix whose entries have the coefficients [row][col][t]."""
    powers, gains = _monomials(z)
    return _Polynomial(powers, (np.asarray(samples) * gains).transpose(2, 0, 1))


def _root(phase: ArrayLike, q: int) -> Any:
    return np.exp(2j * np.pi * np.asarray(phase) / q)


def _constant(matrix: NDArray[Any]) -> _Polynomial:
    return _Polynomial(np.zeros(1, int), matrix[None])


def _monomials(z: Sequence[_Variable]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the power of Z and the gain of every monomial in z, with z[0] varying fastest."""
    powers: NDArray[Any] = np.zeros(1, int)
    gains: NDArray[Any] = np.ones(1)
    for variable in reversed(z):
        exponents = np.arange(variable.radix)
        powers = np.add.outer(powers, variable.delay * exponents).ravel()
        gains = np.multiply.outer(gains, variable.gain**exponents).ravel()
    return powers, gains


def _delay(z: Sequence[_Variable]) -> _Polynomial:
    """Return the delay matrix D: the Kronecker product of diag(1, z_k, z_k^2, ...)."""
    powers, gains = _monomials(z)
    return _Polynomial(powers, np.array([np.diag(row) for row in np.diag(gains)]))


def _block_diagonal(blocks: Sequence[_Polynomial]) -> _Polynomial:
    # Selector k is zero but for entry (k, k), so a Kronecker product with it makes block k.
    selectors = [np.diag(row)[None] for row in np.eye(len(blocks))]
    placed = [np.kron(selector, block.matrices) for selector, block in zip(selectors, blocks)]
    return _gathered(np.concatenate([block.powers for block in blocks]), np.concatenate(placed))


def _gathered(powers: NDArray[Any], matrices: NDArray[Any]) -> _Polynomial:
    """Return the sum of these terms, with those of equal power added together."""
    distinct, where = np.unique(powers, return_inverse=True)
    sums = np.zeros((len(distinct), *matrices.shape[1:]), np.complex128)
    np.add.at(sums, where, matrices)
    return _Polynomial(distinct, sums)
