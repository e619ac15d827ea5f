"""The programmable generator: a generator whose code can change."""

import itertools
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
        """Return whole frames of the spec's code, and then frames of a random one."""
        frames = most // 2 // self.frame_beats
        first = super().vectors(rng, frames * self.frame_beats)
        code = self.random_code(self.stage_range()[-1], rng)
        self.load(code)
        second = super().vectors(rng, most - len(first.outputs))
        return first.then(register_writes(self.spec, code), second)

    def stage_range(self) -> range:
        """Return the values of m that the core plays. A member must fill at least one beat."""
        size = self.spec.code.size
        fewest = next(m for m in itertools.count() if size**m >= self.spec.core.lanes)
        most = round(math.log(self.spec.code.length, size))
        return range(fewest, most + 1)

    def with_next_constant(self, code: Code) -> Code:
        return replace(code, constant=(code.constant + 1) % code.q)

    def random_code(self, m: int, rng: random.Random) -> Code:
        """Return a code of m stages from the spec's matrices, shuffled and rotated in phase."""
        q = self.spec.code.q
        size = self.spec.code.size
        numbers = np.random.default_rng(rng.getrandbits(64))
        known = np.array(programmable_matrices(self.spec.code))
        matrices = []
        for _ in range(m + 1):
            matrix = numbers.choice(known)
            matrix = numbers.permutation(matrix, axis=0)
            matrix = numbers.permutation(matrix, axis=1)
            row_phases = numbers.integers(q, size=(size, 1))
            col_phases = numbers.integers(q, size=size)
            matrices.append((matrix + row_phases + col_phases) % q)
        digits = m * len(prime_radices(size))
        movable_digits = digits if movable_radix(size) == 2 else m
        return seed(
            q,
            np.array(matrices),
            permutation=numbers.permutation(movable_digits),
            linear=numbers.integers(q, size=digits),
            constant=rng.randrange(q),
        )
