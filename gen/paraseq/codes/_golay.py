"""The kind `golay`: Golay pairs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..matrices import Matrix, walsh
from ..support import MAX_LENGTH_BITS, InputError, brief, integer
from ._code import Code
from ._common import CodeKeys, Integers, even_q, spec_kind, with_common_keys
from ._staged import Staged


@dataclass(frozen=True, kw_only=True)
class Golay(Staged):
    kind = "golay"
    m: int

    def _matrices(self) -> Sequence[Matrix]:
        return [walsh(self.q, 2)] * (self.m + 1)


class _Keys(CodeKeys):
    m: int


@spec_kind(_Keys)
def golay(
    q: int, m: int, *, permutation: Integers = None, linear: Integers = None, constant: int = 0
) -> Code:
    """A standard Golay pair of length 2^m, and its mate (Construction 1)."""
    q = even_q(q, "golay")
    m = integer(m, "m", 0)
    if m > MAX_LENGTH_BITS:
        raise InputError(
            f"{brief(m)} is past the limit: the length 2^m is at most 2^{MAX_LENGTH_BITS}; "
            f"use {MAX_LENGTH_BITS} or less",
            "m",
        )
    return with_common_keys(Golay(q=q, m=m), "m", permutation, linear, constant)
