"""Whether a frame is on the carrier that it should be on.

The fit cannot tell. It takes two samples a chip, and so a carrier that is off by whole cycles a
chip looks to it like one more channel.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._pattern import Pattern

_LONGEST = 1 << 13  # samples of the frame that are looked at
_FEWEST_CHIPS = 64
_SHIFTS = np.linspace(-1, 1, 9)  # in chips: on a wrong carrier, a frame is found at its edges
_STRONGER = 1.3  # times the strength on the expected carrier
_NEAR = 0.25  # cycles a chip, within which a frequency counts as the expected carrier


def stronger_carrier(
    samples: NDArray[Any], start: int, pattern: Pattern, rate: float, carrier: float
) -> float | None:
    """Return a carrier on which the frame from `start` is clearly stronger, or None.

    Carriers are in cycles a sample, and `rate` is in samples a chip.
    """
    pattern = pattern.head(max(_LONGEST / rate, _FEWEST_CHIPS))
    count = math.ceil(pattern.span * rate)
    conjugate_chips = pattern.points[pattern.slots_at(count, rate)].conj()

    # With the chips taken out, the carrier is left as a line in the spectrum.
    fft_size = 2 << count.bit_length()
    strengths = np.zeros(fft_size)
    starts = np.maximum(start + np.rint(_SHIFTS * rate).astype(int), 0)
    for first in np.unique(starts):
        window = samples[first : first + count]
        if len(window):
            products = (window - window.mean()) * conjugate_chips[: len(window)]
            np.maximum(strengths, abs(np.fft.fft(products, fft_size)), out=strengths)

    frequencies = np.fft.fftfreq(fft_size)
    distances = abs((frequencies - carrier + 0.5) % 1 - 0.5)  # to the carrier or its alias
    expected_strength = strengths[distances * rate <= _NEAR].max()
    if strengths.max() <= _STRONGER * expected_strength:
        return None
    best = float(frequencies[strengths.argmax()])
    if pattern.is_real and not samples.imag.any():  # the spectrum is symmetric
        return abs(best)
    return best
