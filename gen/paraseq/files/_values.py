"""What numbers stand for: phases, samples on a circle of q points, or any other samples."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import (
    allowed_error,
    float_error,
    is_complementary_set,
    is_whole,
    part_error,
    rounded_alike,
    rounding_units,
)
from ..support import MAX_Q, InputError, can_vanish
from ._fixed_point import ends_cancel, ends_of, fitting_q, full_scale_bits, phases_of

_MOST_TRIED_IN_FULL = 1 << 12  # samples, for which the full check chooses among several q


@dataclass(frozen=True)
class Sequences:
    """Equally long sequences, indexed [sequence, t]: phases in Z_q, or samples if q is None."""

    values: NDArray[Any]
    q: int | None
    meaning: str  # what the numbers stood for, for the report
    decimal: bool = False  # whether the samples were written in decimal
    units: NDArray[np.float64] | None = None  # the steps of their rounding; None if exact
    written: NDArray[Any] | None = None  # the samples, if phases were read from rounded ones
    coarse: bool = False  # whether those may as well be rounded from more phases

    def samples(self) -> NDArray[np.complex128]:
        """Return the values as samples: phases become points on the unit circle."""
        if self.q is None:
            return self.values
        return np.asarray(np.exp(2j * np.pi * np.arange(self.q) / self.q)[self.values])


def looks_like_phases(values: NDArray[Any]) -> bool:
    """Return whether these are whole numbers from 0 to below the largest q."""
    if np.iscomplexobj(values):
        return False
    return bool(values.min() >= 0 and values.max() < MAX_Q and is_whole(values))


def are_signs(values: NDArray[Any]) -> bool:
    """Return whether each value is +1 or -1."""
    return bool(np.isin(values, (1, -1)).all())


def on_a_circle(samples: NDArray[Any]) -> bool:
    """Return whether the samples that are not zero all have about one size."""
    magnitudes = abs(samples[samples != 0])
    if not len(magnitudes):
        return False
    # Rounding I and Q to whole numbers can move two points apart by sqrt(2).
    rounding = 1.42 if magnitudes.min() > 2 and is_whole(samples) else 0
    return bool(np.ptp(magnitudes) <= max(0.05 * magnitudes.max(), rounding))


def _likely_q(phases: NDArray[Any], count: int) -> int:
    """Return the least q that holds these phases, and under which `count` sequences can cancel."""
    highest = int(phases.max())
    are_degrees = 90 <= highest < 360 and (phases % 15 == 0).all()
    if are_degrees:
        return 360
    for q in range(max(highest + 1, 2), MAX_Q + 1):
        if can_vanish(q, max(count, 2)):
            return q
    return MAX_Q


def from_phase_arrays(
    arrays: Sequence[NDArray[Any]], given_q: int | None, stated_q: int | None
) -> Sequences:
    """Join the phases of several blocks. q is the user's, or else the file's, or else a guess.

    Beside blocks of phases, one of +1 and -1 keeps its meaning.
    """

    def holds_signs(array: NDArray[Any]) -> bool:
        return len(arrays) > 1 and are_signs(array) and array.min() < 0

    phases = [array for array in arrays if not holds_signs(array)]
    has_signs = len(phases) < len(arrays)
    if not all(map(looks_like_phases, phases)):
        raise InputError(
            f"phases are whole numbers from 0 to q - 1, and q is at most {MAX_Q}; "
            "if these are samples, give --values samples"
        )
    highest = max((int(array.max()) for array in phases), default=0)
    if given_q:
        q, origin = given_q, ""
    elif stated_q and highest < stated_q:
        q, origin = stated_q, "as the file says"
    else:
        every_phase = np.concatenate(phases) if phases else np.zeros(1)
        q, origin = _likely_q(every_phase, count=sum(map(len, arrays))), "or give --q"
    if has_signs and q % 2:
        raise InputError(f"-1 is no phase for q = {q}; correct --q")

    rows = [np.where(array < 0, q // 2, 0) if holds_signs(array) else array for array in arrays]
    sequences = from_phases(np.concatenate(rows, dtype=np.uint16, casting="unsafe"), q, origin)
    if has_signs:
        return replace(sequences, meaning=f"+1 and -1 beside {sequences.meaning}")
    return sequences


def from_phases(phases: NDArray[Any], q: int, origin: str = "") -> Sequences:
    """Return checked phases as sequences. `origin` tells the report where q came from."""
    if phases.max() >= q:
        raise InputError(f"{phases.max()} is no phase for q = {q}; correct it, or --q")
    name = "bits, with 1 for -1" if q == 2 else f"phases mod {q}"
    return Sequences(phases, q, f"{name} ({origin})" if origin else name)


def from_radians(angles: NDArray[Any], q: int | None) -> Sequences:
    """Return phases if the angles are q-PSK but for rounding, and otherwise their samples."""
    unit = min(float(rounding_units(angles).max()), 0.1)
    samples = np.exp(1j * angles)
    # One phase may be written in several ways, such as -pi/2 and 3 pi/2.
    found = _as_psk(samples, np.unique(samples), q, _Precision(unit, 0), must_round_alike=False)
    if q and not found:
        raise InputError(f"the angles are not {q} phases; leave out --q")
    if not found:
        found = Sequences(samples, None, "samples on a circle", units=np.array([unit]))
    return replace(found, meaning=f"angles in radians, of {found.meaning}", written=None)


def from_samples(
    samples: NDArray[Any], decimal: bool, q: int | None = None, likely: int | None = None
) -> Sequences:
    """Return phases if the samples are q-PSK but for gain and rounding, and otherwise the samples.

    If `q` is not given it is searched for, and `likely` is the one to try first.
    """
    if not samples.any():
        raise InputError("every value is zero, so there is nothing to check")
    points = np.unique(samples).astype(complex)
    precision = _Precision(float(rounding_units(points).max()), float_error(points))
    found = None
    if likely and not q:
        found = _as_psk(samples, points, likely, precision)
    if not found:
        found = _as_psk(samples, points, q, precision)
    found = _as_fixed_point(samples, points, q, found)
    if found:
        return replace(found, decimal=decimal)
    if q:
        raise InputError(f"the samples are not {q} phases of one size; leave out --q")
    samples = samples.astype(complex)
    if precision.unit == 1 and is_whole(points):
        return Sequences(samples, None, "whole numbers, taken as exact")
    return Sequences(
        samples, None, "samples that are no roots of unity", decimal, rounding_units(samples)
    )


def _as_fixed_point(
    samples: NDArray[Any], points: NDArray[Any], q: int | None, found: Sequences | None
) -> Sequences | None:
    """Return the phases of I and Q that have few bits, or else what `_as_psk` has `found`.

    Such rounding is too coarse for `_as_psk`, and several q may fit it. One under which the
    sequences may cancel is the best.
    """
    if found and found.q:
        is_exact = found.written is None
        if is_exact or ends_cancel(found.values, found.q):
            return found
    bits = full_scale_bits(points)
    if not bits:
        return found
    fitting = [each for each in fitting_q(points, bits) if q is None or each == q]
    ends = ends_of(samples)
    cancelling = [each for each in fitting if ends_cancel(phases_of(ends, each), each)]
    if cancelling:
        q = _best_q(samples, cancelling)
    elif fitting and not found:
        q = fitting[0]
    else:
        return found
    phases = phases_of(points, q)[np.searchsorted(points, samples)]
    meaning = f"samples on {q} phases, rounded to {bits} bits"
    return Sequences(phases, q, meaning, written=samples, coarse=True)


def _best_q(samples: NDArray[Any], choices: Sequence[int]) -> int:
    """Return the first choice under which the samples are a set, or else the first of all."""
    if len(choices) > 1 and samples.size <= _MOST_TRIED_IN_FULL:
        for q in choices:
            if is_complementary_set(phases_of(samples, q), q):
                return q
    return choices[0]


class _Precision(NamedTuple):
    unit: float  # the step to which I and Q were rounded
    noise: float  # how far floating-point error may have moved them


class _PskFit(NamedTuple):
    phases: NDArray[np.uint16]  # of each point
    gain: float
    error: float  # the largest, in I or Q


def _as_psk(
    samples: NDArray[Any],
    points: NDArray[Any],
    given_q: int | None,
    precision: _Precision,
    must_round_alike: bool = True,
) -> Sequences | None:
    """Return the samples' phases if they are q-PSK, or else None.

    `points` are the distinct samples, sorted. With `must_round_alike`, all samples of one phase
    must be written the same way.
    """
    magnitudes = abs(points)
    if not points.all() or np.ptp(magnitudes) > 3 * max(precision.unit, precision.noise):
        return None
    choices = [given_q] if given_q else _provable_moduli(points, precision.unit)
    few_points = points[:: len(points) // 64 + 1]  # they rule out most choices, and quickly
    # Phase 0 lies on the real axis, or failing that, at the first sample.
    for reference, q in itertools.product((None, complex(samples.flat[0])), choices):
        if not _fit_psk(few_points, q, reference, precision):
            continue
        fit = _fit_psk(points, q, reference, precision)
        if not fit:
            continue
        if must_round_alike and not rounded_alike(points, fit.phases, q, *precision).all():
            continue
        meaning = "+1 and -1" if q == 2 else f"samples on {q} phases"
        if reference:
            meaning += ", relative to the first"
        is_rounded = fit.error > 1e-13 * fit.gain
        if is_rounded:
            meaning += f", to within {fit.error / fit.gain:.1g} of their size"
        sorted_values = points if np.iscomplexobj(samples) else points.real
        phases = fit.phases[np.searchsorted(sorted_values, samples)]
        return Sequences(phases, q, meaning, written=samples if is_rounded else None)
    return None


def _provable_moduli(points: NDArray[Any], unit: float) -> list[int]:
    """Return each q up to 16, and each larger one that these points would not fit by chance."""
    spread = max(unit / abs(points).mean(), 1e-9)  # of a point's angle, in radians

    def is_provable(q: int) -> bool:
        return bool(q * spread < 1 and q * (q * spread / 2) ** (len(points) - 1) < 1e-4)

    return [q for q in range(2, MAX_Q + 1) if q <= 16 or is_provable(q)]


def _fit_psk(
    points: NDArray[Any], q: int, reference: complex | None, precision: _Precision
) -> _PskFit | None:
    """Fit q-PSK to the points. Return None if one is further off than rounding explains."""
    phases = phases_of(points / (reference or 1), q)
    ideal = np.exp(2j * np.pi * phases / q)
    ratios = points / ideal
    gain = ratios.mean() if reference else ratios.real.mean()
    error = part_error(points, gain * ideal).max()
    if error > max(precision.noise, allowed_error(q, abs(gain), precision.unit)):
        return None
    return _PskFit(phases, abs(gain), error)
