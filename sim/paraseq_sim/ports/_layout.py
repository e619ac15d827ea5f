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
    """How a beat's values are written on some ports: their fields, their order and encoding."""

    fields: tuple[Field, ...]
    shape: Shape
    order: Order = _DEFAULT
    encoding: str = "twos"  # or "offset", or "unsigned" for phases and pins

    @property
    def width(self) -> int:
        return self.fields[-1].low + self.fields[-1].width

    def decode(self, words: Words, unknown: Words | None = None) -> Values:
        """Return the values in these words. `unknown` has a 1 for each bit that is X or Z."""
        values = np.stack([self._read(words, field) for field in self.fields], axis=1)
        if unknown is not None:
            for k, field in enumerate(self.fields):
                values[_bits(unknown, field).any(axis=1), k] = UNKNOWN
        return values[:, self._places()]

    def encode(self, values: Values) -> Words:
        """Return the words that hold these values."""
        bits = np.zeros((len(values), self.width), np.uint8)
        columns = values.reshape(len(values), -1).T
        for column, place in zip(columns, self._places().ravel()):
            low, width, _ = self.fields[place]
            shifts = np.minimum(range(width), 63)  # any bits above those of an int64 are its sign
            bits[:, low : low + width] = (column[:, None] >> shifts) & 1
            if self.encoding == "offset":
                bits[:, low + width - 1] ^= 1
        return np.packbits(bits, axis=1, bitorder="little")

    def rails(self) -> Values:
        """Return, for each value of a beat, the highest that its field holds."""
        highest = [2 ** (min(field.width, _WIDEST) - 1) - 1 for field in self.fields]
        return np.asarray(np.array(highest)[self._places()])

    def alternatives(self) -> Iterator["Layout"]:
        """Yield the same fields in each order, and in each encoding of signed values."""
        names_by_axis = [("lane", "lane-reversed"), ("col",), ("iq", "qi")]
        # Only an axis with several values has a place in the order.
        axes = [names for names, count in zip(names_by_axis, self.shape) if count > 1]
        prefix = ("i",) if "i" in self.order else ()
        encodings = ["unsigned"] if self.encoding == "unsigned" else ["twos", "offset"]
        for permuted in itertools.permutations(reversed(axes)):
            for names in itertools.product(*permuted):
                for encoding in encodings:
                    yield replace(self, order=(*prefix, *names), encoding=encoding)

    def has_order_of(self, other: "Layout") -> bool:
        return np.array_equal(self._places(), other._places())

    def _places(self) -> Values:
        """Return the number of the field that holds each value, as [lane, col, I or Q]."""
        places = np.zeros(self.shape[:3], np.int64)
        stride = 1
        for name in self.order:
            axis = _AXIS_OF[name]
            index = np.indices(places.shape)[axis]
            if name in _REVERSED:
                index = np.flip(index, axis)
            places += stride * index
            stride *= places.shape[axis]
        return places

    def _read(self, words: Words, field: Field) -> Values:
        """Return the value of one field in each word."""
        kept = min(field.width, _WIDEST)
        first, shift = divmod(field.low, 8)
        octets = np.zeros((len(words), 8), np.uint8)
        part = words[:, first : first + whole_bytes(shift + kept) // 8]
        octets[:, : part.shape[1]] = part
        unsigned: Values = (octets.view("<i8")[:, 0] >> shift) & (2**kept - 1)

        is_offset = self.encoding == "offset"
        is_signed = is_offset or (self.encoding == "twos" and not field.is_natural)
        if field.width > kept:
            # The value fits only if all the bits from its highest one up are its sign.
            top = _bits(words, field)[:, kept - 1 :]
            if is_offset:
                top[:, -1] ^= 1
            sign = top[:, :1] if is_signed else 0
            fits = (top == sign).all(axis=1)
            return np.where(fits, unsigned - (top[:, 0].astype(np.int64) << kept), UNKNOWN)
        if is_offset:
            return np.asarray(unsigned - 2 ** (kept - 1))
        if is_signed:
            sign_bit = unsigned >> (kept - 1)
            return np.asarray(unsigned - (sign_bit << kept))
        return unsigned


def _bits(words: Words, field: Field) -> Words:
    """Return the bits of one field as [beat, bit], the lowest first."""
    first, shift = divmod(field.low, 8)
    octets = words[:, first : first + whole_bytes(shift + field.width) // 8]
    return np.unpackbits(octets, axis=1, bitorder="little")[:, shift : shift + field.width]


def parsed_order(axes: str | Sequence[str] | None, key: str) -> Order:
    """Return the axes that a flag such as --data-order names. There may be none."""
    if axes is None:
        return ()
    names = axes.split(",") if isinstance(axes, str) else axes
    name_of_axis: dict[int, str] = {}
    for given in names:
        name = str(given).strip().lower()
        if name not in _AXIS_OF:
            raise InputError(
                f"{brief(name)} is no axis; use iq, qi or i; col; and lane or lane-reversed", key
            )
        axis = _AXIS_OF[name]
        if axis in name_of_axis:
            raise InputError(
                f"{name_of_axis[axis]} and {name} are the same axis; name it once", key
            )
        name_of_axis[axis] = name
    return tuple(name_of_axis.values())


def full_order(order: Order, shape: Shape, key: str) -> Order:
    """Return the default for an empty order. Any other must name each axis with several values."""
    if not order:
        return _DEFAULT
    named = {_AXIS_OF[name] for name in order}
    for name in _DEFAULT:
        axis = _AXIS_OF[name]
        if shape[axis] > 1 and axis not in named:
            raise InputError(
                f"a beat has {shape[axis]} values along {name}; name that axis too", key
            )
    return order


def own_layout(shape: Shape, width: int, encoding: str) -> Layout:
    """Return the layout of paraseq's own ports.

    The last value's field includes the padding above it, so padding that is not zero is seen.
    """
    return Layout(_even_fields(math.prod(shape[:3]), shape.step, width), shape, encoding=encoding)


def cut_into_fields(
    numbers: Sequence[Signal], shape: Shape, least_alone: int, is_packed: bool
) -> tuple[Field, ...] | None:
    """Return a field for each value of a beat, or None if the ports do not fit.

    A value with a port of its own needs `least_alone` bits. Values that are packed, as phases are,
    may have padding above the last.
    """
    count = math.prod(shape[:3])
    widths = [len(number.bits) for number in numbers]
    starts = [0, *itertools.accumulate(widths)]
    total = sum(widths)

    # Each value has a port of its own.
    if len(numbers) == count:
        if min(widths) < least_alone:
            return None
        is_natural = [bool(number.limits) and not number.signed for number in numbers]
        return tuple(map(Field, starts, widths, is_natural))

    # The values are packed, and padded to whole bytes.
    if is_packed and total == whole_bytes(count * shape.bits):
        return _even_fields(count, shape.bits, total)

    # Each port holds the same number of values, in equal parts.
    per_port, rest = divmod(count, len(numbers))
    if rest == 0 and all(_has_room(width, per_port, shape) for width in widths):
        fields = []
        for start, width in zip(starts, widths):
            step = width // per_port
            fields += [Field(start + k * step, step) for k in range(per_port)]
        return tuple(fields)

    # All the ports together are cut into equal parts.
    if _has_room(total, count, shape):
        return _even_fields(count, total // count, total)
    return None


def _has_room(width: int, count: int, shape: Shape) -> bool:
    """Return whether `width` bits split into `count` equal parts, each enough for a value."""
    return width % count == 0 and width >= count * shape.bits


def _even_fields(count: int, step: int, total: int) -> tuple[Field, ...]:
    """Return `count` fields of `step` bits, of which the last grows to fill `total` bits."""
    last = (count - 1) * step
    fields = [Field(low, step) for low in range(0, last, step)]
    return (*fields, Field(last, total - last))
