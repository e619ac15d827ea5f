"""Words of a memory: as unsigned values of a known width, or unpacked into chips."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...support import InputError
from ._block import Block, check_shape
from ._options import ReadOptions

_WORDS = {
    2: re.compile(r"([-+]?)(?:0b)?([01]+)"),
    8: re.compile(r"([-+]?)(?:0o)?([0-7]+)"),
    10: re.compile(r"([-+]?)([0-9]{1,1000})"),
    16: re.compile(r"([-+]?)(?:0x)?([0-9a-f]+)"),
}
UNKNOWN_BITS = "has unknown bits; save only samples whose bits are all 0 or 1"
_TOO_WIDE = "its words are wider than 64 bits; if they hold chips, give --packed"


class Word(NamedTuple):
    """A whole number, and the width that its digits show."""

    value: int
    bits: int  # as wide as its digits; 0 for a decimal word


def parse_word(token: str, radix: int) -> Word | None:
    """Return the word that a token spells in this radix, or None."""
    found = _WORDS[radix].fullmatch(token.lower().replace("_", ""))
    if not found:
        return None
    sign, digits = found.groups()
    return Word(int(sign + digits, radix), len(digits) * digit_bits(radix))


def line_of(token: str, text: str) -> str:
    """Return "line 3: " for the first line that has the token, or "" if it is not found."""
    end = r"(?![^\s,;])" if len(token) <= 100 else ""
    found = re.search(rf"(?<![^\s,;=:]){re.escape(token[:100])}{end}", text)
    if not found:
        return ""
    line = text.count("\n", 0, found.start()) + 1
    return f"line {line}: "


def digit_bits(radix: int) -> int:
    """Return the bits of one digit, or 0 for a decimal digit, which shows no width."""
    return 0 if radix == 10 else (radix - 1).bit_length()


def is_unknown(token: str) -> bool:
    """Return whether it is a word with a digit such as Verilog's x and z, or VHDL's U."""
    token = token.lower()
    digits = set(token) - set("0123456789abcdef_")
    return bool(digits) and digits <= set("xz?uw") and not parse_word(token, 16)


def as_words(block: Block, options: ReadOptions, width: int | None = None) -> Block:
    """Return a block of whole numbers as words. `--word-bits` overrides `width`."""
    values = block.values
    width = options.word_bits or width
    is_float = values.dtype.kind == "f"
    if values.dtype.kind == "c" or (is_float and (values != np.round(values)).any()):
        raise InputError("--word-bits and --packed are for whole numbers; leave them out")
    if is_float and float(abs(values).max()) > 2**53:
        raise InputError("its words are too wide to be read as plain numbers; give --radix 10")
    if width and not options.packed:
        return replace(block, values=unsigned_words(values, width), word_bits=width)
    chip_count = values.size * (width or 1) // _chip_bits(options)
    check_shape([max(chip_count, 1)])
    distinct, places = np.unique(values.ravel(), return_inverse=True)
    words = [Word(int(value), 0) for value in distinct.tolist()]
    chips = words_block(block.name, [words[k] for k in places.tolist()], options, width)
    return replace(chips, notes=block.notes + chips.notes, label=block.label)


def unsigned_words(values: NDArray[Any], width: int) -> NDArray[np.uint64]:
    """Return whole numbers in two's complement. Each must fit, as signed or as unsigned."""
    for extreme in (values.min(), values.max()):
        _fitted(Word(int(extreme), 0), width)
    if width > 64:
        raise InputError(_TOO_WIDE)
    words = values.astype(np.uint64 if values.dtype.kind == "u" else np.int64).view(np.uint64)
    words &= np.uint64((1 << width) - 1)
    return words


