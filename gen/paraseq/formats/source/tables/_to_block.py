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
from ._values import Bits, NoLiteral, Value, as_number, is_number, leaves, quoted_chips

_SHORTEST_STRING = 4  # "10" is more likely a number than two chips


def to_block(table: Table, options: ReadOptions) -> Block | None:
    """Return a table's block, or None if it is something else, such as a list of names."""
    value = _unquoted(table.value, options)
    is_word = isinstance(value, Bits) or (isinstance(value, Word) and options.packed)
    is_list_of_numbers = isinstance(value, list) and any(map(is_number, leaves(value)))
    if not is_word and not is_list_of_numbers:
        return None
    check_sizes(value, table.sizes)
    for kind in table.types:
        check_type(value, kind, options.word_bits)
    if isinstance(value, Bits) and value.parts and options.word_bits and not options.packed:
        value = [Bits(part) for part in value.parts]  # each part of a concatenation is a sample
    if not isinstance(value, list):
        return words_block("", [_word(value)], _packed(options))

    shape, entries = _flattened(value)
    signed = next((kind for kind in table.types if kind.bits and kind.signed), None)
    kinds = set(map(type, entries))
    are_words = kinds <= {Word, Bits}
    if not are_words or (signed and _are_samples(entries, options)):
        return Block("", _numbers(entries, kinds, signed).reshape(shape))
    if kinds == {Bits} and not options.word_bits:
        options = _packed(options)
    return _block_of_words(entries, shape, signed, options)


def _word(entry: Word | Bits) -> Word:
    return entry.word if isinstance(entry, Bits) else entry


def _packed(options: ReadOptions) -> ReadOptions:
    """Return the options for words of chips: MSB first, unless `--packed` says otherwise."""
    return replace(options, packed=options.packed or "msb")


def _block_of_words(
    entries: Sequence[Value], shape: Sequence[int], signed: NumberType | None, options: ReadOptions
) -> Block:
    block = words_block("", [_word(entry) for entry in entries], options)
    if signed and not options.word_bits and not options.encoding:
        _widen(block, signed)
    one_chip_a_word = block.values.size == len(entries)
    each_word_is_a_row = options.packed and len(shape) == 1 and not one_chip_a_word
    if not block.ragged and not each_word_is_a_row:
        block.values = block.values.reshape(*shape[:-1], -1)
        block.layout = None
        if one_chip_a_word:
            block.packed = False
    return block


def _unquoted(value: Value, options: ReadOptions) -> Value:
    """Return strings as the chips that they spell, or None if any spells none.

    A value that is not a string or a list of strings is returned as it is.
    """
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
            bits = string.count("0") + string.count("1")
            if len(string) > 7 and bits > 0.85 * len(string):
                raise  # bits with a typing error
            return None
    return rows[0] if isinstance(value, str) else rows


def _flattened(value: list[Value]) -> tuple[list[int], list[Value]]:
    """Return the shape of nested lists, and their entries in row-major order."""
    shape = []
    entries = [value]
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
    """Return whether signed words are samples, such as 8'h7f and 8'h81, and not packed chips.

    The opposite of a sample is its negative. That of a word of chips is its complement.
    """
    if options.packed or options.word_bits or options.encoding:
        return False
    if not all(isinstance(entry, Bits) and entry.word.bits > 1 for entry in entries):
        return False
    counts = Counter(entry.signed for entry in entries)
    half = 1 << (entries[0].word.bits - 1)
    are_full_scale = half > 2 and set(counts) <= {half - 1, -half, 0}
    are_trivial = len(counts) == 1 or set(counts) <= {0, 1}
    with_opposite = sum(count for value, count in counts.items() if -value in counts)
    return are_trivial or are_full_scale or with_opposite > 0.75 * len(entries)


def _numbers(entries: Sequence[Value], kinds: set[type], signed: NumberType | None) -> np.ndarray:
    if kinds & {Word, Bits}:
        numbers = {entry: _as_stored(entry, signed) for entry in dict.fromkeys(entries)}
        entries = list(map(numbers.__getitem__, entries))
    if any(isinstance(entry, int) and entry.bit_length() > 64 for entry in set(entries)):
        raise InputError("a literal among numbers is wider than 64 bits, so check its digits")
    return np.array(entries, complex if complex in kinds else float)


def _as_stored(entry: Value, signed: NumberType | None) -> Value:
    """Return an entry as a plain number. A word has a sign only if its type says so."""
    if signed and not signed.limits and isinstance(entry, Word | Bits):
        return Bits(Word(int(as_number(entry).real), signed.bits)).signed
    if isinstance(entry, Bits) and entry.word.bits > 1:
        check_type(entry.word.value, NumberType(entry.word.bits))
    return as_number(entry)


def _widen(block: Block, signed: NumberType) -> None:
    """Give words their type's width if a top bit is set: in an `int16_t`, 0xFF is not -1."""
    if not block.word_bits:
        return
    top_bit = min(block.word_bits, signed.bits) - 1
    if int(block.values.max()) >= 1 << top_bit:
        block.word_bits = min(signed.bits, 64)
