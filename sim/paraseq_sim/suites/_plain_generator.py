"""The cocotb tests of a generator without AXI ports."""

import itertools
import random
from collections.abc import Sequence
from typing import Any

import cocotb
import numpy as np
from numpy.typing import NDArray

from paraseq import constellation
from paraseq.waveforms import nearest_phases, points_of

from ..bench import (
    CHECK_THE_RESET,
    MOST_CLOCKS,
    PATIENCE,
    UNKNOWN,
    Player,
    Trace,
    beat_clocks,
    enables,
    fault_text,
    first_fault,
    fitting_latency,
    job,
    job_spec,
)
from ..models import Frame, Packing, diagnosis
from ._resets import late_resets

_SHORT = 1 << 12  # beats for the tests that are not about length
_PULSES = 4


@cocotb.test()
async def plays_the_member(dut: Any) -> None:
    core = _Core(dut)
    frame, wiring, budget = core.frame, core.player.wiring, job().budget
    frames = await core.run(budget)
    samples, length = min(frame.beats, budget) * frame.spec.core.lanes, frame.spec.frame_length
    extent = "all" if samples == length else f"the first {samples:,} of"
    job().note(f"{extent} {length:,} samples of {frame.title}")
    if wiring.then == "repeat":
        job().note(f"{frames} frames in a row")
    elif wiring.start and samples == length:
        job().note(f"{frames} frames, each after a pulse, with idle clocks between")
    if samples == length and core.stops:
        job().note(
            f"that {'no beat follows' if wiring.valid else 'the output stands after'} a frame"
        )
    elif wiring.then != "repeat":
        cause = "the verdict covers one frame; give --then" if frames == 1 else "it has no valid"
        job().note(f"what follows the frame, since {cause}", skipped=True)
    job().note("the complementarity check, since this core plays one member", skipped=True)


