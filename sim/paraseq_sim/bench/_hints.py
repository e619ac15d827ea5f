"""What would explain a wrong value: other flags that fit the captured beats, or a known mistake."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paraseq.waveforms import nearest_phases

from ..models import (
    Beat,
    CorrelatorModel,
    Frame,
    Model,
    Response,
    Values,
    bits,
    diagnosis,
)
from ..ports import UNKNOWN, Layout, Tolerance, Wiring
from ._expected import Expected
from ._player import Trace
from ._readings import Reading, Way
from ._rules import CHECK_THE_RESET

_FARTHEST = 1000  # clocks of latency that are tried
_FARTHEST_WITH_OTHER_FLAGS = 32
_MOST_COMPARED = 512  # beats
_FEWEST_COMPARED = 8  # samples; fewer would fit by chance


class Capture(NamedTuple):
    """The start of a run that gave a wrong value."""

    trace: Trace
    way: Way
    responses: Sequence[Response]
    inputs: Sequence[Beat]
    wrong_beat: int


def hint(capture: Capture, wiring: Wiring, model: Model, tries_flags: bool) -> str:
    """What to add to the message. Trying the flags can take seconds."""
    beats = capture.trace.at(Reading(capture.way, wiring).beat_clocks(capture.trace))
    if capture.wrong_beat >= beats.clocks or not capture.responses:
        return ""
    if beats.unknown.any(axis=1).all():
        return f"; {CHECK_THE_RESET}" if wiring.has("reset") else ""
    expected = Expected(wiring)
    expected.add(capture.responses)
    if isinstance(model, CorrelatorModel):
        if text := _old_samples(beats, expected, wiring, model):
            return text
        fits = []
    elif model.takes_samples or capture.wrong_beat >= capture.responses[0].beats:
        return ""
    else:
        fits = _known_mistakes(beats, capture.responses[0], wiring)
    if tries_flags and not wiring.has_own_ports and not any("--latency" in text for text in fits):
        fits += _fitting_flags(capture, expected, wiring, model)
    return f". The output fits: {'; or '.join(fits)}" if fits else ""


def _known_mistakes(beats: Trace, frame: Response, wiring: Wiring) -> list[str]:
    assert isinstance(frame, Frame)
    if frame.phase or any(frame.linear) or len(frame.cols) > 1 or frame.spec.core.cycles:
        return []
    spec, beats = frame.spec, beats.at(slice(min(frame.beats, 1 << 14)))
    values = wiring.data.decode(beats.data, beats.unknown).reshape(-1, wiring.data.shape.axes)
    if wiring.has_pins:
        phases = nearest_phases(values @ [1, -1], spec.code.q)
    elif spec.core.output == "phase":
        phases = np.where(values[:, 0] < spec.code.q, values[:, 0], -1)
    else:
        phases = nearest_phases(values @ [1, 1j][: values.shape[1]], spec.code.q)
    phases = np.where((values == UNKNOWN).any(axis=1), -1, phases)
    latency = None if wiring.has("valid") else wiring.latency
    sizes = np.hypot.reduce(values[phases >= 0], axis=1, initial=0)
    is_even = len(sizes) > 0 and np.ptp(sizes) <= 4
    return diagnosis(spec, frame.row, frame.cols[0], phases, latency, is_even)


def _old_samples(beats: Trace, expected: Expected, wiring: Wiring, model: Model) -> str:
    count = min(beats.clocks, expected.beats)
    got = wiring.data.decode(beats.data[:count], beats.unknown[:count])
    right = wiring.tolerance.accepts(expected.read(0, count)[0], got).all(axis=(1, 2, 3))
    wrong = int(np.flatnonzero(~right).max(initial=0)) + 1
    if wrong > model.frame_beats or count < wrong + 2 * _FEWEST_COMPARED:
        return ""
    which = f"the first {wrong:,} beats are" if wrong > 1 else "the first beat is"
    return f". Only {which} wrong, so the reset may leave old samples in it"


def _fitting_flags(capture: Capture, expected: Expected, wiring: Wiring, model: Model) -> list[str]:
    """The fewest changes of order, encoding, gain and latency under which the beats are right."""
    # A correlator's first results may hold old samples as well, which no flag here explains.
    first = model.frame_beats if model.takes_samples else 0
    count = min(expected.beats - first, _MOST_COMPARED)
    if count * wiring.data.shape.lanes < _FEWEST_COMPARED:
        return []
    fits = []
    wants = list(_under_each_sample_layout(capture, expected, wiring, model, first, count))
    for latency, beats in _under_each_latency(capture, wiring, first, count):
        is_near = latency == wiring.latency or latency <= _FARTHEST_WITH_OTHER_FLAGS
        for layout in [wiring.data, *(wiring.data.alternatives() if is_near else ())]:
            got = layout.decode(beats.data)
            for samples, want in wants if is_near else wants[:1]:
                if (scale := _fitting_scale(want[: len(got)], got, wiring, model)) is None:
                    continue
                flags = _layout_flags("data", layout, wiring.data)
                flags += _layout_flags("sample", samples, wiring.samples)
                flags += [f"--latency {latency}"] * (latency != wiring.latency)
                fits.append(list(dict.fromkeys([*flags, *scale])))
    flags = min(fits, key=len, default=[])
    others = " ".join(flag for flag in flags if flag != "negated")
    if "negated" in flags:
        return [f"negated, with {others}" if others else "negated"]
    return [others] if flags else []


def _under_each_latency(
    capture: Capture, wiring: Wiring, first: int, count: int
) -> Iterator[tuple[int, Trace]]:
    fewest = max(count // 2, -(-_FEWEST_COMPARED // wiring.data.shape.lanes))
    can_be_timed = not wiring.has("valid") and capture.trace.offer[-count:].all()
    others = range(wiring.latency + _FARTHEST) if can_be_timed else ()
    trace = capture.trace.at(slice(8 * (first + count) + wiring.latency + _FARTHEST + (1 << 17)))
    for latency in dict.fromkeys([wiring.latency, *others]):
        reading = Reading(capture.way, replace(wiring, latency=latency))
        beats = trace.at(reading.beat_clocks(trace)[first : first + count])
        if beats.clocks >= fewest and not beats.unknown.any():
            yield latency, beats


def _under_each_sample_layout(
    capture: Capture, expected: Expected, wiring: Wiring, model: Model, first: int, count: int
) -> Iterator[tuple[Layout | None, Values]]:
    """What the results would be if the design read its input in that way."""
    yield wiring.samples, expected.read(first, count)[0]
    if not wiring.samples or not isinstance(model, CorrelatorModel):
        return
    words = wiring.samples.encode(model.input_values(capture.inputs[: first + count]))
    for layout in wiring.samples.alternatives():
        values, fresh = layout.decode(words), type(model)(model.spec)
        if ((values >= -model.peak) & (values < model.peak)).all():
            other = Expected(wiring)
            samples = values.reshape(-1, model.in_axes) @ [1, 1j][: model.in_axes]
            other.add(fresh.respond(fresh.inputs(samples)))
            yield layout, other.read(first, count)[0]


def _layout_flags(role: str, layout: Layout | None, given: Layout | None) -> list[str]:
    flags = []
    if layout and given and not layout.has_order_of(given):
        flags.append(f"--{role}-order {','.join(layout.order)}")
    if layout and given and layout.encoding != given.encoding:
        flags.append(f"--encoding {layout.encoding}")
    return flags


def _fitting_scale(want: Values, got: Values, wiring: Wiring, model: Model) -> list[str] | None:
    """The flags for a gain or an amplitude under which `got` is right; None if there are none."""
    if len(np.unique(want[:_MOST_COMPARED])) < 2:
        return None
    if wiring.tolerance.accepts(want, got).all():
        return []
    if wiring.data.encoding == "unsigned":
        return None
    slope = float(np.vdot(want.astype(float), got) / np.vdot(want.astype(float), want))
    if not isinstance(model, CorrelatorModel):
        amplitude = round(slope * abs(want).max())
        fits = amplitude > 2 and abs(got - want * amplitude / abs(want).max()).max() < 1.5
        return [f"--amplitude {amplitude}"] if fits else None

    if not slope or model.spec.core.scaling == "halve":
        return None
    power = Fraction(2) ** round(math.log2(abs(slope)))
    for size in (power, Fraction(abs(slope)).limit_denominator(model.spec.code.length)):
        gain = size if slope > 0 else -size
        error = math.ceil(abs(got - want * float(gain)).max())
        # A gain explains an error only as the rounding of its stages. Allow each of them a unit,
        # since these beats need not show the worst case.
        rounding = bits(model.spec.code.length) if size.denominator > 1 else 0
        units = min(error, 1) if error <= 1 else rounding
        if error <= min(units, rounding) and units < size * model.peak:
            flags = ["negated"] * (gain < 0) + [f"--gain {size}"] * (size != wiring.tolerance.gain)
            return flags + [f"--tolerance {units}"] * (error > wiring.tolerance.units)
    clipped = Tolerance(wiring.tolerance.gain, wiring.tolerance.units, wiring.data.rails())
    return ["--saturate"] if clipped.accepts(want, got).all() else None
