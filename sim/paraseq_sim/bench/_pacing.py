"""The gaps and the stalls that slow a run down."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._rows import Rows

Lengths = NDArray[np.int64]


class Pacing(NamedTuple):
    """What slows a run down. A part that the design has no port for is left out."""

    gaps: Lengths | None = None  # clocks before each input, or before each enable of a generator
    stalls: Lengths | None = None  # clocks for which each beat is stalled
    ready: Rows | None = None  # in place of stalls: the sink's first rows
    early_gaps: Lengths | None = None  # a generator's, counted from its very first enable

    @property
    def has_stalls(self) -> bool:
        return self.stalls is not None or self.ready is not None

    def of_frame(self, number: int, enables: int, beats: int) -> "Pacing":
        """Return the pacing of one of several frames, each of so many enables and beats."""
        pacing = self
        if self.gaps is not None:
            pacing = pacing._replace(gaps=self.gaps[number * enables : (number + 1) * enables])
        if self.stalls is not None:
            pacing = pacing._replace(stalls=self.stalls[number * beats : (number + 1) * beats])
        return pacing


FULL_RATE = Pacing()
