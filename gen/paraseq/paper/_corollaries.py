"""Theorems 8 and 9, Corollaries 4 to 9, and the earlier work that they contain."""

from collections.abc import Iterable

from ..boolean import Gbf, paths, restricted
from ..codes import Code, Golay, Integers, chain, hadamard, interleave
from ..matrices import MatrixLike
from ..support import InputError, brief, integers, to_digits
from ._arguments import check_code, checked_codes, checked_permutation


def theorem_8(u: Iterable[Code], h0: MatrixLike, h1: MatrixLike) -> Code:
    """Return the paper's G: a code of size 2^(n+1) whose members are all Golay sequences.

    Parameters
    ----------
    u
        The 2^n Golay codes U, of one q and length.
    h0, h1
        Two Hadamard matrices of size 2^n.

    Examples
    --------
    >>> from paraseq import golay, paper
    >>> g = paper.theorem_8([golay(2, 3), golay(2, 3, constant=1)], "walsh:2", "walsh:2")
    >>> g.size, g.length
    (4, 8)
    """
    u = checked_codes(u, "u")
    q = u[0].q
    return corollary_7(u, [hadamard(q, h0), hadamard(q, h1)])


def theorem_9(g: Code, h2: MatrixLike, h3: MatrixLike, *, pi: Integers = None) -> Code:
    """Return the paper's M: a code as large as G and 2^n times as long.

    Parameters
    ----------
    g
        The code G from `theorem_8`, of size 2^(n+1) and length 2^m.
    h2, h3
        Two Hadamard matrices of size 2^n.
    pi
        A permutation of the m + n bits of t. It lists the m bits of G first, and then the n bits
        that select among G's members.

    Examples
    --------
    >>> from paraseq import golay, paper
    >>> g = paper.theorem_8([golay(2, 3)] * 2, "walsh:2", "walsh:2")
    >>> code = paper.theorem_9(g, "walsh:2", "walsh:2")
    >>> code.size, code.length
    (4, 16)
    """
    check_code(g, "g")
    blocks = [hadamard(g.q, h2), hadamard(g.q, h3)]
    m = len(g.radices)
    order = checked_permutation(pi, len(chain(g, blocks).radices))
    # `chain` lists the selecting bits first.
    return chain(g, blocks, permutation=order[m:] + order[:m])


