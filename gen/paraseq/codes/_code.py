"""`Code`: what every construction gives."""

import itertools
import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..analysis import roots_of_unity
from ..support import MAX_SAMPLES, InputError, integer, prime_radices
from ._factors import Factor, Place
from ._tables import Digit, Table, collect, digits_of, number, split
from ._window import Phases, phase_type, window

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Code(ABC):
    """An N x N matrix of sequences of length L over Z_q: a complete complementary code.

    Sample t of member (row, col) is exp(2 pi i f(row, col, t) / q), and f is its phase. Each row is
    a complementary set, and different rows are orthogonal at every shift.

    Codes are immutable values. Get one from `paraseq.load`, or from a construction such as
    `paraseq.golay`, whose arguments set the attributes below. A notebook shows a code's formula.

    Attributes
    ----------
    kind
        The construction, as a spec file names it.
    q
        The number of phases.
    permutation
        The digit of t that each digit of the construction reads. It is empty for the identity.
    linear
        The coefficient of each digit of t. It is empty if all are zero.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> code = paraseq.golay(q=4, m=2, linear=[1, 0])
    >>> code.q, code.size, code.length
    (4, 2, 4)
    >>> code.member(row=0, col=1).tolist()
    [0, 1, 2, 1]
    """

    kind: ClassVar[str]
    q: int
    permutation: tuple[int, ...] = ()
    linear: tuple[int, ...] = ()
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
        """Return the phases of one member, or of a window of it.

        The time and memory depend on the window, and not on L.

        Parameters
        ----------
        row, col
            Which member, each from 0 to N - 1.
        start, count
            Return only `count` phases, from `start` on. The default is all the rest.
        """
        start, count = checked_window(start, count, self.length)
        _check_fits(count)
        return window(member_tables(self, row, col), index_digits(self, "t"), self.q, start, count)

    def table(self) -> Phases:
        """Return the phases of every member, indexed [row, col, t].

        They are unsigned integers from 0 to q - 1. For signal processing, use `samples`.
        """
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
        """Return a member's phases with one axis for each digit of t: [digit 0, digit 1, ...].

        Parameters
        ----------
        row, col
            Which member, each from 0 to N - 1.
        """
        return self.member(row, col).reshape(self.radices, order="F")

    @abstractmethod
    def _own_radices(self) -> tuple[int, ...]:
        """Return the radices of the construction's digits, before the permutation."""

    @abstractmethod
    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterable[Table]:
        """Return the terms of the construction's f(i, j, x), before the common keys."""

    @abstractmethod
    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        """Return the construction as a product, before the common keys."""

    def _factors(self, z: Sequence[Place]) -> list[Factor]:
        """Return the code as a product, where `z` describes the digits of t."""
        if self.linear:
            z = [
                place._replace(coefficient=place.coefficient + coefficient)
                for place, coefficient in zip(z, self.linear)
            ]
        first, *rest = self._own_factors(self._permuted(z))
        rotated = [tap._replace(phase=tap.phase + self.constant) for tap in first]
        return [rotated, *rest]

    def _terms(self, i: Table, j: Table, t: Sequence[Table]) -> tuple[Table, ...]:
        """Return the terms of f(i, j, t), where t is given by its digits."""
        own = self._formula(i, j, self._permuted(t))
        linear = [digit * coefficient for digit, coefficient in zip(t, self.linear)]
        constant = Table.of((), self.constant)
        return collect([*own, *linear, constant], self.q)

    def _permuted(self, digits: Sequence[T]) -> Sequence[T]:
        """Return the digits of t in the order in which the construction reads them."""
        return [digits[k] for k in self.permutation] if self.permutation else digits

    def _parts(self) -> Sequence["Code"]:
        """Return the codes that this one is made of."""
        return ()

    def _movable_stages(self) -> int:
        """Return the length of a permutation that moves whole stages, if the kind allows one."""
        return len(self.radices)

    @cached_property
    def _tables(self) -> tuple[Table, ...]:
        def digit_tables(index: str) -> list[Table]:
            return [Table.digit(digit) for digit in index_digits(self, index)]

        row = number(digit_tables("row"), prime_radices(self.size))
        col = number(digit_tables("col"), prime_radices(self.size))
        return self._terms(row, col, digit_tables("t"))


def code_tables(code: Code) -> tuple[Table, ...]:
    """Return the code as a sum of tables, mod q. Samples, formulas and generators all read this."""
    return code._tables


def code_factors(code: Code, hold: int = 1) -> list[Factor]:
    """Return the code as a product, where each chip lasts `hold` samples."""
    weights = itertools.accumulate(code.radices, operator.mul, initial=hold)
    return code._factors([Place(radix, weight) for radix, weight in zip(code.radices, weights)])


def index_digits(code: Code, of: str) -> tuple[Digit, ...]:
    """Return the digits of "row", "col" or "t", lowest first."""
    return digits_of(of, code.radices if of == "t" else prime_radices(code.size))


def member_tables(code: Code, row: int, col: int) -> list[Table]:
    """Return one member as a sum of tables over the digits of t."""
    known = split(integer(row, "row", 0, code.size - 1), index_digits(code, "row"))
    known |= split(integer(col, "col", 0, code.size - 1), index_digits(code, "col"))
    return [table.given(known) for table in code._tables]


def checked_window(start: int, count: int | None, length: int) -> tuple[int, int]:
    """Return the start and count of a window within `length`. No count means all the rest."""
    start = integer(start, "start", 0, length)
    if count is None:
        return start, length - start
    return start, integer(count, "count", 0, length - start)


def _check_fits(samples: int) -> None:
    if samples > MAX_SAMPLES:
        raise InputError(
            f"{samples:,} samples are past the limit of {MAX_SAMPLES:,} in one array; "
            "take windows with member(row, col, start, count)"
        )
