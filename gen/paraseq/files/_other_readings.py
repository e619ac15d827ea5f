"""Readings other than the chosen one: a complete code as `table` writes it, and hints."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..analysis import is_complete_code, is_whole
from ..formats import LAYOUTS, VALUES, ReadOptions
from ..support import MAX_Q, MAX_SIZE, InputError
from ._decide import coarse_bits, decide, rounding_may_explain, square_size
from ._fixed_point import ends_cancel, ends_of
from ._readings import Reading, Source, is_table
from ._values import Sequences

_FEWEST_SAMPLES = 64  # below this, a list could be a complete code by chance
_MOST_HINTS = 3
_MOST_RECUT = 1 << 14  # samples, for which a cut is tried with a hold or a q
_MOST_REREAD = 1 << 20  # samples

Way = tuple[str, Callable[[], Reading]]  # some flags, and the reading with them


def as_complete_code(source: Source, complete: bool) -> Reading | None:
    """A flat list, a tall table or one file a row, cut so that it is exactly a complete code."""
    given, chosen, parts = source.given, source.chosen, source.arrays(source.chosen)
    total = sum(part.size for part in parts)
    if chosen.length or not (complete or total >= _FEWEST_SAMPLES):
        return None
    ways = []
    if len(parts) == 1 == len(parts[0]):
        sizes = (n for n in range(2, MAX_SIZE + 1) if total % n**2 == 0)
        ways = [replace(chosen, length=total // n**2) for n in sizes]
    elif not given.layout and chosen.layout != "rows" and source.blocks[0].layout != "columns":
        ways = [replace(chosen, layout="rows")]
    for options in ways:
        with contextlib.suppress(InputError):
            size = square_size(sum(map(len, source.arrays(options))))
            # The lines or words of several files are one code only if each file is a row.
            if size and (complete or len(parts) in (1, size)):
                reading = source.read(options)
                if _is_a_code(reading.sequences, reading.sequences.q):
                    return reading
                if other := with_the_q_of_a_code(source, options, reading.sequences):
                    return other
    return None


def with_the_q_of_a_code(source: Source, options: ReadOptions, found: Sequences) -> Reading | None:
    """Phases do not show q, unless they are exactly a complete code under one."""
    if not square_size(len(found.values)) or found.values.size < _FEWEST_SAMPLES:
        return None
    if source.blocks[0].q or found.values.max() < 4:  # so few phases are meant as they seem
        return None
    for q in _other_moduli(options, found):
        if _is_a_code(found, q):
            sequences, how = source.read(replace(options, q=q))
            return Reading(sequences, f"{how}; q is the one that makes them a complete code")
    return None


def _is_a_code(sequences: Sequences, q: int | None) -> bool:
    size = math.isqrt(len(sequences.values))
    return bool(q and is_complete_code(sequences.values.reshape(size, size, -1), q))


def hints(source: Source, chosen: Sequences, tolerance: float | None) -> list[str]:
    """The flags under which the files would pass, each with what they would then be."""
    found: list[str] = []
    for flag, read in _other_ways(source, chosen):
        with contextlib.suppress(InputError):
            sequences = read().sequences
            count, length = sequences.values.shape
            size = square_size(count)
            # Many short sequences cancel by chance, so only a complete code is a hint there.
            few = count <= min(2 * length, MAX_SIZE)
            if min(count, length) < 2 or not (few or size):
                continue
            if not _could_cancel(sequences) and not coarse_bits(sequences):
                continue
            if size and decide(sequences, size, tolerance).cancels:
                found.append(f"with {flag}, {count} of length {length:,} are a complete code")
            elif few and decide(sequences, 1, tolerance).cancels:
                found.append(f"with {flag}, {count} of length {length:,} are a complementary set")
            elif tolerance is None and rounding_may_explain(sequences):
                found.append(f"with {flag}, the bits of I and Q are too few to decide")
        if len(found) == _MOST_HINTS:
            break
    return found


def _could_cancel(sequences: Sequences) -> bool:
    """Whether the last shift does, roughly. It spares most of the full checks."""
    ends = replace(sequences, values=sequences.values[:, [0, -1]]).samples()
    products = ends[:, 0] * ends[:, 1].conj()
    return bool(abs(products.sum()) <= (1e-6 if sequences.q else 0.2) * abs(products).sum())


def _other_ways(source: Source, found: Sequences) -> Iterator[Way]:
    given, is_complex = source.given, source.blocks[0].values.dtype.kind == "c"
    if is_complex and len(found.values) == 1 and not (given.values or given.split_iq):
        yield _reread(source, {"values": "samples"})  # the names of I and Q may hide a real pair
    for flags in _other_cuts(source, found):
        yield _way(source, flags)
    for flags in _holds_and_moduli(source.chosen, found):
        yield _way(source, flags)
    for cut in _other_cuts(source, found) if found.values.size <= _MOST_RECUT else ():
        options = replace(source.chosen, **cut)
        with contextlib.suppress(InputError):
            for flags in _holds_and_moduli(options, source.read(options).sequences):
                yield _way(source, cut | flags)
    for flags in _other_meanings(source, found):
        if found.values.size <= _MOST_REREAD:
            yield _reread(source, flags)
        elif flags.get("values") in ("phases", "samples", "iq", "radians"):
            yield _way(source, flags)


def _way(source: Source, flags: dict[str, Any]) -> Way:
    return _flags(flags), lambda: source.read(replace(source.chosen, **flags))


def _reread(source: Source, flags: dict[str, Any]) -> Way:
    """For flags that the readers act on, or on which other choices depend."""
    options = replace(source.given, **flags)
    return _flags(flags), lambda: Source(source.paths, options, source.streams).read()


def _other_cuts(source: Source, found: Sequences) -> Iterator[dict[str, Any]]:
    """The flags under which the same numbers make other sequences."""
    chosen, blocks = source.chosen, source.blocks
    count, length = found.values.shape
    if chosen.length:
        return
    if not source.given.layout and any(is_table(block.values) for block in blocks):
        yield from ({"layout": layout} for layout in LAYOUTS if layout != chosen.layout)
    if blocks[0].run:
        yield {"length": blocks[0].run}
    if count == 1:
        parts = sorted({n**k for n in range(2, MAX_SIZE + 1) for k in (1, 2)})
        yield from ({"length": length // n * (chosen.hold or 1)} for n in parts if length % n == 0)


def _holds_and_moduli(options: ReadOptions, found: Sequences) -> Iterator[dict[str, Any]]:
    flags: dict[str, Any] = {}
    changes = np.flatnonzero((found.values[:, 1:] != found.values[:, :-1]).any(axis=0)) + 1
    hold = math.gcd(found.values.shape[1], int(np.gcd.reduce(changes)))
    if hold > 1 and not options.hold:
        flags, found = {"hold": hold}, replace(found, values=found.values[:, ::hold])
        yield flags
    yield from (flags | {"q": q} for q in _other_moduli(options, found))


def _other_moduli(options: ReadOptions, found: Sequences) -> list[int]:
    """The q, if it was not given, for which the last few shifts cancel."""
    if options.q or options.values != "phases" or min(found.values.shape) < 2:
        return []
    ends = ends_of(found.values[: MAX_SIZE**2])
    possible = range(max(int(found.values.max()) + 1, 2), MAX_Q + 1)
    # A file of +1 and -1 has other phases under another q, so the sieve can miss 4, 6 and 8.
    usual = {4, 6, 8} if "+1 and -1" in found.meaning else set()
    return sorted((usual | {q for q in possible if ends_cancel(ends, q)}) - {found.q})


def _other_meanings(source: Source, found: Sequences) -> Iterator[dict[str, Any]]:
    """The flags under which the numbers, or the words, would stand for something else."""
    given, blocks, first = source.given, source.blocks, source.blocks[0]
    real = not any(block.values.dtype.kind == "c" for block in blocks)
    if not given.values and real:
        angles = all(abs(b.values).max() < 7 and not is_whole(b.values) for b in blocks)
        for values in VALUES:
            if values != source.chosen.values and (angles or values != "radians"):
                yield {"values": values}
    if first.word_bits and not given.encoding:
        yield {"encoding": "offset"}
    if not real or given.word_bits or given.packed or any(b.values.min() < 0 for b in blocks):
        return
    top = int(max(block.values.max() for block in blocks))
    if top > 1:
        yield {"word_bits": top.bit_length()}
    if first.word_bits:
        yield from ({"packed": "msb", "layout": "joined"}, {"packed": "msb"}, {"radix": 16})
    elif top == 1 and first.lines and is_table(first.values):
        yield {"radix": 2, "word_bits": first.values.shape[1]}


def _flags(flags: Mapping[str, Any]) -> str:
    return " ".join(f"--{key.replace('_', '-')} {value}" for key, value in flags.items())