def corollary_4(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """Return a code of size 2^(n+1) in which n bits of t select one of 2^n Golay sequences.

        f = sum of f_i(x_0) g_i(x_1)

    Here x_0 is m bits of t, x_1 is the other n, and g_i is 1 where x_1 = i and otherwise 0.

    Parameters
    ----------
    f
        The 2^n Golay codes f_i, of one q and of length 2^m.
    pi
        A permutation of the m + n bits of t: those of x_0, and then those of x_1.

    Examples
    --------
    >>> from paraseq import gbf, golay, paper
    >>> print(gbf(paper.corollary_4([golay(2, 2), golay(2, 2, linear=[1, 0])])))
    x0*x1 + x0*x2
    """
    f = checked_codes(f, "f")
    h = f"walsh:{len(f)}"
    return theorem_9(theorem_8(f, h, h), h, h, pi=pi)


def corollary_5(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """Return the complete code that holds Corollary 4's set. `corollary_4` returns the same code.

    Parameters
    ----------
    f, pi
        As in `corollary_4`.

    Examples
    --------
    >>> from paraseq import golay, is_complete_code, paper
    >>> is_complete_code(paper.corollary_5([golay(2, 2)] * 2).table(), 2)
    True
    """
    return corollary_4(f, pi=pi)


def corollary_6(f: Iterable[Code], *, pi: Integers = None) -> Code:
    """Return Corollary 5's code for Golay sequences that all have one path.

    Parameters
    ----------
    f
        The 2^n Golay codes f_i. None has a permutation of its own.
    pi
        As in `corollary_4`.

    Examples
    --------
    >>> from paraseq import gbf, golay, paper
    >>> print(gbf(paper.corollary_6([golay(2, 2)] * 2, pi=[2, 1, 0])))
    x1*x2
    """
    f = checked_codes(f, "f")
    if any(not isinstance(code, Golay) or code.permutation for code in f):
        raise InputError("give Golay codes with no permutation, or use corollary_5", "f")
    return corollary_5(f, pi=pi)


def corollary_7(u: Iterable[Code], v: Iterable[Code]) -> Code:
    """Return Theorem 8's G with two codes in place of its Hadamard matrices.

    Parameters
    ----------
    u
        The 2^n Golay codes U, of one q and length.
    v
        The two codes V, of size 2^n and of one length.

    Examples
    --------
    >>> from paraseq import golay, paper
    >>> code = paper.corollary_7([golay(2, 3)] * 2, [golay(2, 1)] * 2)
    >>> code.size, code.length
    (4, 16)
    """
    return interleave(u, v)


def corollary_8(
    f0: Code, f1: Code, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """Return the Kronecker product of two codes, whose f is f_0(x_0) + f_1(x_1).

    Parameters
    ----------
    f0, f1
        Two codes of one q. Their sizes multiply, and so do their lengths.
    pi
        A permutation of the digits of t.
    c
        The coefficient of each digit of t.
    constant
        The phase that is added to every chip.

    Examples
    --------
    >>> from paraseq import gbf, golay, paper
    >>> print(gbf(paper.corollary_8(golay(2, 2), golay(2, 2))))
    x0*x1 + x2*x3
    """
    check_code(f0, "f0")
    check_code(f1, "f1")
    return interleave([f0] * f1.size, [f1] * f0.size, permutation=pi, linear=c, constant=constant)


def corollary_9(
    f1: Code, f2: Code, *, pi: Integers = None, c: Integers = None, constant: int = 0
) -> Code:
    """Return two codes in a chain, whose f is the sum of (f1_i(x_1) + f2_i(x_2)) g_i(x_0).

    Parameters
    ----------
    f1
        The code whose row 0 holds the functions f1_i.
    f2
        The code whose column 0 holds the functions f2_i. Its size divides that of `f1`.
    pi, c, constant
        As in `corollary_8`.

    Examples
    --------
    >>> from paraseq import golay, paper
    >>> code = paper.corollary_9(golay(2, 2), golay(2, 1))
    >>> code.size, code.length
    (2, 16)
    """
    check_code(f2, "f2")
    check_code(f1, "f1")
    copies = max(f1.size // f2.size, 1)
    return chain(f1, [f2] * copies, permutation=pi, linear=c, constant=constant)


def schmidt(f: Gbf, deleted: Iterable[int]) -> Code:
    """Return Schmidt's code of size 2^(n+1) around a function of any degree.

    Parameters
    ----------
    f
        A function of bits. For each value of the deleted bits, it is a standard Golay sequence.
    deleted
        The numbers of those n bits. There are at most 5.

    Examples
    --------
    >>> from paraseq import paper, parse_gbf
    >>> paper.schmidt(parse_gbf("x0 x1 + x0 x2 x3", q=2, radices=4), deleted=[2, 3]).size
    8
    """
    deleted = integers(deleted, "deleted")
    kept = [k for k in range(len(f.radices)) if k not in deleted]
    are_distinct_digits = len(kept) + len(deleted) == len(f.radices)
    if set(f.radices) != {2} or not are_distinct_digits or len(deleted) > 5:
        raise InputError(f"{brief(list(deleted))} must be at most 5 distinct bits of f", "deleted")
    golay_codes = []
    for value in range(1 << len(deleted)):
        known = dict(zip(deleted, to_digits(value, [2] * len(deleted))))
        path = next(paths(restricted(f, kept, known), 2), None)
        if path is None:
            fixed = ", ".join(f"x{k} = {bit}" for k, bit in known.items()) or "nothing fixed"
            raise InputError(
                f"with {fixed}, its quadratic terms are no path of weight q/2; "
                "delete other bits, or more",
                "f",
            )
        golay_codes.append(path.golay())
    return corollary_4(golay_codes, pi=[*kept, *deleted])


def paterson(f: Gbf, deleted: Iterable[int]) -> Code:
    """Return Paterson's code of size 2^(n+1) around a quadratic function.

    Parameters
    ----------
    f
        A quadratic function of bits. Without the deleted bits, its graph is a path of weight q/2.
    deleted
        The numbers of those n bits. There are at most 5.

    Examples
    --------
    >>> from paraseq import paper, parse_gbf
    >>> triangle = parse_gbf("x0 x1 + x1 x2 + x0 x2", q=2, radices=3)
    >>> paper.paterson(triangle, deleted=[2]).size
    4
    """
    if any(len(monomial) > 2 for monomial, _ in f.terms):
        raise InputError("it is not quadratic; use schmidt", "f")
    return schmidt(f, deleted)


def rathinakumar_chaturvedi(f: Gbf, deleted: Iterable[int]) -> Code:
    """Return the complete code that holds Paterson's set. `paterson` returns the same code.

    Parameters
    ----------
    f, deleted
        As in `paterson`.

    Examples
    --------
    >>> from paraseq import is_complete_code, paper, parse_gbf
    >>> triangle = parse_gbf("x0 x1 + x1 x2 + x0 x2", q=2, radices=3)
    >>> is_complete_code(paper.rathinakumar_chaturvedi(triangle, deleted=[2]).table(), 2)
    True
    """
    return paterson(f, deleted)
