"""Readings other than the chosen one: a complete code as `table` writes it, and hints."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import is_complete_code, is_whole
from ..formats import LAYOUTS, VALUES
from ..support import MAX_Q, MAX_SIZE, InputError
from ._decide import decide, square_size
from ._readings import Reading, Source, is_table
from ._values import Sequences

_FEWEST_SAMPLES = 64  # below this, a list could be a complete code by chance
_MOST_HINTS = 3
_MOST_REREAD = 1 << 20  # samples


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
                sequences = reading.sequences
                if sequences.q and is_complete_code(
                    sequences.values.reshape(size, size, -1), sequences.q
                ):
                    return reading
    return None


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
            if min(count, length) < 2 or not (few or size) or not _could_cancel(sequences):
                continue
            if size and decide(sequences, size, tolerance).cancels:
                found.append(f"with {flag}, {count} of length {length:,} are a complete code")
            elif few and decide(sequences, 1, tolerance).cancels:
                found.append(f"with {flag}, {count} of length {length:,} are a complementary set")
        if len(found) == _MOST_HINTS:
            break
    return found


def _could_cancel(sequences: Sequences) -> bool:
    """Whether the last shift does, roughly. It spares most of the full checks."""
    ends = replace(sequences, values=sequences.values[:, [0, -1]]).samples()
    products = ends[:, 0] * ends[:, 1].conj()
    return bool(abs(products.sum()) <= (1e-6 if sequences.q else 0.2) * abs(products).sum())


def _other_ways(source: Source, found: Sequences) -> Iterator[tuple[str, Callable[[], Reading]]]:
    given, chosen, blocks = source.given, source.chosen, source.blocks
    count, length = found.values.shape

    def way(**flags: Any) -> tuple[str, Callable[[], Reading]]:
        return _flags(flags), lambda: source.read(replace(chosen, **flags))

    def reread(**flags: Any) -> tuple[str, Callable[[], Reading]]:
        def read() -> Reading:
            return Source(source.paths, replace(given, **flags), source.streams).read()

        return _flags(flags), read

    changes = np.flatnonzero((found.values[:, 1:] != found.values[:, :-1]).any(axis=0)) + 1
    if not chosen.hold and (hold := math.gcd(length, int(np.gcd.reduce(changes)))) > 1:
        yield way(hold=hold)
    if not given.layout and not chosen.length and any(is_table(b.values) for b in blocks):
        yield from (way(layout=layout) for layout in LAYOUTS if layout != chosen.layout)
    if not chosen.length and blocks[0].run:
        yield way(length=blocks[0].run)
    if not chosen.length and count == 1:
        parts = sorted({n**k for n in range(2, MAX_SIZE + 1) for k in (1, 2)})
        samples = length * (chosen.hold or 1)
        yield from (way(length=samples // n) for n in parts if length % n == 0)
    if not given.q and chosen.values == "phases" and count > 1:
        # A file of +1 and -1 has other phases under another q, so the sieve can miss these.
        yield from (way(q=q) for q in sorted({4, 6, 8, *_possible_q(found.values)} - {found.q}))
    if not given.values and not any(block.values.dtype.kind == "c" for block in blocks):
        angles = all(abs(b.values).max() < 7 and not is_whole(b.values) for b in blocks)
        for values in (v for v in VALUES if v != chosen.values and (angles or v != "radians")):
            if found.values.size <= _MOST_REREAD:
                yield reread(values=values)
            elif values != "gray":
                yield way(values=values)
    if (
        not given.values
        and not given.split_iq
        and count == 1
        and blocks[0].values.dtype.kind == "c"
    ):
        yield reread(values="samples")  # the names of I and Q may hide a real pair
    if blocks[0].word_bits and not given.encoding and found.values.size <= _MOST_REREAD:
        yield reread(encoding="offset")
    unsigned = all(b.values.dtype.kind != "c" and b.values.min() >= 0 for b in blocks)
    if unsigned and not (given.word_bits or given.packed) and found.values.size <= _MOST_REREAD:
        top = int(max(block.values.max() for block in blocks))
        if top > 1:
            yield reread(word_bits=top.bit_length())
        if blocks[0].word_bits:
            yield reread(packed="msb", layout="joined")
            yield reread(packed="msb")
            yield reread(radix=16)
        elif top == 1 and blocks[0].lines and is_table(blocks[0].values):
            yield reread(radix=2, word_bits=blocks[0].values.shape[1])


def _flags(flags: Mapping[str, Any]) -> str:
    return " ".join(f"--{key.replace('_', '-')} {value}" for key, value in flags.items())


def _possible_q(phases: NDArray[Any]) -> Iterator[int]:
    """The q for which the last few shifts cancel: a cheap sieve before the full check."""
    rows, length = phases[: MAX_SIZE**2], phases.shape[1]
    tails = [rows[:, length - n :].astype(int) - rows[:, :n] for n in range(1, min(length, 6))]
    for q in range(max(int(phases.max()) + 1, 2), MAX_Q + 1):
        if all(abs(np.exp(2j * math.pi / q * tail).sum()) < 1e-6 for tail in tails):
            yield q
