"""The kind `chain`: two codes with a delay stage between them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..support import InputError, Keys, prime_radices
from ._code import Code
from ._common import CodeKeys, Integers, spec_kind, with_common_keys
from ._factors import Factor, Place, delay_factor, side_by_side
from ._nesting import checked_part, checked_parts, chosen_terms
from ._tables import Table, number

T = TypeVar("T")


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
        stage_digits, t1, t2 = self._split(x)
        y = number(stage_digits, prime_radices(n))
        b, j1 = divmod(j, n)
        yield from self.left._terms(i, b * n + y, t1)
        yield from chosen_terms(self.right, b, y, j1, t2)

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        n = self.right[0].size
        z0, z1, z2 = self._split(z)
        blocks = [[delay_factor(z0), *part._factors(z2)] for part in self.right]
        indices = [range(start, start + n) for start in range(0, self.size, n)]
        return [*self.left._factors(z1), *side_by_side(blocks, indices)]

    def _split(self, digits: Sequence[T]) -> tuple[Sequence[T], Sequence[T], Sequence[T]]:
        """Return the digits of the delay stage, those of `left`, and those of `right`."""
        left_start = len(prime_radices(self.right[0].size))
        right_start = left_start + len(self.left.radices)
        return digits[:left_start], digits[left_start:right_start], digits[right_start:]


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
    """Return a longer code: `left`, then a delay stage, then `right` (Theorem 11).

    With codes of size n on the right, the length is n times that of `left` times that of `right`.

    Parameters
    ----------
    left
        A code of size N.
    right
        One code for each block of n columns. They have one size n, and one length.
    q
        If given, the q that all the codes must have.
    permutation
        Entry k is the digit of t that the construction's digit k reads.
    linear
        One coefficient for each digit of t. Each digit times its coefficient adds to the phase.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> code = paraseq.chain(paraseq.golay(q=2, length=10), [paraseq.golay(q=2, m=3)])
    >>> code.size, code.length
    (2, 160)
    """
    q = checked_part(left, q, "left").q
    blocks = checked_parts(right, q, "right")
    if len(blocks) * blocks[0].size != left.size:
        raise InputError(
            f"{len(blocks)} of size {blocks[0].size} do not fit left, of size {left.size}; "
            f"give codes whose sizes add up to {left.size}",
            "right",
        )
    return with_common_keys(
        Chain(q=q, left=left, right=blocks), "right", permutation, linear, constant
    )
