"""A delay line that can be emptied, in flip-flops or in RAM."""

from typing import Any

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ._logic import named

MOST_PLAIN_DELAY = 9  # words in flip-flops; more go into RAM


class Delay(wiring.Component):
    """`length` registers in a row, which all load on `shift`: with `clear`, they load zeros.

    That is the order in which an iCE40 flip-flop takes the two, so they need no gate.
    """

    def __init__(self, width: int, length: int, name: str) -> None:
        self._length, self._name = length, name
        super().__init__({"shift": In(1), "clear": In(1), "first": In(width), "last": Out(width)})

    def elaborate(self, platform: Any) -> Module:
        m, name, word = Module(), self._name, self.first
        if self._length > MOST_PLAIN_DELAY:
            # The way to a RAM and back is long, so it has a register on either side.
            word = self._ram(m, self._register(m, word, f"{name}_word0"), self._length - 2)
        else:
            for k in range(self._length - 1):
                word = self._register(m, word, f"{name}_word{k}")
        m.d.comb += self.last.eq(self._register(m, word, name))
        return m

    def _register(self, m: Module, word: Value, name: str) -> Signal:
        register = Signal(len(word), name=name, reset_less=True)
        self._load(m, register, word)
        return register

    def _load(self, m: Module, register: Signal, value: Value) -> None:
        with m.If(self.shift):
            m.d.sync += register.eq(Mux(self.clear, 0, value))

    def _ram(self, m: Module, word: Value, depth: int) -> Value:
        """A RAM cannot be cleared, so it reads as zero until all that it held before has left."""
        name = self._name
        position = Signal(range(depth), name=f"{name}_position", reset_less=True)
        flushed = Signal(name=f"{name}_flushed", reset_less=True)
        wraps = named(m, position == depth - 1, f"{name}_wraps")
        following = named(m, Mux(wraps, 0, position + 1)[: len(position)], f"{name}_following")
        self._load(m, position, following)
        m.d.sync += flushed.eq((flushed | wraps & self.shift) & ~self.clear)

        # A word is never read as it is written, so synthesis need add no logic for that.
        ram = Memory(shape=len(word), depth=depth, init=[], attrs={"no_rw_check": 1})
        m.submodules[f"{name}_ram"] = ram
        write, read = ram.write_port(), ram.read_port()
        m.d.comb += [write.addr.eq(position), write.data.eq(word), write.en.eq(self.shift)]
        m.d.comb += [read.addr.eq(following), read.en.eq(self.shift)]
        return Mux(flushed, read.data, 0)
