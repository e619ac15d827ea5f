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

# That noise makes a wrong chip read as proved right. The larger risk is taken only for a reading
# that is usual for a right chip too, and so only in a band of some 2 dB at the lowest SNR.
_FALSE_YES, _FALSE_YES_IF_USUAL = 2e-4, 5e-3
_USUAL = 0.1  # that a right frame has a chip this far off
_FALSE_DOUBT = 2e-2  # that noise casts doubt on a right capture
_FLOOR = 1e-5  # of a chip's size: the fit's own rounding
# What is too small to doubt a frame for, however far it is above the noise:
_SMALL_DRIFT = 0.25  # of the spacing, in the mean error of a run of chips
_SMALL_LEAK = 0.08  # of a chip's size, in the mean of a silence
_SMALL_STEP = 0.15  # radians


class Step(NamedTuple):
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
    """`freedom` chips measure the noise, and `frames` frames share the risk of a false alarm.

    Some slots may have `more_noise` than the others show.
    """
    own = np.where(pattern.sounding, pattern.points, 1).astype(np.complex64)
    errors = (readings - pattern.points.astype(np.complex64)) * own.conj()
    radial, tangential = _noise(errors[:, pattern.sounding], freedom)[..., None]
    measured = np.maximum(radial, tangential)
    noise, radial = np.hypot(measured, more_noise), np.hypot(radial, more_noise)

    # With the chip rotated to 1, the way to zero is -1. From silence, it leads to any phase.
    step = 2 * np.pi / pattern.q
    turns = np.rint(np.angle(errors + pattern.sounding) / step)
    turns = np.where(pattern.sounding & (turns == 0), np.where(errors.imag < 0, -1, 1), turns)
    phases = np.exp(2j * np.pi * np.arange(pattern.q) / pattern.q).astype(np.complex64)
    to_phase = phases[turns.astype(int) % pattern.q] - pattern.sounding
    to_zero = np.where(pattern.sounding, np.complex64(-1), to_phase)

    tests = frames * (3 * pattern.chips + min(pattern.q, 8) * int((~pattern.sounding).sum()))
    alarm = _sigmas(CHANCE / tests, freedom) * noise
    doubt = _sigmas(_FALSE_DOUBT / (frames * len(pattern.phases)), freedom)
    proof, weak_proof, usual = (
        _sigmas(risk, freedom) * noise
        for risk in (_FALSE_YES, _FALSE_YES_IF_USUAL, _USUAL / len(pattern.phases))
    )
    wrong, doubtful = np.zeros(errors.shape, bool), np.zeros(errors.shape, bool)
    proved = np.ones(errors.shape, bool)
    # Phase noise is no excuse for a chip that is too small.
    for way, along in ((to_zero, radial), (to_phase, noise)):
        distance = abs(way)
        gone = (errors * way.conj()).real / distance
        crossed = gone > distance / 2
        wrong |= crossed & (gone > alarm)
        doubtful |= crossed & (gone > doubt * along)
        proved &= distance - gone > np.where(gone < usual, weak_proof, proof)
    way = np.where(abs(errors - to_zero) < abs(errors - to_phase), to_zero, to_phase)
    nearest = (way + pattern.sounding) * own
    return Decisions(wrong, doubtful, proved & ~doubtful, nearest, measured[:, 0])


def noise_that_would_do(pattern: Pattern, freedom: int) -> float:
    """The noise in which nine of ten right frames are proved right."""
    worst_chip = _sigmas(_USUAL / len(pattern.phases), freedom)
    return pattern.spacing / (worst_chip + _sigmas(_FALSE_YES_IF_USUAL, freedom))


def noise_that_hides_a_sign(pattern: Pattern, freedom: int, frames: int) -> float:
    """The noise from which on a chip that is negated in one frame alone may go unseen."""
    doubt = _sigmas(_FALSE_DOUBT / (frames * pattern.chips), freedom)
    return 2 / (doubt + _sigmas(_FALSE_YES, freedom))


