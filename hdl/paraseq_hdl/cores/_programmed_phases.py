# amaranth: UnusedElaboratable=no
"""The programmable generator's datapath: the phase f, from tables in registers.

    f = H_0[row][y_0] + H_1[y_0][y_1] + ... + H_m[y_(m-1)][col] + linear terms + constant

The y_k are the digits of t, after the permutation. The first pipeline stage permutes the digits,
the second reads the matrices, and the others add the terms.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from amaranth import Cat, Const, Module, Mux, Value
from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.spec import movable_radix
from paraseq.support import prime_radices, to_digits

from ..blocks import (
    Column,
    Lookups,
    Pipeline,
    adder_level,
    adder_tree,
    chunks,
    described,
    indexed,
    named,
    padded,
    select,
)

Digits = list[Value | int]  # of t in one lane, lowest first; those that the lane fixes are ints


class Configuration(NamedTuple):
    """The registers that hold the code which is playing."""

    constant: Sequence[Value]
    permutation: Sequence[Value]
    linear: Sequence[Value]
    matrices: Sequence[Value]
    used: Value  # bit k: the code has a y_k


def programmed_phases(
    top: Module,
    pipeline: Pipeline,
    spec: Spec,
    counted: Sequence[Value],
    command: Any,
    active: Configuration,
) -> Column:
    """Add the datapath to the pipeline, and return each lane's phase at its end.

    `counted` has the digits of t above the lanes.
    """
    q = spec.code.q
    lanes = spec.core.lanes
    radix = movable_radix(spec.code.size)
    lane_radices = [radix] * round(math.log(lanes, radix))
    times = [[*to_digits(lane, lane_radices), *counted] for lane in range(lanes)]

    top.submodules.permutation = m = described("Permutation: the y_k of t, and the linear terms.")
    ys = _permuted(m, times, radix, command.col, active)
    matrices = _matrix_entries(m, spec.code.size, command, active)
    constants: list[Column] = [[command.phase] * lanes, [active.constant[0]] * lanes]
    linear = _linear_terms(m, q, radix, times, active.linear)
    affine = adder_level(m, constants + linear, q, "affine")
    ys, matrices, affine = _registered(m, pipeline, ys, matrices, affine)

    top.submodules.matrices = m = described("Matrices: each is read at the y on either side of it.")
    terms = _matrix_terms(m, matrices, ys, lanes)
    affine = adder_level(m, affine, q, "affine_sum")
    columns = pipeline.stage(m, _numbered("term", terms) | _numbered("affine", affine))

    top.submodules.adder_tree = m = described(f"Sum: an adder tree, mod {q}.")
    return adder_tree(m, pipeline, columns, q)


def _registered(
    m: Module,
    pipeline: Pipeline,
    ys: list[Column],
    matrices: list[list[Value]],
    affine: list[Column],
) -> tuple[list[Column], list[list[Value]], list[Column]]:
    """Return the last three arguments, one pipeline stage later.

    The next stage needs its own copy of the matrices, since by then this one may be playing the
    next frame, with another configuration.
    """
    columns = _numbered("y", ys)
    for k, entries in enumerate(matrices):
        for n, entry in enumerate(entries):
            columns[f"h{k}[{n}]"] = [entry]
    columns |= _numbered("affine", affine)
    late = pipeline.stage(m, columns)

    late_ys = [late[f"y{k}"] for k in range(len(ys))]
    late_matrices = []
    for k, entries in enumerate(matrices):
        late_matrices.append([late[f"h{k}[{n}]"][0] for n in range(len(entries))])
    late_affine = [late[f"affine{k}"] for k in range(len(affine))]
    return late_ys, late_matrices, late_affine


def _numbered(name: str, columns: Sequence[Column]) -> dict[str, Column]:
    return {f"{name}{k}": column for k, column in enumerate(columns)}


def _permuted(
    m: Module, times: Sequence[Digits], radix: int, col: Value, active: Configuration
) -> list[Column]:
    """Return each y_k, for each lane.

    A short code leaves the last stages unused. Their y is the col, so that the code's own last
    matrix is read at the col.
    """
    digits_per_stage = len(active.permutation) // len(active.used)
    ys: list[Column] = [[] for _ in active.used]
    for lane, time in enumerate(times):
        suffix = f"_lane{lane}" if len(times) > 1 else ""
        moved = _moved_digits(m, time, radix, active.permutation, suffix)
        for y, is_used, digits in zip(ys, active.used, chunks(moved, digits_per_stage)):
            y.append(Mux(is_used, Cat(digits), col))
    return ys


def _moved_digits(
    m: Module, time: Digits, radix: int, permutation: Sequence[Value], suffix: str
) -> list[Value]:
    """Return one lane's digits of t in the order of the permutation."""
    digits = [Const(digit, ceil_log2(radix)) if isinstance(digit, int) else digit for digit in time]
    if radix == 2 and len(digits) > 4:  # `t[index]` reads better than a large multiplexer
        bits = Cat(padded(digits, len(permutation[0])))
        t = named(m, bits, f"t{suffix}", "its top bits repeat, so that any index reads one")
        return [t.bit_select(source, 1) for source in permutation]
    return [select(m, digits, source, f"moved{k}{suffix}") for k, source in enumerate(permutation)]


