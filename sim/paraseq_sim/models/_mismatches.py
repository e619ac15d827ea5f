"""The usual ways to get a sequence nearly right."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Segment, Spec

_LONGEST = 1 << 14  # samples that are compared
_FARTHEST = 64  # clocks


def mismatches(
    spec: Spec, row: int, col: int, got: NDArray[Any], latency: int | None = None
) -> str:
    """A clause that names each convention mismatch that explains `got`; empty if none does.

    `got` holds phases from the frame's start on, with -1 for what is none. `latency` is given for
    a core whose output is counted off by clocks.
    """
    q, lanes = spec.code.q, spec.core.lanes
    got = got[: min(spec.frame_length, _LONGEST // lanes * lanes)].astype(int)
    if len(got) < min(spec.frame_length, 8):
        return ""
    fits: list[list[str]] = [[], []]
    for name, seen, want in _candidates(spec, row, col, got, latency):
        turns = np.unique((seen - want) % q)
        if len(turns) == 1 and seen.min() >= 0:
            turn = "negated" if 2 * turns[0] == q else f"rotated by the phase {turns[0]}"
            words = [word for word in (name, turn * bool(turns[0])) if word]
            if not words and spec.core.output == "iq":
                words = ["the right phases at another amplitude, or rounded otherwise"]
            if words:
                fits[len(words) - 1].append(" and ".join(words))
    found = (fits[0] or fits[1])[:4]
    return f". The output fits: {'; or '.join(found)}" if found else ""


def _candidates(
    spec: Spec, row: int, col: int, got: NDArray[Any], latency: int | None
) -> Iterator[tuple[str, NDArray[Any], NDArray[Any]]]:
    code, lanes, n = spec.code, spec.core.lanes, len(got)
    played = spec if spec.schedule else Spec(code, schedule=[Segment(row=row, col=col)])
    want = played.waveform(0, n).astype(int)
    yield "", got, want
    yield "time reversed", got, played.waveform(spec.frame_length - n, n)[::-1]
    if (2 * want % code.q).any():
        yield "conjugated", got, -want
    if code.q % 4 == 0 and spec.core.output == "iq":
        yield "I and Q swapped", got, code.q // 4 - want
    if lanes > 1:
        yield "lanes swapped, the latest lowest", got, want.reshape(-1, lanes)[:, ::-1].ravel()
    for other in () if spec.schedule else itertools.product(range(code.size), repeat=2):
        if other != (row, col):
            yield f"member {other}", got, code.member(other[0], other[1], 0, n)
    # A short overlap would fit by chance.
    for clocks in range(1, min(_FARTHEST, (n - max(n // 2, 8)) // lanes) + 1):
        k, unit = clocks * lanes, f"{clocks} clock{'s' * (clocks > 1)}"
        for word, more, seen, part in (
            ("late", clocks, got[k:], want[:-k]),
            ("early", -clocks, got[:-k], want[k:]),
        ):
            known = latency is not None and latency + more >= 0
            flag = f" (--latency {(latency or 0) + more})" * known
            yield f"{unit} {word}{flag}", seen, part
