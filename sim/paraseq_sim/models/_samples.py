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

from ._model import (
    Beat,
    Model,
    Response,
    Shape,
    Values,
    Words,
    as_words,
    pack_signed,
    unpack_signed,
    whole_bytes,
)


@dataclass
class Results(Response):
    """Some output beats, which are worked out when they are first needed."""

    model: "SampleModel"
    first: int  # the number of the first, as the model counts them
    tlast: NDArray[np.bool_]
    work_out: Callable[[], NDArray[Any]]  # the results as [col or row, n]

    def __post_init__(self) -> None:
        self.beats = len(self.tlast)

    @cached_property
    def _values(self) -> Values:
        results = self.work_out().T
        shape = self.model.out_shape
        values = np.stack([results.real, results.imag][: shape.axes], -1).astype(np.int64)
        return values.reshape(-1, shape.lanes, shape.cols, shape.axes)

    def values(self, start: int, count: int) -> Values:
        return self._values[start : start + count]

    def lasts(self, start: int, count: int) -> NDArray[np.bool_]:
        return self.tlast[start : start + count]

    def where(self, beat: int, lane: int = 0, col: int | None = None) -> str:
        place = self.model.place((self.first + beat) * self.model.spec.core.lanes + lane)
        return place if col is None else f"{self.model.titles[col]}, {place}"


class SampleModel(Model):
    input_prefix = "s_axis"
    takes_samples = True

    def __init__(self, spec: Spec, out_bits: int, titles: Sequence[str]) -> None:
        """`titles` names the results that each output sample has."""
        super().__init__(spec)
        core = spec.core
        self.titles = titles
        self.in_axes = 2 if core.input == "complex" else 1
        self.out_axes = 2 if spec.code.q == 4 else self.in_axes
        in_bits = core.input_bits
        self.in_shape = Shape(core.lanes, 1, self.in_axes, in_bits, whole_bytes(in_bits))
        self.out_shape = Shape(
            core.lanes, len(titles), self.out_axes, out_bits, whole_bytes(out_bits)
        )
        self._bytes = core.lanes * self.in_axes * self.in_shape.step // 8
        self.peak: int = 2 ** (core.input_bits - 1)
        self.span = core.hold * (spec.code.length - 1)  # of the filter, in samples
        self.reset()

    @abstractmethod
    def place(self, n: int) -> str:
        """Return the place of output sample n since reset, in the user's terms."""

    def members(self, row: int) -> NDArray[np.complex128]:
        """Return a row of the code as exact samples, [col, t]."""
        code = self.spec.code
        phases = np.array([code.member(row, col) for col in range(code.size)], int)
        return points_of(phases, code.q).round()

    def clipped(self, x: NDArray[Any]) -> NDArray[Any]:
        """Return the nearest samples that the core takes: whole, in range, and real if it is."""
        real = np.clip(x.real.round(), -self.peak, self.peak - 1)
        if self.in_axes == 1:
            return np.asarray(real)
        return np.asarray(real + 1j * np.clip(x.imag.round(), -self.peak, self.peak - 1))

    def pack(self, values: Values) -> Words:
        return pack_signed(values, self.out_shape.bits)

    def unpack(self, words: Words) -> Values:
        return unpack_signed(words, self.out_shape.bits).reshape(len(words), *self.out_shape[:3])

    def input_values(self, inputs: Sequence[Beat]) -> Values:
        """Return the values that the core reads in these beats. It ignores their padding."""
        words = as_words((beat.tdata for beat in inputs), self._bytes)
        padded = unpack_signed(words, self.in_shape.bits).reshape(len(words), *self.in_shape[:3])
        return (padded + self.peak) % (2 * self.peak) - self.peak

    def samples(self, inputs: Sequence[Beat]) -> NDArray[Any]:
        values = self.input_values(inputs).reshape(-1, self.in_axes)
        return values @ [1, 1j] if self.in_axes == 2 else values[:, 0]

    def inputs(self, samples: NDArray[Any]) -> list[Beat]:
        """Return the beats that carry `samples`, with zeros to fill the last."""
        padded = np.pad(samples, (0, -len(samples) % self.spec.core.lanes))
        values = np.stack([padded.real, padded.imag], -1)
        fits = (values == np.round(values)) & (values >= -self.peak) & (values < self.peak)
        if not fits.all() or values[:, self.in_axes :].any():
            kind = self.spec.core.input
            raise InputError(
                "a sample does not fit the core's input; "
                f"give {kind} whole numbers from {-self.peak} to {self.peak - 1}"
            )
        rows = values[:, : self.in_axes].reshape(-1, self.spec.core.lanes * self.in_axes)
        words = pack_signed(rows.astype(np.int64), self.spec.core.input_bits)
        return [Beat(int.from_bytes(word, "little")) for word in words]

    def decode(self, words: Words) -> NDArray[Any]:
        values = self.unpack(words).reshape(-1, len(self.titles), self.out_axes).T
        return np.asarray(values[0] + 1j * values[1] if self.out_axes == 2 else values[0])

    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        return Beat(rng.getrandbits(8 * self._bytes))
