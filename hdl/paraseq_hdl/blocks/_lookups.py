# amaranth: UnusedElaboratable=no
"""Constant tables in hardware.

Each output bit of a table is a Boolean function of some address bits. A function of few bits is
written as a formula, such as `x0 & x1 ^ x2`. One of up to 6 bits is a small table, which becomes
LUTs. If any function needs more bits, the whole table is a ROM.
"""

import functools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from amaranth import Cat, Const, Module, Value
from amaranth.lib.memory import Memory
from amaranth.utils import ceil_log2
from numpy.typing import ArrayLike, NDArray

from ._signals import named

LUT_INPUTS = 4  # of the smallest target; wider LUTs only merge more
_LOGIC_INPUTS = 6  # a function of more bits is left as a ROM, which may become block RAM
_MAX_TERMS = 8  # of a function that is written as a formula
_MAX_TERMS_IF_PADDED = 2  # if a radix is no power of two, a digit's bits mean little by themselves
_DONT_CARE = -1  # an entry that no valid index reaches


class _Function(NamedTuple):
    """One output bit of a table."""

    inputs: tuple[int, ...]  # the address bits that it depends on
    truth: int  # bit n is its value when those inputs make the number n

    def at(self, n: int) -> int:
        return (self.truth >> n) & 1


class Lookups:
    """Builds constant tables in one module. ROMs with the same words are built once."""

    def __init__(self, m: Module) -> None:
        self._m = m
        self._roms: dict[bytes, Memory] = {}

    def read(
        self, values: ArrayLike, indices: Sequence[Value], width: int, name: str, title: str = ""
    ) -> Value:
        """Return the low `width` bits of `values[indices]`, which has one axis for each index.

        Past the table's end the result is arbitrary. `name` is the result's name in the emitted
        HDL. Give the table a `title` of its own if it has many readers.
        """
        array = np.asarray(values, np.int64) % (1 << width)
        if len(indices) > 1 and len(Cat(indices)) > _LOGIC_INPUTS:
            array, indices = self._with_narrow_indices(array, indices, name)
        words = _words(array, indices)
        functions = _bit_functions(words.tobytes(), width)
        if any(len(function.inputs) > _LOGIC_INPUTS for function in functions):
            return self._rom(words, Cat(indices), width, name)
        address = [bit for index in indices for bit in index]
        max_terms = _MAX_TERMS_IF_PADDED if _DONT_CARE in words else _MAX_TERMS
        return self._logic(functions, address, max_terms, name, title)

    def _with_narrow_indices(
        self, array: NDArray[Any], indices: Sequence[Value], name: str
    ) -> tuple[NDArray[Any], list[Value]]:
        """Return an equivalent table and its indices, with equal rows merged on each axis.

        A large digit often matters only through a bit or two, such as a kernel's chip. A small
        table of its own then reduces it to those bits.
        """
        narrow = []
        for axis, index in enumerate(indices):
            distinct, row_numbers = np.unique(array, axis=axis, return_inverse=True)
            bits = ceil_log2(distinct.shape[axis])
            if len(index) - bits >= 2:  # to save one bit is not worth a table
                array = distinct
                narrow.append(self.read(row_numbers.ravel(), [index], bits, f"{name}_index{axis}"))
            else:
                narrow.append(index)
        return array, narrow

    def _logic(
        self,
        functions: Sequence[_Function],
        address: Sequence[Value],
        max_terms: int,
        name: str,
        title: str,
    ) -> Value:
        """Return a bit for each function: from a formula if that is short, else from a table."""
        bit_names: dict[_Function, str] = {}  # equal functions are built once
        for bit, function in enumerate(functions):
            bit_names.setdefault(function, f"{name}_bit{bit}" if len(functions) > 1 else name)

        built: dict[_Function, Value] = {}
        tabled = []
        for function, bit_name in bit_names.items():
            formula = _formula(function, address, max_terms)
            if formula is None:
                tabled.append(function)
            else:
                built[function] = named(self._m, formula, bit_name)

        if tabled and len(_inputs_of(tabled)) <= _LOGIC_INPUTS:  # they can share one table
            built.update(zip(tabled, self._table(tabled, address, name, title)))
        else:
            for function in tabled:
                built[function] = self._table([function], address, bit_names[function], "")
        return Cat(built[function] for function in functions)

    def _table(
        self, functions: Sequence[_Function], address: Sequence[Value], name: str, title: str
    ) -> Value:
        """Return a bit for each function, from one table over the address bits that they need."""
        inputs = _inputs_of(functions)
        width = len(functions)
        contents = 0
        for entry in range(1 << len(inputs)):
            levels = {k: (entry >> position) & 1 for position, k in enumerate(inputs)}
            for bit, function in enumerate(functions):
                n = sum(levels[k] << position for position, k in enumerate(function.inputs))
                contents |= function.at(n) << (entry * width + bit)
        table = Const(contents, width << len(inputs))
        table.title = title  # the netlist reads it
        index = Cat(address[k] for k in inputs)
        return named(self._m, table.word_select(index, width), name)

    def _rom(self, words: NDArray[Any], address: Value, width: int, name: str) -> Value:
        key = words.tobytes()
        if key not in self._roms:
            init = np.where(words == _DONT_CARE, 0, words).tolist()
            self._roms[key] = Memory(shape=width, depth=len(words), init=init)
            self._m.submodules[f"{name}_rom"] = self._roms[key]
        port = self._roms[key].read_port(domain="comb")
        self._m.d.comb += port.addr.eq(address)
        return port.data


