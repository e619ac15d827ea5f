"""`check`: whether the sequences in some files are complementary."""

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
from ._values import Sequences


@dataclass(frozen=True)
class Verdict:
    """What `check` found. `str(verdict)` is the report that the command prints.

    Attributes
    ----------
    passed
        Whether the sequences are complementary. With `complete`, only a complete code passes.
    kind
        "complete code", "complementary set" or "not complementary".
    q
        The number of phases, or None if the samples are not q-PSK.
    size
        N for a complete code, and otherwise the number of sequences.
    length
        The chips in each sequence.
    pmepr
        The highest peak-to-mean envelope power ratio of any sequence.
    read_as
        How the files were read.
    tolerance
        The largest sidelobe that would pass, as a fraction of the peak. None if the check is exact.
    worst
        On a failure, the largest sidelobe: its `shift` and `value`, and in a code its two `rows`.
    wrong_chip
        The chip that explains a failure, if one does: its `sequence` and `t`, the value that was
        `found`, and in `mend` the value that it should have.
    zone
        If the sequences are not complementary: the shifts from 1 to this one cancel.
    periodic
        If they are not complementary: whether their periodic autocorrelations cancel.
    """

    passed: bool
    kind: str
    q: int | None
    size: int
    length: int
    pmepr: float
    read_as: str
    tolerance: float | None
    worst: Sidelobe | None = None
    wrong_chip: WrongChip | None = None
    zone: int | None = None
    periodic: bool = False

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
    """Check whether the sequences in files are complementary, as `paraseq check` does.

    Parameters
    ----------
    files
        One path, or several, in any format that paraseq reads.
    complete
        Pass only a complete code, and not a single complementary set.
    tolerance
        The largest sidelobe that passes, as a fraction of the peak. By default, phases and whole
        numbers must cancel exactly, and other samples within what their rounding explains.
    **reading
        The command's reading flags, listed below. What is not given follows from the files.

    Other Parameters
    ----------------
    q
        The number of phases.
    values
        What the numbers are: "phases", "samples", "iq", "radians", "gray" or "pulser".
    layout
        What one sequence is: one of the "rows" or "columns", or a whole file, "joined".
    length, hold
        Cut the samples into sequences this long; and the samples a chip.
    variable, column
        The names of the arrays, sheets, columns or signals to read.
    valid, clock
        Keep the rows in which these signals are 1; and the clock at which a VCD file is read.
    split_iq
        The files, arrays or columns are I, Q, I, Q, in that order.
    datatype
        The file is raw samples of this SigMF type, such as "cf32".
    radix, word_bits
        The radix in which a memory's words are written, and their width.
    encoding
        Words are two's complement, "twos", or offset binary, "offset".
    packed
        Each word holds several chips, the first at its "msb" or its "lsb".
    decimal_comma
        Commas are decimal points.

    Returns
    -------
    Verdict
        Its `passed` is the answer, and `print` gives the report.

    Raises
    ------
    InputError
        If a file cannot be read, if the verdict depends on how it is read, or if its values have
        too few digits to decide.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import paraseq
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "pair.txt")
    ...     _ = file.write_text("+++-++-+\\n+++---+-\\n")
    ...     verdict = paraseq.check(file)
    >>> verdict.passed, verdict.kind, verdict.length
    (True, 'complementary set', 8)
    """
    if tolerance is not None and not 0 <= tolerance < 1:
        raise InputError(
            f"{tolerance} is out of range; give a fraction of the peak, from 0 to below 1",
            "tolerance",
        )
    source = Source(files, ReadOptions(**reading))
    if not any(block.values.any() for block in source.blocks):
        raise InputError("every value is zero, so there is nothing to check")
    as_code = as_complete_code(source, complete)
    found = as_code or source.read()
    _refuse_trivial(found, tolerance)
    verdict = _verdict(found, complete, tolerance)

    # The verdict stands only if no other likely reading of the files would change it.
    if as_code and not complete:
        refuse_wrong_sign(source, as_code, verdict.size)
    elif verdict.kind == "not complementary":
        if with_other_q := with_the_q_of_a_code(source, source.chosen, found.sequences):
            return _verdict(with_other_q, complete, tolerance)
        _refuse_unsure_failure(source, found, verdict, tolerance)
    elif verdict.kind == "complementary set" and verdict.passed:
        if as_iq := with_last_axis_as_iq(source, tolerance):
            return _verdict(as_iq, complete, tolerance)
        refuse_pooled(source, found, tolerance)
    return verdict


def _refuse_unsure_failure(
    source: Source, found: Reading, verdict: Verdict, tolerance: float | None
) -> None:
    """Raise an InputError if another reading passes, or if rounding may be why this one fails."""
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
    """Raise an InputError for sequences that would pass only because they have no sidelobes."""
    sequences, how = reading
    length = sequences.values.shape[1]
    if not sequences.q:
        nonzero = np.count_nonzero(sequences.values, axis=1)
        if not nonzero.all():
            raise InputError(
                f"sequence {nonzero.argmin()} (from 0) is all zeros ({how}); "
                "correct it, or leave it out"
            )
        if nonzero.max() == 1 and length > 1:
            raise InputError(
                "each sequence has one sample that is not zero, and no sidelobe, so there is "
                f"nothing to check ({how})"
            )
    if length == 1 and not _is_a_hadamard_matrix(sequences, tolerance):
        raise InputError(
            f"read as {how}, each sequence has one sample, and they are no Hadamard matrix; "
            "if a word holds several chips, give --packed"
        )


def _is_a_hadamard_matrix(sequences: Sequences, tolerance: float | None) -> bool:
    size = square_size(len(sequences.values))
    magnitudes = abs(sequences.samples())
    are_of_one_size = np.ptp(magnitudes) <= 0.01 * magnitudes.max()
    if not size or not are_of_one_size:
        return False
    return decide(sequences, size, tolerance).cancels


def _verdict(reading: Reading, complete: bool, tolerance: float | None) -> Verdict:
    """Return the verdict on one reading of the files."""
    sequences = reading.sequences
    count, length = sequences.values.shape
    size = square_size(count)
    as_code = Decision(cancels=False)
    if size:
        try:
            as_code = decide(sequences, size, tolerance)
        except InputError:  # the digits may still be enough to decide on a set
            if complete:
                raise

    if as_code.cancels and sequences.q:
        as_set = as_code  # every complete code is a set
    elif length == 1:
        as_set = Decision(cancels=True)
    else:
        as_set = decide(sequences, 1, tolerance)

    failure = Verdict(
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
        return replace(failure, **set_faults(sequences, as_set.tolerance)._asdict())
    if size and as_code.cancels:
        return replace(
            failure, passed=True, kind="complete code", size=size, tolerance=as_code.tolerance
        )
    only_a_set = replace(failure, passed=not complete, kind="complementary set")
    if complete and size:
        worst = worst_sidelobe(sequences.samples().reshape(size, size, -1))
        return replace(only_a_set, worst=worst)
    return only_a_set


def _shown(value: complex) -> str:
    """Format a number, without a part that is only floating-point error."""
    noise = 1e-9 * abs(value)
    real = value.real if abs(value.real) > noise else 0
    if abs(value.imag) > noise:
        return f"{real:.6g}{value.imag:+.6g}j"
    return f"{real:.6g}"
