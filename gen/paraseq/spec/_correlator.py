"""The options of `kind = "correlator"`."""

from typing import TYPE_CHECKING

from ..codes import Code, code_factors, stages_of
from ..dsp import check_halving
from ..support import MAX_CORRELATOR, MAX_SPAN, MAX_TAPS, InputError, inside, integer
from ._core import Core
from ._preamble import check_preamble, with_the_schedules_row

if TYPE_CHECKING:
    from ._spec import Spec

_MOST_LANES = 16


class CorrelatorOptions(Core):
    own_keys = (
        *("lanes", "row", "input", "input_bits", "scaling", "hold", "cycles"),
        *("programmable", "target"),
    )
    _takes_pulses = False

    def completed(self, spec: "Spec") -> Core:
        return with_the_schedules_row(self, spec)

    def check(self, spec: "Spec") -> None:
        self._check_cycles()
        check_filter(self, spec.code)
        integer(self.row, "row", 0, spec.code.size - 1)
        if spec.schedule:
            self._check_schedule(spec)
        if self.scaling == "halve":
            check_halving(spec.code)
        if self.programmable:
            with inside("programmable"):
                _check_programmable(spec.code)

    def _check_schedule(self, spec: "Spec") -> None:
        if self.scaling == "halve":
            raise InputError(
                "'halve' does not go with a schedule, whose sum is exact; use 'full'", "scaling"
            )
        if self.programmable:
            raise InputError("true does not go with a schedule; remove one", "programmable")
        check_preamble(self, spec)


def _check_programmable(code: Code) -> None:
    if code.size != 2:
        raise InputError(
            f"a programmable correlator matches pairs, whose stages differ only in a weight, and "
            f"this code has N = {code.size}; remove it"
        )
    stages_of(code, "a programmable correlator")
    if code.length == 1:
        raise InputError("a code of length 1 has no stage to set; remove it")


def check_filter(core: Core, code: Code) -> None:
    if code.q not in (2, 4):
        raise InputError(
            f"a {core.kind} needs q = 2 or 4, since q = {code.q} would take multipliers; "
            "paraseq.correlate serves any q in numpy"
        )
    if code.length > MAX_CORRELATOR:
        raise InputError(
            f"a {core.kind} stores L samples, and L = {code.length:,} is past the limit of "
            f"{MAX_CORRELATOR:,}"
        )
    if core.hold * code.length > MAX_SPAN:
        raise InputError(f"hold x L is past the limit of {MAX_SPAN:,} stored samples", "hold")
    if (taps := sum(map(len, code_factors(code)))) > MAX_TAPS:
        raise InputError(
            f"its filter has {taps:,} taps, past the limit of {MAX_TAPS:,}; "
            "give the code as a construction, and not as a table"
        )
    integer(core.lanes, "lanes", 1, _MOST_LANES)
    integer(core.input_bits, "input_bits", 2, 32)
