"""The correlator's ports in terms of `paraseq.correlate`."""

import random
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, correlate
from paraseq.support import integer

from ._model import (
    MOST_INPUTS,
    Beat,
    PlainLayout,
    Response,
    Values,
    Vectors,
    bits,
)
from ._samples import Results, SampleModel

_MOST_SUMMED = 1 << 20  # products, below which the definition is quicker than the fast filter


class CorrelatorModel(SampleModel):
    beats_per_input = 1

    def __init__(self, spec: Spec) -> None:
        core, code = spec.core, spec.code
        growth = bits(code.length) if core.scaling == "full" else 0
        titles = [f"member ({core.row}, {col})" for col in range(code.size)]
        super().__init__(spec, core.input_bits + 1 + growth, titles)

    def reset(self) -> None:
        self._past, self._seen = np.zeros(0, np.int64), 0

    def place(self, n: int) -> str:
        return f"sample {n} since reset"

    def operations(self) -> int:
        return self.span * self.spec.code.size * bits(self.spec.code.length) * self.out_axes

    def most_inputs(self) -> int:
        return max(self.span + 2 * self.spec.core.hold + 64, MOST_INPUTS)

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

    def plain_layout(self, col: int | None, amplitude: int | None) -> PlainLayout:
        core, size = self.spec.core, self.spec.code.size
        cols = list(range(size)) if col is None else [integer(col, "col", 0, size - 1)]
        parts = {1: "", 2: " x I and Q"}
        results = Values(
            core.lanes * len(cols) * self.out_axes,
            2,
            range(self._out_bits, 65),
            f"{core.lanes} x {len(cols)} cols{parts[self.out_axes]}",
            "Correct --col, --lanes, --input or --input-bits",
        )
        samples = Values(
            core.lanes * self.in_axes,
            core.input_bits,
            [core.input_bits, -(-core.input_bits // 8) * 8],
            f"{core.lanes} x {core.input} sample",
            "Correct --input-bits, --input or --lanes",
        )
        return PlainLayout("_plain_correlator", ("sample",), cols, results, samples)

    def example(self) -> list[str]:
        zeros = 32 * self.spec.core.lanes - 1
        return [f"bench.samples([1] + [0] * {zeros})", "await bench.receive(beats=32)"]

    def vectors(self, rng: random.Random, most: int) -> Vectors:
        count = min(2 * (self.span + 1) // self.spec.core.lanes + 32, most)
        inputs = [self.random_input(rng) for _ in range(count)]
        return Vectors(inputs, self.respond(inputs)[0].as_beats(0, count))
