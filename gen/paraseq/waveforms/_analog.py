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
    first_phase_step,
    noise_that_hides_a_sign,
    noise_that_would_do,
    unlike_noise,
)
from ._frames import Batch, FrameSearch, Place
from ._pattern import Pattern

POOR_MATCH = math.sqrt(0.5)  # the fit explains half of the energy

_MOST_SMEAR = 0.5  # with more, the errors of neighbouring chips can hide each other
_SPILL = 0.6  # the fraction of a wrong chip's error that may show in its neighbours
_QUIET_CHIPS = 24  # in a row, from which the noise floor can be seen


@dataclass(frozen=True)
class AnalogFrame:
    """One frame of a capture, with its fitted channel."""

    sequence: int  # which of the capture's sequences holds it
    start: int  # of the strongest path, in samples
    wrong: NDArray[np.intp]  # the slots of its wrong chips
    readings: NDArray[np.complex64]  # of each slot, after equalising
    evm: float
    frequency: float  # cycles a chip
    offset: complex  # DC
    delays: Sequence[int]  # of the taps, in chips
    taps: NDArray[Any]


@dataclass
class Analysis:
    """The outcome for a whole capture, and what was measured."""

    outcome: Literal["right", "wrong", "absent", "undecided"]
    nearest: Place  # the best correlation, whether or not it is a frame
    cut_off: list[Place]  # frames that lie partly outside the capture
    weaker: list[Place]  # matches that are too weak to be frames
    match: float = 0  # the best normalised correlation after the fit
    problem: str = ""
    frames: list[AnalogFrame] = field(default_factory=list)
    pooled: bool = False  # whether only all the frames together prove each chip right


def analyse(
    sequences: Sequence[NDArray[Any]], pattern: Pattern, rate: float, carrier: float
) -> Analysis:
    """Find the pattern's frames in a noisy capture, and decide their chips.

    `rate` is in samples a chip, and `carrier` in cycles a sample.
    """
    search = FrameSearch([Baseband(samples, rate, carrier) for samples in sequences], pattern)
    analysis = Analysis("absent", search.nearest, search.cut_off, search.weaker)
    if not search.batches:
        if not search.cut_off:
            analysis.problem = "noise alone could match as well; capture less time, or more signal"
        return analysis

    analysis.match = float(max(batch.fit.matches.max() for batch in search.batches))
    if all(baseband.is_real for baseband in search.basebands) and not pattern.is_real:
        analysis.problem = "the capture is real, and the waveform complex; give Q too, or --carrier"
    elif analysis.match < POOR_MATCH and _is_clean(search):
        analysis.problem = (
            f"its best match explains {analysis.match**2:.0%} of the signal, "
            "and the rest is far above the capture's noise"
        )
    else:
        pooled = _decide_pooled(search)
        for batch in search.batches:
            analysis.frames += _frames(batch, pattern, pooled)
        _set_outcome(analysis, search, pooled)
    return analysis


def _decide_pooled(search: FrameSearch) -> Decisions:
    """Decide the chips of the mean of all frames, which has less noise than each."""
    from_outside = sum(batch.fit.from_outside.sum(axis=0) for batch in search.batches)
    more_noise = np.array([from_outside]) / search.count
    return decide(_mean(search), search.pattern, _freedom(search), frames=1, more_noise=more_noise)


def _set_outcome(analysis: Analysis, search: FrameSearch, pooled: Decisions) -> None:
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
    """Return the mean readings of all frames, as [1, slot]. Quieter frames count for more."""
    weights = [batch.decisions.noise.astype(float) ** -2 for batch in search.batches]
    sums = sum(weight @ batch.fit.readings for weight, batch in zip(weights, search.batches))
    return np.array([sums / sum(weight.sum() for weight in weights)], np.complex64)


def _freedom(search: FrameSearch) -> int:
    return min(batch.fit.freedom for batch in search.batches)


