"""The detector's ports in terms of its definition. It uses nothing of `paraseq.detect`."""

import copy
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, correlate
from paraseq.dsp import THRESHOLD_STEPS
from paraseq.spec import preamble_of, response_bins, response_bits, threshold_sixteenths

from ._model import Beat, Response, Vectors
from ._preamble import rotation_back, sent_members
from ._samples import Results, SampleModel

_START_BITS = 32
_LONGEST_SUMMED = 4096  # chips; a longer member is left to `paraseq.correlate`
_MOST_BEATS_ON_ICARUS = 1 << 14  # of K frames, since the bench spoils each member in turn
_LONGEST_EXAMPLE = 1 << 14  # beats, also of the plain testbench
_OPENING_SILENCE = 512  # beats


def magnitudes(values: NDArray[Any]) -> NDArray[np.int64]:
    """Return |I| + |Q|."""
    return np.asarray(abs(values.real) + abs(values.imag), np.int64)


@dataclass
class FrameResults(Results):
    """Some beats of one frame's response. `first` counts the beats of that response."""

    start: int

    def users(self, start: int, count: int) -> NDArray[np.int64]:
        return np.full(count, self.start % (1 << _START_BITS), np.int64)

    def user_text(self, tuser: int) -> str:
        return str(tuser)

    def where(self, beat: int, lane: int = 0, col: int | None = None) -> str:
        return f"the frame at sample {self.start}, {super().where(beat, lane)}"


class _Search(NamedTuple):
    """All that the model remembers. The arrays are indexed by where a member starts."""

    seen: int  # samples since reset
    latest: NDArray[Any]  # the samples that no whole member has used up
    sums: NDArray[np.complex128]  # [col, n]: the correlation with each col
    passes: NDArray[np.bool_]  # [col, n]: whether that passes the rule
    origin: int  # the n of those arrays' first entry
    earliest: int  # the first sample at which the next frame may start
    unfinished: tuple[int, ...]  # the starts of frames whose responses have not all gone out


