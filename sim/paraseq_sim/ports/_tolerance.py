"""How far the values on a design's ports may be from the model's."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..models import Values


@dataclass(frozen=True)
class Tolerance:
    """A value is right if it is within `units` of `gain` times the model's.

    With `rails`, a value that does not fit its port must be within `units` of the nearer rail.
    """

    gain: Fraction = Fraction(1)
    units: Fraction = Fraction(0)
    rails: Values | None = None  # the highest that each value of a beat can be, if it saturates
    keeps_sign: bool = False  # for an amplitude so small that one unit would change a phase

    def accepts(self, want: Values, got: Values) -> NDArray[np.bool_]:
        """Return, for each value, whether it is right."""
        if self.gain == 1 and not self.units and self.rails is None:
            return np.asarray(got == want)
        low, high = self._bounds(want)
        is_right = (low <= got) & (got <= high)
        if self.keeps_sign:
            is_right &= np.sign(got) == np.sign(want)
        return np.asarray(is_right)

    def describe(self, want: Values) -> str:
        """Return what one sample should be, for a message. It has I and Q, or one value."""
        scaled = [value * self.gain for value in want.tolist()]
        texts = [
            str(value) if value.denominator == 1 else f"{float(value):.2f}" for value in scaled
        ]
        text = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
        if self.units:
            text += f" within {float(self.units):g}"
        if self.rails is not None and max(map(abs, scaled)) > self.rails.min():
            text += ", clipped to the port's range"
        return text

    def _bounds(self, want: Values) -> tuple[Values, Values]:
        """Return the lowest and the highest value that is right.

        It works in integers, in steps of 1 / `divisor`. A float has too few bits for a wide sum.
        """
        divisor = math.lcm(self.gain.denominator, self.units.denominator)
        factor = int(self.gain * divisor)
        slack = int(self.units * divisor)
        largest = (int(abs(want).max(initial=0)) + 1) * abs(factor) + slack + divisor
        scaled = want.astype(np.int64 if largest < 2**62 else object) * factor
        low = -((slack - scaled) // divisor)  # (scaled - slack) / divisor, rounded up
        high = (scaled + slack) // divisor
        if self.rails is not None:
            whole = int(self.units)
            low = np.minimum(low, self.rails - whole)
            high = np.maximum(high, whole - self.rails - 1)
            # A symmetric clip stops one short of the lowest value.
            is_beyond = scaled // divisor < -self.rails
            high = np.where(is_beyond, np.maximum(high, whole - self.rails), high)
        return low, high
