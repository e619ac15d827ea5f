"""The constructions, each as its formula. `_constructions` checks their arguments.

Theorem numbers refer to Wang, Ma, Gong and Xue, "New Construction of Complementary Sequence
(or Array) Sets and Complete Complementary Codes".
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ._code import Code
from ._matrices import Matrix, walsh
from ._tables import Table, lookup, number, prime_radices

Weight = int | str
QUARTER_TURNS: dict[Weight, int] = {1: 0, "j": 1, -1: 2, "-j": 3}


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


@dataclass(frozen=True, kw_only=True)
class Hadamard(Staged):
    kind = "hadamard"
    matrix: Matrix

    def _matrices(self) -> Sequence[Matrix]:
        return [self.matrix]


@dataclass(frozen=True, kw_only=True)
class Seed(Staged):
    kind = "seed"
    matrices: tuple[Matrix, ...]

    def _matrices(self) -> Sequence[Matrix]:
        return self.matrices


@dataclass(frozen=True, kw_only=True)
class Golay(Staged):
    kind = "golay"
    m: int

    def _matrices(self) -> Sequence[Matrix]:
        return [walsh(self.q, 2)] * (self.m + 1)


@dataclass(frozen=True, kw_only=True)
class Recursion(Staged):
    """Step k is a stage whose index is the bit of t worth D_k, with matrix [[w, w], [1, -1]]."""

    kind = "recursion"
    delays: tuple[int, ...]
    weights: tuple[Weight, ...]
    reverse: bool = False

    def _matrices(self) -> Sequence[Matrix]:
        phases = [QUARTER_TURNS[weight] * self.q // 4 for weight in self.weights]
        matrices = [((w, w), (0, self.q // 2)) for w in (0, *phases)]
        if not self.reverse:
            return matrices
        # Reversal negates each bit of t, and so every index but the row and the col.
        rows = [h[:: -1 if k else 1] for k, h in enumerate(matrices)]
        return [tuple(row[::-1] for row in h) for h in rows[:-1]] + rows[-1:]

    def _path(self) -> Sequence[int]:
        return [super(Recursion, self)._path()[delay.bit_length() - 1] for delay in self.delays]

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        return super()._formula(i, j, [x[delay.bit_length() - 1] for delay in self.delays])


@dataclass(frozen=True, kw_only=True)
class Chain(Code):
    """Theorem 11: left(z_1) diag(D(z_0), ...) diag(right_0(z_2), right_1(z_2), ...)."""

    kind = "chain"
    left: Code
    right: tuple[Code, ...]

    @property
    def size(self) -> int:
        return self.left.size

    def _own_radices(self) -> tuple[int, ...]:
        return prime_radices(self.right[0].size) + self.left.radices + self.right[0].radices

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        n = self.right[0].size
        stage = prime_radices(n)
        middle = len(stage) + len(self.left.radices)
        y, t1, t2 = number(x[: len(stage)], stage), x[len(stage) : middle], x[middle:]
        b, j1 = divmod(j, n)
        yield from self.left._terms(i, b * n + y, t1)
        yield from _chosen(self.right, b, y, j1, t2)


@dataclass(frozen=True, kw_only=True)
class Interleave(Code):
    """Theorem 10: diag(V_0(z_1), V_1(z_1), ...) P diag(U_0(z_0), U_1(z_0), ...) P^T."""

    kind = "interleave"
    inner: tuple[Code, ...]
    outer: tuple[Code, ...]

    @property
    def size(self) -> int:
        return len(self.inner) * len(self.outer)

    def _own_radices(self) -> tuple[int, ...]:
        return self.inner[0].radices + self.outer[0].radices

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        middle = len(self.inner[0].radices)
        a, i1 = divmod(i, len(self.inner))
        b, j1 = divmod(j, len(self.inner))
        yield from _chosen(self.inner, j1, a, b, x[:middle])
        yield from _chosen(self.outer, a, i1, j1, x[middle:])


@dataclass(frozen=True, kw_only=True)
class Kernel(Code):
    """A code given sample by sample. It is not complementary as an array, so t is one digit."""

    kind = "table"
    phases: tuple[Matrix, ...]

    @property
    def size(self) -> int:
        return len(self.phases)

    def _own_radices(self) -> tuple[int, ...]:
        length = len(self.phases[0][0])
        return (length,) if length > 1 else ()

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        yield lookup(self.phases, i, j, number(x, self.radices))


def _chosen(
    codes: Sequence[Code], selector: Table, i: Table, j: Table, t: Sequence[Table]
) -> Iterator[Table]:
    """The terms of codes[selector][i][j](t)."""
    for choice, code in enumerate(codes):
        for term in code._terms(i, j, t):
            yield term.only_if(selector, choice)
