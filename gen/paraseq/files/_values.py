"""What numbers stand for: phases, samples on a circle of q points, or any other samples."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import MAX_Q, InputError, can_vanish

_FINEST = 1e-6  # relative: single precision, or six printed digits


@dataclass(frozen=True)
class Sequences:
    """Equally long sequences, indexed [sequence, t]: phases in Z_q, or samples if q is None."""

    values: NDArray[Any]
    q: int | None
    meaning: str
    error: float = 0  # how far rounding may have moved a sum of correlations

    def samples(self) -> NDArray[np.complex128]:
        if self.q is None:
            return self.values
        return np.asarray(np.exp(2j * np.pi * np.arange(self.q) / self.q)[self.values])


def looks_like_phases(values: NDArray[Any]) -> bool:
    real = values.real
    whole = values.dtype.kind in "biu" or bool((values == np.rint(real)).all())
    return whole and real.min() >= 0 and real.max() < MAX_Q


def signed(words: NDArray[Any], bits: int) -> NDArray[np.int64]:
    """The low bits of each word, as two's complement."""
    return np.asarray((words.astype(np.uint64) << np.uint64(64 - bits)).view(np.int64) >> 64 - bits)


def iq_words(words: NDArray[Any], bits: int) -> NDArray[np.complex128]:
    return signed(words, bits // 2) + 1j * signed(words >> bits // 2, bits // 2)


def on_a_circle(samples: NDArray[Any]) -> bool:
    moduli = abs(samples)
    whole = (samples == np.round(samples)).all()
    slack = max(0.05 * moduli.max(), 1.42 * (whole and moduli.min() > 2))
    return bool(moduli.min() > 0 and moduli.max() - moduli.min() <= slack)


def likely_q(phases: NDArray[Any], count: int) -> int:
    """The least q that holds these phases and lets `count` of its roots cancel."""
    top = int(phases.max())
    if 90 <= top < 360 and not (phases % 15).any():
        return 360  # degrees
    fits = (q for q in range(max(top + 1, 2), MAX_Q + 1) if can_vanish(q, max(count, 2)))
    return next(fits, MAX_Q)


def from_phases(phases: NDArray[Any], q: int, inferred: bool) -> Sequences:
    if phases.max() >= q:
        raise InputError(f"{phases.max()} is no phase for q = {q}; correct it, or --q")
    name = "bits, with 1 for -1" if q == 2 else f"phases mod {q}"
    return Sequences(phases, q, f"{name} (--q settles it)" if inferred else name)


def from_radians(angles: NDArray[Any], q: int | None) -> Sequences:
    unit = _rounding_unit(np.unique(angles).astype(complex))
    sequences = from_samples(np.exp(1j * angles), q, min(unit, 0.1))
    return replace(sequences, meaning=f"angles in radians, of {sequences.meaning}")


def from_samples(samples: NDArray[np.complex128], q: int | None, unit: float = 0) -> Sequences:
    """Phases if the samples are q-th roots of unity but for gain and rounding; else as they are."""
    points, where = np.unique(samples, return_inverse=True)
    if not (gain := float(np.median(abs(points)))) and not points.any():
        raise InputError("every sample is zero")
    unit = unit or _rounding_unit(points)
    whole = unit == 1
    gain = gain or float(abs(points).max())
    slack = 0 if whole and gain < 2.5 else 0.75 * unit / gain
    slack = max(slack, _FINEST)
    # Beyond this q, rounding would let any sample pass for a root.
    finest = min(max(int(math.pi / 4 / slack), 4), MAX_Q)
    if np.ptp(abs(points)) <= 2 * slack * gain and points.all():
        for turn, spread in ((1, slack), (samples.flat[0], 2 * slack)):
            # With few points, some large q would fit by chance.
            likely = [
                n
                for n in range(2, finest + 1)
                if n <= 16 or n * (n * spread / math.pi) ** (len(points) - 1) < 1e-4
            ]
            if found := _nearest_roots(np.angle(points / turn), spread, [q] if q else likely):
                roots, phases = found
                meaning = "+1 and -1" if roots == 2 else f"samples on {roots} phases"
                meaning += ", relative to the first" if turn != 1 else ""
                return Sequences(phases[where].reshape(samples.shape), roots, meaning)
    if q:
        raise InputError(f"the samples are not {q} phases of one size; leave out --q")
    # A whole number among decimals was not rounded. Errors add at random, and this is 4 sigma.
    rounded = samples.size * bool(samples.imag.any() and slack > _FINEST)
    if not whole:
        rounded = int((samples != np.round(samples)).sum())
    error = unit * gain * min(2 * rounded, 4 * math.sqrt(rounded))
    return Sequences(samples, None, "samples that are no roots of unity", error)


def _rounding_unit(points: NDArray[np.complex128]) -> float:
    parts = points.view(float)
    for decimals in range(7):
        if np.allclose(parts, parts.round(decimals), rtol=1.2e-7, atol=1e-12):
            return 10.0**-decimals
    return 1e-7 * float(abs(points).max())


def _nearest_roots(
    angles: NDArray[Any], slack: float, choices: Sequence[int]
) -> tuple[int, NDArray[Any]] | None:
    for q in choices:
        for part in (angles[:64], angles):  # a few samples rule out most
            steps = part * q / (2 * np.pi)
            if abs(steps - np.rint(steps)).max() * 2 * np.pi / q > slack:
                break
        else:
            return q, (np.rint(steps) % q).astype(np.uint16)
    return None
