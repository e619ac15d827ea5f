"""Decoding numbers and memory words, and guessing whether they are phases, samples, or I and Q."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats import Block, ReadOptions
from ..support import MAX_Q, InputError
from ._fixed_point import full_scale_bits
from ._values import are_signs, looks_like_phases, on_a_circle


def decoded(block: Block, options: ReadOptions) -> NDArray[Any]:
    """Return the block's numbers, decoded as `options.values` and `options.encoding` say."""
    array, bits = block.values, block.word_bits
    if options.values == "iq" and np.isrealobj(array):
        if bits and bits > 1:
            return _iq_words(array, bits, options)
        return _side_by_side(array)
    if options.values == "samples" and bits:
        return _signed(array, bits, options)
    return array


def _side_by_side(values: NDArray[Any]) -> NDArray[np.complex128]:
    """Turn I, Q, I, Q along the last axis into complex samples."""
    if values.shape[-1] % 2:
        raise InputError(
            f"{values.shape[-1]} values a row cannot be pairs of I and Q; "
            "if they are real, give --values samples"
        )
    samples = np.ascontiguousarray(values, float).view(complex)
    if samples.shape[2:] == (1,):  # a third axis held only I and Q
        return samples[..., 0]
    return samples


def from_gray(block: Block) -> Block:
    """Decode Gray-coded phases. Phase p is written as p xor (p >> 1)."""
    if not looks_like_phases(block.values):
        raise InputError(f"{block.name}: Gray-coded phases are whole numbers from 0 to q - 1")
    words = block.values.astype(np.uint16)
    phase_bits = (MAX_Q - 1).bit_length()
    phases = np.bitwise_xor.reduce([words >> shift for shift in range(phase_bits)])
    return replace(block, values=phases, notes=[*block.notes, "Gray code"])


def look_like_pins(blocks: Sequence[Block]) -> bool:
    return all(looks_like_phases(block.values) and block.values.max() < 4 for block in blocks)


def from_pins(blocks: Sequence[Block]) -> list[Block]:
    """Return a pulser's levels, from words of two bits, or from its positive and negative pins."""
    if not look_like_pins(blocks):
        raise InputError("a pulser's pins are the numbers 0 to 3, or two columns of bits")
    blocks = _with_pins_joined(blocks)
    words = [block.values.astype(np.uint8) for block in blocks]
    levels: list[complex] = [0, 1, -1]
    if any((array == 3).any() for array in words):
        levels.append(1j)  # both pins high is no level, so it gets a value that is near none
    return [
        replace(block, values=np.array(levels)[array], word_bits=None, kind="samples")
        for block, array in zip(blocks, words)
    ]


def _with_pins_joined(blocks: Sequence[Block]) -> Sequence[Block]:
    """Join two columns, or two lists, of bits into words. Return anything else as it is."""
    pins = [block.values.astype(np.uint8) for block in blocks]
    if any(pin.max() > 1 for pin in pins):
        return blocks
    is_two_columns = len(pins) == 1 and pins[0].shape[1:] == (2,) and len(pins[0]) > 2
    if is_two_columns:
        pins = list(pins[0].T)
    if len(pins) != 2:
        return blocks
    positive, negative = pins
    is_a_list = positive.size == max(positive.shape)
    if not is_a_list or positive.size != negative.size:
        return blocks
    words = positive.ravel() + 2 * negative.ravel()
    notes = [*blocks[0].notes, "the positive pin, then the negative"]
    return [Block(blocks[0].name, words, notes)]


def split_beats(block: Block, lanes: int, bits: int) -> Block:
    """Split each word into `lanes` samples of `bits` bits. The lowest is the earliest."""
    beats = block.values.astype(np.uint64).reshape(-1, 1)
    shifts = np.arange(lanes, dtype=np.uint64) * np.uint64(bits)
    samples = (beats >> shifts) & np.uint64((1 << bits) - 1)
    notes = [*block.notes, f"beats of {lanes} lanes"]
    return replace(block, values=samples.ravel(), word_bits=bits, notes=notes)


def likely_values(blocks: Sequence[Block], options: ReadOptions) -> str:
    """Guess the flag --values: "phases", "iq" or "samples"."""
    if bits := blocks[0].word_bits:
        return _likely_words(blocks, bits, options)
    arrays = [block.values for block in blocks]
    if _seem_to_be_phases(arrays):
        return "phases"
    if all(map(_has_an_iq_axis, arrays)) or _seem_to_be_iq_tables(arrays, options):
        return "iq"
    return "samples"


