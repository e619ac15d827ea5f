"""The options of `kind = "correlator"`."""

from typing import TYPE_CHECKING

from ..codes import stages_of
from ..dsp import check_halving
from ..support import MAX_CORRELATOR, InputError, integer
from ._core import Core

if TYPE_CHECKING:
    from ._spec import Spec

_MOST_LANES = 16


class CorrelatorOptions(Core):
    own_keys = ("lanes", "row", "input", "input_bits", "scaling")

    def check(self, spec: "Spec") -> None:
        code = spec.code
        self._refuse_schedule(spec)
        stages_of(code, "a correlator")
        if code.q not in (2, 4):
            raise InputError(
                f"a correlator needs q = 2 or 4, since q = {code.q} would take multipliers; "
                "paraseq.correlate serves any q in numpy"
            )
        if code.length > MAX_CORRELATOR:
            raise InputError(
                f"a correlator stores L samples, and L = {code.length:,} is past the limit of "
                f"{MAX_CORRELATOR:,}"
            )
        integer(self.row, "row", 0, code.size - 1)
        integer(self.lanes, "lanes", 1, _MOST_LANES)
        integer(self.input_bits, "input_bits", 2, 32)
        if self.scaling == "halve":
            check_halving(code)
