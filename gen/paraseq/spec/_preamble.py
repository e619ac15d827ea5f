"""A spec's schedule as the preamble that a correlator or a detector matches."""

from typing import TYPE_CHECKING

from ..dsp import Preamble, SentMember
from ..support import MAX_SPAN, InputError
from ._core import Core

if TYPE_CHECKING:
    from ._spec import Spec


def preamble_of(spec: "Spec") -> Preamble:
    """The schedule's members. With no schedule, the members of the core's row in turn."""
    code = spec.code
    if spec.schedule:
        members = [
            SentMember(segment.col, segment.phase % code.q, segment.guard)
            for segment in spec.schedule
            for _ in range(segment.repeat)
        ]
    else:
        members = [SentMember(col, phase=0, is_guard=False) for col in range(code.size)]
    return Preamble(code, spec.core.row, spec.core.hold, tuple(members))


def response_bits(spec: "Spec") -> int:
    """The bits of I, and of Q, in the sum over a preamble.

    With 32-bit inputs and 2^20 samples that is 53, which a double still holds exactly.
    """
    return spec.core.input_bits + (preamble_of(spec).gain - 1).bit_length() + 1


def with_the_schedules_row(core: Core, spec: "Spec") -> Core:
    """The options, with the schedule's row if they name none."""
    if spec.schedule and "row" not in core.model_fields_set:
        return core.model_copy(update={"row": spec.schedule[0].row})
    return core


def check_preamble(core: Core, spec: "Spec") -> None:
    """Refuse a schedule that one filter cannot match."""
    rows = sorted({segment.row for segment in spec.schedule})
    if len(rows) > 1:
        raise InputError(
            f"a {core.kind} matches the members of one row, and the schedule plays rows "
            f"{rows[0]} and {rows[1]}; give all its entries the same row",
            "kind",
        )
    if rows and core.row != rows[0]:
        raise InputError(
            f"{core.row} is not the schedule's row, which is {rows[0]}; remove it", "row"
        )
    preamble = preamble_of(spec)
    if not preamble.summed:
        raise InputError(
            f"every entry of the schedule is a guard, so a {core.kind} has nothing to sum; "
            "remove guard = true from one",
            "kind",
        )
    if preamble.length > MAX_SPAN:
        raise InputError(
            f"{len(preamble.members):,} members of {preamble.member_length:,} samples are past "
            f"a {core.kind}'s limit of {MAX_SPAN:,} samples; use fewer, or a shorter code or hold",
            "kind",
        )
