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

_SUSPECTS = 8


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
    """The largest of the sums that vanish in a code [row, col, t]."""
    worst = Sidelobe(0, 0j)
    for row, sums in enumerate(sidelobe_sums(samples)):
        points = sums.shape[1]
        sums[0, points // 2 :] = 0  # the mirror image
        other, shift = divmod(_first_largest(sums), points)
        if abs(value := complex(sums[other, shift])) > abs(worst.value) * (1 + 1e-9):
            rows = row, row + other
            worst = Sidelobe(shift - points if shift > points // 2 else shift, value, rows)
    return worst


def _first_largest(sums: NDArray[Any]) -> int:
    sizes = abs(sums)
    return int((sizes >= sizes.max() * (1 - 1e-9)).argmax())


class Faults(NamedTuple):
    worst: Sidelobe
    wrong_chip: WrongChip | None  # if one explains all
    zone: int  # the shifts from 1 to this cancel
    periodic: bool  # whether the periodic autocorrelations cancel


def set_faults(sequences: Sequences, tolerance: float | None) -> Faults:
    """How the sequences of one set fail to cancel."""
    samples: NDArray[Any] = sequences.samples()
    if sequences.q == 2 or not samples.imag.any():
        samples = samples.real.copy()
    sidelobes, peak = set_sidelobes(samples), np.vdot(samples, samples).real
    worst = _first_largest(sidelobes)
    chip = _wrong_chip(sequences, _fixes(samples, sidelobes, max(tolerance or 0, 1e-12) * peak))
    zone = _zero_zone(sequences, sidelobes, 0.5 if sequences.q else (tolerance or 1e-14) * peak)
    # A cyclic shift by s is the aperiodic shifts s and s - L together.
    cyclic = abs(sidelobes + sidelobes[::-1].conj()).max()
    periodic = bool(cyclic <= (2 * tolerance if tolerance else 1e-12) * peak)
    return Faults(Sidelobe(worst + 1, complex(sidelobes[worst])), chip, zone, periodic)


def _zero_zone(sequences: Sequences, sidelobes: NDArray[Any], limit: float) -> int:
    """The largest Z for which the shifts 1 to Z cancel."""
    # Phases cancel only if every conjugate does, as in `is_complementary_set`.
    conjugates = itertools.islice(conjugate_roots(sequences.q), 1, None) if sequences.q else ()
    others, zone = (set_sidelobes(roots[sequences.values]) for roots in conjugates), len(sidelobes)
    for sums in itertools.chain([sidelobes], others):
        if not (zone := int(np.append(abs(sums[:zone]) > limit, True).argmax())):
            break
    return zone


def _wrong_chip(
    sequences: Sequences, fixes: Iterator[tuple[int, int, complex]]
) -> WrongChip | None:
    """The one chip whose change makes them a complementary set, if there is one."""
    q, values = sequences.q, sequences.values
    for member, t, value in fixes:
        fixed = values.copy()
        fixed[member, t] = round(np.angle(value) * q / (2 * np.pi)) % q if q else value
        if not q or is_complementary_set(fixed, q):
            return WrongChip(member, t, values[member, t].item(), fixed[member, t].item())
    return None


def _fixes(
    samples: NDArray[Any], sidelobes: NDArray[Any], limit: float
) -> Iterator[tuple[int, int, complex]]:
    """Single changes that cancel every sidelobe, sought where their energy falls fastest."""
    for member, t in _suspects(samples):
        step = _step(samples[member], t, sidelobes, limit)
        if step is not None:
            yield member, t, complex(samples[member, t] + step)


def _suspects(samples: NDArray[Any]) -> list[tuple[int, int]]:
    slope, length = chip_errors(samples).ravel(), samples.shape[1]
    count = min(slope.size, max(_SUSPECTS, (1 << 16) // length), 4096)
    steepest = np.argpartition(slope, -count)[-count:]
    return [divmod(int(k), length) for k in sorted(steepest, key=lambda k: (-slope[k], k))]


def _step(x: NDArray[Any], t: int, sidelobes: NDArray[Any], limit: float) -> complex | None:
    """What to add to chip t, if anything cancels every sidelobe."""
    # Adding d to chip t adds d conj(x[t - s]) + conj(d) x[t + s] to shift s.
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
