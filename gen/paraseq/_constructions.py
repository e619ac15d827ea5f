"""One function for each `kind` of a spec file: it checks the arguments and makes the code.

All take the same three keys, applied in this order:

- `permutation`: entry k is the digit of t that the construction's digit k reads.
- `linear`: one coefficient for each digit of t.
- `constant`: a phase added to every sample.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._code import Code
from ._correlation import is_complementary_set, is_complete_code
from ._errors import (
    MAX_DEPTH,
    MAX_LENGTH_BITS,
    InputError,
    brief,
    checked_q,
    integer,
    integers,
    items,
)
from ._kinds import (
    QUARTER_TURNS,
    Chain,
    Golay,
    Hadamard,
    Interleave,
    Kernel,
    Recursion,
    Seed,
    Weight,
)
from ._matrices import MatrixLike, check_size, hadamard_matrix, phase_rows

Integers = Iterable[int] | None


def hadamard(
    q: int,
    matrix: MatrixLike,
    *,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """A Butson Hadamard matrix, as a code of length 1."""
    q = checked_q(q)
    code = Hadamard(q=q, matrix=hadamard_matrix(matrix, q, "matrix"))
    return _finish(code, "matrix", permutation, linear, constant)


def seed(
    q: int,
    matrices: Iterable[MatrixLike],
    *,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """The code of length N^m from m + 1 Butson matrices of size N (Theorems 2 to 7).

    A `permutation` of m entries moves whole stages.
    """
    q = checked_q(q)
    given = items(matrices, "matrices")
    if not 1 <= len(given) <= MAX_LENGTH_BITS + 1:
        raise InputError(
            f"it has {len(given)} entries; give 1 to {MAX_LENGTH_BITS + 1}, "
            f"since the length is limited to 2^{MAX_LENGTH_BITS}",
            "matrices",
        )
    checked = tuple(hadamard_matrix(h, q, f"matrices[{k}]") for k, h in enumerate(given))
    _check_alike("matrices", "size", [len(matrix) for matrix in checked])
    return _finish(Seed(q=q, matrices=checked), "matrices", permutation, linear, constant)


def golay(
    q: int, m: int, *, permutation: Integers = None, linear: Integers = None, constant: int = 0
) -> Code:
    """A standard Golay pair of length 2^m, and its mate (Construction 1)."""
    q = _even_q(q, "golay")
    m = integer(m, "m", 0)
    if m > MAX_LENGTH_BITS:
        raise InputError(
            f"{brief(m)} is past the limit: the length 2^m is at most 2^{MAX_LENGTH_BITS}; "
            f"use {MAX_LENGTH_BITS} or less",
            "m",
        )
    return _finish(Golay(q=q, m=m), "m", permutation, linear, constant)


def recursion(
    q: int,
    delays: Iterable[int],
    weights: Iterable[Weight | complex],
    reverse: bool = False,
    *,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """A Golay pair as IEEE 802.11ad defines it: A, B <- w A(n) + B(n - D), w A(n) - B(n - D)."""
    q = _even_q(q, "recursion")
    delays = integers(delays, "delays")
    if len(delays) > MAX_LENGTH_BITS:
        raise InputError(
            f"it has {len(delays)} entries; give {MAX_LENGTH_BITS} or fewer, "
            f"since the length is limited to 2^{MAX_LENGTH_BITS}",
            "delays",
        )
    if sorted(delays) != (powers := [1 << k for k in range(len(delays))]):
        raise InputError(
            f"{brief(list(delays))} must hold each of {brief(powers)} once, in any order", "delays"
        )
    given = items(weights, "weights")
    if len(given) != len(delays):
        raise InputError(
            f"{brief(given)} has {len(given)} entries; give {len(delays)}, one for each delay",
            "weights",
        )
    checked = tuple(_weight(weight, q, f"weights[{k}]") for k, weight in enumerate(given))
    code = Recursion(q=q, delays=delays, weights=checked, reverse=bool(reverse))
    return _finish(code, "delays", permutation, linear, constant)


def chain(
    left: Code,
    right: Iterable[Code],
    *,
    q: int | None = None,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """`left`, then a delay stage, then one of `right` for each block of columns (Theorem 11)."""
    q = _part(left, q, "left").q
    blocks = _parts(right, q, "right")
    if len(blocks) * blocks[0].size != left.size:
        raise InputError(
            f"{len(blocks)} of size {blocks[0].size} do not fit left, of size {left.size}; "
            f"their sizes must add up to {left.size}",
            "right",
        )
    return _finish(Chain(q=q, left=left, right=blocks), "right", permutation, linear, constant)


def interleave(
    inner: Iterable[Code],
    outer: Iterable[Code],
    *,
    q: int | None = None,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """The code of size n k from n `inner` codes of size k and k `outer` of size n (Theorem 10)."""
    inner = _parts(inner, q, "inner")
    outer = _parts(outer, inner[0].q, "outer")
    for key, parts, others in (("inner", inner, outer), ("outer", outer, inner)):
        if len(parts) != others[0].size:
            raise InputError(
                f"it has {len(parts)} parts, but the other list's parts have size "
                f"{others[0].size}; give {others[0].size}",
                key,
            )
    code = Interleave(q=inner[0].q, inner=inner, outer=outer)
    check_size(code.size, "outer")
    return _finish(code, "outer", permutation, linear, constant)


def table(
    q: int,
    phases: ArrayLike | None = None,
    *,
    pair: ArrayLike | None = None,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """A complete code given as `phases[row][col][t]`, or a Golay `pair` (A, B) and its mate."""
    q = checked_q(q)
    if (phases is None) == (pair is None):
        raise InputError("a table needs either 'phases' or 'pair'; give one of the two")
    if pair is not None:
        given = phase_rows(pair, _even_q(q, "a pair"), "pair")
        if len(given) != 2:
            raise InputError(f"it has {len(given)} sequences; give two, A and B", "pair")
        a, b = np.array(given)
        phases = [[a, b], [-b[::-1] % q, (q // 2 - a[::-1]) % q]]
    key = "phases" if pair is None else "pair"
    rows = tuple(phase_rows(row, q, f"{key}[{k}]") for k, row in enumerate(items(phases, key)))
    check_size(len(rows), key)
    _check_alike(key, "length", [len(row[0]) for row in rows])
    for k, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(
                f"it has {len(row)} members; give {len(rows)}, as many as rows", f"{key}[{k}]"
            )
    if not is_complete_code(rows, q):
        bad = [k for k, row in enumerate(rows) if not is_complementary_set(row, q)]
        fault = f"row {bad[0]} is not complementary" if bad else "its rows are not orthogonal"
        raise InputError(f"not a complete code for q = {q}: {fault}; check the phases", key)
    return _finish(Kernel(q=q, phases=rows), key, permutation, linear, constant)


def _even_q(q: int, what: str) -> int:
    q = checked_q(q)
    if q % 2:
        raise InputError(f"{q} is odd, but {what} needs -1 as a phase; use an even q", "q")
    return q


def _weight(value: Any, q: int, key: str) -> Weight:
    spellings: dict[Any, Weight] = {1j: "j", -1j: "-j", **{w: w for w in QUARTER_TURNS}}
    if not np.isscalar(value) or value not in spellings:
        raise InputError(f'{brief(value)} is not a weight; use 1, -1, "j" or "-j"', key)
    if QUARTER_TURNS[spellings[value]] * q % 4:
        raise InputError(f"{value!r} is no phase for q = {q}; make q a multiple of 4", key)
    return spellings[value]


def _depth(code: Code) -> int:
    match code:
        case Chain():
            return 1 + max(map(_depth, {code.left, *code.right}))
        case Interleave():
            return 1 + max(map(_depth, {*code.inner, *code.outer}))
    return 0


def _part(part: Any, q: int | None, key: str) -> Code:
    if not isinstance(part, Code):
        raise InputError(f"{brief(part)} is not a code; make one with paraseq.golay or such", key)
    if q is not None and part.q != q:
        raise InputError(f"its q is {part.q}, but the rest has q = {q}; use one q", key)
    if _depth(part) >= MAX_DEPTH:
        raise InputError(f"nesting is past the limit of {MAX_DEPTH} deep", key)
    return part


def _parts(value: Any, q: int | None, key: str) -> tuple[Code, ...]:
    """Codes among which an index chooses, and which must therefore have one shape."""
    given = items(value, key)
    if not given:
        raise InputError("[] is empty; give one part or more", key)
    q = _part(given[0], q, f"{key}[0]").q
    parts = tuple(_part(part, q, f"{key}[{k}]") for k, part in enumerate(given))
    _check_alike(key, "size", [part.size for part in parts])
    _check_alike(key, "length", [part.length for part in parts])
    _check_alike(key, "digits (radices)", [list(part.radices) for part in parts])
    return parts


def _check_alike(key: str, what: str, values: Sequence[object]) -> None:
    for k, value in enumerate(values):
        if value != values[0]:
            raise InputError(
                f"it has {what} {value}, but {key}[0] has {values[0]}; make them equal",
                f"{key}[{k}]",
            )


def _finish(code: Code, key: str, permutation: Integers, linear: Integers, constant: int) -> Code:
    """Apply the common keys. `key` is the one to blame if the code is too long."""
    if code.length > 1 << MAX_LENGTH_BITS:
        raise InputError(
            f"the length would be {code.length:,}, past the limit of 2^{MAX_LENGTH_BITS}; "
            "use fewer stages",
            key,
        )
    digits = len(code.radices)
    order = () if permutation is None else _permutation(code, integers(permutation, "permutation"))
    terms = (0,) * digits if linear is None else integers(linear, "linear")
    if len(terms) != digits:
        raise InputError(
            f"{brief(list(terms))} has {len(terms)} entries; give {digits}, one a digit of t",
            "linear",
        )
    terms = tuple(c % code.q for c in terms)
    return replace(
        code,
        permutation=() if order == tuple(range(digits)) else order,
        linear=terms if any(terms) else (),
        constant=integer(constant, "constant") % code.q,
    )


def _permutation(code: Code, order: tuple[int, ...]) -> tuple[int, ...]:
    """A checked permutation, with one entry for each digit."""
    digits = len(code.radices)
    stages = len(code.matrices) - 1 if isinstance(code, Seed) else digits
    n, shown = len(order), brief(list(order))
    if n not in (digits, stages):
        problem = f"{shown} has {n} entries; give {digits}, one for each digit of t"
        problem += f", or {stages}, one for each stage" if stages != digits else ""
    elif n and sorted(order) == list(range(1, n + 1)):
        problem = f"{shown} counts from 1; count from 0: {[k - 1 for k in order]}"
    elif missing := sorted(set(range(n)) - set(order)):
        k = next(k for k in order if order.count(k) > 1 or not 0 <= k < n)
        fault = f"repeats {k}" if 0 <= k < n else f"holds {brief(k)}"
        problem = f"{shown} {fault} and lacks {missing[0]}; use each of 0 to {n - 1} once"
    else:
        width = digits // n if n else 0
        return tuple(k * width + v for k in order for v in range(width))
    raise InputError(problem, "permutation")
