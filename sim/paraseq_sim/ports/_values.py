"""What the values on a plain generator's or correlator's ports are, and how exact."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paraseq import InputError, Spec
from paraseq.spec import angle_steps
from paraseq.support import integer
from paraseq.waveforms import points_of

from ..models import CorrelatorModel, GeneratorModel, Shape
from ._connections import Connections
from ._layout import Layout, Order, cut_into_fields, full_order, parsed_order
from ._plain import PlainPorts, fraction, has_col
from ._signals import Signal
from ._tolerance import Tolerance
from ._wiring import Member


class PortValues(NamedTuple):
    data: Layout
    cols: list[int]
    tolerance: Tolerance
    samples: Layout | None = None
    member: Member | None = None
    skipped: Sequence[str] = ()  # what these flags leave unchecked


def drives_pins(ports: PlainPorts, spec: Spec) -> bool:
    return "pulser" in (ports.encoding, spec.core.output)


def generator_values(
    ports: PlainPorts, model: GeneratorModel, connections: Connections
) -> PortValues:
    spec, q, amplitude = model.spec, model.spec.code.q, ports.amplitude
    order, is_pulser = parsed_order(ports.data_order, "data-order"), drives_pins(ports, spec)
    is_iq = model.is_signed and not is_pulser
    _refuse(ports, model, "sample", "sample_order", "sample_ready", "gain", "tolerance", "saturate")
    _refuse(ports, model, *(["row"] if spec.schedule else []), *([] if is_iq else ["amplitude"]))
    _refuse_own_ports(spec)
    if ports.encoding == "offset" and not is_iq:
        what = "pins" if is_pulser else "phases"
        raise InputError(f"{what} have no sign, so offset binary does not apply", "encoding")
    if spec.core.output == "real" and is_iq and {"iq", "qi"} & set(order):
        raise InputError("output = 'real' has no Q; name the axis i, or leave it out", "data-order")
    if (spec.schedule or spec.pulses) and (ports.col or "col" in order):
        raise InputError("the spec's schedule or pulses choose the members", "col")
    if "col" in order and has_col(ports):
        raise InputError("--data-order names col, so the design plays every col", "col")
    size = spec.code.size
    cols = list(range(size)) if "col" in order else [integer(ports.col, "col", 0, size - 1)]

    points, unit, tolerance = model.waveforms.points, model.waveforms.unit, Tolerance()
    shape, steps = model.out_shape._replace(cols=len(cols)), angle_steps(spec)
    circle = np.roll(points_of(np.arange(-1, steps), steps), -1)  # with silence last
    if is_pulser:
        points = np.stack([circle.real > 1e-9, circle.real < -1e-9], 1).astype(np.int64)
        order = tuple("iq" if name == "i" else name for name in order)
        order = order if not order or {"iq", "qi"} & set(order) else ("iq", *order)
        shape, unit = shape._replace(axes=2, bits=1), "the pins "
    elif amplitude:
        if q not in (2, 4) and amplitude * math.sin(math.pi / q) < 2.2:
            raise InputError(
                f"within one unit of {amplitude}, {q} phases cannot be told apart", "amplitude"
            )
        points = np.rint(amplitude * circle.view(float).reshape(-1, 2)).astype(np.int64)
        tolerance = Tolerance(units=Fraction(1), keeps_sign=amplitude <= 2)
        shape = shape._replace(bits=amplitude.bit_length() + 1)
    if "i" in order and is_iq:
        shape, unit = shape._replace(axes=1), "I "

    skipped = []
    has_quadrature = 0 < 2 * spec.core.cycles < spec.core.hold  # in the carrier's other samples
    if q > 2 and not has_quadrature and (is_pulser or unit == "I "):
        skipped.append("Q, which is on no port, so that a phase and its conjugate look alike")
    fix = "Correct --output, --lanes or --iq-bits, or give --data-order i for I alone"
    encoding = ports.encoding if is_iq else "unsigned"
    data = _layout(connections, "data", shape, shape.bits, order, encoding, fix)
    member = Member(integer(ports.row, "row", 0, size - 1), ports.then, points, unit, amplitude)
    return PortValues(data, cols, tolerance, member=member, skipped=skipped)


def correlator_values(
    ports: PlainPorts, model: CorrelatorModel, connections: Connections
) -> PortValues:
    _refuse(ports, model, "start", "then", "amplitude", "row", "last")
    if ports.encoding == "pulser":
        raise InputError("only a generator drives a pulser", "encoding")
    if not ports.sample:
        raise InputError(f"name the input of the correlator. {connections.help()}", "sample")
    if ports.ready and not ports.sample_ready:
        raise InputError(
            "while its output is stalled, the bench cannot know which samples a correlator takes; "
            "name its input's ready with --sample-ready, and its valid with --enable",
            "ready",
        )
    size, skipped = model.out_shape.cols, []
    cols = [integer(ports.col, "col", 0, size - 1)] if has_col(ports) else list(range(size))
    sample_encoding, data_encoding = _encodings(ports, connections)

    order = parsed_order(ports.sample_order, "sample-order")
    if "i" in order and model.in_axes == 2:
        raise InputError("with I alone the samples are real; give --input real", "sample-order")
    fix, shape = "Correct --input-bits, --input or --lanes", model.in_shape
    samples = _layout(connections, "sample", shape, shape.bits, order, sample_encoding, fix)
    _check_integer_ranges(connections.numbers("sample"), model.peak, sample_encoding)
    widest = max(field.width for field in samples.fields)
    if widest > shape.step and not connections.numbers("sample")[0].limits:
        skipped.append(f"samples of more than {shape.bits} bits, though the port takes {widest}")

    order, shape = parsed_order(ports.data_order, "data-order"), model.out_shape
    if "i" in order and shape.axes == 2:
        shape = shape._replace(axes=1)
        skipped.append("Q of the results, which is on no port")
    # The top bit is only for the most negative input, negated by every tap, which few codes do.
    may_be_narrow = ports.saturate or ports.gain is not None
    shape = shape._replace(cols=len(cols), bits=2 if may_be_narrow else shape.bits - 1)
    fix = "Correct --col, --lanes, --input or --input-bits"
    fix += "" if may_be_narrow else "; a port may be narrower with --gain or --saturate"
    data = _layout(connections, "data", shape, 2, order, data_encoding, fix)
    if len(cols) < size:
        skipped.append(f"each col but {cols[0]}, since no other is named")
    return PortValues(data, cols, _tolerance(ports, model, data), samples, skipped=skipped)


def _refuse_own_ports(spec: Spec) -> None:
    """These keys stand for ports that no flag can name."""
    if spec.core.payload:
        raise InputError("a core without AXI ports takes no commands; give --no-payload")
    if spec.core.trigger:
        raise InputError(
            "the bench judges a trigger only on paraseq's own ports; leave out --data, or give "
            "--no-trigger and name the pulse with --start"
        )
    if spec.core.marks:
        raise InputError(
            "the bench judges marks only on paraseq's own ports; leave out --data, or give "
            "--no-marks"
        )


def _refuse(ports: PlainPorts, model: GeneratorModel | CorrelatorModel, *keys: str) -> None:
    for key in keys:
        if getattr(ports, key) and (key != "tolerance" or fraction(ports.tolerance, key)):
            kind = model.spec.core.kind
            raise InputError(f"it does not apply to this {kind}", key.replace("_", "-"))


def _encodings(ports: PlainPorts, connections: Connections) -> tuple[str, str]:
    """Of the samples and of the results. An ADC's offset binary often meets signed sums."""
    samples, data = (connections.numbers(role)[0].signed for role in ("sample", "data"))
    if samples == data:
        return ports.encoding, ports.encoding
    return ("twos", ports.encoding) if samples else (ports.encoding, "twos")


