"""A run of a generator with a trigger."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..models import Beat
from ._edges import Edges
from ._lead_in import LeadIn
from ._rows import HIGH, LONG, RESET, Counts, Rows, joined, take_until_sent, wait
from ._run import Run


class TriggeredRun(Run):
    """Its inputs are edges, a frame apart. The trace tells which of them played."""

    in_reset: Sequence[int] = ()  # the trigger's last levels in the reset; it is low before those
    _source_ends = 0  # the clock on which its rows run out
    _edges_sent = 0

    @property
    def edges(self) -> Edges:
        assert self.checker.edges
        return self.checker.edges

    @property
    def called_for(self) -> int:
        return self._edges_sent * self._model.frame_beats

    def send(
        self,
        inputs: Sequence[Beat],
        gaps: NDArray[np.int64] | None = None,
        more: Callable[[], Sequence[Beat]] | None = None,
    ) -> None:
        low = min(max(self._model.frame_beats - 1, 1), LONG)
        # Someone's own design may take a rise on the very first clock for a level that was high.
        first_low = 1 if self._lead_in and not self._job.own else 0
        self._edges_sent += len(inputs)
        self._first_responses = self._model.respond([Beat(0)])
        self.drive([first_low, *[1, low] * len(inputs)], more)

    def drive(self, clocks: ArrayLike, more: Callable[[], Sequence[Beat]] | None = None) -> None:
        """The trigger is low and high in turn, for so many clocks each. Then it stays low."""
        lengths = np.asarray(clocks, np.int64)
        self._source_ends = self.counts.clocks + int(lengths.sum())
        self._more = more
        table = self._levels(lengths, HIGH * (np.arange(len(lengths)) % 2))
        self._load_source(table, self._levels([0], Counts.SOURCE if more else 0))

    async def drain(self) -> None:
        await self.play(take_until_sent(), wait(1))  # the last edge's event comes a clock later
        await super().drain()

    def _has_run_out(self) -> bool:
        return self.counts.clocks >= self._source_ends

    def _is_ignored(self) -> bool:
        return self.edges.quiet > self._job.patience

    def _lead_in_rows(self, lead: LeadIn) -> Rows:
        padded = np.array([0] * lead.reset + list(self.in_reset), np.int64)
        levels = padded[len(self.in_reset) :]  # one for each clock of the reset
        self.edges.level = bool(levels[-1:].any())
        in_reset = self._levels(np.ones_like(levels), RESET + HIGH * levels)
        return joined(in_reset, self._levels([lead.wait], HIGH * self.edges.level))
