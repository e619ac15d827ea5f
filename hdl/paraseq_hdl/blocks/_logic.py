# amaranth: UnusedElaboratable=no
"""Combinational pieces: look-up tables, and addition in Z_q."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib.memory import Memory
from amaranth.utils import ceil_log2
from numpy.typing import ArrayLike, NDArray

LUT_INPUTS = 4  # of the smallest target; wider LUTs only merge more
_LOGIC_INPUTS = 6  # a function of more bits is left as a ROM, which may become block RAM
_ANY = -1  # an entry that no valid index reaches


def named(m: Module, value: Value, name: str) -> Signal:
    """A wire for `value`. Without one, an expression is built again at each use."""
    wire = Signal(value.shape(), name=name)
    m.d.comb += wire.eq(value)
    return wire


def load(m: Module, register: Value, enable: Value, value: Value) -> None:
    """Load `register` when `enable` is high, through its LUT and not its enable pin.

    On iCE40 the route to that pin takes as long as two LUTs. Written as a `Mux`, this would be
    mapped to the pin.
    """
    mask = enable.replicate(len(register))
    m.d.sync += register.eq(value & mask | register & ~mask)


def at_least(value: Value, bound: int) -> Value:
    """`value >= bound` in plain gates. Written as a comparison, it would take a carry chain."""
    if bound >> len(value):
        return Const(0, 1)
    result = Const(1)
    for k, bit in enumerate(value):
        result = bit & result if bound >> k & 1 else bit | result
    return result


def select(m: Module, options: Sequence[Value], index: Value) -> Value:
    """`options[index]`. Past their end it is any of them."""
    if len(options) == 1 or not len(index):
        return options[0]
    if len(options) == 2 or len(index) == 1:
        return named(m, Mux(index[0], options[1], options[0]), "choice")
    if len(options) > 4:
        fours = [select(m, options[k : k + 4], index[:2]) for k in range(0, len(options), 4)]
        return select(m, fours, index[2:])
    # One of four in two LUTs, not three: the first passes on the low index bit if it cannot choose.
    a, b, c, d = (*options, options[-1])[:4]
    low, high = index[0], index[1]
    if len(options) == 3:
        return named(m, Mux(high, c, Mux(low, b, a)), "choice")
    first = named(m, Mux(high, low.replicate(max(map(len, options))), Mux(low, b, a)), "half")
    return named(m, Mux(high, first & d | ~first & c, first), "choice")


def add_mod(m: Module, operands: Sequence[Value | int], q: int) -> Value | int:
    """The sum of phases 0 to q - 1, mod q."""
    width = ceil_log2(q)
    constant = sum(operand for operand in operands if isinstance(operand, int)) % q
    terms = [operand for operand in operands if not isinstance(operand, int)]
    if not terms:
        return constant
    if constant:
        terms.append(Const(constant, width))
    total, *rest = terms
    for term in rest:
        if q == 2:
            total = total ^ term
        elif q == 1 << width:
            total = (total + term)[:width]
        elif width <= 3:  # smaller and faster than two carry chains
            total = Lookups(m).read(np.add.outer(range(q), range(q)) % q, [total, term], width)
        else:
            plain = named(m, total + term, "plain_sum")
            total = named(m, Mux(plain >= q, plain - q, plain)[:width], "reduced_sum")
    return total


class Lookups:
    """Builds constant tables in one module, and shares what they have in common."""

    def __init__(self, m: Module) -> None:
        self._m = m
        self._roms: dict[bytes, Memory] = {}

    def read(self, values: ArrayLike, indices: Sequence[Value], width: int) -> Value:
        """The low `width` bits of `values[indices]`. Past the table's end they are arbitrary."""
        array = np.asarray(values, np.int64) % (1 << width)
        padding = [(0, (1 << len(index)) - n) for index, n in zip(indices, array.shape)]
        words = (np.pad(array, padding, constant_values=_ANY) if indices else array).T.ravel()
        address = Cat(indices)
        functions = _bit_functions(words.tobytes(), width)
        if any(len(inputs) > _LOGIC_INPUTS for inputs, _ in functions):
            return self._rom(words, address, width)

        bits = [bit for index in indices for bit in index]
        built = {}
        for inputs, truth in dict.fromkeys(functions):
            if not inputs:
                bit = Const(truth, 1)
            elif len(inputs) == 1 and truth == 0b10:
                bit = bits[inputs[0]]
            else:
                table = Const(truth, 1 << len(inputs))
                bit = named(self._m, table.bit_select(Cat(bits[k] for k in inputs), 1), "lut")
            built[inputs, truth] = bit
        return Cat(built[function] for function in functions)

    def _rom(self, words: NDArray[Any], address: Value, width: int) -> Value:
        key = words.tobytes()
        if key not in self._roms:
            self._roms[key] = Memory(shape=width, depth=len(words), init=words.clip(0).tolist())
            self._m.submodules += self._roms[key]
        port = self._roms[key].read_port(domain="comb")
        self._m.d.comb += port.addr.eq(address)
        return port.data


@functools.lru_cache(maxsize=256)
def _bit_functions(table: bytes, width: int) -> list[tuple[tuple[int, ...], int]]:
    """For each output bit: the address bits that it needs, and its truth table over those."""
    words = np.frombuffer(table, np.int64)
    functions = []
    for bit in range(width):
        truth = np.where(words == _ANY, _ANY, words >> bit & 1)
        inputs = list(range(ceil_log2(len(words))))
        for k in reversed(range(len(inputs))):
            low, high = truth.reshape(-1, 2, 1 << k).swapaxes(0, 1)
            if ((low == high) | (low == _ANY) | (high == _ANY)).all():
                truth = np.maximum(low, high).ravel()
                del inputs[k]
        packed = np.packbits(truth == 1, bitorder="little").tobytes()
        functions.append((tuple(inputs), int.from_bytes(packed, "little")))
    return functions
