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
    """A seed matrix with no stages."""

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
    """Return a Butson Hadamard matrix as a code of length 1, for `chain` or `interleave`.

    Parameters
    ----------
    q
        The number of phases.
    matrix
        Rows of phases from 0 to q - 1, or "fourier:N", or "walsh:N".
    permutation, linear
        Every kind of code takes these. Here they can only be empty, since t has no digits.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.hadamard(q=3, matrix="fourier:3").table()[:, :, 0].tolist()
    [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
    """
    q = checked_q(q)
    code = Hadamard(q=q, matrix=hadamard_matrix(matrix, q, "matrix"))
    return with_common_keys(code, "matrix", permutation, linear, constant)
