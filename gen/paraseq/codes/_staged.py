"""The seed matrix, of which several kinds are special cases.

Here and in the kinds, theorem numbers refer to Wang, Ma, Gong and Xue, "New Construction of
Complementary Sequence (or Array) Sets and Complete Complementary Codes".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from ..matrices import Matrix
from ..support import InputError, prime_radices
from ._code import Code
from ._factors import Factor, Place, constant_factor, delay_factor
from ._tables import Table, lookup, number

T = TypeVar("T")


class Staged(Code):
    """A seed matrix H_0 D(z_0) H_1 ... D(z_(m-1)) H_m: Theorems 2 to 7."""

    def _matrices(self) -> Sequence[Matrix]:
        """Return H_0 to H_m."""
        raise NotImplementedError

    def _path(self) -> Sequence[int]:
        """Return the digit of t that each digit of y_0, y_1, ... reads."""
        return self.permutation or range(len(self.radices))

    @property
    def size(self) -> int:
        return len(self._matrices()[0])

    def _own_radices(self) -> tuple[int, ...]:
        return prime_radices(self.size) * (len(self._matrices()) - 1)

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        radices = prime_radices(self.size)
        y = [i, *(number(digits, radices) for digits in self._by_stage(x)), j]
        for k, matrix in enumerate(self._matrices()):
            yield lookup(matrix, y[k], y[k + 1])

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        first, *matrices = self._matrices()
        factors = [constant_factor(first)]
        for digits, matrix in zip(self._by_stage(z), matrices):
            factors += [delay_factor(digits), constant_factor(matrix)]
        return factors

    def _by_stage(self, digits: Sequence[T]) -> list[Sequence[T]]:
        """Return the digits of y_0, those of y_1, and so on."""
        width = len(prime_radices(self.size))
        stages = len(self._matrices()) - 1
        return [digits[k * width : (k + 1) * width] for k in range(stages)]


class Stages(NamedTuple):
    """A code as a seed matrix."""

    matrices: Sequence[Matrix]  # H_0 to H_m
    path: Sequence[int]  # the digit of t that each digit of y_0, y_1, ... reads


def stages_of(code: Code, job: str) -> Stages:
    """Return the code as a seed matrix. If it is none, the error says that `job` needs one."""
    if not isinstance(code, Staged):
        kind = getattr(code, "kind", type(code).__name__)
        if kind == "golay":
            kind = "a golay whose length is no power of two"
        raise InputError(f"{job} needs a code of kind seed, golay or recursion, not {kind}")
    return Stages(code._matrices(), code._path())
