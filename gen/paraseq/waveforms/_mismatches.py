"""Convention mismatches: the usual ways to get a sequence nearly right."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..spec import Spec, burst_of, frame_phases

_LONGEST = 1 << 14  # samples that are compared
_MOST_NAMED = 4

# What was seen where the given phases should be, with -1 for what is no phase.
Observe = Callable[[NDArray[Any]], NDArray[Any]]


class Variant(NamedTuple):
    name: str
    phases: NDArray[Any]  # of the frame's start; -1 for silence


def variants(spec: Spec, row: int, col: int, count: int, iq: bool) -> Iterator[Variant]:
    """The first `count` samples of the frame, as they should be and under each mismatch."""
    q, length, lanes = spec.code.q, spec.frame_length, spec.core.lanes
    count = min(count, length, _LONGEST // lanes * lanes)
    want = frame_phases(spec, row, col, 0, count)

    def mapped(phases: NDArray[Any]) -> NDArray[Any]:
        return np.where(want < 0, -1, phases % q)

    yield Variant("", want)
    yield Variant("time reversed", frame_phases(spec, row, col, length - count, count)[::-1])
    if (mapped(-want) != want).any():
        yield Variant("conjugated", mapped(-want))
        if q % 4 == 0 and iq:
            yield Variant("I and Q swapped", mapped(q // 4 - want))
    if lanes > 1 and count % lanes == 0:
        yield Variant("lanes swapped, the latest lowest", want.reshape(-1, lanes)[:, ::-1].ravel())
    for size in (8, 16, 32, 64, 4):
        if size != lanes and size < length and count % size == 0:
            swapped = want.reshape(-1, size)[:, ::-1].ravel()
            yield Variant(f"bit order reversed within each word of {size} chips", swapped)
    if count == length > 2 and length & (length - 1) == 0:
        order = np.arange(length).reshape([2] * (length.bit_length() - 1)).T.ravel()
        yield Variant("bit order of the index reversed", want[order])
    if q > 2 and q & (q - 1) == 0 and not iq:
        order = np.arange(q).reshape([2] * (q.bit_length() - 1)).T.ravel()
        yield Variant("bit order of each phase reversed", mapped(order[want]))
    for other in [] if spec.schedule else np.ndindex(spec.code.size, spec.code.size):
        if other != (row, col) and not (burst_of(spec) and other[1]):
            yield Variant(
                f"row {other[0]}" if burst_of(spec) else f"member {other}",
                frame_phases(spec, other[0], other[1], 0, count),
            )


def mismatches(
    candidates: Iterable[Variant], observe: Observe, q: int, same: str = ""
) -> list[str]:
    """The simplest descriptions of what was seen. `same` is the one for the right phases."""
    fits: dict[int, list[str]] = defaultdict(list)
    for name, want in candidates:
        seen, chips = observe(want), want >= 0
        if len(seen) != len(want) or (seen[chips] < 0).any():
            continue
        rotations = np.unique((seen[chips].astype(int) - want[chips]) % q).tolist()
        if len(rotations) == 1:
            words = [name] if name else []
            if rotation := rotations[0]:
                words.append("negated" if 2 * rotation == q else f"rotated by the phase {rotation}")
            if words := words or ([same] if same else []):
                fits[len(words)].append(" and ".join(words))
    return fits[min(fits)][:_MOST_NAMED] if fits else []


def nearest_phases(samples: NDArray[Any], q: int) -> NDArray[np.int16]:
    """The phase that each sample is nearest to, or -1 where it is zero."""
    steps = np.rint(np.angle(samples) * q / (2 * np.pi)).astype(np.int16) % q
    return np.where(samples != 0, steps, -1).astype(np.int16)


def points_of(phases: NDArray[Any], q: int) -> NDArray[np.complex128]:
    """The sample for each phase, and 0 for -1."""
    return np.asarray(np.append(np.exp(2j * np.pi * np.arange(q) / q), 0)[phases])
