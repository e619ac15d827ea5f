"""What a frame is made of: its command's fields, the digits of a position, and a configuration.

All of it follows from the spec alone, so it is the same for every format and target.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from paraseq import Spec
from paraseq.spec import lane_split, movable_path, movable_radix
from paraseq.support import prime_radices

from ...models import bits, make_model, whole_bytes
from ._formula import Wire, shape_of, width


class Field(NamedTuple):
    """A number below `radix`, in a word's bits from `low` up."""

    name: str
    radix: int
    low: int

    @property
    def bits(self) -> int:
        return width(self.radix)

    @property
    def wire(self) -> Wire:
        return Wire(self.name, self.radix)


class Frame:
    """The fields and the widths that the templates of the claim and the lemmas read.

    A configuration, a command and a position together say which beat is played. A fixed core has no
    configuration, and a triggered one has no command.
    """

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.programmable = make_model(spec).loads_codes
        self.radices = _time_radices(spec, self.programmable)

        self.cmd_tdata, self.cmd_tdata_bits = _command_word(spec)
        # A command is those fields with no padding.
        self.command = _packed((field.wire for field in self.cmd_tdata), 0)
        self.command_bits = _bits(self.command)

        self.gap_beats = _gap_beats(spec)
        # A position's digits, lowest first: within a pulse, in the gap after it, and its number.
        self.counted = _packed(_counted(spec, self.radices), 0)
        gap = [Wire("silent", 2), Wire("gap", self.gap_beats)] if self.gap_beats else []
        self.gap = _packed(gap, _bits(self.counted))
        self.pulse = _packed(_pulse_digits(spec), _bits(self.counted + self.gap))
        self.position = self.counted + self.gap + self.pulse
        self.position_bits = max(_bits(self.position), 1)

        self.registers = _registers(self) if self.programmable else {}
        self.configuration_bits = sum(_bits(fields) for fields in self.registers.values())

        # Every sample's angle is a whole number of steps. `angle_steps` of them make a turn.
        carrier = Fraction(spec.core.cycles, spec.core.hold)
        self.angle_steps = math.lcm(spec.code.q, carrier.denominator)
        self.axis_bits = whole_bytes(spec.core.iq_bits)
        self.sample_bits = {
            "phase": bits(spec.code.q),
            "iq": 2 * self.axis_bits,
            "real": self.axis_bits,
            "pulser": 2,
        }[spec.core.output]
        self.data_bits = whole_bytes(spec.core.lanes * self.sample_bits)

    @property
    def digits_per_stage(self) -> int:
        """The digits of t that each stage of a programmable core reads."""
        return round(math.log(self.spec.code.size, self.radices[0]))

    def stage_of(self, digit: Field) -> int:
        """Return the stage of a digit. A programmable core skips the digits of unused stages."""
        in_lanes = len(self.radices) - len(self.counted)
        return (in_lanes + self.counted.index(digit)) // self.digits_per_stage


def _bits(fields: Iterable[Field]) -> int:
    return sum(field.bits for field in fields)


def _packed(wires: Iterable[Wire], low: int) -> list[Field]:
    """Return a field for each wire, side by side from bit `low` up."""
    fields = []
    for wire in wires:
        fields.append(Field(wire.name, wire.radix, low))
        low += width(wire.radix)
    return fields


def _command_word(spec: Spec) -> tuple[list[Field], int]:
    """Return the fields of a command's tdata that the core reads, lowest first, and its width."""
    if spec.core.trigger:
        return [], 0
    q = spec.code.q
    shape = shape_of(spec.code)
    rows = 1 if spec.schedule else shape.size
    cols = 1 if spec.pulses else rows
    step = 8 if q <= 256 else 16
    coefficients = len(shape.radices) if spec.core.payload else 0
    fields = [Field("col", cols, 0), Field("row", rows, 8), Field("phase", q, 16)]
    fields += [Field(f"linear{k}", q, 32 + k * step) for k in range(coefficients)]
    return [field for field in fields if field.radix > 1], 32 + coefficients * step


def _time_radices(spec: Spec, programmable: bool) -> tuple[int, ...]:
    if programmable:
        return (movable_radix(spec.code.size),) * len(movable_path(spec.code))
    return shape_of(spec.code).radices


def _counted(spec: Spec, radices: tuple[int, ...]) -> list[Wire]:
    """Return the digits of a beat's number within a member, with a schedule's member on top."""
    split = lane_split(radices, spec.core.lanes, spec.core.hold)
    digits = [Wire("held", split.beats_held), Wire("rest", split.rest)]
    digits += [Wire(f"x{k}", radices[k]) for k in range(split.digits, len(radices))]
    digits.append(Wire("member", sum(segment.repeat for segment in spec.schedule)))
    return [digit for digit in digits if digit.radix > 1]


def _gap_beats(spec: Spec) -> int:
    """Return the beats of silence after each pulse."""
    if not spec.pulses:
        return 0
    pulse = math.prod(shape_of(spec.code).radices) * spec.core.hold
    return (spec.pulses.period - pulse) // spec.core.lanes


def _pulse_digits(spec: Spec) -> list[Wire]:
    """Return the digits of a pulse's number, lowest first.

    They are in base N for as long as N divides the count. One last digit holds the rest.
    """
    size = spec.code.size
    rest = spec.pulses.count if spec.pulses else 1
    radices = []
    while size > 1 and rest % size == 0:
        radices.append(size)
        rest //= size
    if rest > 1:
        radices.append(rest)
    return [Wire(f"p{k}", radix) for k, radix in enumerate(radices)]


def _registers(frame: Frame) -> dict[str, list[Field]]:
    """Return the fields of each register but `commit`, side by side in the datasheet's order."""
    q = frame.spec.code.q
    size = frame.spec.code.size
    digits = len(frame.radices)
    stages = digits // frame.digits_per_stage
    radices = {
        "stages": [stages + 1],
        "constant": [q],
        "permutation": [digits] * digits,
        "linear": [q] * stages * len(prime_radices(size)),
        "matrices": [q] * (stages + 1) * size * size,
    }
    registers = {}
    low = 0
    for name, limits in radices.items():
        registers[name] = _packed((Wire(name, limit) for limit in limits), low)
        low += _bits(registers[name])
    return registers
