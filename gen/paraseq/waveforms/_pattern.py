"""A waveform as chips at their times, whatever the sample rate of a capture."""

import functools
import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._mismatches import points_of


@dataclass(frozen=True)
class Pattern:
    """A waveform as a list of slots. A slot lasts one chip, and holds a chip or silence."""

    phases: NDArray[Any]  # of each slot; -1 for silence
    times: NDArray[np.float64]  # of each slot's start, in chips
    q: int
    cycles: int = 0  # of the carrier in each chip, which starts afresh with each pulse

    @classmethod
    def of(cls, phases: NDArray[Any], hold: int, q: int, cycles: int = 0) -> "Pattern":
        """Make a pattern from the phase of each sample, with -1 for silence."""
        # A silence need not last a whole number of chips, so each pulse starts its slots afresh.
        pulse_edges = np.flatnonzero(np.diff(phases >= 0)) + 1
        runs = itertools.pairwise([0, *pulse_edges, len(phases)])
        firsts = np.concatenate([np.arange(start, end - hold + 1, hold) for start, end in runs])
        return cls(phases[firsts], firsts / hold, q, cycles)

    @functools.cached_property
    def points(self) -> NDArray[np.complex128]:
        """Each slot's value at baseband, after mixing down with a free-running oscillator."""
        points = points_of(self.phases, self.q)
        if not self.cycles:
            return points
        return np.asarray(points * np.exp(-2j * np.pi * (self.cycles * self.times % 1)))

    @functools.cached_property
    def sounding(self) -> NDArray[np.bool_]:
        """Whether each slot holds a chip, and not silence."""
        return np.asarray(self.phases >= 0)

    @functools.cached_property
    def chips(self) -> int:
        """The number of slots that hold a chip."""
        return int(self.sounding.sum())

    @property
    def is_real(self) -> bool:
        """Whether all chips lie on one line through zero."""
        squares = self.points[self.sounding] ** 2
        return bool(abs(squares - squares[0]).max() < 1e-6)

    @property
    def span(self) -> float:
        """Its length in chips, silence included."""
        return float(self.times[-1]) + 1

    @property
    def spacing(self) -> float:
        """The least distance from a chip to another phase or to zero."""
        return min(2 * math.sin(math.pi / self.q), 1)

    def head(self, span: float) -> "Pattern":
        """Return the pattern up to the last chip that starts within `span` chips of the first."""
        chip_slots = np.flatnonzero(self.sounding)
        end_time = self.times[chip_slots[0]] + span
        count = chip_slots[self.times[chip_slots] < end_time][-1] + 1
        return Pattern(self.phases[:count], self.times[:count], self.q, self.cycles)

    def slots_at(self, count: int, rate: float) -> NDArray[np.intp]:
        """Return the slot in which each of the first `count` samples lies."""
        return np.searchsorted(self.times * rate, np.arange(count) + 0.5) - 1

    def template(self, rate: float) -> NDArray[np.complex128]:
        """Return the waveform as one impulse for each chip, at `rate` samples a chip."""
        template = np.zeros(round((self.span - 1) * rate) + 1, complex)
        places = np.rint(self.times * rate).astype(int)
        template[np.minimum(places, len(template) - 1)] = self.points
        return template
