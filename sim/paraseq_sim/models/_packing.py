"""Angles as the values and the words of a generator's output."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq import Spec
from paraseq.spec import output_values

from ._model import Shape, Values, Words, bits, pack_signed, unpack_signed, whole_bytes

UNITS = {"iq": "I/Q ", "real": "I ", "phase": "phase ", "pulser": "the pins "}  # in messages


def points_of_spec(spec: Spec) -> NDArray[np.int64]:
    """Return what the core gives for each angle, as [angle, axis]. The last angle is silence.

    A pulser's axes are its positive and its negative pin.
    """
    points = output_values(spec)
    if spec.core.output == "pulser":
        points = (points >> np.arange(2)) & 1
    return np.vstack([points, np.zeros_like(points[0])])


class Packing:
    """Values to and from the words of `m_axis_tdata`."""

    def __init__(self, spec: Spec) -> None:
        core = spec.core
        self._output = core.output
        self.is_signed = core.output in ("iq", "real")  # and in whole bytes; else packed tightly
        if self.is_signed:
            axes = 2 if core.output == "iq" else 1
            self.shape = Shape(core.lanes, 1, axes, core.iq_bits, whole_bytes(core.iq_bits))
        elif core.output == "pulser":
            self.shape = Shape(core.lanes, cols=1, axes=2, bits=1, step=1)
        else:
            width = bits(spec.code.q)
            self.shape = Shape(core.lanes, cols=1, axes=1, bits=width, step=width)

    def pack(self, values: Values) -> Words:
        if self.is_signed:
            return pack_signed(values, self.shape.bits)
        digits = (values[..., None] >> np.arange(self.shape.bits)) & 1
        return np.packbits(digits.reshape(len(values), -1), axis=1, bitorder="little")

    def unpack(self, words: Words) -> Values:
        lanes, _, axes, width, _ = self.shape
        if self.is_signed:
            return unpack_signed(words, width).reshape(-1, lanes, 1, axes)
        digits = np.unpackbits(words, axis=1, count=lanes * axes * width, bitorder="little")
        return np.asarray(digits.reshape(-1, lanes, 1, axes, width) @ (1 << np.arange(width)))

    def numbers(self, words: Words) -> NDArray[Any]:
        """Return a number for each sample: I + jQ, I, a phase, or a pulser's 1, -1 or 0."""
        values = self.unpack(words).reshape(-1, self.shape.axes)
        if self._output == "phase":
            return values.ravel().astype(np.uint16)
        weights = {"iq": [1, 1j], "real": [1], "pulser": [1, -1]}[self._output]
        return np.asarray(values @ np.array(weights))
