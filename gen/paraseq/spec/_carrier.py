"""A generator's carrier, and the values that its output gives to each angle.

A sample's angle is its chip's phase plus the carrier's. It is a whole number of steps, and
`angle_steps(spec)` steps make a full circle. With no carrier, the angle is the phase.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..dsp import constellation

if TYPE_CHECKING:
    from ._spec import Spec


def has_plain_chips(spec: "Spec") -> bool:
    """Return whether each sample is just its chip's phase, or that as I and Q."""
    return not spec.core.cycles and spec.core.output in ("iq", "phase")


def angle_steps(spec: "Spec") -> int:
    """Return the fewest steps of a full circle with which every sample's angle is whole."""
    hold = spec.core.hold
    carrier_steps = hold // math.gcd(spec.core.cycles, hold)
    return math.lcm(spec.code.q, carrier_steps)


def carrier_angles(spec: "Spec") -> NDArray[np.int64]:
    """Return the angle that the carrier adds to each of a chip's `hold` samples."""
    hold, steps = spec.core.hold, angle_steps(spec)
    return np.arange(hold) * spec.core.cycles * steps // hold % steps


def angles_of(spec: "Spec", phases: NDArray[Any], start: int = 0) -> NDArray[np.int16]:
    """Return the angles of a frame's samples from `start` on, given their phases on the last axis.

    Silence is -1, as a phase and as an angle. Each pulse of a burst starts its carrier afresh.
    """
    steps = angle_steps(spec)
    samples = start + np.arange(phases.shape[-1])
    if spec.pulses:
        samples %= spec.pulses.period
    carrier = carrier_angles(spec)[samples % spec.core.hold]
    angles = (phases.astype(np.int64) * (steps // spec.code.q) + carrier) % steps
    return np.where(phases < 0, -1, angles).astype(np.int16)


def output_values(spec: "Spec") -> NDArray[np.int64]:
    """Return what the spec's output gives for each angle, as [angle, value].

    The values are I and Q, I alone, or the phase. For a pulser they are one number, whose bit 0 is
    the positive pin and whose bit 1 is the negative one.
    """
    steps, output = angle_steps(spec), spec.core.output
    angles = np.arange(steps)
    if output == "phase":
        return angles[:, None]
    if output == "pulser":
        quarters = 4 * angles  # in steps, so that a cosine of zero is exact
        is_positive = (quarters < steps) | (quarters > 3 * steps)
        is_negative = (quarters > steps) & (quarters < 3 * steps)
        pins = np.select([is_positive, is_negative], [0b01, 0b10], default=0b00)
        return pins.astype(np.int64)[:, None]
    points = np.asarray(constellation(steps, spec.core.iq_bits), np.int64)
    return points if output == "iq" else points[:, :1]


def output_levels(spec: "Spec") -> NDArray[np.float64] | None:
    """Return the level of a real or pulser output for each angle, and None for other outputs.

    The peak is 1, and the levels are not rounded to the output's bits.
    """
    if spec.core.output == "pulser":
        level_of_pins = np.array([0.0, 1.0, -1.0])
        return np.asarray(level_of_pins[output_values(spec)[:, 0]])
    if spec.core.output == "real":
        steps = angle_steps(spec)
        return np.asarray(np.cos(2 * np.pi * np.arange(steps) / steps).round(15), np.float64)
    return None
