"""From a table's value to a block of numbers."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....support import InputError
from ...blocks import Block, ReadOptions, Word, check_shape, words_block
from ._table import Table
from ._types import NumberType, check_sizes, check_type
from ._values import Bits, NoLiteral, Value, is_number, leaves, number, quoted_chips

_SHORTEST_STRING = 4  # "10" is more likely a number than two chips


def to_block(table: Table, options: ReadOptions) -> Block | None:
    """None for what is no table of numbers, such as a single number or a list of names."""
    value = _unquoted(table.value, options)
    is_word = isinstance(value, Bits) or (isinstance(value, Word) and options.packed)
    if not is_word and not (isinstance(value, list) and any(map(is_number, leaves(value)))):
        return None
    check_sizes(value, table.sizes)
    for kind in table.types:
        check_type(value, kind, options.word_bits)
    if isinstance(value, Bits) and value.parts and options.word_bits and not options.packed:
        value = [Bits(part) for part in value.parts]
    if not isinstance(value, list):
        word = value.word if isinstance(value, Bits) else value
        return words_block("", [word], replace(options, packed=options.packed or "msb"))

    shape, entries = _flattened(value)
    signed = next((kind for kind in table.types if kind.bits and kind.signed), None)
    kinds = set(map(type, entries))
    if not kinds <= {Word, Bits} or (signed and _are_samples(entries, options)):
        return Block("", _numbers(entries, kinds, signed).reshape(shape))
    words = [entry.word if isinstance(entry, Bits) else entry for entry in entries]
    if kinds == {Bits} and not options.word_bits:
        options = replace(options, packed=options.packed or "msb")
    block = words_block("", words, options)
    if signed and block.word_bits and not options.word_bits and not options.encoding:
        _widen(block, signed)
    one_chip_a_word = block.values.size == len(entries)
    if not block.ragged and (not options.packed or len(shape) > 1 or one_chip_a_word):
        block.values, block.layout = block.values.reshape(*shape[:-1], -1), None
        block.packed = block.packed and not one_chip_a_word
    return block


def _unquoted(value: Value, options: ReadOptions) -> Value:
    """Strings as the chips that they spell, if they all do."""
    if isinstance(value, str):
        strings = [value]
    elif isinstance(value, list) and all(isinstance(entry, str) for entry in value):
        strings = value
    else:
        return value
    if sum(map(len, strings)) < _SHORTEST_STRING:
        return None
    rows = []
    for string in strings:
        try:
            rows.append(quoted_chips(string, bool(options.packed)))
        except NoLiteral:
            if len(string) > 7 and sum(map(string.count, "01")) > 0.85 * len(string):
                raise  # bits with a typing error
            return None
    return rows[0] if isinstance(value, str) else rows


def _flattened(value: list[Value]) -> tuple[list[int], list[Value]]:
    shape, entries = [], [value]
    while isinstance(entries[0], list):
        length = len(entries[0])
        if not length or any(not isinstance(row, list) or len(row) != length for row in entries):
            raise InputError("its rows differ in length")
        shape.append(length)
        entries = list(itertools.chain.from_iterable(entries))
    check_shape(shape)
    if not set(map(type, entries)) <= {int, bool, float, complex, Word, Bits}:
        if any(isinstance(entry, list) for entry in entries):
            raise InputError("its rows differ in length")
        raise InputError("not all of its entries are numbers")
    return shape, entries


def _are_samples(entries: Sequence[Value], options: ReadOptions) -> bool:
    """Whether signed words are samples, such as 8'h7f and 8'h81, and not packed chips.

    The opposite of a sample is its negative. That of a word of chips is its complement.
    """
    if options.packed or options.word_bits or options.encoding:
        return False
    if not all(isinstance(entry, Bits) and entry.word.bits > 1 for entry in entries):
        return False
    counts = Counter(entry.signed for entry in entries)
    half = 1 << entries[0].word.bits - 1
    full_scale = half > 2 and set(counts) <= {half - 1, -half, 0}
    with_opposite = sum(count for value, count in counts.items() if -value in counts)
    few = len(counts) == 1 or set(counts) <= {0, 1}
    return few or full_scale or with_opposite > 0.75 * len(entries)


def _numbers(entries: Sequence[Value], kinds: set[type], signed: NumberType | None) -> np.ndarray:
    if kinds & {Word, Bits}:
        numbers = {entry: _as_stored(entry, signed) for entry in dict.fromkeys(entries)}
        entries = list(map(numbers.__getitem__, entries))
    if any(isinstance(entry, int) and entry.bit_length() > 64 for entry in set(entries)):
        raise InputError("a literal among numbers is wider than 64 bits")
    return np.array(entries, complex if complex in kinds else float)


def _as_stored(entry: Value, signed: NumberType | None) -> Value:
    """A word among plain numbers. Its top bit is a sign only if its type says so."""
    if signed and not signed.limits and isinstance(entry, Word | Bits):
        return Bits(Word(int(number(entry).real), signed.bits)).signed
    if isinstance(entry, Bits) and entry.word.bits > 1:
        check_type(entry.word.value, NumberType(entry.word.bits))
    return number(entry)


def _widen(block: Block, signed: NumberType) -> None:
    """In an `int16_t`, 0xFF is 255 and not -1."""
    if block.word_bits and int(block.values.max()) >> min(block.word_bits, signed.bits) - 1:
        block.word_bits = min(signed.bits, 64)