def _frames(batch: Batch, pattern: Pattern, pooled: Decisions) -> list[AnalogFrame]:
    """Return the frames of a batch, each with its wrong chips."""
    fit = batch.fit
    errors = abs(fit.readings - pattern.points)
    # A chip that is wrong in the mean counts in the frames that pull it there.
    is_nearer_the_wrong_value = abs(fit.readings - pooled.nearest) < errors
    wrong = batch.decisions.wrong | (pooled.wrong & is_nearer_the_wrong_value)
    if wrong.any():
        # A fault that has not passed through the whole channel spills into the chips beside it.
        beside = np.pad(errors * wrong, [(0, 0), (1, 1)])
        wrong &= errors > _SPILL * np.maximum(beside[:, :-2], beside[:, 2:])
    evms = np.sqrt((errors**2).sum(axis=1) / len(pattern.phases))
    has_wrong = wrong.any(axis=1)
    no_slots = np.zeros(0, np.intp)  # shared, since a capture may have very many right frames
    return [
        AnalogFrame(
            sequence=batch.sequence,
            start=int(start),
            wrong=np.flatnonzero(wrong[k]) if has_wrong[k] else no_slots,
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
    """Return whether the capture shows that noise is not the cause of a poor match.

    It does if its envelope is steadier than noise has, or if it has a quiet stretch near the match.
    """
    place, pattern = search.nearest, search.pattern
    baseband = search.basebands[place.sequence]
    chip_starts = place.start + pattern.times[pattern.sounding] * baseband.rate
    power = abs(baseband.chip_means(chip_starts)) ** 2
    if power.std() < 0.45 * power.mean():  # for noise, the two are equal
        return True

    span = min(pattern.span, 1 << 16)
    reach = span + 2 * _QUIET_CHIPS
    starts = place.start + np.arange(-reach, span + reach) * baseband.rate
    is_inside = (starts >= 0) & (starts + baseband.rate <= baseband.count)
    chips = baseband.chip_means(starts[is_inside])
    if len(chips) < 2 * _QUIET_CHIPS:
        return False
    stretches = np.lib.stride_tricks.sliding_window_view(chips, _QUIET_CHIPS)[:: _QUIET_CHIPS // 4]
    return bool(stretches.var(axis=1).min() < power.mean() / 20)


def _phase_step(search: FrameSearch) -> tuple[str, float]:
    """Return a message on the first jump in phase, and its angle in radians; or ("", 0)."""
    for batch in search.batches:
        step = first_phase_step(batch.fit.readings, search.pattern, search.count)
        if step:
            message = (
                f"the phase jumps by about {math.degrees(step.angle):.0f} degrees near chip "
                f"{step.slot:,} of the frame from sample {batch.found.starts[step.frame]}"
            )
            return message, step.angle
    return "", 0


def _each_is_proved(search: FrameSearch) -> bool:
    return all(batch.decisions.proved.all() for batch in search.batches)


def _doubt(search: FrameSearch, pooled: Decisions) -> str:
    """Return why frames with no wrong chip are still not proved right, or "" if they are."""
    for batch in search.batches:
        is_odd = unlike_noise(batch.fit.readings, search.pattern, batch.decisions.noise)
        if is_odd.any():
            return (
                f"what the fit leaves of the frame from sample {batch.found.starts[is_odd][0]} is "
                "no noise: it drifts, has a spike, or has a signal where it should be silent"
            )
    if not _each_is_proved(search) and (too_noisy := _noise_doubt(search, pooled)):
        return too_noisy
    if max(batch.fit.smears.max() for batch in search.batches) > _MOST_SMEAR:
        return "the channel is too narrow: after equalising, neighbouring chips still run together"
    if any(map(search.fits_another_linear_term, search.batches)):
        return "what the fit leaves is no noise: a code with another linear term fits better"
    return ""


def _noise_doubt(search: FrameSearch, pooled: Decisions) -> str:
    """Return a message with the SNR that it would take, or "" if the frames' mean is proof."""
    pattern = search.pattern
    freedom = _freedom(search)
    noise = float(max(batch.decisions.noise.max() for batch in search.batches))
    excess = float(pooled.noise[0]) / noise_that_would_do(pattern, freedom)
    doubtful = _doubtful_chip(search)
    if search.count > 1:
        # The mean hides a fault of one frame, so each must be clean enough to show a negated chip.
        own_excess = noise / noise_that_hides_a_sign(pattern, freedom, search.count)
        if pooled.proved.all() and own_excess < 1 and not doubtful:
            return ""
        excess = max(excess, own_excess)

    axes = 1 if search.basebands[0].is_real else 2
    snr = -10 * math.log10(noise**2 * axes)
    needed = math.ceil(snr + max(20 * math.log10(excess), 2))
    question = f" whether {doubtful} is wrong" if doubtful else ""
    return (
        f"the noise is too strong to tell{question}: after equalising, a chip has an "
        f"SNR of {snr:.0f} dB, and it would take about {needed} dB"
    )


def _doubtful_chip(search: FrameSearch) -> str:
    """Name a chip that may be wrong in one frame, or return ""."""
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
            return f"chip {slot:,} of the frame from sample {start}"
    return ""
