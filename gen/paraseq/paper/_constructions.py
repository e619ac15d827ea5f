"""Constructions 1 to 6: seed codes of sizes 2, 3 and 4."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..boolean import Path, parse_gbf
from ..codes import Code, Integers, golay
from ..matrices import Matrix, MatrixLike, as_matrix, hadamard_matrix, walsh
from ..support import InputError, integer, integers, items
from ._arguments import checked_coefficients, checked_permutation

_PHI = (
    "x0x2 + x0x3 + x1x2",
    "x0x2 + x0x3 + x1x3",
    "x0x2 + x1x3 + x1x2",
    "x1x3 + x0x3 + x1x2",
    "x0x3 + x1x2",
    "x1x3 + x0x2",
)
_PSI = (
    "a x1x3 + 2(x0x3 + x1x2)",
    "a x1x2 + 2(x0x2 + x1x3)",
    "a x0x3 + 2(x0x2 + x1x3)",
    "a x0x2 + 2(x1x2 + x0x3)",
    "a x1x3 + (a+2) x0x3 + 2(x1x2 + x0x2 + x0x1x3)",
    "a x1x2 + (a+2) x0x2 + 2(x1x3 + x0x3 + x0x1x2)",
    "a x1x3 + (a+2) x1x2 + 2(x0x3 + x0x2 + x1x2x3)",
    "a x0x2 + (a+2) x0x3 + 2(x1x2 + x1x3 + x0x2x3)",
    "a (x0x2 + x1x3) + (a+2)(x0x3 + x1x2) + 2(x0x1x2 + x0x1x3 + x0x2x3 + x1x2x3)",
)
# Construction 6's three diagonal matrices, for A and for B.
_DIAGONALS = (
    ("0", "2x0", "2x1", "2x0 + 2x1"),
    ("0", "2x0 + x1", "2x1", "2x0 + 3x1"),
    ("0", "x0 + 3x1 + 2x0x1", "2x0 + 2x1", "3x0 + x1 + 2x0x1"),
)


def phi(i: int) -> Matrix:
    """Return phi_i, one of the six functions of S_Q(2, 4), as the matrix h[x0 + 2 x1][x2 + 2 x3].

    Parameters
    ----------
    i
        Which function, from 1 to 6.

    Examples
    --------
    >>> from paraseq import paper
    >>> paper.phi(6)
    ((0, 0, 0, 0), (0, 1, 0, 1), (0, 0, 1, 1), (0, 1, 1, 0))
    """
    i = integer(i, "i", 1, 6)
    return _matrix_of(_PHI[i - 1], q=2)


def psi(i: int, a: int) -> Matrix:
    """Return psi_i, one of the nine forms in S_Q(4, 4), as the matrix h[x0 + 2 x1][x2 + 2 x3].

    Parameters
    ----------
    i
        Which form, from 1 to 9.
    a
        Its coefficient, which the paper calls a_0, a_1 or a_2. It is 0 to 3 in psi_1 and psi_2,
        1 to 3 in psi_3 and psi_4, and 1 or 3 in the others.

    Examples
    --------
    >>> from paraseq import paper
    >>> paper.psi(1, a=1)
    ((0, 0, 0, 0), (0, 0, 2, 2), (0, 2, 1, 3), (0, 2, 3, 1))
    """
    i = integer(i, "i", 1, 9)
    a = integer(a, "a")
    if i <= 2:
        allowed = [0, 1, 2, 3]
    elif i <= 4:
        allowed = [1, 2, 3]
    else:
        allowed = [1, 3]
    if a not in allowed:
        raise InputError(f"{a} is not allowed in psi_{i}; use one of {allowed}", "a")
    return _matrix_of(_PSI[i - 1].replace("a", str(a)), q=4)


def construction_1(
    q: int, m: int, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """Return a standard Golay pair and its mate, of length 2^m.

        f = (q/2) sum of x_pi(k-1) x_pi(k) + sum of c_k x_k + constant

    Parameters
    ----------
    q
        The number of phases. It is even.
    m
        The number of bits of t.
    pi
        A permutation of 0 to m - 1: the order of the bits along the path.
    c
        The coefficient of each of the m bits.
    constant
        The phase that is added to every chip.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_1(4, 3, pi=[1, 0, 2], c=[0, 0, 1])))
    2*x0*x1 + 2*x0*x2 + x2
    """
    return golay(q, m, permutation=pi, linear=c, constant=constant)


def construction_2(
    d: Iterable[int],
    *,
    pi: Integers = None,
    c1: Integers = None,
    c2: Integers = None,
    constant: int = 0,
) -> Code:
    """Return a code with q = 3, size 3 and length 3^m.

        f = sum of d_k y_pi(k-1) y_pi(k) + sum of (c2_k y_k^2 + c1_k y_k) + constant

    Parameters
    ----------
    d
        The coefficients d_1 to d_(m-1), each 1 or 2.
    pi
        A permutation of 0 to m - 1: the order of the digits along the path.
    c1, c2
        The coefficients of each of the m digits, and of its square.
    constant
        The phase that is added to every chip.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_2([2], c2=[0, 1])))
    2*y0*y1 + y1^2
    """
    y = np.arange(3)
    fourier = np.outer(y, y) % 3
    weights = [integer(d_k, "d", 1, 2) for d_k in integers(d, "d")]
    quadratic = [as_matrix(weight * fourier % 3) for weight in weights]
    m = len(quadratic) + 1
    order = checked_permutation(pi, m)
    c2 = checked_coefficients(c2, m, "c2")
    c1 = checked_coefficients(c1, m, "c1")
    linear = [(c2[k] % 3 * y**2 + c1[k] % 3 * y).tolist() for k in order]
    stages = [(k,) for k in order]
    return Path(3, stages, quadratic, linear, constant).seed(fourier, fourier)


def construction_3(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Return a code with q = 2, size 4 and length 4^m. Digit y_k of t is x_2k + 2 x_(2k+1).

        f = sum of h_k(y_pi(k-1), y_pi(k)) + sum of d_k x_2k x_(2k+1) + sum of c_k x_k + constant

    Parameters
    ----------
    h
        The m - 1 functions h_k, each from `phi`.
    pi
        A permutation of 0 to m - 1: the order of the digits along the path.
    d
        The m coefficients d_k.
    c
        The coefficient of each of the 2m bits.
    constant
        The phase that is added to every chip.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_3([paper.phi(5)], d=[1, 0])))
    x0*x1 + x0*x3 + x1*x2
    """
    h = items(h, "h")
    bits, d = _per_bit_arguments(pi, d, len(h) + 1)
    return construction_5(h, pi=bits, d=d, c=c, constant=constant)


