"""The correlator's ports in terms of `paraseq.correlate`."""

import random
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, correlate

from ._model import Beat, Response, Vectors, bits, ceil_div
from ._samples import Results, SampleModel

_MOST_SUMMED = 1 << 20  # products, below which the definition is quicker than the fast filter
_MOST_SUMS_ON_ICARUS = 1 << 19  # that the core works out until it is full


class CorrelatorModel(SampleModel):
    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        super().__init__(spec, *self._results())
        self.span = spec.core.hold * (self._chips() - 1)
        self.frame_beats = self.frame_inputs = ceil_div(self.span + 1, spec.core.lanes)

    def _results(self) -> tuple[int, list[str]]:
        """Return the bits of a result, and a title for each of a sample's results."""
        core = self.spec.core
        code = self.spec.code
        growth = bits(code.length) if core.scaling == "full" else 0
        titles = [f"member ({core.row}, {col})" for col in range(code.size)]
        return core.input_bits + 1 + growth, titles

    def _chips(self) -> int:
        """Return the length of the sequence that the core matches."""
        return self.spec.code.length

    @cached_property
    def matched(self) -> NDArray[np.complex128]:
        """The chips that each result correlates with, as [result, t]."""
        return self.members(self.spec.core.row)

    def reset(self) -> None:
        self._past: NDArray[Any] = np.zeros(0, np.int64)  # the samples in the delay lines
        self._seen = 0  # beats

    def place(self, n: int) -> str:
        return f"sample {n} since reset"

    def is_slow_to_simulate(self) -> bool:
        code = self.spec.code
        return self.span * code.size * bits(code.length) * self.out_axes > _MOST_SUMS_ON_ICARUS

    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        return np.ones(len(inputs), np.int64)

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        new = self.samples(inputs)
        x = np.concatenate([self._past, new])
        lasts = np.array([beat.tlast for beat in inputs])
        results = Results(self, self._seen, lasts, lambda: self._last_results(x, len(new)))
        self._past = x[-self.span - 1 :]
        self._seen += len(inputs)
        return [results]

    def _last_results(self, x: NDArray[Any], count: int) -> NDArray[Any]:
        """Return the results for the last `count` samples of x, as [col, n]."""
        core = self.spec.core
        products = count * len(self.titles) * self._chips()
        if core.scaling == "halve" or products > _MOST_SUMMED:
            return self._fast_results(x)[:, -count:]
        chips = min(self._chips(), ceil_div(len(x), core.hold))  # the others meet only zeros
        width = core.hold * (chips - 1) + 1
        needed = width + count - 1
        padded = np.concatenate([np.zeros(width), x])[-needed:]
        windows = np.lib.stride_tricks.sliding_window_view(padded, width)[:, :: core.hold]
        return np.asarray(np.einsum("ct,nt->cn", self._taps[:, -chips:], windows))

    def _fast_results(self, x: NDArray[Any]) -> NDArray[Any]:
        core = self.spec.core
        return correlate(self.spec.code, x, core.row, scaling=core.scaling, hold=core.hold)

    @cached_property
    def _taps(self) -> NDArray[Any]:
        taps = self.matched.conj()
        return taps if self.spec.code.q == 4 else taps.real.copy()

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return super().random_input(rng)._replace(tlast=rng.random() < 0.1)

    def example(self) -> list[str]:
        zeros = 32 * self.spec.core.lanes - 1
        return [f"bench.samples([1] + [0] * {zeros})", "await bench.receive(beats=32)"]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        count = min(2 * (self.span + 1) // self.spec.core.lanes + 32, most)
        inputs = [self.random_input(rng) for _ in range(count)]
        (response,) = self.respond(inputs)
        return Vectors(inputs, self.expected_beats(response, 0, count))
