"""From the readings of chips to decisions that noise cannot explain. Arrays are [frame, slot].

Each chip is weighed against zero and against the nearest other phase. It is wrong if it has
crossed the boundary to one of those, and is too far from its own value for noise. It is proved
right if it is too far from both for noise. Otherwise it is neither.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._locate import CHANCE
from ._pattern import Pattern

# The probability that noise makes a wrong chip read as proved right. The larger one is accepted
# only for a reading that is usual for a right chip too, and so only within some 2 dB of the lowest
# SNR that can pass.
_FALSE_YES = 2e-4
_FALSE_YES_IF_USUAL = 5e-3
_USUAL = 0.1  # a reading is usual if this fraction of right frames has a chip so far off
_FALSE_DOUBT = 2e-2  # the probability that noise casts doubt on a right capture
_FLOOR = 1e-5  # of a chip's size: the fit's own rounding
# What is too small to doubt a frame for, however far it is above the noise:
_SMALL_DRIFT = 0.25  # of the spacing, in the mean error of a run of chips
_SMALL_LEAK = 0.08  # of a chip's size, in the mean of a silence
_SMALL_STEP = 0.15  # radians


class Step(NamedTuple):
    """A jump in phase."""

    frame: int
    slot: int
    angle: float  # in radians


@dataclass(frozen=True)
class Decisions:
    wrong: NDArray[np.bool_]
    doubtful: NDArray[np.bool_]  # as `wrong`, but on less evidence
    proved: NDArray[np.bool_]
    nearest: NDArray[Any]  # the value, other than its own, that each chip is nearest to
    noise: NDArray[Any]  # in each frame: the standard deviation, along the axis that has more


def decide(
    readings: NDArray[Any], pattern: Pattern, freedom: int, frames: int, more_noise: NDArray[Any]
) -> Decisions:
    """Decide each chip of some frames from its reading.

    The noise is measured on the readings, with `freedom` degrees of freedom, and `more_noise` is
    what some slots have besides. The risk of a false alarm is shared among `frames` frames.
    """
    errors, rotation = _rotated_errors(readings, pattern)
    radial, tangential = _noise(errors[:, pattern.sounding], freedom)[..., None]
    measured = np.maximum(radial, tangential)
    noise = np.hypot(measured, more_noise)
    radial_noise = np.hypot(radial, more_noise)

    # Each threshold is a distance that noise exceeds with some small probability.
    slots = len(pattern.phases)
    silent_slots = slots - pattern.chips
    tests = frames * (3 * pattern.chips + min(pattern.q, 8) * silent_slots)
    alarm = _sigmas(CHANCE / tests, freedom) * noise
    doubt_sigmas = _sigmas(_FALSE_DOUBT / (frames * slots), freedom)
    proof = _sigmas(_FALSE_YES, freedom) * noise
    weak_proof = _sigmas(_FALSE_YES_IF_USUAL, freedom) * noise
    usual = _sigmas(_USUAL / slots, freedom) * noise

    wrong = np.zeros(errors.shape, bool)
    doubtful = np.zeros(errors.shape, bool)
    proved = np.ones(errors.shape, bool)
    to_zero, to_phase = _ways_to_other_values(errors, pattern)
    # Phase noise is no excuse for a chip that is too small, so only radial noise counts there.
    for way, noise_along in ((to_zero, radial_noise), (to_phase, noise)):
        distance = abs(way)
        moved = (errors * way.conj()).real / distance  # how far the chip is along that way
        has_crossed = moved > distance / 2
        wrong |= has_crossed & (moved > alarm)
        doubtful |= has_crossed & (moved > doubt_sigmas * noise_along)
        proved &= distance - moved > np.where(moved < usual, weak_proof, proof)
    way = np.where(abs(errors - to_zero) < abs(errors - to_phase), to_zero, to_phase)
    nearest = (way + pattern.sounding) * rotation
    return Decisions(wrong, doubtful, proved & ~doubtful, nearest, measured[:, 0])


def _rotated_errors(readings: NDArray[Any], pattern: Pattern) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the errors, rotated so that each chip should be 1; and the rotation of each slot.

    An error's real part is then radial, and its imaginary part tangential.
    """
    rotation = np.where(pattern.sounding, pattern.points, 1).astype(np.complex64)
    errors = (readings - pattern.points.astype(np.complex64)) * rotation.conj()
    return errors, rotation


