# amaranth: UnusedElaboratable=no
"""The phase ROM, which turns phases into I and Q.

With up to 64 phases it is logic, and with more it is block RAM. Past 256 phases it stores only the
first quadrant, if q is a power of two.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, Mux, Value, signed
from amaranth.lib.memory import Memory
from amaranth.utils import ceil_log2

from paraseq import constellation

from ._logic import chunks, is_power_of_two, padded
from ._pipeline import Pipeline
from ._signals import described, indexed, named

_MAX_IN_LOGIC = 64  # phases
_MAX_STORED_WHOLE = 256  # the depth of the narrowest block RAMs

_TABLE_NAMES = {"i": "cosine", "q": "sine"}

Points = dict[str, Value]  # for each phase NAME, its signed I and Q as NAME_i and NAME_q


class SplitPhase(NamedTuple):
    """A phase whose lowest bit is one-hot. With both bits low it is silent, and the ROM gives 0.

    That way silence needs no gate after the ROM.
    """

    even: Value
    odd: Value
    upper: Value  # the phase's other bits


class PhaseRom:
    """Gives I and Q, of `bits` each, for each of q phases. With `axes="i"` it gives I alone."""

    def __init__(self, q: int, bits: int, axes: str = "iq") -> None:
        self.axes = axes
        self._q = q
        self._bits = bits
        self._points = constellation(q, bits)  # [phase, axis]

    def pipelined(self, top: Module, pipeline: Pipeline, phases: Mapping[str, Value]) -> Points:
        """Add the ROM to the pipeline, and return the point of each phase at its end."""
        top.submodules.phase_rom = m = described("Phase ROM: I and Q for each phase.")
        if self._q <= _MAX_IN_LOGIC:
            return pipeline.stage_of_values(m, self._in_logic(m, phases))
        if self._q > _MAX_STORED_WHOLE and is_power_of_two(self._q):
            return self._quarter_wave(m, pipeline, phases)
        words = _read_rom(m, pipeline, self._points[:, : len(self.axes)], self._bits, phases)
        pipeline.stage(m, {})  # `valid` and the flags keep step with the ROM's own register
        return {name: word.as_signed() for name, word in words.items()}

    def by_parity(self, m: Module, phases: Mapping[str, SplitPhase]) -> Points:
        """Return the point of each split phase, on the same clock."""
        zero = Const(0, signed(self._bits))
        points = {}
        for axis, values in zip(self.axes, self._points.T.tolist()):
            for k, (name, phase) in enumerate(phases.items()):
                table = indexed(_TABLE_NAMES[axis], k, len(phases))
                even = named(m, self._entry(values[0::2], phase.upper), f"even_{table}")
                odd = named(m, self._entry(values[1::2], phase.upper), f"odd_{table}")
                point = Mux(phase.even, even, zero) | Mux(phase.odd, odd, zero)
                points[f"{name}_{axis}"] = named(m, point, f"{name}_{axis}", "")
        return points

    def _in_logic(self, m: Module, phases: Mapping[str, Value]) -> Points:
        """Return the point of each phase, on the same clock."""
        points = {}
        for axis, values in zip(self.axes, self._points.T.tolist()):
            for k, (name, phase) in enumerate(phases.items()):
                table = indexed(_TABLE_NAMES[axis], k, len(phases))
                points[f"{name}_{axis}"] = named(m, self._entry(values, phase), table)
        return points

    def _entry(self, values: Sequence[int], index: Value) -> Value:
        """Return `values[index]`, as a signed value."""
        entries = [Const(value, signed(self._bits)) for value in padded(values, len(index))]
        if len(index) == 1:
            return Mux(index, entries[1], entries[0])
        return Const.cast(Cat(entries)).word_select(index, self._bits).as_signed()

    def _quarter_wave(self, m: Module, pipeline: Pipeline, phases: Mapping[str, Value]) -> Points:
        """Return the points from a ROM of the first quadrant, three stages later.

        The first stage reads the ROM, and the second swaps and inverts. The third adds the 1 that
        makes an inversion a negation.
        """
        bits = self._bits
        addresses = {name: phase[:-2] for name, phase in phases.items()}
        magnitudes = _read_rom(m, pipeline, self._points[: self._q // 4], bits - 1, addresses)
        quadrants = {f"{name}_quadrant": phase[-2:] for name, phase in phases.items()}
        quadrants = pipeline.stage_of_values(m, quadrants)

        inverted = {}
        for name in phases:
            cosine = magnitudes[f"{name}_i"]
            sine = magnitudes[f"{name}_q"]
            is_odd, is_lower_half = quadrants[f"{name}_quadrant"]
            is_left_half = is_odd ^ is_lower_half
            inverted[f"{name}_i"] = _ones_complement(Mux(is_odd, sine, cosine), is_left_half)
            inverted[f"{name}_q"] = _ones_complement(Mux(is_odd, cosine, sine), is_lower_half)
        inverted = pipeline.stage_of_values(m, inverted)

        points = {name: (value + value[-1])[:bits].as_signed() for name, value in inverted.items()}
        return pipeline.stage_of_values(m, points)


def _ones_complement(magnitude: Value, is_negative: Value) -> Value:
    """Return the magnitude with a sign bit on top, and with its bits inverted if it is negative."""
    return Cat(magnitude ^ is_negative.replicate(len(magnitude)), is_negative)


def _read_rom(
    m: Module, pipeline: Pipeline, points: Any, bits: int, addresses: Mapping[str, Value]
) -> Points:
    """Return the point at each address a clock later, unsigned, from a block RAM for each.

    `points` is an array of [address, axis]. A word has I in its lower half, and Q in its upper.
    """
    axes = "iq"[: points.shape[1]]
    words = [0] * (1 << ceil_log2(len(points)))
    for address, point in enumerate(points.tolist()):
        for k, value in enumerate(point):
            words[address] |= (value % (1 << bits)) << (k * bits)

    results: Points = {}
    for k, (name, address) in enumerate(addresses.items()):
        rom = Memory(shape=len(axes) * bits, depth=len(words), init=words)
        m.submodules[f"point_rom{k}" if k else "point_rom"] = rom
        port = rom.read_port()
        m.d.comb += [port.addr.eq(address), port.en.eq(pipeline.advance)]
        for axis, field in zip(axes, chunks(port.data, bits)):
            results[f"{name}_{axis}"] = field
    return results
