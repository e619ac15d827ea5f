"""What numbers stand for: phases, samples on a circle of q points, or any other samples."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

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

_MOST_TRIED_IN_FULL = 1 << 12  # samples, under each q that fits them


@dataclass(frozen=True)
class Sequences:
    """Equally long sequences, indexed [sequence, t]: phases in Z_q, or samples if q is None."""

    values: NDArray[Any]
    q: int | None
    meaning: str
    decimal: bool = False  # whether the samples were written in decimal
    units: NDArray[np.float64] | None = None  # of their rounding; None if they are exact
    written: NDArray[Any] | None = None  # the samples, if phases were read from rounded ones
    coarse: bool = False  # whether those may as well be rounded from more phases

    def samples(self) -> NDArray[np.complex128]:
        if self.q is None:
            return self.values
        return np.asarray(np.exp(2j * np.pi * np.arange(self.q) / self.q)[self.values])


def looks_like_phases(values: NDArray[Any]) -> bool:
    real = values.dtype.kind != "c"
    return bool(real and values.min() >= 0 and values.max() < MAX_Q and is_whole(values))


def on_a_circle(samples: NDArray[Any]) -> bool:
    """Whether all have about one size, but for silence."""
    if not len(moduli := abs(samples[samples != 0])):
        return False
    rounding = 1.42 if moduli.min() > 2 and is_whole(samples) else 0
    return bool(np.ptp(moduli) <= max(0.05 * moduli.max(), rounding))


def likely_q(phases: NDArray[Any], count: int) -> int:
    """The least q that holds these phases and lets `count` of its roots cancel."""
    top = int(phases.max())
    if 90 <= top < 360 and not (phases % 15).any():
        return 360  # degrees
    fits = (q for q in range(max(top + 1, 2), MAX_Q + 1) if can_vanish(q, max(count, 2)))
    return next(fits, MAX_Q)


def from_phases(phases: NDArray[Any], q: int, origin: str = "") -> Sequences:
    if phases.max() >= q:
        raise InputError(f"{phases.max()} is no phase for q = {q}; correct it, or --q")
    name = "bits, with 1 for -1" if q == 2 else f"phases mod {q}"
    return Sequences(phases, q, f"{name} ({origin})" if origin else name)


def from_radians(angles: NDArray[Any], q: int | None) -> Sequences:
    unit = min(float(rounding_units(angles).max()), 0.1)
    samples = np.exp(1j * angles)
    found = _as_phases(samples, [q] if q else None, unit, 0)
    if q and not found:
        raise InputError(f"the angles are not {q} phases; leave out --q")
    found = found or Sequences(samples, None, "samples on a circle", units=np.array([unit]))
    return replace(found, meaning=f"angles in radians, of {found.meaning}", written=None)


def from_samples(
    samples: NDArray[Any], decimal: bool, q: int | None = None, likely: int | None = None
) -> Sequences:
    """Phases if the samples are q-PSK but for gain and rounding; else the samples as they are.

    `likely` is a q to try first.
    """
    if not samples.any():
        raise InputError("every value is zero")
    points = np.unique(samples).astype(complex)
    unit, noise = float(rounding_units(points).max()), float_error(points)
    found = None
    for choices in [[q]] if q else [[likely], None] if likely else [None]:
        found = found or _as_phases(samples, choices, unit, noise, points)
    if found := _as_fixed_point(samples, points, q, found):
        return replace(found, decimal=decimal)
    if q:
        raise InputError(f"the samples are not {q} phases of one size; leave out --q")
    samples = samples.astype(complex)
    if unit == 1 and is_whole(points):
        return Sequences(samples, None, "whole numbers, taken as exact")
    return Sequences(
        samples, None, "samples that are no roots of unity", decimal, rounding_units(samples)
    )


def _as_fixed_point(
    samples: NDArray[Any], points: NDArray[Any], q: int | None, found: Sequences | None
) -> Sequences | None:
    """Rounding to few bits is too coarse for `_as_phases`, and several q may fit it.

    One under which the sequences may cancel is better than what was `found`.
    """
    if found and found.q and (found.written is None or ends_cancel(found.values, found.q)):
        return found
    if not (bits := full_scale_bits(points)):
        return found
    fitting = [n for n in fitting_q(points, bits) if q in (None, n)]
    cancelling = [n for n in fitting if ends_cancel(phases_of(ends_of(samples), n), n)]
    if not cancelling and (found or not fitting):
        return found
    if len(cancelling) > 1 and samples.size <= _MOST_TRIED_IN_FULL:
        cancelling.sort(key=lambda n: not is_complementary_set(phases_of(samples, n), n))
    q = (cancelling or fitting)[0]
    phases = phases_of(points, q)[np.searchsorted(points, samples)]
    meaning = f"samples on {q} phases, rounded to {bits} bits"
    return Sequences(phases, q, meaning, written=samples, coarse=True)


def _as_phases(
    samples: NDArray[Any],
    choices: Sequence[int] | None,
    unit: float,
    noise: float,
    points: NDArray[Any] | None = None,
) -> Sequences | None:
    """`points` are the distinct samples. Without them, one phase may be written in several ways."""
    alike, points = points is not None, np.unique(samples) if points is None else points
    if not points.all() or np.ptp(moduli := abs(points)) > 3 * max(unit, noise):
        return None
    spread = max(unit / moduli.mean(), 1e-9)
    # With few points, some large q would fit by chance.
    choices = choices or [
        n
        for n in range(2, MAX_Q + 1)
        if n <= 16 or (n * spread < 1 and n * (n * spread / 2) ** (len(points) - 1) < 1e-4)
    ]
    for first, q in itertools.product((None, complex(samples.flat[0])), choices):
        for some in (points[:: len(points) // 64 + 1], points):  # a few rule out most
            phases = phases_of(some / (first or 1), q)
            ideal = np.exp(2j * np.pi * phases / q)
            gain = (some / ideal).mean() if first else (some / ideal).real.mean()
            error = part_error(some, gain * ideal).max()
            if error > max(noise, allowed_error(q, abs(gain), unit)):
                break
        else:
            if alike and not rounded_alike(points, phases, q, unit, noise).all():
                continue
            meaning = "+1 and -1" if q == 2 else f"samples on {q} phases"
            meaning += ", relative to the first" if first else ""
            rounded = error > 1e-13 * abs(gain)
            meaning += f", to within {error / abs(gain):.1g} of their size" if rounded else ""
            ordered = points if samples.dtype.kind == "c" else points.real
            values = phases[np.searchsorted(ordered, samples)]
            return Sequences(values, q, meaning, written=samples if rounded else None)
    return None
