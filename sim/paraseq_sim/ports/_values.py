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
    """Return what a plain generator's output holds, or raise InputError if the flags conflict."""
    spec = model.spec
    q = spec.code.q
    amplitude = ports.amplitude
    order = parsed_order(ports.data_order, "data-order")
    is_pulser = drives_pins(ports, spec)
    is_iq = model.is_signed and not is_pulser
    _check_generator_flags(ports, model, order, is_iq)
    cols = _played_cols(ports, spec, order)

    points = model.waveforms.points
    unit = model.waveforms.unit
    shape = model.out_shape._replace(cols=len(cols))
    tolerance = Tolerance()
    steps = angle_steps(spec)
    circle = np.roll(points_of(np.arange(-1, steps), steps), -1)  # with silence last
    if is_pulser:
        points = np.stack([circle.real > 1e-9, circle.real < -1e-9], 1).astype(np.int64)
        unit = "the pins "
        shape = shape._replace(axes=2, bits=1)
        order = _order_of_pins(order)
    elif amplitude:
        if q not in (2, 4) and amplitude * math.sin(math.pi / q) < 2.2:
            raise InputError(
                f"within one unit of {amplitude}, {q} phases cannot be told apart; "
                "the design needs a larger amplitude",
                "amplitude",
            )
        points = np.rint(amplitude * circle.view(float).reshape(-1, 2)).astype(np.int64)
        tolerance = Tolerance(units=Fraction(1), keeps_sign=amplitude <= 2)
        shape = shape._replace(bits=amplitude.bit_length() + 1)
    if "i" in order and is_iq:
        unit = "I "
        shape = shape._replace(axes=1)

    skipped = []
    has_quadrature = 0 < 2 * spec.core.cycles < spec.core.hold  # in the carrier's other samples
    if q > 2 and not has_quadrature and (is_pulser or unit == "I "):
        skipped.append("Q, which is on no port, so that a phase and its conjugate look alike")
    fix = "Correct --output, --lanes or --iq-bits, or give --data-order i for I alone"
    encoding = ports.encoding if is_iq else "unsigned"
    data = _layout(connections, "data", shape, shape.bits, order, encoding, fix)
    row = integer(ports.row, "row", 0, spec.code.size - 1)
    member = Member(row, ports.then, points, unit, amplitude)
    return PortValues(data, cols, tolerance, member=member, skipped=skipped)


def _check_generator_flags(
    ports: PlainPorts, model: GeneratorModel, order: Order, is_iq: bool
) -> None:
    spec = model.spec
    _refuse(ports, model, "sample", "sample_order", "sample_ready", "gain", "tolerance", "saturate")
    if spec.schedule:
        _refuse(ports, model, "row")
    if not is_iq:
        _refuse(ports, model, "amplitude")
    _refuse_own_ports(spec)
    if ports.encoding == "offset" and not is_iq:
        what = "pins" if drives_pins(ports, spec) else "phases"
        raise InputError(
            f"{what} have no sign, so offset binary does not apply; leave it out", "encoding"
        )
    if spec.core.output == "real" and is_iq and _names_i_and_q(order):
        raise InputError("output = 'real' has no Q; name the axis i, or leave it out", "data-order")


def _played_cols(ports: PlainPorts, spec: Spec, order: Order) -> list[int]:
    """Return the cols that a generator plays side by side, which is most often one."""
    if (spec.schedule or spec.pulses) and (ports.col or "col" in order):
        raise InputError("the spec's schedule or pulses choose the members; name no col", "col")
    if "col" not in order:
        return [integer(ports.col, "col", 0, spec.code.size - 1)]
    if has_col(ports):
        raise InputError(
            "--data-order names col, so the design plays every col; leave one of them out", "col"
        )
    return list(range(spec.code.size))


def _names_i_and_q(order: Order) -> bool:
    return "iq" in order or "qi" in order


def _order_of_pins(order: Order) -> Order:
    """Return an order with the axis of I and Q in it, which is that of a pulser's two pins."""
    order = tuple("iq" if name == "i" else name for name in order)
    if order and not _names_i_and_q(order):
        return ("iq", *order)
    return order


