"""The programmable correlator: a pair's recursion, whose weights can change between beats."""

import random
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, seed
from paraseq.spec import movable_path
from paraseq.waveforms import points_of
from paraseq_hdl import register_writes

from ._correlator import CorrelatorModel
from ._model import Beat, Response, Vectors
from ._samples import Results


class ProgrammableCorrelatorModel(CorrelatorModel):
    """It keeps the delay lines, so it stays exact across a `load` while no beat is in the core."""

    loads_codes = True

    def reset(self) -> None:
        delays = [self.spec.core.hold * 2**digit for digit in movable_path(self.spec.code)]
        self._lines = [np.zeros(delay, complex) for delay in delays]
        self._seen = 0
        self.load(self.spec.code)

    def load(self, code: Code) -> None:
        """Read the weights off the members: chip 2^k over chip 0 is the weight of bit k."""
        register_writes(self.spec, code)  # it refuses a code that does not fit

        def tap(col: int, t: int) -> complex:
            phase = code.member(self.spec.core.row, col, t, 1)
            return complex(points_of(phase.astype(int), code.q).round().conj()[0])

        self._weights = [tap(0, 1 << digit) / tap(0, 0) for digit in movable_path(code)]
        self._col_weights = np.array([[tap(0, 0)], [tap(1, 0)]])

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        values = self._filtered(self.samples(inputs))
        lasts = [beat.tlast for beat in inputs]
        results = Results(self, self._seen, np.array(lasts), lambda: values)
        self._seen += len(inputs)
        return [results]

    def _filtered(self, x: NDArray[Any]) -> NDArray[Any]:
        """Pass new samples through each stage, and return the results as [col, n]."""
        a = b = x
        for k, weight in enumerate(self._weights):
            line = np.concatenate([self._lines[k], a])
            delayed = line[: len(x)]
            self._lines[k] = line[len(x) :]
            a, b = delayed + weight * b, delayed - weight * b
            if self.spec.core.scaling == "halve":
                a = _halved(a)
                b = _halved(b)
        return np.asarray(self._col_weights * [a, b])

    def example(self) -> list[str]:
        load = "await bench.program(SPEC.code)  # or another of its length and permutation"
        return [load, *super().example()]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        """Return noise under the spec's code, and then under a random one."""
        first = super().vectors(rng, most // 2)
        code = self.random_code(rng)
        self.load(code)
        second = super().vectors(rng, most // 2)
        return first.then(register_writes(self.spec, code), second)

    def random_code(self, rng: random.Random) -> Code:
        """Return a random pair of the spec's length and permutation, which the core can match."""
        q = self.spec.code.q
        path = movable_path(self.spec.code)
        matrices = []
        for _ in range(len(path) + 1):
            a, b, c = rng.choices(range(q), k=3)
            d = (b + c - a + q // 2) % q  # this makes the rows orthogonal
            matrices.append([[a, b], [c, d]])
        linear = rng.choices(range(q), k=len(path))
        return seed(q, matrices, permutation=path, linear=linear, constant=rng.randrange(q))


def _halved(z: NDArray[Any]) -> NDArray[Any]:
    """Return half of I and of Q, each rounded down as a shift does."""
    return np.asarray(z.real // 2 + 1j * (z.imag // 2))
