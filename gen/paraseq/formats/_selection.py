"""Samples to write, served a chunk at a time, so that memory does not grow with the length."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..codes import Phases, checked_window
from ..spec import Spec, member_phases, waveform_length
from ..support import InputError, integer

_CHUNK = 1 << 18


@dataclass(frozen=True)
class Selection:
    """A window of some members, row-major; or of the schedule's waveform."""

    spec: Spec
    members: tuple[tuple[int, int] | None, ...]  # None stands for the waveform
    shape: tuple[int, ...]  # an axis for row and for col unless one was chosen, then t
    start: int
    iq_bits: int | None = None  # None for phases
    progress: Callable[[int], None] = lambda samples: None

    @property
    def samples(self) -> int:
        return math.prod(self.shape)

    def chunks(self, member: tuple[int, int] | None) -> Iterator[Phases]:
        end = self.start + self.shape[-1]
        for start in range(self.start, end, _CHUNK):
            count = min(_CHUNK, end - start)
            if member is None:
                yield self.spec.waveform(start, count)
            else:
                yield member_phases(self.spec, *member, start, count)
            self.progress(count)

    def all_chunks(self) -> Iterator[Phases]:
        return itertools.chain.from_iterable(map(self.chunks, self.members))


def select(
    spec: Spec,
    row: int | None = None,
    col: int | None = None,
    start: int = 0,
    count: int | None = None,
) -> Selection:
    """With a schedule this is its waveform, unless a row or a col is chosen."""
    waveform = bool(spec.schedule) and row is None and col is None
    length = waveform_length(spec) if waveform else spec.core.hold * spec.code.length
    start, count = checked_window(start, count, length)
    if not count:
        raise InputError("the window is empty; lower --start, or raise --count")
    if waveform:
        return Selection(spec, (None,), (count,), start)
    size = spec.code.size
    rows = range(size) if row is None else [integer(row, "row", 0, size - 1)]
    cols = range(size) if col is None else [integer(col, "col", 0, size - 1)]
    shape = (*(size for index in (row, col) if index is None), count)
    return Selection(spec, tuple(itertools.product(rows, cols)), shape, start)
