"""`Code`: what every construction gives."""

import itertools
import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ..analysis import roots_of_unity
from ..support import MAX_SAMPLES, InputError, integer, prime_radices
from ._factors import Factor, Place
from ._tables import Digit, Table, collect, digits_of, number, split
from ._window import Phases, phase_type, window


@dataclass(frozen=True, kw_only=True)
class Code(ABC):
    """An N x N matrix of sequences of length L over Z_q: a complete complementary code.

    Sample t of member (row, col) is exp(2 pi i f(row, col, t) / q). Codes are immutable values,
    made by `paraseq.load` or by a construction such as `paraseq.golay`.
    """

    kind: ClassVar[str]
    q: int
    permutation: tuple[int, ...] = ()  # one entry a digit; empty for the identity
    linear: tuple[int, ...] = ()  # one entry a digit; empty for all zero
    constant: int = 0

    @property
    @abstractmethod
    def size(self) -> int:
        """N: the number of rows, and of members in each."""

    @cached_property
    def radices(self) -> tuple[int, ...]:
        """The radix of each digit of t, least significant first."""
        radices = self._own_radices()
        if not self.permutation:
            return radices
        return tuple(radix for _, radix in sorted(zip(self.permutation, radices)))

    @property
    def length(self) -> int:
        """L: the number of samples in a member."""
        return math.prod(self.radices)

    def member(self, row: int, col: int, start: int = 0, count: int | None = None) -> Phases:
        """The phases of `count` samples from `start` on; by default, all the rest."""
        start, count = checked_window(start, count, self.length)
        _check_fits(count)
        return window(member_tables(self, row, col), index_digits(self, "t"), self.q, start, count)

    def table(self) -> Phases:
        """The phases of every member, indexed [row, col, t]."""
        _check_fits(self.size**2 * self.length)
        out = np.empty((self.size, self.size, self.length), phase_type(self.q))
        for row, col in np.ndindex(self.size, self.size):
            out[row, col] = self.member(row, col)
        return out

    def samples(self) -> NDArray[Any]:
        """Return the samples of every member, indexed [row, col, t] as `table` is.

        Returns
        -------
        numpy.ndarray
            +1 and -1 as `int64` for q = 2. Otherwise exp(2 pi i phase / q), as `complex128`.

        Examples
        --------
        >>> import paraseq
        >>> paraseq.golay(q=2, m=2).samples()[0]
        array([[ 1,  1,  1, -1],
               [ 1,  1, -1,  1]])
        """
        return np.asarray(roots_of_unity(self.q)[self.table()])

    def array(self, row: int, col: int) -> Phases:
        """A member with one axis for each digit of t, indexed [digit 0, digit 1, ...]."""
        return self.member(row, col).reshape(self.radices, order="F")

    @abstractmethod
    def _own_radices(self) -> tuple[int, ...]:
        """The radices of the construction's digits, before the permutation."""

    @abstractmethod
    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterable[Table]:
        """The terms of the construction's f(i, j, x), before the common keys."""

    @abstractmethod
    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        """The construction as a product, before the common keys."""

    def _factors(self, z: Sequence[Place]) -> list[Factor]:
        linear = self.linear or [0] * len(z)
        z = [place._replace(coefficient=place.coefficient + c) for place, c in zip(z, linear)]
        first, *rest = self._own_factors([z[k] for k in self.permutation] or z)
        return [[tap._replace(phase=tap.phase + self.constant) for tap in first], *rest]

    def _parts(self) -> Sequence["Code"]:
        """The codes that this one is made of."""
        return ()

    def _movable_stages(self) -> int:
        """The length of a permutation that moves whole stages, if the kind allows one."""
        return len(self.radices)

    def _terms(self, i: Table, j: Table, t: Sequence[Table]) -> tuple[Table, ...]:
        """The terms of f(i, j, t), where t is given by its digits."""
        x = [t[k] for k in self.permutation] or t
        affine = [*(digit * c for digit, c in zip(t, self.linear)), Table.of((), self.constant)]
        return collect([*self._formula(i, j, x), *affine], self.q)

    @cached_property
    def _tables(self) -> tuple[Table, ...]:
        row, col, t = (
            [Table.digit(d) for d in index_digits(self, of)] for of in ("row", "col", "t")
        )
        radices = prime_radices(self.size)
        return self._terms(number(row, radices), number(col, radices), t)


def code_tables(code: Code) -> tuple[Table, ...]:
    """The code as a sum of tables: the one form that every consumer reads."""
    return code._tables


def code_factors(code: Code, hold: int = 1) -> list[Factor]:
    """The code as a product, where each chip lasts `hold` samples."""
    weights = itertools.accumulate(code.radices, operator.mul, initial=hold)
    return code._factors([Place(*digit) for digit in zip(code.radices, weights)])


def index_digits(code: Code, of: str) -> tuple[Digit, ...]:
    """The digits of "row", "col" or "t", lowest first."""
    return digits_of(of, code.radices if of == "t" else prime_radices(code.size))


def member_tables(code: Code, row: int, col: int) -> list[Table]:
    known = split(integer(row, "row", 0, code.size - 1), index_digits(code, "row"))
    known |= split(integer(col, "col", 0, code.size - 1), index_digits(code, "col"))
    return [table.given(known) for table in code._tables]


def checked_window(start: int, count: int | None, length: int) -> tuple[int, int]:
    start = integer(start, "start", 0, length)
    return start, length - start if count is None else integer(count, "count", 0, length - start)


def _check_fits(samples: int) -> None:
    if samples > MAX_SAMPLES:
        raise InputError(
            f"{samples:,} samples are past the limit of {MAX_SAMPLES:,} in one array; "
            "take windows with member(row, col, start, count)"
        )
