"""The correlator's ports in terms of `paraseq.correlate`."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import InputError, Spec, correlate
from paraseq.support import integer

from ._model import (
    Beat,
    Model,
    PlainLayout,
    Response,
    Values,
    Vectors,
    Words,
    as_words,
    bits,
    pack_signed,
    unpack_signed,
)


@dataclass
class Results(Response):
    """The answer to a run of input beats, which starts at sample `first` since reset."""

    model: "CorrelatorModel"
    first: int
    words: Words
    lasts: NDArray[np.bool_]

    def __post_init__(self) -> None:
        self.beats = len(self.words)

    def expected(self, start: int, count: int) -> tuple[Words, NDArray[np.bool_]]:
        return self.words[start:][:count], self.lasts[start:][:count]

    def where(self, beat: int, lane: int = 0) -> str:
        return f"sample {self.first + beat * self.model.spec.core.lanes + lane} since reset"

    def explain(self, beat: int, got: Words) -> str:
        want, came = (self.model.values(words) for words in (self.words[beat][None], got))
        lane, col = np.argwhere((want != came).any(axis=2))[0]
        wanted, found = (values[lane, col].squeeze().tolist() for values in (want, came))
        member = f"member ({self.model.spec.core.row}, {col})"
        return f"{member}, {self.where(beat, lane)}: expected {wanted}, got {found}"


class CorrelatorModel(Model):
    input_prefix = "s_axis"
    beats_per_input = 1

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        core = spec.core
        self.in_axes = 2 if core.input == "complex" else 1
        self.out_axes = 2 if spec.code.q == 4 else self.in_axes
        self._out_bits = core.input_bits + 1 + bits(spec.code.length) * (core.scaling == "full")
        self._bytes = core.lanes * self.in_axes * -(-core.input_bits // 8)
        self.peak = 1 << core.input_bits - 1
        self.reset()

    def reset(self) -> None:
        self._past, self._seen = np.zeros(0, np.int64), 0

    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        code, core, new = self.spec.code, self.spec.core, self.samples(inputs)
        x = np.concatenate([self._past, new])
        out = correlate(code, x, core.row, scaling=core.scaling)[:, len(self._past) :].T
        values = np.stack([out.real, out.imag][: self.out_axes], -1).reshape(len(inputs), -1)
        words = pack_signed(values.astype(np.int64), self._out_bits)
        results = Results(self, self._seen, words, np.array([beat.tlast for beat in inputs]))
        self._past, self._seen = x[-code.length :], self._seen + len(new)
        return [results]

    def samples(self, inputs: Sequence[Beat]) -> NDArray[Any]:
        words = as_words((beat.tdata for beat in inputs), self._bytes)
        padded = unpack_signed(words, self.spec.core.input_bits).reshape(-1, self.in_axes)
        values = (padded + self.peak) % (2 * self.peak) - self.peak
        return values @ [1, 1j] if self.in_axes == 2 else values[:, 0]

    def inputs(self, samples: NDArray[Any]) -> list[Beat]:
        """The beats that carry `samples`, filled up with zeros."""
        padded = np.pad(samples, (0, -len(samples) % self.spec.core.lanes))
        values = np.stack([padded.real, padded.imag], -1)
        fits = (values == np.round(values)) & (values >= -self.peak) & (values < self.peak)
        if not fits.all() or values[:, self.in_axes :].any():
            kind = self.spec.core.input
            raise InputError(f"give {kind} whole numbers from {-self.peak} to {self.peak - 1}")
        rows = values[:, : self.in_axes].reshape(-1, self.spec.core.lanes * self.in_axes)
        words = pack_signed(rows.astype(np.int64), self.spec.core.input_bits)
        return [Beat(int.from_bytes(word, "little")) for word in words]

    def values(self, words: Words) -> NDArray[np.int64]:
        """Output beats as [n, col, axis]."""
        return unpack_signed(words, self._out_bits).reshape(-1, self.spec.code.size, self.out_axes)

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
        count = min(2 * self.spec.code.length // self.spec.core.lanes + 32, most)
        inputs = [self.random_input(rng) for _ in range(count)]
        return Vectors(inputs, self.respond(inputs)[0].as_beats(0, count))

    def decode(self, words: Words) -> NDArray[Any]:
        values = self.values(words).T
        return np.asarray(values[0] + 1j * values[1] if self.out_axes == 2 else values[0])

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return Beat(rng.getrandbits(8 * self._bytes), rng.random() < 0.1)
