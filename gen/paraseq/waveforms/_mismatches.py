"""Convention mismatches: the usual ways to get a sequence nearly right."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..spec import Spec, burst_of, frame_phases

_LONGEST = 1 << 14  # samples that are compared
_MOST_NAMED = 4

# Takes the phases that are expected, and returns those that were seen, with -1 for no phase.
Observe = Callable[[NDArray[Any]], NDArray[Any]]


class Variant(NamedTuple):
    """A waveform under one convention mismatch. The right waveform has the name ""."""

    name: str
    phases: NDArray[Any]  # of the frame's start; -1 for silence


def variants(spec: Spec, row: int, col: int, count: int, iq: bool) -> Iterator[Variant]:
    """Yield a frame's first `count` samples: as they should be, and then under each mismatch.

    `iq` is whether the output is I and Q, and not phases.
    """
    q = spec.code.q
    length = spec.frame_length
    lanes = spec.core.lanes
    count = min(count, length, _LONGEST // lanes * lanes)
    want = frame_phases(spec, row, col, 0, count)

    def with_silence(phases: NDArray[Any]) -> NDArray[Any]:
        return np.where(want < 0, -1, phases % q)

    yield Variant("", want)
    yield Variant("time reversed", frame_phases(spec, row, col, length - count, count)[::-1])
    conjugated = with_silence(-want)
    if (conjugated != want).any():
        yield Variant("conjugated", conjugated)
        if q % 4 == 0 and iq:
            yield Variant("I and Q swapped", with_silence(q // 4 - want))
    if lanes > 1 and count % lanes == 0:
        yield Variant("lanes swapped, the latest lowest", _reversed_in_words(want, lanes))
    for size in (8, 16, 32, 64, 4):
        if size != lanes and size < length and count % size == 0:
            name = f"bit order reversed within each word of {size} chips"
            yield Variant(name, _reversed_in_words(want, size))
    if count == length and _has_bits_to_reverse(length):
        yield Variant("bit order of the index reversed", want[_bit_reversal(length)])
    if not iq and _has_bits_to_reverse(q):
        yield Variant("bit order of each phase reversed", with_silence(_bit_reversal(q)[want]))
    if not spec.schedule:
        yield from _other_members(spec, row, col, count)


def _other_members(spec: Spec, own_row: int, own_col: int, count: int) -> Iterator[Variant]:
    is_a_burst = bool(burst_of(spec))
    cols = 1 if is_a_burst else spec.code.size  # a burst plays a whole row
    for row, col in np.ndindex(spec.code.size, cols):
        if (row, col) != (own_row, own_col):
            name = f"row {row}" if is_a_burst else f"member {(row, col)}"
            yield Variant(name, frame_phases(spec, row, col, 0, count))


def _reversed_in_words(phases: NDArray[Any], word_size: int) -> NDArray[Any]:
    return phases.reshape(-1, word_size)[:, ::-1].ravel()


def _has_bits_to_reverse(size: int) -> bool:
    return size > 2 and size.bit_count() == 1


def _bit_reversal(size: int) -> NDArray[Any]:
    """Return each number below `size`, a power of two, with its bits in reverse order."""
    bits = size.bit_length() - 1
    return np.arange(size).reshape([2] * bits).T.ravel()  # one axis a bit, and the axes reversed


def mismatches(
    candidates: Iterable[Variant], observe: Observe, q: int, same: str = ""
) -> list[str]:
    """Name the variants that were seen, each perhaps rotated in phase. The simplest ones win.

    `same` is the name to give if what was seen is the right waveform.
    """
    by_complexity: dict[int, list[str]] = defaultdict(list)
    for name, want in candidates:
        rotation = _rotation(observe(want), want, q)
        if rotation is None:
            continue
        parts = [name] if name else []
        if 2 * rotation == q:
            parts.append("negated")
        elif rotation:
            parts.append(f"rotated by the phase {rotation}")
        if not parts and same:
            parts.append(same)
        if parts:
            by_complexity[len(parts)].append(" and ".join(parts))
    if not by_complexity:
        return []
    return by_complexity[min(by_complexity)][:_MOST_NAMED]


def _rotation(seen: NDArray[Any], want: NDArray[Any], q: int) -> int | None:
    """Return the phase by which every chip of `seen` is ahead of `want`, or None."""
    is_a_chip = want >= 0
    if len(seen) != len(want) or (seen[is_a_chip] < 0).any():
        return None
    rotations = np.unique((seen[is_a_chip].astype(int) - want[is_a_chip]) % q)
    return int(rotations[0]) if len(rotations) == 1 else None


def nearest_phases(samples: NDArray[Any], q: int) -> NDArray[np.int16]:
    """Return the phase that each sample is nearest to, or -1 where it is zero."""
    steps = np.rint(np.angle(samples) * q / (2 * np.pi)).astype(np.int16) % q
    return np.where(samples != 0, steps, -1).astype(np.int16)


def points_of(phases: NDArray[Any], q: int) -> NDArray[np.complex128]:
    """Return the point on the unit circle for each phase, and 0 for -1."""
    points = np.append(np.exp(2j * np.pi * np.arange(q) / q), 0)  # index -1 is the last
    return np.asarray(points[phases])
