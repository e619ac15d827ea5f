"""What would explain a wrong value: other flags that fit the captured beats, or a known mistake."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paraseq.waveforms import nearest_phases

from ..models import (
    Beat,
    CorrelatorModel,
    Frame,
    Model,
    Response,
    Values,
    bits,
    ceil_div,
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
    """Return what to add to the message of a wrong value. Trying the flags can take seconds."""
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
    is_delayed = any("--latency" in text for text in fits)
    if tries_flags and not wiring.has_own_ports and not is_delayed:
        fits += _fitting_flags(capture, expected, wiring, model)
    return f". The output fits: {'; or '.join(fits)}" if fits else ""


def _known_mistakes(beats: Trace, frame: Response, wiring: Wiring) -> list[str]:
    """Return the convention mismatches and delays that explain a generator's beats."""
    assert isinstance(frame, Frame)
    if frame.phase or any(frame.linear) or len(frame.cols) > 1 or frame.spec.core.cycles:
        return []
    spec = frame.spec
    beats = beats.at(slice(min(frame.beats, 1 << 14)))
    values = wiring.data.decode(beats.data, beats.unknown).reshape(-1, wiring.data.shape.axes)
    if wiring.has_pins:
        phases = nearest_phases(values @ [1, -1], spec.code.q)
    elif spec.core.output == "phase":
        phases = np.where(values[:, 0] < spec.code.q, values[:, 0], -1)
    else:
        phases = nearest_phases(_as_numbers(values), spec.code.q)
    phases = np.where((values == UNKNOWN).any(axis=1), -1, phases)
    latency = None if wiring.has("valid") else wiring.latency
    sizes = np.hypot.reduce(values[phases >= 0], axis=1, initial=0)
    has_one_amplitude = len(sizes) > 0 and np.ptp(sizes) <= 4
    return diagnosis(spec, frame.row, frame.cols[0], phases, latency, has_one_amplitude)


def _as_numbers(values: Values) -> NDArray[Any]:
    """Return [sample, I or Q] as I + jQ, or as I if there is no Q."""
    has_q = values.shape[1] == 2
    return values @ [1, 1j] if has_q else values[:, 0]


def _old_samples(beats: Trace, expected: Expected, wiring: Wiring, model: Model) -> str:
    """Return a hint if a correlator is right once its delay lines have filled, or else ""."""
    count = min(beats.clocks, expected.beats)
    got = wiring.data.decode(beats.data[:count], beats.unknown[:count])
    want, _ = expected.read(0, count)
    right = wiring.tolerance.accepts(want, got).all(axis=(1, 2, 3))
    wrong = int(np.flatnonzero(~right).max(initial=0)) + 1
    if wrong > model.frame_beats or count < wrong + 2 * _FEWEST_COMPARED:
        return ""
    which = f"the first {wrong:,} beats are" if wrong > 1 else "the first beat is"
    return f". Only {which} wrong, so the reset may leave old samples in it"


def _fitting_flags(capture: Capture, expected: Expected, wiring: Wiring, model: Model) -> list[str]:
    """Return the fewest changes of order, encoding, gain and latency that make the beats right."""
    # A correlator's first results may hold old samples as well, which no flag here explains.
    first = model.frame_beats if model.takes_samples else 0
    count = min(expected.beats - first, _MOST_COMPARED)
    if count * wiring.data.shape.lanes < _FEWEST_COMPARED:
        return []

    fits = []
    wants = list(_under_each_sample_layout(capture, expected, wiring, model, first, count))
    for latency, beats in _under_each_latency(capture, wiring, first, count):
        if latency == wiring.latency or latency <= _FARTHEST_WITH_OTHER_FLAGS:
            layouts = [wiring.data, *wiring.data.alternatives()]
            tried_wants = wants
        else:
            layouts = [wiring.data]
            tried_wants = wants[:1]
        for layout in layouts:
            got = layout.decode(beats.data)
            for sample_layout, want in tried_wants:
                scale_flags = _fitting_scale(want[: len(got)], got, wiring, model)
                if scale_flags is None:
                    continue
                flags = _layout_flags("data", layout, wiring.data)
                flags += _layout_flags("sample", sample_layout, wiring.samples)
                if latency != wiring.latency:
                    flags.append(f"--latency {latency}")
                fits.append(list(dict.fromkeys(flags + scale_flags)))

    fewest = min(fits, key=len, default=[])
    others = " ".join(flag for flag in fewest if flag != "negated")
    if "negated" in fewest:
        return [f"negated, with {others}" if others else "negated"]
    return [others] if others else []


