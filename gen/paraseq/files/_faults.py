"""Where sequences fail to be complementary."""

import contextlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import is_complementary_set, sidelobe_sums
from ..support import conjugate_roots
from ._decide import chip_errors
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
        sizes = abs(sums)
        other, shift = divmod(int((sizes >= sizes.max() * (1 - 1e-9)).argmax()), points)
        if abs(value := complex(sums[other, shift])) > abs(worst.value) * (1 + 1e-9):
            rows = (row, row + other) if len(samples) > 1 else None
            worst = Sidelobe(shift - points if shift > points // 2 else shift, value, rows)
    return worst


def zero_zone(sequences: Sequences, tolerance: float | None) -> int:
    """The largest Z for which the shifts 1 to Z cancel."""
    values, zone = sequences.values, sequences.values.shape[1] - 1
    if sequences.q:  # exact, as `is_complementary_set` is
        forms, limit = (roots[values] for roots in conjugate_roots(sequences.q)), 0.5
    else:
        forms, limit = (v for v in [values]), (tolerance or 1e-14) * np.vdot(values, values).real
    for samples in forms:
        sums = next(sidelobe_sums(samples[None]))[0, 1 : zone + 1]
        if not (zone := int(np.append(abs(sums) > limit, True).argmax())):
            break
    return int(zone)


def wrong_chip(sequences: Sequences, tolerance: float | None) -> WrongChip | None:
    """The one chip whose change makes them a complementary set, if there is one."""
    q, values, samples = sequences.q, sequences.values, sequences.samples()
    limit = max(tolerance or 0, 1e-12) * np.vdot(samples, samples).real
    for member, t, value in _fixes(samples, limit):
        fixed = values.copy()
        fixed[member, t] = round(np.angle(value) * q / (2 * np.pi)) % q if q else value
        if not q or is_complementary_set(fixed, q):
            return WrongChip(member, t, values[member, t].item(), fixed[member, t].item())
    return None


def _fixes(samples: NDArray[Any], limit: float) -> Iterator[tuple[int, int, complex]]:
    """Single changes that cancel every sidelobe, sought where their energy falls fastest."""
    length = samples.shape[1]
    sidelobes = next(sidelobe_sums(samples[None]))[0, 1:length]
    slope = abs(chip_errors(samples)).ravel()
    count = min(slope.size, max(_SUSPECTS, (1 << 16) // length), 4096)
    suspects = np.argpartition(-slope, count - 1)[:count]
    for suspect in suspects[np.argsort(-slope[suspects], kind="stable")]:
        member, t = divmod(int(suspect), length)
        # Adding d to chip t adds d conj(x[t - s]) + conj(d) x[t + s] to shift s.
        before, after = np.zeros((2, length - 1), complex)
        before[:t] = samples[member, :t][::-1].conj()
        after[: length - 1 - t] = samples[member, t + 1 :]
        basis = np.array([before + after, 1j * (before - after)])
        with contextlib.suppress(np.linalg.LinAlgError):
            gram, target = (basis.conj() @ basis.T).real, -(basis.conj() @ sidelobes).real
            step = np.linalg.lstsq(gram, target)[0]
            if abs(sidelobes + step @ basis).max() <= limit:
                yield member, t, complex(samples[member, t] + complex(*step))
