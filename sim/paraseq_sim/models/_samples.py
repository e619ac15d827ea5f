"""What the models of the cores that take samples share."""

import random
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import InputError, Spec
from paraseq.waveforms import points_of

from ._model import Beat, Model, Response, Words, as_words, pack_signed, unpack_signed


@dataclass
class Results(Response):
    """Some output beats, which are worked out when they are first needed."""

    model: "SampleModel"
    first: int  # the number of the first, as the model counts them
    lasts: NDArray[np.bool_]
    work_out: Callable[[], NDArray[Any]]  # the results as [col or row, n]

    def __post_init__(self) -> None:
        self.beats = len(self.lasts)

    @cached_property
    def words(self) -> Words:
        return self.model.words(self.work_out())

    def expected(self, start: int, count: int) -> tuple[Words, NDArray[np.bool_]]:
        return self.words[start:][:count], self.lasts[start:][:count]

    def where(self, beat: int, lane: int = 0) -> str:
        return self.model.place((self.first + beat) * self.model.spec.core.lanes + lane)

    def explain(self, beat: int, got: Words) -> str:
        want, came = (self.model.values(words) for words in (self.words[beat][None], got))
        lane, k = np.argwhere((want != came).any(axis=2))[0]
        wanted, found = (values[lane, k].squeeze().tolist() for values in (want, came))
        return f"{self.model.titles[k]}, {self.where(beat, lane)}: expected {wanted}, got {found}"


class SampleModel(Model):
    input_prefix = "s_axis"

    def __init__(self, spec: Spec, out_bits: int, titles: Sequence[str]) -> None:
        """`titles` names the results that each output sample has."""
        super().__init__(spec)
        core, self._out_bits, self.titles = spec.core, out_bits, titles
        self.in_axes = 2 if core.input == "complex" else 1
        self.out_axes = 2 if spec.code.q == 4 else self.in_axes
        self._bytes = core.lanes * self.in_axes * -(-core.input_bits // 8)
        self.peak = 1 << core.input_bits - 1
        self.span = core.hold * (spec.code.length - 1)  # of the filter, in samples
        self.reset()

    @abstractmethod
    def place(self, n: int) -> str:
        """Output sample n since reset, in the user's terms."""

    def members(self, row: int) -> NDArray[np.complex128]:
        """A row of the code as exact samples."""
        code = self.spec.code
        phases = np.array([code.member(row, col) for col in range(code.size)], int)
        return points_of(phases, code.q).round()

    def clipped(self, x: NDArray[Any]) -> NDArray[Any]:
        """The nearest samples that the core takes."""
        i, q = (np.minimum(part, self.peak - 1) for part in (x.real, x.imag))
        return np.asarray(i + 1j * q if self.in_axes == 2 else i)

    def words(self, results: NDArray[Any]) -> Words:
        values = np.stack([results.T.real, results.T.imag][: self.out_axes], -1).astype(np.int64)
        return pack_signed(values.reshape(len(values) // self.spec.core.lanes, -1), self._out_bits)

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
        """Output beats as [n, col or row, axis]."""
        return unpack_signed(words, self._out_bits).reshape(-1, len(self.titles), self.out_axes)

    def decode(self, words: Words) -> NDArray[Any]:
        values = self.values(words).T
        return np.asarray(values[0] + 1j * values[1] if self.out_axes == 2 else values[0])

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return Beat(rng.getrandbits(8 * self._bytes))
