"""Whether the sequences in some files are complementary; and if they are not, where."""

import contextlib
import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import is_complementary_set, is_complete_code, pmepr
from ..support import MAX_SIZE, InputError
from ._readings import Hints, Reading, Source
from ._values import Sequences

_FLOOR = 1e-9  # of the peak: the least tolerance for samples
_SUSPECTS = 8


class Sidelobe(NamedTuple):
    shift: int
    value: complex
    rows: tuple[int, int] | None = None  # for the correlation of two rows of a code


class WrongChip(NamedTuple):
    sequence: int
    t: int
    found: complex  # a phase where q is known
    mend: complex


@dataclass(frozen=True)
class Verdict:
    """What `check` found. `str(verdict)` is the text for people."""

    passed: bool
    kind: str  # "complete code", "complementary set" or "not complementary"
    q: int | None
    size: int
    length: int
    pmepr: float  # the highest of any sequence
    read_as: str
    tolerance: float | None  # as a share of the peak; None where the check is exact
    worst: Sidelobe | None = None
    wrong_chip: WrongChip | None = None

    def __str__(self) -> str:
        title = self.kind.capitalize()
        if not self.passed and self.kind == "complementary set":
            title = "Not a complete code, only a complementary set"
        q = f"q = {self.q}, " if self.q else ""
        method = "exact" if self.q else f"sidelobes up to {self.tolerance:.2g} of the peak pass"
        lines = [
            f"{title}: {q}size {self.size}, length {self.length:,}, PMEPR {self.pmepr:.4f}",
            f"  read as: {self.read_as}",
            f"  check: {method}",
        ]
        if worst := self.worst:
            rows = f" between rows {worst.rows[0]} and {worst.rows[1]}" if worst.rows else ""
            lines.append(f"  worst: shift {worst.shift}{rows} sums to {_shown(worst.value)}, not 0")
        if chip := self.wrong_chip:
            lines.append(
                f"  one chip explains it: sequence {chip.sequence}, t = {chip.t} (both from 0) is "
                f"{'phase ' * bool(self.q)}{_shown(chip.found)} and should be {_shown(chip.mend)}"
            )
        return "\n".join(lines)


def check(
    files: Iterable[str | os.PathLike[str]],
    *,
    q: int | None = None,
    complete: bool = False,
    layout: str | None = None,
    values: str | None = None,
    length: int | None = None,
    variable: str | None = None,
    decimal_comma: bool = False,
    tolerance: float | None = None,
) -> Verdict:
    """Read sequences from files and judge them. The arguments are `paraseq check`'s flags."""
    if tolerance is not None and not 0 <= tolerance < 1:
        raise InputError(f"{tolerance} is out of range; give a share of the peak", "tolerance")
    files = [files] if isinstance(files, str | os.PathLike) else files
    source = Source(files, Hints(q, layout, values, length, variable, decimal_comma))
    (sequences, how), rank = settled(source, tolerance, complete)
    samples, (count, length) = sequences.samples(), sequences.values.shape
    limit, root = _limit(sequences, tolerance), math.isqrt(count)
    verdict = Verdict(
        passed=rank > complete,
        kind=("not complementary", "complementary set", "complete code")[rank],
        q=sequences.q,
        size=root if rank == 2 else count,
        length=length,
        pmepr=max(pmepr(member, None) for member in samples if member.any()),
        read_as=how,
        tolerance=None if sequences.q else limit / _energy(samples),
    )
    if rank == 0:
        worst = _worst(samples[None])
        return replace(verdict, worst=worst, wrong_chip=_wrong_chip(sequences, limit))
    if complete and rank == 1 and root**2 == count:
        return replace(verdict, worst=_worst(samples.reshape(root, root, -1)))
    return verdict


def settled(source: Source, tolerance: float | None, complete: bool) -> tuple[Reading, int]:
    """The reading to go by, and its rank. Raises if the verdict hangs on a flag."""
    reading = source.read(source.likely)
    rank, shape = _rank(reading.sequences, tolerance), reading.sequences.values.shape
    doubts = []
    for flag, hints in source.other_ways(reading.sequences) if rank < 2 else ():
        if rank and not flag.startswith("--layout"):
            continue
        try:
            other = source.read(hints)
        except InputError:
            continue
        count, length = other.sequences.values.shape
        # Many short sequences cancel by chance, so only a complete code counts as evidence there.
        many = count > min(2 * length, MAX_SIZE)
        square = math.isqrt(count) ** 2 == count <= MAX_SIZE**2
        if min(count, length) < 2 or (many and not square):
            continue
        if (found := _rank(other.sequences, tolerance)) <= many:
            continue
        if found == 2 and (flag.startswith("--layout") or (complete and shape[0] == 1)):
            return other, found
        if flag == "--layout joined" and rank:
            reading = other
        elif not rank:
            kind = "complete code" if found == 2 else "complementary set"
            doubts.append(f"with {flag}, {count} of length {length:,} are a {kind}")
            if len(doubts) == 3:
                break
    if doubts:
        raise InputError(
            f"the verdict depends on how this is read. As {shape[0]} of length {shape[1]:,} "
            f"({reading.how}) the sequences are not complementary; {'; '.join(doubts)}. "
            f"Give {doubts[0].split()[1]} to settle it"
        )
    return reading, rank


