"""Which chips of a waveform are right, given exact samples where it should be.

The samples may have any positive gain, and may be rounded. So each check first estimates the gain,
and then allows each sample the error that its rounding explains. Throughout, `want` is the phase
that each sample should have, with -1 for silence, `unit` is the step to which the samples were
rounded, and `noise` is their floating-point error.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import allowed_error, float_error, part_error, rounded_alike, rounding_units
from ..dsp import constellation
from ..support import InputError
from ._mismatches import points_of

Levels = NDArray[np.float64] | None  # of a real output, for each phase; None for I and Q


def ideal_samples(want: NDArray[Any], q: int, levels: Levels) -> NDArray[np.complex128]:
    """Return the sample for each phase, and 0 for -1."""
    if levels is None:
        return points_of(want, q)
    return np.asarray(np.append(levels, 0j)[want])


def wrong_chips(
    samples: NDArray[Any], want: NDArray[Any], q: int, hold: int, levels: Levels = None
) -> NDArray[np.intp]:
    """Return the first sample of each wrong chip.

    Each sample that should be silent counts as a chip. NaN stands for one that is missing.
    """
    is_present = ~np.isnan(samples)
    samples = np.where(is_present, samples, 0)
    if levels is None:
        right = is_present & _right_samples(samples, want, q)
    else:
        right = is_present & _right_levels(samples, want, levels)
    chips = np.flatnonzero(want >= 0).reshape(-1, hold)  # the indices of each chip's samples
    in_chips = chips[~right[chips].all(axis=1), 0]
    in_silence = np.flatnonzero(~right & (want < 0))
    return np.sort(np.concatenate([in_chips, in_silence]))


def _right_samples(samples: NDArray[Any], want: NDArray[Any], q: int) -> NDArray[np.bool_]:
    """Return which samples of an output of I and Q are right."""
    ideal = points_of(want, q)
    in_a_chip = want >= 0
    sizes = (samples * ideal.conj()).real  # along the direction that each should have
    positive = sizes[in_a_chip & (sizes > 1e-9 * abs(samples))]
    if not len(positive):
        return np.zeros(len(want), bool)
    unit = float(rounding_units(samples).max())
    noise = float_error(samples)

    # The median is a rough gain. The middle of the sizes that are near it is a better one.
    gain = float(np.median(positive))
    is_near = in_a_chip & (abs(sizes - gain) <= 1.5 * unit + noise) & (sizes > 0.8 * gain)
    near = sizes[is_near]
    if len(near) and np.ptp(near) > noise:  # an odd chip must not set the gain
        near = near[rounded_alike(samples[is_near], want[is_near], q, unit, noise)]
    if len(near):
        gain = _midrange(near)

    errors = part_error(samples, gain * ideal)
    allowed = allowed_error(q, gain, unit)
    right = errors <= np.where(in_a_chip, max(allowed, noise), noise)
    is_too_coarse = not allowed and q not in (2, 4)  # those two need no rounding
    if is_too_coarse and not right.all():
        as_written = _as_table_writes(samples, want, q, gain)
        if unit == 1 and _is_mostly_true(as_written[in_a_chip]):
            return as_written
        if errors.max() < 0.75 * unit:
            raise _too_coarse(gain, unit, q)
    return _without_odd_rounding(right, samples, want, q, unit, noise)


def _right_levels(
    samples: NDArray[Any], want: NDArray[Any], levels: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """Return which samples of a real or a pulser's output are right."""
    q = len(levels)
    ideal = np.append(levels, 0)[want]
    in_a_chip = want >= 0
    is_a_peak = (abs(ideal) > 0.7 * abs(ideal).max()) & (samples.real * ideal > 0)
    if not is_a_peak.any():
        return np.zeros(len(want), bool)
    gain = float(np.median(samples.real[is_a_peak] / ideal[is_a_peak]))
    unit = float(rounding_units(samples).max())
    noise = float_error(samples)

    if np.isin(levels, (-1, 0, 1)).all():
        # Nothing is rounded, but one rail may be a step further out than the other.
        allowed = np.where(ideal != 0, allowed_error(2, gain, unit), 0)
        is_near = is_a_peak & (abs(abs(samples) - gain) <= 1.5 * unit)
        if allowed.any() and is_near.any():
            gain = _midrange(abs(samples[is_near]))
    else:
        as_written = _as_table_writes(samples, want, q, gain, is_real=True)
        if unit == 1 and _is_mostly_true(as_written[in_a_chip]):
            return as_written
        # Refine the gain by least squares, on the samples that are nearly right.
        is_near = (ideal != 0) & (abs(samples - gain * ideal) <= 2 * unit + noise)
        if overlap := samples.real[is_near] @ ideal[is_near]:
            gain = float(overlap / (ideal[is_near] @ ideal[is_near]))
        allowed = np.where(in_a_chip, allowed_error(q, gain, unit), 0)
        if not allowed.any() and noise < abs(samples - gain * ideal).max() < 0.5 * unit:
            raise _too_coarse(gain, unit, q)

    has_its_level = abs(samples.real - gain * ideal) <= np.maximum(allowed, noise)
    is_real = abs(samples.imag) <= noise
    return _without_odd_rounding(has_its_level & is_real, samples, want, q, unit, noise)


def _without_odd_rounding(
    right: NDArray[Any],
    samples: NDArray[Any],
    want: NDArray[Any],
    q: int,
    unit: float,
    noise: float,
) -> NDArray[np.bool_]:
    """Clear `right` where a sample is not rounded as the others of its phase are, and return it."""
    some = np.flatnonzero(right & (want >= 0))
    if len(some):
        right[some] = rounded_alike(samples[some], want[some], q, unit, noise)
    return right


def _midrange(values: NDArray[Any]) -> float:
    return float(values.min() + values.max()) / 2


def _is_mostly_true(flags: NDArray[np.bool_]) -> bool:
    return bool(flags.sum() >= 7 / 8 * len(flags))


def _too_coarse(gain: float, unit: float, q: int) -> InputError:
    return InputError(
        f"values of size {gain:.3g} in steps of {unit:.1g} are too coarse to tell {q} "
        "phases apart; write more digits"
    )


def _as_table_writes(
    samples: NDArray[Any], want: NDArray[Any], q: int, gain: float, is_real: bool = False
) -> NDArray[np.bool_]:
    """Return which samples are exactly what `table` writes, with the bits that the gain shows."""
    bits = min(max(round(np.log2(gain + 1)) + 1, 2), 32)
    in_phase, quadrature = constellation(q, bits).T
    points = in_phase if is_real else in_phase + 1j * quadrature
    return np.asarray(samples == np.append(points, 0)[want])
