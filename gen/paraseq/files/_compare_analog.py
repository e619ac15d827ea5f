"""`compare --analog`: the report on a capture with noise and a channel."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..spec import has_plain_chips
from ..waveforms import (
    POOR_MATCH,
    AnalogFrame,
    Analysis,
    Pattern,
    analyse,
    mismatches,
    stronger_carrier,
    what_would_find,
)
from ._capture import Capture
from ._comparison import Comparison, Frame, Judgement, Tap
from ._played import pins_fault, pulser_distortion
from ._target import (
    MOST_HINTED,
    MOST_LISTED,
    Target,
    excerpts,
    frame_notes,
    with_frames,
    with_problem,
)

_GOOD_MATCH = 0.9  # no other reading of the capture can be much better
_MOST_CARRIERS_CHECKED = 16  # frames, of which the carrier is measured
_POOLED = (
    "only the frames together prove each chip right; a chip that is negated in one of them "
    "would show, but a smaller fault in one alone might not"
)


def compare_analog(target: Target, capture: Capture, rate: float, carrier: float) -> Judgement:
    """Analyse a noisy capture, and look for the cause if it does not pass.

    `rate` is in samples a chip, and `carrier` in cycles a sample.
    """
    analysis = analyse(capture.sequences, target.pattern, rate, carrier)
    result = _report(analysis, target, capture, rate)
    doubt = analysis.problem if analysis.outcome == "undecided" else ""

    # Where plain chips fail, the hints below name a carrier.
    may_hide_a_carrier = analysis.outcome == "right" or not has_plain_chips(target.spec)
    if may_hide_a_carrier and (fault := _carrier_fault(analysis, target, capture, rate, carrier)):
        return Judgement(replace(target.not_found(capture), problem=fault))

    if analysis.frames and (fault := pins_fault(target, capture, rate)):
        result = replace(result, passed=False, problem=fault)
        doubt = ""
    elif analysis.outcome in ("wrong", "undecided"):
        doubt = _too_few_levels(target) or doubt

    if analysis.outcome != "right" and analysis.match < _GOOD_MATCH:
        samples = excerpts(capture, round(target.pattern.span * rate))[:MOST_HINTED]
        found = _mismatches(target, capture, samples, analysis, rate, carrier)
        hint = "" if found else _hint(target, samples, analysis, rate, carrier)
        is_poor = analysis.match < POOR_MATCH
        hint_explains_it = hint and (doubt or is_poor)
        if found or hint_explains_it:
            # What was taken for a noisy frame is a sidelobe of something else.
            if analysis.outcome != "wrong" or is_poor:
                result = target.not_found(capture)
            result = replace(result, mismatches=found, problem=hint)
            doubt = ""
        else:
            result = with_problem(result, hint)

    frames = tuple(analysis.frames) if result.frames else ()
    return Judgement(result, doubt, target.pattern, frames)


def _carrier_fault(
    analysis: Analysis, target: Target, capture: Capture, rate: float, carrier: float
) -> str:
    """Return a message if a frame is on another carrier than `carrier`, and otherwise ""."""
    if rate < 2:  # the fit has seen every sample
        return ""
    # A frame on another carrier leaves more to the fit, so the worst frames are the suspects.
    for frame in sorted(analysis.frames, key=lambda frame: -frame.evm)[:_MOST_CARRIERS_CHECKED]:
        samples = capture.sequences[frame.sequence]
        found = stronger_carrier(samples, frame.start, target.pattern, rate, carrier)
        if found is not None:
            start = max(capture.firsts[frame.sequence] + frame.start, 0)
            return (
                f"near sample {start}, its chips are on a carrier of {found * rate:z.1f} cycles a "
                f"chip, and not {carrier * rate:z.1f}; if that is meant, give "
                f"--carrier {found:z.4f}"
            )
    return ""


def _too_few_levels(target: Target) -> str:
    """Return a message if the spec's own pulser distorts chips too far to decide them, or ""."""
    distortion = pulser_distortion(target.spec)
    if distortion < target.pattern.spacing / 4:
        return ""
    return (
        f"at hold = {target.hold}, a pulser's three levels move a chip by up to {distortion:.0%} "
        f"of its size, which is too far to tell {target.q} phases apart; compare the pins, "
        "without --analog"
    )


