"""`compare` on exact values: every copy of a waveform, an entry of a table, or a whole table."""

import functools
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats import Selection, select
from ..spec import angle_steps, has_plain_chips, output_levels
from ..waveforms import (
    ExactSearch,
    ideal_samples,
    mismatches,
    nearest_phases,
    observed_phases,
    what_would_find,
)
from ._capture import Capture
from ._comparison import Comparison, Frame
from ._played import other_output, played_mismatches
from ._target import (
    MOST_HINTED,
    MOST_LISTED,
    Target,
    excerpts,
    frame_notes,
    no_match,
    search_for,
    with_frames,
    with_problem,
    wrong_chips_of,
)


def compare_copies(target: Target, capture: Capture) -> Comparison:
    """Find every copy of the target in a log, and count the wrong chips of each."""
    search = search_for(target.spec, target.angles)
    frames, cut_off = [], []
    unjudged = 0
    for sequence, samples in enumerate(capture.sequences):
        copies, cut_starts = search.copies(samples)
        frames += [_frame(capture, sequence, copy.start, copy.wrong) for copy in copies]
        cut_off += [(sequence, start) for start in cut_starts]
        if copies:
            starts = cut_starts + [copy.start for copy in copies]
            unjudged += _count_outside(samples, starts, len(target.phases))
    if not frames:
        return _explained(_nearest(target, capture, search), target, capture)

    notes = frame_notes(capture, frames, cut_off)
    if unjudged:
        notes.append(
            f"{unjudged:,} samples that are not zero lie outside the copies, and were not judged"
        )
    result = replace(with_frames(target.not_found(capture), frames), notes=tuple(notes))
    if all(frame.wrong_chips for frame in frames):
        return replace(result, mismatches=_mismatches(target, capture))
    return result


def _count_outside(samples: NDArray[Any], starts: list[int], length: int) -> int:
    """Count the samples that are not zero and lie in none of the copies that start here."""
    counted = samples != 0
    for start in starts:
        counted[max(start, 0) : start + length] = False
    return int(counted.sum())


def is_the_table(target: Target, capture: Capture, is_named: bool) -> bool:
    """Return whether the files are the spec's whole table, and no log that happens to be as long.

    They are if most of them is right. If the user has named a row or a col (`is_named`), it is
    enough that they have no noise and next to no silence.
    """
    entries = target.spec.code.size**2
    if not target.is_a_member or capture.size != entries * len(target.phases):
        return False
    samples = np.concatenate(capture.sequences)
    if not has_plain_chips(target.spec):
        return _is_the_played_table(target, samples, is_named)
    if is_named and _looks_like_a_table(samples, abs(samples), target.q):
        return True
    right = nearest_phases(samples, target.q) == _phases(select(target.spec))
    return _is_mostly_right(right, entries)


def _is_the_played_table(target: Target, samples: NDArray[Any], is_named: bool) -> bool:
    """Apply the same rule chip by chip, since a carrier's samples may be zero or of any size."""
    spec = target.spec
    steps = angle_steps(spec)
    chips = samples.reshape(-1, target.hold)
    sizes = np.linalg.norm(chips, axis=1)
    if is_named and _looks_like_a_table(samples, sizes, steps):
        return True
    ideal = ideal_samples(_phases(select(spec)), steps, output_levels(spec)).reshape(chips.shape)
    right = np.vecdot(ideal, chips).real > 0.9 * sizes * np.linalg.norm(ideal, axis=1)
    return _is_mostly_right(right, spec.code.size**2)


def _looks_like_a_table(samples: NDArray[Any], sizes: NDArray[Any], points: int) -> bool:
    """Return whether few of the chips' `sizes` are silence, and few samples are off the points."""
    silent_fraction = (sizes <= 0.5 * np.median(sizes)).mean()
    is_noisy = len(np.unique(samples)) > points + len(samples) // 4
    return bool(silent_fraction < 1 / 8 and not is_noisy)


def _is_mostly_right(right: NDArray[np.bool_], entries: int) -> bool:
    """Return whether half of a table's entries, or 7 of 8 of its values, are right."""
    right_entries = right.reshape(entries, -1).all(axis=1).sum()
    return bool(2 * right_entries >= entries or right.mean() >= 7 / 8)


def entry_of(target: Target, capture: Capture) -> Capture:
    """Return the entry of a whole table in which the target should be, as a capture of its own."""
    length = len(target.phases)
    first = (target.row * target.spec.code.size + target.col) * length
    sequence, start = _place(capture, first)
    return capture._replace(
        sequences=[np.concatenate(capture.sequences)[first : first + length]],
        firsts=[capture.firsts[sequence] + start],
        files=[capture.files[sequence]],
        how=f"{capture.how}; entry ({target.row}, {target.col}) of a whole table",
    )


def compare_entry(target: Target, entry: Capture) -> Comparison:
    """Compare the target with a capture that should hold it and nothing else."""
    wrong = wrong_chips_of(target.spec, entry.sequences[0], target.angles)
    result = with_frames(target.not_found(entry), [_frame(entry, 0, 0, wrong)])
    if result.passed:
        return result
    if not has_plain_chips(target.spec):
        return _with_played_hints(result, target, entry)
    seen = nearest_phases(entry.sequences[0], target.q)
    found = mismatches(target.variants(entry), lambda phases: seen[: len(phases)], target.q)
    return replace(result, mismatches=tuple(found))


