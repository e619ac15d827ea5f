"""Where the values of a beat lie in the bits of some ports, and in what order."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from paraseq import InputError
from paraseq.support import brief

from ..models import Shape, Values, Words, whole_bytes
from ._signals import Signal

UNKNOWN = 1 << 62  # stands for a value with an X or Z in it, or one that is far too large
_WIDEST = 56  # bits of a field that count; any above them must repeat the sign
_AXIS_OF = {"lane": 0, "lane-reversed": 0, "col": 1, "iq": 2, "qi": 2, "i": 2}  # in a Shape
_REVERSED = ("lane-reversed", "qi")
_DEFAULT = ("iq", "col", "lane")

Order = tuple[str, ...]  # the names of the axes, the fastest first


class Field(NamedTuple):
    """Where one value lies in the bits of some ports, counted from the lowest of the first."""

    low: int
    width: int
    is_natural: bool = False  # a VHDL integer that cannot be negative, and so has no sign bit


@dataclass(frozen=True)
class Layout:
    fields: tuple[Field, ...]
    shape: Shape
    order: Order = _DEFAULT
    encoding: str = "twos"  # or "offset", or "unsigned" for phases and pins

    @property
    def width(self) -> int:
        return self.fields[-1].low + self.fields[-1].width

    def decode(self, words: Words, unknown: Words | None = None) -> Values:
        """`unknown` has a 1 for each bit that is X or Z."""
        values = np.stack([self._read(words, field) for field in self.fields], axis=1)
        if unknown is not None:
            for k, field in enumerate(self.fields):
                values[_bits(unknown, field).any(axis=1), k] = UNKNOWN
        return values[:, self._places()]

    def encode(self, values: Values) -> Words:
        bits = np.zeros((len(values), self.width), np.uint8)
        for column, k in zip(values.reshape(len(values), -1).T, self._places().ravel()):
            low, width, _ = self.fields[k]
            bits[:, low : low + width] = column[:, None] >> np.minimum(range(width), 63) & 1
            bits[:, low + width - 1] ^= self.encoding == "offset"
        return np.packbits(bits, axis=1, bitorder="little")

    def rails(self) -> Values:
        """For each value of a beat, the highest that its field holds."""
        highest = [(1 << min(field.width, _WIDEST) - 1) - 1 for field in self.fields]
        return np.asarray(np.array(highest)[self._places()])

    def alternatives(self) -> Iterator["Layout"]:
        """The same fields in each order, and in each encoding of signed values."""
        choices = [("lane", "lane-reversed"), ("col",), ("iq", "qi")]
        several = [names for names, count in zip(choices, self.shape) if count > 1]
        orders = [
            order
            for axes in itertools.permutations(several[::-1])
            for order in itertools.product(*axes)
        ]
        orders = [("i", *order) for order in orders] if "i" in self.order else orders
        encodings = ["unsigned"] if self.encoding == "unsigned" else ["twos", "offset"]
        for order, encoding in itertools.product(orders, encodings):
            yield replace(self, order=order, encoding=encoding)

    def has_order_of(self, other: "Layout") -> bool:
        return np.array_equal(self._places(), other._places())

    def _places(self) -> Values:
        """[lane, col, I or Q]: which field holds that value."""
        places, stride = np.zeros(self.shape[:3], np.int64), 1
        for name in self.order:
            axis = _AXIS_OF[name]
            index = np.indices(places.shape)[axis]
            places += stride * (np.flip(index, axis) if name in _REVERSED else index)
            stride *= places.shape[axis]
        return places

    def _read(self, words: Words, field: Field) -> Values:
        kept = min(field.width, _WIDEST)
        first, shift = divmod(field.low, 8)
        octets = np.zeros((len(words), 8), np.uint8)
        part = words[:, first : first + whole_bytes(shift + kept) // 8]
        octets[:, : part.shape[1]] = part
        value: Values = octets.view("<i8")[:, 0] >> shift & (1 << kept) - 1

        is_signed = self.encoding == "offset" or (self.encoding == "twos" and not field.is_natural)
        if field.width > kept:
            top = _bits(words, field)[:, kept - 1 :]
            top[:, -1] ^= self.encoding == "offset"
            fits = (top == top[:, :1] * is_signed).all(axis=1)
            return np.where(fits, value - (top[:, 0].astype(np.int64) << kept), UNKNOWN)
        if self.encoding == "offset":
            return np.asarray(value - (1 << kept - 1))
        return np.asarray(value - (value >> kept - 1 << kept)) if is_signed else value


def _bits(words: Words, field: Field) -> Words:
    first, shift = divmod(field.low, 8)
    octets = words[:, first : first + whole_bytes(shift + field.width) // 8]
    return np.unpackbits(octets, axis=1, bitorder="little")[:, shift : shift + field.width]


def parsed_order(axes: str | Sequence[str] | None, key: str) -> Order:
    """The axes that are named, or none."""
    names = axes.split(",") if isinstance(axes, str) else axes or ()
    order = tuple(str(name).strip().lower() for name in names)
    for k, name in enumerate(order):
        if name not in _AXIS_OF:
            raise InputError(
                f"{brief(name)} is no axis; use iq, qi or i; col; and lane or lane-reversed", key
            )
        if earlier := [other for other in order[:k] if _AXIS_OF[other] == _AXIS_OF[name]]:
            raise InputError(f"{earlier[0]} and {name} are the same axis; name it once", key)
    return order


def full_order(order: Order, shape: Shape, key: str) -> Order:
    """`order`, which must name each axis that has several values; or else the default."""
    named = {_AXIS_OF[name] for name in order}
    for name in _DEFAULT if order else ():
        if (count := shape[_AXIS_OF[name]]) > 1 and _AXIS_OF[name] not in named:
            raise InputError(f"a beat has {count} values along {name}; name that axis too", key)
    return order or _DEFAULT


def own_layout(shape: Shape, width: int, encoding: str) -> Layout:
    """That of paraseq's ports. The last value takes the padding above it, which must be zero."""
    return Layout(_even_fields(math.prod(shape[:3]), shape.step, width), shape, encoding=encoding)


def cut_into_fields(
    numbers: Sequence[Signal], shape: Shape, least_alone: int, is_packed: bool
) -> tuple[Field, ...] | None:
    """None if the ports do not fit. A value with a port of its own needs `least_alone` bits.

    Values that are packed, as phases are, may have padding above the last.
    """
    count, widths = math.prod(shape[:3]), [len(number.bits) for number in numbers]
    total, starts = sum(widths), [0, *itertools.accumulate(widths)]
    if len(numbers) == count:
        natural = [bool(number.limits) and not number.signed for number in numbers]
        fields = tuple(map(Field, starts, widths, natural))
        return fields if min(widths) >= least_alone else None
    if is_packed and total == whole_bytes(count * shape.bits):
        return _even_fields(count, shape.bits, total)
    each, rest = divmod(count, len(numbers))
    if not rest and all(width % each == 0 and width >= each * shape.bits for width in widths):
        return tuple(
            Field(start + k * width // each, width // each)
            for start, width in zip(starts, widths)
            for k in range(each)
        )
    if total % count == 0 and total >= count * shape.bits:
        return _even_fields(count, total // count, total)
    return None


def _even_fields(count: int, step: int, total: int) -> tuple[Field, ...]:
    top = (count - 1) * step
    return (*(Field(low, step) for low in range(0, top, step)), Field(top, total - top))