def _matrix_entries(m: Module, size: int, command: Any, active: Configuration) -> list[list[Value]]:
    """Return the entries that a frame reads of each matrix, row by row.

    Those are the command's row of the first matrix, its col of the last, and all of the others.
    The entries of an unused stage are zero.
    """
    first, *middle, last = chunks(active.matrices, size**2)
    first_row = [select(m, first[b::size], command.row, f"h0_col{b}") for b in range(size)]
    last_col = [
        select(m, row, command.col, f"h_last_row{a}") for a, row in enumerate(chunks(last, size))
    ]
    matrices = [first_row]
    for is_used, entries in zip(active.used, [*middle, last_col]):
        matrices.append([Mux(is_used, entry, 0) for entry in entries])
    return matrices


def _matrix_terms(
    m: Module, matrices: Sequence[Sequence[Value]], ys: Sequence[Column], lanes: int
) -> list[Column]:
    """Return H_k[y_(k-1)][y_k] for each matrix. The first and the last have only one y."""
    terms = []
    for k, entries in enumerate(matrices):
        neighbours = ys[max(k - 1, 0) : k + 1]
        term: Column = []
        for lane in range(lanes):
            indices = [y[lane] for y in neighbours]
            term.append(_entry(m, entries, indices, indexed(f"term{k}", lane, lanes)))
        terms.append(term)
    return terms


def _entry(m: Module, entries: Sequence[Value], indices: Sequence[Value], name: str) -> Value:
    """Return the entry of a matrix at two indices, or that of a row or a column at one."""
    if len(indices) == 1:
        return select(m, entries, indices[0], name)
    row_index, col_index = indices
    rows = chunks(entries, math.isqrt(len(entries)))
    column = [select(m, row, col_index, f"{name}_row{a}") for a, row in enumerate(rows)]
    return select(m, column, row_index, name)


def _linear_terms(
    m: Module, q: int, radix: int, times: Sequence[Digits], coefficients: Sequence[Value]
) -> list[Column]:
    """Return each linear coefficient times its digit of t, mod q.

    There is a coefficient for each prime digit, so a digit of radix 6 has two.
    """
    primes = prime_radices(radix)
    lookups = Lookups(m)
    columns: list[Column] = []
    for k, coefficient in enumerate(coefficients):
        position, part = divmod(k, len(primes))
        prime_digit = np.arange(radix) // math.prod(primes[:part]) % primes[part]
        table = np.outer(range(q), prime_digit) % q  # [coefficient, digit]
        width = len(coefficient)

        # Lanes with the same digit share its product. Values are not hashable, so `id` is the key.
        digits = [time[position] for time in times]
        distinct = {id(digit): digit for digit in digits}
        products: dict[int, Value | int] = {}
        for n, digit in enumerate(distinct.values()):
            if isinstance(digit, int):
                product = lookups.read(table[:, digit], [coefficient], width, f"linear{k}_times{n}")
                if prime_digit[digit] == 0:
                    product = 0  # as an int, it needs no adder
            elif radix == 2:
                product = Mux(digit, coefficient, 0)
            else:
                product = lookups.read(table, [coefficient, digit], width, f"linear{k}_product")
            products[id(digit)] = product
        columns.append([products[id(digit)] for digit in digits])
    return columns