def _report(analysis: Analysis, target: Target, capture: Capture, rate: float) -> Comparison:
    """Turn an analysis into a comparison, whose samples are counted as the files count them."""
    result = replace(target.not_found(capture), problem=analysis.problem)
    if not analysis.frames:
        if analysis.cut_off and not analysis.problem:
            place = analysis.cut_off[0]
            start = capture.firsts[place.sequence] + place.start
            return replace(result, problem=f"the file cuts off its only copy, from sample {start}")
        return result

    passed = analysis.outcome == "right"
    frames = [_frame(frame, target.pattern, capture, rate) for frame in analysis.frames]
    cut_off = [(place.sequence, place.start) for place in analysis.cut_off]
    notes = frame_notes(capture, frames, cut_off)
    if weaker := analysis.weaker:
        start = capture.firsts[weaker[0].sequence] + weaker[0].start
        more = f", nor were {len(weaker) - 1:,} more" if len(weaker) > 1 else ""
        notes.append(f"a weaker match from sample {start} was not judged{more}")
    if passed and analysis.pooled:
        notes.append(_POOLED)

    first = analysis.frames[0]
    main_tap = complex(first.taps[abs(first.taps).argmax()])
    return replace(
        with_frames(result, frames),
        passed=passed,
        gain=abs(main_tap),
        phase=math.degrees(cmath.phase(main_tap)),
        offset=first.offset,
        evm=first.evm,
        notes=tuple(notes),
    )


def _frame(frame: AnalogFrame, pattern: Pattern, capture: Capture, rate: float) -> Frame:
    first_wrong = [round(pattern.times[slot] * rate) for slot in frame.wrong[:MOST_LISTED]]
    return Frame(
        start=capture.firsts[frame.sequence] + frame.start,
        wrong_chips=len(frame.wrong),
        first_wrong=tuple(first_wrong),
        file=capture.files[frame.sequence],
        evm=frame.evm,
        frequency=frame.frequency,
        taps=tuple(map(Tap, frame.delays, frame.taps.tolist())),
    )


def _mismatches(
    target: Target,
    capture: Capture,
    samples: list[NDArray[Any]],
    analysis: Analysis,
    rate: float,
    carrier: float,
) -> tuple[str, ...]:
    """Name the variants of the waveform that have no wrong chip, and match far better than it."""

    def match_of(phases: NDArray[Any]) -> float:
        active = np.flatnonzero(phases >= 0)
        is_the_target = np.array_equal(phases, target.phases[: len(phases)])
        if is_the_target or len(active) < 2 * target.hold:
            return 0
        trimmed = phases[active[0] : active[-1] + 1]
        pattern = Pattern.of(trimmed, target.hold, target.q, target.pattern.cycles)
        if pattern.chips < 2:
            return 0
        other = analyse(samples, pattern, rate, carrier)
        return other.match if other.outcome in ("right", "undecided") else 0

    variants = list(target.variants(capture))
    matches = [match_of(variant.phases) for variant in variants]
    # A variant must beat the target clearly, match well, and be about the best of all.
    needed = max(1.2 * analysis.match, 0.85, 0.995 * max(matches, default=0))
    fitting = [variant for variant, match in zip(variants, matches) if match >= needed]
    # These are known to fit, so each counts as seen just as it is.
    return tuple(mismatches(fitting, observe=lambda phases: phases, q=target.q))


def _hint(
    target: Target, samples: list[NDArray[Any]], analysis: Analysis, rate: float, carrier: float
) -> str:
    """Return advice on the flags with which the waveform would be found, or ""."""
    match = analysis.nearest.match
    for sequence in samples:
        if hint := what_would_find(sequence, target.pattern, rate, carrier, match, analog=True):
            return hint
    return ""