def _ways_to_other_values(
    errors: NDArray[Any], pattern: Pattern
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the vectors from each slot's right value to zero, and to the nearest other phase.

    After the rotation, the right value is 1 for a chip and 0 for silence, and so equals
    `pattern.sounding`. From silence, both vectors lead to the nearest phase.
    """
    right_values = pattern.sounding
    nearest = np.rint(np.angle(errors + right_values) / (2 * np.pi / pattern.q))
    neighbour = np.where(errors.imag < 0, -1, 1)
    nearest_other = np.where(pattern.sounding & (nearest == 0), neighbour, nearest)
    points = np.exp(2j * np.pi * np.arange(pattern.q) / pattern.q).astype(np.complex64)
    to_phase = points[nearest_other.astype(int) % pattern.q] - right_values
    to_zero = np.where(pattern.sounding, np.complex64(-1), to_phase)
    return to_zero, to_phase


def noise_that_would_do(pattern: Pattern, freedom: int) -> float:
    """Return the noise in which nine of ten right frames are proved right."""
    worst_chip = _sigmas(_USUAL / len(pattern.phases), freedom)
    return pattern.spacing / (worst_chip + _sigmas(_FALSE_YES_IF_USUAL, freedom))


def noise_that_hides_a_sign(pattern: Pattern, freedom: int, frames: int) -> float:
    """Return the least noise in which a chip that is negated in only one frame may go unseen."""
    doubt = _sigmas(_FALSE_DOUBT / (frames * pattern.chips), freedom)
    return 2 / (doubt + _sigmas(_FALSE_YES, freedom))


def first_phase_step(readings: NDArray[Any], pattern: Pattern, frames: int) -> Step | None:
    """Return the jump in phase of the first frame that has one, or None.

    It needs a test of its own, since the frequency fit hides half of a jump from each chip.
    """
    if pattern.chips < 8:
        return None
    ratios = readings[:, pattern.sounding] * pattern.points[pattern.sounding].conj()
    changes = np.diff(ratios)  # they show the noise, and hardly the jump
    noise = np.sqrt(np.maximum(changes.real.var(axis=1), changes.imag.var(axis=1)) / 2)[:, None]
    sigmas = _sigmas(CHANCE / (frames * pattern.chips), pattern.chips // 2)

    # At each place, compare the mean of `width` chips before it with that of as many after it.
    width = min(pattern.chips // 4, 32 if pattern.chips > 256 else 16)
    means = _running_means(ratios, width)
    before, after = means[:, :-width], means[:, width:]
    angles = np.angle(after * before.conj())
    sizes = np.minimum(abs(before), abs(after)) + _FLOOR
    beyond_noise = abs(angles) - sigmas * math.sqrt(2 / width) * noise / sizes
    has_a_step = beyond_noise.max(axis=1) > min(math.pi / pattern.q, _SMALL_STEP)
    if not has_a_step.any():
        return None
    frame = int(has_a_step.argmax())
    place = int(beyond_noise[frame].argmax())
    slot = np.flatnonzero(pattern.sounding)[place + width]
    return Step(frame, int(slot), float(angles[frame, place]))


def unlike_noise(
    readings: NDArray[Any], pattern: Pattern, noise: NDArray[Any]
) -> NDArray[np.bool_]:
    """Return whether each frame has a spike, or a run of errors that all point one way."""
    errors, _ = _rotated_errors(readings, pattern)

    def has_a_biased_run(some: NDArray[Any], allowed: float) -> NDArray[np.bool_]:
        width = min(some.shape[1] // 4, 32)
        if width < 4:
            return np.zeros(len(some), bool)
        # An error in the fitted DC offset moves all of a silence.
        spread = noise * math.sqrt(1 / width + 1 / pattern.chips)
        return np.asarray(abs(_running_means(some, width)).max(axis=1) > allowed + 5 * spread)

    has_a_spike = abs(errors).max(axis=1) > 1 + 6 * noise
    drifts = has_a_biased_run(errors[:, pattern.sounding], _SMALL_DRIFT * pattern.spacing)
    leaks = has_a_biased_run(errors[:, ~pattern.sounding], _SMALL_LEAK)
    return np.asarray(has_a_spike | drifts | leaks)


def _noise(errors: NDArray[Any], freedom: int) -> NDArray[Any]:
    """Return the standard deviation of the errors as [axis, frame], without the wrong chips."""
    parts = np.array([errors.real, errors.imag])
    middle = errors.shape[1] // 2  # a sort finds the median sooner than np.median does
    deviations = abs(parts - np.sort(parts)[..., middle, None])
    # The median deviation gives a first estimate that wrong chips hardly move.
    rough = np.sort(deviations)[..., middle].max(axis=0) / NormalDist().inv_cdf(0.75)
    # The median of few chips is often far too low, so more of them are kept.
    kept = deviations.max(axis=0) <= (4 + 40 / max(freedom, 1)) * rough[:, None] + _FLOOR
    kept |= kept.mean(axis=1, keepdims=True) < 0.7  # so many outliers are interference, not faults
    variances = (deviations**2 * kept).sum(axis=2) / np.maximum(kept.sum(axis=1), 1)
    return np.asarray(np.sqrt(variances) + _FLOOR)


def _sigmas(risk: float, freedom: int) -> float:
    """Return how many measured standard deviations noise exceeds with the probability `risk`.

    This is the quantile of Student's t distribution, by Bailey's approximation (1980).
    """
    z = NormalDist().inv_cdf(risk)
    freedom = max(freedom, 2)
    exponent = z**2 * (freedom - 1.5) / (freedom - 1) ** 2
    return math.sqrt(freedom * math.expm1(min(exponent, 17)))


def _running_means(values: NDArray[Any], width: int) -> NDArray[Any]:
    sums = np.cumsum(np.pad(values, [(0, 0), (1, 0)]), axis=1, dtype=complex)
    return np.asarray((sums[:, width:] - sums[:, :-width]) / width)