class DetectorModel(SampleModel):
    """`respond` releases each beat when paraseq's core does. Another design may be earlier."""

    gapless = False

    def __init__(self, spec: Spec) -> None:
        self.preamble = preamble = preamble_of(spec)
        self.sixteenths = threshold_sixteenths(spec)
        self.bins = response_bins(spec)
        lanes = spec.core.lanes
        self.hold_off = preamble.length - preamble.member_length
        self._last_chip = preamble.length - preamble.hold  # from a frame's start
        self.first_input = -(-self._last_chip // lanes)
        self.frame_beats = self.bins // lanes
        self.frame_inputs = self.first_input + self.frame_beats
        # The samples to remember: from a response's first bin to the input that releases its last.
        self._memory = self.frame_inputs * lanes + spec.core.lead
        super().__init__(spec, response_bits(spec), ["the response"])

    @property
    def has_tuser(self) -> bool:
        return True

    @property
    def has_overrun(self) -> bool:
        return True

    def reset(self) -> None:
        shape = (self.spec.code.size, self._memory)
        self._search = _Search(
            seen=0,
            latest=np.zeros(self.span),
            sums=np.zeros(shape, complex),
            passes=np.zeros(shape, bool),
            origin=-self.span - self._memory,
            earliest=0,
            unfinished=(),
        )

    def place(self, n: int) -> str:
        return f"bin {n}"

    def beats_to_cover(self) -> int:
        return self.frame_inputs

    def is_slow_to_simulate(self) -> bool:
        beats = len(self.preamble.members) * self.frame_inputs
        return beats * self.spec.core.lanes > _MOST_BEATS_ON_ICARUS

    @cached_property
    def sent(self) -> NDArray[np.complex128]:
        """The chips of a frame, as [k, t]."""
        return sent_members(self.preamble)

    def frame(self, gain: complex) -> NDArray[Any]:
        """Return one clean frame as the core's samples."""
        return self.clipped(gain * self.sent.ravel().repeat(self.preamble.hold))

    def starts_in(self, samples: NDArray[Any]) -> list[int]:
        """Return the starts of the frames in these samples, if they follow a reset."""
        fresh = copy.copy(self)
        fresh.reset()
        return fresh._searched(samples)[1]

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        """A design may give a whole response once it has its frame's last chip."""
        beats = np.zeros(len(inputs), np.int64)
        if inputs:
            for start in self._searched(self.samples(inputs))[1]:
                sample = start + self._last_chip - self._search.seen
                beats[sample // self.spec.core.lanes] += self.frame_beats
        return beats

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        lanes = self.spec.core.lanes
        search, starts = self._searched(self.samples(inputs))
        responses: list[Response] = []
        unfinished = []
        for start in (*search.unfinished, *starts):
            # This beat of input releases the response's first beat, and each later one the next.
            releases_first = start // lanes + self.first_input
            first = max(self._search.seen // lanes - releases_first, 0)
            end = min(search.seen // lanes - releases_first, self.frame_beats)
            if first < end:
                responses.append(self._response(search, start, range(first, end)))
            if end < self.frame_beats:
                unfinished.append(start)

        forgotten = search.sums.shape[1] - self._memory
        self._search = search._replace(
            sums=search.sums[:, forgotten:],
            passes=search.passes[:, forgotten:],
            origin=search.origin + forgotten,
            unfinished=tuple(unfinished),
        )
        return responses

    def _searched(self, new: NDArray[Any]) -> tuple[_Search, list[int]]:
        """The state after these samples, and the frames whose last chips they hold."""
        before, preamble = self._search, self.preamble
        x = np.concatenate([before.latest, new])
        sums, levels = self._member_sums(x), self._levels(x)
        limits = self.sixteenths * (levels + self.spec.code.length)
        passes = np.hstack([before.passes, THRESHOLD_STEPS * magnitudes(sums) > limits])

        candidates = np.arange(len(new)) + before.seen - self._last_chip
        for k, member in enumerate(preamble.members):
            places = candidates + k * preamble.member_length - before.origin
            candidates = candidates[passes[member.col, places]]
            if not len(candidates):
                break
        starts, earliest = [], before.earliest
        for candidate in candidates.tolist():
            if candidate >= earliest:
                starts.append(candidate)
                earliest = candidate + self.hold_off

        after = before._replace(
            seen=before.seen + len(new),
            latest=x[len(new) :],
            sums=np.hstack([before.sums, sums]),
            passes=passes,
            earliest=earliest,
        )
        return after, starts

    def _member_sums(self, x: NDArray[Any]) -> NDArray[Any]:
        """The correlation with each col, for each start that has all its samples in `x`."""
        code, hold = self.spec.code, self.preamble.hold
        if code.length > _LONGEST_SUMMED:
            return correlate(code, x, self.preamble.row, hold=hold)[:, self.span :]
        sums = np.empty((code.size, len(x) - self.span), complex)
        for first in range(min(hold, sums.shape[1])):
            chips = x[first::hold]
            sums[:, first::hold] = [np.correlate(chips, member) for member in self._row]
        return sums

    def _levels(self, x: NDArray[Any]) -> NDArray[np.int64]:
        """The sum of the magnitudes of the same samples."""
        length, hold = self.spec.code.length, self.preamble.hold
        levels = np.empty(len(x) - self.span, np.int64)
        for first in range(min(hold, len(levels))):
            running = np.append(0, magnitudes(x[first::hold]).cumsum())
            levels[first::hold] = running[length:] - running[:-length]
        return levels

    @cached_property
    def _row(self) -> NDArray[np.complex128]:
        return self.members(self.preamble.row)

    def _response(self, search: _Search, start: int, beats: range) -> FrameResults:
        core, preamble = self.spec.core, self.preamble
        first_bin = start - start % core.lanes - core.lead - search.origin
        places = first_bin + np.arange(beats.start * core.lanes, beats.stop * core.lanes)
        h = np.zeros((1, len(places)), complex)
        for k, member in preamble.summed.items():
            sums = search.sums[member.col, places + k * preamble.member_length]
            h += sums * rotation_back(member.phase, self.spec.code.q)
        lasts = np.array(beats) == self.frame_beats - 1
        return FrameResults(self, beats.start, lasts, lambda: h, start)

    def opening_inputs(self, rng: random.Random) -> list[Beat]:
        silence = (self.frame_beats + _OPENING_SILENCE) * self.spec.core.lanes
        return self.inputs(np.pad(self.frame(self.peak), (0, silence)))

    def example(self) -> list[str]:
        if self.frame_inputs > _LONGEST_EXAMPLE:
            note = f"# a frame would take {self.preamble.length} samples"
            return [f"bench.samples([1] + [0] * 255)  {note}", "await bench.drain()"]
        core = self.spec.core
        if self.spec.schedule:
            chips = "paraseq.Spec(SPEC.code, schedule=SPEC.schedule).samples()"
        else:
            chips = f"SPEC.code.samples()[{core.row}].ravel()"
        chips += f".repeat({core.hold})" if core.hold > 1 else ""
        chips += ".real" if core.input == "real" and self.spec.code.q == 4 else ""
        return [
            f"frame = {self.peak - 1} * {chips}",
            f"bench.samples([0] * 5 + frame.tolist() + [0] * {2 * self.preamble.member_length})",
            "await bench.drain()",
        ]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        """A noisy frame; and if there is room, one that lacks a member and another whole one."""
        numbers = np.random.default_rng(rng.getrandbits(64))
        member, gain = self.preamble.member_length, max(self.peak // 2, 1)
        frames = [self.frame(gain)]
        if 3 * self.frame_inputs <= most:
            short = self.frame(-gain)
            short[-member:] = 0
            frames += [short, self.frame(-gain)]
        elif self.frame_inputs > _LONGEST_EXAMPLE:
            frames = [frames[0][: most * self.spec.core.lanes]]
        x = np.concatenate([np.zeros(3), *frames])
        noise = numbers.integers(-(gain // 8), gain // 8 + 1, (len(x), 2)) @ [1, 1j]
        inputs = self.inputs(np.pad(self.clipped(x + noise), (0, 2 * member)))
        inputs = inputs[:most] if self.frame_inputs > _LONGEST_EXAMPLE else inputs
        outputs = []
        for response in self.respond(inputs):
            outputs += self.expected_beats(response, 0, response.beats)
        return Vectors(inputs, outputs[:most])
