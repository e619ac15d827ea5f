"""The generator's ports in terms of the golden model. It uses nothing of the hardware."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, InputError, Spec, constellation
from paraseq.support import integer

from ._model import Beat, Model, Response, Words, pack_signed, unpack_signed
from ._slips import slips


def bits(n: int) -> int:
    return (n - 1).bit_length()


class Packing:
    """Phases to and from the words of `m_axis_tdata`."""

    def __init__(self, spec: Spec) -> None:
        self._q, self._core = spec.code.q, spec.core
        self._points = constellation(self._q, spec.core.iq_bits)
        self.decodable = (
            self._core.output == "phase" or len(np.unique(self._points, axis=0)) == self._q
        )

    def words(self, phases: NDArray[Any]) -> Words:
        lanes = phases.reshape(-1, self._core.lanes)
        if self._core.output == "iq":
            points = pack_signed(self._points, self._core.iq_bits)
            return points.take(lanes, axis=0).reshape(len(lanes), -1)
        digits = lanes[..., None] >> np.arange(bits(self._q), dtype=lanes.dtype) & 1
        return np.packbits(digits.reshape(len(lanes), -1), axis=1, bitorder="little")

    def samples(self, words: Words) -> NDArray[Any]:
        """A phase, or a pair of I and Q, for each sample."""
        if self._core.output == "iq":
            return unpack_signed(words, self._core.iq_bits).reshape(-1, 2)
        width = bits(self._q)
        digits = np.unpackbits(words, axis=1, count=self._core.lanes * width, bitorder="little")
        return np.asarray(digits.reshape(-1, width) @ (1 << np.arange(width, dtype=np.uint16)))

    def phases(self, words: Words) -> NDArray[Any]:
        """The phase of each sample, given that each is a point of the constellation."""
        samples = self.samples(words)
        if self._core.output == "phase":
            return samples
        keys = self._points @ [1 << 32, 1]
        order = np.argsort(keys).astype(np.uint16)
        return np.asarray(order[np.searchsorted(keys[order], samples @ [1 << 32, 1])])

    def nearest(self, words: Words) -> NDArray[Any]:
        """The phase that each sample is nearest to, or -1 where it has none."""
        samples = self.samples(words).astype(int)
        if self._core.output == "phase":
            return np.where(samples < self._q, samples, -1)
        turns = np.rint(np.angle(samples @ [1, 1j]) * self._q / (2 * np.pi)).astype(int)
        return np.where(samples.any(axis=1), turns % self._q, -1)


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
        code = self.spec.code
        if self.spec.schedule:
            phases = self.spec.waveform(start, count)
        else:
            phases = code.member(self.row, self.col, start, count)
        total = phases.astype(np.uint16) + self.phase
        if any(self.linear):
            t = np.arange(start, start + count)
            for coefficient, radix in zip(self.linear, code.radices):
                t, digit = np.divmod(t, radix)
                total += (coefficient * digit % code.q).astype(np.uint16)
        return total % code.q

    def expected(self, start: int, count: int) -> tuple[Words, NDArray[np.bool_]]:
        lanes = self.spec.core.lanes
        words = self.packing.words(self.phases(start * lanes, count * lanes))
        return words, np.arange(start, start + count) == self.beats - 1

    @property
    def title(self) -> str:
        frame = "the schedule" if self.spec.schedule else f"member ({self.row}, {self.col})"
        frame += f" with phase {self.phase}" if self.phase else ""
        return frame + (f" with linear {list(self.linear)}" if any(self.linear) else "")

    def where(self, beat: int, lane: int = 0) -> str:
        return f"{self.title}, sample {beat * self.spec.core.lanes + lane}"

    def diagnose(self, got: Words) -> str:
        plain = not self.phase and not any(self.linear)
        phases = self.packing.nearest(got[: min(self.beats, 1 << 14)])
        return slips(self.spec, self.row, self.col, phases) if plain else ""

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

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.packing = Packing(spec)
        self.silent_when_idle = spec.core.output == "iq"
        self.beats_per_input = spec.frame_length // spec.core.lanes
        q, size = spec.code.q, 1 if spec.schedule else spec.code.size
        step, digits = 8 if q <= 256 else 16, len(spec.code.radices) * spec.core.payload
        # The lowest bit and the range of row, col, phase, and each linear coefficient.
        self.fields = [(8, size), (0, size), (16, q), *((32 + k * step, q) for k in range(digits))]
        self.command_bits = 32 + digits * step
        self._playing = spec

    def reset(self) -> None:
        super().reset()
        self._playing = self.spec

    def load(self, code: Code) -> None:
        keys = self.spec.core.model_dump(exclude={"kind"})
        self._playing = Spec(code).replace(**keys)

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
