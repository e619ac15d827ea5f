"""Whether the sequences in some files are complementary."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..analysis import pmepr
from ..formats import ReadOptions, shows_read_options
from ..support import InputError
from ._decide import Decision, coarse_bits, decide, rounding_may_explain, square_size
from ._faults import Sidelobe, WrongChip, set_faults, worst_sidelobe
from ._groups import refuse_pooled, refuse_wrong_sign, with_last_axis_as_iq
from ._other_readings import as_complete_code, hints, with_the_q_of_a_code
from ._readings import Reading, Source, StrPaths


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
    tolerance: float | None  # as a fraction of the peak; None where the check is exact
    worst: Sidelobe | None = None
    wrong_chip: WrongChip | None = None
    zone: int | None = None  # if they are not complementary: the shifts from 1 to this cancel
    periodic: bool = False  # if they are not complementary: whether they are so periodically

    def __str__(self) -> str:
        title = self.kind.capitalize()
        if not self.passed and self.kind == "complementary set":
            title = "Not a complete code, only a complementary set"
        q = f"q = {self.q}, " if self.q else ""
        method = "exact"
        if self.tolerance is not None:
            method = f"sidelobes up to {self.tolerance:.2g} of the peak pass"
        lines = [
            f"{title}: {q}size {self.size}, length {self.length:,}, PMEPR {self.pmepr:.4f}",
            f"  read as: {self.read_as}",
            f"  check: {method}",
        ]
        if worst := self.worst:
            rows = f" between rows {worst.rows[0]} and {worst.rows[1]}" if worst.rows else ""
            lines.append(f"  worst: shift {worst.shift}{rows} sums to {_shown(worst.value)}, not 0")
        if self.periodic:
            lines.append(
                "  only periodic: the sidelobes cancel only under cyclic shifts; "
                "is a sequence rotated?"
            )
        if self.zone:
            shifts = f"shifts 1 to {self.zone:,} cancel" if self.zone > 1 else "shift 1 cancels"
            lines.append(f"  zone: {shifts}")
        if chip := self.wrong_chip:
            unit = "phase " if self.q else ""
            lines.append(
                f"  one chip explains it: sequence {chip.sequence}, t = {chip.t} (both from 0) is "
                f"{unit}{_shown(chip.found)} and should be {_shown(chip.mend)}"
            )
        return "\n".join(lines)


@shows_read_options
def check(
    files: StrPaths, *, complete: bool = False, tolerance: float | None = None, **reading: Any
) -> Verdict:
    """Say whether the sequences in files are complementary. The arguments are the command's flags.

    If the files leave their reading open, or have too few digits, this raises InputError.
    """
    if tolerance is not None and not 0 <= tolerance < 1:
        raise InputError(f"{tolerance} is out of range; give a fraction of the peak", "tolerance")
    source = Source(files, ReadOptions(**reading))
    if not any(block.values.any() for block in source.blocks):
        raise InputError("every value is zero")
    recut = as_complete_code(source, complete)
    found = recut or source.read()
    _refuse_trivial(found, tolerance)
    verdict = _verdict(found, complete, tolerance)
    if recut and not complete:
        refuse_wrong_sign(source, recut, verdict.size)
    elif verdict.kind == "not complementary":
        if with_q := with_the_q_of_a_code(source, source.chosen, found.sequences):
            return _verdict(with_q, complete, tolerance)
        _refuse_unsure_failure(source, found, verdict, tolerance)
    elif verdict.kind == "complementary set" and verdict.passed:
        if as_iq := with_last_axis_as_iq(source, tolerance):
            return _verdict(as_iq, complete, tolerance)
        refuse_pooled(source, found, tolerance)
    return verdict


def _refuse_unsure_failure(
    source: Source, found: Reading, verdict: Verdict, tolerance: float | None
) -> None:
    """A failure is no verdict if another reading passes, or if rounding may be its cause."""
    if others := hints(source, found.sequences, tolerance):
        raise InputError(
            f"the verdict depends on how this is read. As {verdict.size} of length "
            f"{verdict.length:,} ({found.how}) the sequences are not complementary; "
            f"{'; '.join(others)}. Give the flags that are meant"
        )
    if tolerance is None and not verdict.wrong_chip and rounding_may_explain(found.sequences):
        raise InputError(
            f"the bits are too few to decide: rounding I and Q to {coarse_bits(found.sequences)} "
            "bits could explain the sidelobes, and could hide real ones; "
            "write more bits, or the phases"
        )


def _refuse_trivial(reading: Reading, tolerance: float | None) -> None:
    sequences, how = reading
    count, length = sequences.values.shape
    if not sequences.q:
        nonzero = np.count_nonzero(sequences.values, axis=1)
        if not nonzero.all():
            raise InputError(f"sequence {nonzero.argmin()} (from 0) is all zeros ({how})")
        if nonzero.max() == 1 < length:
            raise InputError(
                f"each sequence has one sample that is not zero, and no sidelobe ({how})"
            )
    if length == 1:
        size, moduli = square_size(count), abs(sequences.samples())
        flat = np.ptp(moduli) <= 0.01 * moduli.max()
        if not (size and flat and decide(sequences, size, tolerance).cancels):
            raise InputError(
                f"read as {how}, each sequence has one sample, and they are no Hadamard matrix; "
                "if a word holds several chips, give --packed"
            )


def _verdict(reading: Reading, complete: bool, tolerance: float | None) -> Verdict:
    sequences = reading.sequences
    count, length = sequences.values.shape
    size = square_size(count)
    # Every complete code is a set, so one check decides the usual case.
    as_code = None
    if size:
        try:
            as_code = decide(sequences, size, tolerance)
        except InputError:
            if complete:
                raise
    as_set = as_code if as_code and as_code.cancels and sequences.q else None
    as_set = as_set or (Decision(True) if length == 1 else decide(sequences, 1, tolerance))
    verdict = Verdict(
        passed=False,
        kind="not complementary",
        q=sequences.q,
        size=count,
        length=length,
        pmepr=max(pmepr(member, sequences.q) for member in sequences.values),
        read_as=reading.how,
        tolerance=as_set.tolerance,
    )
    if not as_set.cancels:
        return replace(verdict, **set_faults(sequences, as_set.tolerance)._asdict())
    if size and as_code and as_code.cancels:
        return replace(
            verdict, passed=True, kind="complete code", size=size, tolerance=as_code.tolerance
        )
    verdict = replace(verdict, passed=not complete, kind="complementary set")
    if complete and size:
        return replace(verdict, worst=worst_sidelobe(sequences.samples().reshape(size, size, -1)))
    return verdict


def _shown(value: complex) -> str:
    real, imag = (part if abs(part) > 1e-9 * abs(value) else 0 for part in (value.real, value.imag))
    return f"{real:.6g}{imag:+.6g}j" if imag else f"{real:.6g}"
