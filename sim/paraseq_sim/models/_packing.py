"""Phases as the values and the words of a generator's output."""

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec, constellation

from ._model import Shape, Values, Words, bits, pack_signed, unpack_signed, whole_bytes


def points_of_spec(spec: Spec) -> NDArray[np.int64]:
    """[phase, I or Q]: what the core gives for each phase. The last, or phase -1, is silence."""
    if spec.core.output == "phase":
        return np.append(np.arange(spec.code.q), 0)[:, None]
    return np.vstack([constellation(spec.code.q, spec.core.iq_bits), [0, 0]]).astype(np.int64)


class Packing:
    """Values to and from the words of `m_axis_tdata`."""

    def __init__(self, spec: Spec) -> None:
        core, width = spec.core, bits(spec.code.q)
        self._is_iq = core.output == "iq"
        if self._is_iq:
            self.shape = Shape(core.lanes, 1, 2, core.iq_bits, whole_bytes(core.iq_bits))
        else:
            self.shape = Shape(core.lanes, 1, 1, width, width)

    def pack(self, values: Values) -> Words:
        if self._is_iq:
            return pack_signed(values, self.shape.bits)
        digits = values[..., None] >> np.arange(self.shape.bits) & 1
        return np.packbits(digits.reshape(len(values), -1), axis=1, bitorder="little")

    def unpack(self, words: Words) -> Values:
        lanes, width = self.shape.lanes, self.shape.bits
        if self._is_iq:
            return unpack_signed(words, width).reshape(-1, lanes, 1, 2)
        digits = np.unpackbits(words, axis=1, count=lanes * width, bitorder="little")
        return np.asarray(digits.reshape(-1, lanes, 1, 1, width) @ (1 << np.arange(width)))
