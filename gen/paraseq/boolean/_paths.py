"""Theorem 3's form of a seed sequence, and the way to it from an algebraic normal form.

    f = sum of h_k(y_(k-1), y_k) + sum of l_k(y_k) + constant

Two digits share a monomial only if they lie in one stage or in neighbouring stages. So once the
first stage is guessed, each next one is the digits that the last one touches.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..codes import Code, golay, seed
from ..matrices import Matrix, MatrixLike, as_matrix, clashing_rows, dephased_at
from ..support import prime_radices
from ._gbf import Gbf, restricted

Stage = tuple[int, ...]  # the digits of t that make up one y, lowest first


@dataclass(frozen=True)
class Path:
    q: int
    stages: Sequence[Stage]
    quadratic: Sequence[Matrix]  # h_k, from S_Q
    linear: Sequence[Sequence[int]]  # l_k(y) for each y, with l_k(0) = 0
    constant: int

    def seed(self, first: MatrixLike, last: MatrixLike) -> Code:
        """The code f + first[row][y_0] + last[y_(m-1)][col]."""
        matrices = [np.array(h) for h in (first, *self.quadratic, last)][: len(self.stages) + 1]
        rotated = [(h + terms) % self.q for h, terms in zip(matrices, self.linear)] + matrices[-1:]
        order = [digit for stage in self.stages for digit in stage]
        return seed(self.q, rotated, permutation=order, constant=self.constant)

    def golay(self) -> Code:
        """The same for size 2 and Walsh's matrix at both ends, as the kind `golay`."""
        order = [stage[0] for stage in self.stages]
        linear = [terms[1] for _, terms in sorted(zip(order, self.linear))]
        return golay(self.q, len(order), permutation=order, linear=linear, constant=self.constant)


def paths(f: Gbf, size: int, starts: Iterable[Stage] | None = None) -> Iterator[Path]:
    """Each way to write `f` as a seed sequence of this size. By default any digits may pair up."""
    shape, digits = prime_radices(size), range(len(f.radices))
    constant = dict(f.terms).get((), 0)
    if not digits:
        yield Path(f.q, (), (), (), constant)
    if any(len(monomial) > 2 * len(shape) for monomial, _ in f.terms):
        return
    touches = neighbours(f)
    for start in itertools.combinations(digits, len(shape)) if starts is None else starts:
        stages, left, stage = [], set(digits), set(start)
        while sorted(f.radices[k] for k in stage) == list(shape):
            stages.append(tuple(sorted(stage, key=lambda k: (f.radices[k], k))))
            left -= stage
            stage = left & set().union(*(touches[k] for k in stage))
        if left:
            continue
        pairs = (restricted(f, a + b).table().astype(int) for a, b in itertools.pairwise(stages))
        quadratic = [as_matrix(dephased_at(h.reshape(size, size).T, f.q)) for h in pairs]
        if not any(clashing_rows(h, f.q) for h in quadratic):
            linear = [(restricted(f, y).table().astype(int) - constant) % f.q for y in stages]
            yield Path(f.q, stages, quadratic, [terms.tolist() for terms in linear], constant)


def neighbours(f: Gbf) -> list[set[int]]:
    """For each digit, the others with which it shares a monomial."""
    touches: list[set[int]] = [set() for _ in f.radices]
    for monomial, _ in f.terms:
        for (a, _), (b, _) in itertools.permutations(monomial, 2):
            touches[a].add(b)
    return touches
