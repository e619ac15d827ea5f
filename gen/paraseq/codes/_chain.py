"""The kind `chain`: two codes with a delay stage between them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..support import InputError, Keys, prime_radices
from ._code import Code
from ._common import CodeKeys, Integers, spec_kind, with_common_keys
from ._factors import Factor, Place, delay_factor, side_by_side
from ._nesting import checked_part, checked_parts, chosen_terms
from ._tables import Table, number


@dataclass(frozen=True, kw_only=True)
class Chain(Code):
    """Theorem 11: left(z_1) diag(D(z_0), ...) diag(right_0(z_2), right_1(z_2), ...)."""

    kind = "chain"
    left: Code
    right: tuple[Code, ...]

    @property
    def size(self) -> int:
        return self.left.size

    def _parts(self) -> Sequence[Code]:
        return [self.left, *self.right]

    def _own_radices(self) -> tuple[int, ...]:
        return prime_radices(self.right[0].size) + self.left.radices + self.right[0].radices

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        n = self.right[0].size
        stage = prime_radices(n)
        middle = len(stage) + len(self.left.radices)
        y, t1, t2 = number(x[: len(stage)], stage), x[len(stage) : middle], x[middle:]
        b, j1 = divmod(j, n)
        yield from self.left._terms(i, b * n + y, t1)
        yield from chosen_terms(self.right, b, y, j1, t2)

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        n = self.right[0].size
        low = len(prime_radices(n))
        middle = low + len(self.left.radices)
        blocks = [[delay_factor(z[:low]), *part._factors(z[middle:])] for part in self.right]
        indices = [range(start, start + n) for start in range(0, self.size, n)]
        return [*self.left._factors(z[low:middle]), *side_by_side(blocks, indices)]


class _Keys(CodeKeys):
    left: Keys
    right: list[Keys]


@spec_kind(_Keys)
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
    q = checked_part(left, q, "left").q
    blocks = checked_parts(right, q, "right")
    if len(blocks) * blocks[0].size != left.size:
        raise InputError(
            f"{len(blocks)} of size {blocks[0].size} do not fit left, of size {left.size}; "
            f"their sizes must add up to {left.size}",
            "right",
        )
    return with_common_keys(
        Chain(q=q, left=left, right=blocks), "right", permutation, linear, constant
    )
