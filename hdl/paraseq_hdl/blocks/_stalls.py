"""Back-pressure for a filter that stalls as a whole."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from amaranth import Cat, Module, ResetSignal, Signal, Value

from ._counter import after_reset
from ._logic import named
from ._skid import flow_register, skid

_WIDEST_OUTPUT_SKID = 96  # bits


class Enable(NamedTuple):
    """When a delay line moves. With `clear`, which is never high alone, it loads zeros."""

    shift: Value
    clear: Value


class Stalls:
    """One skid buffer keeps `out.ready` from `inp.ready`, at the cost of a LUT for each bit.

    At the output, it lets every enable of the filter be a register. Where the results are wide,
    it sits at the input, which is N times narrower or more.
    """

    def __init__(self, m: Module, inp: Any, out: Any) -> None:
        self._m, self._inp, self._out = m, inp, out
        self._at_output = len(out.payload.as_value()) <= _WIDEST_OUTPUT_SKID
        self._free = named(m, ~out.valid | out.ready, "out_free")
        self._flows = flow_register("advance" if self._at_output else "in_ready")
        self._reset = named(m, ResetSignal(), "in_reset")
        self._was_reset = after_reset(m) if self._at_output else None
        self.advance = self._flows if self._at_output else self._free
        m.d.comb += inp.ready.eq(self._flows)

    def take(self, values: Mapping[str, Value]) -> tuple[Value, Mapping[str, Value]]:
        """The input's `valid` and values, for the first stage."""
        if self._at_output:
            return self._inp.valid, values
        return skid(self._m, self._flows, self._inp.valid & self._flows, self._free, values)

    def give(self, m: Module, valid: Value, results: Value, last: Value) -> None:
        """Drive the output from the last stage's registers."""
        values = {"out_data": results, "out_last": last}
        if self._at_output:
            valid, values = skid(m, self._flows, valid, self._out.ready, values)
        m.d.comb += [self._out.valid.eq(valid), self._out.payload.eq(Cat(values.values()))]

    def enable(self, m: Module, name: str, valid: Value, next_valid: Value | None = None) -> Enable:
        """For what loads the beats that `valid` marks. `next_valid` is that a clock ahead."""
        if self._was_reset is None or next_valid is None:
            return Enable(named(m, self.advance & valid | ResetSignal(), name), self._reset)
        # This clears a clock after the reset, when no beat can have come so far yet.
        shift = Signal(name=name, reset_less=True)
        m.d.sync += shift.eq(self._free & next_valid | ResetSignal())
        return Enable(shift, self._was_reset)
