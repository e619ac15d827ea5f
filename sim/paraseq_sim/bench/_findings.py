"""What can be wrong with a beat, and the comparison that finds it."""

from typing import Literal, NamedTuple

import numpy as np

from ..ports import UNKNOWN, Wiring
from ._expected import Expected
from ._player import Trace
from ._readings import Way

_MOST_VALUES = 1 << 19  # that are compared at once

Kind = Literal["rule", "value", "last", "user", "extra", "unenabled", "missing"]


class WrongBeat(NamedTuple):
    place: int  # among the beats that were looked at
    kind: Kind
    text: str


class Finding(NamedTuple):
    """The first thing that is wrong in a run."""

    kind: Kind
    clock: int  # since the reset
    beat: int
    text: str
    way: Way = Way()


class Wrong(Exception):
    """What the checker raises."""

    def __init__(self, finding: Finding) -> None:
        self.finding = finding


def first_wrong_beat(
    beats: Trace, first: int, expected: Expected, wiring: Wiring
) -> WrongBeat | None:
    """Compare beats with those that are expected from beat `first` on, a block at a time."""
    step = max(_MOST_VALUES // len(wiring.data.fields), 1)
    for at in range(0, beats.clocks, step):
        if wrong := _compare(beats.at(slice(at, at + step)), first + at, expected, wiring):
            return wrong._replace(place=at + wrong.place)
    return None


def _compare(beats: Trace, first: int, expected: Expected, wiring: Wiring) -> WrongBeat | None:
    want, lasts = expected.read(first, beats.clocks)
    got = wiring.data.decode(beats.data, beats.unknown if beats.unknown.any() else None)
    right_values = wiring.tolerance.accepts(want, got)
    warming_up = max(wiring.resetting.warm_up - first, 0)
    right_values[:warming_up] = True
    # A port that the design lacks is expected to show whatever it does.
    want_last = lasts.astype(np.uint8) if wiring.has("last") else beats.last
    want_user = expected.users(first, beats.clocks) if wiring.has("user") else beats.user
    right_flags = (beats.last == want_last) & (beats.user == want_user)
    if right_values.all() and right_flags.all():
        return None

    k = int((right_values.all(axis=(1, 2, 3)) & right_flags).argmin())
    beat = first + k
    if not right_values[k].all():
        lane, col, _ = np.argwhere(~right_values[k])[0]
        values = got[k, lane, col]
        came = "X or Z" if UNKNOWN in values else str(values.squeeze().tolist())
        wanted = wiring.tolerance.describe(want[k, lane, col])
        return WrongBeat(k, "value", expected.mismatch(beat, lane, col, wanted, came))
    if beats.last[k] != want_last[k]:
        name = "tlast" if wiring.has_own_ports else wiring.names["last"]
        text = f"expected {name} {want_last[k]}, got {beats.last[k]}"
        return WrongBeat(k, "last", f"{expected.where(beat)}: {text}")
    response, _, _ = expected.locate(beat)
    wanted = response.user_text(want_user[k])
    came = response.user_text(beats.user[k])
    return WrongBeat(k, "user", f"{expected.where(beat)}: expected tuser {wanted}, got {came}")
