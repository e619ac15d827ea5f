"""The generator's ports in terms of the golden model. It uses nothing of the hardware."""

import itertools
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paraseq import InputError, Spec
from paraseq.spec import angles_of, frame_phases
from paraseq.support import integer

from ._model import Beat, Model, Response, Values, Vectors, Words, bits
from ._packing import UNITS, Packing, points_of_spec

_LONGEST_CACHED = 1 << 12  # samples; a longer frame is worked out each time that it plays


class _CommandField(NamedTuple):
    """A field of a command's tdata."""

    name: str
    low: int  # its lowest bit
    room: int  # its bits, with the padding that the core ignores
    limit: int  # the core drops a command whose value is not below this
    mask: int  # the bits that the core reads, before they are shifted to `low`


def _command_fields(spec: Spec) -> list[_CommandField]:
    """Return the row, the col, the phase and each linear coefficient, in that order."""
    q = spec.code.q
    rows = 1 if spec.schedule else spec.code.size
    cols = 1 if spec.pulses else rows
    fields = [("row", 8, 8, rows), ("col", 0, 8, cols), ("phase", 16, 16, q)]
    if spec.core.payload:
        room = 8 if q <= 256 else 16
        fields += [("linear", 32 + k * room, room, q) for k in range(len(spec.code.radices))]
    return [
        _CommandField(name, low, room, limit, mask=2 ** bits(limit) - 1)
        for name, low, room, limit in fields
    ]


class Waveforms:
    """The frames of one code, and the values that stand for its angles."""

    def __init__(self, spec: Spec, points: NDArray[np.int64], unit: str) -> None:
        self.spec = spec
        self.points = points  # [angle, axis]
        self.unit = unit  # what a message calls a value
        self.frame_length = spec.frame_length
        self._cache: dict[tuple[int, int], NDArray[np.int16]] = {}

    def phases(self, row: int, col: int, start: int, count: int) -> NDArray[np.int16]:
        """Return `count` phases of a frame from sample `start` on, with -1 for silence."""
        if self.frame_length > _LONGEST_CACHED:
            return frame_phases(self.spec, row, col, start, count)
        if (row, col) not in self._cache:
            self._cache[row, col] = frame_phases(self.spec, row, col, 0, self.frame_length)
        return self._cache[row, col][start : start + count]


@dataclass
class Frame(Response):
    """What one command plays. With several cols, their members stand side by side."""

    waveforms: Waveforms
    row: int
    cols: Sequence[int]
    phase: int = 0
    linear: Sequence[int] = ()

    def __post_init__(self) -> None:
        self.spec = self.waveforms.spec
        self.unit = self.waveforms.unit
        self.beats = self.waveforms.frame_length // self.spec.core.lanes

    def values(self, start: int, count: int) -> Values:
        lanes = self.spec.core.lanes
        phases = np.array([self._phases(col, start * lanes, count * lanes) for col in self.cols])
        if self.spec.core.cycles:
            phases = angles_of(self.spec, phases, start * lanes)
        return self.waveforms.points.take(phases.T.reshape(count, lanes, -1), axis=0)

    def lasts(self, start: int, count: int) -> NDArray[np.bool_]:
        return np.asarray(np.arange(start, start + count) == self.beats - 1)

    def users(self, start: int, count: int) -> NDArray[np.int64]:
        """Bit 0 marks the first beat, and bit 1 each beat that holds a sample of a member."""
        if not self.spec.core.marks:
            return super().users(start, count)
        lanes = self.spec.core.lanes
        phases = self.waveforms.phases(self.row, self.cols[0], start * lanes, count * lanes)
        gate = (phases >= 0).reshape(count, lanes).any(axis=1)
        is_first = np.arange(start, start + count) == 0
        return np.asarray(is_first + 2 * gate, np.int64)

    def where(self, beat: int, lane: int = 0, col: int | None = None) -> str:
        return f"{self.title(col or 0)}, sample {beat * self.spec.core.lanes + lane}"

    def title(self, k: int = 0) -> str:
        """Return what a message calls the frame, or the k-th of its cols."""
        if self.spec.schedule:
            title = "the schedule"
        elif self.spec.pulses:
            title = f"the burst of row {self.row}"
        else:
            title = f"member ({self.row}, {self.cols[k]})"
        if self.phase:
            title += f" with phase {self.phase}"
        if any(self.linear):
            title += f" with linear {list(self.linear)}"
        return title

    def _phases(self, col: int, start: int, count: int) -> NDArray[Any]:
        """Return the phases of one col, with the command's phase and linear terms added."""
        code = self.spec.code
        phases = self.waveforms.phases(self.row, col, start, count)
        total = phases + self.phase
        if any(self.linear):
            t = np.arange(start, start + count) // self.spec.core.hold
            for coefficient, radix in zip(self.linear, code.radices):
                t, digit = np.divmod(t, radix)
                total += (coefficient * digit % code.q).astype(np.int16)
        total %= code.q
        if self.spec.pulses:
            return np.where(phases < 0, phases, total)  # silence stays silent
        return total