def _seem_to_be_phases(arrays: Sequence[NDArray[Any]]) -> bool:
    """Return whether all are phases, or some are and the others are +1 and -1."""
    phases, others = [], []
    for array in arrays:
        if looks_like_phases(array):
            phases.append(array)
        else:
            others.append(array)
    if not others:
        return True
    # An array of ones may be phases or signs, so it says nothing about the others.
    some_are_phases = any((array != 1).any() for array in phases)
    return some_are_phases and all(map(are_signs, others))


def _has_an_iq_axis(array: NDArray[Any]) -> bool:
    """Return whether the shape is [sequence, t, 2], and can be no complete code."""
    if array.ndim != 3:
        return False
    count, length, last = array.shape
    return bool(last == 2 and count > 2 and length > 2 and count != length)


def _seem_to_be_iq_tables(arrays: Sequence[NDArray[Any]], options: ReadOptions) -> bool:
    """Return whether the tables have I and Q in alternate columns."""
    for array in arrays:
        has_pairs_of_columns = array.ndim == 2 and array.shape[1] % 2 == 0
        if not has_pairs_of_columns or array.size <= 4 or np.iscomplexobj(array):
            return False
    are_two_columns = all(array.shape[1] == 2 and len(array) > 2 for array in arrays)
    if len(arrays) > 1 and are_two_columns and not options.layout:
        return True
    # Otherwise the pairs must lie on a circle, and the single numbers must not.
    pairs = np.concatenate([_side_by_side(array).ravel() for array in arrays])
    return _have_one_size(pairs) and not _have_one_size(pairs.view(float))


def _have_one_size(samples: NDArray[Any]) -> bool:
    return bool(samples.all()) and on_a_circle(samples)


def _likely_words(blocks: Sequence[Block], bits: int, options: ReadOptions) -> str:
    """Guess --values for the words of a memory."""
    words = np.unique(np.concatenate([block.values.ravel() for block in blocks if block.word_bits]))
    may_be_phases = options.encoding != "offset"
    if may_be_phases and _flags_imply_phases(words, bits, options):
        return "phases"
    if options.word_bits:
        return "samples"

    real = _signed(words, bits, options)
    iq = _iq_words(words, bits, options) if bits % 16 == 0 and words.max() > 1 else None
    # With Q above I, two opposite points are real words of nearly one size too.
    if iq is not None and full_scale_bits(iq) and np.ptp(abs(real.astype(float))) > 1:
        return "iq"
    has_both_signs = real.min() < 0 and real.max() > 0
    # In a narrow word, 0 is more likely a phase than silence.
    if has_both_signs and on_a_circle(real) and (real.all() or bits > 7):
        return "samples"
    if iq is not None and on_a_circle(iq):
        return "iq"
    if may_be_phases and looks_like_phases(words):
        return "phases"
    return "iq" if bits > 16 else "samples"


def _flags_imply_phases(words: NDArray[Any], bits: int, options: ReadOptions) -> bool:
    """Return whether the words' width and --q show that they are phases."""
    if bits == 1:
        return True
    if not options.q:
        return False
    if options.word_bits and options.q == 4 and bits == 2:
        return True
    # With --word-bits 2 and another q, the words 01 and 11 are +1 and -1.
    return bool(words.max() < options.q and bits < 16 and options.word_bits != 2)


def idles_at_mid_scale(block: Block, options: ReadOptions) -> bool:
    """Return whether the words, read as offset binary, are silence and chips of one size."""
    bits = block.word_bits
    if not bits or bits < 2:
        return False
    distinct = replace(block, values=np.unique(block.values))
    for values in dict.fromkeys([options.values, "samples", "iq"]):
        if values == "iq" and bits % 16:
            continue
        samples = decoded(distinct, replace(options, values=values, encoding="offset"))
        chips = samples[samples != 0]
        has_silence = len(chips) < len(samples)
        if len(chips) < 2 or not has_silence:
            continue
        # In two's complement, the word for silence is the negative rail, next to the positive one.
        are_rails = abs(chips).min() < 2 and bits > 2
        if on_a_circle(chips) and not are_rails:
            return True
    return False


def _signed(words: NDArray[Any], bits: int, options: ReadOptions) -> NDArray[np.int64]:
    """Return the low `bits` bits of each word as a signed number."""
    # Move the sign to bit 63. The arithmetic shift back then extends it.
    spare = 64 - bits
    aligned = words.astype(np.uint64) << np.uint64(spare)
    if options.encoding == "offset":
        aligned ^= np.uint64(1 << 63)
    return np.asarray(aligned.view(np.int64) >> spare)


def _iq_words(words: NDArray[Any], bits: int, options: ReadOptions) -> NDArray[np.complex128]:
    """Return complex samples from words that have I in their low half, and Q in their high half."""
    half = bits // 2
    return _signed(words, half, options) + 1j * _signed(words >> half, half, options)
