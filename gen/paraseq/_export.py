"""Writing members to files, a chunk at a time, so that memory does not grow with the length."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ._code import checked_window
from ._errors import InputError, integer
from ._evaluate import Phases, phase_type
from ._spec import Spec

_CHUNK = 1 << 18


@dataclass(frozen=True)
class Selection:
    """A window of some members, row-major; or of the schedule's waveform."""

    spec: Spec
    members: tuple[tuple[int, int] | None, ...]  # None stands for the waveform
    shape: tuple[int, ...]  # an axis for row and for col unless one was chosen, then t
    start: int
    progress: Callable[[int], None]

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
                yield self.spec.code.member(*member, start, count)
            self.progress(count)


def select(
    spec: Spec,
    row: int | None = None,
    col: int | None = None,
    start: int = 0,
    count: int | None = None,
    progress: Callable[[int], None] = lambda samples: None,
) -> Selection:
    """With a schedule this is its waveform, unless a row or a col is chosen."""
    waveform = bool(spec.schedule) and row is None and col is None
    start, count = checked_window(start, count, spec.frame_length if waveform else spec.code.length)
    if not count:
        raise InputError("the window is empty; lower --start, or raise --count")
    if waveform:
        return Selection(spec, (None,), (count,), start, progress)
    size = spec.code.size
    rows = range(size) if row is None else [integer(row, "row", 0, size - 1)]
    cols = range(size) if col is None else [integer(col, "col", 0, size - 1)]
    shape = (*(size for index in (row, col) if index is None), count)
    return Selection(spec, tuple(itertools.product(rows, cols)), shape, start, progress)


def write_csv(selection: Selection, file: BinaryIO) -> None:
    cells = np.array([b",%d" % phase for phase in range(selection.spec.code.q)])
    for member in selection.members:
        for k, chunk in enumerate(selection.chunks(member)):
            file.write(cells[chunk].tobytes().replace(b"\0", b"")[k == 0 :])
        file.write(b"\n")


def write_npy(selection: Selection, file: BinaryIO) -> None:
    descr = np.dtype(phase_type(selection.spec.code.q)).str
    header = {"descr": descr, "fortran_order": False, "shape": selection.shape}
    np.lib.format.write_array_header_1_0(file, header)
    for member in selection.members:
        for chunk in selection.chunks(member):
            file.write(chunk.tobytes())


WRITERS = {".csv": write_csv, ".npy": write_npy}
