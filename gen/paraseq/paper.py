"""The constructions and corollaries of Wang, Ma, Gong and Xue, in the paper's own parameters.

Everywhere, `pi` is the permutation, `c` the coefficients c_k of the digits of t, and `constant` is
c'. Each function returns a `Code` whose member (0, 0) is the paper's f.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from .boolean import Gbf, Path, parse_gbf, paths, restricted
from .codes import Code, Golay, Integers, chain, golay, hadamard, interleave
from .matrices import Matrix, MatrixLike, as_matrix, hadamard_matrix, walsh
from .support import InputError, brief, integer, integers, items, to_digits

__all__ = [
    "construction_1",
    "construction_2",
    "construction_3",
    "construction_4",
    "construction_5",
    "construction_6",
    "corollary_4",
    "corollary_5",
    "corollary_6",
    "corollary_7",
    "corollary_8",
    "corollary_9",
    "paterson",
    "phi",
    "psi",
    "rathinakumar_chaturvedi",
    "schmidt",
    "theorem_8",
    "theorem_9",
]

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
    """phi_1 to phi_6 of S_Q(2, 4), as the matrix h[x0 + 2 x1][x2 + 2 x3]."""
    return _matrix(_PHI[integer(i, "i", 1, 6) - 1], 2)


def psi(i: int, a: int) -> Matrix:
    """psi_1 to psi_9 of S_Q(4, 4), like `phi`. `a` is whichever of a_0, a_1 and a_2 it has."""
    allowed = (0, 1, 2, 3) if integer(i, "i", 1, 9) <= 2 else (1, 2, 3) if i <= 4 else (1, 3)
    if integer(a, "a") not in allowed:
        raise InputError(f"{a} is not allowed in psi_{i}; use one of {list(allowed)}", "a")
    return _matrix(_PSI[i - 1].replace("a", str(int(a))), 4)


def construction_1(
    q: int, m: int, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """The standard Golay sequences."""
    return golay(q, m, permutation=pi, linear=c, constant=constant)


def construction_2(
    d: Iterable[int],
    *,
    pi: Integers = None,
    c1: Integers = None,
    c2: Integers = None,
    constant: int = 0,
) -> Code:
    """Ternary, size 3: sum of d_k y_pi(k-1) y_pi(k) + c2_k y_k^2 + c1_k y_k, from d_1 on."""
    y = np.arange(3)
    h = [integer(k, "d", 1, 2) * np.outer(y, y) % 3 for k in integers(d, "d")]
    order = _order(pi, len(h) + 1)
    squares, linear = _coefficients(c2, len(order), "c2"), _coefficients(c1, len(order), "c1")
    terms = [(squares[k] % 3 * y**2 + linear[k] % 3 * y).tolist() for k in order]
    path = Path(3, [(k,) for k in order], [*map(as_matrix, h)], terms, constant)
    return path.seed(np.outer(y, y) % 3, np.outer(y, y) % 3)


def construction_3(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Binary, size 4: the m - 1 functions `h` from `phi`, and d_k x_2k x_(2k+1)."""
    h = items(h, "h")
    bits, d = _by_stage(pi, d, len(h) + 1)
    return construction_5(h, pi=bits, d=d, c=c, constant=constant)


