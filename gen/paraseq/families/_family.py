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
    """Every seed sequence of length size^m, under every order of whole stages (Theorem 5).

    Each is member (0, 0) of a code. The indices 0 to `count` - 1 number the distinct sequences.
    Each run of q indices differs only in the constant, and a coset of S_L has consecutive indices.

    Parameters
    ----------
    q
        The number of phases.
    size
        N, the number of members in a set.
    m
        The number of stages.
    matrices
        Butson matrices for `random` to draw on, in place of those that paraseq knows.

    Examples
    --------
    There are 48 standard binary Golay sequences of length 8:

    >>> import paraseq
    >>> family = paraseq.Family(q=2, size=2, m=3)
    >>> family.count
    48
    >>> family.code(5).member(0, 0).tolist()
    [1, 1, 1, 1, 0, 1, 1, 0]
    >>> family.index([1, 1, 1, 1, 0, 1, 1, 0])
    5
    """

    q: int
    size: int
    m: int
    matrices: Sequence[MatrixLike] = ()

    def __post_init__(self) -> None:
        checked_q(self.q)
        integer(self.size, "size", 2, MAX_SIZE)
        most_stages = int(MAX_LENGTH_BITS / math.log2(self.size))
        if integer(self.m, "m", 0) > most_stages:
            raise InputError(
                f"{self.m} is past the limit: the length is at most 2^{MAX_LENGTH_BITS}; "
                f"use {most_stages} or less",
                "m",
            )
        given = items(self.matrices, "matrices")
        checked = tuple(hadamard_matrix(h, self.q, f"matrices[{k}]") for k, h in enumerate(given))
        if any(len(matrix) != self.size for matrix in checked):
            raise InputError(f"not all have size {self.size}; leave out the others", "matrices")
        object.__setattr__(self, "matrices", checked)

    @property
    def quadratic_terms(self) -> Sequence[Matrix]:
        """S_Q(q, N): the functions h(y, y') that may join two stages."""
        return butson.dephased(self.q, self.size)

    @property
    def linear_terms(self) -> list[Gbf]:
        """A basis of S_L: the constant 1, and g_i(y_k) for i >= 1 and each stage k."""
        digits = digits_of("t", self._radices)
        tables = [Table.of((), 1)]
        for stage in self._stages:
            for indicator in np.eye(self.size, dtype=np.int32)[1:]:
                values = indicator.reshape(prime_radices(self.size), order="F")
                tables.append(Table(tuple(digits[k] for k in stage), values))
        return [from_terms(self.q, self._radices, terms_of([table], self.q)) for table in tables]

    @property
    def count(self) -> int:
        """The exact number of distinct sequences. It is 0 if no Butson matrix exists."""
        if can_list(self.q, self.size) and not self.quadratic_terms:
            return 0
        count = math.prod(self._index_radices)
        self._require_a_matrix()
        return count

    def code(self, index: int) -> Code:
        """Return a code whose member (0, 0) is sequence number `index`.

        Parameters
        ----------
        index
            From 0 to `count` - 1.
        """
        self._require_a_matrix()
        return self._code(self._path(integer(index, "index", 0, self.count - 1)))

    def index(self, sequence: Code | ArrayLike) -> int:
        """Return the number of a sequence. This is the inverse of `code`.

        Parameters
        ----------
        sequence
            Its phases, or a code whose member (0, 0) it is.
        """
        self._require_a_matrix()
        if function := self._function_of(sequence):
            # A path and its reverse are one sequence. The first found starts at the lower end.
            for path in paths(function, self.size, self._stages):
                if set(path.stages) == set(self._stages):
                    return self._index_of(path)
        raise InputError(
            f"it is no seed sequence with q = {self.q}, N = {self.size}, m = {self.m}; "
            "paraseq.identify says what it is",
            "sequence",
        )

    def random(self, seed: int) -> Code:
        """Return a code drawn from the family.

        The draw is uniform where S_Q can be listed. Otherwise each stage shuffles the rows and
        columns of a known matrix.

        Parameters
        ----------
        seed
            The same seed always gives the same code.
        """
        seed = integer(seed, "seed", 0)
        self._require_a_matrix()
        return self._code(self._random_path(seed))

    def _path(self, index: int) -> Path:
        """Return sequence number `index` in Theorem 3's form."""
        constant, *digits = to_digits(index, self._index_radices)
        per_stage = self.size - 1  # linear coefficients
        linear = [[0, *digits[k * per_stage : (k + 1) * per_stage]] for k in range(self.m)]
        if self.m <= 1:
            return Path(self.q, self._stages, [], linear, constant)
        *choices, middle_rank, end_pair = digits[self.m * per_stage :]
        terms = self.quadratic_terms
        first, last = self._end_pairs[end_pair]
        middle = [k for k in range(self.m) if k not in (first, last)]
        stages = [self._stages[k] for k in (first, *arranged(middle, middle_rank), last)]
        return Path(self.q, stages, [terms[k] for k in choices], linear, constant)

    def _index_of(self, path: Path) -> int:
        """Return the index that `_path` turns into this path."""
        digits = [path.constant]
        for terms in path.linear:
            digits += terms[1:]
        if self.m > 1:
            first, *middle, last = (self._stages.index(stage) for stage in path.stages)
            digits += map(self.quadratic_terms.index, path.quadratic)
            digits.append(rank_of(middle, sorted(middle)))
            digits.append(self._end_pairs.index((first, last)))
        return from_digits(digits, self._index_radices)

    def _random_path(self, seed: int) -> Path:
        """Return what `random` draws. Users keep seeds, so the order of the draws is fixed."""
        rng = random.Random(seed)
        q, size = self.q, self.size
        if can_list(q, size) and not self.matrices:
            return self._path(rng.randrange(math.prod(self._index_radices)))
        quadratic = []
        for _ in range(self.m - 1):
            rows = rng.sample(range(size), size)
            cols = rng.sample(range(size), size)
            shuffled = np.array(rng.choice(self._known_matrices))[rows][:, cols]
            quadratic.append(as_matrix(dephased_at(shuffled, q)))
        linear = [[0, *(rng.randrange(q) for _ in range(size - 1))] for _ in range(self.m)]
        stages = rng.sample(self._stages, self.m)
        return Path(q, stages, quadratic, linear, rng.randrange(q))

    def _code(self, path: Path) -> Code:
        if self.size == 2:
            return path.golay()
        return path.seed(self._end_matrix, self._end_matrix)

    def _function_of(self, sequence: Code | ArrayLike) -> Gbf | None:
        """Return the sequence's normal form, or None if its q or length is not the family's."""
        if isinstance(sequence, Code):
            if sequence.q != self.q or sequence.radices != self._radices:
                return None
            return gbf(sequence)
        phases = checked_phases(sequence, self.q, "[t]")
        if len(phases) != self.size**self.m:
            return None
        return from_sequence(phases, self.q, self._radices)

    def _require_a_matrix(self) -> None:
        """Raise if no Butson matrix of this q and size exists, or none is known."""
        _ = self._known_matrices

    @cached_property
    def _known_matrices(self) -> Sequence[MatrixLike]:
        return self.matrices or butson.known(self.q, self.size)

    @cached_property
    def _end_matrix(self) -> Matrix:
        """H_0 and H_m. Any dephased matrix will do, since member (0, 0) sees only its zeros."""
        return butson.dephase(self.q, self._known_matrices[0])

    @cached_property
    def _index_radices(self) -> list[int]:
        """The radices of an index's digits, lowest first. Their product is Corollary 3's count."""
        radices = [self.q]  # the constant
        radices += [self.q] * (self.m * (self.size - 1))  # the linear coefficients
        if self.m > 1:
            radices += [len(self.quadratic_terms)] * (self.m - 1)
            radices.append(math.factorial(self.m - 2))  # the order of the middle stages
            radices.append(len(self._end_pairs))
        return radices

    @cached_property
    def _end_pairs(self) -> list[tuple[int, int]]:
        """The choices of a path's first and last stage."""
        return list(itertools.combinations(range(self.m), 2))

    @property
    def _radices(self) -> tuple[int, ...]:
        return prime_radices(self.size) * self.m

    @cached_property
    def _stages(self) -> list[Stage]:
        """The digits of t in each stage, lowest first."""
        width = len(prime_radices(self.size))
        return [tuple(range(k * width, (k + 1) * width)) for k in range(self.m)]
