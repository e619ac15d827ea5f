"""The table of readers. They give blocks of numbers, and leave open what those mean."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..support import MAX_READ_BYTES, InputError, checked_q, decode, read_bytes
from ._coe import read_coe
from ._columns import is_capture, read_columns
from ._languages import LANGUAGES
from ._mat import read_mat
from ._mif import read_mif
from ._numpy import read_npy, read_npz
from ._raw import RAW_TYPES, read_raw
from ._sigmf import read_archive, read_recording
from ._source import has_lists, read_source
from ._table import read_table
from ._wav import read_wav
from .blocks import Block, ReadOptions, Word, check_shape, read_words, words_block

_TEXT: dict[str, Callable[[str, str, ReadOptions], list[Block]]] = {
    ".coe": read_coe,
    ".mif": read_mif,
    ".mem": read_words,
    ".hex": read_words,
    **dict.fromkeys(LANGUAGES, read_source),
}
_BINARY: dict[str, Callable[[str, bytes, ReadOptions], list[Block]]] = {
    ".npy": read_npy,
    ".npz": read_npz,
    ".mat": read_mat,
    ".wav": read_wav,
    ".sigmf": read_archive,
    **dict.fromkeys(RAW_TYPES, read_raw),
}
_MAGIC = {b"\x93NUMPY": ".npy", b"PK\x03\x04": ".npz", b"RIFF": ".wav", b"MATLAB 5.0 MAT": ".mat"}
_MARK = re.compile(
    r"paraseq: q = ([0-9]{1,4}), length = ([0-9]{1,15}), values = (phases|iq)"
    r"(?:, hold = ([1-9][0-9]{0,2}))?"
)
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2012\u2013\u2014\u2212", "-") | {"\u200b": ""})


def read_blocks(path: Path, options: ReadOptions) -> list[Block]:
    try:
        blocks = _read(path, options)
        check_shape([sum(block.values.size for block in blocks)])
        return [_as_words(_checked(block), options) for block in blocks]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(path: Path, options: ReadOptions) -> list[Block]:
    suffix = path.suffix.lower()
    if suffix in (".sigmf-meta", ".sigmf-data"):
        _check_flags(read_recording, options)
        return read_recording(path, options)
    data = read_bytes(path, MAX_READ_BYTES)
    if suffix not in RAW_TYPES:
        suffix = next((kind for magic, kind in _MAGIC.items() if data.startswith(magic)), suffix)
    if suffix in _BINARY:
        _check_flags(_BINARY[suffix], options)
        return _BINARY[suffix](str(path), data, options)
    if data.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        raise InputError("it is an archive; unpack it")

    text = decode(data)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    read = _text_reader(suffix, text, options)
    _check_flags(read, options)
    blocks = read(str(path), text, options)
    if mark := _MARK.search(" ".join(text[:1000].split())):
        for block in blocks:
            block.q, block.length, block.kind = checked_q(int(mark[1])), int(mark[2]), mark[3]
            block.hold = int(mark[4]) if mark[4] else None
    return blocks


def _text_reader(
    suffix: str, text: str, options: ReadOptions
) -> Callable[[str, str, ReadOptions], list[Block]]:
    if options.column or is_capture(text):
        return read_columns
    if options.radix:
        return read_words
    if suffix in _TEXT:
        return _TEXT[suffix]
    if has_lists(text):
        return read_source
    prefixed = re.fullmatch(r"(\s*0[xb]\w+[\s,;]*)+\w*", text[:1000] + " 0x0")
    binary = re.fullmatch(r"(\s*[01]{2,}\s+)+[01]*", text[:1000] + " 00")
    return (
        read_words if (options.packed or options.word_bits) and (prefixed or binary) else read_table
    )


def _check_flags(read: Callable[..., list[Block]], options: ReadOptions) -> None:
    """A flag that the reader would pass over means that less is read than the user thinks."""
    if options.variable and read not in (read_source, read_mat, read_npz):
        raise InputError("it has no variables; leave out --variable")
    if options.column and read is not read_columns:
        raise InputError("it has no named columns; leave out --column")
    if options.radix and read not in (read_words, read_columns):
        raise InputError("it is not text; leave out --radix")


def _checked(block: Block) -> Block:
    check_shape(block.values.shape)
    values = block.values
    if values.dtype.kind in "fc":
        with np.errstate(all="ignore"):
            if not (np.isfinite(values).all() and float(abs(values).max()) < 1e30):
                raise InputError("not all of its values are finite numbers below 1e30")
    if values.dtype.kind == "c" and not values.imag.any():
        block.values = values.real.copy()
    elif values.dtype.kind == "b":
        block.values = values.astype(np.uint8)
    return block


def _as_words(block: Block, options: ReadOptions) -> Block:
    """`--word-bits` and `--packed`, for whole numbers from a reader that knows no words."""
    values = block.values
    done = block.word_bits or (block.kind == "phases" and block.q)
    if done or not (options.word_bits or options.packed):
        return block
    if values.dtype.kind == "c" or (values != np.round(values)).any():
        raise InputError("--word-bits and --packed are for whole numbers")
    if values.dtype.kind == "f" and abs(values).max() > 2**53:
        raise InputError("its words are too wide to be read as plain numbers; give --radix 10")
    words = words_block(block.name, [Word(int(v), 0) for v in values.ravel().tolist()], options)
    words.notes = block.notes + words.notes
    if not options.packed:
        return replace(block, values=words.values.reshape(values.shape), word_bits=words.word_bits)
    return words