def _words(array: NDArray[Any], indices: Sequence[Value]) -> NDArray[Any]:
    """Return the table's word for each value of the address `Cat(indices)`."""
    if indices:
        padding = [(0, (1 << len(index)) - size) for index, size in zip(indices, array.shape)]
        array = np.pad(array, padding, constant_values=_DONT_CARE)
    return array.T.ravel()  # the first index is the lowest in the address


def _inputs_of(functions: Iterable[_Function]) -> list[int]:
    """Return the address bits that any of the functions depends on."""
    return sorted({k for function in functions for k in function.inputs})


def _formula(function: _Function, address: Sequence[Value], max_terms: int) -> Value | None:
    """Return the function as an XOR of products, or None unless that is short and fits a LUT."""
    if len(function.inputs) > LUT_INPUTS:
        return None
    terms = _algebraic_normal_form(function)
    if len(terms) > max_terms:
        return None
    formula = Const(0, 1)
    for term in reversed(terms):
        product = Cat(address[k] for k in term).all() if term else Const(1, 1)
        formula ^= product
    return formula


def _algebraic_normal_form(function: _Function) -> list[list[int]]:
    """Return the products whose XOR is the function, each as a list of address bits.

    A set of inputs is a product if the function is 1 on an odd number of its subsets.
    """
    masks = range(1 << len(function.inputs))
    terms = []
    for mask in masks:
        subsets = [other for other in masks if other & mask == other]
        if sum(function.at(subset) for subset in subsets) % 2:
            terms.append([k for n, k in enumerate(function.inputs) if (mask >> n) & 1])
    return terms


@functools.lru_cache(maxsize=256)
def _bit_functions(table: bytes, width: int) -> list[_Function]:
    """Return the function of each output bit. The words come as bytes, which a cache can hash."""
    words = np.frombuffer(table, np.int64)
    functions = []
    for bit in range(width):
        truth = np.where(words == _DONT_CARE, _DONT_CARE, (words >> bit) & 1)
        inputs = list(range(ceil_log2(len(words))))
        for k in reversed(range(len(inputs))):
            # Input k is dropped if the two halves of the truth table agree wherever both matter.
            low, high = truth.reshape(-1, 2, 1 << k).swapaxes(0, 1)
            if ((low == high) | (low == _DONT_CARE) | (high == _DONT_CARE)).all():
                truth = np.maximum(low, high).ravel()
                del inputs[k]
        packed = np.packbits(truth == 1, bitorder="little").tobytes()
        functions.append(_Function(tuple(inputs), int.from_bytes(packed, "little")))
    return functions