def _rank(sequences: Sequences, tolerance: float | None) -> int:
    """2 for a complete code, 1 for a complementary set, else 0."""
    values, q, root = sequences.values, sequences.q, math.isqrt(len(sequences.values))
    square = values.reshape(root, root, -1) if 1 < root**2 == len(values) <= MAX_SIZE**2 else None
    if q:
        if not is_complementary_set(values, q):
            return 0
        return 1 + (square is not None and is_complete_code(square, q))
    limit = _limit(sequences, tolerance)
    if abs(_worst(values[None]).value) > limit:
        return 0
    return 1 + (square is not None and abs(_worst(square).value) <= limit)


def _energy(samples: NDArray[Any]) -> float:
    return float(np.vdot(samples, samples).real)


def _limit(sequences: Sequences, tolerance: float | None) -> float:
    """The largest sum of correlations that counts as zero."""
    if sequences.q:
        return 1e-6
    peak = _energy(sequences.values)
    return max(sequences.error, _FLOOR * peak) if tolerance is None else tolerance * peak


def _spectra(samples: NDArray[Any]) -> NDArray[np.complex128]:
    return np.fft.fft(samples, 2 << (samples.shape[-1] - 1).bit_length())


def _worst(samples: NDArray[Any]) -> Sidelobe:
    """The largest of the sums that vanish in a code [row, col, t]."""
    spectra, worst = _spectra(samples), Sidelobe(0, 0j)
    for row in range(len(samples)):
        sums = np.fft.ifft(np.einsum("ct,rct->rt", spectra[row], spectra[row:].conj()))
        points = sums.shape[1]
        sums[0, 0] = sums[0, points // 2 :] = 0  # the peak, and the mirror image
        other, shift = divmod(int(abs(sums).round(7).argmax()), points)
        if abs(value := complex(sums[other, shift])) > abs(worst.value):
            rows = (row, row + other) if len(samples) > 1 else None
            worst = Sidelobe(shift - points * (shift > points // 2), value, rows)
    return worst


def _wrong_chip(sequences: Sequences, limit: float) -> WrongChip | None:
    q, values = sequences.q, sequences.values
    for member, t, mend in _mends(sequences.samples(), limit):
        mended = values.copy()
        mended[member, t] = round(np.angle(mend) * q / (2 * np.pi)) % q if q else mend
        if _rank(replace(sequences, values=mended), None if q else limit / _energy(values)):
            return WrongChip(member, t, values[member, t].item(), mended[member, t].item())
    return None


def _mends(samples: NDArray[Any], limit: float) -> Iterator[tuple[int, int, complex]]:
    """Single changes that cancel every sidelobe, sought where their energy falls fastest."""
    spectra, length = _spectra(samples), samples.shape[1]
    power = (spectra.real**2 + spectra.imag**2).sum(axis=0)
    power -= power.mean()
    sidelobes = np.fft.ifft(power)[1:length]
    slope = abs(np.fft.ifft(spectra * power)[:, :length]).ravel()
    count = min(slope.size, max(_SUSPECTS, (1 << 16) // length))
    suspects = np.argpartition(-slope, count - 1)[:count]
    for suspect in suspects[np.argsort(-slope[suspects], kind="stable")]:
        member, t = divmod(int(suspect), length)
        # Adding d to chip t adds d conj(x[t - s]) + conj(d) x[t + s] to shift s.
        before, after = np.zeros((2, length - 1), complex)
        before[:t], after[: length - 1 - t] = (
            samples[member, :t][::-1].conj(),
            samples[member, t + 1 :],
        )
        basis = np.array([before + after, 1j * (before - after)])
        with contextlib.suppress(np.linalg.LinAlgError):
            gram, target = (basis.conj() @ basis.T).real, -(basis.conj() @ sidelobes).real
            step = np.linalg.lstsq(gram, target)[0]
            if abs(sidelobes + step @ basis).max() <= limit:
                yield member, t, complex(samples[member, t] + complex(*step))


def _shown(value: complex) -> str:
    real, imag = (round(part, 6) + 0 for part in (value.real, value.imag))
    return f"{real:.6g}{imag:+.6g}j" if imag else f"{real:.6g}"
