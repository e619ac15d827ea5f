"""The options of a correlator, and the checks that every core with a matched filter shares."""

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
    """Filters a stream of samples with the matched filter of one row, or of a schedule."""

    own_keys = (
        "lanes",
        "row",
        "input",
        "input_bits",
        "scaling",
        "hold",
        "cycles",
        "programmable",
        "target",
    )
    _takes_pulses = False

    def completed(self, spec: "Spec") -> Core:
        return with_the_schedules_row(self, spec)

    def check(self, spec: "Spec") -> None:
        self._check_shared_keys()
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
            f"a programmable correlator matches only pairs, and this code has N = {code.size}; "
            "remove the key, or use a pair"
        )
    stages_of(code, "a programmable correlator")  # it refuses a code that has no stages
    if code.length == 1:
        raise InputError("a code of length 1 has no stage to set; remove the key")


def check_filter(core: Core, code: Code) -> None:
    """Refuse a code whose matched filter would need multipliers, or would be too large."""
    if code.q not in (2, 4):
        raise InputError(
            f"a {core.kind} needs q = 2 or 4, since q = {code.q} would take multipliers; "
            "paraseq.correlate serves any q in numpy"
        )
    if code.length > MAX_CORRELATOR:
        raise InputError(
            f"a {core.kind} stores L samples, and L = {code.length:,} is past the limit of "
            f"{MAX_CORRELATOR:,}; use a shorter code"
        )
    if core.hold * code.length > MAX_SPAN:
        raise InputError(
            f"a {core.kind} stores hold x L = {core.hold * code.length:,} samples, past the limit "
            f"of {MAX_SPAN:,}; lower it, or use a shorter code",
            "hold",
        )
    taps = sum(len(factor) for factor in code_factors(code))
    if taps > MAX_TAPS:
        raise InputError(
            f"the code's filter has {taps:,} taps, past the limit of {MAX_TAPS:,}; "
            "give the code as a construction, and not as a table"
        )
    integer(core.lanes, "lanes", 1, _MOST_LANES)


def check_whole_beats(values: int, key: str, lanes: int, least: int) -> None:
    """Refuse a number of values that ends in mid-beat. The message suggests `least` or more."""
    if values % lanes:
        raise InputError(
            f"{values:,} is not a multiple of lanes = {lanes}; use one such as "
            f"{max(values - values % lanes, least):,}",
            key,
        )
