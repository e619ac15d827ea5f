"""The seed matrix, of which several kinds are special cases.

Here and in the kinds, theorem numbers refer to Wang, Ma, Gong and Xue, "New Construction of
Complementary Sequence (or Array) Sets and Complete Complementary Codes".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..matrices import Matrix
from ..support import InputError, prime_radices
from ._code import Code
from ._factors import Factor, Place, constant_factor, delay_factor
from ._tables import Table, lookup, number


class Staged(Code):
    """A seed matrix H_0 D(z_0) H_1 ... D(z_(m-1)) H_m: Theorems 2 to 7."""

    def _matrices(self) -> Sequence[Matrix]:
        raise NotImplementedError

    def _path(self) -> Sequence[int]:
        """The digit of t that each digit of y_0, y_1, ... reads."""
        return self.permutation or range(len(self.radices))

    @property
    def size(self) -> int:
        return len(self._matrices()[0])

    def _own_radices(self) -> tuple[int, ...]:
        return prime_radices(self.size) * (len(self._matrices()) - 1)

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        matrices, stage = self._matrices(), prime_radices(self.size)
        n = len(stage)
        y = [i, *(number(x[k * n : (k + 1) * n], stage) for k in range(len(matrices) - 1)), j]
        for k, matrix in enumerate(matrices):
            yield lookup(matrix, y[k], y[k + 1])

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        (first, *matrices), n = self._matrices(), len(prime_radices(self.size))
        factors = [constant_factor(first)]
        for k, matrix in enumerate(matrices):
            factors += [delay_factor(z[k * n : (k + 1) * n]), constant_factor(matrix)]
        return factors


class Stages(NamedTuple):
    matrices: Sequence[Matrix]  # H_0 to H_m
    path: Sequence[int]  # the digit of t that each digit of y_0, y_1, ... reads


def stages_of(code: Code, job: str) -> Stages:
    """The code as a seed matrix. If it is none, the error says that `job` needs one."""
    if not isinstance(code, Staged):
        kind = getattr(code, "kind", type(code).__name__)
        kind = "a golay whose length is no power of two" if kind == "golay" else kind
        raise InputError(f"{job} needs a code of kind seed, golay or recursion, not {kind}")
    return Stages(code._matrices(), code._path())
