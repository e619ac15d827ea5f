"""What the harness plays: rows that each hold some levels for a count of clocks or handshakes.

The source's rows drive the design's input, reset and start. The sink's rows drive its ready. Each
steps through its rows on its own, so that a stall can wait for the very beat that it is meant for.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..models import Words

# [row, byte]: a count of 4 bytes, the flags, and then the data, each with its highest byte first.
Rows = NDArray[np.uint8]

# The flags. The two bits below them hold one of `Counts`.
HIGH = 4  # the source's valid or enable, or the sink's ready
START = 8
RESET = 16

LONG = (1 << 31) - 1  # a count that does not run out


class Counts(IntEnum):
    """What a row's count counts."""

    CLOCKS = 0
    HANDSHAKES = 1  # clocks on which the design's ready is high; for the sink, its valid
    SOURCE = 2  # for the sink, clocks once the source has run out


def rows(count: ArrayLike, flags: ArrayLike, data: Words | None = None) -> Rows:
    """Return rows with these counts, flags and data. `data` has its lowest byte first."""
    counts, all_flags = np.broadcast_arrays(np.atleast_1d(count), flags)
    data = np.zeros((len(counts), 0), np.uint8) if data is None else data
    table = np.empty((len(data), 5 + data.shape[1]), np.uint8)
    table[:, :4] = counts.astype(">u4")[:, None].view(np.uint8)
    table[:, 4] = all_flags
    table[:, 5:] = data[:, ::-1]
    return table


def joined(*parts: Rows) -> Rows:
    return np.concatenate(parts)


def interleaved(first: Rows, second: Rows) -> Rows:
    return np.stack([first, second], axis=1).reshape(-1, first.shape[1])


def without_empty(table: Rows) -> Rows:
    """Return the rows whose count is not 0."""
    return np.asarray(table[table[:, :4].any(axis=1)])


def as_file(table: Rows, last: Rows) -> bytes:
    """Return rows as the harness reads them. Only `last` has a count of 0, which ends a file."""
    return without_empty(table).tobytes() + last.tobytes()


def wait(clocks: ArrayLike, ready: ArrayLike = True) -> Rows:
    """The sink holds its ready for some clocks, whatever the design does."""
    return rows(clocks, Counts.CLOCKS + HIGH * np.asarray(ready))


def take(beats: ArrayLike) -> Rows:
    """The sink's ready is high until so many beats have come."""
    return rows(beats, Counts.HANDSHAKES + HIGH)


def stall(clocks: ArrayLike) -> Rows:
    """The sink's ready is low until the next beat has been offered for so many clocks."""
    return rows(clocks, Counts.HANDSHAKES)


def take_until_sent(ready: bool = True) -> Rows:
    """The sink goes on until the design has taken the source's last input."""
    return rows(1, Counts.SOURCE + HIGH * ready)


def take_with_stalls(beats: int, stalls: NDArray[np.int64]) -> Rows:
    """Beat k is stalled for `stalls[k]` clocks."""
    stalled = np.flatnonzero(stalls[:beats])
    before = np.diff(stalled, prepend=0)
    pairs = interleaved(take(before), stall(stalls[stalled]))
    return joined(pairs, take(beats - int(before.sum())))
