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
    """A function in Theorem 3's form. Its stages are in the order of the path."""

    q: int
    stages: Sequence[Stage]
    quadratic: Sequence[Matrix]  # h_k, from S_Q
    linear: Sequence[Sequence[int]]  # l_k(y) for each y, with l_k(0) = 0
    constant: int

    def seed(self, first: MatrixLike, last: MatrixLike) -> Code:
        """Return the seed code f + first[row][y_0] + last[y_(m-1)][col]."""
        if self.stages:
            *before_stages, final = map(np.array, (first, *self.quadratic, last))
        else:  # a code of length 1 is a single matrix
            before_stages, final = [], np.array(first)
        # A stage's linear terms rotate the columns of the matrix before it.
        rotated = [(h + terms) % self.q for h, terms in zip(before_stages, self.linear)]
        order = [digit for stage in self.stages for digit in stage]
        return seed(self.q, [*rotated, final], permutation=order, constant=self.constant)

    def golay(self) -> Code:
        """Return the standard Golay code of this function. Each stage must be one bit."""
        order = [stage[0] for stage in self.stages]
        coefficient_of = {bit: terms[1] for bit, terms in zip(order, self.linear)}
        linear = [coefficient_of[bit] for bit in sorted(order)]
        return golay(self.q, len(order), permutation=order, linear=linear, constant=self.constant)


def paths(f: Gbf, size: int, starts: Iterable[Stage] | None = None) -> Iterator[Path]:
    """Yield each way to write `f` as a seed sequence of this size.

    `starts` are the first stages to try. By default, every choice of digits is tried.
    """
    stage_radices = prime_radices(size)
    constant = dict(f.terms).get((), 0)
    if not f.radices:
        yield Path(f.q, (), (), (), constant)
    # A monomial has the digits of two stages at most.
    if any(len(monomial) > 2 * len(stage_radices) for monomial, _ in f.terms):
        return
    if starts is None:
        starts = itertools.combinations(range(len(f.radices)), len(stage_radices))
    touches = neighbours(f)
    for start in starts:
        stages = _stages_from(start, f.radices, stage_radices, touches)
        if stages is None:
            continue
        quadratic = [_matrix_between(f, a, b, size) for a, b in itertools.pairwise(stages)]
        if not any(clashing_rows(h, f.q) for h in quadratic):
            linear = [(restricted(f, y).table().astype(int) - constant) % f.q for y in stages]
            yield Path(f.q, stages, quadratic, [terms.tolist() for terms in linear], constant)


def _stages_from(
    start: Stage, radices: Sequence[int], stage_radices: Sequence[int], touches: Sequence[set[int]]
) -> list[Stage] | None:
    """Return the stages of the path that begins at `start`, or None if it misses a digit."""
    stages = []
    unused = set(range(len(radices)))
    stage = set(start)
    while sorted(radices[k] for k in stage) == list(stage_radices):
        stages.append(tuple(sorted(stage, key=lambda k: (radices[k], k))))
        unused -= stage
        stage = {other for k in stage for other in touches[k] if other in unused}
    return None if unused else stages


def _matrix_between(f: Gbf, earlier: Stage, later: Stage, size: int) -> Matrix:
    """Return h[earlier][later]: the terms of `f` that have digits of both stages."""
    values = restricted(f, earlier + later).table().astype(int)
    return as_matrix(dephased_at(values.reshape(size, size).T, f.q))


def neighbours(f: Gbf) -> list[set[int]]:
    """Return, for each digit, the other digits with which it shares a monomial."""
    touches: list[set[int]] = [set() for _ in f.radices]
    for monomial, _ in f.terms:
        for (a, _), (b, _) in itertools.permutations(monomial, 2):
            touches[a].add(b)
    return touches