def construction_4(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Quaternary, size 4: Construction 3 with functions from `psi`."""
    h = items(h, "h")
    bits, d = _by_stage(pi, d, len(h) + 1)
    return construction_6(h, pi=bits, d=d, c=c, constant=constant)


def construction_5(
    h: Iterable[MatrixLike],
    *,
    pi: Integers = None,
    d: Integers = None,
    c: Integers = None,
    constant: int = 0,
) -> Code:
    """Construction 3 where `pi` moves the 2m bits, with d_k x_pi(2k) x_pi(2k+1)."""
    return _size_four(2, h, pi, d, c, constant).seed(walsh(2, 4), walsh(2, 4))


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
    """Construction 5 for q = 4. `a` and `b` choose A and B from the paper's three, 0 to 2."""
    first, last = (
        np.array([parse_gbf(text, 4, 2).table() for text in _DIAGONALS[integer(k, key, 0, 2)]], int)
        for k, key in ((a, "a"), (b, "b"))
    )
    return _size_four(4, h, pi, d, c, constant).seed(first, last.T)


def theorem_8(u: Iterable[Code], h0: MatrixLike, h1: MatrixLike) -> Code:
    """G, of size 2^(n+1), from 2^n Golay codes U and two Hadamard matrices of size 2^n."""
    u = _codes(u, "u")
    return corollary_7(u, [hadamard(u[0].q, h0), hadamard(u[0].q, h1)])


def theorem_9(g: Code, h2: MatrixLike, h3: MatrixLike, *, pi: Integers = None) -> Code:
    """M from Theorem 8's G. The m bits of G come first, and then the n bits that choose."""
    blocks = [hadamard(_codes([g], "g")[0].q, h2), hadamard(g.q, h3)]
    order, m = _order(pi, len(chain(g, blocks).radices)), len(g.radices)
    return chain(g, blocks, permutation=order[m:] + order[:m])


def corollary_4(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """The sum of f_i(x_0) g_i(x_1), from 2^n Golay codes, in a set of size 2^(n+1)."""
    f = _codes(f, "f")
    h = f"walsh:{len(f)}"
    return theorem_9(theorem_8(f, h, h), h, h, pi=pi)


def corollary_5(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """The complete code around Corollary 4's f, which is the code that `corollary_4` returns."""
    return corollary_4(f, pi=pi)


def corollary_6(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """Corollary 5 where no f_i has a permutation of its own."""
    f = _codes(f, "f")
    if any(not isinstance(code, Golay) or code.permutation for code in f):
        raise InputError("give Golay codes with no permutation, or use corollary_5", "f")
    return corollary_5(f, pi=pi)


def corollary_7(u: Iterable[Code], v: Iterable[Code]) -> Code:
    """Theorem 8 with two codes V in place of its Hadamard matrices."""
    return interleave(u, v)


def corollary_8(
    f0: Code, f1: Code, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """f_0(x_0) + f_1(x_1): the Kronecker product of two codes."""
    inner, outer = _codes([f0], "f0"), _codes([f1], "f1")
    return interleave(inner * f1.size, outer * f0.size, permutation=pi, linear=c, constant=constant)


def corollary_9(
    f1: Code, f2: Code, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """The sum of (f1_i(x_1) + f2_i(x_2)) g_i(x_0), from row 0 of `f1` and column 0 of `f2`."""
    blocks = _codes([f2], "f2") * max(_codes([f1], "f1")[0].size // f2.size, 1)
    return chain(f1, blocks, permutation=pi, linear=c, constant=constant)


def schmidt(f: Gbf, deleted: Iterable[int]) -> Code:
    """A code around any `f` that is standard Golay at each value of the `deleted` bits."""
    deleted = integers(deleted, "deleted")
    kept = [k for k in range(len(f.radices)) if k not in deleted]
    if set(f.radices) != {2} or len(kept) + len(deleted) != len(f.radices) or len(deleted) > 5:
        raise InputError(f"{brief(list(deleted))} must be at most 5 distinct bits of f", "deleted")
    parts = []
    for i in range(1 << len(deleted)):
        known = dict(zip(deleted, to_digits(i, [2] * len(deleted))))
        if (path := next(paths(restricted(f, kept, known), 2), None)) is None:
            fixed = ", ".join(f"x{k} = {bit}" for k, bit in known.items()) or "nothing fixed"
            raise InputError(f"with {fixed}, its quadratic terms are no path of weight q/2", "f")
        parts.append(path.golay())
    return corollary_4(parts, pi=[*kept, *deleted])


def paterson(f: Gbf, deleted: Iterable[int]) -> Code:
    """`schmidt` for a quadratic `f`, whose graph is a path once the `deleted` vertices are gone."""
    if any(len(monomial) > 2 for monomial, _ in f.terms):
        raise InputError("it is not quadratic; use schmidt", "f")
    return schmidt(f, deleted)


def rathinakumar_chaturvedi(f: Gbf, deleted: Iterable[int]) -> Code:
    """The complete code around Paterson's set, which is the code that `paterson` returns."""
    return paterson(f, deleted)


def _matrix(text: str, q: int) -> Matrix:
    return as_matrix(parse_gbf(text, q, 4).table().reshape(4, 4).T)


def _size_four(
    q: int, h: Iterable[MatrixLike], pi: Integers, d: Integers, c: Integers, constant: int
) -> Path:
    quadratic = [hadamard_matrix(matrix, q, f"h[{k}]") for k, matrix in enumerate(items(h, "h"))]
    if any(len(matrix) != 4 for matrix in quadratic):
        raise InputError("give matrices of size 4, such as phi(1) or psi(5, 1)", "h")
    m = len(quadratic) + 1
    order, c = _order(pi, 2 * m), _coefficients(c, 2 * m, "c")
    stages = list(zip(order[::2], order[1::2]))
    terms = [
        [0, c[low] % q, c[high] % q, (c[low] + c[high] + both) % q]
        for (low, high), both in zip(stages, _coefficients(d, m, "d"))
    ]
    return Path(q, stages, quadratic, terms, constant)


def _by_stage(pi: Integers, d: Integers, m: int) -> tuple[list[int], list[int]]:
    """A permutation of stages as one of bits, and `d` in the order of the path."""
    order, d = _order(pi, m), _coefficients(d, m, "d")
    return [2 * k + bit for k in order for bit in (0, 1)], [d[k] for k in order]


def _order(pi: Integers, n: int) -> tuple[int, ...]:
    order = tuple(range(n)) if pi is None else integers(pi, "pi")
    if sorted(order) != list(range(n)):
        raise InputError(f"{brief(list(order))} must hold each of 0 to {n - 1} once", "pi")
    return order


def _coefficients(values: Integers, n: int, key: str) -> Sequence[int]:
    given = (0,) * n if values is None else integers(values, key)
    if len(given) != n:
        raise InputError(f"{brief(list(given))} has {len(given)} entries; give {n}", key)
    return given


def _codes(values: Iterable[Code], key: str) -> list[Code]:
    codes = items(values, key)
    if not codes or not all(isinstance(code, Code) for code in codes):
        raise InputError("give codes, such as those of construction_1", key)
    return codes