@cocotb.test()
async def starts_again_after_reset(dut: Any) -> None:
    core = _Core(dut)
    for _ in range(4):
        await core.run(random.randint(1, min(37, core.frame.beats)), only_these=True)
    for beats in late_resets():
        await core.run(beats, only_these=True)
    await core.run(_SHORT)
    job().note("resets in mid-frame")
    if core.player.wiring.enable:
        for _ in range(max(min(256 // core.frame.beats, 8), 2)):
            await core.run(_SHORT, gaps=True)
        job().note("random gaps in the enable, and no more beats than enables")


class _Core:
    def __init__(self, dut: Any) -> None:
        spec = job_spec()
        self.player = Player(dut, signed=spec.core.output == "iq")
        self.wiring = wiring = self.player.wiring
        self.frame = Frame(spec, Packing(spec), wiring.row, wiring.cols[0], 0, ())
        self.stops = wiring.then == "stop" or bool(
            wiring.start and wiring.valid and not wiring.then
        )
        q = spec.code.q
        self._points = np.arange(q)[:, None]
        if wiring.amplitude:
            points = wiring.amplitude * points_of(np.arange(q), q)
            self._points = np.rint(points.view(float).reshape(q, 2)).astype(np.int64)
        elif spec.core.output == "iq":
            self._points = constellation(q, spec.core.iq_bits)
        self._points = np.vstack([self._points, 0 * self._points[0]])  # the phase -1 is silence
        self._delay = wiring.latency  # the clocks before the first beat

    async def run(self, most: int, gaps: bool = False, only_these: bool = False) -> int:
        """Reset the core, and check `most` beats at most. Returns the frames that were begun."""
        beats, wiring = self.frame.beats, self.wiring
        await self.player.reset()
        if only_these or beats > most:
            await self._after_start(min(beats, most), gaps, then_none=False, linger=False)
            return 1
        frames = max(min(most, 4 * _SHORT) // beats, 2)
        if wiring.then == "repeat":
            frames = min(frames, 8 if gaps else 64)
            await self._after_start(frames * beats, gaps, then_none=False)
            return frames
        frames = min(frames, _PULSES) if wiring.start else 1
        for k in range(frames):
            await self._after_start(beats, gaps, self.stops, linger=k == frames - 1, number=k)
        return frames

    async def _after_start(
        self, count: int, gaps: bool, then_none: bool, linger: bool = True, number: int = 0
    ) -> None:
        """Play from the reset or a start pulse until `count` beats have come, and check them."""
        player, wiring = self.player, self.wiring
        if wiring.start:
            idle = await player.play(np.ones(random.randint(3, 40), bool))
            if wiring.valid and idle.valid.any():
                raise player.fault(f"expected {wiring.valid} low until {wiring.start} pulses")
        parts = [await player.play(np.ones(1, bool), start=1)] if wiring.start else []
        if gaps:  # a gap that outlasts the pipeline shows every beat that had no enable
            parts.append(await player.play(np.arange(self._delay + 45) < random.choice([0, 1, 5])))
        while missing := self._missing(parts, count):
            parts.append(await player.play(enables(player, min(missing, MOST_CLOCKS), gaps)))
        if linger:
            more = min(2 * self.frame.beats, 4 * _SHORT) + PATIENCE if then_none or not gaps else 1
            parts.append(await player.play(enables(player, more, gaps)))
        self._check(Trace.joined(parts), count, then_none, number, gaps)

    def _missing(self, parts: Sequence[Trace], count: int) -> int:
        """The clocks that it takes at least until the beats have come; 0 if the core is stuck."""
        come = sum(int((part.enable & part.valid).sum()) for part in parts)
        if not self.wiring.valid:
            return max(count + self.wiring.latency - come, 0)
        quiet = itertools.takewhile(lambda part: not (part.enable & part.valid).any(), parts[::-1])
        waited = sum(int(part.enable.sum()) for part in quiet)
        pulsed = sum(int(part.valid.sum()) for part in parts) >= count
        if come >= count or waited > (self._delay + 40 if pulsed else PATIENCE):
            return 0
        return max(count - come, waited, 4)

    def _expected(self, count: int) -> NDArray[Any]:
        """The phases of the first beats, as [beat, lane]."""
        lanes = self.frame.spec.core.lanes
        phases = self.frame.phases(0, min(count, self.frame.beats) * lanes)
        return np.resize(phases, (count, lanes))

    def _lanes_right(self, data: NDArray[np.int64]) -> NDArray[np.bool_]:
        want = self._expected(len(data))
        got = data.reshape(*want.shape, self._points.shape[1])
        right = (abs(got - self._points[want]) <= bool(self.wiring.amplitude)).all(axis=2)
        if self.wiring.amplitude:
            right &= (self._phases(data) == want) | (want < 0)
        return np.asarray(right)

    def _phases(self, data: NDArray[np.int64]) -> NDArray[Any]:
        """The nearest of each sample as [beat, lane], or -1."""
        spec = self.frame.spec
        got = data.reshape(len(data), spec.core.lanes, self._points.shape[1])
        if spec.core.output == "phase":
            return np.where(got[..., 0] < spec.code.q, got[..., 0], -1)
        return np.where(
            (got == UNKNOWN).any(axis=2), -1, nearest_phases(got @ [1, 1j], spec.code.q)
        )

    def _check(self, trace: Trace, count: int, then_none: bool, number: int, gaps: bool) -> None:
        wiring, frame = self.wiring, self.frame

        def right(data: NDArray[np.int64]) -> NDArray[np.bool_]:
            return np.asarray(self._lanes_right(data).all(axis=1))

        suffix = " (with gaps in the enable)" if gaps else ""
        if fault := first_fault(trace, wiring, right, count, then_none and bool(wiring.valid)):
            more, beat = divmod(fault.beat, frame.beats)
            where = frame.where(beat)
            if fault.kind == "wrong":
                text = self._explained(trace.data[fault.clocks[:count]], fault.beat)
                text += "" if "--latency" in text else fitting_latency(trace, wiring, right, count)
            elif fault.kind == "extra":
                more, text = 0, f"{frame.title}: {fault_text(fault, wiring)}"
            else:
                text = f"{where}: {fault_text(fault, wiring)}"
            prefix = f"frame {number + more + 1}: " if number + more else ""
            clock = fault.clocks[min(fault.beat, len(fault.clocks) - 1)] if len(fault.clocks) else 0
            raise self.player.fault(prefix + text + suffix, len(trace.data) - int(clock))
        if wiring.valid and not gaps:
            self._delay = int(trace.valid.argmax())
        elif then_none and not wiring.valid:
            after = trace.data[beat_clocks(trace, wiring.latency, False)[0][count:]]
            if (after != after[:1]).any():
                raise self.player.fault(f"expected the output to stand after the frame{suffix}")

    def _explained(self, data: NDArray[np.int64], beat: int) -> str:
        spec, wiring = self.frame.spec, self.wiring
        lane = int(self._lanes_right(data)[beat].argmin())
        where = self.frame.where(beat % self.frame.beats, lane)
        got = data[beat].reshape(spec.core.lanes, -1)[lane]
        if UNKNOWN in got:
            text = f"{where}: expected 0s and 1s on {', '.join(wiring.data)}, got X or Z"
            text += f"; {CHECK_THE_RESET}" if (data == UNKNOWN).all() else ""
        else:
            unit = "phase" if spec.core.output == "phase" else "I/Q"
            wanted = self._points[self._expected(beat + 1)[beat, lane]].squeeze().tolist()
            text = f"{where}: expected {unit} {wanted}, got {got.squeeze().tolist()}"
        if beat >= self.frame.beats:
            return text
        latency = None if wiring.valid else wiring.latency
        return text + diagnosis(
            spec, wiring.row, wiring.cols[0], self._phases(data).ravel(), latency
        )
