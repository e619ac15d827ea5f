"""The options of `kind = "generator"`."""

import itertools
import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..support import MAX_LANES, InputError, brief, integer
from ._core import Core

if TYPE_CHECKING:
    from ._spec import Spec


class GeneratorOptions(Core):
    own_keys = ("lanes", "output", "iq_bits", "payload")

    def check(self, spec: "Spec") -> None:
        if spec.schedule and self.payload:
            raise InputError("true does not go with a schedule; remove one", "payload")
        integer(self.iq_bits, "iq_bits", 2, 32)
        check_lanes(self.lanes, spec.code.radices)


def check_lanes(lanes: int, radices: Sequence[int]) -> None:
    places = itertools.accumulate(radices, operator.mul, initial=1)
    allowed = [place for place in places if place <= MAX_LANES]
    if lanes not in allowed:
        fault = f"is past the limit of {MAX_LANES}"
        if lanes <= MAX_LANES:
            fault = "is no product of the lowest digits' radices"
        raise InputError(
            f"{brief(lanes)} {fault}; use one of {', '.join(map(str, allowed))}", "lanes"
        )
