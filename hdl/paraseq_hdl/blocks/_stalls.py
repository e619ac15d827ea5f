"""Back-pressure for a filter that stalls as a whole."""

from collections.abc import Mapping
from typing import Any

from amaranth import Module, Mux, Value

from ._signals import described, named, register
from ._skid import flow_register, skid

_WIDEST_OUTPUT_SKID = 96  # bits
_SKID_BUFFER = "Skid buffer: it holds one beat, so that m_axis_tready never reaches s_axis_tready."


class Stalls:
    """One skid buffer keeps `out.ready` from `inp.ready`, at the cost of a LUT for each bit.

    At the output, it lets every enable of the filter be a register. Where the results are wide,
    it sits at the input, which is N times narrower or more.
    """

    def __init__(self, m: Module, inp: Any, out: Any) -> None:
        self._m = m
        self._inp = inp
        self._out = out
        self._at_output = _has_skid_at_output(out)
        self._free = named(m, ~out.valid | out.ready, "out_free", "no beat waits at the output")
        self._flows = flow_register("advance" if self._at_output else "in_ready")
        self.advance = self._flows if self._at_output else self._free
        m.d.comb += inp.ready.eq(self._flows)

    def take(self, values: Mapping[str, Value]) -> tuple[Value, dict[str, Value]]:
        """Return the input's `valid` and values, as the first stage gets them.

        The signed values are the samples, which get named wires so that the emitted HDL shows them.
        """
        values = {
            name: named(self._m, value, name, "") if value.shape().signed else value
            for name, value in values.items()
        }
        if self._at_output:
            return self._inp.valid, dict(values)
        self._m.submodules.skid = m = described(_SKID_BUFFER)
        inner = {f"{name}_next": value for name, value in values.items()}
        valid, passed = skid(m, self._flows, self._inp.valid & self._flows, self._free, inner)
        return valid, dict(zip(values, passed.values()))

    def give(self, valid: Value, values: Mapping[str, Value]) -> Mapping[str, Value]:
        """Drive the output's `valid` from the last stage's registers, and return its values."""
        if self._at_output:
            self._m.submodules.skid = m = described(_SKID_BUFFER)
            valid, values = skid(m, self._flows, valid, self._out.ready, values)
        self._m.d.comb += self._out.valid.eq(valid)
        return values

    def shift(self, m: Module, name: str, valid: Value, earlier: Value | None = None) -> Value:
        """Return the enable of a delay line: high when a beat is `valid` and the filter moves.

        If `valid` is a stage's register, give the value that it loads as `earlier`. The enable can
        then be worked out a clock early, and be a register too.
        """
        if not self._at_output or earlier is None:
            return named(m, self.advance & valid, name, "")
        shift = register(1, name, "advance && valid, worked out a clock early", reset=0)
        m.d.sync += shift.eq(self._free & Mux(self.advance, earlier, valid))
        return shift


def _has_skid_at_output(out: Any) -> bool:
    return len(out.payload.as_value()) <= _WIDEST_OUTPUT_SKID


def filter_blocks(out: Any, blocks: list[str]) -> list[str]:
    """Return a core's blocks in order, with its ports and with the skid buffer in its place."""
    inner = [*blocks, "skid buffer"] if _has_skid_at_output(out) else ["skid buffer", *blocks]
    return ["s_axis", *inner, "m_axis"]
