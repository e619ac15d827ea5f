"""The programmable generator: a generator whose code can change."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, Spec, seed
from paraseq.spec import movable_radix, programmable_matrices
from paraseq.support import prime_radices
from paraseq_hdl import register_writes

from ._generator import GeneratorModel, Waveforms
from ._model import Beat, Vectors


class ProgrammableModel(GeneratorModel):
    loads_codes = True

    def load(self, code: Code) -> None:
        spec = Spec(code).replace(**self.spec.core.arguments())
        self._playing = Waveforms(spec, self.waveforms.points, self.waveforms.unit)

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        frames = super().beats_for(inputs) // self.frame_beats
        return frames * (self._playing.frame_length // self.spec.core.lanes)

    def example(self) -> list[str]:
        load = "await bench.program(SPEC.code)  # or any other code that fits"
        return [load, *super().example()]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        """Whole frames of the spec's code, and then frames of a random one."""
        first = super().vectors(rng, most // 2 // self.frame_beats * self.frame_beats)
        self.load(code := self.random_code(self.stage_range()[-1], rng))
        second = super().vectors(rng, most - len(first.outputs))
        return Vectors(
            first.inputs + second.inputs,
            first.outputs + second.outputs,
            register_writes(self.spec, code),
            (len(first.inputs), len(first.outputs)),
        )

    def stage_range(self) -> range:
        """The values of m that the core plays."""
        size = self.spec.code.size
        fewest = next(m for m in range(49) if size**m >= self.spec.core.lanes)
        return range(fewest, round(math.log(self.spec.code.length, size)) + 1)

    def with_next_constant(self, code: Code) -> Code:
        return replace(code, constant=(code.constant + 1) % code.q)

    def random_code(self, m: int, rng: random.Random) -> Code:
        """The spec's matrices, with their rows and columns shuffled and rotated in phase."""
        q, size, draw = (
            self.spec.code.q,
            self.spec.code.size,
            np.random.default_rng(rng.getrandbits(64)),
        )
        known = np.array(programmable_matrices(self.spec.code))
        matrices = [
            draw.permutation(draw.permutation(draw.choice(known)), axis=1)
            + draw.integers(q, size=(size, 1))
            + draw.integers(q, size=size)
            for _ in range(m + 1)
        ]
        digits = m * len(prime_radices(size))
        return seed(
            q,
            np.array(matrices) % q,
            permutation=draw.permutation(digits if movable_radix(size) == 2 else m),
            linear=draw.integers(q, size=digits),
            constant=rng.randrange(q),
        )
