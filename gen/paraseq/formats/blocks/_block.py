"""The block of numbers that every reader returns, and the checks and notes that they share."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from ...support import MAX_READ, MAX_READ_BYTES, InputError, brief, suggest

TOO_MANY_SAMPLES = f"it is past the limit of {MAX_READ:,} samples; save a shorter part"
_LONGEST_NAME = 1000
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")  # of snake_case or camelCase
_IQ_WORDS = (("i", "q"), ("re", "im"), ("real", "imag"), ("real", "imaginary"))


@dataclass
class Block:
    """Numbers from one file, one variable or column, or under one title."""

    name: str
    values: NDArray[Any]  # one axis if flat, two if a table, three for [row][col][t]
    notes: list[str] = field(default_factory=list)  # for the report: what was read, and skipped
    word_bits: int | None = None  # for unsigned words, whose top bit may be a sign
    decimal: bool = True  # whether they were written in decimal, and not as binary floats
    lines: bool = False  # whether its rows are lines of text, which may be one wrapped sequence
    ragged: str = ""  # if the rows differ in length, the error to raise unless they are joined
    run: int | None = None  # the length of the runs of chips, if a line has several
    packed: bool = False  # whether its chips were packed in words, which are then its rows
    # What the file itself says:
    label: str = ""  # the name of its variable, column or title
    row_labels: Sequence[str] = ()  # one for each row of a table, or none
    column_labels: Sequence[str] = ()  # likewise
    q: int | None = None
    length: int | None = None
    hold: int | None = None
    has_carrier: bool = False
    kind: str | None = None  # one of VALUES
    layout: str | None = None
    mentions_offset_binary: bool = False


def check_shape(shape: Sequence[int]) -> None:
    """Raise InputError if an array of this shape is too large, is empty or has too many axes."""
    samples = math.prod(shape)
    if samples > MAX_READ:
        raise InputError(
            f"{samples:,} samples are past the limit of {MAX_READ:,}; save a shorter part"
        )
    if not 1 <= len(shape) <= 3 or min(shape) < 1:
        raise InputError(f"its shape is {tuple(shape)}; give [t], a table, or [row][col][t]")


def check_count(samples: int) -> None:
    """Raise InputError if a reader that is not yet at the end has met too many samples."""
    if samples > MAX_READ:
        raise InputError(TOO_MANY_SAMPLES)


def check_unpacked(size: int) -> None:
    """Raise InputError if a compressed file unpacks to too many bytes."""
    if size > MAX_READ_BYTES:
        limit = f"the limit of {MAX_READ_BYTES >> 20} MB"
        raise InputError(f"unpacked, it is larger than {limit}; save only the sequences")


def listed(names: Iterable[str], most: int = 8) -> str:
    """Return the first few names for a message, such as "a, b and 3 more"."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(name[:80] for name in names[:most]) + more


def listed_shapes(shapes: Mapping[str, Sequence[int]]) -> str:
    """Return names with their shapes for a message, such as "a (2 x 8), b (16)"."""
    entries = []
    for name, shape in shapes.items():
        sizes = " x ".join(map(str, shape))
        entries.append(f"{name} ({sizes})")
    return listed(entries, 20)


def long_axes(shape: Sequence[int]) -> tuple[int, ...]:
    """Return the sizes above 1, sorted, so that a table and its transpose compare equal."""
    return tuple(sorted(size for size in shape if size > 1))


def chosen_names(
    shapes: Mapping[str, Sequence[int]], wanted: Sequence[str], fold_case: bool = False
) -> list[str]:
    """Return the names of the arrays to read.

    They are those in `wanted`, where a struct's name stands for all its fields. If none is wanted,
    they are all the arrays, which must then have one shape. Scalars never count.
    """
    tables = {name: shape for name, shape in shapes.items() if math.prod(shape) > 1}
    if wanted:
        return _wanted_names(list(tables), wanted, fold_case)
    if not tables:
        raise InputError("it holds no table of numbers")
    if len({long_axes(shape) for shape in tables.values()}) > 1:
        raise InputError(f"it holds {listed_shapes(tables)}; choose with --variable")
    return list(tables)


def _wanted_names(arrays: Sequence[str], wanted: Sequence[str], fold_case: bool) -> list[str]:
    fold = str.lower if fold_case else str
    parts: dict[str, list[str]] = {fold(name): [] for name in wanted}
    for array in arrays:
        # `s{1}.Ga` is a part of `s` and of `s{1}`.
        for end in re.finditer(r"[.({]|\Z", array[:_LONGEST_NAME]):
            owner = fold(array[: end.start()])
            if owner in parts:
                parts[owner].append(array)
    for name in wanted:
        if not parts[fold(name)]:
            choices = [array[:80] for array in arrays[:50]]
            fix = suggest(name, choices) if choices else "it holds none"
            raise InputError(f"it has no array {brief(name)}; {fix}")
    return [array for name in wanted for array in parts[fold(name)]]


def is_iq(first: str, second: str) -> bool:
    """Return whether two names are I and Q, as in `adc_i` and `adc_q`, or `Re` and `Im`."""
    words = zip(_NAME_WORD.findall(first), _NAME_WORD.findall(second))
    differences = [(one.lower(), other.lower()) for one, other in words if one != other]
    return len(differences) == 1 and differences[0] in _IQ_WORDS


def variable_notes(names: Sequence[str], all_names: Iterable[str]) -> list[str]:
    """Return the report's notes on which variables were read, and which were skipped."""
    noun = "variables" if len(names) > 1 else "variable"
    notes = [f"{noun} {listed(names)}"]
    chosen = set(names)
    if skipped := [name for name in all_names if name not in chosen]:
        notes.append(f"skipped {listed(skipped)}")
    return notes
