"""The receiver's ports in terms of its definition. It uses nothing of the fast filter."""

import functools
import random
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec
from paraseq.spec import bins_of, profile_bits, pulse_cols, pulses_of
from paraseq.support import ToolError

from ._model import Beat, Response, Vectors, ceil_div
from ._samples import Results, SampleModel

# The causes of the two events of `sync`, as messages name them.
STRAY_MARK = "a mark in mid-burst"
REFUSED_BEAT = "one with tvalid high and tready low"

_PATTERN = 1021  # beats that the plain testbench repeats; a prime, so that pulses differ
_DROPPED = 3  # beats that it sends before the mark, with sync
_LONGEST_BURST = 1 << 22  # beats that are simulated
_LONGEST_ON_ICARUS = 1 << 13  # beats of a burst
_LONGEST_EXAMPLE = 1 << 14  # samples


class ReceiverModel(SampleModel):
    gapless = False

    def __init__(self, spec: Spec) -> None:
        pulses = pulses_of(spec)
        lanes = spec.core.lanes
        self.bins = bins_of(spec)
        self.cols = pulse_cols(pulses, spec.code.size)  # of each pulse
        self.period_beats = pulses.period // lanes
        self.frame_inputs = pulses.count * self.period_beats
        self.frame_beats = self.bins // lanes
        super().__init__(spec, profile_bits(spec), [f"row {row}" for row in spec.core.rows])
        last_pulse = self.frame_inputs - self.period_beats
        self.first_input = last_pulse + ceil_div(self.span, lanes)

    def reset(self) -> None:
        self._seen = 0  # beats within bursts
        self._sums: NDArray[Any] = np.zeros(0)

    def place(self, n: int) -> str:
        return f"burst {n // self.bins} since reset, bin {n % self.bins}"

    def beats_to_cover(self) -> int:
        return 4 * self.frame_inputs

    def is_slow_to_simulate(self) -> bool:
        return self.frame_inputs > _LONGEST_ON_ICARUS

    def check_can_be_simulated(self) -> None:
        if self.frame_inputs > _LONGEST_BURST:
            raise ToolError(
                f"a burst of {self.frame_inputs:,} beats is too long to simulate, past the limit "
                f"of {_LONGEST_BURST:,}; verify the spec with a lower count or period, or give "
                "--no-verify"
            )

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        bins = self.places(inputs) - self.first_input
        return np.asarray((bins >= 0) & (bins < self.frame_beats), np.int64)

    def places(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        """Return the place of each of the next inputs in its burst, or -1 between bursts."""
        burst = self.frame_inputs
        if not self.spec.core.sync:
            return (self._seen + np.arange(len(inputs))) % burst
        places = []
        place = self._seen % burst
        for beat in inputs:
            if place == 0 and not beat.tuser:  # it waits for a mark
                places.append(-1)
            else:
                places.append(place)
                place = (place + 1) % burst
        return np.array(places, np.int64)

    def with_marks(self, inputs: Sequence[Beat]) -> Sequence[Beat]:
        if not self.spec.core.sync:
            return inputs
        marked = list(inputs)
        next_burst = -self._seen % self.frame_inputs
        for k in range(next_burst, len(marked), self.frame_inputs):
            marked[k] = marked[k]._replace(tuser=1)
        return marked

    def missed_marks(self, inputs: Sequence[Beat]) -> NDArray[np.bool_]:
        if not self.spec.core.sync:
            return super().missed_marks(inputs)
        marks = np.array([beat.tuser for beat in inputs], bool)
        return np.asarray(marks & (self.places(inputs) > 0))

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        """Unless `legal`, it may have a stray mark."""
        is_marked = self.spec.core.sync and not legal and rng.random() < 0.1
        return super().random_input(rng)._replace(tuser=int(is_marked))

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        """Add up the pulses of each col, and filter the sums. That is exact, as both are linear."""
        lanes = self.spec.core.lanes
        is_in_burst = self.places(inputs) >= 0
        x = self.samples(inputs)[is_in_burst.repeat(lanes)]
        responses: list[Response] = []
        while len(x):  # one period, or a part of one, at a time
            burst, beat = divmod(self._seen, self.frame_inputs)
            pulse, beat_in_period = divmod(beat, self.period_beats)
            if beat == 0:
                self._sums = np.zeros((self.spec.code.size, self.span + self.bins), x.dtype)
            part, x = np.split(x, [(self.period_beats - beat_in_period) * lanes])
            start = beat_in_period * lanes
            sums = self._sums[self.cols[pulse], start : start + len(part)]
            sums += part[: len(sums)]  # later samples reach no bin
            part_beats = len(part) // lanes
            self._seen += part_beats

            # The beats of the profile that this part completes.
            first = beat - self.first_input
            done = range(max(first, 0), min(first + part_beats, self.frame_beats))
            if done:
                profile = functools.partial(self._profile, self._sums, done)
                lasts = np.array(done) == self.frame_beats - 1
                responses.append(Results(self, burst * self.frame_beats + done[0], lasts, profile))
        return responses

    def _profile(self, sums: NDArray[Any], beats: range) -> NDArray[Any]:
        """Return the bins of these beats as [row, bin], from the sums of each col's pulses."""
        core = self.spec.core
        windows = np.lib.stride_tricks.sliding_window_view(sums, self.span + 1, axis=1)
        windows = windows[:, beats.start * core.lanes : beats.stop * core.lanes, :: core.hold]
        return np.asarray(np.einsum("ict,crt->ir", self._taps, windows))

    @cached_property
    def _taps(self) -> NDArray[Any]:
        return np.array([self.members(row).conj() for row in self.spec.core.rows])

    def example(self) -> list[str]:
        samples = self.frame_inputs * self.spec.core.lanes
        mark = ", mark=True" if self.spec.core.sync else ""
        if samples > _LONGEST_EXAMPLE:
            note = f"# a profile would take {samples} samples"
            return [f"bench.samples([1] + [0] * 255{mark})  {note}", "await bench.drain()"]
        return [f"bench.samples([1] + [0] * {samples - 1}{mark})", "await bench.drain()"]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        """Return one burst of a repeating pattern. With sync it is late, and has a stray mark."""
        lanes = self.spec.core.lanes
        first = _DROPPED if self.spec.core.sync else 0
        inputs = [self.random_input(rng) for _ in range(_PATTERN)]
        x = self.samples(inputs)
        beats = range(min(self.frame_beats, most))

        # Pulses of one col that start at the same place in the pattern are added all at once.
        sums = np.zeros((self.spec.code.size, self.span + len(beats) * lanes), x.dtype)
        starts = [(first + pulse * self.period_beats) % _PATTERN for pulse in range(len(self.cols))]
        for (col, start), times in Counter(zip(self.cols.tolist(), starts)).items():
            sums[col] += times * np.resize(np.roll(x, -start * lanes), sums.shape[1])

        lasts = np.array(beats) == self.frame_beats - 1
        profile = Results(self, 0, lasts, lambda: self._profile(sums, beats))
        outputs = self.expected_beats(profile, 0, len(beats))
        marked = sorted({first, first + self.frame_inputs // 2}) if self.spec.core.sync else []
        return Vectors(inputs, outputs, total=first + self.frame_inputs, marked=marked)
