"""The kind `recursion`: Golay pairs as IEEE 802.11ad writes them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ..matrices import Matrix, as_matrix
from ..support import MAX_LENGTH_BITS, InputError, brief, integers, items
from ._code import Code
from ._common import CodeKeys, Integers, even_q, spec_kind, with_common_keys
from ._factors import Factor, Place
from ._staged import Staged
from ._tables import Table

T = TypeVar("T")
Weight = int | str
QUARTER_PHASES: dict[Weight, int] = {1: 0, "j": 1, -1: 2, "-j": 3}


@dataclass(frozen=True, kw_only=True)
class Recursion(Staged):
    """Step k is a stage whose index is the bit of t worth D_k, with matrix [[w, w], [1, -1]]."""

    kind = "recursion"
    delays: tuple[int, ...]
    weights: tuple[Weight, ...]
    reverse: bool = False

    def _matrices(self) -> Sequence[Matrix]:
        phases = [QUARTER_PHASES[weight] * self.q // 4 for weight in self.weights]
        matrices = [((w, w), (0, self.q // 2)) for w in (0, *phases)]
        if not self.reverse:
            return matrices
        # Reversing time flips each bit of t, and so every index but the row and the col.
        flipped = np.array(matrices)
        flipped[1:] = flipped[1:, ::-1, :]
        flipped[:-1] = flipped[:-1, :, ::-1]
        return [as_matrix(matrix) for matrix in flipped]

    def _path(self) -> Sequence[int]:
        return self._by_step(super()._path())

    def _formula(self, i: Table, j: Table, x: Sequence[Table]) -> Iterator[Table]:
        return super()._formula(i, j, self._by_step(x))

    def _own_factors(self, z: Sequence[Place]) -> list[Factor]:
        return super()._own_factors(self._by_step(z))

    def _by_step(self, bits: Sequence[T]) -> list[T]:
        """Return the bit of t that each step reads: bit k for a delay of 2^k."""
        return [bits[delay.bit_length() - 1] for delay in self.delays]


class _Keys(CodeKeys):
    delays: list[int]
    weights: list[int | str]
    reverse: bool = False


@spec_kind(_Keys)
def recursion(
    q: int,
    delays: Iterable[int],
    weights: Iterable[Weight | complex],
    reverse: bool = False,
    *,
    permutation: Integers = None,
    linear: Integers = None,
    constant: int = 0,
) -> Code:
    """Return a Golay pair as IEEE 802.11ad defines it, with its mate as row 1.

    Each step turns A(n) into w A(n) + B(n - D), and B(n) into w A(n) - B(n - D).

    Parameters
    ----------
    q
        The number of phases. It must be even, and a multiple of 4 for the weights j and -j.
    delays
        D for each step: 1, 2, 4 and so on, in any order.
    weights
        w for each step: 1, -1, "j" or "-j".
    reverse
        Whether to reverse time, as the standard does.
    permutation
        Entry k is the digit of t that the construction's digit k reads.
    linear
        One coefficient for each digit of t. Each digit times its coefficient adds to the phase.
    constant
        A phase that is added to every sample.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.recursion(q=2, delays=[2, 1], weights=[-1, 1]).samples()[0]
    array([[-1, -1,  1, -1],
           [-1,  1,  1,  1]])
    """
    q = even_q(q, "recursion")
    delays = integers(delays, "delays")
    if len(delays) > MAX_LENGTH_BITS:
        raise InputError(
            f"it has {len(delays)} entries; give {MAX_LENGTH_BITS} or fewer, "
            f"since the length is limited to 2^{MAX_LENGTH_BITS}",
            "delays",
        )
    powers = [1 << k for k in range(len(delays))]
    if sorted(delays) != powers:
        raise InputError(
            f"{brief(list(delays))} must hold each of {brief(powers)} once, in any order", "delays"
        )
    given = items(weights, "weights")
    if len(given) != len(delays):
        raise InputError(
            f"{brief(given)} has {len(given)} entries; give {len(delays)}, one for each delay",
            "weights",
        )
    checked = tuple(_weight(weight, q, f"weights[{k}]") for k, weight in enumerate(given))
    code = Recursion(q=q, delays=delays, weights=checked, reverse=bool(reverse))
    return with_common_keys(code, "delays", permutation, linear, constant)


def _weight(value: Any, q: int, key: str) -> Weight:
    """Return a weight as a spec file spells it."""
    spellings: dict[Any, Weight] = {1j: "j", -1j: "-j", **{w: w for w in QUARTER_PHASES}}
    if not np.isscalar(value) or value not in spellings:
        raise InputError(f'{brief(value)} is not a weight; use 1, -1, "j" or "-j"', key)
    if QUARTER_PHASES[spellings[value]] * q % 4:
        raise InputError(f"{value!r} is no phase for q = {q}; make q a multiple of 4", key)
    return spellings[value]
