"""The bench of the suites. In `templates/harness.v.j2` it runs long stretches without Python."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from cocotb.triggers import RisingEdge, Timer

from paraseq import Spec, loads

from ..models import Beat, Words, as_words
from ._bench import PATIENCE, Bench
from ._job import Job

CONTEXT = 200  # beats before a fault that its waveform shows


@functools.cache
def job() -> Job:
    return Job.read()


@functools.cache
def job_spec() -> Spec:
    return loads(job().spec)


class Harness(Bench):
    """What the suites use. It offers them the parts of `Bench` that are not public."""

    _runs = 0
    model = property(lambda self: self._model)
    rng = property(lambda self: self._rng)
    taken = property(lambda self: self._taken)
    given = property(lambda self: self._given)
    axi_lite = Bench._axi_lite
    committed = Bench._committed
    send_all = Bench._send_all
    clocks = Bench._clocks
    until = Bench._until

    @classmethod
    async def of(cls, dut: Any, *, bulk: bool = False) -> "Harness":
        for name, width in job().widths.items():
            if (found := len(getattr(dut.paraseq__core if job().harness else dut, name))) != width:
                raise AssertionError(f"{name}: expected {width} bits, got {found}")
        if job().harness:
            dut.bulk.value = 0
            dut.dump.value = int(job().waves and not (bulk and job().failed_at))
        else:
            for name, value in (dict.fromkeys(job().inputs, 0) | job().tie).items():
                getattr(dut, name).value = value
        return await cls.start(dut, job_spec())

    def random_inputs(self, count: int, *, legal: bool = True) -> list[Beat]:
        return [self._model.random_input(self._rng, legal=legal) for _ in range(count)]

    async def play(self, inputs: Sequence[Beat], most_beats: int) -> None:
        """Send inputs, and check all that they call for, or the first `most_beats`."""
        self._send_all(inputs)
        await self._until(
            lambda: (
                self.scoreboard.checked >= most_beats
                or (self.source.idle() and not self.scoreboard.pending)
            )
        )
        if not self.scoreboard.pending and self.source.idle():
            await self.drain()

    async def bulk(
        self,
        inputs: Sequence[Beat],
        most_beats: int | None = None,
        *,
        stalls: bool = True,
        pauses: bool = False,
    ) -> Words:
        """Play inputs into an idle core, reset it, and return the checked tdata.

        The output has random `stalls`, and the input may have random `pauses`.
        """
        if not job().harness:
            return await self._bulk_from_python(inputs, most_beats, stalls, pauses)
        dut, board, self._runs = self.dut, self.scoreboard, self._runs + 1
        await self._clocks(1)
        board._expect_all(inputs)
        first, beats = board.checked, min(board.pending, most_beats or board.pending)
        if (failed := job().failed_at) and job().waves and failed[0] == self._runs:
            beats = min(beats, failed[1] + 8)
            dut.bulk_dump_from.value = max(failed[1] - CONTEXT, 0)
        width = len(self._input.tdata)
        Path("bulk_in.hex").write_text("".join(f"{last << width | v:x}\n" for v, last in inputs))
        dut.bulk_inputs.value, dut.bulk_beats.value = len(inputs), beats
        dut.bulk_stalls.value, dut.bulk_pauses.value = int(stalls), int(pauses)
        dut.bulk_drains.value = int(beats == board.pending)
        dut.noise.value = self._rng.getrandbits(31) | 1

        self._clock.stop()
        await Timer(1, "ns")
        dut.bulk.value = 1
        await RisingEdge(dut.bulk_done)
        await Timer(1, "ns")
        try:
            words = self._checked_capture(beats)
        except AssertionError:
            job().failed_at = job().failed_at or [self._runs, board.checked - first]
            job().write()
            raise
        dut.bulk.value = 0
        self._clock.start(start_high=False)
        await self._reset_now(1)  # a second clock of reset would hide a register that has none
        return words

    async def _bulk_from_python(
        self, inputs: Sequence[Beat], most_beats: int | None, stalls: bool, pauses: bool
    ) -> Words:
        await self._clocks(1)
        self._send_all(inputs)
        self.stall(1 / 8 if pauses else 0, 1 / 8 if stalls else 0)
        board = self.scoreboard
        await self._until(
            lambda: (self.source.idle() and not board.pending) or board.checked == most_beats
        )
        words = as_words(self._words, len(self.dut.m_axis_tdata) // 8)
        self._check_rate(self._gaps, 0 if stalls else self._waits)
        self.stall()
        await self.reset()
        return words

    def _checked_capture(self, beats: int) -> Words:
        dut, text = self.dut, Path("bulk_out.hex").read_text()
        unknown = re.search("[xzXZ]", text) if any(c in text for c in "xzXZ") else None
        if unknown:
            text = text[: text.rfind("\n", 0, unknown.start()) + 1]
        size = len(dut.m_axis_tdata) // 8 + 1
        capture = np.frombuffer(bytes.fromhex(text), np.uint8).reshape(-1, size)[:, ::-1]
        board, first = self.scoreboard, self.scoreboard.checked
        try:
            board._check_all(capture[:, :-1], capture[:, -1] != 0)
        except AssertionError as fault:
            start = board.checked - first - board._position
            response = board._first()
            hint = "" if "tlast" in str(fault) else response.diagnose(capture[start:, :-1])
            raise AssertionError(f"{fault}{hint}") from None
        if unknown:
            raise self._fault("expected 0s and 1s on m_axis, got X or Z")
        if dut.broke_hold.value:
            raise self._fault("expected a stalled beat to stay until taken; it changed")
        if len(capture) < beats:
            raise self._fault(f"expected a beat, got none for {PATIENCE} clocks")
        if dut.bulk_drains.value and int(dut.taken.value) < int(dut.bulk_inputs.value):
            raise self._fault(f"expected an input to be taken, got none for {PATIENCE} clocks")
        self._check_rate(int(dut.gaps.value), 0 if dut.bulk_stalls.value else int(dut.waits.value))
        return capture[:, :-1]

    def _check_rate(self, gaps: int, waits: int) -> None:
        if gaps and self._model.gapless:
            raise AssertionError(f"expected no gap while inputs wait, got {gaps} idle clocks")
        if waits and not self._model.gapless:
            raise AssertionError(f"the input waited for {waits} clocks, and the output never did")
