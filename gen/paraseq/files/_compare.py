"""Whether files hold a spec's waveform: the arguments, and the choice of a mode."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

from ..formats import ReadOptions, select, shows_read_options
from ..spec import Spec
from ..support import InputError, brief
from ._capture import Wanted, read_capture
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
    **reading: Any,
) -> Comparison:
    """Judge every copy of a member of the spec's code, or of its schedule, in one file or several.

    The arguments are the command's flags. With `analog` the file may be a noisy capture, and if
    that is too poor to tell, this raises InputError.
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
) -> Judgement:
    """As `compare`, but a capture that is too poor to tell still gives what was measured."""
    _check_flags(options, analog, whole, samples_per_chip, carrier)
    hold = options.hold or spec.core.hold
    q = options.q or (spec.code.q if options.packed else None)
    options = replace(options, q=q, hold=None if samples_per_chip else hold, whole_recording=True)
    if whole:
        held = Spec(spec.code, spec.name, schedule=spec.schedule).replace(hold=hold)
        table = select(held, row, col)
        wanted = Wanted(spec.code.q, table.shape[-1], table.samples, analog, whole)
        return Judgement(compare_whole(table, read_capture(files, options, wanted)))

    target, rate = Target.of(spec, row, col, hold), samples_per_chip or hold
    length = math.floor(target.spec.frame_length / hold * rate)
    wanted = Wanted(spec.code.q, length, spec.code.size**2 * length, analog, whole)
    capture = read_capture(files, options, wanted)
    if 2 * (longest := max(map(len, capture.sequences))) < length:
        problem = f"the file has {longest:,} samples, of {length:,}"
        return Judgement(replace(target.not_found(capture), problem=problem))
    named = row is not None or col is not None
    in_a_table = rate == hold and not carrier and is_the_table(target, capture, named)
    if in_a_table:
        capture = entry_of(target, capture)
    if analog:
        return compare_analog(target, capture, rate, carrier or 0)
    return Judgement(
        compare_entry(target, capture) if in_a_table else compare_copies(target, capture)
    )


def _check_flags(
    options: ReadOptions, analog: bool, whole: bool, rate: float | None, carrier: float | None
) -> None:
    if whole and analog:
        raise InputError("--whole judges exact values, and --analog a capture; give one of them")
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
