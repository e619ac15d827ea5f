"""Reading the captures of the command `detect`, as `compare --analog` does."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..files import Wanted, read_capture
from ..formats import ReadOptions
from ..spec import Spec, table_spec


class Recording(NamedTuple):
    """One unbroken run of samples. A file may hold several, as rows or as arrays."""

    file: str
    number: int  # among those of its file, from 0
    samples: NDArray[Any]


def read_recordings(
    spec: Spec, files: Sequence[Path], options: ReadOptions
) -> tuple[list[Recording], str]:
    """Return the recordings in the files, and a description of how they were read."""
    hold = options.hold or spec.core.hold
    sent = table_spec(spec, output="phase", hold=hold)
    length = sent.frame_length * (1 if spec.schedule else spec.code.size)
    wanted = Wanted(sent, spec.core.lanes, length, table=length, analog=True, whole=False)
    capture = read_capture(files, replace(options, hold=hold, whole_recording=True), wanted)
    recordings = []
    counts: Counter[str] = Counter()
    for file, samples in zip(capture.files, capture.sequences):
        recordings.append(Recording(file, counts[file], samples))
        counts[file] += 1
    return recordings, capture.how
