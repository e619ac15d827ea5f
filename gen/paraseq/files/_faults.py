"""Where sequences fail to be complementary."""

import contextlib
import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import chip_errors, is_complementary_set, set_sidelobes, sidelobe_sums
from ..support import conjugate_roots
from ._values import Sequences

# The chips that are tried as the one wrong chip. Short sequences can afford more.
_FEWEST_SUSPECTS = 8
_MOST_SUSPECTS = 4096


class Sidelobe(NamedTuple):
    shift: int
    value: complex
    rows: tuple[int, int] | None = None  # for the correlation of two rows of a code


class WrongChip(NamedTuple):
    sequence: int
    t: int
    found: complex  # a phase where q is known
    mend: complex  # what it should be


def worst_sidelobe(samples: NDArray[Any]) -> Sidelobe:
    """Return the largest of the correlation sums that should be zero in a code [row, col, t]."""
    worst = Sidelobe(0, 0j)
    for row, sums in enumerate(sidelobe_sums(samples)):
        # sums[k] is the correlation with row + k. Its second half has the negative shifts.
        points = sums.shape[1]
        sums[0, points // 2 :] = 0  # an autocorrelation's negative shifts mirror its positive ones
        k, index = divmod(_first_largest(sums), points)
        value = complex(sums[k, index])
        if abs(value) > abs(worst.value) * (1 + 1e-9):
            shift = index - points if index > points // 2 else index
            worst = Sidelobe(shift, value, rows=(row, row + k))
    return worst


def _first_largest(sums: NDArray[Any]) -> int:
    """Return the flat index of the first sum that is the largest, but for floating-point error."""
    sizes = abs(sums)
    return int((sizes >= sizes.max() * (1 - 1e-9)).argmax())


class Faults(NamedTuple):
    worst: Sidelobe
    wrong_chip: WrongChip | None  # if one explains all
    zone: int  # the shifts from 1 to this cancel
    periodic: bool  # whether the periodic autocorrelations cancel


def set_faults(sequences: Sequences, tolerance: float | None) -> Faults:
    """Describe how the sequences of one set fail to cancel."""
    samples: NDArray[Any] = sequences.samples()
    if sequences.q == 2 or not samples.imag.any():
        samples = samples.real.copy()
    sidelobes = set_sidelobes(samples)  # from shift 1 on
    peak = np.vdot(samples, samples).real
    index = _first_largest(sidelobes)
    worst = Sidelobe(shift=index + 1, value=complex(sidelobes[index]))

    fixes = _fixes(samples, sidelobes, limit=max(tolerance or 0, 1e-12) * peak)
    wrong_chip = _wrong_chip(sequences, fixes)

    zone_limit = 0.5 if sequences.q else (tolerance or 1e-14) * peak
    zone = _zero_zone(sequences, sidelobes, zone_limit)

    # A cyclic shift by s is the aperiodic shifts s and s - L together.
    worst_cyclic = abs(sidelobes + sidelobes[::-1].conj()).max()
    cyclic_limit = (2 * tolerance if tolerance else 1e-12) * peak
    return Faults(worst, wrong_chip, zone, periodic=bool(worst_cyclic <= cyclic_limit))


def _zero_zone(sequences: Sequences, sidelobes: NDArray[Any], limit: float) -> int:
    """Return the largest Z for which the shifts 1 to Z cancel."""
    zone = _leading_zeros(sidelobes, limit)
    if sequences.q:
        # Phases cancel only if they do for every other root too, as in `is_complementary_set`.
        for roots in itertools.islice(conjugate_roots(sequences.q), 1, None):
            if zone == 0:
                break
            zone = _leading_zeros(set_sidelobes(roots[sequences.values])[:zone], limit)
    return zone


def _leading_zeros(sums: NDArray[Any], limit: float) -> int:
    """Count the sums before the first that is larger than `limit`."""
    is_large = abs(sums) > limit
    return int(is_large.argmax()) if is_large.any() else len(sums)


def _wrong_chip(
    sequences: Sequences, fixes: Iterator[tuple[int, int, complex]]
) -> WrongChip | None:
    """Return the first of the fixes that makes the sequences a complementary set, if one does."""
    q, values = sequences.q, sequences.values
    for member, t, sample in fixes:
        fixed = values.copy()
        if q:
            fixed[member, t] = round(np.angle(sample) * q / (2 * np.pi)) % q
            if not is_complementary_set(fixed, q):  # the sample was none of the q phases
                continue
        else:
            fixed[member, t] = sample
        return WrongChip(member, t, values[member, t].item(), fixed[member, t].item())
    return None


def _fixes(
    samples: NDArray[Any], sidelobes: NDArray[Any], limit: float
) -> Iterator[tuple[int, int, complex]]:
    """Yield (member, t, new sample) for each single change that cancels every sidelobe."""
    for member, t in _suspects(samples):
        step = _correction(samples[member], t, sidelobes, limit)
        if step is not None:
            yield member, t, complex(samples[member, t] + step)


def _suspects(samples: NDArray[Any]) -> list[tuple[int, int]]:
    """Return (member, t) for the chips whose change lowers the sidelobes' energy fastest."""
    slope = chip_errors(samples).ravel()
    length = samples.shape[1]
    affordable = max(_FEWEST_SUSPECTS, (1 << 16) // length)
    count = min(slope.size, affordable, _MOST_SUSPECTS)
    steepest = np.argpartition(slope, -count)[-count:]
    in_order = sorted(steepest, key=lambda k: (-slope[k], k))
    return [divmod(int(k), length) for k in in_order]


def _correction(x: NDArray[Any], t: int, sidelobes: NDArray[Any], limit: float) -> complex | None:
    """Return what to add to chip t of member x to cancel every sidelobe, or None if nothing does.

    Adding d adds d conj(x[t - s]) + conj(d) x[t + s] to shift s. That is linear in d's real and
    imaginary parts, so least squares finds them.
    """
    axes = [1] if np.isrealobj(x) else [1, 1j]
    basis = np.zeros((len(axes), len(x) - 1), x.dtype)
    for row, d in zip(basis, axes):
        row[:t] = d * x[:t][::-1].conj()
        row[: len(x) - 1 - t] += d.conjugate() * x[t + 1 :]
    parts = basis.view(float)
    with contextlib.suppress(np.linalg.LinAlgError):
        step = np.linalg.lstsq(parts @ parts.T, -(parts @ sidelobes.view(float)))[0]
        if abs(sidelobes + step @ basis).max() <= limit:
            return complex(step @ axes)
    return None
