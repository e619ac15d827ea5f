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
        values = digit_values(z)
        taps = []
        for i, j in np.ndindex(self.size, self.size):
            for (delay, phase), chip in zip(values, self.phases[i][j]):
                taps.append(Tap(i, j, delay, phase + chip))
        return [taps]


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
    """Return the code that has the given phases, after an exact check that it is one.

    Give either `phases` or `pair`. Here t is a single digit, of radix L.

    Parameters
    ----------
    q
        The number of phases.
    phases
        A complete code, as `phases[row][col][t]`.
    pair
        The phases of a Golay pair A, B. Row 1 is then B, -A, each reversed and conjugated.
    permutation
        Entry k is the digit of t that the construction's digit k reads.
    linear
        One coefficient for each digit of t. Each digit times its coefficient adds to the phase.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.table(q=4, pair=[[0, 0, 2], [0, 1, 0]]).table().tolist()
    [[[0, 0, 2], [0, 1, 0]], [[0, 3, 0], [0, 2, 2]]]
    """
    q = checked_q(q)
    if (phases is None) == (pair is None):
        raise InputError("a table needs either 'phases' or 'pair'; give one of the two")
    key = "phases"
    if pair is not None:
        key = "pair"
        phases = _with_mate(pair, q)
    rows = tuple(phase_rows(row, q, f"{key}[{k}]") for k, row in enumerate(items(phases, key)))
    _check_complete(rows, q, key)
    return with_common_keys(Kernel(q=q, phases=rows), key, permutation, linear, constant)


def _with_mate(pair: ArrayLike, q: int) -> ArrayLike:
    given = phase_rows(pair, even_q(q, "a pair"), "pair")
    if len(given) != 2:
        raise InputError(f"it has {len(given)} sequences; give two, A and B", "pair")
    a, b = np.array(given)
    # Conjugating a sample negates its phase, and negating a sample adds q / 2.
    return [[a, b], [-b[::-1] % q, (q // 2 - a[::-1]) % q]]


def _check_complete(rows: Sequence[Matrix], q: int, key: str) -> None:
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