def compare_whole(selection: Selection, capture: Capture) -> Comparison:
    """Compare a ROM with what `table` writes for the selection, sample by sample."""
    spec, members = selection.spec, selection.members
    length = selection.shape[-1]
    chips = selection.samples // spec.core.hold
    result = no_match(f"{spec.name}, {_title(selection)}", chips, capture)
    if capture.size != selection.samples:
        problem = f"it has {capture.size:,} samples, and should have {selection.samples:,}"
        return replace(result, problem=f"{problem} and nothing else")

    samples = np.concatenate(capture.sequences, dtype=complex)
    wrong = wrong_chips_of(spec, samples, _phases(selection))
    result = with_frames(result, [_frame(capture, 0, 0, wrong)])
    if result.passed:
        return result
    if len(members) > 1:
        faulty = [str(members[entry]) for entry in np.unique(wrong // length)]
        more = ", ..." if len(faulty) > MOST_LISTED else ""
        result = replace(result, problem=f"wrong entries: {', '.join(faulty[:MOST_LISTED])}{more}")
    if wrong[0] >= length:
        return result

    # The first entry is wrong, so a convention mismatch may explain it.
    row, col = members[0] or (None, None)  # a schedule has no row and col
    first_entry = capture._replace(sequences=[samples[:length]])
    found = compare_entry(Target.of(spec, row, col), first_entry)
    return with_problem(replace(result, mismatches=found.mismatches), found.problem)


def _title(selection: Selection) -> str:
    members = selection.members
    if members[0] is None:
        return "the whole schedule"
    if len(members) == 1:
        return f"the whole of member {members[0]}"
    if len(selection.shape) == 3:
        return "the whole code"
    row, col = members[0]
    if members[-1] == (row, len(members) - 1):
        return f"the whole of row {row}"
    return f"the whole of col {col}"


def _phases(selection: Selection) -> NDArray[np.int16]:
    return np.concatenate(list(selection.all_chunks()), dtype=np.int16, casting="unsafe")


def _place(capture: Capture, sample: int) -> tuple[int, int]:
    """Turn an index into all the samples into a sequence and an index into that."""
    ends = np.cumsum([len(samples) for samples in capture.sequences])
    sequence = int(np.searchsorted(ends, sample, "right"))
    first = ends[sequence] - len(capture.sequences[sequence])
    return sequence, int(sample - first)


def _frame(capture: Capture, sequence: int, start: int, wrong: NDArray[np.intp]) -> Frame:
    first = tuple(wrong[:MOST_LISTED].tolist())
    return Frame(capture.firsts[sequence] + start, len(wrong), first, capture.files[sequence])


def _nearest(target: Target, capture: Capture, search: ExactSearch) -> Comparison:
    """Report the best match in a capture that has no copy."""
    matches = [search.nearest(samples) for samples in capture.sequences]
    sequence = int(np.argmin([len(match.wrong) for match in matches]))
    start, wrong = matches[sequence]
    result = with_frames(target.not_found(capture), [_frame(capture, sequence, start, wrong)])

    samples = capture.sequences[sequence]
    end = start + len(target.phases)
    outside = max(-start, 0) + max(end - len(samples), 0)
    problem = ""
    if outside:
        problem = f"{outside:,} of its samples lie outside the file"
    elif _is_noisy(samples[start:end], target):
        problem = "the phases are nearly right, but not the values; for a capture, give --analog"
    return replace(result, passed=False, frames=(), problem=problem)


def _is_noisy(window: NDArray[Any], target: Target) -> bool:
    """Return whether the samples match the target well, but have more values than it has."""
    ideal = target.samples
    match = np.vdot(ideal, window).real / (np.linalg.norm(ideal) * np.linalg.norm(window) + 1e-300)
    return bool(match > 0.7 and len(np.unique(window)) > angle_steps(target.spec) + 4)


def _with_played_hints(result: Comparison, target: Target, capture: Capture) -> Comparison:
    """Add the likely cause of a failure, for a spec with a carrier, or a real or pulser output."""
    if found := played_mismatches(target, capture):
        return replace(result, mismatches=found)
    return with_problem(result, other_output(target.spec, capture))


def _explained(result: Comparison, target: Target, capture: Capture) -> Comparison:
    """Add the likely reason why no copy was found: a convention mismatch, or a missing flag."""
    if not has_plain_chips(target.spec):
        return _with_played_hints(result, target, capture)
    if found := _mismatches(target, capture):
        return replace(result, mismatches=found)
    is_nearly_right = result.wrong_chips < result.chips / 4
    if is_nearly_right or "--analog" in result.problem:
        return result
    for samples in excerpts(capture, len(target.phases))[:MOST_HINTED]:
        hint = what_would_find(
            samples, target.pattern, rate=target.hold, carrier=0, match=0, analog=False
        )
        if hint:
            return with_problem(result, hint)
    return result


def _mismatches(target: Target, capture: Capture) -> tuple[str, ...]:
    """Name the simplest convention mismatches under which the capture holds the target."""
    if not has_plain_chips(target.spec):
        return played_mismatches(target, capture)
    for samples in excerpts(capture, len(target.phases))[:MOST_LISTED]:
        observe = functools.partial(observed_phases, samples, q=target.q)
        if found := mismatches(target.variants(capture), observe, target.q):
            return tuple(found)
    return ()
