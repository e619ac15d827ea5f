"""The generator's ports in terms of the golden model. It uses nothing of the hardware."""

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import InputError, Spec
from paraseq.spec import frame_phases
from paraseq.support import integer

from ._diagnosis import diagnosis
from ._model import Beat, Model, PlainLayout, Response, Values, Vectors, Words, bits
from ._packing import Packing


@dataclass
class Frame(Response):
    """What one command plays."""

    spec: Spec
    packing: Packing
    row: int
    col: int
    phase: int
    linear: Sequence[int]

    def __post_init__(self) -> None:
        self.beats = self.spec.frame_length // self.spec.core.lanes

    def phases(self, start: int, count: int) -> NDArray[Any]:
        """-1 stands for silence."""
        code, phases = self.spec.code, frame_phases(self.spec, self.row, self.col, start, count)
        total = phases.astype(np.uint16) + self.phase
        if any(self.linear):
            t = np.arange(start, start + count) // self.spec.core.hold
            for coefficient, radix in zip(self.linear, code.radices):
                t, digit = np.divmod(t, radix)
                total += (coefficient * digit % code.q).astype(np.uint16)
        total %= code.q
        return np.where(phases < 0, phases, total) if self.spec.pulses else total

    def expected(self, start: int, count: int) -> tuple[Words, NDArray[np.bool_]]:
        lanes = self.spec.core.lanes
        words = self.packing.words(self.phases(start * lanes, count * lanes))
        return words, np.arange(start, start + count) == self.beats - 1

    @property
    def title(self) -> str:
        frame = "the schedule" if self.spec.schedule else f"member ({self.row}, {self.col})"
        frame = f"the burst of row {self.row}" if self.spec.pulses else frame
        frame += f" with phase {self.phase}" if self.phase else ""
        return frame + (f" with linear {list(self.linear)}" if any(self.linear) else "")

    def where(self, beat: int, lane: int = 0) -> str:
        return f"{self.title}, sample {beat * self.spec.core.lanes + lane}"

    def diagnose(self, got: Words) -> str:
        plain = not self.phase and not any(self.linear)
        phases = self.packing.nearest(got[: min(self.beats, 1 << 14)])
        return diagnosis(self.spec, self.row, self.col, phases) if plain else ""

    def explain(self, beat: int, got: Words) -> str:
        want = self.expected(beat, 1)[0]
        unit = "phase" if self.spec.core.output == "phase" else "I/Q"
        wanted, came = (self.packing.samples(words).tolist() for words in (want, got))
        for lane in range(len(wanted)):
            if wanted[lane] != came[lane]:
                return f"{self.where(beat, lane)}: expected {unit} {wanted[lane]}, got {came[lane]}"
        return (
            f"{self.where(beat)}: expected zeros above the last lane, got {got[0, -1]:#04x} on top"
        )


class GeneratorModel(Model):
    input_prefix = "s_axis_cmd"
    provable = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.packing = Packing(spec)
        self.silent_when_idle = spec.core.output == "iq"
        self.beats_per_input = spec.frame_length // spec.core.lanes
        q, size = spec.code.q, 1 if spec.schedule else spec.code.size
        step, digits = 8 if q <= 256 else 16, len(spec.code.radices) * spec.core.payload
        # The lowest bit and the range of row, col, phase, and each linear coefficient.
        self.fields = [(8, size), (0, 1 if spec.pulses else size), (16, q)]
        self.fields += [(32 + k * step, q) for k in range(digits)]
        self.command_bits = 32 + digits * step
        self._playing = spec

    def reset(self) -> None:
        super().reset()
        self._playing = self.spec

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        if len(linear) > len(self.fields) - 3:
            raise InputError(f"this core takes {len(self.fields) - 3} coefficients", "linear")
        widths = [8, 8, 16, *[8 if self.spec.code.q <= 256 else 16] * len(linear)]
        names = ["row", "col", "phase", *["linear"] * len(linear)]
        values = zip([row, col, phase, *linear], names, widths, self.fields)
        return Beat(sum(integer(v, key, 0, 2**w - 1) << low for v, key, w, (low, _) in values))

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        frames: list[Response] = []
        for beat in inputs:
            values = [(beat.tdata >> low) % (1 << bits(n)) for low, n in self.fields]
            if any(value >= n for value, (_, n) in zip(values, self.fields)):
                self.dropped += 1
            else:
                row, col, phase, *linear = values
                frames.append(Frame(self._playing, self.packing, row, col, phase, linear))
        return frames

    def plain_layout(self, col: int | None, amplitude: int | None) -> PlainLayout:
        spec, core, q = self.spec, self.spec.core, self.spec.code.q
        if core.payload:
            raise InputError("a core without AXI ports takes no commands; give --no-payload")
        if (spec.schedule or spec.pulses) and col:
            raise InputError("the spec's schedule or pulses choose the members", "col")
        takes = ("start", "then") if spec.schedule else ("start", "then", "row")
        cols, fix = [integer(col or 0, "col", 0, spec.code.size - 1)], "Correct --output or --lanes"
        if core.output == "phase":
            phases = Values(core.lanes, bits(q), [bits(q)], f"{core.lanes} x phase", fix, True)
            return PlainLayout("_plain_generator", takes, cols, phases)
        if amplitude and q not in (2, 4) and amplitude * math.sin(math.pi / q) < 2.2:
            raise InputError(
                f"within one unit of {amplitude}, {q} phases cannot be told apart", "amplitude"
            )
        least = amplitude.bit_length() + 1 if amplitude else core.iq_bits
        steps = range(least, 65) if amplitude else [least, -(-least // 8) * 8]
        iq = Values(2 * core.lanes, least, steps, f"{core.lanes} x I and Q", f"{fix}, or --iq-bits")
        return PlainLayout("_plain_generator", (*takes, "amplitude"), cols, iq)

    def example(self) -> list[str]:
        return [
            f"bench.command(row=0, col={self.spec.code.size - 1}, phase=1)",
            f"await bench.receive(beats={min(self.beats_per_input, 256)})",
        ]

    def beats_to_cover(self) -> int:
        return len(self.members()) * self.beats_per_input

    def members(self) -> list[tuple[int, int]]:
        """The row and col of each different frame that a command can ask for."""
        (_, rows), (_, cols), *_ = self.fields
        return list(itertools.product(range(rows), range(cols)))

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        commands = [self.command(*member) for member in self.members()]
        commands += [self.random_input(rng) for _ in range(4)]
        vectors = Vectors()
        for command in commands:
            if room := most - len(vectors.outputs):
                (frame,) = self.respond([command])
                vectors.inputs.append(command)
                vectors.outputs += frame.as_beats(0, min(frame.beats, room))
        return vectors

    def decode(self, words: Words) -> NDArray[Any]:
        samples = self.packing.samples(words)
        return samples @ [1, 1j] if self.spec.core.output == "iq" else samples

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        word = rng.getrandbits(self.command_bits)
        spared = None if legal else rng.randrange(len(self.fields))
        for k, (low, n) in enumerate(self.fields):
            value = rng.randrange(1 << bits(n) if k == spared else n)
            word = word & ~((1 << bits(n)) - 1 << low) | value << low
        return Beat(word)
