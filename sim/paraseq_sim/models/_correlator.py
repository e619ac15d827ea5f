"""The correlator's ports in terms of `paraseq.correlate`."""

import random
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, correlate

from ._model import Beat, Response, Vectors, bits
from ._samples import Results, SampleModel

_MOST_SUMMED = 1 << 20  # products, below which the definition is quicker than the fast filter
_MOST_SUMS_ON_ICARUS = 1 << 19  # that the core works out until it is full


class CorrelatorModel(SampleModel):
    def __init__(self, spec: Spec) -> None:
        core, code = spec.core, spec.code
        growth = bits(code.length) if core.scaling == "full" else 0
        titles = [f"member ({core.row}, {col})" for col in range(code.size)]
        super().__init__(spec, core.input_bits + 1 + growth, titles)
        self.frame_beats = self.frame_inputs = -(-(self.span + 1) // core.lanes)

    def reset(self) -> None:
        self._past, self._seen = np.zeros(0, np.int64), 0

    def place(self, n: int) -> str:
        return f"sample {n} since reset"

    def is_slow_to_simulate(self) -> bool:
        code = self.spec.code
        return self.span * code.size * bits(code.length) * self.out_axes > _MOST_SUMS_ON_ICARUS

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        return np.ones(len(inputs), np.int64)

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        new = self.samples(inputs)
        x, lasts = np.concatenate([self._past, new]), np.array([beat.tlast for beat in inputs])
        results = Results(self, self._seen, lasts, lambda: self._last_results(x, len(new)))
        self._past, self._seen = x[-self.span - 1 :], self._seen + len(inputs)
        return [results]

    def _last_results(self, x: NDArray[Any], count: int) -> NDArray[Any]:
        code, core = self.spec.code, self.spec.core
        if core.scaling == "halve" or count * code.size * code.length > _MOST_SUMMED:
            return correlate(code, x, core.row, scaling=core.scaling, hold=core.hold)[:, -count:]
        chips = min(code.length, -(-len(x) // core.hold))  # the others meet only zeros
        width = core.hold * (chips - 1) + 1
        padded = np.concatenate([np.zeros(width), x])[1 - width - count :]
        windows = np.lib.stride_tricks.sliding_window_view(padded, width)[:, :: core.hold]
        return np.asarray(np.einsum("ct,nt->cn", self._taps[:, -chips:], windows))

    @cached_property
    def _taps(self) -> NDArray[Any]:
        taps = self.members(self.spec.core.row).conj()
        return taps if self.spec.code.q == 4 else taps.real.copy()

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return super().random_input(rng)._replace(tlast=rng.random() < 0.1)

    def example(self) -> list[str]:
        zeros = 32 * self.spec.core.lanes - 1
        return [f"bench.samples([1] + [0] * {zeros})", "await bench.receive(beats=32)"]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        count = min(2 * (self.span + 1) // self.spec.core.lanes + 32, most)
        inputs = [self.random_input(rng) for _ in range(count)]
        return Vectors(inputs, self.expected_beats(self.respond(inputs)[0], 0, count))
