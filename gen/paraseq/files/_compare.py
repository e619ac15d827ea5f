"""`compare`: whether files hold a spec's waveform. This checks the arguments and picks a mode."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

from ..formats import ReadOptions, select, shows_read_options
from ..spec import Spec, burst_of, default_member, table_spec
from ..support import InputError, brief
from ._capture import Capture, Wanted, read_capture
from ._compare_analog import compare_analog
from ._compare_exact import compare_copies, compare_entry, compare_whole, entry_of, is_the_table
from ._comparison import Comparison, Judgement
from ._readings import StrPaths
from ._target import Target


@shows_read_options
def compare(
    spec: Spec,
    file: StrPaths,
    *,
    row: int | None = None,
    col: int | None = None,
    analog: bool = False,
    whole: bool = False,
    samples_per_chip: float | None = None,
    carrier: float | None = None,
    output: str | None = None,
    **reading: Any,
) -> Comparison:
    """Find each copy of a spec's waveform in files and check its chips, as `paraseq compare` does.

    Parameters
    ----------
    spec
        Its waveform is its burst or its schedule if it has one, and otherwise member (0, 0), or the
        member that its trigger plays.
    file
        One path, or several, in any format that paraseq reads.
    row, col
        Look for this member. With pulses, `row` alone means the burst of that row.
    analog
        The file is a capture with noise. A channel and a frequency offset are fitted to each frame.
    whole
        The file is a ROM: it must hold what `paraseq table` writes, in order and with nothing else.
    samples_per_chip
        With `analog`, in place of `hold`: any real number from 1 up.
    carrier
        With `analog`: the capture's carrier, in cycles a sample. The default is the spec's.
    output
        What the file holds: "phase", "iq", "real" or "pulser". The default is the spec's output.
    **reading
        The command's reading flags, listed below.

    Other Parameters
    ----------------
    hold
        The samples a chip. The default is the spec's.
    q, values, layout, length, variable, column, valid, clock, split_iq
        What to read and what it stands for, as in `check`.
    datatype, radix, word_bits, encoding, packed, decimal_comma
        How the numbers are written, as in `check`.

    Returns
    -------
    Comparison
        Its `passed` is the answer, `frames` has each copy, and `print` gives the report.

    Raises
    ------
    InputError
        If a file cannot be read, or if an analog capture is too poor to tell.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import paraseq
    >>> spec = paraseq.Spec(paraseq.golay(2, 3))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "log.txt")
    ...     _ = file.write_text("0 0 0   1 1 1 -1 1 1 -1 1   0 0")
    ...     comparison = paraseq.compare(spec, file)
    >>> comparison.passed, comparison.start
    (True, 3)
    """
    return judge(
        spec,
        file,
        ReadOptions(**reading),
        row=row,
        col=col,
        analog=analog,
        whole=whole,
        samples_per_chip=samples_per_chip,
        carrier=carrier,
        output=output,
    ).verdict()


def judge(
    spec: Spec,
    files: StrPaths,
    options: ReadOptions,
    *,
    row: int | None,
    col: int | None,
    analog: bool,
    whole: bool,
    samples_per_chip: float | None,
    carrier: float | None,
    output: str | None = None,
) -> Judgement:
    """Do the work of `compare`, but return what was measured even if it is too poor to tell.

    The command needs that for its plot.
    """
    _check_flags(options, analog, whole, samples_per_chip, carrier)
    hold = options.hold or spec.core.hold
    played = _generator_spec(spec, output, hold, carrier)
    options = replace(options, hold=None if samples_per_chip else hold, whole_recording=True)
    if whole:
        table = select(played, row, col)
        length = table.shape[-1]
        wanted = Wanted(played, spec.core.lanes, length, table.samples, analog, whole)
        return Judgement(compare_whole(table, read_capture(files, options, wanted)))

    target = Target.of(played, row, col, burst_of(spec), default_member(spec))
    rate = samples_per_chip or hold
    length = math.floor(target.spec.frame_length / hold * rate)
    table_samples = spec.code.size**2 * length
    wanted = Wanted(played, spec.core.lanes, length, table_samples, analog, whole)
    capture = read_capture(files, options, wanted)
    longest = max(map(len, capture.sequences))
    if longest < length / 2:
        problem = f"the file has {longest:,} samples, of {length:,} that the waveform needs"
        return Judgement(replace(target.not_found(capture), problem=problem))
    is_named = row is not None or col is not None
    return _judge_capture(target, capture, rate, carrier, analog, is_named)


def _judge_capture(
    target: Target,
    capture: Capture,
    rate: float,
    carrier: float | None,
    analog: bool,
    is_named: bool,
) -> Judgement:
    """Look for the target in the capture. `is_named` is whether the user gave a row or a col."""
    # The spec's whole table is not searched: only the target's own entry of it counts.
    spec_carrier = target.spec.core.cycles / rate
    is_sampled_as_the_table = rate == target.hold and carrier in (None, spec_carrier)
    in_a_table = is_sampled_as_the_table and is_the_table(target, capture, is_named)
    if in_a_table:
        capture = entry_of(target, capture)

    if analog:
        if carrier is None:
            # With too few samples a chip, the spec's carrier shows as its alias.
            carrier = spec_carrier - round(spec_carrier)
        return compare_analog(target, capture, rate, carrier)
    if in_a_table:
        return Judgement(compare_entry(target, capture))
    return Judgement(compare_copies(target, capture))


def _generator_spec(spec: Spec, output: str | None, hold: int, carrier: float | None) -> Spec:
    """Return the spec of the generator whose samples the files should hold."""
    try:
        return table_spec(spec, output=output, hold=hold)
    except InputError:
        if carrier is None:
            raise
        # A capture that was mixed down may have too few samples a chip for the spec's carrier.
        return table_spec(spec, output="phase", hold=hold)


def _check_flags(
    options: ReadOptions, analog: bool, whole: bool, rate: float | None, carrier: float | None
) -> None:
    if whole and analog:
        raise InputError(
            "--whole is for exact values, and --analog for a capture; give one of them"
        )
    for key, value in (("samples_per_chip", rate), ("carrier", carrier)):
        if value is None:
            continue
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{brief(value)} is not a finite number", key)
        if not analog:
            raise InputError(f"--{key.replace('_', '-')} is for a capture; give --analog too")
    if rate is not None and options.hold:
        raise InputError("--samples-per-chip stands in place of --hold; give one of them")
    if rate is not None and rate < 1:
        raise InputError(f"{rate} is out of range; use 1 or more", "samples_per_chip")
    if carrier is not None and abs(carrier) > 1:
        raise InputError(
            f"{carrier:g} is out of range; give cycles a sample, the carrier over the sample rate",
            "carrier",
        )
