"""The options of a programmable generator, and the codes that it can play."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..codes import Code, stages_of
from ..matrices import Matrix
from ..support import MAX_CONFIGURATION_BITS, MAX_LANES, InputError, brief, prime_radices
from ._core import Core
from ._generator import check_lanes, place_values

if TYPE_CHECKING:
    from ._spec import Spec


class ProgrammableOptions(Core):
    """Plays members of a code that is set through an AXI4-Lite port."""

    own_keys = ("lanes", "output", "iq_bits", "marks", "target")

    def check(self, spec: "Spec") -> None:
        code = spec.code
        if spec.schedule:
            raise InputError("'programmable' does not go with a schedule; remove one", "kind")
        if spec.pulses:
            raise InputError("'programmable' does not go with [pulses]; remove one", "kind")
        self._check_shared_keys()
        if code.q > 2 and self.output in ("real", "pulser"):
            raise InputError(
                f"'{self.output}' has no Q, so q = {code.q} needs a carrier, and a programmable "
                "core has none; use 'iq'",
                "output",
            )
        radix = movable_radix(code.size)
        digits = len(movable_path(code))
        _check_registers(code)
        allowed = [place for place in place_values([radix] * digits) if place <= MAX_LANES]
        problem = f"is not a power of {radix} that divides L = {code.length:,}"
        check_lanes(self.lanes, allowed, problem)


def _check_registers(code: Code) -> None:
    """Refuse a code that has nothing to set, or too much."""
    if code.length == 1:
        raise InputError(
            "a programmable core needs m of 1 or more, and this code has L = 1; use a longer code"
        )
    phase_bits = (code.q - 1).bit_length()
    bits = len(programmable_matrices(code)) * code.size**2 * phase_bits
    if bits > MAX_CONFIGURATION_BITS:
        raise InputError(
            f"a programmable core holds matrices of {MAX_CONFIGURATION_BITS:,} bits at most, and "
            f"this code's take {bits:,} bits; use a smaller N, q or m"
        )


def programmable_matrices(code: Code) -> Sequence[Matrix]:
    """Return the matrices of the code's stages, and refuse a code that has no stages."""
    return stages_of(code, "a programmable core").matrices


def movable_radix(size: int) -> int:
    """Return the radix of the digits that a programmable core can permute.

    It moves single bits if the size N is a power of two, and otherwise whole stages.
    """
    is_power_of_two = size.bit_count() == 1
    return 2 if is_power_of_two else size


def movable_path(code: Code) -> list[int]:
    """Return the code's permutation, over digits of the radix that `movable_radix` gives."""
    path = list(stages_of(code, "a programmable core").path)  # over digits of prime radix
    group = len(prime_radices(movable_radix(code.size)))  # so many of those move as one
    moved = [digit // group for digit in path[::group]]
    with_whole_groups = [group * place + offset for place in moved for offset in range(group)]
    if path != with_whole_groups:
        raise InputError(
            f"a programmable core of size {code.size} moves whole stages, but the permutation "
            f"{brief(path)} splits them; give one entry for each stage"
        )
    return moved
