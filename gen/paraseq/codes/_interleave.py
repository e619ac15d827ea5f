"""The kind `interleave`: a larger code from two lists of codes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..matrices import check_size
from ..support import InputError, Keys
from ._code import Code
from ._common import CodeKeys, Integers, spec_kind, with_common_keys
from ._factors import Factor, Place, side_by_side
from ._nesting import checked_parts, chosen_terms
from ._tables import Table


@dataclass(frozen=True, kw_only=True)
class Interleave(Code):
    """Theorem 10: diag(V_0(z_1), V_1(z_1), ...) P diag(U_0(z_0), U_1(z_0), ...) P^T."""

    kind = "interleave"
    inner: tuple[Code, ...]
    outer: tuple[Code, ...]

    @property
    def size(self) -> int:
        return len(self.inner) * len(self.outer)

    def _parts(self) -> Sequence[Code]:
        return [*self.inner, *self.outer]

    def _own_radices(self) -> tuple[int, ...]:
        return self.inner[0].radices + self.outer[0].radices

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        middle = len(self.inner[0].radices)
        a, i1 = divmod(i, len(self.inner))
        b, j1 = divmod(j, len(self.inner))
        yield from chosen_terms(self.inner, j1, a, b, x[:middle])
        yield from chosen_terms(self.outer, a, i1, j1, x[middle:])

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        n = len(self.inner)
        middle = len(self.inner[0].radices)
        outer = [part._factors(z[middle:]) for part in self.outer]
        inner = [part._factors(z[:middle]) for part in self.inner]
        consecutive = [range(start, start + n) for start in range(0, self.size, n)]
        every_nth = [range(start, self.size, n) for start in range(n)]
        return side_by_side(outer, consecutive) + side_by_side(inner, every_nth)


class _Keys(CodeKeys):
    inner: list[Keys]
    outer: list[Keys]


@spec_kind(_Keys)
def interleave(
    inner: Iterable[Code],
    outer: Iterable[Code],
    *,
    q: int | None = None,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """Return a code of size n k, from smaller ones (Theorem 10).

    Its length is that of an inner code times that of an outer one.

    Parameters
    ----------
    inner
        n codes of size k, and of one length. They read the lower digits of t.
    outer
        k codes of size n, and of one length. They read the higher digits.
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
    >>> pair = paraseq.golay(q=6, m=2)
    >>> triple = paraseq.seed(q=6, matrices=["fourier:3", "fourier:3"])
    >>> code = paraseq.interleave(inner=[pair] * 3, outer=[triple] * 2)
    >>> code.size, code.length
    (6, 12)
    """
    inner = checked_parts(inner, q, "inner")
    outer = checked_parts(outer, inner[0].q, "outer")
    for key, parts, others in (("inner", inner, outer), ("outer", outer, inner)):
        if len(parts) != others[0].size:
            raise InputError(
                f"it has {len(parts)} parts, but the other list's parts have size "
                f"{others[0].size}; give {others[0].size}",
                key,
            )
    code = Interleave(q=inner[0].q, inner=inner, outer=outer)
    check_size(code.size, "outer")
    return with_common_keys(code, "outer", permutation, linear, constant)
