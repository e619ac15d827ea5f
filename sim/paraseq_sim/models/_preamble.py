"""A preamble as exact samples, and the correlator of a schedule, which sums over one."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import correlate
from paraseq.dsp import Preamble
from paraseq.spec import preamble_of, response_bits
from paraseq.waveforms import points_of

from ._correlator import CorrelatorModel


def sent_members(preamble: Preamble) -> NDArray[np.complex128]:
    """Return w_k[t], the chips of each member with its phase, as [k, t]."""
    code = preamble.code
    phases_of_col = {col: code.member(preamble.row, col).astype(int) for col in range(code.size)}
    phases = [(phases_of_col[member.col] + member.phase) % code.q for member in preamble.members]
    return points_of(np.array(phases), code.q).round()


def rotation_back(phase: int, q: int) -> complex:
    """Return the factor that takes a member's phase out of its correlation, exactly."""
    return (1, -1j, -1, 1j)[phase * 4 // q]


class ScheduleCorrelatorModel(CorrelatorModel):
    """A correlator with one result, whose taps are the whole schedule less its guards."""

    @cached_property
    def _preamble(self) -> Preamble:
        return preamble_of(self.spec)

    def _results(self) -> tuple[int, list[str]]:
        return response_bits(self.spec), ["the schedule"]

    def _chips(self) -> int:
        return len(self._preamble.members) * self.spec.code.length

    @cached_property
    def matched(self) -> NDArray[np.complex128]:
        is_summed = np.array([not member.is_guard for member in self._preamble.members])
        return np.where(is_summed[:, np.newaxis], sent_members(self._preamble), 0).reshape(1, -1)

    def _fast_results(self, x: NDArray[Any]) -> NDArray[Any]:
        preamble = self._preamble
        by_col = correlate(preamble.code, x, preamble.row, hold=preamble.hold)
        total = np.zeros(len(x), complex)
        for k, member in preamble.summed.items():
            delay = (len(preamble.members) - 1 - k) * preamble.member_length
            rotation = rotation_back(member.phase, preamble.code.q)
            delayed = by_col[member.col, : max(len(x) - delay, 0)]
            total[delay:] += delayed * rotation
        return total[np.newaxis]