def construction_4(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Return a code with q = 4, size 4 and length 4^m, by the formula of `construction_3`.

    Parameters
    ----------
    h
        The m - 1 functions h_k, each from `psi`.
    pi, d, c, constant
        As in `construction_3`.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_4([paper.psi(1, a=1)])))
    2*x0*x3 + 2*x1*x2 + x1*x3
    """
    h = items(h, "h")
    bits, d = _per_bit_arguments(pi, d, len(h) + 1)
    return construction_6(h, pi=bits, d=d, c=c, constant=constant)


def construction_5(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Return Construction 3 with a permutation of single bits: x_pi(k) takes the place of x_k.

    Parameters
    ----------
    h
        The m - 1 functions h_k, each from `phi`.
    pi
        A permutation of the bits, 0 to 2m - 1.
    d
        The m coefficients of x_pi(2k) x_pi(2k+1).
    c
        The coefficient of each of the 2m bits. `pi` does not move these.
    constant
        The phase that is added to every chip.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_5([paper.phi(5)], pi=[0, 3, 2, 1])))
    x0*x1 + x2*x3
    """
    return _size_four_path(2, h, pi, d, c, constant).seed(walsh(2, 4), walsh(2, 4))


def construction_6(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
    a: int = 0,
    b: int = 0,
) -> Code:
    """Return Construction 4 with a permutation of single bits.

    Parameters
    ----------
    h
        The m - 1 functions h_k, each from `psi`.
    pi, d, c, constant
        As in `construction_5`.
    a, b
        Which of the paper's three diagonal matrices are A and B, from 0 to 2. A tells the code's
        rows apart, and B its columns.

    Examples
    --------
    >>> from paraseq import gbf, paper
    >>> print(gbf(paper.construction_6([paper.psi(1, a=0)], a=1), row=1))
    2*x0*x3 + 2*x1*x2 + 2*x0 + x1
    """
    first = _diagonal_phases(integer(a, "a", 0, 2))
    last = _diagonal_phases(integer(b, "b", 0, 2))
    return _size_four_path(4, h, pi, d, c, constant).seed(first, last.T)


def _matrix_of(text: str, q: int) -> Matrix:
    """Return a function of four bits as the matrix h[x0 + 2 x1][x2 + 2 x3]."""
    return as_matrix(parse_gbf(text, q, 4).table().reshape(4, 4).T)


def _diagonal_phases(choice: int) -> NDArray[np.int_]:
    """Return the four functions of one of `_DIAGONALS`, each as a row of phases."""
    return np.array([parse_gbf(text, 4, 2).table() for text in _DIAGONALS[choice]], int)


def _size_four_path(
    q: int, h: Iterable[MatrixLike], pi: Integers, d: Integers, c: Integers, constant: int
) -> Path:
    """Return the function f of Constructions 5 and 6, in which each stage has two bits."""
    quadratic = [hadamard_matrix(matrix, q, f"h[{k}]") for k, matrix in enumerate(items(h, "h"))]
    if any(len(matrix) != 4 for matrix in quadratic):
        raise InputError("give matrices of size 4, such as phi(1) or psi(5, 1)", "h")
    m = len(quadratic) + 1
    order = checked_permutation(pi, 2 * m)
    c = checked_coefficients(c, 2 * m, "c")
    d = checked_coefficients(d, m, "d")
    stages = list(zip(order[::2], order[1::2]))
    linear = []
    for (low, high), d_k in zip(stages, d):
        # The stage's terms where neither bit is set, the low one, the high one, and both.
        linear.append([0, c[low] % q, c[high] % q, (c[low] + c[high] + d_k) % q])
    return Path(q, stages, quadratic, linear, constant)


def _per_bit_arguments(pi: Integers, d: Integers, m: int) -> tuple[list[int], list[int]]:
    """Turn `pi` and `d` of Constructions 3 and 4 into those of Constructions 5 and 6."""
    order = checked_permutation(pi, m)
    d = checked_coefficients(d, m, "d")
    bits = []
    for k in order:
        bits += [2 * k, 2 * k + 1]
    return bits, [d[k] for k in order]