def words_block(
    name: str, words: Sequence[Word], options: ReadOptions, width: int | None = None
) -> Block:
    """Return words as a block of their values, or with `--packed` of their chips.

    `width` is the bits of a word, if the file states them. `--word-bits` overrides it.
    """
    width = options.word_bits or width
    distinct = dict.fromkeys(words)
    values = {word: _fitted(word, width) if width else word.value for word in distinct}
    if options.packed:
        return _unpacked(name, words, values, width, options)
    bits = width or max(word.bits for word in distinct)
    if bits > 64 or any(not -(1 << 63) <= value < 1 << 64 for value in values.values()):
        raise InputError(_TOO_WIDE)
    if min(values.values()) < 0:  # so they are plain numbers
        return Block(name, np.array([float(values[word]) for word in words]))
    return Block(name, np.array(list(map(values.get, words)), np.uint64), word_bits=bits or None)


def beats_block(name: str, beats: Sequence[Word], lanes: int, bits: int) -> Block:
    """Split a core's beats into samples of `bits` bits. A beat's earliest sample is its lowest."""
    check_shape([len(beats) * lanes])
    mask = (1 << bits) - 1
    values = (_fitted(beat, lanes * bits) for beat in beats)
    samples = ((value >> (lane * bits)) & mask for value in values for lane in range(lanes))
    return Block(name, np.fromiter(samples, np.uint64), [f"beats of {lanes} lanes"], bits)


def _fitted(word: Word, width: int) -> int:
    """Return the word's low `width` bits. Those above must be zeros, or copies of its sign."""
    value = word.value
    if word.bits > width:
        sign_and_above = value >> (width - 1)
        all_ones = (1 << (word.bits - width + 1)) - 1
        if sign_and_above == all_ones:
            value -= 1 << word.bits
    magnitude = value if value >= 0 else 2 * ~value  # a negative one needs a bit for its sign
    if magnitude.bit_length() > width:
        shown = f"the word {word.value:#x}"[:60]
        raise InputError(f"{shown} does not fit in {width} bits; give a larger --word-bits")
    return value % (1 << width) if value < 0 else value


def _chip_bits(options: ReadOptions) -> int:
    return ((options.q or 2) - 1).bit_length()


def _unpacked(
    name: str,
    words: Sequence[Word],
    values: Mapping[Word, int],
    width: int | None,
    options: ReadOptions,
) -> Block:
    """Return the chips that are packed in the words, with one row for each word."""
    chip_bits = _chip_bits(options)
    widths = {word: width or word.bits for word in values}
    _check_widths(widths, values, chip_bits)
    check_shape([sum(widths[word] for word in words) // chip_bits])

    step = -1 if options.packed == "lsb" else 1
    digits = {word: f"{value:0{widths[word]}b}".encode()[::step] for word, value in values.items()}
    text = b"".join(digits[word] for word in words)
    bits = np.frombuffer(text, np.uint8) & 1  # the low bit of ASCII's "0" and "1"
    msb_first = 1 << np.arange(chip_bits, dtype=np.uint16)[::-1]
    phases = bits.reshape(-1, chip_bits) @ msb_first[::step]

    block = Block(name, phases, kind="phases", q=options.q or 2, packed=True)
    block.notes.append(f"chips packed in words, the first in the {options.packed}")
    sizes = sorted(set(widths.values()))
    if len(sizes) > 1:
        block.ragged = (
            f"{name}: its words have {sizes[0]} to {sizes[-1]} bits; "
            "give --word-bits, or --layout joined if they are one sequence"
        )
    elif len(words) > 1:
        block.values = block.values.reshape(len(words), -1)
        block.layout = "rows"
    return block


def _check_widths(widths: Mapping[Word, int], values: Mapping[Word, int], chip_bits: int) -> None:
    if not all(widths.values()) or min(values.values()) < 0:
        raise InputError("decimal or negative words do not show their width; give --word-bits")
    for bits in widths.values():
        if bits % chip_bits:
            raise InputError(
                f"a word of {bits} bits holds no whole number of {chip_bits}-bit chips; "
                "check --q and --word-bits"
            )