def _under_each_latency(
    capture: Capture, wiring: Wiring, first: int, count: int
) -> Iterator[tuple[int, Trace]]:
    """Yield each latency that is worth a try, and the beats that the trace then holds."""
    fewest = max(count // 2, ceil_div(_FEWEST_COMPARED, wiring.data.shape.lanes))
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
    """Yield each layout of the input, and the results of a design that reads it in that way."""
    yield wiring.samples, expected.read(first, count)[0]
    if not wiring.samples or not isinstance(model, CorrelatorModel):
        return
    words = wiring.samples.encode(model.input_values(capture.inputs[: first + count]))
    for layout in wiring.samples.alternatives():
        values = layout.decode(words)
        fresh = type(model)(model.spec)
        if ((values >= -model.peak) & (values < model.peak)).all():
            other = Expected(wiring)
            samples = _as_numbers(values.reshape(-1, model.in_axes))
            other.add(fresh.respond(fresh.inputs(samples)))
            yield layout, other.read(first, count)[0]


def _layout_flags(role: str, layout: Layout | None, given: Layout | None) -> list[str]:
    """Return the flags that turn the given layout into `layout`."""
    if not layout or not given:
        return []
    flags = []
    if not layout.has_order_of(given):
        flags.append(f"--{role}-order {','.join(layout.order)}")
    if layout.encoding != given.encoding:
        flags.append(f"--encoding {layout.encoding}")
    return flags


def _fitting_scale(want: Values, got: Values, wiring: Wiring, model: Model) -> list[str] | None:
    """Return the flags for a gain or an amplitude that makes `got` right, or None if none does."""
    if len(np.unique(want[:_MOST_COMPARED])) < 2:  # a constant would fit by chance
        return None
    if wiring.tolerance.accepts(want, got).all():
        return []
    if wiring.data.encoding == "unsigned":
        return None
    # The least-squares fit of got = slope * want.
    slope = float(np.vdot(want.astype(float), got) / np.vdot(want.astype(float), want))
    if isinstance(model, CorrelatorModel):
        return _fitting_gain(want, got, slope, wiring, model)
    peak = abs(want).max()
    amplitude = round(slope * peak)
    if amplitude > 2 and abs(got - want * amplitude / peak).max() < 1.5:
        return [f"--amplitude {amplitude}"]
    return None


def _fitting_gain(
    want: Values, got: Values, slope: float, wiring: Wiring, model: CorrelatorModel
) -> list[str] | None:
    """Return the flags for a gain near `slope`, or for saturation, or None if neither fits."""
    if slope == 0 or model.spec.core.scaling == "halve":
        return None
    length = model.spec.code.length
    power_of_two = Fraction(2) ** round(math.log2(abs(slope)))
    simple_fraction = Fraction(abs(slope)).limit_denominator(length)
    for size in (power_of_two, simple_fraction):
        gain = size if slope > 0 else -size
        error = math.ceil(abs(got - want * float(gain)).max())
        # A gain explains an error only as the rounding of its stages. Allow each of them a unit,
        # since these beats need not show the worst case.
        rounding = bits(length) if size.denominator > 1 else 0
        units = error if error <= 1 else rounding
        could_hide_a_tap = units >= size * model.peak
        if error > rounding or could_hide_a_tap:
            continue
        flags = []
        if gain < 0:
            flags.append("negated")
        if size != wiring.tolerance.gain:
            flags.append(f"--gain {size}")
        if error > wiring.tolerance.units:
            flags.append(f"--tolerance {units}")
        return flags
    clipped = Tolerance(wiring.tolerance.gain, wiring.tolerance.units, wiring.data.rails())
    return ["--saturate"] if clipped.accepts(want, got).all() else None