def correlator_values(
    ports: PlainPorts, model: CorrelatorModel, connections: Connections
) -> PortValues:
    """Return what a plain correlator's ports hold, or raise InputError if the flags conflict."""
    _refuse(ports, model, "start", "then", "amplitude", "row", "last")
    if ports.encoding == "pulser":
        raise InputError("only a generator drives a pulser; use twos or offset", "encoding")
    if not ports.sample:
        raise InputError(f"name the input of the correlator. {connections.help()}", "sample")
    if ports.ready and not ports.sample_ready:
        raise InputError(
            "while its output is stalled, the bench cannot know which samples a correlator takes; "
            "name its input's ready with --sample-ready, and its valid with --enable",
            "ready",
        )
    skipped = []
    size = model.out_shape.cols
    cols = [integer(ports.col, "col", 0, size - 1)] if has_col(ports) else list(range(size))
    sample_encoding, data_encoding = _encodings(ports, connections)

    order = parsed_order(ports.sample_order, "sample-order")
    if "i" in order and model.in_axes == 2:
        raise InputError("with I alone the samples are real; give --input real", "sample-order")
    fix = "Correct --input-bits, --input or --lanes"
    shape = model.in_shape
    samples = _layout(connections, "sample", shape, shape.bits, order, sample_encoding, fix)
    _check_integer_ranges(connections.numbers("sample"), model.peak, sample_encoding)
    widest = max(field.width for field in samples.fields)
    if widest > shape.step and not connections.numbers("sample")[0].limits:
        skipped.append(f"samples of more than {shape.bits} bits, though the port takes {widest}")

    order = parsed_order(ports.data_order, "data-order")
    shape = model.out_shape
    if "i" in order and shape.axes == 2:
        shape = shape._replace(axes=1)
        skipped.append("Q of the results, which is on no port")
    # The top bit is only for the most negative input, negated by every tap, which few codes do.
    may_be_narrow = ports.saturate or ports.gain is not None
    shape = shape._replace(cols=len(cols), bits=2 if may_be_narrow else shape.bits - 1)
    fix = "Correct --col, --lanes, --input or --input-bits"
    if not may_be_narrow:
        fix += "; a port may be narrower with --gain or --saturate"
    data = _layout(connections, "data", shape, 2, order, data_encoding, fix)
    if len(cols) < size:
        skipped.append(f"each col but {cols[0]}, since no other is named")
    return PortValues(data, cols, _tolerance(ports, model, data), samples, skipped=skipped)


def _refuse_own_ports(spec: Spec) -> None:
    """Refuse the keys of a spec that need ports which no flag can name."""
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
    """Raise InputError if one of these fields of `ports` was given."""
    for key in keys:
        value = getattr(ports, key)
        if key == "tolerance":
            value = fraction(value, key)  # so that the text "0" counts as not given
        if value:
            kind = model.spec.core.kind
            raise InputError(
                f"it does not apply to this {kind}; leave it out", key.replace("_", "-")
            )


def _encodings(ports: PlainPorts, connections: Connections) -> tuple[str, str]:
    """Return the encoding of the samples, and that of the results.

    An ADC's offset binary often meets signed sums. So if only one of the two ports is declared
    signed, that one is in two's complement.
    """
    samples_are_signed = connections.numbers("sample")[0].signed
    results_are_signed = connections.numbers("data")[0].signed
    if samples_are_signed == results_are_signed:
        return ports.encoding, ports.encoding
    if samples_are_signed:
        return "twos", ports.encoding
    return ports.encoding, "twos"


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
        zero = 2 ** (len(number.bits) - 1) if encoding == "offset" else 0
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
    """Return the layout of a role's ports. If they do not fit, the error ends with `fix`."""
    order = full_order(order, shape, f"{role}-order")
    numbers = connections.numbers(role)
    if fields := cut_into_fields(numbers, shape, least_alone, encoding == "unsigned"):
        return Layout(fields, shape, order, encoding)
    meaning = f"{shape.lanes} x "
    if shape.cols > 1:
        meaning += f"{shape.cols} cols x "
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
