"""Why `compare` fails on a waveform with a carrier, or with a real or pulser output."""

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..spec import Spec, angle_steps, angles_of, output_levels
from ..support import InputError
from ._capture import Capture
from ._target import MOST_HINTED, Target, excerpts, search_for

_LONGEST = 1 << 16  # samples of a waveform for which mismatches are tried
_MOST_TRIED = 40  # mismatches
_MOST_CYCLES = 8  # other numbers of cycles that are tried, on each side of the spec's
_MOST_NAMED = 4  # mismatches in the report


class _Variant(NamedTuple):
    """The waveform under one convention mismatch."""

    name: str
    spec: Spec  # one whose output it is
    angles: NDArray[Any]


def played_mismatches(target: Target, capture: Capture) -> tuple[str, ...]:
    """Name the simplest convention mismatches under which the files hold a perfect copy."""
    if len(target.phases) > _LONGEST:
        return ()
    sequences = excerpts(capture, len(target.phases))[:MOST_HINTED]
    negated = [-samples for samples in sequences]
    negation = "pins swapped" if capture.pins else "negated"
    if _contain_a_copy(negated, target.spec, target.angles):
        return (negation,)
    variants = list(itertools.islice(_variants(target), _MOST_TRIED))
    found = [name for name, spec, angles in variants if _contain_a_copy(sequences, spec, angles)]
    if not found:
        for name, spec, angles in variants:
            if _contain_a_copy(negated, spec, angles):
                found.append(f"{name} and {negation}")
    return tuple(found[:_MOST_NAMED])


def other_output(spec: Spec, capture: Capture) -> str:
    """Return advice on --output if the files seem to hold another output than the spec's, or ""."""
    samples = np.concatenate(excerpts(capture, 0))
    output = spec.core.output
    if capture.phases or (capture.pins and samples.real.min() >= 0):
        return "if the file holds the chips' phases, give --output phase"
    if capture.pins:
        seen = "pulser"
    elif samples.imag.any():
        seen = "iq"
    elif output == "pulser" and len(np.unique(samples)) <= 3:
        return ""
    else:
        seen = "real"
    if seen == output or angle_steps(spec) == 2:
        return ""
    return f"the spec's output is {output}; if the file's is {seen}, give --output {seen}"


def pins_fault(target: Target, capture: Capture, rate: float) -> str:
    """Return a fault of a pulser's pins that the analog fit would miss, or "".

    The fit allows any phase, so it cannot tell that the pins are swapped.
    """
    if not capture.pins:
        return ""
    if any(samples.imag.any() for samples in capture.sequences):  # see `from_pins`
        return "both pins are high at once"
    negated = [-samples for samples in capture.sequences]
    if rate == target.hold and _contain_a_copy(negated, target.spec, target.angles):
        is_right_too = _contain_a_copy(capture.sequences, target.spec, target.angles)
        return "" if is_right_too else "the pins are swapped"
    return ""


def pulser_distortion(spec: Spec) -> float:
    """Return how far a pulser's three levels move a chip, at most, as a fraction of its size."""
    levels = output_levels(spec)
    q, hold = spec.code.q, spec.core.hold
    if levels is None or q == 2:
        return 0
    phases = np.arange(q)[:, None].repeat(hold, axis=1)  # [phase, sample]: one chip of each phase
    chips = levels[angles_of(replace(spec, pulses=None), phases)]
    fundamentals = chips @ np.exp(-2j * np.pi * spec.core.cycles * np.arange(hold) / hold)
    gains = fundamentals * np.exp(-2j * np.pi * np.arange(q) / q)  # all equal, with no distortion
    return float(abs(gains / gains.mean() - 1).max())


def _contain_a_copy(sequences: list[NDArray[Any]], spec: Spec, angles: NDArray[Any]) -> bool:
    """Return whether one of the sequences has a copy of these angles with no wrong chip."""
    with contextlib.suppress(InputError):  # the values are too coarse or too noisy to show it
        search = search_for(spec, angles)
        for samples in sequences:
            copies, _ = search.copies(samples)
            if any(len(copy.wrong) == 0 for copy in copies):
                return True
    return False


def _variants(target: Target) -> Iterator[_Variant]:
    """Yield the target under each convention mismatch, the most likely first."""
    yield from _other_carriers(target)
    spec, phases = target.spec, target.phases
    steps = angle_steps(spec)
    if spec.core.output == "iq" and steps > 2:
        conjugated = -target.angles % steps
        yield _Variant("conjugated", spec, np.where(phases < 0, -1, conjugated))
        if steps % 4 == 0:
            swapped = (steps // 4 - target.angles) % steps
            yield _Variant("I and Q swapped", spec, np.where(phases < 0, -1, swapped))
    if not spec.pulses:
        yield _Variant("the chips in reverse order", spec, angles_of(spec, phases[::-1]))
    if not spec.schedule:
        yield from _other_members(target)


def _other_carriers(target: Target) -> Iterator[_Variant]:
    own = target.spec.core.cycles
    for cycles in range(max(own - _MOST_CYCLES, 0), own + _MOST_CYCLES + 1):
        if cycles == own:
            continue
        try:
            spec = target.spec.replace(cycles=cycles)
        except InputError:
            continue
        name = f"cycles = {cycles}" if cycles else "no carrier"
        yield _Variant(name, spec, angles_of(spec, target.phases))


def _other_members(target: Target) -> Iterator[_Variant]:
    spec = target.spec
    cols = 1 if spec.pulses else spec.code.size  # a burst plays a whole row
    for row, col in np.ndindex(spec.code.size, cols):
        if (row, col) != (target.row, target.col):
            name = f"row {row}" if spec.pulses else f"member {(row, col)}"
            yield _Variant(name, spec, Target(spec, row, col).angles)
