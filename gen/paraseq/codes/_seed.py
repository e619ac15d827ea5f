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
    check_alike("matrices", "size", [len(matrix) for matrix in checked])
    return with_common_keys(Seed(q=q, matrices=checked), "matrices", permutation, linear, constant)
