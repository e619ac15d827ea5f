"""The verdict on a noisy capture: right, wrong, not there, or too poor to tell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._baseband import Baseband
from ._decisions import (
    Decisions,
    decide,
    noise_that_hides_a_sign,
    noise_that_would_do,
    phase_steps,
    unlike_noise,
)
from ._frames import Batch, FrameSearch, Place
from ._pattern import Pattern

POOR_MATCH = math.sqrt(0.5)  # the fit explains half of the energy

_MOST_SMEAR = 0.5  # with more, the errors of neighbouring chips can hide each other
_SPILL = 0.6  # of a wrong chip's error
_QUIET_CHIPS = 24


@dataclass(frozen=True)
class AnalogFrame:
    sequence: int
    start: int  # of the strongest path, in samples
    wrong: NDArray[np.intp]  # slots
    readings: NDArray[np.complex64]  # of each slot, after equalising
    evm: float
    frequency: float  # cycles a chip
    offset: complex
    delays: Sequence[int]  # in chips
    taps: NDArray[Any]


@dataclass
class Analysis:
    outcome: Literal["right", "wrong", "absent", "undecided"]
    nearest: Place  # the best correlation, whether or not it is a frame
    cut_off: list[Place]
    weaker: list[Place]
    match: float = 0  # the best after the fit
    problem: str = ""
    frames: list[AnalogFrame] = field(default_factory=list)
    pooled: bool = False  # whether only all the frames together prove each chip right


def analyse(
    sequences: Sequence[NDArray[Any]], pattern: Pattern, rate: float, carrier: float
) -> Analysis:
    """`rate` is in samples a chip, and `carrier` in cycles a sample."""
    search = FrameSearch([Baseband(samples, rate, carrier) for samples in sequences], pattern)
    analysis = Analysis("absent", search.nearest, search.cut_off, search.weaker)
    if not search.batches:
        if not search.cut_off:
            analysis.problem = "noise alone could match as well; capture less time, or more signal"
        return analysis

    from_outside = sum(batch.fit.from_outside.sum(axis=0) for batch in search.batches)
    more_noise = np.array([from_outside]) / search.count
    pooled = decide(_mean(search), pattern, _freedom(search), 1, more_noise)
    analysis.match = float(max(batch.fit.matches.max() for batch in search.batches))
    analysis.frames = [frame for b in search.batches for frame in _frames(b, pattern, pooled)]
    if all(baseband.is_real for baseband in search.basebands) and not pattern.is_real:
        analysis.problem = "the capture is real, and the waveform complex; give Q too, or --carrier"
        analysis.frames = []
    elif analysis.match < POOR_MATCH and _is_clean(search):
        analysis.problem = (
            f"its best match explains {analysis.match**2:.0%} of the signal, "
            "and the rest is far above the capture's noise"
        )
        analysis.frames = []
    else:
        _decide_frames(analysis, search, pooled)
    return analysis


def _decide_frames(analysis: Analysis, search: FrameSearch, pooled: Decisions) -> None:
    """Give an analysis that has frames its outcome."""
    analysis.problem, jump = _phase_step(search)
    if any(len(frame.wrong) for frame in analysis.frames):
        analysis.outcome = "wrong"
    elif analysis.problem:
        reaches_another_phase = abs(jump) > min(math.pi / search.pattern.q, 1)
        analysis.outcome = "wrong" if reaches_another_phase else "undecided"
    else:
        analysis.problem = _doubt(search, pooled)
        analysis.outcome = "undecided" if analysis.problem else "right"
        analysis.pooled = not _each_is_proved(search)


def _mean(search: FrameSearch) -> NDArray[Any]:
    """Of the readings of all frames, in which the quieter ones count for more."""
    weights = [batch.decisions.noise.astype(float) ** -2 for batch in search.batches]
    sums = sum(weight @ batch.fit.readings for weight, batch in zip(weights, search.batches))
    return np.array([sums / sum(weight.sum() for weight in weights)], np.complex64)


def _freedom(search: FrameSearch) -> int:
    return min(batch.fit.freedom for batch in search.batches)


def _frames(batch: Batch, pattern: Pattern, pooled: Decisions) -> list[AnalogFrame]:
    fit = batch.fit
    errors = abs(fit.readings - pattern.points)
    # A chip that is wrong in the mean counts in the frames that pull it there.
    wrong = batch.decisions.wrong | (pooled.wrong & (abs(fit.readings - pooled.nearest) < errors))
    if wrong.any():
        # A fault that has not passed through the whole channel spills into the chips beside it.
        beside = np.pad(errors * wrong, [(0, 0), (1, 1)])
        wrong &= errors > _SPILL * np.maximum(beside[:, :-2], beside[:, 2:])
    evms = np.sqrt((errors**2).sum(axis=1) / len(pattern.phases))
    none, has_wrong = np.zeros(0, np.intp), wrong.any(axis=1)
    return [
        AnalogFrame(
            sequence=batch.sequence,
            start=int(start),
            wrong=np.flatnonzero(wrong[k]) if has_wrong[k] else none,
            readings=fit.readings[k],
            evm=float(evms[k]),
            frequency=float(fit.frequencies[k]),
            offset=complex(fit.offsets[k]),
            delays=fit.delays,
            taps=fit.taps[k],
        )
        for k, start in enumerate(batch.found.starts)
    ]


def _is_clean(search: FrameSearch) -> bool:
    """Whether the capture shows that a poor match is no matter of noise.

    It does if it has a quiet stretch near the match, or an envelope steadier than noise has.
    """
    place, pattern = search.nearest, search.pattern
    baseband = search.basebands[place.sequence]
    chip_starts = place.start + pattern.times[pattern.sounding] * baseband.rate
    power = abs(baseband.chip_means(chip_starts)) ** 2
    if power.std() < 0.45 * power.mean():
        return True
    reach = min(pattern.span, 1 << 16) + 2 * _QUIET_CHIPS
    starts = place.start + np.arange(-reach, min(pattern.span, 1 << 16) + reach) * baseband.rate
    chips = baseband.chip_means(starts[(starts >= 0) & (starts + baseband.rate <= baseband.count)])
    if len(chips) < 2 * _QUIET_CHIPS:
        return False
    stretches = np.lib.stride_tricks.sliding_window_view(chips, _QUIET_CHIPS)[:: _QUIET_CHIPS // 4]
    return bool(stretches.var(axis=1).min() < power.mean() / 20)


def _phase_step(search: FrameSearch) -> tuple[str, float]:
    """The first jump in phase, in words and in radians; or no words."""
    for batch in search.batches:
        for frame, step in phase_steps(batch.fit.readings, search.pattern, search.count).items():
            return (
                f"the phase jumps by about {math.degrees(step.angle):.0f} degrees near chip "
                f"{step.slot:,} of the frame from sample {batch.found.starts[frame]}",
                step.angle,
            )
    return "", 0


def _each_is_proved(search: FrameSearch) -> bool:
    return all(batch.decisions.proved.all() for batch in search.batches)


def _doubt(search: FrameSearch, pooled: Decisions) -> str:
    """Why frames with no wrong chip are still not proved right, if they are not."""
    pattern, freedom = search.pattern, _freedom(search)
    for batch in search.batches:
        if (odd := unlike_noise(batch.fit.readings, pattern, batch.decisions.noise)).any():
            return (
                f"what the fit leaves of the frame from sample {batch.found.starts[odd][0]} is "
                "no noise: it drifts, has a spike, or has a signal where it should be silent"
            )
    noise = float(max(batch.decisions.noise.max() for batch in search.batches))
    excess = float(pooled.noise[0]) / noise_that_would_do(pattern, freedom)
    proved = _each_is_proved(search)
    if not proved and search.count > 1:
        hiding = noise / noise_that_hides_a_sign(pattern, freedom, search.count)
        proved = bool(pooled.proved.all()) and hiding < 1 and not _doubted(search)
        excess = max(excess, hiding)
    if not proved:
        return _too_noisy(search, noise, excess)
    if max(batch.fit.smears.max() for batch in search.batches) > _MOST_SMEAR:
        return "the channel is too narrow: after equalising, neighbouring chips still run together"
    if any(map(search.fits_another_linear_term, search.batches)):
        return "what the fit leaves is no noise: a code with another linear term fits better"
    return ""


def _doubted(search: FrameSearch) -> str:
    """A chip that may be wrong in one frame, in words; or no words."""
    pattern, count = search.pattern, search.count
    # Distortion that all frames share is no noise, and without it one odd chip shows better.
    shared = _mean(search) - pattern.points
    for batch in search.batches:
        doubtful = batch.decisions.doubtful
        if count > 2:
            own = (batch.fit.readings - pattern.points - shared) * count / (count - 1)
            alone = decide(
                pattern.points + own, pattern, batch.fit.freedom, count, batch.fit.from_outside
            )
            doubtful = doubtful | alone.doubtful
        if doubtful.any():
            frame, slot = np.argwhere(doubtful)[0]
            start = batch.found.starts[frame]
            return f" whether chip {slot:,} of the frame from sample {start} is wrong"
    return ""


def _too_noisy(search: FrameSearch, noise: float, excess: float) -> str:
    snr = -10 * math.log10(noise**2 * (1 if search.basebands[0].is_real else 2))
    needed = math.ceil(snr + max(20 * math.log10(excess), 2))
    return (
        f"the noise is too strong to tell{_doubted(search)}: after equalising, a chip has an "
        f"SNR of {snr:.0f} dB, and it would take about {needed} dB"
    )
