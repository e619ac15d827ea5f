"""The kind `seed`: Butson matrices with delay stages between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..matrices import Matrix, MatrixLike, hadamard_matrix
from ..support import MAX_LENGTH_BITS, InputError, Rows, checked_q, items
from ._code import Code
from ._common import CodeKeys, Integers, check_alike, spec_kind, with_common_keys
from ._staged import Staged


@dataclass(frozen=True, kw_only=True)
class Seed(Staged):
    """A seed matrix whose matrices are given one by one."""

    kind = "seed"
    matrices: tuple[Matrix, ...]

    def _matrices(self) -> Sequence[Matrix]:
        return self.matrices

    def _movable_stages(self) -> int:
        return len(self.matrices) - 1


class _Keys(CodeKeys):
    matrices: list[Rows | str]


@spec_kind(_Keys)
def seed(
    q: int,
    matrices: Iterable[MatrixLike],
    *,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """Return the code of length N^m from m + 1 Butson matrices of size N (Theorems 2 to 7).

    Parameters
    ----------
    q
        The number of phases.
    matrices
        H_0 to H_m. Each is rows of phases from 0 to q - 1, or "fourier:N", or "walsh:N".
    permutation
        Entry k is the digit of t that the construction's digit k reads. With only m entries,
        it moves whole stages.
    linear
        One coefficient for each digit of t. Each digit times its coefficient adds to the phase.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> code = paraseq.seed(q=3, matrices=["fourier:3"] * 3)
    >>> code.size, code.length
    (3, 9)
    >>> code.member(0, 0).tolist()
    [0, 0, 0, 0, 1, 2, 0, 2, 1]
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
    check_alike("matrices", "size", [len(matrix) for matrix in checked])
    return with_common_keys(Seed(q=q, matrices=checked), "matrices", permutation, linear, constant)
