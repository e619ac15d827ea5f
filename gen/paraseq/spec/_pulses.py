"""The `[pulses]` table: a row's members in turn, with listening time between."""

from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray

from ..codes import Code
from ..support import MAX_PERIOD, MAX_PULSES, InputError, Keys, Section, inside, validated
from ._keys import About, check_limits


class Pulses(Section):
    """A burst of pulses, each of which is one member followed by listening time.

    Parameters
    ----------
    period : int
        Samples from the start of one pulse to the start of the next.
    count : int
        Pulses in a burst. The sidelobes cancel only for a multiple of N.
    order : {"cyclic", "thue-morse"}
        Which col each pulse plays. For a pair, "cyclic" plays A B A B, and "thue-morse" A B B A.

    Examples
    --------
    >>> import paraseq
    >>> pulses = paraseq.Pulses(period=100, count=4, order="thue-morse")
    >>> paraseq.Spec(paraseq.golay(q=2, m=4), pulses=pulses).frame_length
    400
    """

    period: Annotated[
        int,
        About(
            "Samples from the start of one pulse to the start of the next.",
            limits=(1, MAX_PERIOD),
            details="At least the pulse's `hold` x L samples, and a multiple of `lanes`.",
        ),
    ]
    count: Annotated[
        int,
        About(
            "Pulses in a burst. The sidelobes cancel only for a multiple of N.",
            limits=(1, MAX_PULSES),
        ),
    ]
    order: Annotated[
        Literal["cyclic", "thue-morse"],
        About(
            "Which col each pulse plays.",
            details="""
            | value | pulse p plays col | for a pair |
            |---|---|---|
            | `"cyclic"` | p mod N | A B A B A B A B |
            | `"thue-morse"` | the sum of p's digits in base N, mod N | A B B A B A A B |
            """,
        ),
    ] = "cyclic"


def pulses_with(pulses: Pulses | None, keys: Keys) -> Pulses:
    """Return the pulses with these keys changed. If there are none, make them from the keys."""
    if pulses:
        keys = pulses.model_dump() | keys
    missing_flags = [f"--{key}" for key in ("period", "count") if key not in keys]
    if missing_flags:
        raise InputError(
            f"the spec has no [pulses], so give {' and '.join(missing_flags)} too", "pulses"
        )
    with inside("pulses"):
        return validated(Pulses, keys)


def pulse_cols(pulses: Pulses, size: int) -> NDArray[np.int64]:
    """Return the col that each pulse of a burst plays, for a code of size N."""
    numbers = np.arange(pulses.count)
    if pulses.order == "cyclic" or size == 1:
        return numbers % size
    digit_sums = np.zeros_like(numbers)
    while numbers.any():
        digit_sums += numbers % size
        numbers //= size
    return digit_sums % size


def is_in_range(pulses: Pulses) -> bool:
    """Return whether the period and the count are within their limits."""
    return 0 < pulses.period <= MAX_PERIOD and 0 < pulses.count <= MAX_PULSES


def check_pulses(pulses: Pulses, code: Code, hold: int, lanes: int) -> None:
    """Refuse pulses that overlap, or that do not each start on a beat."""
    with inside("pulses"):
        check_limits(pulses)
        if pulses.period < hold * code.length:
            raise InputError(
                f"{pulses.period:,} is shorter than the pulse, which is hold x L = "
                f"{hold * code.length:,} samples; raise it, or lower core.hold",
                "period",
            )
        if remainder := pulses.period % lanes:
            raise InputError(
                f"{pulses.period:,} is no multiple of core.lanes = {lanes}, and each pulse must "
                f"start on a beat; use one such as {pulses.period - remainder + lanes:,}",
                "period",
            )
