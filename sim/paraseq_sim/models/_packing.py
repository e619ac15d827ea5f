"""Phases as the words of a generator's output."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, constellation
from paraseq.waveforms import nearest_phases

from ._model import Words, bits, pack_signed, unpack_signed


class Packing:
    """Phases to and from the words of `m_axis_tdata`."""

    def __init__(self, spec: Spec) -> None:
        self._q, self._core = spec.code.q, spec.core
        self._points = constellation(self._q, spec.core.iq_bits)
        self.decodable = (
            self._core.output == "phase" or len(np.unique(self._points, axis=0)) == self._q
        )

    def words(self, phases: NDArray[Any]) -> Words:
        """For I/Q, the phase -1 is silence."""
        lanes = phases.reshape(-1, self._core.lanes)
        if self._core.output == "iq":
            points = pack_signed(np.vstack([self._points, [0, 0]]), self._core.iq_bits)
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
        """The phase of each sample, where it is a point of the constellation."""
        samples = self.samples(words)
        if self._core.output == "phase":
            return samples
        keys = self._points @ [1 << 32, 1]
        order = np.argsort(keys).astype(np.uint16)
        return np.asarray(order[np.searchsorted(keys[order], samples @ [1 << 32, 1]) % self._q])

    def nearest(self, words: Words) -> NDArray[Any]:
        """The phase that each sample is nearest to, or -1 where it has none."""
        samples = self.samples(words).astype(int)
        if self._core.output == "phase":
            return np.where(samples < self._q, samples, -1)
        return nearest_phases(samples @ [1, 1j], self._q)
