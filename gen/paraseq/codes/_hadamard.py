"""The kind `hadamard`: one Butson matrix."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..matrices import Matrix, MatrixLike, hadamard_matrix
from ..support import Rows, checked_q
from ._code import Code
from ._common import CodeKeys, Integers, spec_kind, with_common_keys
from ._staged import Staged


@dataclass(frozen=True, kw_only=True)
class Hadamard(Staged):
    kind = "hadamard"
    matrix: Matrix

    def _matrices(self) -> Sequence[Matrix]:
        return [self.matrix]


class _Keys(CodeKeys):
    matrix: Rows | str


@spec_kind(_Keys)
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
    return with_common_keys(code, "matrix", permutation, linear, constant)
