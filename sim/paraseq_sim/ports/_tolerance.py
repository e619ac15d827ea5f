"""How far the values on a design's ports may be from the model's."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..models import Values


@dataclass(frozen=True)
class Tolerance:
    """A value is right within `units` of `gain` times the model's, or of the rail it is beyond."""

    gain: Fraction = Fraction(1)
    units: Fraction = Fraction(0)
    rails: Values | None = None  # the highest that each value of a beat can be, if it saturates
    keeps_sign: bool = False  # for an amplitude so small that one unit would change a phase

    def accepts(self, want: Values, got: Values) -> NDArray[np.bool_]:
        if self.gain == 1 and not self.units and self.rails is None:
            return np.asarray(got == want)
        low, high = self._bounds(want)
        right = (low <= got) & (got <= high)
        return np.asarray(right & (np.sign(got) == np.sign(want)) if self.keeps_sign else right)

    def describe(self, want: Values) -> str:
        """What one sample should be, as a message gives it. It has I and Q, or one value."""
        scaled = [value * self.gain for value in want.tolist()]
        texts = [str(v) if v.denominator == 1 else f"{float(v):.2f}" for v in scaled]
        text = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
        text += f" within {float(self.units):g}" if self.units else ""
        is_beyond = self.rails is not None and max(map(abs, scaled)) > self.rails.min()
        return f"{text}, clipped to the port's range" if is_beyond else text

    def _bounds(self, want: Values) -> tuple[Values, Values]:
        """In whole numbers throughout, since a float has too few bits for a wide sum."""
        divisor = math.lcm(self.gain.denominator, self.units.denominator)
        factor, slack = int(self.gain * divisor), int(self.units * divisor)
        fits = (int(abs(want).max(initial=0)) + 1) * abs(factor) + slack + divisor < 1 << 62
        scaled = want.astype(np.int64 if fits else object) * factor
        low, high = -((slack - scaled) // divisor), (scaled + slack) // divisor
        if self.rails is not None:
            whole = int(self.units)
            low = np.minimum(low, self.rails - whole)
            high = np.maximum(high, whole - self.rails - 1)
            # A symmetric clip stops one short of the lowest value.
            is_beyond = scaled // divisor < -self.rails
            high = np.where(is_beyond, np.maximum(high, whole - self.rails), high)
        return low, high
