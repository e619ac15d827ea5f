"""The kind `golay`: Golay pairs."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..matrices import Matrix, walsh
from ..support import MAX_LENGTH_BITS, InputError, brief, integer
from ._code import Code
from ._common import CodeKeys, Integers, even_q, spec_kind, with_common_keys
from ._factors import Factor, Place, Tap, digit_values
from ._kernel import table
from ._lengths import BINARY_PAIRS, QUATERNARY_PAIRS, Factoring, factoring, lengths_near
from ._staged import Staged
from ._tables import Table, lookup


@dataclass(frozen=True, kw_only=True)
class Golay(Staged):
    kind = "golay"
    m: int

    def _matrices(self) -> Sequence[Matrix]:
        return [walsh(self.q, 2)] * (self.m + 1)


@dataclass(frozen=True, kw_only=True)
class Turyn(Code):
    """Turyn's product, with kernels as Craigen, Holzmann and Kharaghani have them.

    A binary pair a, b of length n links two pieces, with s = a(x) xor b(x) and
    r = a(x) xor b(n - 1 - x):  f = left[i][r] + (q/2) a(x) + right[s][j].
    """

    kind = "golay"
    length: int = 1  # a key here, where other kinds work it out

    @property
    def size(self) -> int:
        return 2

    def _own_radices(self) -> tuple[int, ...]:
        return self._factoring.links + self._factoring.kernels

    @property
    def _factoring(self) -> Factoring:
        found = factoring(self.q, self.length)
        assert found
        return found

    def _pieces(self) -> Iterator[tuple[Code, slice]]:
        """Each with its digit, if it has one."""
        links, kernels = self._factoring
        yield from [(Golay(q=self.q, m=0), slice(0))] * (len(links) + 1 - len(kernels))
        for k, length in enumerate(kernels, len(links)):
            pair = [
                [int(phase) * self.q // 4 for phase in text] for text in QUATERNARY_PAIRS[length]
            ]
            yield table(self.q, pair=pair), slice(k, k + 1)

    def _links(self) -> Iterator[NDArray[Any]]:
        """r, s and the phase of a, for each value of the link's digit."""
        for length in self._factoring.links:
            a, b = np.array([list(map(int, text)) for text in BINARY_PAIRS[length]])
            yield np.array([a ^ b[::-1], a ^ b, a * self.q // 2])

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        links = [[lookup(row, digit) for row in link] for link, digit in zip(self._links(), x)]
        rows, cols = [i, *(s for _, s, _ in links)], [*(r for r, _, _ in links), j]
        for k, (piece, digits) in enumerate(self._pieces()):
            yield from piece._terms(rows[k], cols[k], x[digits])
            yield from (a for _, _, a in links[k : k + 1])

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        factors: list[Factor] = []
        for k, ((piece, digits), link) in enumerate(
            itertools.zip_longest(self._pieces(), self._links())
        ):
            factors += piece._factors(z[digits])
            if link is not None:
                taps = zip(link.T.tolist(), digit_values([z[k]]))
                factors.append([Tap(r, s, delay, a + phase) for (r, s, a), (delay, phase) in taps])
        return factors


class _Keys(CodeKeys):
    m: int | None = None
    length: int | None = None


@spec_kind(_Keys)
def golay(
    q: int,
    m: int | None = None,
    *,
    length: int | None = None,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """A Golay pair and its mate: of length 2^m (Construction 1), or of any known `length`."""
    q = even_q(q, "golay")
    if m is None and length is None:
        raise InputError("this key is missing; add it, or 'length'", "m")
    if length is not None:
        if m is not None:
            raise InputError("it stands in place of 'm'; remove one", "length")
        length = integer(length, "length", 1, 1 << MAX_LENGTH_BITS)
        if not factoring(q, length):
            nearest = " and ".join(map(str, lengths_near(q, length, 1)))
            other = "; a multiple of 4 as q has this length" if factoring(4, length) else ""
            raise InputError(
                f"no Golay pair of length {length} is known for q = {q}; the nearest are "
                f"{nearest}{other}",
                "length",
            )
        if length & (length - 1):
            code = Turyn(q=q, length=length)
            return with_common_keys(code, "length", permutation, linear, constant)
        m = length.bit_length() - 1
    m = integer(m, "m", 0)
    if m > MAX_LENGTH_BITS:
        raise InputError(
            f"{brief(m)} is past the limit: the length 2^m is at most 2^{MAX_LENGTH_BITS}; "
            f"use {MAX_LENGTH_BITS} or less",
            "m",
        )
    return with_common_keys(Golay(q=q, m=m), "m", permutation, linear, constant)
