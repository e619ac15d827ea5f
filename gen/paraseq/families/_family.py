"""The paper's S(q, N): every seed sequence of one length, counted, numbered and drawn."""

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .. import butson
from ..analysis import checked_phases
from ..boolean import Gbf, Path, Stage, from_sequence, from_terms, gbf, paths, terms_of
from ..codes import Code, Table, digits_of
from ..matrices import Matrix, MatrixLike, as_matrix, can_list, dephased_at, hadamard_matrix
from ..support import (
    MAX_LENGTH_BITS,
    MAX_SIZE,
    InputError,
    arranged,
    checked_q,
    from_digits,
    integer,
    items,
    prime_radices,
    rank_of,
    to_digits,
)


@dataclass(frozen=True)
class Family:
    """The seed sequences of length size^m under every order of whole stages (Theorem 5).

    Each is member (0, 0) of a code. The indices 0 to `count` - 1 number the distinct sequences;
    q in a row differ only in their constant, and the sequences of a coset of S_L lie together.
    `matrices` replaces the Butson matrices from whose classes `random` draws.
    """

    q: int
    size: int
    m: int
    matrices: Sequence[MatrixLike] = ()

    def __post_init__(self) -> None:
        checked_q(self.q)
        longest = int(MAX_LENGTH_BITS / math.log2(integer(self.size, "size", 2, MAX_SIZE)))
        if integer(self.m, "m", 0) > longest:
            raise InputError(
                f"{self.m} is past the limit: the length is at most 2^{MAX_LENGTH_BITS}; "
                f"use {longest} or less",
                "m",
            )
        given = enumerate(items(self.matrices, "matrices"))
        checked = tuple(hadamard_matrix(h, self.q, f"matrices[{k}]") for k, h in given)
        if any(len(matrix) != self.size for matrix in checked):
            raise InputError(f"not all have size {self.size}", "matrices")
        object.__setattr__(self, "matrices", checked)

    @property
    def quadratic_terms(self) -> Sequence[Matrix]:
        """S_Q(q, N): the functions h(y, y') that may join two stages."""
        return butson.dephased(self.q, self.size)

    @property
    def linear_terms(self) -> list[Gbf]:
        """A basis of S_L: the constant 1, and g_i(y_k) for i >= 1 and each stage k."""
        digits, shape = digits_of("t", self._radices), prime_radices(self.size)
        tables = [Table.of((), 1)] + [
            Table(tuple(digits[k] for k in stage), indicator.reshape(shape, order="F"))
            for stage in self._stages
            for indicator in np.eye(self.size, dtype=np.int32)[1:]
        ]
        return [from_terms(self.q, self._radices, terms_of([t], self.q)) for t in tables]

    @property
    def count(self) -> int:
        """The exact number of distinct sequences; 0 if no Butson matrix exists."""
        if can_list(self.q, self.size) and not self.quadratic_terms:
            return 0
        radices = self._index_radices
        return math.prod(radices) if self._ends else 0

    def code(self, index: int) -> Code:
        """A code whose member (0, 0) is sequence number `index`."""
        _, m, n = self._ends, self.m, self.size - 1
        number = integer(index, "index", 0, self.count - 1)
        constant, *digits = to_digits(number, self._index_radices)
        linear = [[0, *digits[k * n : (k + 1) * n]] for k in range(m)]
        order, quadratic = list(range(m)), []
        if m > 1:
            *choices, middle, ends = digits[m * n :]
            quadratic = [self.quadratic_terms[k] for k in choices]
            a, b = self._end_pairs[ends]
            order = [a, *arranged([k for k in order if k not in (a, b)], middle), b]
        return self._code(order, quadratic, linear, constant)

    def index(self, sequence: Code | ArrayLike) -> int:
        """The number of a sequence of phases, or of a code's member (0, 0)."""
        _, length = self._ends, self.size**self.m
        if isinstance(sequence, Code):
            f = gbf(sequence) if (sequence.q, sequence.radices) == (self.q, self._radices) else None
        else:
            phases = checked_phases(sequence, self.q, "[t]")
            f = from_sequence(phases, self.q, self._radices) if len(phases) == length else None
        # A path and its reverse are one sequence, and the first found starts at the lower end.
        for path in paths(f, self.size, self._stages) if f else ():
            if set(path.stages) == set(self._stages):
                order = [self._stages.index(stage) for stage in path.stages]
                digits = [path.constant, *(c for terms in path.linear for c in terms[1:])]
                if self.m > 1:
                    digits += map(self.quadratic_terms.index, path.quadratic)
                    digits.append(rank_of(order[1:-1], sorted(order[1:-1])))
                    digits.append(self._end_pairs.index((order[0], order[-1])))
                return from_digits(digits, self._index_radices)
        raise InputError(
            f"it is no seed sequence with q = {self.q}, N = {self.size}, m = {self.m}", "sequence"
        )

    def random(self, seed: int) -> Code:
        """A code drawn from the family; a seed always gives the same one.

        The draw is uniform where S_Q can be listed. Otherwise each stage shuffles the rows and
        columns of a known matrix.
        """
        rng, _, q, size = random.Random(integer(seed, "seed", 0)), self._ends, self.q, self.size
        if can_list(q, size) and not self.matrices:
            return self.code(rng.randrange(self.count))
        quadratic = []
        for _k in range(self.m - 1):
            rows, cols = (rng.sample(range(size), size) for _ in range(2))
            shuffled = np.array(rng.choice(self._known))[rows][:, cols]
            quadratic.append(as_matrix(dephased_at(shuffled, q)))
        linear = [[0, *(rng.randrange(q) for _ in range(size - 1))] for _ in range(self.m)]
        return self._code(rng.sample(range(self.m), self.m), quadratic, linear, rng.randrange(q))

    def _code(
        self, order: list[int], quadratic: list[Matrix], linear: list[list[int]], constant: int
    ) -> Code:
        path = Path(self.q, [self._stages[k] for k in order], quadratic, linear, constant)
        return path.golay() if self.size == 2 else path.seed(self._ends, self._ends)

    @cached_property
    def _known(self) -> Sequence[MatrixLike]:
        return self.matrices or butson.known(self.q, self.size)

    @cached_property
    def _ends(self) -> Matrix:
        """H_0 and H_m, which member (0, 0) does not show. Raises if there is no matrix."""
        return butson.dephase(self.q, self._known[0])

    @cached_property
    def _index_radices(self) -> list[int]:
        radices = [self.q] * (1 + self.m * (self.size - 1))
        if self.m > 1:
            radices += [len(self.quadratic_terms)] * (self.m - 1)
            radices += [math.factorial(self.m - 2), len(self._end_pairs)]
        return radices

    @cached_property
    def _end_pairs(self) -> list[tuple[int, int]]:
        return list(itertools.combinations(range(self.m), 2))

    @property
    def _radices(self) -> tuple[int, ...]:
        return prime_radices(self.size) * self.m

    @cached_property
    def _stages(self) -> list[Stage]:
        n = len(prime_radices(self.size))
        return [tuple(range(k * n, (k + 1) * n)) for k in range(self.m)]
