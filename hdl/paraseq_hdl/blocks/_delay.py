"""A delay line that reset empties, though its storage has no reset."""

from typing import Any

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

MOST_PLAIN_DELAY = 3  # words: fewer would not fill a shift-register primitive
_MOST_CHAINED = 9  # more go into RAM


class Delay(wiring.Component):
    """`length` registers in a row, which all load on `shift`. After reset they hold zeros."""

    def __init__(self, width: int, length: int, name: str) -> None:
        self._length, self._name = length, name
        super().__init__({"shift": In(1), "first": In(width), "last": Out(width)})

    def elaborate(self, platform: Any) -> Module:
        m, body, name = Module(), self._length - 1, self._name
        if self._length <= MOST_PLAIN_DELAY:
            m.d.comb += self.last.eq(self._chain(m, self._length, reset_less=False))
            return m

        # RAMs and shift registers cannot be cleared. So the last register stays zero until all
        # that they held before the reset has left them.
        position = Signal(range(body), name=f"{name}_position")
        following = Signal(range(body), name=f"{name}_following")
        flushed = Signal(name=f"{name}_flushed")
        output = Signal(len(self.last), name=name, reset_less=True)
        wraps = position == body - 1
        natural = body == 1 << len(position)
        m.d.comb += following.eq(position + 1 if natural else Mux(wraps, 0, position + 1))
        if self._length <= _MOST_CHAINED:
            stored = self._chain(m, body, reset_less=True)
        else:
            # A word is never read as it is written, so synthesis need add no logic for that.
            ram = Memory(shape=len(self.first), depth=body, init=[], attrs={"no_rw_check": 1})
            m.submodules[f"{name}_ram"] = ram
            write, read = ram.write_port(), ram.read_port()
            m.d.comb += [
                write.addr.eq(position),
                write.data.eq(self.first),
                write.en.eq(self.shift),
            ]
            m.d.comb += [read.addr.eq(following), read.en.eq(self.shift)]
            stored = read.data
        with m.If(self.shift):
            m.d.sync += [position.eq(following), flushed.eq(flushed | wraps)]
            m.d.sync += output.eq(stored)
        with m.If(~flushed):
            m.d.sync += output.eq(0)
        m.d.comb += self.last.eq(output)
        return m

    def _chain(self, m: Module, length: int, reset_less: bool) -> Value:
        word = self.first
        for k in range(length):
            name = self._name if k == self._length - 1 else f"{self._name}_word{k}"
            register = Signal(len(word), name=name, reset_less=reset_less)
            with m.If(self.shift):
                m.d.sync += register.eq(word)
            word = register
        return word
