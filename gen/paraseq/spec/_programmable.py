"""The options of `kind = "programmable"`, and the codes that such a core can play."""

import itertools
import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..codes import Code, stages_of
from ..matrices import Matrix
from ..support import MAX_CONFIGURATION_BITS, MAX_LANES, InputError, brief, integer, prime_radices
from ._core import Core
from ._generator import check_lanes

if TYPE_CHECKING:
    from ._spec import Spec


class ProgrammableOptions(Core):
    own_keys = ("lanes", "output", "iq_bits", "marks", "target")

    def check(self, spec: "Spec") -> None:
        code = spec.code
        if spec.schedule:
            raise InputError("'programmable' does not go with a schedule; remove one", "kind")
        if spec.pulses:
            raise InputError("'programmable' does not go with [pulses]; remove one", "kind")
        integer(self.iq_bits, "iq_bits", 2, 32)
        if code.q > 2 and self.output in ("real", "pulser"):
            raise InputError(
                f"'{self.output}' has no Q, so q = {code.q} needs a carrier, and a programmable "
                "core has none; use 'iq'",
                "output",
            )
        radices = (movable_radix(code.size),) * len(movable_path(code))
        bits = len(programmable_matrices(code)) * code.size**2 * (code.q - 1).bit_length()
        if code.length == 1 or bits > MAX_CONFIGURATION_BITS:
            raise InputError(
                "a programmable core needs m of 1 or more, and matrices of "
                f"{MAX_CONFIGURATION_BITS:,} bits at most; this code has L = {code.length:,} and "
                f"{bits:,} bits"
            )
        places = itertools.accumulate(radices, operator.mul, initial=1)
        allowed = [place for place in places if place <= MAX_LANES]
        check_lanes(self.lanes, allowed, "is no product of the lowest digits' radices")


def programmable_matrices(code: Code) -> Sequence[Matrix]:
    return stages_of(code, "a programmable core").matrices


def movable_radix(size: int) -> int:
    """A programmable core permutes single bits if the size is a power of two, else whole stages."""
    return size if size & (size - 1) else 2


def movable_path(code: Code) -> list[int]:
    """The code's permutation, over digits of that radix."""
    path = list(stages_of(code, "a programmable core").path)
    n = len(prime_radices(movable_radix(code.size)))
    moved = [digit // n for digit in path[::n]]
    if path != [n * k + digit for k in moved for digit in range(n)]:
        raise InputError(
            f"a programmable core of size {code.size} moves whole stages, but the permutation "
            f"{brief(path)} splits them; give one entry a stage"
        )
    return moved