def phase_steps(readings: NDArray[Any], pattern: Pattern, frames: int) -> dict[int, Step]:
    """The frames in which the phase jumps. A frequency fit hides half of that from each chip."""
    ratios = readings[:, pattern.sounding] * pattern.points[pattern.sounding].conj()
    if pattern.chips < 8:
        return {}
    steps = np.diff(ratios)  # they show the noise, and not the jump
    noise = np.sqrt(np.maximum(steps.real.var(axis=1), steps.imag.var(axis=1)) / 2)[:, None]
    sigmas = _sigmas(CHANCE / (frames * pattern.chips), pattern.chips // 2)
    width = min(pattern.chips // 4, 32 if pattern.chips > 256 else 16)  # chips on each side
    means = _running_means(ratios, width)
    before, after = means[:, :-width], means[:, width:]
    angles = np.angle(after * before.conj())
    sizes = np.minimum(abs(before), abs(after)) + _FLOOR
    beyond = abs(angles) - sigmas * math.sqrt(2 / width) * noise / sizes
    slots, found = np.flatnonzero(pattern.sounding), {}
    for frame in np.flatnonzero(beyond.max(axis=1) > min(math.pi / pattern.q, _SMALL_STEP)):
        k = int(beyond[frame].argmax())
        found[int(frame)] = Step(int(slots[k + width]), float(angles[frame, k]))
    return found


def unlike_noise(
    readings: NDArray[Any], pattern: Pattern, noise: NDArray[Any]
) -> NDArray[np.bool_]:
    """Whether each frame has a spike, or a run of errors that lean one way."""
    own = np.where(pattern.sounding, pattern.points, 1).astype(np.complex64)
    errors = (readings - pattern.points.astype(np.complex64)) * own.conj()
    found = abs(errors).max(axis=1) > 1 + 6 * noise
    chips, silence = errors[:, pattern.sounding], errors[:, ~pattern.sounding]
    for part, small in ((chips, _SMALL_DRIFT * pattern.spacing), (silence, _SMALL_LEAK)):
        if (width := min(part.shape[1] // 4, 32)) >= 4:
            # An error in the fitted DC offset moves all of a silence.
            spread = noise * math.sqrt(1 / width + 1 / pattern.chips)
            found |= abs(_running_means(part, width)).max(axis=1) > small + 5 * spread
    return np.asarray(found)


def _noise(errors: NDArray[Any], freedom: int) -> NDArray[Any]:
    """The standard deviation of the errors as [axis, frame], without those of wrong chips."""
    axes, middle = np.array([errors.real, errors.imag]), errors.shape[1] // 2
    axes = abs(axes - np.sort(axes)[..., middle, None])  # quicker than np.median
    rough = np.sort(axes)[..., middle].max(axis=0) / NormalDist().inv_cdf(0.75)
    # The median of few chips is often far too low, so more of them are kept.
    kept = axes.max(axis=0) <= (4 + 40 / max(freedom, 1)) * rough[:, None] + _FLOOR
    kept |= kept.mean(axis=1, keepdims=True) < 0.7  # so many are no faults, but interference
    variances = (axes**2 * kept).sum(axis=2) / np.maximum(kept.sum(axis=1), 1)
    return np.asarray(np.sqrt(variances) + _FLOOR)


def _sigmas(risk: float, freedom: int) -> float:
    """The quantile of Student's t distribution, by Bailey's approximation (1980)."""
    z, freedom = NormalDist().inv_cdf(risk), max(freedom, 2)
    exponent = z**2 * (freedom - 1.5) / (freedom - 1) ** 2
    return math.sqrt(freedom * math.expm1(min(exponent, 17)))


def _running_means(values: NDArray[Any], width: int) -> NDArray[Any]:
    sums = np.cumsum(np.pad(values, [(0, 0), (1, 0)]), axis=1, dtype=complex)
    return np.asarray((sums[:, width:] - sums[:, :-width]) / width)
