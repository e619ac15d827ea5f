"""Samples to write, served a chunk at a time, so that memory does not grow with the length."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from ..codes import checked_window
from ..spec import Spec, angles_of, has_plain_chips, member_phases, table_spec, waveform_length
from ..support import InputError, integer

_CHUNK = 1 << 18


@dataclass(frozen=True)
class Selection:
    """The samples that a writer is given: a window of some members, or of the waveform."""

    spec: Spec  # as `table_spec` gives it
    members: tuple[tuple[int, int] | None, ...]  # (row, col), row-major; None is the waveform
    shape: tuple[int, ...]  # an axis for row and for col unless one was chosen, then t
    start: int
    iq_bits: int | None = None  # None for phases, and for a pulser
    progress: Callable[[int], None] = lambda samples: None

    @property
    def samples(self) -> int:
        return math.prod(self.shape)

    @property
    def output(self) -> str:
        """What each sample is written as: "phase" for plain chips with no `iq_bits`."""
        if has_plain_chips(self.spec) and not self.iq_bits:
            return "phase"
        return self.spec.core.output

    def chunks(self, member: tuple[int, int] | None) -> Iterator[NDArray[Any]]:
        """Yield one member's samples as angles, which with no carrier are its phases."""
        end = self.start + self.shape[-1]
        for start in range(self.start, end, _CHUNK):
            count = min(_CHUNK, end - start)
            if member is None:
                phases = self.spec.waveform(start, count)
            else:
                phases = member_phases(self.spec, *member, start, count)
            yield angles_of(self.spec, phases, start) if self.spec.core.cycles else phases
            self.progress(count)

    def all_chunks(self) -> Iterator[NDArray[Any]]:
        """Yield the chunks of every member in turn."""
        return itertools.chain.from_iterable(map(self.chunks, self.members))


def select(
    spec: Spec,
    row: int | None = None,
    col: int | None = None,
    start: int = 0,
    count: int | None = None,
) -> Selection:
    """Return the samples of a spec that are to be written.

    Parameters
    ----------
    spec
        If it has a schedule, and neither `row` nor `col` is given, its waveform is selected.
    row, col
        The members to select. None selects all.
    start, count
        The window of samples in each. With no `count` it runs to the end.
    """
    spec = table_spec(spec)
    has_iq = not has_plain_chips(spec) and spec.core.output != "pulser"
    iq_bits = spec.core.iq_bits if has_iq else None
    is_waveform = bool(spec.schedule) and row is None and col is None
    length = waveform_length(spec) if is_waveform else spec.core.hold * spec.code.length
    start, count = checked_window(start, count, length)
    if not count:
        raise InputError("the window is empty; lower --start, or raise --count")
    if is_waveform:
        return Selection(spec, (None,), (count,), start, iq_bits)
    size = spec.code.size
    rows = range(size) if row is None else [integer(row, "row", 0, size - 1)]
    cols = range(size) if col is None else [integer(col, "col", 0, size - 1)]
    open_axes = [size for index in (row, col) if index is None]
    shape = (*open_axes, count)
    return Selection(spec, tuple(itertools.product(rows, cols)), shape, start, iq_bits)
