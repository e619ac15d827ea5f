"""What the lemmas know of a core's insides.

The frozen formats use these functions, so their results must not change.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...models import bits
from ..claim import Field, Frame

# For each probe, the nets of the core that it is made of, lowest first.
Probes = dict[str, list[str]]


class Slice(NamedTuple):
    """Neighbouring digits that count as one, in a counter's bits from `low` up."""

    low: int
    radices: tuple[int, ...]

    @property
    def bits(self) -> int:
        return sum(map(bits, self.radices))

    @property
    def period(self) -> int:
        return math.prod(self.radices)

    @property
    def is_binary(self) -> bool:
        return self.period == 1 << self.bits

    def code(self, n: int) -> int:
        """Return the bits that stand for the number n, mod the slice's period."""
        word = shift = 0
        for radix in self.radices:
            n, digit = divmod(n, radix)
            word |= digit << shift
            shift += bits(radix)
        return word


@dataclass(frozen=True)
class Counter:
    """A counter that is cut into slices, so that no carry has far to go in one clock.

    Each upper slice has a flag `full`: it and the upper slices below it are at their last value.
    The flags ripple up by `stride` slices a clock. A counter with no flags has a stride of 0.
    """

    name: str
    digits: Sequence[Field]
    slices: Sequence[Slice]
    stride: int

    @property
    def bits(self) -> int:
        return sum(part.bits for part in self.slices)

    @property
    def last(self) -> int:
        """The counter's bits at its last value."""
        return sum(part.code(-1) << part.low for part in self.slices)

    def settled(self, k: int) -> int:
        """Return the lowest slice's value from which on the flag `full` of slice k is right."""
        return (k - 1) // self.stride + 1


@dataclass(frozen=True)
class Insides:
    """What the lemmas' templates need to know of one core."""

    template: str
    probes: Probes
    depth: int  # the stages between the counter and the skid buffer
    bypass: bool
    counter: Counter
    pulse_counter: Counter | None = None
    output_register: bool = False
    rom_stages: int = 0  # of a phase ROM whose address is a probe
    copied: Sequence[str] = ()  # the registers that make up the probe `configuration`
    adds_phase_last: bool = False
    optional_probes: Sequence[str] = ()  # the lemmas do without these if the core lacks them


def has_bypass(frame: Frame) -> bool:
    """Return whether a command can skip its waiting register, as frames of one beat need."""
    return frame.programmable or not frame.position


def command_latency(frame: Frame) -> int:
    """Return the clocks from a command or a trigger to the start of the counter."""
    return 1 if has_bypass(frame) or frame.spec.core.trigger else 2


def cut(radices: Sequence[int], lowest: int, upper: int, binary: int = 0) -> list[Slice]:
    """Group a counter's digits into slices.

    The first slice has at most `lowest` bits, and each other at most `upper`. A slice that counts
    in binary may grow to `binary` bits. A digit that is too wide gets a slice of its own.
    """
    slices: list[Slice] = []
    for radix in radices:
        if slices:
            grown = Slice(slices[-1].low, (*slices[-1].radices, radix))
            room = upper if len(slices) > 1 else lowest
            if grown.bits <= room or (grown.is_binary and grown.bits <= binary):
                slices[-1] = grown
                continue
        slices.append(Slice(sum(part.bits for part in slices), (radix,)))
    return slices


def stride_of(slices: Sequence[Slice], short: int) -> int:
    """Return a stride at which the flags have rippled to the top before the lowest slice wraps.

    A counter of at most `short` bits needs no flags.
    """
    if sum(part.bits for part in slices) <= short or slices[0].period == 2:
        return 0
    return math.ceil((len(slices) - 1) / (slices[0].period - 2))


def is_power_of_two(n: int) -> bool:
    return n.bit_count() == 1


def in_bits(digits: Sequence[Field]) -> list[int]:
    """Return the digits' radices, with each power of two split into 2s."""
    radices = []
    for digit in digits:
        if digit.radix == 2**digit.bits:
            radices += [2] * digit.bits
        else:
            radices.append(digit.radix)
    return radices
