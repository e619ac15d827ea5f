"""The kind `table`: a code given sample by sample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import is_complementary_set, is_complete_code
from ..matrices import Matrix, check_size, phase_rows
from ..support import InputError, Rows, checked_q, items
from ._code import Code
from ._common import CodeKeys, Integers, check_alike, even_q, spec_kind, with_common_keys
from ._factors import Factor, Place, Tap, digit_values
from ._tables import Table, lookup, number


@dataclass(frozen=True, kw_only=True)
class Kernel(Code):
    """A code given sample by sample. It is not complementary as an array, so t is one digit."""

    kind = "table"
    phases: tuple[Matrix, ...]

    @property
    def size(self) -> int:
        return len(self.phases)

    def _own_radices(self) -> tuple[int, ...]:
        length = len(self.phases[0][0])
        return (length,) if length > 1 else ()

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        yield lookup(self.phases, i, j, number(x, self.radices))

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        members, values = np.ndindex(self.size, self.size), digit_values(z)
        chips = ((i, j, zip(values, self.phases[i][j])) for i, j in members)
        return [[Tap(i, j, d, p + chip) for i, j, member in chips for (d, p), chip in member]]


class _Keys(CodeKeys):
    phases: list[Rows] | None = None
    pair: Rows | None = None


@spec_kind(_Keys)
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
        given = phase_rows(pair, even_q(q, "a pair"), "pair")
        if len(given) != 2:
            raise InputError(f"it has {len(given)} sequences; give two, A and B", "pair")
        a, b = np.array(given)
        phases = [[a, b], [-b[::-1] % q, (q // 2 - a[::-1]) % q]]
    key = "phases" if pair is None else "pair"
    rows = tuple(phase_rows(row, q, f"{key}[{k}]") for k, row in enumerate(items(phases, key)))
    check_size(len(rows), key)
    check_alike(key, "length", [len(row[0]) for row in rows])
    for k, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(
                f"it has {len(row)} members; give {len(rows)}, as many as rows", f"{key}[{k}]"
            )
    if not is_complete_code(rows, q):
        bad = [k for k, row in enumerate(rows) if not is_complementary_set(row, q)]
        fault = f"row {bad[0]} is not complementary" if bad else "its rows are not orthogonal"
        raise InputError(f"not a complete code for q = {q}: {fault}; check the phases", key)
    return with_common_keys(Kernel(q=q, phases=rows), key, permutation, linear, constant)