def _tolerance(ports: PlainPorts, model: CorrelatorModel, data: Layout) -> Tolerance:
    gain = fraction(1 if ports.gain is None else ports.gain, "gain")
    tolerance = Tolerance(gain, fraction(ports.tolerance, "tolerance"))
    tap = abs(gain) * model.peak
    if model.spec.core.scaling == "halve":
        tap /= model.spec.code.length
    if ports.saturate:
        tolerance = replace(tolerance, rails=data.rails())
        tap = min(tap, Fraction(int(data.rails().min())))
    if tolerance.units and tolerance.units >= tap:
        raise InputError(
            f"{float(tolerance.units):g} could hide a missing tap, which is worth {float(tap):g} "
            "at full scale; give less than that",
            "tolerance",
        )
    return tolerance


def _check_integer_ranges(numbers: Sequence[Signal], peak: int, encoding: str) -> None:
    for number in numbers:
        zero = 1 << len(number.bits) - 1 if encoding == "offset" else 0
        low, high = number.limits or (zero - peak, zero + peak)
        if low > zero - peak or high < zero + peak - 1:
            raise InputError(
                f"{number.name} takes {low} to {high}, and the samples are {zero - peak} to "
                f"{zero + peak - 1}; correct --input-bits or --encoding",
                "sample",
            )


def _layout(
    connections: Connections,
    role: str,
    shape: Shape,
    least_alone: int,
    order: Order,
    encoding: str,
    fix: str,
) -> Layout:
    order, numbers = full_order(order, shape, f"{role}-order"), connections.numbers(role)
    if fields := cut_into_fields(numbers, shape, least_alone, encoding == "unsigned"):
        return Layout(fields, shape, order, encoding)
    meaning = f"{shape.lanes} x " + (f"{shape.cols} cols x " if shape.cols > 1 else "")
    if shape.axes == 2:
        meaning += "2 pins" if encoding == "unsigned" else "I and Q"
    else:
        meaning += "phase" if encoding == "unsigned" else "real value"
    found = " + ".join(str(len(number.bits)) for number in numbers)
    raise InputError(
        f"{connections.name(role)}: expected {meaning}, on a port each with {least_alone} bits or "
        f"more, or in equal parts of {shape.bits} bits or more; got {found} bits. {fix}",
        role,
    )