class GeneratorModel(Model):
    input_prefix = "s_axis_cmd"
    provable = True
    frame_inputs = 1

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._packing = Packing(spec)
        self.out_shape = self._packing.shape
        self.is_signed = self._packing.is_signed  # I, with or without Q; and not phases or pins
        self.silent_when_idle = spec.core.output != "phase"
        self.frame_beats = spec.frame_length // spec.core.lanes
        self._fields = _command_fields(spec)
        self.command_bits = sum(field.room for field in self._fields)
        self.reset()

    def reset(self) -> None:
        super().reset()
        self._playing = self.waveforms

    @cached_property
    def waveforms(self) -> Waveforms:
        """The waveforms of the spec's own code."""
        return Waveforms(self.spec, points_of_spec(self.spec), UNITS[self.spec.core.output])

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        most = sum(field.name == "linear" for field in self._fields)
        if len(linear) > most:
            advice = "give no more" if self.spec.core.payload else "build it with payload = true"
            raise InputError(f"this core takes {most} coefficients; {advice}", "linear")
        tdata = 0
        for field, value in zip(self._fields, [row, col, phase, *linear]):
            tdata |= integer(value, field.name, 0, 2**field.room - 1) << field.low
        return Beat(tdata)

    def worst_input(self) -> Beat:
        return Beat((1 << self.command_bits) - 1)

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        frames: list[Response] = []
        for beat in inputs:
            if values := self._decoded(beat):
                row, col, phase, *linear = values
                frames.append(Frame(self._playing, row, [col], phase, linear))
            else:
                self.dropped += 1
        return frames

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        beats = [self.frame_beats if self._decoded(beat) else 0 for beat in inputs]
        return np.array(beats, np.int64)

    def _decoded(self, command: Beat) -> list[int] | None:
        """Return the values of a command's fields, or None if the core drops it."""
        values = []
        for field in self._fields:
            value = (command.tdata >> field.low) & field.mask
            if value >= field.limit:
                return None
            values.append(value)
        return values

    def pack(self, values: Values) -> Words:
        return self._packing.pack(values)

    def unpack(self, words: Words) -> Values:
        return self._packing.unpack(words)

    def example(self) -> list[str]:
        return [
            f"bench.command(row=0, col={self.spec.code.size - 1}, phase=1)",
            f"await bench.receive(beats={min(self.frame_beats, 256)})",
        ]

    def beats_to_cover(self) -> int:
        return len(self.members()) * self.frame_beats

    def members(self) -> list[tuple[int, int]]:
        """Return the row and the col of each different frame that a command can ask for."""
        row, col = self._fields[:2]
        return list(itertools.product(range(row.limit), range(col.limit)))

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        commands = [self.command(*member) for member in self.members()]
        commands += [self.random_input(rng) for _ in range(4)]
        vectors = Vectors()
        for command in commands:
            if room := most - len(vectors.outputs):
                (frame,) = self.respond([command])
                vectors.inputs.append(command)
                vectors.outputs += self.expected_beats(frame, 0, min(frame.beats, room))
        return vectors

    def decode(self, words: Words) -> NDArray[Any]:
        return self._packing.numbers(words)

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        tdata = rng.getrandbits(self.command_bits)
        unlimited = None if legal else rng.choice(self._fields)  # it may get any value
        for field in self._fields:
            value = rng.randrange(field.mask + 1 if field is unlimited else field.limit)
            tdata &= ~(field.mask << field.low)
            tdata |= value << field.low
        return Beat(tdata)
